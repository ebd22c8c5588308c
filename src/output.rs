//! Where results go: standard output, or a file that is written whole or not at all.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use mool_front::load::Disk;
use mool_front::load::{Files, Loaded};

use crate::failure::{Failure, Outcome};
use crate::input::is_standard_stream;

const MOST_LINKS: usize = 40;

/// Writes to standard output. Unlike `print!`, it does not panic at a closed pipe.
pub fn print(bytes: impl AsRef<[u8]>) -> Outcome<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush()).map_err(Failure::stdout)
}

/// Writes something made from a program, but never over one of its files. `-` is standard output.
pub fn write_product(path: &Path, bytes: impl AsRef<[u8]>, program: &Loaded) -> Outcome<()> {
    if is_standard_stream(path) || path == "/dev/stdout" {
        return print(bytes);
    }
    if is_input(path, program) {
        let path = path.display();
        return Err(Failure::Trouble(format!(
            "will not write over `{path}`, which is one of the program's own files"
        )));
    }
    write_whole(path, bytes)
}

/// Replaces a file in one step. It keeps its permissions, and a symbolic link to it stays one.
pub fn write_whole(path: &Path, bytes: impl AsRef<[u8]>) -> Outcome<()> {
    replace(path, bytes.as_ref()).map_err(|error| Failure::unwritable(path, &error))
}

fn is_input(path: &Path, program: &Loaded) -> bool {
    // A disk gives all the hard links of a file the real path of the first that it sees.
    let mut disk = Disk::default();
    let Ok(target) = disk.real_path(path) else { return false };
    let inputs = program.paths.iter().map(|(_, input)| input.as_path());
    // The shell may have opened the file as standard input.
    let redirected = program.reads_unnamed_text().then_some(Path::new("/dev/stdin"));
    path.is_file()
        && inputs.chain(redirected).any(|input| disk.real_path(input).is_ok_and(|it| it == target))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let permissions = match fs::metadata(path) {
        // A device or a pipe, such as `/dev/null`, must stay what it is.
        Ok(metadata) if !metadata.is_file() => return fs::write(path, bytes),
        Ok(metadata) => {
            // A rename would not ask whether the file itself may be written.
            File::options().append(true).open(path)?;
            Some(metadata.permissions())
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => None,
        Err(error) => return Err(error),
    };
    let target = through_links(path);
    let folder = target.parent().filter(|folder| !folder.as_os_str().is_empty());
    let folder = fs::canonicalize(folder.unwrap_or(Path::new(".")))?;
    let mut draft =
        tempfile::Builder::new().prefix(".mool").make_in(folder, |path| File::create_new(path))?;
    if let Some(permissions) = permissions {
        draft.as_file().set_permissions(permissions)?;
    }
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// Where a symbolic link leads, even if no file is there yet.
fn through_links(path: &Path) -> PathBuf {
    let follow = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    let chain = std::iter::successors(Some(path.to_owned()), follow);
    chain.take(MOST_LINKS).last().unwrap_or_default()
}
