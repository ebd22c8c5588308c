//! What a thread takes, and that it completes it.

use super::{Env, Run, held};
use crate::flow::advice::Advice;
use crate::flow::code::Spawn;
use crate::flow::set::{Cause, Fact, Possibility};

impl Run<'_, '_> {
    pub(super) fn spawn(&mut self, spawn: &Spawn, env: &mut Env) {
        let mut thread = env.clone();
        let mut taken = Vec::new();
        for capture in &spawn.captures {
            let (set, origin) = (held(env, capture.outer.index()), capture.span);
            let left = set.map(|fact| match fact.what {
                _ if capture.assigned => {
                    Fact { what: Possibility::Gone, cause: Cause::AssignedByThread, origin }
                }
                what if what.is_linear() => {
                    Fact { what: Possibility::Gone, cause: Cause::MovedToThread, origin }
                }
                Possibility::Plain | Possibility::State(..) => {
                    Fact { cause: Cause::CopiedToThread, origin, ..fact }
                }
                _ => fact,
            });
            let own = |fact: Fact| {
                if fact.cause == Cause::CopiedToThread {
                    Fact { cause: Cause::Given, ..fact }
                } else {
                    fact
                }
            };
            thread.set(capture.inner.index(), set.map(own));
            env.set(capture.outer.index(), left);
            taken.push(set);
        }
        self.ops(&spawn.body, thread);
        let Some(thread) = self.arrived(spawn.done) else { return };
        for (capture, taken) in spawn.captures.iter().zip(taken) {
            let left = held(&thread, capture.inner.index());
            let is_newly_shared = |what: Possibility| {
                let is_shared = what
                    .state()
                    .is_some_and(|state| !what.is_linear() && !self.program[state].is_end());
                is_shared && !taken.is_unknown() && !taken.contains(what)
            };
            if let Some(fact) = left.find(|what| what.must_go_on() || is_newly_shared(what)) {
                let subject = self.subject(capture.inner, &left);
                self.report_at_the_end(
                    Advice(self.program).left_by_thread(&subject, fact, spawn.span),
                );
            }
        }
    }
}
