//! Finds the construct around an error, and where it was meant to end.

use super::{Edit, Recovery};
use crate::syntax::token::Kind::{self, *};
use crate::wording;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Construct {
    Statement,
    Condition,
    /// The first state of a usage, or the right side of one definition.
    State,
    Member,
    /// Between a class's name and its brace.
    Header,
    Item,
}

#[derive(Clone, Copy)]
pub(super) struct Unit {
    pub construct: Construct,
    pub start: usize,
}

impl Recovery<'_> {
    /// Walks back from the error to the nearest place where some `Broken…` token could stand. It
    /// jumps over what is in closed braces, and from between two cases to their `switch`.
    pub(super) fn enclosing_unit(&mut self) -> Unit {
        let marks = [
            (BrokenStmt, Construct::Statement),
            (BrokenCondition, Construct::Condition),
            (BrokenUsage, Construct::State),
            (BrokenMember, Construct::Member),
            (BrokenItem, Construct::Item),
        ];
        let mut start = self.at;
        loop {
            if let Some(&(_, construct)) = marks.iter().find(|(mark, _)| self.accepts(start, *mark))
            {
                let is_header = construct == Construct::Member && self.accepts(start, OpenBrace);
                return Unit {
                    construct: if is_header { Construct::Header } else { construct },
                    start,
                };
            }
            if self.recogniser.is_exhausted() {
                return Unit { construct: Construct::Item, start: self.item_start };
            }
            // An item may begin at 0, so the loop ends there at the latest.
            let is_between_cases = self.accepts(start, Case);
            start -= 1;
            if is_between_cases {
                start = self.opener(start + 1).unwrap_or(self.item_start);
            } else if self.is(start, CloseBrace) {
                start = self.opener(start).unwrap_or(self.item_start);
            }
        }
    }

    /// The edit that makes the construct `Broken`.
    pub(super) fn skip(&mut self) -> Edit {
        if self.is_stray_brace() {
            self.list[self.at].kind = Invalid;
        }
        let start = self.unit.start;
        let item_end = self.item_end();
        let open_braces = self.open_braces(self.at);
        if start == item_end && self.unit.construct != Construct::Item && open_braces > 0 {
            let closers = vec![CloseBrace; open_braces as usize];
            if self.accepts(start, CloseBrace) {
                return self.inserting(start, &closers);
            }
        }
        match self.unit.construct {
            Construct::Statement => self.skip_to_end(BrokenStmt, item_end),
            Construct::Member => self.skip_to_end(BrokenMember, item_end),
            Construct::Condition => {
                self.replacing(start..self.condition_end(item_end), BrokenCondition)
            }
            Construct::State => self.skip_state(item_end),
            Construct::Header => {
                let ends = |&at: &usize| {
                    matches!(self.list[at].kind, OpenBrace | Semicolon | Usage | OpenParen)
                };
                match (start..item_end).find(ends) {
                    Some(end) if self.is(end, OpenBrace) => {
                        self.replacing(start..end, BrokenMember)
                    }
                    _ => self.replacing(self.item_start..item_end, BrokenItem),
                }
            }
            // This declares nothing, whereas a broken item without names could declare anything.
            Construct::Item
                if item_end == start + 1
                    && !self.is_name(start)
                    && !self.list[start].kind.begins_item() =>
            {
                Self::deleting(start..item_end)
            }
            Construct::Item => self.replacing(start..item_end, BrokenItem),
        }
    }

    /// Whether the error is at a brace in the middle of a line, of a kind that there is too much of.
    fn is_stray_brace(&self) -> bool {
        let at = self.at;
        let sign = self.kind(self.at).map_or(0, Kind::brace_nesting);
        sign * self.brace_surplus() > 0 && !self.starts_line(at) && !self.starts_line(at + 1)
    }

    /// How many braces of this item are open before the token at `end`.
    pub(super) fn open_braces(&self, end: usize) -> i32 {
        self.list[self.item_start..end].iter().map(|token| token.kind.brace_nesting()).sum()
    }

    /// Skips a statement or a member, but for a body, which has errors of its own to report.
    fn skip_to_end(&self, mark: Kind, item_end: usize) -> Edit {
        let start = self.unit.start;
        let has_header = matches!(self.text(start), "for" | "try")
            || self.is(start + 1, OpenParen) && self.resembles_for(start);
        let is_bare_for = self.text(start) == "for" && !self.is(start + 1, OpenParen);
        let mut braces = 0;
        let mut parens = 0;
        let mut is_value = false;
        for at in start..item_end {
            let kind = self.list[at].kind;
            let is_past = at >= self.at;
            if is_past && at > start && self.begins_next(at, braces, parens)
                || is_past && braces <= 0 && (kind == CloseBrace || kind == Impl && at > start)
            {
                return self.replacing(start..at, mark);
            }
            if kind == OpenBrace
                && is_past
                && at > start
                && braces == 0
                && !is_value
                && self.is_body(at)
            {
                return self.replacing(start..at, Discard);
            }
            is_value |= parens == 0 && matches!(kind, Assign | Return | Switch | Usage);
            braces += kind.brace_nesting();
            parens += kind.nesting() - kind.brace_nesting();
            let ends = match kind {
                Semicolon if is_bare_for => self.starts_line(at + 1),
                Semicolon => parens <= 0 || !has_header,
                CloseBrace => !matches!(
                    self.kind(at + 1),
                    Some(Semicolon | CloseParen | CloseBracket | Comma | Greater | Plus)
                ),
                _ => false,
            };
            if ends && is_past && braces <= 0 {
                return self.replacing(start..at + 1, mark);
            }
        }
        self.replacing(start..item_end, mark)
    }

    fn resembles_for(&self, at: usize) -> bool {
        wording::closest(self.text(at), [("for", ())]).is_some()
    }

    /// Whether the layout shows that the token at `at` is no part of the unit.
    fn begins_next(&self, at: usize, braces: i32, parens: i32) -> bool {
        let token = self.list[at];
        let first = self.list[self.unit.start];
        let can_begin =
            token.kind.is_word() && !matches!(token.kind, Else | Catch | Finally | Throws);
        token.starts_line
            && match (self.tokens.from_text, braces > 0) {
                (true, true) => token.indent < first.indent,
                (true, false) => token.indent <= first.indent && can_begin,
                (false, in_braces) => !in_braces && parens <= 0 && can_begin,
            }
    }

    /// Whether the brace at `open` seems to begin statements, rather than cases, members or a state.
    fn is_body(&self, open: usize) -> bool {
        let before = self.list[open - 1].kind;
        let is_list = matches!(
            self.text(self.unit.start),
            "match" | "interface" | "struct" | "impl" | "trait" | "record"
        ) || (self.unit.start..open).any(|at| self.list[at].kind.begins_item());
        (before == CloseParen || before.is_word() && !matches!(before, Lin | Un))
            && !self.is(open + 1, Case)
            && !is_list
    }

    fn condition_end(&self, item_end: usize) -> usize {
        let start = self.unit.start;
        // The head of a `for` has `;` of its own, and may hold braces by mistake.
        let mut semicolons = if self.is_in_loop_head() { 2 } else { 0 };
        if self.is_in_loop_head()
            && let Some(close) = self.closer(start).filter(|&close| close >= self.at)
            && self.is(close, CloseParen)
            && self.kind(close + 1).is_some_and(|next| next.is_word() || next == OpenBrace)
        {
            return close + 1;
        }
        let mut depth = 0;
        for at in start..item_end {
            let token = self.list[at];
            if token.kind == Semicolon && semicolons > 0 {
                semicolons -= 1;
                continue;
            }
            let has_ended =
                depth <= 0 && at > start && self.is(at - 1, CloseParen) && token.kind.is_word();
            let is_next_line = token.starts_line
                && token.indent <= self.list[start - 1].indent
                && self.tokens.from_text;
            let is_outside =
                matches!(token.kind, OpenBrace | CloseBrace | Return | Break | Continue | Throw)
                    || token.kind == Semicolon && !matches!(self.kind(at + 1), Some(CloseParen));
            if at >= self.at && (has_ended || is_next_line || is_outside) {
                return at;
            }
            depth += token.kind.nesting();
        }
        item_end
    }

    /// Skips to the next definition, or to the end of the clause.
    fn skip_state(&mut self, item_end: usize) -> Edit {
        let start = self.unit.start;
        let clause_end = self.usage_end(start, item_end);
        let defines =
            |at: usize| (self.is_name(at) || self.is(at, Star)) && self.is(at + 1, Assign);
        let next = (self.at.max(start)..clause_end).find(|&at| defines(at));
        let mut edit = self.replacing(start..next.unwrap_or(clause_end), BrokenUsage);
        let glue = match next {
            Some(_) if self.is(start - 1, Usage) => Some(Where),
            Some(_) => None,
            None => Some(Semicolon),
        };
        if let Some(kind) = glue {
            edit.with.push(edit.with[0].followed_by(kind));
        }
        edit
    }

    /// The first token after the usage clause that `from` is in, whatever became of its braces.
    pub(super) fn usage_end(&self, from: usize, item_end: usize) -> usize {
        let last = item_end - usize::from(self.is(item_end - 1, CloseBrace));
        let begins_member = |&at: &usize| {
            let after_name = || match self.kind(at + 1) {
                Some(OpenParen | OpenBracket | Question) => true,
                Some(kind)
                    if kind.is_name() && !matches!(self.list[at].kind, Lin | Rec | Mu | Where) =>
                {
                    matches!(self.kind(at + 2), Some(Semicolon | OpenParen))
                }
                Some(kind) => kind.is_plain_type() && !self.starts_line(at + 1),
                None => false,
            };
            let kind = self.list[at].kind;
            kind == Impl
                || (self.starts_line(at)
                    || self.is(at - 1, Semicolon)
                        && matches!(self.kind(at - 2), Some(CloseBrace | End)))
                    && (matches!(kind, Sync | List | Map)
                        || kind.is_plain_type() && self.is_name(at + 1)
                        || kind.is_name() && after_name())
        };
        (self.at.max(from)..last).find(begins_member).unwrap_or(last.max(self.at).max(from))
    }
}
