//! Text to tokens.

use std::ops::Range;

use unicode_ident::{is_xid_continue, is_xid_start};

use super::literal;
use super::rust::{self, Lexemes};
use super::token::{Kind, Tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::FileId;

/// In bytes.
const LONGEST_MISQUOTED: usize = 400;

/// Splits text into tokens. Between two of them there is only white space and comments.
pub fn lex(file: FileId, text: &str) -> Tokens {
    let mut lexer = Lexer { text, at: 0, tokens: Tokens::new(file) };
    lexer.tokens.from_text = true;
    lexer.begin_line();
    while lexer.tokens.overflow.is_none()
        && let Some(first) = lexer.rest().chars().next()
    {
        lexer.step(first);
    }
    lexer.tokens.settle();
    lexer.tokens
}

/// The length of the comment that `text` begins with, if it begins with a whole one.
pub fn comment_length(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(first_line(text).len());
    }
    Some(text.strip_prefix("/*")?.find("*/")? + 4)
}

pub(super) fn first_line(text: &str) -> &str {
    &text[..text.bytes().position(|byte| matches!(byte, b'\n' | b'\r')).unwrap_or(text.len())]
}

pub(super) fn word_length(text: &str) -> usize {
    let ascii =
        text.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    let rest = &text[ascii..];
    ascii + rest.find(|character| !is_xid_continue(character)).unwrap_or(rest.len())
}

/// Where the first of the `quotes` that is not escaped ends, if it is on the first line.
fn closing_quote(text: &str, quotes: &[char]) -> Option<Range<usize>> {
    let mut is_escaped = false;
    for (at, character) in text.char_indices().skip(1) {
        match character {
            '\n' | '\r' => break,
            _ if is_escaped => is_escaped = false,
            '\\' => is_escaped = true,
            _ if quotes.contains(&character) => return Some(at..at + character.len_utf8()),
            _ => {}
        }
    }
    None
}

/// How much of the text an unclosed string was meant to take: up to a lone quote on the next
/// line, or else its own line but for the punctuation that ends a statement.
fn unclosed_string_length(text: &str) -> usize {
    let line = first_line(text);
    let code = line.split_once(" //").map_or(line, |(code, _)| code).trim_end();
    let content = code.trim_end_matches([')', ';', '{', '}', ' ']);
    let next = text[line.len()..].trim_start();
    match first_line(next).split('"').collect::<Vec<_>>()[..] {
        [rest, _] if content == code => text.len() - next.len() + rest.len() + 1,
        _ => content.len(),
    }
}

struct Lexer<'a> {
    text: &'a str,
    at: usize,
    tokens: Tokens,
}

impl<'a> Lexer<'a> {
    fn step(&mut self, first: char) {
        let rest = self.rest();
        match first {
            ' ' => self.at += 1,
            '\n' | '\r' => {
                self.at += 1;
                self.begin_line();
            }
            '/' if rest.starts_with("//") || rest.starts_with("/*") => self.comment(),
            '0'..='9' => self.number(),
            '"' => self.string(),
            '\'' | '“' | '”' | '„' | '‘' | '’' => self.wrong_quotes(first),
            '#' if rest.starts_with("#[") && self.rust_piece() => {}
            '(' if self.tokens.is_after_rust_label() && self.rust_piece() => {}
            _ if first == '_' || is_xid_start(first) => self.word(),
            _ if first.is_whitespace() || first == '\u{feff}' => self.at += first.len_utf8(),
            _ => match self.tokens.symbol(rest, self.at as u32) {
                Some(length) => self.at += length,
                None => {
                    let (_, at) = self.take(first.len_utf8());
                    self.tokens.stray(first, at);
                }
            },
        }
    }

    fn word(&mut self) {
        let rest = self.rest();
        let length = rust::raw_name_length(rest).unwrap_or_else(|| word_length(rest));
        if !(rust::may_begin_with(&rest[..length]) && self.rust_piece()) {
            let (word, at) = self.take(length);
            self.tokens.word(word, at);
        }
    }

    /// Takes a piece of Rust, if one begins here.
    fn rust_piece(&mut self) -> bool {
        let end = rust::piece(&mut self.tokens, Lexemes::of_text(self.text, self.at));
        self.at = end.unwrap_or(self.at);
        end.is_some()
    }

    fn begin_line(&mut self) {
        self.tokens.line_break();
        let margin = self.rest().bytes().take_while(|byte| matches!(byte, b' ' | b'\t'));
        self.tokens.indent = 0;
        for byte in margin {
            self.tokens.indent =
                self.tokens.indent.saturating_add(if byte == b' ' { 1 } else { 4 });
            self.at += 1;
        }
    }

    fn comment(&mut self) {
        let Some(length) = comment_length(self.rest()) else {
            let (_, at) = self.take(self.rest().len());
            let error = self.error(at.start..at.start + 2, "this comment is never closed");
            self.tokens.report(error.help("end it with `*/`"));
            return self.tokens.push(Kind::Invalid, 0, at);
        };
        let (comment, at) = self.take(length);
        let line_doc = comment.strip_prefix("///").filter(|doc| !doc.starts_with('/'));
        let block_doc = || comment.strip_prefix("/**")?.strip_suffix("*/");
        if let Some(doc) = line_doc.or(block_doc().filter(|doc| !doc.starts_with('*'))) {
            self.tokens.doc(doc, at.start);
        }
        if first_line(comment).len() < length {
            self.tokens.line_break();
        }
    }

    fn number(&mut self) {
        let rest = self.rest();
        let mut length = word_length(rest);
        if let Some(fraction) = rest[length..].strip_prefix('.')
            && fraction.starts_with(|first: char| first.is_ascii_digit())
        {
            length += 1 + word_length(fraction);
        }
        let (written, at) = self.take(length);
        self.tokens.literal(written, at);
    }

    fn string(&mut self) {
        if let Some(quote) = closing_quote(self.rest(), &['"']) {
            let (written, at) = self.take(quote.end);
            return self.tokens.literal(written, at);
        }
        if closing_quote(self.rest(), &['”', '“']).is_some() {
            return self.wrong_quotes('"');
        }
        let (_, at) = self.take(unclosed_string_length(self.rest()));
        let error = self.error(at.clone(), "this string is not closed on its line");
        self.tokens.report(error.help("end it with `\"`; a line end in a string is written `\\n`"));
        self.tokens.push(Kind::Invalid, 0, at);
    }

    fn wrong_quotes(&mut self, first: char) {
        let closers: &[char] = match first {
            '\'' | '‘' | '’' => &['\'', '’', '‘'],
            _ => &['"', '”', '“'],
        };
        // A line of many such quotes must not be searched to its end from each.
        let near = &self.rest()[..self.rest().floor_char_boundary(LONGEST_MISQUOTED)];
        let Some(quote) = closing_quote(near, closers) else {
            let (_, at) = self.take(first.len_utf8());
            return self.tokens.stray(first, at);
        };
        let (written, at) = self.take(quote.end);
        if written.starts_with('\'') && written.ends_with('\'') {
            return self.tokens.literal(written, at);
        }
        let error = self.error(at.clone(), "this string has curly quotes");
        let error = error.help("use straight double quotes (`\"`)");
        literal::requote(&mut self.tokens, error, &written[first.len_utf8()..quote.start], at);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn take(&mut self, length: usize) -> (&'a str, Range<u32>) {
        let start = self.at;
        self.at += length;
        (&self.text[start..self.at], start as u32..self.at as u32)
    }

    fn error(&self, at: Range<u32>, message: &str) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.tokens.span(at), message)
    }
}
