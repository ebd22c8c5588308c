//! Rust in the wrong place: an `impl` block outside a class, or something else among the blocks.

use super::{Construct, Diagnosis, Recovery};
use crate::syntax::token::Kind::*;
use crate::syntax::tree::ONLY_BLOCKS;

impl Recovery<'_> {
    pub(super) fn misplaced_rust(&mut self) -> Option<Diagnosis> {
        let start = self.unit.start;
        match self.unit.construct {
            Construct::Item if self.is(start, Impl) && self.brace_surplus() == 0 => self.advise(
                start..start + 1,
                (
                    "an `impl` block cannot stand at the top level",
                    "put it in `extern class Name { usage …; impl … }`, or in a Rust module",
                ),
            ),
            Construct::Member if self.is_among_blocks() => {
                self.misspelt_keyword().or_else(|| self.advise(start..start + 1, ONLY_BLOCKS))
            }
            _ => None,
        }
    }

    /// Whether the unit is a would-be member of a Rust class, rather than a part of its usage.
    fn is_among_blocks(&self) -> bool {
        let item = self.item_start;
        let start = self.unit.start;
        let is_rust = (item..self.item_end()).any(|at| self.is(at, Impl) || self.text(at) == "fn");
        let is_member = self.kind(start).is_some_and(|kind| {
            kind.is_word() && !kind.begins_item() && !matches!(kind, Usage | Lin | Un | Where)
        });
        self.is(item, Extern)
            && self.is(item + 3, OpenBrace)
            && is_rust
            && is_member
            && !self.is(start + 1, Assign)
    }
}
