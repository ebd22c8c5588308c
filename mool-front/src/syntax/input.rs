//! A macro's input to tokens. rustc has split it by Rust's rules, which differ a little from Mool's.

use std::ops::Range;

use mool_usage::syntax::literal::string_value;

use super::rust::{self, Lexemes, Shape};
use super::token::{Kind, Tokens};
use crate::source::{Bracket, FileId, InputKind, InputToken};

/// The tokens of the program in a `mool!`.
pub(super) fn program_tokens(file: FileId, input: &[InputToken]) -> Tokens {
    let mut reader = Reader::new(file, input);
    reader.read(0..input.len());
    reader.finish()
}

struct Reader<'a> {
    input: &'a [InputToken],
    /// For each bracket, the number of the other of its pair.
    partners: Vec<usize>,
    tokens: Tokens,
    /// The line of the last token that was read.
    line: Option<u32>,
}

impl<'a> Reader<'a> {
    fn new(file: FileId, input: &'a [InputToken]) -> Self {
        let mut partners: Vec<usize> = (0..input.len()).collect();
        let mut unclosed = Vec::new();
        for (at, token) in input.iter().enumerate() {
            if let InputKind::Open(_) = token.kind {
                unclosed.push(at);
            } else if let InputKind::Close(_) = token.kind
                && let Some(open) = unclosed.pop()
            {
                partners.swap(open, at);
            }
        }
        Self { input, partners, tokens: Tokens::new(file), line: None }
    }

    fn read(&mut self, Range { start: mut at, end }: Range<usize>) {
        while at < end {
            let kind = self.input[at].kind;
            // In `$sum * 2`, a fragment from `macro_rules!` is one operand.
            if is_invisible(kind) && !self.is_operation(at.min(self.partners[at])) {
                at += 1;
                continue;
            }
            if self.line.is_some_and(|line| line != self.input[at].position.line) {
                self.tokens.line_break();
            }
            at = self.step(at, end);
            self.line = Some(self.input[at - 1].position.line);
        }
    }

    /// Adds what begins at `at`, and gives the number of the token after it.
    fn step(&mut self, at: usize, end: usize) -> usize {
        let token = &self.input[at];
        let place = at as u32..at as u32 + 1;
        if let Some(after) = self.doc_or_inner_attribute(at, end) {
            return after;
        }
        if !is_invisible(token.kind)
            && let Some(after) =
                rust::piece(&mut self.tokens, Lexemes::of_tokens(&self.input[..end], at))
        {
            return after;
        }
        match token.kind {
            InputKind::Word => self.tokens.word(&token.text, place),
            InputKind::Literal => self.tokens.literal(&token.text, place),
            InputKind::Open(bracket) => self.tokens.punctuation(bracket.opener(), place.start),
            InputKind::Close(bracket) => self.tokens.punctuation(bracket.closer(), place.start),
            InputKind::Punct { .. } => {
                let last = (at..end - 1).find(|&at| !self.touches_next(at)).unwrap_or(end - 1);
                let run: String = self.input[at..=last].iter().map(|it| &*it.text).collect();
                self.tokens.punctuation(&run, place.start);
                return last + 1;
            }
        }
        at + 1
    }

    /// Whether a punctuation mark and the next may be one symbol. Rust has no `++` or `--`, and
    /// the body of a `macro_rules!` forgets that their halves touch.
    fn touches_next(&self, at: usize) -> bool {
        let first = &self.input[at];
        let second = &self.input[at + 1];
        let is_doubled = ["+", "-"].iter().any(|it| is_punct(first, it) && is_punct(second, it))
            && first.position.line == second.position.line
            && first.position.column.abs_diff(second.position.column) <= 1;
        let is_joint = first.kind == InputKind::Punct { is_joint: true };
        is_doubled
            || is_joint && matches!(second.kind, InputKind::Punct { .. }) && &*second.text != "#"
    }

    /// Doc comments arrive as attributes.
    fn doc_or_inner_attribute(&mut self, at: usize, end: usize) -> Option<usize> {
        let attribute = self.attribute(at, end)?;
        match (attribute.is_inner, attribute.doc) {
            (false, None) => return None,
            (false, Some(text)) => self.tokens.doc(&text, at as u32),
            // `//!` is a plain comment in Mool.
            (true, Some(_)) => {}
            (true, None) => {
                self.tokens
                    .invalid("Mool has no inner attributes", at as u32..attribute.end as u32);
            }
        }
        Some(attribute.end)
    }

    /// The attribute whose `#` is at `at`, if there is one.
    fn attribute(&self, at: usize, end: usize) -> Option<Attribute> {
        if !is_punct(&self.input[at], "#") {
            return None;
        }
        let mut ahead = Lexemes::of_tokens(&self.input[..end], at + 1);
        let is_inner = ahead.eat(Shape::Punct('!')).is_some();
        let close = self.partners[ahead.eat(Shape::Open(Bracket::Square))?.start as usize];
        let mut doc = || {
            ahead.eat(Shape::Word("doc"))?;
            ahead.eat(Shape::Punct('='))?;
            let text = ahead.eat(Shape::Literal)?;
            ahead.eat(Shape::Close(Bracket::Square))?;
            string_value(&self.input[text.start as usize].text)
        };
        Some(Attribute { is_inner, doc: doc(), end: close + 1 })
    }

    /// Whether the fragment that opens at `open` has an operator outside brackets, and is not a
    /// statement, a type or an item.
    fn is_operation(&self, open: usize) -> bool {
        if self.partners[open] <= open {
            return false;
        }
        let mut symbols = String::new();
        let mut at = open + 1;
        while at < self.partners[open] {
            let token = &self.input[at];
            match token.kind {
                InputKind::Word if matches!(&*token.text, "return" | "impl" | "use") => {
                    return false;
                }
                InputKind::Punct { is_joint: true } => symbols.push_str(&token.text),
                InputKind::Punct { is_joint: false } => symbols.extend([&*token.text, " "]),
                _ => symbols.push(' '),
            }
            at = self.partners[at].max(at) + 1;
        }
        let is_assignment = |run: &str| {
            let run = run.strip_prefix(['+', '-', '*', '/', '%']).unwrap_or(run);
            run.starts_with('=') && !run.starts_with("==")
        };
        let is_type = is_punct(&self.input[open + 1], "&") || is_punct(&self.input[at - 1], ">");
        symbols.contains(['|', '&', '=', '!', '<', '>', '+', '-', '*', '/', '%'])
            && !symbols.split(' ').any(is_assignment)
            && !is_type
    }

    /// Widens each piece of Rust until its invisible brackets are in pairs, as they are not when
    /// an attribute stands before a fragment.
    fn finish(mut self) -> Tokens {
        for token in &mut self.tokens.list {
            if matches!(token.kind, Kind::Impl | Kind::Use) {
                for &partner in &self.partners[token.start as usize..token.end as usize] {
                    token.start = token.start.min(partner as u32);
                    token.end = token.end.max(partner as u32 + 1);
                }
            }
        }
        self.tokens.settle();
        self.tokens
    }
}

struct Attribute {
    is_inner: bool,
    /// The text of `#[doc = "…"]`.
    doc: Option<String>,
    /// The number of the token after it.
    end: usize,
}

fn is_invisible(kind: InputKind) -> bool {
    matches!(kind, InputKind::Open(Bracket::Invisible) | InputKind::Close(Bracket::Invisible))
}

fn is_punct(token: &InputToken, mark: &str) -> bool {
    matches!(token.kind, InputKind::Punct { .. }) && &*token.text == mark
}
