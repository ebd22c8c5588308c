//! What each slot holds, the variables made for slots, and the end of their scope.

use std::sync::Arc;

use super::Elaborator;
use crate::flow::ir::{Slot, SlotKind};
use crate::flow::trie::{NeedsCleanup, Trie};
use crate::program::Base;
use crate::typed::error::{Broken, OrBroken};
use crate::typed::{Block, Shape, Step, Value, Var, VarInfo};

/// What each slot that is in scope holds.
pub(super) type Env = Trie<Held>;

#[derive(Clone, PartialEq)]
pub(super) struct Held {
    /// For a cell, the shape alone counts: it is optional unless the cell is known to be set.
    pub value: Value,
    /// If a test has narrowed the slot, the variable from before the test, which still has the same
    /// value. Where the branches meet again, that variable saves a parameter.
    pub unnarrowed: Option<Var>,
    /// It must go on, or may own an extern object.
    needs_cleanup: bool,
}

impl Held {
    /// The earliest variable that has this value.
    pub fn original(&self) -> Option<Var> {
        self.unnarrowed.or(self.value.var())
    }
}

impl NeedsCleanup for Held {
    fn needs_cleanup(&self) -> bool {
        self.needs_cleanup
    }
}

impl Env {
    pub(super) fn held(&self, slot: Slot) -> Result<&Held, Broken> {
        self.get(slot.index()).or_broken("a slot is read that is out of scope")
    }

    pub(super) fn value(&self, slot: Slot) -> Result<Value, Broken> {
        Ok(self.held(slot)?.value.clone())
    }

    pub(super) fn set_unnarrowed(&mut self, slot: Slot, var: Option<Var>) -> Result<(), Broken> {
        let held = Held { unnarrowed: var, ..self.held(slot)?.clone() };
        self.set(slot.index(), held);
        Ok(())
    }
}

impl Elaborator<'_> {
    pub(super) fn put(&self, env: &mut Env, slot: Slot, value: Value) {
        let needs_cleanup = value.shape.as_ref().is_some_and(|shape| {
            shape.states.iter().any(|&state| self.program[state].must_go_on())
                || self.plan.owns_extern(shape.base)
        });
        env.set(slot.index(), Held { value, unnarrowed: None, needs_cleanup });
    }

    /// Gives a slot a new value of this shape. Returns the variable for it, which the caller must
    /// bind, unless there is nothing to keep.
    pub(super) fn define(
        &mut self,
        env: &mut Env,
        slot: Slot,
        shape: Option<Shape>,
    ) -> Option<Var> {
        let value = match shape {
            None => Value::null(),
            Some(shape) if self.body.cell(slot).is_some() || shape.is_trivial(self.program) => {
                Value::trivial(shape)
            }
            Some(shape) => self.variable_for(slot, shape),
        };
        let var = value.var();
        self.put(env, slot, value);
        var
    }

    /// Defines a slot as `value`, which is evaluated now.
    pub(super) fn define_as(&mut self, env: &mut Env, slot: Slot, value: Value) {
        if let Some(var) = self.define(env, slot, value.shape.clone()) {
            self.steps.push(Step::Let(var, value));
        }
    }

    /// Defines a slot by its type.
    pub(super) fn fill(&mut self, env: &mut Env, slot: Slot) -> Option<Var> {
        self.define(env, slot, Some(Shape::of_type(self.body.slot(slot).ty)))
    }

    /// Defines a slot as a test has found it.
    pub(super) fn narrow(
        &mut self,
        env: &mut Env,
        slot: Slot,
        shape: Option<Shape>,
    ) -> Result<Option<Var>, Broken> {
        let before = env.held(slot)?.clone();
        let var = self.define(env, slot, shape);
        if before.value.shape.as_ref().is_some_and(|shape| !self.is_consumed_by_tests(shape)) {
            env.set_unnarrowed(slot, before.original())?;
        }
        Ok(var)
    }

    /// Whether a test moves the value into its branch. Any other value stays where it was, too.
    pub(super) fn is_consumed_by_tests(&self, shape: &Shape) -> bool {
        shape.is_moved(self.program) || self.plan.owns_extern(shape.base)
    }

    /// Ends the scope of the slots from `floor` up, the last first.
    pub(super) fn release(&mut self, env: &mut Env, floor: Slot) {
        for (_, held) in env.needing_cleanup(floor.index()).into_iter().rev() {
            self.drop_value(held.value.clone());
        }
        env.truncate(floor.index());
    }

    /// Nobody can tell when a value is dropped, unless it may own an extern object.
    pub(super) fn drop_value(&mut self, value: Value) {
        if value.var().is_some()
            && value.shape.as_ref().is_some_and(|shape| self.plan.owns_extern(shape.base))
        {
            self.steps.push(Step::Drop(value));
        }
    }

    /// The steps that keep this thread's objects alive, before code that never ends.
    pub(super) fn keeps(&self, env: &Env) -> Block {
        let alive = env.needing_cleanup(self.thread_floor.index()).into_iter();
        alive
            .filter(|(_, held)| held.value.var().is_some())
            .map(|(_, held)| Step::Keep(held.value.clone()))
            .collect()
    }

    fn variable_for(&mut self, slot: Slot, shape: Shape) -> Value {
        let place_name = self.body.place_name(self.program, slot);
        let name = match (place_name, self.body.slot(slot).kind, shape.base) {
            (Some(name), ..) => Arc::clone(name),
            (None, SlotKind::Error, _) => "error".into(),
            (None, _, Base::Class(class)) => Arc::clone(&self.program[class].name.text),
            (None, SlotKind::ResultOf(_) | SlotKind::ReturnValue, _) => "result".into(),
            (None, ..) => "value".into(),
        };
        let field = self.body.fields.get(slot.index()).copied();
        let is_temporary = !self.body.is_place(slot);
        self.add_variable(VarInfo { name, shape, place: slot.index(), field, is_temporary })
    }

    /// A variable that belongs to no slot.
    pub(super) fn temporary(&mut self, name: &str, shape: Shape) -> Value {
        let (name, place) = (name.into(), self.body.slots.len() + self.vars.len());
        self.add_variable(VarInfo { name, shape, place, field: None, is_temporary: true })
    }

    fn add_variable(&mut self, info: VarInfo) -> Value {
        let value = Value::of_var(Var(self.vars.len()), info.shape.clone());
        self.vars.push(info);
        value
    }
}
