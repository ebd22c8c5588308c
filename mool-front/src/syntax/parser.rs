//! Feeds tokens to the parser that lalrpop generates from `grammar.lalrpop`.

use lalrpop_util::ParseError;

use super::ast::Item;
use super::grammar::ItemsParser;
use super::token::{Kind, Token, Tokens};
use super::tree::Builder;
use crate::diagnostic::Diagnostic;

/// Where the tokens stop being Mool.
pub struct Refusal {
    /// The index of the first token that does not parse, or the number of tokens if they end early.
    pub at: usize,
    /// The terminals that could come there, as the grammar spells them.
    pub expected: Vec<String>,
}

/// The items, or nothing at all after a syntax error. An item that nests too deep is broken.
pub fn parse(tokens: &Tokens, errors: &mut Vec<Diagnostic>) -> Option<Vec<Item>> {
    let builder = Builder::new(tokens);
    let items = run(&builder, &mut tokens.list.iter().copied()).ok()?;
    builder.report_misplaced_marks();
    errors.extend(builder.into_errors());
    Some(items)
}

/// Parses what recovery made of the tokens. A mark that is left over may have belonged to something
/// that is broken now, so it is not reported.
pub fn parse_repaired(
    tokens: &Tokens,
    list: &[Token],
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Item>> {
    let builder = Builder::new(tokens);
    let items = run(&builder, &mut list.iter().copied()).ok()?;
    errors.extend(builder.into_errors());
    Some(items)
}

/// Parses up to the first error. The iterator is `dyn` so that the parser is compiled only once.
pub fn run(
    builder: &Builder,
    tokens: &mut dyn Iterator<Item = Token>,
) -> Result<Vec<Item>, Refusal> {
    let input = Input { tokens, index: 0, previous: None, brace: None };
    ItemsParser::new().parse(builder, input).map_err(|error| {
        let (at, expected) = match error {
            ParseError::UnrecognizedToken { token: (at, ..), expected } => (at, expected),
            ParseError::UnrecognizedEof { location, expected } => (location, expected),
            ParseError::ExtraToken { token: (at, ..) }
            | ParseError::InvalidToken { location: at } => (at, Vec::new()),
        };
        Refusal { at: at as usize, expected }
    })
}

/// The parser's input: each token between its index and the next one, which lalrpop calls its
/// locations, and a [`Kind::Closing`] of no width before each `}`.
struct Input<'a> {
    tokens: &'a mut dyn Iterator<Item = Token>,
    index: u32,
    previous: Option<Token>,
    /// A `}` whose `Closing` has just been given.
    brace: Option<Token>,
}

impl Iterator for Input<'_> {
    type Item = (u32, Token, u32);

    fn next(&mut self) -> Option<Self::Item> {
        let token = match self.brace.take() {
            Some(brace) => brace,
            None => {
                let token = self.tokens.next()?;
                if token.kind == Kind::CloseBrace {
                    self.brace = Some(token);
                    let closing = self.previous.unwrap_or(token).followed_by(Kind::Closing);
                    return Some((self.index, closing, self.index));
                }
                token
            }
        };
        self.previous = Some(token);
        self.index += 1;
        Some((self.index - 1, token, self.index))
    }
}
