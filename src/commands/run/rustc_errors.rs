//! Moves rustc's errors to the files that the user wrote.

use std::process::ExitStatus;

use mool_codegen::print::Printed;
use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::load::Loaded;
use mool_front::source::Span;
use serde::Deserialize;

use super::rustc::{CRATE_ROOT, reported_name};

/// One line of `rustc --error-format=json`.
#[derive(Default, Deserialize)]
pub struct RustcError {
    level: String,
    message: String,
    spans: Vec<RustcSpan>,
    children: Vec<RustcError>,
    rendered: Option<String>,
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

/// The errors in imported files, and the first at each extern declaration.
pub fn located(errors: &[RustcError], rust: &Printed, loaded: &Loaded) -> Vec<Diagnostic> {
    let places = Places { rust, loaded };
    let mut diagnostics: Vec<Diagnostic> = Vec::new();
    for diagnostic in errors.iter().filter_map(|error| places.translate(error)) {
        if diagnostics.iter().all(|earlier| earlier.span != diagnostic.span) {
            diagnostics.push(diagnostic);
        }
    }
    diagnostics
}

/// What to say when no error is the program's fault.
pub fn unlocated(errors: &[RustcError], status: ExitStatus) -> String {
    let said: String = errors.iter().filter_map(|error| error.rendered.as_deref()).collect();
    let summary = if errors.iter().any(|error| !error.spans.is_empty()) {
        "rustc refused the generated code, which is a bug in mool2rust".to_owned()
    } else {
        format!("rustc failed ({status})")
    };
    format!("{summary}\n{said}").trim_end().to_owned()
}

struct Places<'a> {
    rust: &'a Printed,
    loaded: &'a Loaded,
}

impl Places<'_> {
    fn translate(&self, error: &RustcError) -> Option<Diagnostic> {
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
        Some(diagnostic)
    }

    fn find(&self, span: &RustcSpan) -> Option<Place> {
        let (start, end) = (span.byte_start, span.byte_end);
        let mut modules = self.loaded.rust_modules.iter();
        let found = match modules.find(|it| reported_name(it, self.loaded) == span.file_name) {
            Some(module) => Some(Place::ImportedFile(Span { file: module.file, start, end })),
            None if span.file_name == CRATE_ROOT => {
                let mut bindings = self.rust.bindings.iter();
                let binding = bindings.find(|(bytes, _)| bytes.contains(&(start as usize)));
                binding.map(|(_, declaration)| Place::Declaration(*declaration))
            }
            None => None,
        };
        found.or_else(|| self.find(&span.expansion.as_ref()?.span))
    }
}
