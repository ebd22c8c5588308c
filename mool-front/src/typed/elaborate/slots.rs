//! What each slot holds, the variables made for slots, and the end of their scope.

use std::sync::Arc;

use super::Elaborator;
use crate::flow::ir::{Slot, SlotKind, Slots};
use crate::flow::trie::{NeedsCleanup, Trie};
use crate::program::{Base, Type};
use crate::typed::error::{Broken, OrBroken};
use crate::typed::{Block, Shape, Step, Value, Var, VarInfo, VarKind};
use crate::usage::StateKind;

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
        let needs_cleanup =
            value.shape.as_ref().filter(|_| self.lending(slot).is_none()).is_some_and(|shape| {
                shape.states.iter().any(|&state| self.program[state].must_go_on())
                    || self.program.kind_of(Type::plain(shape.base)) == StateKind::Linear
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
            Some(shape) if self.lending(slot).is_some() => {
                self.put(env, slot, self.at_home(slot, shape));
                return None;
            }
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
        let shape = Some(Shape::of_type(self.body.slot(slot).ty));
        let home = self.lending(slot).and_then(|_| self.make_home(slot, shape.clone()));
        self.define(env, slot, shape).or(home)
    }

    pub(super) fn fill_all(&mut self, env: &mut Env, slots: Slots) -> Vec<Option<Var>> {
        slots.iter().map(|slot| self.fill(env, slot)).collect()
    }

    /// Defines a slot as a test has found it.
    pub(super) fn narrow(
        &mut self,
        env: &mut Env,
        slot: Slot,
        shape: Option<Shape>,
    ) -> Result<Option<Var>, Broken> {
        let before = env.held(slot)?.clone();
        if self.lending(slot).is_some() {
            // What is inside an `Option` has all the states that are stored.
            let stored = self.homes.get(&slot).and_then(|home| home.shape.as_ref());
            let is_split = before.value.shape.as_ref().is_some_and(|shape| !shape.optional);
            let can_bind = is_split
                || stored
                    .zip(shape.as_ref())
                    .is_some_and(|(all, found)| all.states == found.states);
            return Ok(self.narrow_borrowed(env, slot, shape, can_bind));
        }
        let var = self.define(env, slot, shape);
        self.may_be_lent.extend(var);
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

    pub(super) fn variable_for(&mut self, slot: Slot, shape: Shape) -> Value {
        let place_name = self.body.place_name(self.program, slot);
        let name = match (place_name, self.body.slot(slot).kind, shape.base) {
            (Some(name), ..) => Arc::clone(name),
            (None, SlotKind::Error, _) => "error".into(),
            (None, _, Base::Class(class)) => Arc::clone(&self.program[class].name.text),
            (None, SlotKind::Rest, _) => "list".into(),
            (
                None,
                SlotKind::ResultOf(_) | SlotKind::ResultOfBuiltin(_) | SlotKind::ReturnValue,
                _,
            ) => "result".into(),
            (None, ..) => "value".into(),
        };
        let field = self.body.fields.get(slot.index()).copied();
        let is_temporary = !self.body.is_place(slot);
        let place = slot.index();
        let kind = self.lending(slot).map_or(VarKind::Owned, VarKind::Borrowed);
        self.add_variable(VarInfo {
            name,
            shape,
            place,
            field,
            is_temporary,
            kind,
            is_mutated: false,
        })
    }

    /// A variable that belongs to no slot.
    pub(super) fn temporary(&mut self, name: &str, shape: Shape) -> Value {
        let name = name.into();
        let place = self.body.slots.len() + self.vars.len();
        self.add_variable(VarInfo {
            name,
            shape,
            place,
            field: None,
            is_temporary: true,
            kind: VarKind::Owned,
            is_mutated: false,
        })
    }

    fn add_variable(&mut self, info: VarInfo) -> Value {
        let value = Value::of_var(Var(self.vars.len()), info.shape.clone());
        self.vars.push(info);
        value
    }
}
