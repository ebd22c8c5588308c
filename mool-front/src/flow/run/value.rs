//! Reading and assigning places.

use super::{Env, Run, held, update};
use crate::diagnostic::Code;
use crate::flow::PlaceSeen;
use crate::flow::advice::Advice;
use crate::flow::code::{Context, Holder, Loss, Need, Slot, Value, ValueKind};
use crate::flow::set::{Cause, Fact, Possibility, Set};
use crate::flow::solver::Event;
use crate::program::{Literal, StateId, Type};
use crate::source::Span;

impl Run<'_, '_> {
    pub(super) fn eval(&mut self, env: &mut Env, value: &Value, need: Need) -> Set {
        let span = value.span;
        match &value.kind {
            ValueKind::Read(slot) => {
                let set = self.look(env, *slot, need, span);
                if need != Need::Look && set.may_be_linear() {
                    env.set(slot.index(), set.after_taking(Cause::Moved, span));
                }
                return set;
            }
            ValueKind::Literal(Literal::Null) if need == Need::Copy => {
                return Set::one(Possibility::Null, Cause::Given, span);
            }
            ValueKind::Literal(Literal::Null) => {
                self.solver.report(Code::NoValue, [span; 2], |_| Advice::null_given(span));
                return Set::unknown();
            }
            ValueKind::This => return self.this(span),
            ValueKind::Unknown => return Set::unknown(),
            ValueKind::Literal(_) | ValueKind::Label(_, _, None) => {}
            ValueKind::Label(id, side, Some(payload)) => {
                self.program[*id].labels[*side]
                    .payload
                    .into_iter()
                    .for_each(|ty| self.give(env, payload, ty));
            }
            ValueKind::Not(operand) | ValueKind::Negate(operand) => {
                drop(self.eval(env, operand, Need::Use))
            }
            ValueKind::Compare(_, operands) | ValueKind::Arithmetic(_, _, operands) => {
                operands.iter().for_each(|operand| drop(self.eval(env, operand, Need::Use)));
            }
            ValueKind::Concat(parts) => {
                parts.iter().for_each(|part| drop(self.eval(env, part, Need::Look)))
            }
        }
        Set::plain()
    }

    pub(super) fn require(&mut self, env: &mut Env, value: &Value, need: Need) {
        match value.kind {
            ValueKind::Read(slot) => drop(self.look(env, slot, need, value.span)),
            _ => drop(self.eval(env, value, need)),
        }
    }

    /// The set of a slot, which has to meet `need`.
    pub(super) fn look(&mut self, env: &mut Env, slot: Slot, need: Need, span: Span) -> Set {
        let set = held(env, slot.index());
        self.note_read(slot, &set, span);
        let gone = set.find(|what| what == Possibility::Gone);
        let Some(fact) =
            gone.or_else(|| set.find(|what| what == Possibility::Null && need != Need::Copy))
        else {
            return set;
        };
        let method = self.code.method.map_or(span, |method| self.program[method].name.span);
        let loaded = self.field(slot).filter(|&field| self.solver.solved.context.is_cell(field));
        let null_store =
            loaded.and_then(|field| self.solver.solved.cells[field.index()].null_store);
        let mistake = [
            fact.origin,
            if self.field(slot).is_some() { method } else { self.code.slot(slot).span },
        ];
        let mistake =
            self.field(slot).filter(|_| fact.cause == Cause::CallStart).map_or(mistake, |field| {
                [self.program[self.solver.class].fields[field.index()].name.span, method]
            });
        self.report(Code::NoValue, mistake, slot, &set, |advice, subject| {
            advice.no_value(subject, fact, null_store, span)
        });
        env.set(slot.index(), Set::unknown());
        Set::unknown()
    }

    pub(super) fn note_read(&mut self, slot: Slot, set: &Set, span: Span) {
        let holder = self.code.slot(slot).holder;
        if let (Holder::Place(_), Some(field), [Fact { cause: Cause::CallStart, .. }]) =
            (holder, self.field(slot), set.facts())
        {
            self.early_reads.entry(field).or_insert(span);
        }
        if matches!(holder, Holder::Place(_) | Holder::Cell(_)) {
            self.observe(set, span);
        }
    }

