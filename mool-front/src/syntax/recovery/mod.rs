//! Reports each syntax error once, and edits the tokens until they parse.
//!
//! At an error it tries, in this order, a habit from another language, a lost brace, and a slip of
//! one token. Each guess is tested by parsing on. A guess that might change what a body means only
//! shapes the message: then, as when all fail, the construct is skipped and becomes `Broken`.

mod braces;
mod expected;
mod habits;
mod misplaced;
mod skip;
mod slips;

use std::ops::Range;

use super::parser::{self, Point, Recogniser};
use super::token::{Kind, Token, Tokens};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::Span;
use skip::{Construct, Unit};

/// How many tokens past an error a guess is followed.
const HORIZON: usize = 24;

pub fn repair(tokens: &mut Tokens, diagnostics: &mut Vec<Diagnostic>) -> Vec<Token> {
    let list = tokens.list.clone();
    let mut recovery = Recovery {
        fuel: 1_000_000 + 8 * list.len(),
        tokens,
        list,
        points: vec![Point::default()],
        recogniser: Recogniser::default(),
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
    /// How many more tokens guesses may parse.
    fuel: usize,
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
        // Counted from the end of the list, where no edit moves it.
        let mut last_left = usize::MAX;
        let mut stalls = 0;
        for _ in 0..4 * limits::DIAGNOSTICS {
            if self.advance() {
                return;
            }
            if diagnostics.len() > most {
                break;
            }
            if self.points[self.at].is_too_deep() {
                diagnostics.push(parser::too_deep(self.span(self.at - 1)));
                self.abandon_item(parser::next_item(&self.list, self.at));
                continue;
            }
            let left = self.list.len() - self.at;
            stalls = if left >= last_left { stalls + 1 } else { 0 };
            last_left = last_left.min(left);
            self.unit = self.enclosing_unit();
            if stalls > 4 {
                self.abandon_item(self.item_end().max(self.list.len().min(self.at + 1)));
                continue;
            }
            let is_leftover = self.is_leftover();
            let Diagnosis { error, edit } = self.diagnose();
            let is_known = stalls > 0 || is_leftover;
            let edit = edit.filter(|edit| !is_leftover || self.mends_braces(edit));
            if let Some(error) = error.filter(|_| !is_known) {
                // A macro's input has no gaps between its tokens for a fix to fill.
                let fix = error.fix.filter(|_| self.tokens.from_text);
                diagnostics.push(Diagnostic { fix, ..error });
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
        loop {
            self.at = self.points.len() - 1;
            let point = self.points[self.at];
            let Some(token) = self.list.get(self.at) else {
                return self.recogniser.may_end(point);
            };
            match self.recogniser.after(point, token.kind) {
                Some(next) if !point.is_too_deep() => {
                    self.item_start = if next.has_begun_item() { self.at } else { self.item_start };
                    self.points.push(next);
                }
                _ => return false,
            }
        }
    }

    fn diagnose(&mut self) -> Diagnosis {
        if self.is(self.at, Kind::Invalid) {
            return Diagnosis { error: None, edit: None };
        }
        (self.modifier().or_else(|| self.habit()))
            .or_else(|| self.lost_brace())
            .or_else(|| self.misplaced())
            .or_else(|| self.slip())
            .unwrap_or_else(|| self.unexpected())
    }

    /// Whether the error is in what is left of a construct that was skipped.
    fn is_leftover(&self) -> bool {
        use Kind::*;
        let (start, before) = (self.unit.start, self.unit.start.wrapping_sub(1));
        match (self.kind(before), self.kind(start)) {
            (Some(BrokenStmt | BrokenUsage | BrokenCondition | BrokenMember), first) => match first
            {
                None => self.ends_in_invalid(),
                Some(Else | Catch | Case) => true,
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

    fn abandon_item(&mut self, end: usize) {
        let start = if self.accepts(self.at, Kind::BrokenItem) { self.at } else { self.item_start };
        self.apply(self.replacing(start..end, Kind::BrokenItem));
    }

    fn apply(&mut self, edit: Edit) {
        self.points.truncate(edit.replaced.start + 1);
        self.recogniser.return_to(self.points[self.points.len() - 1]);
        self.list.splice(edit.replaced, edit.with);
        let begins = |&at: &usize| self.points[at + 1].has_begun_item();
        if self.item_start + 1 >= self.points.len() {
            self.item_start = (0..self.points.len() - 1).rfind(begins).unwrap_or(0);
        }
    }

    /// The first token that would not parse after `edit`, looking no further than the horizon.
    fn reach(&mut self, edit: &Edit) -> usize {
        let horizon = self.at.max(edit.replaced.end) + HORIZON;
        let Some(fuel) = self.fuel.checked_sub(horizon - edit.replaced.start) else { return 0 };
        self.fuel = fuel;
        let (list, start) = (&self.list, self.points[edit.replaced.start]);
        self.recogniser.trying(|recogniser| {
            let mut written = edit.with.iter().map(|token| token.kind);
            let after = written.try_fold(start, |point, kind| recogniser.after(point, kind));
            let Some(mut point) = after else { return 0 };
            for at in edit.replaced.end..horizon {
                let Some(token) = list.get(at) else {
                    return if recogniser.may_end(point) { horizon } else { at };
                };
                let Some(next) = recogniser.after(point, token.kind) else { return at };
                point = next;
            }
            horizon
        })
    }

    /// The first of the edits that parse furthest, if that is as far as `least`.
    fn best(&mut self, edits: Vec<Edit>, least: usize) -> Option<Edit> {
        let mut best = (least - 1, None);
        for edit in edits {
            let reach = self.reach(&edit).min(self.at + HORIZON);
            if reach > best.0 {
                best = (reach, Some(edit));
            }
        }
        best.1
    }

    fn accepts(&mut self, at: usize, kind: Kind) -> bool {
        let point = self.points[at];
        self.recogniser.trying(|recogniser| recogniser.after(point, kind).is_some())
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
