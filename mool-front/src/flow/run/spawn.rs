//! What a thread takes from its parent, and that it completes it.

use super::Run;
use crate::flow::advice::{Advice, Misuse};
use crate::flow::env::Env;
use crate::flow::ir::{Flow, Slot, SpawnOp};
use crate::flow::liveness;
use crate::flow::rules;
use crate::flow::set::{Cause, Fact, Set};
use crate::source::Span;

impl Run<'_, '_> {
    pub(super) fn spawn(&mut self, spawn: &SpawnOp, parent: &mut Env) {
        let mut thread = parent.clone();
        let mut taken = Vec::new();
        for capture in &spawn.captures {
            let mut set = self.set_of(parent, capture.outer);
            if (capture.assigned || set.may_be_linear())
                && !self.check_owned(capture.outer, &set, Misuse::Thread, capture.span)
            {
                set = Set::unknown();
            }
            // That an earlier thread has a copy says nothing of this thread's own slot.
            let own = set.map(|fact| match fact.cause {
                Cause::CopiedToThread => Fact { cause: Cause::Given, ..fact },
                _ => fact,
            });
            thread.set(capture.inner.index(), own);
            let left =
                if set.is_unknown() { set.clone() } else { rules::after_spawn(&set, capture) };
            parent.set(capture.outer.index(), left);
            taken.push(set);
        }
        self.ops(&spawn.body, thread);

        let Flow::Continues(thread) = self.resume_at(spawn.done) else { return };
        for (capture, taken) in spawn.captures.iter().zip(taken) {
            let left = self.set_of(&thread, capture.inner);
            if let Some(object) = rules::left_by_thread(self.program, &taken, &left) {
                let advice = Advice::new(self.program);
                let culprit = advice.culprit(self.body, capture.inner, &left);
                self.report_if_final(advice.left_by_thread(&culprit, object, spawn.span));
            }
        }
    }

    /// Whether nothing reads what the op at `span` puts in the slot.
    pub(super) fn is_unread(&mut self, slot: Slot, span: Span) -> bool {
        let unread = self.unread_assignments.get_or_insert_with(|| {
            liveness::unread_assignments(self.program, self.worklist.inputs.effects, self.body)
        });
        unread.contains(&(slot, span))
    }

    /// Warns of the assignment at `span`, if a thread has a copy of the `old` value and nothing
    /// reads the new one. Then it can only have been meant for that thread.
    pub(super) fn warn_if_meant_for_thread(&mut self, slot: Slot, old: &Set, span: Span) {
        let Some(spawn) = old.copied_at() else { return };
        if self.is_unread(slot, span) {
            let culprit = Advice::new(self.program).culprit(self.body, slot, old);
            self.report_if_final(Advice::assigned_after_spawn(&culprit, spawn, span));
        }
    }
}
