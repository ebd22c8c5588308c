//! Reports each syntax error once, and edits the tokens until they parse.
//!
//! # Terms
//!
//! - An *edit* replaces some tokens by others. A *guess* is an edit that may be what was meant.
//! - The *reach* of a guess is the first token that does not parse after it.
//! - The *unit* of an error is the innermost construct around it that can be `Broken`: a statement,
//!   a condition or the head of a `for`, a state, a member, a class's header or an item.
//! - To *mend* is to apply a guess. To *skip* is to replace the unit by one `Broken…` token.
//!
//! # Method
//!
//! At an error it tries, in this order, a habit from another language, a lost brace, something out
//! of place, and a slip of one token. A guess counts if it reaches far enough. One that might
//! change what a body means only shapes the message: then, as when all fail, the unit is skipped.
//!
//! # Example
//!
//! ```text
//! before                        after                 error
//! public void m() {             void m() {            Mool has no `public`       (mended)
//!     n = (1 + 2;                   BROKEN_STMT       expected `)`, found `;`    (skipped)
//!     whlie (n > 0) m();            while (n > 0) …   `whlie` is not a keyword   (mended)
//! }                             }
//! ```
//!
//! The second is skipped because the `)` may belong after the `1` as well as after the `2`.

mod blocks;
mod braces;
mod collections;
mod expected;
mod habits;
mod misplaced;
mod recogniser;
mod skip;
mod slips;
mod updates;

use std::ops::Range;

use mool_usage::syntax::actions::too_deep;

use super::token::{Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
pub use habits::async_method;
use recogniser::{Point, Recogniser};
use skip::{Construct, Unit};

/// How many tokens past an error a guess is followed.
const HORIZON: usize = 24;
/// How many edits in a row may fail to get past an error.
const STALLS: usize = 4;

pub fn repair(tokens: &mut Tokens, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let list = tokens.list.clone();
    let mut recovery = Recovery {
        recogniser: Recogniser::new(list.len()),
        tokens,
        list,
        points: vec![Point::START],
        at: 0,
        unit: Unit { construct: Construct::Item, start: 0 },
        item_start: 0,
        keywords_as_names: Vec::new(),
    };
    recovery.run(diagnostics);
    recovery.list
}

struct Recovery<'a> {
    tokens: &'a mut Tokens,
    list: Vec<Token>,
    /// The point before each token, up to the one that does not parse.
    points: Vec<Point>,
    recogniser: Recogniser,
    /// The token that does not parse, or the length of `list`.
    at: usize,
    /// The innermost construct around it that can be `Broken`.
    unit: Unit,
    item_start: usize,
    /// The keywords that have been reported for naming something.
    keywords_as_names: Vec<Kind>,
}

#[derive(Clone)]
struct Edit {
    replaced: Range<usize>,
    with: Vec<Token>,
}

struct Diagnosis {
    /// Absent if the mistake has been reported.
    error: Option<Diagnostic>,
    /// Absent if the construct is to be skipped.
    edit: Option<Edit>,
}

impl Diagnosis {
    fn skip(error: Diagnostic) -> Option<Self> {
        Some(Self { error: Some(error), edit: None })
    }

    fn mend(error: Diagnostic, edit: Edit) -> Option<Self> {
        Some(Self { error: Some(error), edit: Some(edit) })
    }
}

