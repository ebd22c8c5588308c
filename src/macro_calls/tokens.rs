//! A Rust file as the flat list of tokens that a macro would make of it.

use std::ops::Range;

use mool_front::source::{Bracket, InputKind, InputToken, Position};
use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};

#[derive(Default)]
pub struct RustTokens {
    pub list: Vec<InputToken>,
    spans: Vec<Span>,
    /// For each token, the number of the one after it, or after the group that it opens.
    successors: Vec<usize>,
}

impl RustTokens {
    /// The error is the place where the text stops being Rust.
    pub fn lex(text: &str) -> Result<Self, Range<usize>> {
        let stream = text.parse::<TokenStream>().map_err(|error| error.span().byte_range())?;
        let mut tokens = Self::default();
        // What is left of each group that is open, with the number of its opener and its closer.
        let mut groups = vec![(stream.into_iter(), None)];
        while let Some((trees, brackets)) = groups.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) => {
                    let bracket = match group.delimiter() {
                        Delimiter::Parenthesis => Bracket::Round,
                        Delimiter::Bracket => Bracket::Square,
                        Delimiter::Brace => Bracket::Curly,
                        Delimiter::None => Bracket::Invisible,
                    };
                    let brackets = (tokens.list.len(), bracket, group.span_close());
                    tokens.push(InputKind::Open(bracket), String::new(), group.span_open());
                    // The tokens are copied unless the stream is the last to hold them.
                    let stream = group.stream();
                    drop(group);
                    groups.push((stream.into_iter(), Some(brackets)));
                }
                Some(TokenTree::Ident(word)) => {
                    tokens.push(InputKind::Word, word.to_string(), word.span());
                }
                Some(TokenTree::Literal(literal)) => {
                    tokens.push(InputKind::Literal, literal.to_string(), literal.span());
                }
                Some(TokenTree::Punct(punct)) => {
                    let kind = InputKind::Punct { is_joint: punct.spacing() == Spacing::Joint };
                    tokens.push(kind, punct.to_string(), punct.span());
                }
                None => {
                    if let Some((open, bracket, span)) = *brackets {
                        tokens.push(InputKind::Close(bracket), String::new(), span);
                        tokens.successors[open] = tokens.list.len();
                    }
                    groups.pop();
                }
            }
        }
        Ok(tokens)
    }

    fn push(&mut self, kind: InputKind, text: String, span: Span) {
        let start = span.start();
        let position = Position { line: start.line as u32, column: start.column as u32 + 1 };
        self.list.push(InputToken { kind, text: text.into(), position });
        self.spans.push(span);
        self.successors.push(self.list.len());
    }

    pub fn bytes(&self, at: usize) -> Range<usize> {
        self.spans[at].byte_range()
    }

    /// Empty for a bracket, and past either end.
    pub fn text(&self, at: usize) -> &str {
        self.list.get(at).map_or("", |token| &token.text)
    }

    pub fn opens(&self, at: usize) -> bool {
        self.list.get(at).is_some_and(|token| matches!(token.kind, InputKind::Open(_)))
    }

    pub fn is_open(&self, at: usize, bracket: Bracket) -> bool {
        self.list.get(at).is_some_and(|token| token.kind == InputKind::Open(bracket))
    }

    /// The token after this one, or after the group that it opens.
    pub fn after(&self, at: usize) -> usize {
        self.successors[at]
    }

    /// The tokens between the bracket at `open` and its closer.
    pub fn inside(&self, open: usize) -> Range<usize> {
        open + 1..self.after(open) - 1
    }

    /// The tokens from `start` to the end of its group, with only the opener of each inner group.
    pub fn siblings(&self, start: usize) -> impl Iterator<Item = usize> {
        let all = std::iter::successors(Some(start), |&at| self.successors.get(at).copied());
        all.take_while(|&at| {
            self.list.get(at).is_some_and(|token| !matches!(token.kind, InputKind::Close(_)))
        })
    }
}
