//! A brace too few or too many, which shows far from its place. Indentation tells where that is.

use super::{Construct, Diagnosis, Edit, Recovery};
use crate::diagnostic::{Code, Diagnostic};
use crate::syntax::token::Kind::*;

/// How many places are tried.
const SUSPECTS: usize = 3;

impl Recovery<'_> {
    pub(super) fn lost_brace(&mut self) -> Option<Diagnosis> {
        match self.brace_surplus() {
            0 => None,
            surplus if surplus > 0 => self.missing_closers(surplus as usize),
            _ => self.extra_closer(),
        }
    }

    /// How many more braces this item opens than it closes.
    pub(super) fn brace_surplus(&self) -> i32 {
        self.open_braces(self.item_end())
    }

    fn missing_closers(&mut self, missing: usize) -> Option<Diagnosis> {
        let mut places = self.outdented(
            |closes, indent, margin| {
                if closes { indent < margin } else { indent <= margin }
            },
        );
        if matches!(self.unit.construct, Construct::Statement | Construct::Member) {
            places.push(self.unit.start);
        }
        places.push(self.at);
        // A few of the braces may be missing in one place, or all of them.
        let mut counts: Vec<usize> = (1..=missing.min(SUSPECTS)).collect();
        if missing > SUSPECTS {
            counts.push(missing);
        }
        let mut edits = Vec::new();
        for at in places.into_iter().filter(|&at| at > 0) {
            // In a usage, the `;` that ends the clause follows the brace.
            let gaps: &[usize] = if self.is(at - 1, Semicolon) { &[at, at - 1] } else { &[at] };
            for &gap in gaps {
                for &count in &counts {
                    edits.push(self.inserting(gap, &vec![CloseBrace; count]));
                }
            }
        }
        let edit = self.best(edits, self.at + 3)?;
        let at = edit.replaced.start;
        let open = self.opener(edit.replaced.start)?;
        let closers = vec!["}"; edit.with.len()].join(" ");
        let is_own_line = self.tokens.from_text
            && self.starts_line(at)
            && !self.is(at, Semicolon)
            && self.starts_line(open + 1);
        let text = if is_own_line {
            format!("\n{}{closers}", " ".repeat(self.margin(open).into()))
        } else {
            closers.clone()
        };
        let error = Diagnostic::new(Code::Syntax, self.gap(at), "a closing `}` is missing")
            .label(format!("expected `{closers}`"))
            .related(self.span(open), "this `{` is not closed")
            .help(format!("add `{closers}`"))
            .fix(self.gap(at), text);
        Diagnosis::mend(error, edit)
    }

    fn extra_closer(&mut self) -> Option<Diagnosis> {
        let mut edits: Vec<Edit> = Vec::new();
        for close in self.outdented(|closes, indent, margin| closes && indent > margin) {
            let indent = self.list[close].indent;
            let heads = |&at: &usize| self.starts_line(at) && self.list[at].indent <= indent;
            let head = (self.item_start..close).rfind(heads).unwrap_or(close);
            let body = (head + 1..=close).find(|&at| self.starts_line(at)).unwrap_or(close);
            if !matches!(self.list[body - 1].kind, Semicolon | OpenBrace | CloseBrace) {
                edits.push(self.inserting(body, &[OpenBrace]));
            }
            edits.push(Self::deleting(close..close + 1));
        }
        edits.push(self.inserting(self.at, &[OpenBrace]));
        if self.at < self.list.len() && !self.is(self.at, CloseBrace) {
            edits.push(self.replacing(self.at..self.at + 1, OpenBrace));
        }
        let closers = [self.at, self.unit.start.wrapping_sub(1)].into_iter();
        edits.extend(
            closers.filter(|&at| self.is(at, CloseBrace)).map(|at| Self::deleting(at..at + 1)),
        );
        let edit = self.best(edits, self.at + 3)?;
        let at = edit.replaced.start;
        let error = if edit.with.is_empty() {
            self.error(at..at + 1, "this `}` closes nothing")
                .help("remove it")
                .fix(self.span(at), "")
        } else if !edit.replaced.is_empty() {
            let message = format!("expected `{{`, found {}", self.found(at));
            self.error(at..at + 1, message).help("write `{`").fix(self.span(at), "{")
        } else {
            let space = if self.starts_line(at) { " " } else { "" };
            Diagnostic::new(Code::Syntax, self.gap(at), "an opening `{` is missing")
                .label("expected `{`")
                .help("add `{`")
                .fix(self.gap(at), format!("{space}{{"))
        };
        Diagnosis::mend(error, edit)
    }

    /// The first lines, up to the error, whose indentation is odd beside that of the open brace.
    /// `is_odd` is told whether the line begins with `}`, its indentation, and the brace's.
    fn outdented(&self, is_odd: impl Fn(bool, u16, u16) -> bool) -> Vec<usize> {
        // For each open brace, its indentation. It has none if its contents are not indented, as
        // the layout then tells nothing.
        let mut margins: Vec<Option<u16>> = Vec::new();
        let mut places = Vec::new();
        for at in self.item_start..self.list.len().min(self.at + 1) {
            let token = self.list[at];
            if let Some(&Some(margin)) = margins.last()
                && token.starts_line
                && is_odd(token.kind == CloseBrace, token.indent, margin)
                && places.len() < SUSPECTS
            {
                places.push(at);
            }
            if token.kind == OpenBrace {
                let margin = self.margin(at);
                let is_flush = |next: &super::Token| {
                    next.starts_line && next.indent <= margin && next.kind != CloseBrace
                };
                let is_indented = !self.list.get(at + 1).is_some_and(is_flush);
                margins.push(is_indented.then_some(margin));
            } else if token.kind == CloseBrace {
                margins.pop();
            }
        }
        places
    }

    /// The indentation of the line that begins what a brace belongs to.
    fn margin(&self, open: usize) -> u16 {
        let after_parens = self.is(open.wrapping_sub(1), CloseParen);
        let head = if after_parens { self.opener(open - 1) } else { None };
        self.list[head.unwrap_or(open)].indent
    }
}
