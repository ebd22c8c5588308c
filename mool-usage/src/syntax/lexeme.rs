//! Rust's tokens, as far as their shape goes.

use std::ops::Range;

use crate::source::{Bracket, FileId, InputKind, InputToken, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shape<'a> {
    Word(&'a str),
    Punct(char),
    Literal,
    Open(Bracket),
    Close(Bracket),
    /// The "string" or "comment" that takes the rest of the text.
    Unclosed(&'static str),
}

/// A token, with its bytes in a text or its number in a macro's input.
#[derive(Clone, Copy)]
pub struct Lexeme<'a> {
    pub shape: Shape<'a>,
    pub start: u32,
    pub end: u32,
}

impl Lexeme<'_> {
    pub fn range(self) -> Range<u32> {
        self.start..self.end
    }

    pub fn span(self, file: FileId) -> Span {
        Span { file, start: self.start, end: self.end }
    }
}

impl<'a> Shape<'a> {
    /// An invisible bracket has none.
    pub fn of(token: &'a InputToken) -> Option<Self> {
        Some(match token.kind {
            InputKind::Word => Shape::Word(&token.text),
            InputKind::Punct { .. } => Shape::Punct(token.text.chars().next()?),
            InputKind::Literal => Shape::Literal,
            InputKind::Open(Bracket::Invisible) | InputKind::Close(Bracket::Invisible) => {
                return None;
            }
            InputKind::Open(bracket) => Shape::Open(bracket),
            InputKind::Close(bracket) => Shape::Close(bracket),
        })
    }
}

/// The tokens of a macro's input that have these numbers, without the invisible brackets.
pub fn of_input(input: &[InputToken], numbers: Range<usize>) -> impl Iterator<Item = Lexeme<'_>> {
    numbers.filter_map(|number| {
        let start = number as u32;
        Some(Lexeme { shape: Shape::of(&input[number])?, start, end: start + 1 })
    })
}

/// How many lexemes there are from the bracket that `rest` begins with to the one that closes it.
pub fn group_length(rest: &[Lexeme]) -> usize {
    let mut depth = 0;
    for (at, lexeme) in rest.iter().enumerate() {
        match lexeme.shape {
            Shape::Open(_) => depth += 1,
            Shape::Close(_) if depth <= 1 => return at + 1,
            Shape::Close(_) => depth -= 1,
            _ => {}
        }
    }
    rest.len()
}
