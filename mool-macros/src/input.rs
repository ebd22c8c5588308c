//! A macro's input as data that can leave rustc's thread.

use std::collections::HashMap;
use std::ops::Range;

use mool_usage::source::{Bracket, FileId, InputKind, InputToken, Position, SourceFile};
use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};

/// The macro's own input is the first file of its program.
pub const ROOT: FileId = FileId(0);

/// The span of each token of the input, by its number.
pub struct Anchors {
    tokens: Vec<Span>,
    /// Of each whole group, by the number of its opening bracket.
    groups: HashMap<u32, Span>,
}

impl Anchors {
    /// Past the end stands the last token of all.
    pub fn span(&self, number: u32) -> Span {
        let known = self.tokens.get(number as usize).or(self.tokens.last());
        known.copied().unwrap_or_else(Span::call_site)
    }

    /// Of the token, or of the group that it opens.
    pub fn tree(&self, number: u32) -> Span {
        self.groups.get(&number).copied().unwrap_or_else(|| self.span(number))
    }

    /// The first and the last token of a range.
    pub fn ends(&self, range: &Range<u32>) -> (Span, Span) {
        (self.span(range.start), self.span(range.end.saturating_sub(1).max(range.start)))
    }
}

#[cfg(feature = "language")]
pub fn program(input: TokenStream) -> (SourceFile, Anchors) {
    let mut reader = Reader::default();
    reader.read(input);
    reader.finish()
}

/// The argument in its first group and then the item, with the number of the item's first token.
pub fn attribute(input: TokenStream) -> (SourceFile, usize, Anchors) {
    let mut reader = Reader::default();
    let mut trees = input.into_iter();
    if let Some(TokenTree::Group(argument)) = trees.next() {
        reader.read(argument.stream());
    }
    let item_start = reader.tokens.len();
    reader.read(trees.collect());
    let (source, anchors) = reader.finish();
    (source, item_start, anchors)
}

/// The argument of `include_mool!`, or the span of what stands in its place.
#[cfg(feature = "language")]
pub fn path(input: TokenStream) -> Result<(String, Anchors), Span> {
    let mut reader = Reader::default();
    reader.read(input);
    let mut tokens = reader.visible().peekable();
    let (literal, span) = tokens.next().ok_or_else(Span::call_site)?;
    let path = mool_usage::syntax::literal::string_value(&literal.text).ok_or(span)?;
    tokens.next_if(|(token, _)| &*token.text == ",");
    match tokens.next() {
        Some((_, extra)) => Err(extra),
        None => Ok((path, Anchors { tokens: vec![span], groups: HashMap::new() })),
    }
}

#[derive(Default)]
struct Reader {
    tokens: Vec<InputToken>,
    spans: Vec<Span>,
    groups: HashMap<u32, Span>,
}

impl Reader {
    fn read(&mut self, input: TokenStream) {
        // What is left of each group that is open, and the bracket that closes it.
        let mut groups = vec![(input.into_iter(), None)];
        while let Some((trees, closer)) = groups.last_mut() {
            match trees.next() {
                Some(TokenTree::Group(group)) => {
                    let bracket = match group.delimiter() {
                        Delimiter::Parenthesis => Bracket::Round,
                        Delimiter::Bracket => Bracket::Square,
                        Delimiter::Brace => Bracket::Curly,
                        Delimiter::None => Bracket::Invisible,
                    };
                    self.groups.insert(self.tokens.len() as u32, group.span());
                    self.push(InputKind::Open(bracket), "", group.span_open());
                    groups.push((group.stream().into_iter(), Some((bracket, group.span_close()))));
                }
                Some(TokenTree::Ident(word)) => {
                    self.push(InputKind::Word, &word.to_string(), word.span());
                }
                Some(TokenTree::Literal(literal)) => {
                    self.push(InputKind::Literal, &literal.to_string(), literal.span());
                }
                Some(TokenTree::Punct(punct)) => {
                    let kind = InputKind::Punct { is_joint: punct.spacing() == Spacing::Joint };
                    self.push(kind, punct.as_char().encode_utf8(&mut [0; 4]), punct.span());
                }
                None => {
                    if let Some((bracket, span)) = *closer {
                        self.push(InputKind::Close(bracket), "", span);
                    }
                    groups.pop();
                }
            }
        }
    }

    fn push(&mut self, kind: InputKind, text: &str, span: Span) {
        let position = Position { line: span.line() as u32, column: span.column() as u32 };
        self.tokens.push(InputToken { kind, text: text.into(), position });
        self.spans.push(span);
    }

    /// The tokens without the brackets that `macro_rules!` puts around its fragments.
    fn visible(&self) -> impl Iterator<Item = (&InputToken, Span)> {
        let invisible = [InputKind::Open(Bracket::Invisible), InputKind::Close(Bracket::Invisible)];
        let all = self.tokens.iter().zip(self.spans.iter().copied());
        all.filter(move |(token, _)| !invisible.contains(&token.kind))
    }

    fn finish(self) -> (SourceFile, Anchors) {
        let name = self.visible().next().map_or_else(Span::call_site, |(_, span)| span).file();
        (
            SourceFile::from_tokens(name, self.tokens),
            Anchors { tokens: self.spans, groups: self.groups },
        )
    }
}
