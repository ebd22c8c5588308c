//! Calls.

use super::{Env, Run, held, state_fact, update};
use crate::diagnostic::Code;
use crate::flow::CallSeen;
use crate::flow::code::{Call, Callee, Context, Loss, Need, Outcome, Slot, Then};
use crate::flow::set::{Cause, Possibility, Set};
use crate::flow::solver::Event;
use crate::ordered::OrderedSet;
use crate::program::StateId;
use crate::source::Span;
use crate::usage::Transition;

impl Run<'_, '_> {
    pub(super) fn call(&mut self, call: &Call, mut env: Env) -> Option<Env> {
        for (arg, param) in call.args.iter().zip(&self.program[call.method].params) {
            self.give(&mut env, arg, param.ty);
        }
        match &call.callee {
            Callee::On { receiver, temporary, span } => {
                return self.call_on(call, *receiver, *temporary, *span, env);
            }
            Callee::Own(fields) => return self.self_call(call, fields, env),
            Callee::Detached => match self.solver.solved.context {
                Context::Linear => {
                    self.this_escapes("a `spawn` cannot make a self call here", call.name)
                }
                _ => self.solver.outside_call(call.method),
            },
            Callee::New(class) => {
                self.observe_call(call, Vec::new(), Vec::from_iter(self.program[*class].start))
            }
            Callee::Function => {}
        }
        self.go_on(call, env, |_, _, _| true)
    }

    /// Follows each outcome of a call for which `effect` gives true. Without a test, it is asked
    /// once for all sides.
    fn go_on(
        &mut self,
        call: &Call,
        mut env: Env,
        mut effect: impl FnMut(&mut Self, &mut Env, Option<Outcome>) -> bool,
    ) -> Option<Env> {
        let mut take = |this: &mut Self, edge, outcome| {
            let mut env = env.clone();
            if effect(this, &mut env, Some(outcome)) {
                this.branch(edge, env);
            }
        };
        call.failure.into_iter().for_each(|edge| take(self, edge, Outcome::Failure));
        match &call.then {
            Then::Test(edges) => {
                edges
                    .iter()
                    .enumerate()
                    .for_each(|(side, edge)| take(self, *edge, Outcome::Side(side)));
                None
            }
            Then::Value(result) => effect(self, &mut env, None).then(|| {
                self.fill(&mut env, *result);
                env
            }),
        }
    }

    fn call_on(
        &mut self,
        call: &Call,
        receiver: Slot,
        temporary: bool,
        span: Span,
        mut env: Env,
    ) -> Option<Env> {
        let program = self.program;
        let before = self.look(&mut env, receiver, Need::Use, span);
        let transitions = self.transitions(call, receiver, &before);
        if self.solver.inputs.observing && !transitions.is_empty() {
            let after =
                transitions.iter().flat_map(|(_, transition)| transition.next.states()).copied();
            self.observe_call(call, before.states().collect(), after.collect());
        }
        self.go_on(call, env, |this, env, outcome| {
            let facts = transitions.iter().zip(before.facts()).filter_map(
                |((state, transition), &fact)| {
                    let (next, cause) = match outcome {
                        Some(Outcome::Failure) => (transition.failure?, Cause::Failed),
                        Some(Outcome::Side(side)) => (transition.next.on_side(side), Cause::Called),
                        None => (transition.next.on_side(0), Cause::Called),
                    };
                    Some(if next == *state {
                        fact
                    } else {
                        state_fact(program, next, cause, call.span)
                    })
                },
            );
            let after = Set::from_facts(facts).unwrap_or_else(Set::unknown);
            if temporary {
                this.lose(receiver, &after, Loss::Receiver, span);
                env.remove(receiver.index());
            } else if after != before || before.may_be_linear() {
                env.set(receiver.index(), after);
            }
            true
        })
    }

    fn observe_call(&mut self, call: &Call, before: Vec<StateId>, mut after: Vec<StateId>) {
        if self.solver.inputs.observing {
            let mut seen = OrderedSet::default();
            after.retain(|&state| seen.insert(state));
            self.trace.events.push(Event::Call(Box::new(CallSeen {
                span: call.span,
                name: call.name,
                before,
                after,
            })));
        }
    }

    fn self_call(&mut self, call: &Call, fields: &[Slot], env: Env) -> Option<Env> {
        let entry = fields.iter().map(|slot| held(&env, slot.index())).collect();
        let callee = self.solver.self_call(self.spec, call.method, entry, call.name)?;
        self.trace.events.push(Event::SelfCall(callee));
        self.go_on(call, env, |this, env, outcome| {
            let exits = &this.solver.solved.specs[callee.0].exits;
            let wanted: Vec<&Vec<Set>> = match outcome {
                Some(outcome) => Vec::from_iter(exits.get(&outcome)),
                None => exits
                    .iter()
                    .filter(|exit| *exit.0 != Outcome::Failure)
                    .map(|exit| exit.1)
                    .collect(),
            };
            let unite = |all: Vec<Set>, sets: Vec<Set>| {
                all.iter().zip(&sets).map(|(all, set)| all.union(set)).collect()
            };
            let Some(sets) = wanted.into_iter().cloned().reduce(unite) else {
                return false;
            };
            for (&slot, set) in fields.iter().zip(&sets) {
                this.note_store(slot, set);
                update(env, slot.index(), set);
            }
            true
        })
    }
}

impl<'p> Run<'_, 'p> {
    /// The transition from each state of `set`, or none if the call is an error.
    fn transitions(
        &mut self,
        call: &Call,
        receiver: Slot,
        set: &Set,
    ) -> Vec<(StateId, &'p Transition)> {
        let (program, method, name) = (self.program, call.method, call.name);
        let offered =
            |what: Possibility| what.state().map(|state| program[state].transition(method));
        if let Some(fact) = set.find(|what| matches!(offered(what), Some(None))) {
            if !program[method].class.is_some_and(|class| program[class].incomplete) {
                self.report(
                    Code::UnavailableMethod,
                    [name; 2],
                    receiver,
                    set,
                    |advice, subject| advice.unavailable(subject, fact, method, name),
                );
            }
            return Vec::new();
        }
        let transitions: Vec<_> = set
            .states()
            .filter_map(|state| Some((state, program[state].transition(method)?)))
            .collect();
        let choice = transitions.iter().find(|(_, transition)| transition.is_choice());
        if let (Some((_, choice)), Then::Value(_)) = (choice, &call.then) {
            self.report(Code::UntestedChoice, [name; 2], receiver, set, |advice, subject| {
                advice.untested(subject, choice, name)
            });
            return Vec::new();
        }
        transitions
    }
}
