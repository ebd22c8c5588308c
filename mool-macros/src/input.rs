//! A macro's input as data that can leave rustc's thread.

use std::ops::Range;

use mool_front::source::{FileId, Position, SourceFile};
use mool_front::syntax::token::Tokens;
use proc_macro::{Delimiter, Group, Punct, Spacing, Span, TokenStream, TokenTree};

use crate::literal::string_value;

/// The macro's own input is the first file of its program.
pub const ROOT: FileId = FileId(0);

pub struct Program {
    pub source: SourceFile,
    pub tokens: Tokens,
}

/// The span of each token of the input, by its number.
pub struct Anchors(Vec<Span>);

impl Anchors {
    /// Past the end stands the last token of all.
    pub fn span(&self, number: u32) -> Span {
        let known = self.0.get(number as usize).or(self.0.last());
        known.copied().unwrap_or_else(Span::call_site)
    }

    /// The first and the last token of a range.
    pub fn ends(&self, range: &Range<u32>) -> (Span, Span) {
        (self.span(range.start), self.span(range.end.saturating_sub(1).max(range.start)))
    }
}

pub fn program(input: TokenStream) -> (Box<Program>, Anchors) {
    let mut reader = Reader {
        tokens: Tokens::new(ROOT),
        spans: Vec::new(),
        positions: Vec::new(),
        punctuation: String::new(),
    };
    reader.read(input);
    let name = reader.spans.first().copied().unwrap_or_else(Span::call_site).file();
    let source = SourceFile::from_tokens(name, reader.positions);
    (Box::new(Program { source, tokens: reader.tokens }), Anchors(reader.spans))
}

/// The argument of `include_mool!`, or the span of what stands in its place.
pub fn path(input: TokenStream) -> Result<(String, Anchors), Span> {
    let mut tokens = spliced(input).into_iter();
    let literal = tokens.next().ok_or_else(Span::call_site)?;
    let path = string_value(&literal).ok_or(literal.span())?;
    let mut rest = tokens.peekable();
    rest.next_if(|token| is_punct(token, ','));
    match rest.next() {
        Some(extra) => Err(extra.span()),
        None => Ok((path, Anchors(vec![literal.span()]))),
    }
}

struct Reader {
    tokens: Tokens,
    spans: Vec<Span>,
    positions: Vec<Position>,
    /// Touching characters that are numbered but not yet in `tokens`, since `+` may begin `++`.
    punctuation: String,
}

enum Step {
    Tree(TokenTree),
    Bracket(&'static str, Span),
}

impl Reader {
    fn read(&mut self, input: TokenStream) {
        let mut ahead = Vec::new();
        push_trees(&mut ahead, input);
        while let Some(step) = ahead.pop() {
            if !matches!(&step, Step::Tree(tree @ TokenTree::Punct(_)) if !is_punct(tree, '#')) {
                self.end_punctuation();
            }
            match step {
                Step::Bracket(bracket, span) => {
                    let at = self.number(span);
                    self.tokens.punctuation(bracket, at.start);
                }
                Step::Tree(TokenTree::Group(group)) => push_group(&mut ahead, &group),
                Step::Tree(TokenTree::Ident(ident)) => self.word(&ident.to_string(), ident.span()),
                Step::Tree(TokenTree::Literal(literal)) => {
                    let at = self.number(literal.span());
                    self.tokens.literal(&literal.to_string(), at);
                }
                Step::Tree(TokenTree::Punct(punct)) => {
                    if punct == '#' && self.attribute(punct.span(), &mut ahead) {
                        continue;
                    }
                    self.number(punct.span());
                    self.punctuation.push(punct.as_char());
                    if punct.spacing() == Spacing::Alone && !begins_concat(&punct, ahead.last()) {
                        self.end_punctuation();
                    }
                }
            }
        }
        self.end_punctuation();
    }

    fn word(&mut self, text: &str, span: Span) {
        let at = self.number(span);
        if text.contains(['#', '$']) {
            self.tokens.invalid(&format!("`{text}` is not a Mool name"), at);
        } else {
            self.tokens.word(text, at);
        }
    }