    pub(super) fn observe(&mut self, set: &Set, span: Span) {
        if self.solver.inputs.observing && !set.is_unknown() {
            let seen = PlaceSeen {
                span,
                states: set.states().collect(),
                may_be_absent: set.may_be_absent(),
            };
            self.trace.events.push(Event::Place(Box::new(seen)));
        }
    }

    fn this(&mut self, span: Span) -> Set {
        match self.solver.solved.context {
            Context::Shared { state, .. } => {
                return Set::one(Possibility::of(self.program, state), Cause::Given, span);
            }
            Context::Linear => self.this_escapes("`this` cannot be used as a value here", span),
            Context::Unknown => {}
        }
        Set::unknown()
    }

    pub(super) fn this_escapes(&mut self, message: &str, span: Span) {
        let (method, spec) = (self.code.method, self.spec);
        self.solver.report(Code::ThisEscapes, [span; 2], |solver| {
            Advice(solver.inputs.program).this_escapes(
                message,
                span,
                method,
                solver.solved.specs[spec.0].entrance,
            )
        });
    }

    /// Evaluates an argument or a payload.
    pub(super) fn give(&mut self, env: &mut Env, value: &Value, ty: Type) {
        let set = self.eval(env, value, Need::for_type(ty));
        self.conform(set, ty.state, value);
    }

    fn conform(&mut self, set: Set, declared: Option<StateId>, value: &Value) -> Set {
        let (program, span) = (self.program, value.span);
        let Some(declared) = declared else { return set };
        let is_wrong = |what: Possibility| {
            what.state().is_some_and(|state| !program.is_subtype(state, declared))
        };
        let Some(fact) = set.find(is_wrong) else { return set };
        match value.kind {
            ValueKind::Read(slot) => {
                self.report(Code::WrongState, [span; 2], slot, &set, |advice, subject| {
                    advice.wrong_state(subject, fact, declared, span)
                });
            }
            _ => self.solver.report(Code::WrongState, [span; 2], |_| {
                Advice(program).wrong_state(&Advice::this(), fact, declared, span)
            }),
        }
        Set::unknown()
    }

    pub(super) fn assign(
        &mut self,
        env: &mut Env,
        slot: Slot,
        value: &Value,
        need: Need,
        span: Span,
    ) {
        let set = self.eval(env, value, need);
        let set = self.conform(set, self.code.slot(slot).asks, value);
        if let Some(old) = env.get(slot.index()) {
            self.lose(slot, old, Loss::Overwritten, span);
            if let Some(spawn) = old.copied_at() {
                self.report_at_the_end(Advice::assigned_after_spawn(
                    &self.subject(slot, old),
                    spawn,
                    span,
                ));
            }
        }
        self.note_store(slot, &set);
        let is_inherited =
            |fact: Fact| matches!(fact.cause, Cause::CopiedToThread | Cause::CallStart);
        env.set(
            slot.index(),
            set.map(|fact| {
                if is_inherited(fact) {
                    Fact { cause: Cause::Given, origin: span, ..fact }
                } else {
                    fact
                }
            }),
        );
    }

    pub(super) fn note_store(&mut self, slot: Slot, set: &Set) {
        if set.may_be_linear() && matches!(self.solver.solved.context, Context::Shared { .. }) {
            self.made_linear.extend(self.field(slot));
        }
    }

    pub(super) fn cell(&mut self, env: &Env, slot: Slot) -> Set {
        let known = held(env, slot.index());
        self.code
            .cell(slot)
            .map_or_else(Set::unknown, |field| self.solver.read_cell(self.spec, field, &known))
    }

    pub(super) fn store(&mut self, env: &mut Env, cell: Slot, value: &Value, span: Span) {
        let set = self.eval(env, value, Need::Copy);
        let is_linear = set.may_be_linear();
        let stored =
            if is_linear { set } else { self.conform(set, self.code.slot(cell).asks, value) };
        let stored = stored.map(|fact| {
            if fact.what.is_absent() {
                Fact { cause: Cause::Given, origin: span, ..fact }
            } else {
                fact
            }
        });
        self.code.cell(cell).into_iter().for_each(|field| self.solver.store(field, &stored, span));
        // After a linear store the state is checked again, and until then nothing should follow from it.
        update(env, cell.index(), &if is_linear { Set::unknown() } else { Set::plain() });
    }
}
