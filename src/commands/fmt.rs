//! `mool2rust fmt`

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use mool_front::limits;
use mool_front::load::{Decoded, Encoding, decode, too_large};
use mool_front::source::{SourceFile, Sources};

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::{STDIN_NAME, is_standard_stream, read_stdin};
use crate::{fmt, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The files to format in place; `-` formats standard input to standard output
    #[arg(value_name = "FILE", required = true, value_hint = clap::ValueHint::FilePath)]
    files: Vec<PathBuf>,
    /// Change nothing: list the files that are not formatted, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

/// A file that cannot be formatted does not stop the others.
pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let mut status = 0;
    for path in &arguments.files {
        status = status.max(match format_file(path, arguments.check, console) {
            Ok(()) | Err(Failure::ClosedPipe) => 0,
            Err(Failure::Refused) => 1,
            Err(Failure::Trouble(message)) => {
                console.error(&message);
                2
            }
        });
    }
    Ok(ExitCode::from(status))
}

fn format_file(path: &Path, only_check: bool, console: &Console) -> Outcome<()> {
    let is_stream = is_standard_stream(path);
    let name = if is_stream { STDIN_NAME.to_owned() } else { path.display().to_string() };
    let bytes = if is_stream { read_stdin()? } else { read(path)? };
    let formatted = format_bytes(&name, &bytes, console)?;
    if only_check && formatted != bytes {
        // The status is the answer, even if nobody reads the list.
        let _ = output::print(format!("{}\n", mool_report::printable(&name)));
        Err(Failure::Refused)
    } else if is_stream && !only_check {
        output::print(formatted)
    } else if formatted == bytes {
        Ok(())
    } else if path.is_file() {
        output::write_whole(path, formatted)
    } else {
        Err(Failure::Trouble(format!("cannot format `{name}` in place, as it is not a plain file")))
    }
}

fn read(path: &Path) -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let at_most = limits::PROGRAM_BYTES as u64 + 1;
    let read = File::open(path).and_then(|file| file.take(at_most).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|error| Failure::unreadable(path, &error))
}

fn format_bytes(name: &str, bytes: &[u8], console: &Console) -> Outcome<Vec<u8>> {
    let mut sources = Sources::default();
    let file = sources.next_id();
    let fits = bytes.len() <= limits::PROGRAM_BYTES;
    let decoded = decode(if fits { bytes.to_vec() } else { Vec::new() });
    let unreadable = if fits { decoded.error(file) } else { Some(too_large(file)) };
    match unreadable.map_or_else(|| fmt::format(file, &decoded.text), |error| Err(vec![error])) {
        Ok(text) => encode(&text, &decoded, bytes).ok_or_else(|| {
            Failure::Trouble(format!("cannot format `{name}`: a comment in it is not valid UTF-16"))
        }),
        Err(mut errors) => {
            sources.add(SourceFile::from_text(name.to_owned(), decoded.text));
            console.report(&sources, &mut errors).and(Err(Failure::Refused))
        }
    }
}

/// Writes `text` in the file's own encoding. Each U+FFFD that stands for legacy bytes in a comment
/// becomes those bytes again, which works because formatting keeps them all, in order.
fn encode(text: &str, decoded: &Decoded, original: &[u8]) -> Option<Vec<u8>> {
    const MARK: &str = "\u{FFFD}";
    let encoded = decoded.encoding.encode(text);
    if !decoded.lossy {
        return Some(encoded);
    }
    if matches!(decoded.encoding, Encoding::Utf16Little | Encoding::Utf16Big) {
        return None;
    }
    let meanings = original.utf8_chunks().flat_map(|chunk| {
        let written = chunk.valid().matches(MARK).map(str::as_bytes);
        written.chain(Some(chunk.invalid()).filter(|bytes| !bytes.is_empty()))
    });
    let parts = str::from_utf8(&encoded).ok()?.split(MARK).zip(meanings.chain([&[][..]]));
    Some(parts.flat_map(|(part, meaning)| [part.as_bytes(), meaning]).flatten().copied().collect())
}
