//! What the compiler's thread hands back to rustc's.

use mool_typestate::names::{ident, usual_names};
use mool_usage::diagnostic::Diagnostic;
use mool_usage::names::{Name, can_be_ident};
use mool_usage::ordered::OrderedSet;
use mool_usage::source::Sources;

use crate::message::{Message, Places};
use crate::portable::Portable;

/// What the package of the macro may use of Rust's own libraries.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Library {
    /// `mool-lang`.
    Std,
    /// `mool-core`.
    Core,
}

pub struct Compiled {
    pub errors: Vec<Message>,
    pub warnings: Vec<Message>,
    /// The absolute path of each file that was read.
    pub files: Vec<String>,
    pub outcome: Outcome,
}

pub enum Outcome {
    Whole(Portable),
    /// After an error: this class, without the offers that are wrong.
    Partial {
        rust: Portable,
        class: String,
    },
    Refused(Refusal),
}

#[derive(Default)]
pub struct Refusal {
    /// The Rust names that the macro would probably have defined.
    pub names: Vec<String>,
    /// The other words of its input, any of which may be what one of the user's imports is for.
    pub words: Vec<String>,
}

impl Compiled {
    pub fn new(diagnostics: &[Diagnostic], places: &Places, outcome: Outcome) -> Self {
        let mut compiled =
            Self { errors: Vec::new(), warnings: Vec::new(), files: Vec::new(), outcome };
        for diagnostic in diagnostics {
            let list =
                if diagnostic.is_error() { &mut compiled.errors } else { &mut compiled.warnings };
            list.push(places.message(diagnostic));
        }
        compiled
    }

    /// With an error that has no place of its own.
    pub fn and_error(mut self, text: String) -> Self {
        self.errors.push(Message { text, tokens: 0..1 });
        self
    }
}

impl Refusal {
    pub fn new(mut names: Vec<String>, sources: &Sources) -> Self {
        names.sort();
        names.dedup();
        let mut words = OrderedSet::default();
        for (_, file) in sources.iter() {
            let of_tokens = file.tokens().into_iter().flatten().map(|token| &*token.text);
            for text in of_tokens.chain(file.text()) {
                // Strings too are split, since an extern's path is one.
                words.extend(text.split(|it: char| !it.is_ascii_alphanumeric() && it != '_'));
            }
        }
        words
            .retain(|word| word.starts_with(|it: char| !it.is_ascii_digit()) && can_be_ident(word));
        let words = words.iter().map(|word| ident(word).to_string());
        Self { words: words.filter(|word| !names.contains(word)).collect(), names }
    }
}

/// The Rust names of a class or an enum, and of its module, which an option may name.
pub fn intended_names(name: &Name, module: Option<&Name>) -> Vec<String> {
    let [ty, usual_module] = usual_names(&name.text);
    vec![ty, module.map_or(usual_module, |module| ident(&module.text).to_string())]
}
