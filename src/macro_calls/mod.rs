//! What a Rust file declares: a program for each `mool!`, and a class for each `#[mool::class]`.

mod find;
mod tokens;

use std::ops::Range;
use std::path::{Path, PathBuf};

use mool_class::attribute;
use mool_front::check::Checked;
use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::limits;
use mool_front::load::{self, Disk, Files, Loaded, Loader};
use mool_front::program::Program;
use mool_front::source::{FileId, SourceFile, Sources, Span};
use mool_typestate::Origins;

use crate::console::Console;
use crate::failure::{Failure, Outcome};
use find::{Kind, calls};
use tokens::RustTokens;

/// The Rust file among the sources that are shown, and a macro's input among those of its program.
const FIRST: FileId = FileId(0);

/// What one macro makes of its input.
pub enum Declared {
    Program(Box<Program>),
    /// By the attribute.
    Class(Box<mool_class::Class>),
}

/// Checks each call as its macro would, reports at the file's text, and fails after an error.
pub fn check(path: &Path, console: &Console) -> Outcome<Vec<Declared>> {
    let name = path.display().to_string();
    let real =
        Disk::default().real_path(path).map_err(|error| Failure::unreadable(path, &error))?;
    let text = read(path, &real)?;
    let lexed = if text.len() > limits::PROGRAM_BYTES {
        Err(load::too_large(FIRST))
    } else {
        RustTokens::lex(&text).map_err(not_rust)
    };
    let mut shown = Sources::default();
    shown.add(SourceFile::from_text(name.clone(), text));
    let file = match lexed {
        Ok(file) => file,
        Err(error) => return console.report(&shown, &mut vec![error]).map(|()| Vec::new()),
    };

    let mut disk = Disk::at(crate_folder(&real));
    let mut all = Vec::new();
    let mut diagnostics = Vec::new();
    let calls = calls(&file);
    for call in &calls {
        let input = call.tokens.iter().map(|&at| file.list[at].clone()).collect();
        let source = SourceFile::from_tokens(name.clone(), input);
        let (loaded, declared) = match call.kind {
            Kind::Attribute { item_start } => check_attribute(source, item_start),
            Kind::Program => check_program(source, &mut disk),
        };
        let first_import = shown.next_id();
        for (_, import) in loaded.sources.iter().skip(1) {
            let text = import.text().unwrap_or_default().to_owned();
            shown.add(SourceFile::from_text(import.name.clone(), text));
        }
        let place = |span: Span| match span.file {
            FIRST => in_first_file(call.bytes(span, &file)),
            FileId(number) => Span { file: FileId(first_import.0 + number - 1), ..span },
        };
        diagnostics.extend(loaded.diagnostics.into_iter().map(|each| moved(each, place)));
        all.extend(declared);
    }
    console.report(&shown, &mut diagnostics)?;
    if calls.is_empty() {
        return Err(Failure::Trouble(format!("`{name}` has no `#[mool::class]` and no `mool!`")));
    }
    Ok(all)
}

fn check_attribute(source: SourceFile, item_start: usize) -> (Loaded, Option<Declared>) {
    let sources = Sources::from(source);
    let attribute::Checked { class, diagnostics, .. } =
        attribute::check(&sources, &Origins::new(&sources), item_start);
    (Loaded { sources, diagnostics, ..Loaded::default() }, class.map(Box::new).map(Declared::Class))
}

fn check_program(source: SourceFile, disk: &mut Disk) -> (Loaded, Option<Declared>) {
    let mut loader = Loader::new(disk);
    loader.add_macro_input(source);
    let Checked { loaded, program, .. } = Checked::new(loader.finish());
    (loaded, Some(Declared::Program(Box::new(program))))
}

/// Stops one byte past the limit on a program's size.
fn read(path: &Path, real: &Path) -> Outcome<String> {
    let bytes = Disk::default().read(real, limits::PROGRAM_BYTES + 1);
    let bytes = bytes.map_err(|error| Failure::unreadable(path, &error))?;
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// Where a macro's imports start from.
fn crate_folder(real: &Path) -> PathBuf {
    let package = real.ancestors().skip(1).find(|folder| folder.join("Cargo.toml").is_file());
    package.or(real.parent()).unwrap_or(real).to_owned()
}

fn not_rust(bytes: Range<usize>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, in_first_file(bytes), "this cannot be read as Rust")
        .help("look for a bracket, a string or a comment that is not closed; rustc can say more")
}

fn in_first_file(bytes: Range<usize>) -> Span {
    Span { file: FIRST, start: bytes.start as u32, end: bytes.end as u32 }
}

fn moved(mut diagnostic: Diagnostic, place: impl Fn(Span) -> Span) -> Diagnostic {
    let related = diagnostic.related.iter_mut().map(|(span, _)| span);
    let fixed = diagnostic.fix.iter_mut().map(|fix| &mut fix.span);
    for span in related.chain(fixed).chain([&mut diagnostic.span]) {
        *span = place(*span);
    }
    diagnostic
}
