//! Rust, split only as far as it takes to find where a piece of it ends.

pub use mool_usage::syntax::lexeme::{Lexeme, Shape};
use unicode_ident::is_xid_continue;

use crate::source::{Bracket, InputToken};
use crate::syntax::lexer::{first_line, word_length};

/// How far [`Lexemes::nearby`] looks, in bytes.
const NEAR: usize = 400;

/// The lexemes from some position on. Comments and invisible brackets are left out.
#[derive(Clone)]
pub struct Lexemes<'a> {
    source: Source<'a>,
    at: usize,
}

#[derive(Clone, Copy)]
enum Source<'a> {
    Text(&'a str),
    Tokens(&'a [InputToken]),
}

impl<'a> Lexemes<'a> {
    pub fn of_text(text: &'a str, at: usize) -> Self {
        Self { source: Source::Text(text), at }
    }

    pub fn of_tokens(tokens: &'a [InputToken], at: usize) -> Self {
        Self { source: Source::Tokens(tokens), at }
    }

    /// The end of the last lexeme that was taken.
    pub fn offset(&self) -> u32 {
        self.at as u32
    }

    pub fn peek(&self) -> Option<Lexeme<'a>> {
        self.clone().next()
    }

    pub fn peek_shape(&self) -> Option<Shape<'a>> {
        self.peek().map(|lexeme| lexeme.shape)
    }

    /// Takes the next lexeme if it has this shape.
    pub fn eat(&mut self, shape: Shape) -> Option<Lexeme<'a>> {
        if self.peek_shape() == Some(shape) { self.next() } else { None }
    }

    /// The next few shapes, for a guess at text that may be Mool. Read as Rust, each of its
    /// comments could run to the end of the file.
    pub fn nearby(&self) -> impl Iterator<Item = Shape<'a>> + use<'a> {
        let source = match self.source {
            Source::Text(text) => Source::Text(&text[..text.floor_char_boundary(self.at + NEAR)]),
            tokens => tokens,
        };
        Self { source, at: self.at }.map(|lexeme| lexeme.shape)
    }
}

impl<'a> Iterator for Lexemes<'a> {
    type Item = Lexeme<'a>;

    fn next(&mut self) -> Option<Lexeme<'a>> {
        let mut start = self.at;
        loop {
            let (shape, length) = match self.source {
                Source::Text(text) => first_in_text(&text[start..])?,
                Source::Tokens(tokens) => (Shape::of(tokens.get(start)?), 1),
            };
            if let Some(shape) = shape {
                self.at = start + length;
                return Some(Lexeme { shape, start: start as u32, end: self.at as u32 });
            }
            start += length;
        }
    }
}

/// The shape and the length of what `text` begins with. White space and comments have no shape.
fn first_in_text(text: &str) -> Option<(Option<Shape<'_>>, usize)> {
    let first = text.chars().next()?;
    let string = |length| match length {
        Some(length) => (Shape::Literal, length),
        None => (Shape::Unclosed("string"), text.len()),
    };
    let (shape, length) = match first {
        _ if first.is_whitespace() => return Some((None, first.len_utf8())),
        '/' if text.starts_with("//") => return Some((None, first_line(text).len())),
        '/' if text.starts_with("/*") => match nested_comment_length(text) {
            Some(length) => return Some((None, length)),
            None => (Shape::Unclosed("comment"), text.len()),
        },
        '"' => string(string_length(text)),
        '\'' => char_length(text).map_or((Shape::Punct('\''), 1), |all| (Shape::Literal, all)),
        '(' => (Shape::Open(Bracket::Round), 1),
        '[' => (Shape::Open(Bracket::Square), 1),
        '{' => (Shape::Open(Bracket::Curly), 1),
        ')' => (Shape::Close(Bracket::Round), 1),
        ']' => (Shape::Close(Bracket::Square), 1),
        '}' => (Shape::Close(Bracket::Curly), 1),
        _ if is_xid_continue(first) => {
            let (word, rest) = text.split_at(word_length(text));
            let is_raw = matches!(word, "r" | "br" | "cr");
            if is_raw && rest.trim_start_matches('#').starts_with('"') {
                string(raw_string_length(rest).map(|length| word.len() + length))
            } else if first.is_ascii_digit() {
                (Shape::Literal, word.len())
            } else {
                let length = raw_name_length(text).unwrap_or(word.len());
                (Shape::Word(&text[..length]), length)
            }
        }
        _ => (Shape::Punct(first), first.len_utf8()),
    };
    Some((Some(shape), length))
}

/// The length of a name such as `r#type`, if `text` begins with one.
pub fn raw_name_length(text: &str) -> Option<usize> {
    let name = text.strip_prefix("r#")?;
    let is_name = name.starts_with(|first| first == '_' || unicode_ident::is_xid_start(first));
    is_name.then(|| "r#".len() + word_length(name))
}

fn nested_comment_length(text: &str) -> Option<usize> {
    let mut depth = 0;
    let mut at = 0;
    loop {
        match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth, at) = (depth + 1, at + 2),
            b"*/" if depth == 1 => return Some(at + 2),
            b"*/" => (depth, at) = (depth - 1, at + 2),
            _ => at += 1,
        }
    }
}

fn string_length(text: &str) -> Option<usize> {
    let mut at = 1;
    loop {
        match text.as_bytes().get(at)? {
            b'"' => return Some(at + 1),
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// `text` begins after the `r`.
fn raw_string_length(text: &str) -> Option<usize> {
    let hashes = text.find('"')?;
    let closer = format!("\"{}", &text[..hashes]);
    Some(hashes + 1 + text[hashes + 1..].find(&closer)? + closer.len())
}

/// There is none if the quote begins a lifetime or a label.
fn char_length(text: &str) -> Option<usize> {
    let mut inside = text.char_indices().skip(1);
    let most = match inside.next()? {
        // The longest escape is `\u{10ffff}`, with a few `_` among its digits.
        (_, '\\') => inside.next().map(|_| 16)?,
        _ => 1,
    };
    inside.take(most).find(|&(_, character)| character == '\'').map(|(at, _)| at + 1)
}