impl Recovery<'_> {
    fn run(&mut self, diagnostics: &mut Vec<Diagnostic>) {
        let most = diagnostics.len() + limits::DIAGNOSTICS;
        // How far the parser has ever got, as the number of tokens after that place. An edit before
        // it does not change that number.
        let mut fewest_left = usize::MAX;
        // How many errors in a row have been no further on. These come from a bad edit, so they are
        // not reported, and after a few the whole item is given up.
        let mut stalls = 0;
        for _ in 0..4 * limits::DIAGNOSTICS {
            if self.advance() {
                return;
            }
            if diagnostics.len() > most {
                break;
            }
            if self.is_too_deep() {
                diagnostics.push(too_deep(self.span(self.at - 1)));
                let end = self.list.len();
                let next_item = (self.at..end).find(|&at| self.list[at].kind.begins_item());
                self.abandon_item(next_item.unwrap_or(end));
                continue;
            }
            let left = self.list.len() - self.at;
            stalls = if left >= fewest_left { stalls + 1 } else { 0 };
            fewest_left = fewest_left.min(left);
            self.unit = self.enclosing_unit();
            if stalls > STALLS {
                self.abandon_item(self.item_end().max(self.list.len().min(self.at + 1)));
                continue;
            }
            let is_leftover = self.is_leftover();
            let Diagnosis { error, edit } = self.diagnose();
            let is_known = stalls > 0 || is_leftover;
            let edit = edit.filter(|edit| !is_leftover || self.mends_braces(edit));
            if let Some(mut error) = error
                && !is_known
            {
                // A macro's input has no gaps between its tokens for a fix to fill.
                if !self.tokens.from_text {
                    error.fix = None;
                }
                diagnostics.push(error);
            }
            let edit = edit.unwrap_or_else(|| self.skip());
            self.apply(edit);
        }
        if !self.advance() {
            self.abandon_item(self.list.len());
        }
    }

    /// Parses up to the next error, and says whether there is none.
    fn advance(&mut self) -> bool {
        let from = self.points.len() - 1;
        let is_whole = self.recogniser.advance(&mut self.points, &self.list[from..]);
        self.at = self.points.len() - 1;
        self.item_start = self.last_item_start(from).unwrap_or(self.item_start);
        is_whole
    }

    /// The first token of the last item to begin among the parsed tokens from `from` on.
    fn last_item_start(&self, from: usize) -> Option<usize> {
        (from..self.points.len() - 1)
            .rfind(|&at| self.recogniser.has_begun_item(self.points[at + 1]))
    }

    /// Whether the open brackets alone are past the limit. Each is a level of the tree, apart
    /// from those of the class and of the method.
    fn is_too_deep(&self) -> bool {
        let parsed = &self.list[self.item_start..self.at];
        let open: i32 = parsed.iter().map(|token| token.kind.nesting()).sum();
        open > limits::NESTING as i32 + 2
    }

    fn diagnose(&mut self) -> Diagnosis {
        if self.is(self.at, Kind::Invalid) {
            return Diagnosis { error: None, edit: None };
        }
        self.misplaced_rust()
            .or_else(|| self.modifier())
            .or_else(|| self.habit())
            .or_else(|| self.lost_brace())
            .or_else(|| self.misplaced())
            .or_else(|| self.slip())
            .unwrap_or_else(|| self.unexpected())
    }

    /// Whether the error is in what is left of a construct that was skipped.
    fn is_leftover(&self) -> bool {
        use Kind::*;
        let start = self.unit.start;
        let before = self.unit.start.wrapping_sub(1);
        match (self.kind(before), self.kind(start)) {
            (Some(BrokenStmt | BrokenUsage | BrokenCondition | BrokenMember), first) => match first
            {
                None => self.ends_in_invalid(),
                Some(Else | Catch | Finally | Case) => true,
                Some(first) => !first.is_word() && !self.starts_line(start),
            },
            (Some(CloseBrace), _) => {
                matches!(self.text(start), "else" | "catch" | "finally" | "elif")
                    && self.opener(before).is_some_and(|open| self.is(open - 1, Discard))
            }
            _ => false,
        }
    }

    fn mends_braces(&self, edit: &Edit) -> bool {
        let mut touched = edit.with.iter().chain(&self.list[edit.replaced.clone()]);
        touched.any(|token| token.kind.brace_nesting() != 0)
    }

    /// An unclosed comment takes the rest of the file, closing braces and all.
    fn ends_in_invalid(&self) -> bool {
        self.tokens.list.last().is_some_and(|token| token.kind == Kind::Invalid)
    }

    /// Makes the current item `Broken`, up to the token at `end`.
    fn abandon_item(&mut self, end: usize) {
        let start = if self.accepts(self.at, Kind::BrokenItem) { self.at } else { self.item_start };
        self.apply(self.replacing(start..end, Kind::BrokenItem));
    }

    fn apply(&mut self, edit: Edit) {
        self.points.truncate(edit.replaced.start + 1);
        self.list.splice(edit.replaced, edit.with);
        if self.item_start + 1 >= self.points.len() {
            self.item_start = self.last_item_start(0).unwrap_or(0);
        }
    }

    /// The first token that would not parse after `edit`, looking no further than the horizon.
    /// It is 0 if the edit's own tokens do not parse.
    fn reach(&mut self, edit: &Edit) -> usize {
        if self.recogniser.is_exhausted() {
            return 0;
        }
        let Range { start, end } = edit.replaced;
        let horizon = self.at.max(end) + HORIZON;
        let following = &self.list[end..horizon.min(self.list.len())];
        let kinds: Vec<Kind> = edit.with.iter().chain(following).map(|token| token.kind).collect();
        let ends_file = horizon > self.list.len();
        match self.recogniser.first_error(self.points[start], &kinds, ends_file) {
            None => horizon,
            Some(error) if error < edit.with.len() => 0,
            Some(error) => end + error - edit.with.len(),
        }
    }

    /// The first of the edits that parse furthest, if that is as far as `least`.
    fn best(&mut self, edits: Vec<Edit>, least: usize) -> Option<Edit> {
        let mut best = None;
        let mut furthest = least - 1;
        for edit in edits {
            let reach = self.reach(&edit).min(self.at + HORIZON);
            if reach > furthest {
                furthest = reach;
                best = Some(edit);
            }
        }
        best
    }

    /// Whether a token of this kind could stand at `at`, which is not past the error.
    fn accepts(&mut self, at: usize, kind: Kind) -> bool {
        self.recogniser.accepts(self.points[at], kind)
    }

    /// A `*` alone is no sign of it, since it may also begin the definition `* = …`.
    fn accepts_state(&mut self, at: usize) -> bool {
        self.accepts(at, Kind::Star) && self.accepts(at, Kind::Lin)
    }

    fn inserting(&self, at: usize, kinds: &[Kind]) -> Edit {
        let before = self.list[at.saturating_sub(1)];
        Edit {
            replaced: at..at,
            with: kinds.iter().map(|&kind| before.followed_by(kind)).collect(),
        }
    }

    fn replacing(&self, replaced: Range<usize>, kind: Kind) -> Edit {
        if replaced.is_empty() {
            return self.inserting(replaced.start, &[kind]);
        }
        let token = Token { end: self.spanning(replaced.clone()).end, ..self.list[replaced.start] };
        Edit { replaced, with: vec![token.respelt(kind)] }
    }

    fn deleting(replaced: Range<usize>) -> Edit {
        Edit { replaced, with: Vec::new() }
    }

    // Positions past either end of the list, as after a wrapping subtraction, hold no token.

    fn kind(&self, at: usize) -> Option<Kind> {
        self.list.get(at).map(|token| token.kind)
    }

    fn is(&self, at: usize, kind: Kind) -> bool {
        self.kind(at) == Some(kind)
    }

    fn is_name(&self, at: usize) -> bool {
        self.kind(at).is_some_and(Kind::is_name)
    }

    fn starts_line(&self, at: usize) -> bool {
        self.list.get(at).is_none_or(|token| token.starts_line)
    }

    /// How a word or a symbol is written.
    fn text(&self, at: usize) -> &str {
        let token = self.list.get(at).filter(|token| token.kind != Kind::Text);
        token.map_or("", |&token| self.tokens.text(token))
    }

    /// Whether the error is among a method's statements.
    fn is_in_body(&self) -> bool {
        matches!(self.unit.construct, Construct::Statement | Construct::Condition)
    }

    /// The position `back` tokens before the error.
    fn before(&self, back: usize) -> usize {
        self.at.wrapping_sub(back)
    }

    /// The bracket that the one at `close` closes, or that is open there.
    fn opener(&self, close: usize) -> Option<usize> {
        let mut depth = 0;
        (self.item_start..close).rfind(|&at| {
            depth += self.list[at].kind.nesting();
            depth > 0
        })
    }

    /// The bracket, of whatever kind, that closes the one at `open` within its item.
    fn closer(&self, open: usize) -> Option<usize> {
        let mut depth = 0;
        (open..self.item_end()).find(|&at| {
            depth += self.list[at].kind.nesting();
            depth <= 0
        })
    }

    /// Where the next item begins. One that is indented, within braces, is nested by mistake.
    fn item_end(&self) -> usize {
        let start =
            if self.unit.construct == Construct::Item { self.unit.start } else { self.item_start };
        let mut depth = 0;
        let ends = |&at: &usize| {
            let token = self.list[at];
            depth += token.kind.brace_nesting();
            let is_outdented = self.tokens.from_text
                && token.starts_line
                && token.indent <= self.list[start].indent;
            at >= self.at.max(start + 1)
                && token.kind.begins_item()
                && !self.is(at - 1, Kind::Extern)
                && (depth <= 0 || is_outdented)
        };
        (start..self.list.len()).find(ends).unwrap_or(self.list.len())
    }

    /// A token's span. The end of the file has the last token's.
    fn span(&self, at: usize) -> Span {
        let token = self.list[at.min(self.list.len() - 1)];
        self.tokens.span(token.start..token.end)
    }

    fn spanning(&self, range: Range<usize>) -> Span {
        let first = self.span(range.start);
        Span { end: self.span(range.end - 1).end.max(first.end), ..first }
    }

    /// Where something would be written before the token at `at`.
    fn gap(&self, at: usize) -> Span {
        let before = self.span(at.saturating_sub(1));
        if self.tokens.from_text { Span { start: before.end, ..before } } else { before.closing() }
    }

    fn error(&self, about: Range<usize>, message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Syntax, self.spanning(about), message)
    }
}