    /// Takes the attribute that follows a `#`, if one does. Doc comments arrive as attributes.
    fn attribute(&mut self, hash: Span, ahead: &mut Vec<Step>) -> bool {
        let is_inner = matches!(ahead.last(), Some(Step::Tree(tree)) if is_punct(tree, '!'));
        let Some(index) = ahead.len().checked_sub(1 + usize::from(is_inner)) else { return false };
        let content = match &ahead[index] {
            Step::Tree(TokenTree::Group(group)) if group.delimiter() == Delimiter::Bracket => {
                spliced(group.stream())
            }
            _ => return false,
        };
        ahead.truncate(index);
        match doc_text(&content) {
            // `//!` is a plain comment in Mool.
            Some(_) if is_inner => {}
            Some(text) => self.tokens.doc(&text),
            None => {
                let at = self.number(hash);
                self.tokens.invalid("Mool has no attributes", at);
            }
        }
        true
    }

    fn number(&mut self, span: Span) -> Range<u32> {
        let position = Position { line: span.line() as u32, column: span.column() as u32 };
        if self.positions.last().is_some_and(|last| last.line != position.line) {
            self.tokens.line_break();
        }
        self.positions.push(position);
        self.spans.push(span);
        let count = self.spans.len() as u32;
        count - 1..count
    }

    fn end_punctuation(&mut self) {
        let start = self.spans.len() - self.punctuation.len();
        self.tokens.punctuation(&self.punctuation, start as u32);
        self.punctuation.clear();
    }
}

/// Rust has no `++`, and the body of a `macro_rules!` forgets that its halves touch.
fn begins_concat(punct: &Punct, next: Option<&Step>) -> bool {
    let Some(Step::Tree(next)) = next else { return false };
    let (first, second) = (punct.span(), next.span());
    *punct == '+'
        && is_punct(next, '+')
        && first.line() == second.line()
        && first.column().abs_diff(second.column()) <= 1
}

fn push_trees(ahead: &mut Vec<Step>, stream: TokenStream) {
    let first = ahead.len();
    ahead.extend(stream.into_iter().map(Step::Tree));
    ahead[first..].reverse();
}

fn push_group(ahead: &mut Vec<Step>, group: &Group) {
    let (open, close) = match group.delimiter() {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Brace => ("{", "}"),
        Delimiter::Bracket => ("[", "]"),
        // In `$sum * 2`, a fragment from `macro_rules!` is one operand.
        Delimiter::None if is_operation(group.stream()) => ("(", ")"),
        Delimiter::None => return push_trees(ahead, group.stream()),
    };
    ahead.push(Step::Bracket(close, group.span_close()));
    push_trees(ahead, group.stream());
    ahead.push(Step::Bracket(open, group.span_open()));
}

/// Whether a fragment has an operator outside brackets, and is not a statement.
fn is_operation(fragment: TokenStream) -> bool {
    let mut symbols = String::new();
    for tree in fragment {
        match tree {
            TokenTree::Ident(word) if word.to_string() == "return" => return false,
            TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint => {
                symbols.push(punct.as_char());
            }
            TokenTree::Punct(punct) => symbols.extend([punct.as_char(), ' ']),
            _ => symbols.push(' '),
        }
    }
    let is_assignment = |run: &str| run.starts_with('=') && !run.starts_with("==");
    symbols.contains(['|', '&', '=', '!', '<', '>', '+', '-', '*', '/', '%'])
        && !symbols.split(' ').any(is_assignment)
}

fn doc_text(attribute: &[TokenTree]) -> Option<String> {
    match attribute {
        [name, equals, text] if name.to_string() == "doc" && is_punct(equals, '=') => {
            string_value(text)
        }
        _ => None,
    }
}

/// The tokens without the invisible groups that `macro_rules!` puts around its fragments.
fn spliced(stream: TokenStream) -> Vec<TokenTree> {
    let (mut ahead, mut tokens) = (Vec::new(), Vec::new());
    push_trees(&mut ahead, stream);
    while let Some(Step::Tree(tree)) = ahead.pop() {
        match tree {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                push_trees(&mut ahead, group.stream());
            }
            tree => tokens.push(tree),
        }
    }
    tokens
}

fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if *punct == character)
}
