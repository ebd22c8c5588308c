//! Mistakes in updates such as `i++`, and in the head of a `for`.

use std::ops::Range;

use super::habits::Advice;
use super::{Construct, Diagnosis, Recovery};
use crate::syntax::token::Kind::{self, *};

impl Recovery<'_> {
    pub(super) fn is_in_loop_head(&self) -> bool {
        self.unit.construct == Construct::Condition && self.is(self.unit.start - 1, For)
    }

    pub(super) fn loop_head(&mut self) -> Option<Diagnosis> {
        if !self.is_in_loop_head() {
            return None;
        }
        let at = self.at;
        let wants_update = self.accepts(at, AddAssign);
        let advice = match self.kind(at)? {
            Colon if at == self.unit.start + 2 && self.is_name(at - 1) => {
                let help = format!("write it as in `for (int {} : …)`", self.text(at - 1));
                let error = self.error(at - 1..at, "the variable of a `for` needs its type");
                return Diagnosis::skip(error.help(help));
            }
            Comma if self.opener(at) == Some(self.unit.start) => ONE_OF_EACH,
            kind if wants_update && (kind.is_binary_operator() || kind == CloseParen) => (
                "this part of a `for` must be an update or a call",
                "write the three parts as in `for (int i = 0; i < n; i += 2)`",
            ),
            _ => return None,
        };
        self.advise(at..at + 1, advice)
    }

    pub(super) fn update(&mut self) -> Option<Diagnosis> {
        let at = self.at;
        let before = self.before(1);
        if !self.is_in_body() {
            return None;
        }
        if self.symbols(before, 2).as_deref() == Some("++=") {
            let error = self.error(before..at + 1, "Mool has no `++=`");
            return Diagnosis::skip(error.help("write it out, as in `s = s ++ …`"));
        }
        if self.is(at, Increment) && self.symbols(before, 2).is_none() && self.accepts(at, Concat) {
            return self
                .advise(at..at + 1, ("nothing follows this `++`", "add what it is to join"));
        }
        if self.kind(at).is_some_and(Kind::is_update) && self.accepts(at, Percent) {
            return self.not_a_value(at..at + 1);
        }
        let (operator, kind) = [at, before, self.before(2)]
            .into_iter()
            .find_map(|start| self.step_at(start).filter(|(operator, _)| operator.end >= at))?;
        if self.accepts(operator.start, Number) {
            return self.prefix(operator, kind);
        }
        self.symbols(operator.start - 1, 2).filter(|_| self.is_name(operator.start - 1))?;
        if !self.accepts(operator.start, kind) {
            return self.not_a_value(operator);
        }
        self.unended(operator, kind)
    }

    /// The `++` or `--` at `start`, if the lexer did not take it for an update; and that update.
    fn step_at(&self, start: usize) -> Option<(Range<usize>, Kind)> {
        if self.is(start, Concat) {
            return Some((start..start + 1, Increment));
        }
        (self.symbols(start, 2)? == "--").then(|| (start..start + 2, Decrement))
    }

    fn not_a_value(&self, operator: Range<usize>) -> Option<Diagnosis> {
        let written: std::string::String = operator.clone().map(|at| self.text(at)).collect();
        let error = self.error(operator, format!("an update with `{written}` is not a value"));
        Diagnosis::skip(error.help("make it a statement of its own, before or after this one"))
    }

    /// `++i`, and `--i` in the head of a `for`. Elsewhere that negates twice.
    fn prefix(&mut self, operator: Range<usize>, kind: Kind) -> Option<Diagnosis> {
        let first = operator.end;
        let end = first + if self.is(first, This) && self.is(first + 1, Dot) { 3 } else { 1 };
        if operator.start != self.at || !self.is_name(end - 1) {
            return None;
        }
        self.symbols(first - 1, 2)?;
        let whole = operator.start..end;
        let mut edit = Self::deleting(whole.clone());
        edit.with.extend(&self.list[first..end]);
        edit.with.push(self.list[end - 1].followed_by(kind));
        let meant: std::string::String = edit.with.iter().map(|&it| self.tokens.text(it)).collect();
        let Some(edit) = self.best(vec![edit], end + 1) else { return self.not_a_value(operator) };
        let message = format!("`{}` goes after its place", &meant[meant.len() - 2..]);
        let error = self.error(operator, message).help(format!("write `{meant}`"));
        Diagnosis::mend(error.fix(self.spanning(whole), meant), edit)
    }

    /// An `i++` that lacks the `;` or `)` which would have made an update of it.
    fn unended(&mut self, operator: Range<usize>, kind: Kind) -> Option<Diagnosis> {
        let next = operator.end;
        if self.is_in_loop_head() && self.is(next, Comma) {
            return self.advise(next..next + 1, ONE_OF_EACH);
        }
        if !self.is_in_loop_head() && !self.starts_line(next) {
            return None;
        }
        let edits = [Semicolon, CloseParen].map(|closer| {
            let mut edit = self.replacing(operator.clone(), kind);
            edit.with.push(edit.with[0].followed_by(closer));
            edit
        });
        let edit = self.best(edits.into(), next + 1)?;
        Diagnosis::mend(self.left_out(&self.inserting(next, &[edit.with[1].kind])), edit)
    }
}

const ONE_OF_EACH: Advice = (
    "each part of a `for` holds one thing, and `;` separates the parts",
    "declare a second variable before the loop, and update it in the body",
);
