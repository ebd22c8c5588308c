//! Values, and the places that they are read from and written to.

use super::{Env, Writer, held};
use crate::flow::code::{self, Holder, Need, Slot};
use crate::program::{Base, Literal};
use crate::typed::{Access, Shape, Step, Value, ValueKind};

impl Writer<'_> {
    pub(super) fn value(&mut self, env: &mut Env, value: &code::Value, need: Need) -> Value {
        let mut operand = |operand| self.value(env, operand, Need::Use);
        match &value.kind {
            code::ValueKind::Read(slot) if need == Need::Look => held(env, *slot).value,
            code::ValueKind::Read(slot) => self.take(env, *slot),
            code::ValueKind::Literal(literal) => {
                let base = match literal {
                    Literal::Null => return Value::null(),
                    Literal::Unit => Base::Unit,
                    Literal::Int(_) => Base::Int,
                    Literal::Bool(_) => Base::Bool,
                    Literal::String(_) => Base::String,
                };
                Value::plain(ValueKind::Literal(literal.clone()), base)
            }
            code::ValueKind::This | code::ValueKind::Unknown => self.this(),
            code::ValueKind::Label(id, side, payload) => {
                super::side_value(Base::Enum(*id), *side, payload.as_deref().map(operand))
            }
            code::ValueKind::Not(inner) => operand(inner).negated(),
            code::ValueKind::Negate(inner) => {
                Value::plain(ValueKind::Negate(Box::new(operand(inner)), value.span), Base::Int)
            }
            code::ValueKind::Compare(op, pair) => Value::plain(
                ValueKind::Compare(*op, Box::new(pair.each_ref().map(operand))),
                Base::Bool,
            ),
            code::ValueKind::Arithmetic(op, at, pair) => Value::plain(
                ValueKind::Arithmetic(*op, *at, Box::new(pair.each_ref().map(operand))),
                Base::Int,
            ),
            code::ValueKind::Concat(parts) => Value::plain(
                ValueKind::Concat(
                    parts.iter().map(|part| self.value(env, part, Need::Look)).collect(),
                ),
                Base::String,
            ),
        }
    }

    pub(super) fn this(&self) -> Value {
        Value {
            kind: ValueKind::This,
            shape: self.shared.map(|state| Shape::of_state(self.program, state)),
        }
    }

    pub(super) fn take(&mut self, env: &mut Env, slot: Slot) -> Value {
        let value = held(env, slot).value;
        let Some(shape) = value.shape.clone().filter(|shape| shape.is_moved(self.program)) else {
            return value;
        };
        let shared: Vec<_> = shape
            .states
            .iter()
            .copied()
            .filter(|&state| !self.program[state].is_linear())
            .collect();
        let left = (!shared.is_empty()).then(|| Shape {
            base: shape.base,
            states: shared.into(),
            optional: true,
        });
        let Some(left) = self.define(env, slot, left) else { return value };
        let taken = self.temporary("taken", shape);
        self.steps.push(Step::Separate { from: value, taken: taken.var(), left });
        taken
    }

    /// A value that goes into a place. If it is a temporary's, that is its last use.
    fn moved(&mut self, env: &mut Env, value: &code::Value, need: Need) -> Value {
        let moved = self.value(env, value, need);
        if let code::ValueKind::Read(source) = value.kind
            && !matches!(self.code.slot(source).holder, Holder::Place(_))
        {
            env.remove(source.index());
        }
        moved
    }

    pub(super) fn assign(&mut self, env: &mut Env, slot: Slot, value: &code::Value, need: Need) {
        let value = self.moved(env, value, need);
        let old = held(env, slot).value;
        if value.var().is_some() && value == old {
            return;
        }
        self.drop_value(old);
        let is_constant = matches!(value.kind, ValueKind::Literal(_) | ValueKind::This);
        if is_constant && !matches!(self.code.slot(slot).holder, Holder::Place(_)) {
            return self.put(env, slot, value);
        }
        let var = self.define(env, slot, value.shape.clone());
        self.steps.extend(var.map(|var| Step::Let(var, value)));
    }

    /// The value of a shared field, as far as this call knows it.
    pub(super) fn cell(&self, env: &Env, cell: Slot) -> Value {
        let (Some(field), Some(solved), Some(state)) =
            (self.code.cell(cell), self.job.solved, self.shared)
        else {
            return Value::null();
        };
        let facts = &solved.cells[field.index()];
        let base = self.program[self.program[state].class].fields[field.index()].ty.base;
        let Some(shape) = Shape::of_set(&facts.set, base) else { return Value::null() };
        let is_known = facts.null_store.is_none()
            && held(env, cell).value.shape.is_some_and(|known| !known.optional);
        let seen = if is_known { shape.present() } else { shape.clone() };
        let is_narrower = seen != shape;
        let stored = Value { kind: ValueKind::Field(field), shape: Some(shape) };
        if seen.is_trivial(self.program) {
            Value::trivial(seen)
        } else if is_narrower {
            Value { kind: ValueKind::Known(Box::new(stored)), shape: Some(seen) }
        } else {
            stored
        }
    }

    pub(super) fn load(&mut self, env: &mut Env, slot: Slot, cell: Slot) {
        let value = self.cell(env, cell);
        if self.access(cell).is_none_or(|access| access == Access::Plain) {
            return self.put(env, slot, value);
        }
        let var = self.define(env, slot, value.shape.clone());
        self.steps.extend(var.map(|var| Step::Let(var, value)));
    }

    pub(super) fn store(&mut self, env: &mut Env, cell: Slot, value: &code::Value) {
        let value = self.moved(env, value, Need::Copy);
        self.steps.push(match self.access(cell).and(self.code.cell(cell)) {
            Some(field) => Step::Store(field, value),
            None => Step::Do(value),
        });
        self.define(env, cell, Some(Shape::plain(Base::Unit)));
    }

    /// Absent if the field is not stored.
    fn access(&self, cell: Slot) -> Option<Access> {
        Some(self.layouts[self.shared?.index()].stored(self.code.cell(cell)?)?.access)
    }
}
