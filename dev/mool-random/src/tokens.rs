//! Just enough of Mool's tokens and brackets to change and cut text.

use std::ops::Range;

use crate::versions;

pub struct Tokens<'a> {
    pub text: &'a str,
    pub spans: Vec<Range<usize>>,
}

const PAIRS: &[&str] = &["&&", "||", "==", "!=", "<=", ">=", "++", "->", "--"];

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut spans = Vec::new();
        let mut at = 0;
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            let length = match first {
                '"' => string_length(rest),
                '/' if rest.starts_with("//") => rest.find('\n').unwrap_or(rest.len()),
                '/' if rest.starts_with("/*") => rest.find("*/").map_or(rest.len(), |end| end + 2),
                // An attribute is Rust, which the checker does not judge.
                '#' => rest.find('\n').unwrap_or(rest.len()),
                // What only one version has is changed as a whole, or not at all.
                _ if versions::is_opening(first) => versions::bracket_length(rest),
                _ if is_word(rest) => rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()),
                _ if PAIRS.iter().any(|pair| rest.starts_with(pair)) => 2,
                _ => first.len_utf8(),
            };
            if !first.is_whitespace() {
                spans.push(at..at + length);
            }
            at += length;
        }
        Self { text, spans }
    }

    pub fn indices(&self) -> Range<usize> {
        0..self.spans.len()
    }

    /// Empty past either end.
    pub fn get(&self, index: usize) -> &'a str {
        self.spans.get(index).map_or("", |span| &self.text[span.clone()])
    }

    pub fn before(&self, index: usize) -> &'a str {
        self.get(index.wrapping_sub(1))
    }

    /// The bytes from the start of one token to the end of another.
    pub fn bytes(&self, first: usize, last: usize) -> Range<usize> {
        self.spans[first].start..self.spans[last].end
    }

    /// The last token of the bracket that opens here, or else this token.
    pub fn closing(&self, open: usize) -> usize {
        let mut depth = 0;
        let is_closed = |&index: &usize| {
            match self.get(index) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                _ => {}
            }
            depth <= 0
        };
        (open..self.spans.len()).find(is_closed).unwrap_or(open)
    }
}

pub fn is_word(token: &str) -> bool {
    token.starts_with(is_in_word)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

fn string_length(text: &str) -> usize {
    let mut escaped = true;
    let is_end = |character| {
        let is_end = !escaped && character == '"';
        escaped = !escaped && character == '\\';
        is_end
    };
    text.find(is_end).map_or(text.len(), |end| end + 1)
}

pub fn replaced(text: &str, bytes: Range<usize>, with: &str) -> String {
    [&text[..bytes.start], with, &text[bytes.end..]].concat()
}

/// The bytes of each line, or of each run of lines that opens a brace and closes it.
pub fn statements(text: &str) -> Vec<Range<usize>> {
    let mut found = Vec::new();
    let mut open = Vec::new();
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        let closes = line.trim().starts_with('}');
        let opens = line.trim().ends_with('{');
        let start = if closes { open.pop().unwrap_or(at) } else { at };
        at += line.len();
        if opens { open.push(start) } else { found.push(start..at) }
    }
    found
}
