//! Text and tokens to a syntax tree.
//!
//! The parser, which lalrpop generates from `grammar.lalrpop`, stops at the first error. Then
//! `recovery` reports every error and edits the tokens until they parse, and the parser runs again.

pub mod ast;
mod context;
#[allow(clippy::all, unused_imports, reason = "generated")]
#[rustfmt::skip]
mod grammar;
mod input;
pub mod lexer;
mod literal;
mod marks;
mod parser;
mod recovery;
mod rust;
mod settle;
#[cfg(test)]
mod tests;
pub mod token;
mod tree;

use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::{FileId, InputToken};
pub(crate) use recovery::async_method;
pub use rust::literals as rust_literals;
use token::Tokens;

/// Parses a file. Where it reports an error, the tree holds a repair or a `Broken` node.
pub fn parse_text(file: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    parse_tokens(lexer::lex(file, text), diagnostics)
}

/// Parses the input of `mool!`.
pub fn parse_macro(
    file: FileId,
    input: &[InputToken],
    diagnostics: &mut Vec<Diagnostic>,
) -> ast::File {
    parse_tokens(input::program_tokens(file, input), diagnostics)
}

/// Parses tokens, and reports the errors that were found in making them too.
pub fn parse_tokens(mut tokens: Tokens, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    diagnostics.append(&mut tokens.errors);
    tokens.set_marks_aside();
    let items = if let Some(span) = tokens.overflow {
        let message = format!("this file has more than {} tokens", limits::TOKENS);
        diagnostics
            .push(Diagnostic::new(Code::Limit, span, message).help("split it, with `import`"));
        None
    } else {
        parser::parse(&tokens, diagnostics).or_else(|| {
            let repaired = recovery::repair(&mut tokens, diagnostics);
            parser::parse_repaired(&tokens, &repaired, diagnostics)
        })
    };
    let unknown = || vec![ast::Item::Broken(Vec::new(), tokens.span(0..0))];
    ast::File { items: items.unwrap_or_else(unknown) }
}
