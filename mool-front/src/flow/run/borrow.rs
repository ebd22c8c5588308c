//! Borrowed places, and the arguments that are lent or come back.

use super::Run;
use crate::diagnostic::Code;
use crate::flow::advice::{Lender, Misuse};
use crate::flow::env::Env;
use crate::flow::findings::Mistake;
use crate::flow::ir::{CallOp, EachOp, Need, Rvalue, Slot, SlotKind};
use crate::flow::rules;
use crate::flow::set::{Cause, Fact, Possibility, Set};
use crate::flow::solution::{Entrance, Event};
use crate::program::{Lending, LocalId, MethodId, Mode, Type};
use crate::source::Span;
use crate::usage::Outcome;

impl Run<'_, '_> {
    /// How the slot is borrowed at this point, if it is.
    fn lending(&self, slot: Slot) -> Option<Lending> {
        match self.lending_loop(slot) {
            Some(_) => Some(Lending::Shared),
            None => self.body.lending(slot, self.borrowing),
        }
    }

    /// Where a `for` around this point lends the elements of the slot as `&`.
    fn lending_loop(&self, slot: Slot) -> Option<Span> {
        self.lent_lists.iter().find(|each| each.list == slot).map(|each| each.span)
    }

    fn lender(&self, slot: Slot) -> Lender {
        let info = self.body.slot(slot);
        match (self.lending_loop(slot), info.lending) {
            (Some(list), _) => Lender::Loop(list),
            (None, Some(_)) if self.body.elements.contains(&slot) => Lender::Element(info.span),
            (None, Some(_)) => Lender::Parameter(info.span),
            (None, None) => Lender::Offer(self.borrowing_offer()),
        }
    }

    pub(super) fn is_read_only(&self, slot: Slot) -> bool {
        self.lending(slot) == Some(Lending::Shared)
    }

    /// Tells whether the slot is the method's own, and reports the `misuse` if it is borrowed.
    pub(super) fn check_owned(
        &mut self,
        slot: Slot,
        set: &Set,
        misuse: Misuse,
        span: Span,
    ) -> bool {
        let Some(lending) = self.lending(slot) else { return true };
        let lender = self.lender(slot);
        self.report(Mistake::at(Code::Borrowed, span), slot, set, |advice, culprit| {
            advice.borrowed(culprit, misuse, lending, lender, span)
        });
        false
    }

    /// Tells whether the slot may be changed, and reports the `misuse` if not.
    pub(super) fn check_writable(
        &mut self,
        slot: Slot,
        set: &Set,
        misuse: Misuse,
        span: Span,
    ) -> bool {
        !self.is_read_only(slot) || self.check_owned(slot, set, misuse, span)
    }

    /// Tells whether a borrowed receiver can be given the call, and reports it if not.
    pub(super) fn check_lent_enough(
        &mut self,
        receiver: Slot,
        set: &Set,
        method: MethodId,
        span: Span,
    ) -> bool {
        let lending = self.lending(receiver);
        match lending.and_then(|lending| rules::beyond_lending(self.program, set, method, lending))
        {
            Some(offer) => self.check_owned(receiver, set, Misuse::Call(method, offer.kind), span),
            None => true,
        }
    }

    /// The name in the offer for which this method runs, itself or through self calls.
    fn borrowing_offer(&self) -> Option<Span> {
        let solution = &self.worklist.solution;
        let state = &self.program[self.borrowing?.state];
        let mut id = self.id?;
        // The first caller of each specialisation was made before it.
        while let Entrance::SelfCall(_) = solution[id].entrance {
            id = solution[id].first_caller?;
        }
        Some(state.transition(solution[id].method)?.span)
    }

    /// What a slot holds after `set` is assigned to it.
    pub(super) fn assign_if_borrowed(&mut self, slot: Slot, set: Set, span: Span) -> Set {
        if self.lending(slot).is_none() {
            return set;
        }
        if !self.check_writable(slot, &set, Misuse::Assign, span) {
            return Set::unknown();
        }
        if let Some(field) = self.field(slot) {
            self.trace.events.push(Event::Assigned(field, set.clone()));
            return set;
        }
        match self.body.slot(slot).ty {
            ty if ty.state.is_some() && !set.is_unknown() => Set::of_type(self.program, ty, span),
            _ => set,
        }
    }

