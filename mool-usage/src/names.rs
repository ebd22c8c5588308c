//! Names, the scopes that give them a meaning, and the errors for one that is repeated or unknown.

use unicode_normalization::UnicodeNormalization;

use std::sync::Arc;

use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::OrderedMap;
use crate::source::Span;
use crate::{limits, wording};

/// An identifier, in NFC.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: Arc<str>,
    pub span: Span,
}

impl Name {
    /// From an identifier of Rust, which may be raw.
    pub fn of_rust(written: &str, span: Span) -> Self {
        Self { text: normal_form(written.trim_start_matches("r#")).into(), span }
    }
}

/// What each name of a scope means, and where it is declared.
pub type Names<T> = OrderedMap<Arc<str>, (T, Span)>;

pub fn spellings<T>(names: &Names<T>) -> impl Iterator<Item = &str> {
    names.keys().map(|name| &**name)
}

/// Gives `name` its meaning, unless it has one already.
pub fn declare<T>(names: &mut Names<T>, name: &Name, meaning: T) -> Result<(), Box<Diagnostic>> {
    if let Some(&(_, first)) = names.get(&name.text) {
        return Err(Box::new(declared_twice(name, first)));
    }
    names.insert(name.text.clone(), (meaning, name.span));
    Ok(())
}

pub fn declared_twice(name: &Name, first: Span) -> Diagnostic {
    Diagnostic::new(Code::DuplicateName, name.span, format!("`{}` is declared twice", name.text))
        .label("declared again here")
        .related(first, "first declared here")
}

/// The name that was probably meant. After many `earlier` diagnostics the search is skipped, since
/// nobody would see its result.
pub fn suggestion<'n, T>(
    name: &Name,
    candidates: impl IntoIterator<Item = (&'n str, T)>,
    earlier: &[Diagnostic],
) -> Option<(&'n str, T)> {
    if earlier.len() >= 4 * limits::DIAGNOSTICS {
        return None;
    }
    wording::closest(&name.text, candidates)
}

/// An error about `name`, with a fix if one of `candidates` is spelt like it.
pub fn unknown<'n>(
    code: Code,
    name: &Name,
    message: String,
    candidates: impl IntoIterator<Item = &'n str>,
    earlier: &[Diagnostic],
) -> Diagnostic {
    let diagnostic = Diagnostic::new(code, name.span, message);
    match suggestion(name, candidates.into_iter().map(|candidate| (candidate, ())), earlier) {
        Some((meant, ())) => did_you_mean(diagnostic, meant),
        None => diagnostic,
    }
}

pub fn did_you_mean(diagnostic: Diagnostic, meant: &str) -> Diagnostic {
    let span = diagnostic.span;
    diagnostic.help(format!("did you mean `{meant}`?")).fix(span, meant)
}

pub fn is_rust_keyword(name: &str) -> bool {
    const KEYWORDS: [&str; 53] = [
        "Self", "_", "abstract", "as", "async", "await", "become", "box", "break", "const",
        "continue", "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for",
        "gen", "if", "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut",
        "override", "priv", "pub", "ref", "return", "self", "static", "struct", "super", "trait",
        "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual", "where", "while",
        "yield",
    ];
    KEYWORDS.binary_search(&name).is_ok()
}

/// NFC, in which both Mool and Rust compare names.
pub fn normal_form(name: &str) -> String {
    if name.is_ascii() { name.to_owned() } else { name.nfc().collect() }
}

/// Whether Rust can have an item of this name, if need be with `r#`.
pub fn can_be_ident(name: &str) -> bool {
    !matches!(name, "_" | "self" | "Self" | "crate" | "super" | "$crate")
}
