//! Values, and the places that they are read from and written to.

use super::Elaborator;
use super::slots::Env;
use crate::flow::ir::{Need, Rvalue, RvalueKind, Slot};
use crate::program::{Base, FieldId, Literal, StateId};
use crate::typed::error::{Broken, OrBroken};
use crate::typed::{Access, Shape, Step, Value, ValueKind};

impl Elaborator<'_> {
    pub(super) fn value(
        &mut self,
        env: &mut Env,
        value: &Rvalue,
        need: Need,
    ) -> Result<Value, Broken> {
        Ok(match &value.kind {
            RvalueKind::Read(slot) if need == Need::Look => env.value(*slot)?,
            RvalueKind::Read(slot) => self.take(env, *slot)?,
            RvalueKind::Literal(literal) => literal_value(literal),
            RvalueKind::This => self.this()?,
            RvalueKind::Unknown => return Err(Broken::new("an expression has an error")),
            RvalueKind::Label(id, side, values) => {
                Value::of_side(Base::Enum(*id), *side, self.values(env, values, Need::Take)?)
            }
            RvalueKind::Collection(base, elements) => {
                Value::plain(ValueKind::Collection(self.values(env, elements, Need::Take)?), *base)
            }
            RvalueKind::Not(operand) => self.value(env, operand, Need::Take)?.negated(),
            RvalueKind::Negate(operand) => {
                let operand = Box::new(self.value(env, operand, Need::Take)?);
                Value::plain(ValueKind::Negate(operand, value.span), Base::Int)
            }
            RvalueKind::Compare(op, pair) => {
                Value::plain(ValueKind::Compare(*op, self.pair(env, pair)?), Base::Bool)
            }
            RvalueKind::Arithmetic(op, at, pair) => {
                Value::plain(ValueKind::Arithmetic(*op, *at, self.pair(env, pair)?), Base::Int)
            }
            RvalueKind::Concat(parts) => {
                Value::plain(ValueKind::Concat(self.values(env, parts, Need::Look)?), Base::String)
            }
        })
    }

    pub(super) fn values(
        &mut self,
        env: &mut Env,
        values: &[Rvalue],
        need: Need,
    ) -> Result<Vec<Value>, Broken> {
        values.iter().map(|value| self.value(env, value, need)).collect()
    }

    fn pair(
        &mut self,
        env: &mut Env,
        [left, right]: &[Rvalue; 2],
    ) -> Result<Box<[Value; 2]>, Broken> {
        Ok(Box::new([self.value(env, left, Need::Take)?, self.value(env, right, Need::Take)?]))
    }

    pub(super) fn this(&self) -> Result<Value, Broken> {
        let shape = Shape::of_state(self.program, self.shared_state()?);
        Ok(Value { kind: ValueKind::This, shape: Some(shape) })
    }

    pub(super) fn shared_state(&self) -> Result<StateId, Broken> {
        self.shared.or_broken("`this` is used as shared, but is not")
    }

    /// Takes the value of a slot. A linear object leaves `null` there.
    pub(super) fn take(&mut self, env: &mut Env, slot: Slot) -> Result<Value, Broken> {
        let value = env.value(slot)?;
        let Some(shape) = value.shape.clone().filter(|shape| shape.is_moved(self.program)) else {
            return Ok(value);
        };
        let states = shape.states.iter().copied();
        let shared: Vec<StateId> = states.filter(|&it| !self.program[it].is_linear()).collect();
        if shared.is_empty() {
            self.put(env, slot, Value::null());
            return Ok(value);
        }
        // Only run time can tell whether it moves or is copied.
        let left = Shape { base: shape.base, states: shared.into(), optional: true };
        let left = self.define(env, slot, Some(left)).or_broken("a cell holds a linear object")?;
        let taken = self.temporary("taken", shape);
        self.steps.push(Step::Separate { from: value, taken: taken.var(), left });
        Ok(taken)
    }

    /// A value that goes into a place. A temporary that it comes from must not drop it again.
    fn assigned_value(
        &mut self,
        env: &mut Env,
        value: &Rvalue,
        need: Need,
    ) -> Result<Value, Broken> {
        let assigned = self.value(env, value, need)?;
        if let RvalueKind::Read(source) = value.kind
            && !self.body.is_place(source)
        {
            env.remove(source.index());
        }
        Ok(assigned)
    }

    pub(super) fn assign(
        &mut self,
        env: &mut Env,
        slot: Slot,
        value: &Rvalue,
        need: Need,
    ) -> Result<(), Broken> {
        let value = self.assigned_value(env, value, need)?;
        if self.lending(slot).is_some() {
            self.assign_borrowed(env, slot, value);
            return Ok(());
        }
        // The first assignment brings a slot into scope.
        if let Some(old) = env.get(slot.index()) {
            let is_to_itself = value.var().is_some() && value == old.value;
            if is_to_itself {
                return Ok(());
            }
            self.drop_value(old.value.clone());
        }
        let is_constant = matches!(value.kind, ValueKind::Literal(_) | ValueKind::This);
        if is_constant && !self.body.is_place(slot) {
            self.put(env, slot, value);
        } else {
            self.define_as(env, slot, value);
        }
        Ok(())
    }

    /// The value of a cell, as far as this call knows it.
    pub(super) fn cell_value(&self, env: &Env, slot: Slot) -> Result<Value, Broken> {
        let field = self.cell_field(slot)?;
        let instance = self.instance.or_broken("the start of the program has a cell")?;
        let cell = &instance.solution.cells[field.index()];
        let base = self.plan.field_type(self.shared_state()?, field);
        let Some(shape) = Shape::of_set(&cell.set, base) else { return Ok(Value::null()) };

        let was_seen_set = env.held(slot)?.value.is_always(Base::Unit);
        let is_set = was_seen_set && cell.null_store.is_none();
        let seen = if is_set { shape.present() } else { shape.clone() };
        if seen.is_trivial(self.program) {
            return Ok(Value::trivial(seen));
        }
        let is_narrower = seen != shape;
        let stored = Value { kind: ValueKind::Field(field), shape: Some(shape) };
        if is_narrower {
            return Ok(Value { kind: ValueKind::Known(Box::new(stored)), shape: Some(seen) });
        }
        Ok(stored)
    }

    pub(super) fn load(&mut self, env: &mut Env, slot: Slot, cell: Slot) -> Result<(), Broken> {
        let value = self.cell_value(env, cell)?;
        match self.access(self.cell_field(cell)?)? {
            // It never changes, so it can be read where it is used.
            None | Some(Access::Plain) => self.put(env, slot, value),
            Some(Access::UnderLock | Access::Concurrent) => self.define_as(env, slot, value),
        }
        Ok(())
    }

    pub(super) fn store(
        &mut self,
        env: &mut Env,
        cell: Slot,
        value: &Rvalue,
    ) -> Result<(), Broken> {
        let value = self.assigned_value(env, value, Need::TakeNullable)?;
        let field = self.cell_field(cell)?;
        let is_stored = self.access(field)?.is_some();
        self.steps.push(if is_stored { Step::Store(field, value) } else { Step::Do(value) });
        self.note_cell_is_set(env, cell);
        Ok(())
    }

    fn cell_field(&self, slot: Slot) -> Result<FieldId, Broken> {
        self.body.cell(slot).or_broken("a slot is used as a cell, but is not")
    }

    /// Absent if the shared state does not store the field.
    fn access(&self, field: FieldId) -> Result<Option<Access>, Broken> {
        let layout = &self.layouts[self.shared_state()?.index()];
        Ok(layout.stored(field).map(|stored| stored.access))
    }
}

fn literal_value(literal: &Literal) -> Value {
    let base = match literal {
        Literal::Null => return Value::null(),
        Literal::Unit => Base::Unit,
        Literal::Int(_) => Base::Int,
        Literal::Bool(_) => Base::Bool,
        Literal::String(_) => Base::String,
    };
    Value::plain(ValueKind::Literal(literal.clone()), base)
}
