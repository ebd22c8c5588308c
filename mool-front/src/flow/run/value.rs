//! Reading and assigning places.

use super::Run;
use crate::diagnostic::Code;
use crate::flow::advice::{Advice, Culprit, Misuse};
use crate::flow::env::Env;
use crate::flow::findings::Mistake;
use crate::flow::ir::{Context, Loss, Need, Rvalue, RvalueKind, Slot};
use crate::flow::observations::PlaceSeen;
use crate::flow::rules;
use crate::flow::set::{Cause, Fact, Possibility, Set};
use crate::flow::solution::Event;
use crate::program::{Base, Literal, StateId, Type};
use crate::source::Span;

impl Run<'_, '_> {
    /// Gives the set of a value, and moves out of `env` the linear objects that it takes.
    pub(super) fn eval(&mut self, env: &mut Env, value: &Rvalue, need: Need) -> Set {
        let span = value.span;
        match &value.kind {
            RvalueKind::Read(slot) => {
                let set = self.read(env, *slot, need, span);
                if need != Need::Look && set.may_be_linear() {
                    if !self.check_owned(*slot, &set, Misuse::Move, span) {
                        env.set(slot.index(), Set::unknown());
                        return Set::unknown();
                    }
                    env.set(slot.index(), rules::after_taking(&set, span));
                }
                set
            }
            RvalueKind::Literal(Literal::Null) if need == Need::TakeNullable => {
                Set::one(Possibility::Null, Cause::Given, span)
            }
            RvalueKind::Literal(Literal::Null) => {
                let mistake = Mistake::at(Code::NoValue, span);
                self.worklist.errors.report(mistake, || Advice::null_given(span));
                Set::unknown()
            }
            RvalueKind::This => self.this(span),
            RvalueKind::Unknown => Set::unknown(),
            RvalueKind::Literal(_) => Set::plain(),
            RvalueKind::Label(id, side, values) => {
                for (value, &ty) in values.iter().zip(&self.program[*id].labels[*side].values) {
                    self.pass(env, value, ty);
                }
                Set::of_type(self.program, Type::plain(Base::Enum(*id)), span)
            }
            RvalueKind::Collection(base, elements) => self.collection(env, *base, elements, span),
            RvalueKind::Not(operand) | RvalueKind::Negate(operand) => {
                self.operator(env, std::slice::from_ref(operand), Need::Take)
            }
            RvalueKind::Compare(_, operands) | RvalueKind::Arithmetic(_, _, operands) => {
                self.operator(env, &**operands, Need::Take)
            }
            RvalueKind::Concat(parts) => self.operator(env, parts, Need::Look),
        }
    }

    fn operator(&mut self, env: &mut Env, operands: &[Rvalue], need: Need) -> Set {
        for operand in operands {
            self.eval(env, operand, need);
        }
        Set::plain()
    }

    /// Checks a value without taking it.
    pub(super) fn require(&mut self, env: &mut Env, value: &Rvalue, need: Need) {
        match value.kind {
            RvalueKind::Read(slot) => self.read(env, slot, need, value.span),
            _ => self.eval(env, value, need),
        };
    }

    /// The set of a slot, which has to meet `need`. Nothing moves.
    pub(super) fn read(&mut self, env: &mut Env, slot: Slot, need: Need, span: Span) -> Set {
        let set = self.set_of(env, slot);
        if self.check_present(slot, &set, need, span) {
            return set;
        }
        env.set(slot.index(), Set::unknown());
        Set::unknown()
    }

    /// Tells whether `set`, which is that of `slot`, meets `need`, and reports it if not.
    pub(super) fn check_present(&mut self, slot: Slot, set: &Set, need: Need, span: Span) -> bool {
        self.note_read(slot, set, span);
        let Some(missing) = rules::missing_value(set, need) else { return true };
        let cell = self.field(slot).filter(|&field| self.worklist.solution.context.is_cell(field));
        let null_store =
            cell.and_then(|cell| self.worklist.solution.cells[cell.index()].null_store);
        self.report(self.no_value_mistake(slot, missing), slot, set, |advice, culprit| {
            advice.no_value(culprit, missing, null_store, span)
        });
        false
    }

    /// All the reads that miss a value for one reason are one mistake; for a field, in one method.
    fn no_value_mistake(&self, slot: Slot, missing: Fact) -> Mistake {
        let (Some(field), Some(method)) = (self.field(slot), self.body.method) else {
            return Mistake(Code::NoValue, missing.origin, self.body.slot(slot).span);
        };
        let reason = match missing.cause {
            // That origin is the outside call, which all its call-local fields have in common.
            Cause::CallStart => self.program[self.worklist.class].fields[field.index()].name.span,
            _ => missing.origin,
        };
        Mistake(Code::NoValue, reason, self.program[method].name.span)
    }

