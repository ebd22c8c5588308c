//! Parses a usage that stands by itself in a macro's input.

use lalrpop_util::ParseError;

use super::actions::{Actions, Heights, too_deep};
use super::ast::UsageClause;
use super::grammar::ClauseParser;
use super::lexeme::Lexeme;
use super::mistakes;
use super::token::{self, Token};
use crate::diagnostic::Diagnostic;
use crate::names::Name;
use crate::source::{InputToken, Span};

/// The usage that `lexemes` spell, or its first mistake. They are the tokens of `input` in `whole`.
pub fn parse_clause(
    input: &[InputToken],
    lexemes: &[Lexeme],
    whole: Span,
) -> Result<UsageClause, Box<Diagnostic>> {
    let tree = Tree { input, whole, heights: Heights::default() };
    let tokens = token::tokens(lexemes);
    let parsed = tree.parse(&tokens);
    match (parsed, tree.heights.end_tree()) {
        // The node may be very long, so only its last token is marked.
        (_, Some(node)) => Err(Box::new(too_deep(node.closing()))),
        (Err(stop), None) => Err(Box::new(mistakes::explain(&tree, &tokens, &stop))),
        (Ok(clause), None) => Ok(clause),
    }
}

/// Where the parser stopped.
pub(super) struct Stop {
    /// The index of the first token that does not parse, or the number of tokens if they end early.
    pub at: usize,
    /// The terminals that could come there, as the grammar spells them.
    pub expected: Vec<String>,
}

/// What the grammar's actions need, to build the tree.
pub struct Tree<'a> {
    input: &'a [InputToken],
    pub(super) whole: Span,
    heights: Heights,
}

impl Tree<'_> {
    pub(super) fn parse(&self, tokens: &[Token]) -> Result<UsageClause, Stop> {
        let located = tokens.iter().enumerate().map(|(at, &token)| (at, token, at + 1));
        match ClauseParser::new().parse(self, located) {
            Ok(clause) => Ok(*clause),
            Err(
                ParseError::UnrecognizedToken { token: (at, ..), expected }
                | ParseError::UnrecognizedEof { location: at, expected },
            ) => Err(Stop { at, expected }),
            Err(
                ParseError::ExtraToken { token: (at, ..) }
                | ParseError::InvalidToken { location: at },
            ) => Err(Stop { at, expected: Vec::new() }),
        }
    }

    /// How the first of the input tokens in `token` is written.
    pub(super) fn text(&self, token: Token) -> &str {
        self.input[token.start as usize].spelling()
    }
}

impl Actions for Tree<'_> {
    type Token = Token;

    fn span(&self, token: Token) -> Span {
        Span { start: token.start, end: token.end, ..self.whole }
    }

    fn name(&self, token: Token) -> Name {
        Name::of_rust(self.text(token), self.span(token))
    }

    fn name_after_mu(&self, token: Token) -> Name {
        Name::of_rust(&self.text(token)['μ'.len_utf8()..], self.span(token))
    }

    fn heights(&self) -> &Heights {
        &self.heights
    }
}
