//! Calls: what each outcome does to the receiver or to the fields, and where it leads.

use super::{Run, run_specialisation};
use crate::diagnostic::Code;
use crate::flow::env::Env;
use crate::flow::findings::Mistake;
use crate::flow::ir::{CallKind, CallOp, Context, Flow, Loss, Need, ResultUse, Slot};
use crate::flow::observations::CallSeen;
use crate::flow::rules;
use crate::flow::set::Set;
use crate::flow::solution::Event;
use crate::ordered::OrderedSet;
use crate::program::StateId;
use crate::source::Span;
use crate::usage::Outcome;

/// A new callee is run at once, which saves its caller a second run. Beyond this many nested lists
/// of ops it waits its turn instead, so that the stack stays bounded.
const EAGER_DEPTH: usize = 2_000;

/// The outcomes of a call that its caller tells apart.
#[derive(Clone, Copy)]
enum Followed {
    One(Outcome),
    /// All the sides of a result that is not tested.
    AnySuccess,
}

impl Followed {
    /// Only a call without a choice may go untested, and then all its sides agree.
    fn outcome(self) -> Outcome {
        match self {
            Self::One(outcome) => outcome,
            Self::AnySuccess => Outcome::Side(0),
        }
    }
}

impl Run<'_, '_> {
    pub(super) fn call(&mut self, call: &CallOp, mut env: Env) -> Flow<Env> {
        self.arguments(call, &mut env);
        match &call.kind {
            &CallKind::Outside { receiver, is_temporary, span } => {
                return self.outside_call(call, receiver, is_temporary, span, env);
            }
            CallKind::SelfCall(fields) => return self.self_call(call, fields, env),
            CallKind::SelfCallInThread => match self.worklist.solution.context {
                Context::Linear => {
                    self.this_escapes("a `spawn` cannot make a self call here", call.name);
                }
                Context::Shared { .. } => self.worklist.add_shared_call(call.method),
                Context::Unknown => {}
            },
            CallKind::New(_) => {
                let made = self.program.result_type(call.method).state;
                self.observe_call(call, Vec::new(), made.as_slice());
            }
            CallKind::Function => {}
        }
        self.follow_outcomes(call, env, |_, env, _| Flow::Continues(env))
    }

    /// Follows each outcome of a call. `effect` gives the sets after one, unless it cannot happen.
    fn follow_outcomes(
        &mut self,
        call: &CallOp,
        env: Env,
        effect: impl Fn(&mut Self, Env, Followed) -> Flow<Env>,
    ) -> Flow<Env> {
        let effect = |this: &mut Self, mut env, followed: Followed| {
            this.take_back(call, followed.outcome(), &mut env);
            effect(this, env, followed)
        };
        if let Some(edge) = call.failure
            && let Flow::Continues(env) = effect(self, env.clone(), Followed::One(Outcome::Failure))
        {
            self.fill_and_jump(edge, env);
        }
        match &call.result {
            ResultUse::Tested(edges) => {
                for (side, &edge) in edges.iter().enumerate() {
                    let followed = Followed::One(Outcome::Side(side));
                    if let Flow::Continues(env) = effect(self, env.clone(), followed) {
                        self.fill_and_jump(edge, env);
                    }
                }
                Flow::Diverges
            }
            ResultUse::Kept(result) => {
                let mut flow = effect(self, env, Followed::AnySuccess);
                if let Flow::Continues(env) = &mut flow {
                    self.fill(env, *result);
                }
                flow
            }
        }
    }

    fn outside_call(
        &mut self,
        call: &CallOp,
        receiver: Slot,
        is_temporary: bool,
        span: Span,
        mut env: Env,
    ) -> Flow<Env> {
        let program = self.program;
        let before = self.read(&mut env, receiver, Need::Take, span);
        let is_allowed = self.check_offered(call, receiver, &before)
            && self.check_lent_enough(receiver, &before, call.method, call.name);
        if self.worklist.inputs.observing && is_allowed && before.states().next().is_some() {
            let offers = before.states().filter_map(|state| program[state].transition(call.method));
            let after: Vec<StateId> =
                offers.flat_map(|offer| offer.next.states()).copied().collect();
            self.observe_call(call, before.states().collect(), &after);
        }
        self.follow_outcomes(call, env, |this, mut env, followed| {
            let after = if is_allowed {
                rules::after_call(program, &before, call.method, followed.outcome(), call.span)
            } else {
                Set::unknown()
            };
            if is_temporary {
                this.lose(receiver, &after, Loss::Receiver, span);
                env.remove(receiver.index());
            } else if after != before || before.may_be_linear() {
                env.set(receiver.index(), after);
            }
            Flow::Continues(env)
        })
    }

    /// Tells whether every state in `set` allows the call, and reports it if not.
    fn check_offered(&mut self, call: &CallOp, receiver: Slot, set: &Set) -> bool {
        let program = self.program;
        let method = call.method;
        let name = call.name;
        if let Some(object) = rules::unavailable(program, set, method) {
            // A class with a syntax error may lack the offer for that reason alone.
            if !program[program[object.state].class].incomplete {
                let mistake = Mistake::at(Code::UnavailableMethod, name);
                self.report(mistake, receiver, set, |advice, culprit| {
                    advice.unavailable(culprit, object, method, name)
                });
            }
            return false;
        }
        if let ResultUse::Kept(_) = call.result
            && let Some(choice) = rules::untested_choice(program, set, method)
        {
            let mistake = Mistake::at(Code::UntestedChoice, name);
            self.report(mistake, receiver, set, |advice, culprit| {
                advice.untested(culprit, choice, name)
            });
            return false;
        }
        true
    }

    fn observe_call(&mut self, call: &CallOp, before: Vec<StateId>, after: &[StateId]) {
        if self.worklist.inputs.observing {
            let distinct: OrderedSet<StateId> = after.iter().copied().collect();
            let after = distinct.into_iter().collect();
            let seen = CallSeen { span: call.span, name: call.name, before, after };
            self.trace.events.push(Event::Call(Box::new(seen)));
        }
    }

    /// Goes on from the exits that the callee has so far. If they grow, this body is run again.
    fn self_call(&mut self, call: &CallOp, fields: &[Slot], env: Env) -> Flow<Env> {
        let entry = fields.iter().map(|&slot| self.set_of(&env, slot)).collect();
        let Some(callee) =
            self.worklist.add_self_call(call.method, entry, self.borrowing, call.name)
        else {
            return Flow::Diverges;
        };
        if Some(callee) > self.id {
            let first_caller = &mut self.worklist.solution[callee].first_caller;
            *first_caller = first_caller.or(self.id);
        }
        if !self.worklist.solution[callee].has_started && self.worklist.depth < EAGER_DEPTH {
            run_specialisation(self.worklist, callee);
        }
        if let Some(caller) = self.id {
            self.worklist.solution[callee].callers.insert(caller);
        }
        self.trace.events.push(Event::SelfCall(callee, call.span));

        self.follow_outcomes(call, env, |this, mut env, followed| {
            let callee = &this.worklist.solution[callee];
            let sets = match followed {
                Followed::One(outcome) => callee.exits.get(&outcome).cloned(),
                Followed::AnySuccess => callee.after_success(),
            };
            let Some(sets) = sets else { return Flow::Diverges };
            for (&slot, set) in fields.iter().zip(&sets) {
                this.note_store(slot, set);
                env.update(slot.index(), set);
            }
            Flow::Continues(env)
        })
    }
}
