//! The tokens of a usage that stands by itself in a macro's input.

use super::lexeme::{Lexeme, Shape, group_length};
use crate::source::Bracket;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Lin,
    Un,
    End,
    Where,
    Rec,
    Mu,
    Throws,
    /// `mut`, between `&` and a name.
    Mut,
    Name,
    /// A name that begins with `μ`, which before a dot is a binder.
    MuName,
    /// The Rust types that a label carries, in their brackets.
    Values,
    /// A punctuation mark or a bracket.
    Symbol(char),
    /// What no usage has, such as a number.
    Other,
}

pub(super) const KEYWORDS: [(&str, Kind); 7] = [
    ("lin", Kind::Lin),
    ("un", Kind::Un),
    ("end", Kind::End),
    ("where", Kind::Where),
    ("rec", Kind::Rec),
    ("μ", Kind::Mu),
    ("throws", Kind::Throws),
];

impl Kind {
    /// Whether it can name a method: the words of usages are not reserved.
    pub(super) fn is_name(self) -> bool {
        use Kind::*;
        matches!(self, Name | MuName | Lin | Un | End | Where | Rec | Mu)
    }
}

/// It covers the tokens of the input from `start` up to `end`.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub start: u32,
    pub end: u32,
}

pub(super) fn tokens(lexemes: &[Lexeme]) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    let mut rest = lexemes;
    while let Some(first) = rest.first() {
        if let Some(length) = doc_comment_length(rest) {
            rest = &rest[length..];
            continue;
        }
        let kind = kind_of(rest, &tokens);
        let length = if kind == Kind::Values { group_length(rest) } else { 1 };
        tokens.push(Token { kind, start: first.start, end: rest[length - 1].end });
        rest = &rest[length..];
    }
    tokens
}

/// The kind of the first of `rest`, which follows the `earlier` tokens.
fn kind_of(rest: &[Lexeme], earlier: &[Token]) -> Kind {
    let back = |count: usize| Some(earlier[earlier.len().checked_sub(count)?].kind);
    let is_at_offer =
        matches!(back(1), Some(Kind::Symbol('{' | '+' | '&') | Kind::Lin | Kind::Mut));
    let is_after_label =
        back(1).is_some_and(Kind::is_name) && matches!(back(2), Some(Kind::Symbol('<' | ',')));
    let is_before_word = matches!(rest.get(1), Some(Lexeme { shape: Shape::Word(_), .. }));
    match rest[0].shape {
        Shape::Word("$crate") | Shape::Literal | Shape::Unclosed(_) => Kind::Other,
        Shape::Word("mut") if back(1) == Some(Kind::Symbol('&')) && is_before_word => Kind::Mut,
        Shape::Word("throws") if is_at_offer => Kind::Name,
        Shape::Word(word) => match KEYWORDS.iter().find(|(keyword, _)| word == *keyword) {
            Some(&(_, kind)) => kind,
            None if word.starts_with('μ') => Kind::MuName,
            None => Kind::Name,
        },
        Shape::Open(Bracket::Round) if is_after_label => Kind::Values,
        Shape::Open(bracket) => Kind::Symbol(first_character(bracket.opener())),
        Shape::Close(bracket) => Kind::Symbol(first_character(bracket.closer())),
        Shape::Punct(mark) => Kind::Symbol(mark),
    }
}

fn first_character(text: &str) -> char {
    text.chars().next().unwrap_or_default()
}

/// A macro gets a doc comment as `#[doc = "…"]`, or with a `!`. In a usage it is only a comment.
fn doc_comment_length(rest: &[Lexeme]) -> Option<usize> {
    let shape = |at: usize| rest.get(at).map(|lexeme| lexeme.shape);
    let open = if shape(1) == Some(Shape::Punct('!')) { 2 } else { 1 };
    let is_doc = shape(0) == Some(Shape::Punct('#'))
        && shape(open) == Some(Shape::Open(Bracket::Square))
        && shape(open + 1) == Some(Shape::Word("doc"));
    is_doc.then(|| open + group_length(&rest[open..]))
}