    /// Evaluates the arguments: first those that are passed by value, and then the places.
    pub(super) fn arguments(&mut self, call: &CallOp, env: &mut Env) {
        let pairs = call.args.iter().zip(&self.program[call.method].params);
        for (position, (arg, param)) in pairs.clone().enumerate() {
            if param.mode != Mode::Value {
                continue;
            }
            self.pass(env, arg, param.ty);
            if let Some(slot) = arg.slot()
                && self.could_borrow(call.method, position)
                && let Some(left) =
                    env.get(slot.index()).filter(|left| left.contains(Possibility::Gone))
            {
                let passed = |fact: Fact| match fact.cause {
                    Cause::Moved if fact.origin == arg.span => {
                        Fact { cause: Cause::Passed, ..fact }
                    }
                    _ => fact,
                };
                env.set(slot.index(), left.map(passed));
            }
        }
        for (arg, param) in pairs {
            // Lowering has refused a cell.
            let Some(slot) = arg.slot().filter(|&slot| self.body.is_place(slot)) else { continue };
            match param.mode {
                Mode::Value => {}
                Mode::Lent(lending) => self.lend(env, slot, param.ty, lending, arg.span),
                Mode::Returned { .. } => {
                    let set = self.set_of(env, slot);
                    if self.check_owned(slot, &set, Misuse::ComeBack, arg.span) {
                        self.pass(env, arg, param.ty);
                    }
                }
            }
        }
    }

    /// Whether a method could be lent the argument at `position`, since it does not keep it.
    fn could_borrow(&self, method: MethodId, position: usize) -> bool {
        if self.program[method].body().is_none() {
            return !self.program.is_constructor(method);
        }
        let handed_on = &self.worklist.inputs.effects[method.index()].handed_on;
        handed_on.binary_search(&LocalId(position as u32)).is_err()
    }

    /// Lends the place in `slot` as a `ty`.
    pub(super) fn lend(
        &mut self,
        env: &mut Env,
        slot: Slot,
        ty: Type,
        lending: Lending,
        span: Span,
    ) {
        let set = self.read(env, slot, Need::Look, span);
        if let Some(declared) = ty.state
            && let Some(object) = rules::other_state(&set, declared)
        {
            let is_borrowed = self.lending(slot).is_some();
            self.report(Mistake::at(Code::WrongState, span), slot, &set, |advice, culprit| {
                advice.lent_in_other_state(culprit, object, declared, is_borrowed, span)
            });
        }
        if lending == Lending::Mutable && self.check_writable(slot, &set, Misuse::LendMutably, span)
        {
            env.update(slot.index(), &rules::filled(self.program, &set, ty.base, span));
        }
    }

    /// Puts into the caller's places what comes back when the call ends with `outcome`.
    pub(super) fn take_back(&mut self, call: &CallOp, outcome: Outcome, env: &mut Env) {
        for (arg, param) in call.args.iter().zip(&self.program[call.method].params) {
            let (Mode::Returned { .. }, Some(slot)) = (param.mode, arg.slot()) else { continue };
            if !self.body.is_place(slot) || self.lending(slot).is_some() {
                continue;
            }
            let cause = if outcome == Outcome::Failure { Cause::Failed } else { Cause::Called };
            let set = match param.mode.returned(outcome).map(|ty| ty.state) {
                Some(Some(state)) => {
                    Set::one(Possibility::of(self.program, state), cause, call.span)
                }
                Some(None) => Set::unknown(),
                None => Set::one(Possibility::Gone, Cause::KeptByCallee, call.span),
            };
            self.note_store(slot, &set);
            env.set(slot.index(), set);
        }
    }

    /// Checks a parameter that goes back to the caller as a `ty`, at the exit at `span`.
    pub(super) fn give_back(&mut self, env: &mut Env, slot: Slot, ty: Type, span: Span) {
        let set = self.read(env, slot, Need::Take, span);
        if let Some(declared) = ty.state
            && let Some(object) = rules::wrong_state(self.program, &set, declared)
        {
            let promise = self.body.slot(slot).span;
            self.report(Mistake(Code::WrongState, span, promise), slot, &set, |advice, culprit| {
                advice
                    .wrong_state(culprit, object, declared, span)
                    .related(promise, "it goes back to the caller")
            });
        }
        env.remove(slot.index());
    }

    /// Checks the element of a `for` against the state that its variable declares.
    pub(super) fn fill_element(&mut self, env: &mut Env, each: &EachOp) {
        let EachOp { list, element, span, .. } = *each;
        // Only a list that the loop has taken gives it elements to finish.
        if self.body.slot(list).kind == SlotKind::Rest {
            let list = self.set_of(env, list);
            self.fill_from(env, element, &list);
        } else {
            self.fill(env, element);
        }
        let set = self.set_of(env, element);
        let set =
            self.conform(set, self.body.slot(element).declared_state, &Rvalue::read(element, span));
        env.update(element.index(), &set);
    }
}
