//! Moves rustc's errors to the files that the user wrote.

use std::path::PathBuf;
use std::process::ExitStatus;

use mool_codegen::print::Printed;
use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::source::{SourceFile, Sources, Span};
use serde::Deserialize;

use super::imports::{self, RustFile};
use super::rustc::CRATE_ROOT;

/// rustc's code for a `mod` whose file is not found.
const MISSING_MODULE: &str = "E0583";

/// One line of `rustc --error-format=json`.
#[derive(Default, Deserialize)]
pub struct RustcError {
    level: String,
    message: String,
    code: Option<RustcCode>,
    spans: Vec<RustcSpan>,
    children: Vec<RustcError>,
    rendered: Option<String>,
}

#[derive(Deserialize)]
struct RustcCode {
    code: String,
}

#[derive(Deserialize)]
struct RustcSpan {
    file_name: String,
    byte_start: u32,
    byte_end: u32,
    is_primary: bool,
    label: Option<String>,
    expansion: Option<Box<MacroCall>>,
}

#[derive(Deserialize)]
struct MacroCall {
    span: RustcSpan,
}

#[derive(Clone, Copy)]
enum Place {
    Declaration(Span),
    ImportedFile(Span),
}

/// A line that is not JSON, such as one from rustup, is an error without a place.
pub fn parse(stderr: &str) -> Vec<RustcError> {
    let plain = |line: &str| RustcError {
        level: "error".to_owned(),
        rendered: Some(format!("{line}\n")),
        ..RustcError::default()
    };
    let all = stderr.lines().map(|line| serde_json::from_str(line).unwrap_or_else(|_| plain(line)));
    all.filter(|error| error.level.starts_with("error") && !error.message.starts_with("aborting"))
        .collect()
}

/// The errors in the user's Rust files, and the first at each extern declaration. A file that an
/// imported one draws in is added to `sources` if it has an error.
pub fn located(
    errors: &[RustcError],
    rust: &Printed,
    imports: Vec<RustFile>,
    sources: &mut Sources,
) -> Vec<Diagnostic> {
    let mut places = Places { rust, files: imports, sources };
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    for diagnostic in errors.iter().filter_map(|error| places.translate(error)) {
        if !diagnostics.iter().any(|earlier| repeats(&diagnostic, earlier)) {
            diagnostics.push(diagnostic);
        }
    }
    diagnostics
}

/// A `use` line is in several generated modules, and rustc refuses it in each.
fn repeats(later: &Diagnostic, earlier: &Diagnostic) -> bool {
    let a = later.span;
    let b = earlier.span;
    let overlap = a.file == b.file && a.start < b.end && b.start < a.end;
    a == b || overlap && later.message == earlier.message
}

/// What to say when no error is the program's fault.
pub fn unlocated(errors: &[RustcError], status: ExitStatus) -> String {
    let said: String = errors.iter().filter_map(|error| error.rendered.as_deref()).collect();
    let summary = if errors.iter().any(|error| !error.spans.is_empty()) {
        let oldest = env!("CARGO_PKG_RUST_VERSION");
        format!(
            "rustc refused the generated code, which is a bug in mool2rust unless rustc is older \
             than {oldest}"
        )
    } else {
        format!("rustc failed ({status})")
    };
    format!("{summary}\n{said}").trim_end().to_owned()
}

struct Places<'a> {
    rust: &'a Printed,
    files: Vec<RustFile>,
    sources: &'a mut Sources,
}

impl Places<'_> {
    fn translate(&mut self, error: &RustcError) -> Option<Diagnostic> {
        let (primary, others): (Vec<_>, Vec<_>) = error.spans.iter().partition(|it| it.is_primary);
        let explaining = || error.children.iter().flat_map(|child| &child.spans);
        let mut spans = primary.iter().chain(&others).copied().chain(explaining());
        let mut diagnostic = match spans.find_map(|span| self.find(span))? {
            Place::Declaration(span) => {
                let message = format!("this declaration does not match Rust: {}", error.message);
                Diagnostic::new(Code::ExternMismatch, span, message)
            }
            Place::ImportedFile(span) => Diagnostic::new(Code::BadImport, span, &error.message)
                .note("rustc found this error in an imported file"),
        };
        diagnostic.label = primary.iter().find_map(|span| span.label.clone());
        let labelled = others.iter().filter_map(|span| Some((*span, span.label.as_ref()?)));
        let noted = error.children.iter().filter_map(|it| Some((it.spans.first()?, &it.message)));
        for (span, text) in labelled.chain(noted) {
            match self.find(span) {
                Some(Place::ImportedFile(span)) if span != diagnostic.span => {
                    diagnostic.related.push((span, text.clone()));
                }
                _ => {}
            }
        }
        let remarks = error.children.iter().filter(|child| child.spans.is_empty());
        diagnostic.notes.extend(remarks.map(|child| child.message.clone()));
        if error.code.as_ref().is_some_and(|it| it.code == MISSING_MODULE) {
            diagnostic = diagnostic.help(
                "the modules of an imported file lie beside it, as those of a `mod.rs` do; \
                 `#[path = \"…\"]` names a file elsewhere",
            );
        }
        Some(diagnostic)
    }

    /// A span inside a macro of the standard library is found at the macro's call.
    fn find(&mut self, span: &RustcSpan) -> Option<Place> {
        let found = if span.file_name == CRATE_ROOT {
            let mut bindings = self.rust.bindings.iter();
            let binding = bindings.find(|(bytes, _)| bytes.contains(&(span.byte_start as usize)));
            binding.map(|(_, declaration)| Place::Declaration(*declaration))
        } else {
            self.users_file(&span.file_name).map(|&RustFile { file, mark_length, .. }| {
                let start = span.byte_start.saturating_sub(mark_length);
                let end = span.byte_end.saturating_sub(mark_length);
                Place::ImportedFile(Span { file, start, end })
            })
        };
        found.or_else(|| self.find(&span.expansion.as_ref()?.span))
    }

    fn users_file(&mut self, name: &str) -> Option<&RustFile> {
        if let Some(known) = self.files.iter().position(|file| file.reported_name == name) {
            return self.files.get(known);
        }
        let path = PathBuf::from(name);
        // The standard library's source, where it is installed.
        if path.iter().any(|folder| folder == "rustlib") {
            return None;
        }
        let (text, mark_length) = imports::read(&path)?;
        let file = self.sources.add(SourceFile::from_text(name.to_owned(), text));
        self.files.push(RustFile { file, path, reported_name: name.to_owned(), mark_length });
        self.files.last()
    }
}