    /// Keeps what the warning `call-local-read` and an editor need to know of a read.
    pub(super) fn note_read(&mut self, slot: Slot, set: &Set, span: Span) {
        let is_place = self.body.is_place(slot);
        if is_place
            && let Some(field) = self.field(slot)
            && let [Fact { cause: Cause::CallStart, .. }] = set.facts()
        {
            self.early_reads.entry(field).or_insert(span);
        }
        if is_place || self.body.cell(slot).is_some() {
            self.observe_place(set, span);
        }
    }

    pub(super) fn observe_place(&mut self, set: &Set, span: Span) {
        if self.worklist.inputs.observing && !set.is_unknown() {
            let states = set.states().collect();
            let seen = PlaceSeen { span, states, may_be_absent: set.may_be_absent() };
            self.trace.events.push(Event::Place(Box::new(seen)));
        }
    }

    fn this(&mut self, span: Span) -> Set {
        match self.worklist.solution.context {
            Context::Shared { state, .. } => {
                Set::one(Possibility::of(self.program, state), Cause::Given, span)
            }
            Context::Linear => {
                self.this_escapes("`this` cannot be used as a value here", span);
                Set::unknown()
            }
            Context::Unknown => Set::unknown(),
        }
    }

    pub(super) fn this_escapes(&mut self, message: &str, span: Span) {
        let entrance = self.entrance();
        self.worklist.errors.report(Mistake::at(Code::ThisEscapes, span), || {
            Advice::new(self.program).this_escapes(message, span, self.body.method, entrance)
        });
    }

    /// Evaluates an argument or a payload, which must fit the type `ty`.
    pub(super) fn pass(&mut self, env: &mut Env, value: &Rvalue, ty: Type) {
        let set = self.eval(env, value, Need::for_type(ty));
        self.conform(set, ty.state, value);
    }

    /// Checks the set of `value` against a declared state. Gives it back, or unknown after an error.
    pub(super) fn conform(&mut self, set: Set, declared: Option<StateId>, value: &Rvalue) -> Set {
        let Some(declared) = declared else { return set };
        let Some(object) = rules::wrong_state(self.program, &set, declared) else { return set };
        let mistake = Mistake::at(Code::WrongState, value.span);
        let describe = |advice: &Advice, culprit: &Culprit| {
            advice.wrong_state(culprit, object, declared, value.span)
        };
        if let RvalueKind::Read(slot) = value.kind {
            self.report(mistake, slot, &set, describe);
        } else {
            // The only object that is not read from a slot is `this`.
            let advice = Advice::new(self.program);
            self.worklist.errors.report(mistake, || describe(&advice, &Culprit::this()));
        }
        Set::unknown()
    }

    pub(super) fn assign(
        &mut self,
        env: &mut Env,
        slot: Slot,
        value: &Rvalue,
        need: Need,
        span: Span,
    ) {
        let set = self.eval(env, value, need);
        let set = self.conform(set, self.body.slot(slot).declared_state, value);
        let set = self.assign_if_borrowed(slot, set, span);
        if let Some(old) = env.get(slot.index()).filter(|_| !self.is_read_only(slot)) {
            self.lose(slot, old, Loss::Overwritten, span);
            self.warn_if_meant_for_thread(slot, old, span);
        }
        self.note_store(slot, &set);
        // These causes are true of the place that the value came from, and not of this one.
        let set = set.map(|fact| match fact.cause {
            Cause::CopiedToThread | Cause::CallStart => {
                Fact { cause: Cause::Given, origin: span, ..fact }
            }
            _ => fact,
        });
        env.set(slot.index(), set);
    }

    /// Keeps what the warning `call-local-read` needs to know of an assignment.
    pub(super) fn note_store(&mut self, slot: Slot, set: &Set) {
        if matches!(self.worklist.solution.context, Context::Shared { .. })
            && set.may_be_linear()
            && let Some(field) = self.field(slot)
        {
            self.made_linear.push(field);
        }
    }

    /// What a slot holds now. For a cell, that is all that any call may have stored there.
    pub(super) fn current_set(&mut self, env: &Env, slot: Slot) -> Set {
        let known = self.set_of(env, slot);
        let Some(field) = self.body.cell(slot) else { return known };
        let cell = &mut self.worklist.solution.cells[field.index()];
        if let Some(reader) = self.id {
            cell.readers.insert(reader);
        }
        cell.seen_by(&known)
    }

    pub(super) fn store(&mut self, env: &mut Env, cell: Slot, value: &Rvalue, span: Span) {
        let mut set = self.eval(env, value, Need::TakeNullable);
        // A linear object makes the field call-local, and the whole state is then checked again.
        // Until then, nothing should follow from this store.
        let is_linear = set.may_be_linear();
        if !is_linear {
            set = self.conform(set, self.body.slot(cell).declared_state, value);
        }
        let stored = set.map(|fact| match fact.what {
            what if what.is_absent() => Fact { what, cause: Cause::Given, origin: span },
            _ => fact,
        });
        if let Some(field) = self.body.cell(cell) {
            self.worklist.store(field, &stored, span);
        }
        let known = if is_linear { Set::unknown() } else { Set::plain() };
        env.update(cell.index(), &known);
    }
}
