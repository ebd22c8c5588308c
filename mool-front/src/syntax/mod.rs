//! Text and tokens to a syntax tree.

pub mod ast;
pub mod lexer;
mod literal;
pub mod token;

use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileId;
use token::Tokens;

/// Parses a file. Where it reports an error, the tree holds a repair or a `Broken` node.
pub fn parse_text(file: FileId, text: &str, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    parse_tokens(lexer::lex(file, text), diagnostics)
}

/// Parses tokens, and reports the errors that were found in making them too.
pub fn parse_tokens(mut tokens: Tokens, diagnostics: &mut Vec<Diagnostic>) -> ast::File {
    diagnostics.append(&mut tokens.errors);
    let _ = tokens.list.first().map(|token| token.value);
    diagnostics.push(Diagnostic::new(Code::Syntax, tokens.span(0..0), "there is no grammar yet"));
    ast::File::default()
}
