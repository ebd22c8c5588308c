//! What a class says about its Rust item: a visibility, and options.

use super::ast::{Options, Visibility};
use super::lexeme::{Lexeme, Shape};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::Name;
use crate::names::can_be_ident;
use crate::source::{FileId, Span};

pub const OPTIONS: &str = "the options are `any` and `module = name`, with commas between them";

/// The visibility `pub(…)` at `span`, from the first two shapes after its `(`.
pub fn restricted_visibility(inside: &[Shape], span: Span) -> Result<Visibility, Box<Diagnostic>> {
    match inside {
        [Shape::Word("crate"), Shape::Close(_)] => Ok(Visibility::Crate),
        [Shape::Word("super"), Shape::Close(_)] => Ok(Visibility::Super),
        _ => {
            let error = Diagnostic::new(Code::Syntax, span, "Mool has no such visibility");
            Err(Box::new(error.help("write `pub`, `pub(crate)` or `pub(super)`")))
        }
    }
}

/// One option, with the span of its first word.
#[derive(Debug)]
pub enum WrittenOption {
    Any(Span),
    Module(Span, Name),
}

/// Reads a list such as `any, module = states`.
pub fn options(file: FileId, list: &[Lexeme], errors: &mut Vec<Diagnostic>) -> Vec<WrittenOption> {
    let mut options = Vec::new();
    let parts = list.split(|lexeme| lexeme.shape == Shape::Punct(','));
    for written in parts.filter(|written| !written.is_empty()) {
        match option(file, written) {
            Ok(option) => options.push(option),
            Err((span, message)) => {
                errors.push(Diagnostic::new(Code::Syntax, span, message).help(OPTIONS));
            }
        }
    }
    options
}

/// The error is a place and a message.
fn option(file: FileId, written: &[Lexeme]) -> Result<WrittenOption, (Span, String)> {
    let head = written[0].span(file);
    let last = written[written.len() - 1].span(file);
    let whole = head.to(last);
    let shapes: Vec<Shape> = written.iter().map(|lexeme| lexeme.shape).collect();
    match shapes[..] {
        [Shape::Word("any")] => Ok(WrittenOption::Any(head)),
        [Shape::Word("module"), Shape::Punct('='), Shape::Word(word)] => {
            let name = Name::of_rust(word, last);
            match objection_to_module(&name.text) {
                Some(objection) => Err((last, objection)),
                None => Ok(WrittenOption::Module(head, name)),
            }
        }
        [Shape::Word("any"), Shape::Word(_) | Shape::Punct(';'), ..]
        | [Shape::Word("module"), _, _, Shape::Word(_) | Shape::Punct(';'), ..] => {
            Err((whole, "expected `,` between two options".to_owned()))
        }
        [Shape::Word("any"), ..] => Err((whole, "the option `any` takes no value".to_owned())),
        [Shape::Word("module"), ..] => {
            Err((whole, "the option `module` takes one name, without quotes".to_owned()))
        }
        [Shape::Word(word), ..] => Err((head, format!("there is no option `{word}`"))),
        _ => Err((whole, "expected an option".to_owned())),
    }
}

fn objection_to_module(name: &str) -> Option<String> {
    if !can_be_ident(name) {
        Some(format!("a module cannot be named `{name}`"))
    } else if name.contains(char::is_uppercase) || name.trim_matches('_').contains("__") {
        // rustc would warn, and such a name could hide a type that generated code uses.
        Some(format!("the name of a module must be in `snake_case`, unlike `{name}`"))
    } else {
        None
    }
}

impl Options {
    /// Takes on the `written` options, and reports those that it has already.
    pub fn add(&mut self, written: &[WrittenOption], errors: &mut Vec<Diagnostic>) {
        for option in written {
            let (&span, is_repeated) = match option {
                WrittenOption::Any(span) => (span, std::mem::replace(&mut self.any, true)),
                WrittenOption::Module(span, name) => {
                    (span, self.module.replace(name.clone()).is_some())
                }
            };
            if is_repeated {
                let error = Diagnostic::new(Code::Syntax, span, "this option is given twice");
                errors.push(error.help("remove one of the two"));
            }
        }
    }
}
