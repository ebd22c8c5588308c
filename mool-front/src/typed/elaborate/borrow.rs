//! Borrowed places, and the places that a call changes in place.
//!
//! A borrowed place has one variable throughout, its *home*, in the shape in which it is stored.
//! Where the checker knows more than that, the slot holds the home under [`ValueKind::Known`], or
//! after a test a reference to what is inside it. Such a reference is given up wherever the home may
//! be used: at an assignment, a self call, a loop, and where paths that differ meet.

use super::Elaborator;
use super::slots::Env;
use crate::flow::ir::{LoweredBody, Slot};
use crate::ordered::OrderedSet;
use crate::program::Lending;
use crate::typed::error::Broken;
use crate::typed::{Passing, Role, Shape, Step, Value, ValueKind, Var};

/// The fields that a function is lent as `&`, unless that is because its offer borrows them all.
pub(super) fn lent_fields(role: &Role, body: &LoweredBody) -> OrderedSet<Slot> {
    let interface = role.interface().filter(|interface| interface.borrowing.is_none());
    let inputs = interface.into_iter().flat_map(|interface| &interface.inputs);
    let lent = inputs.filter(|input| input.passing == Passing::Borrowed(Lending::Shared));
    lent.filter_map(|input| body.slot_of(input.field)).collect()
}

impl Elaborator<'_> {
    pub(super) fn lending(&self, slot: Slot) -> Option<Lending> {
        if self.lent_fields.contains(&slot) {
            return Some(Lending::Shared);
        }
        self.body.lending(slot, self.job.role.borrowing())
    }

    /// Makes the home of a borrowed slot, unless there is nothing to store. Gives its variable, which
    /// the caller must bind.
    pub(super) fn make_home(&mut self, slot: Slot, stored: Option<Shape>) -> Option<Var> {
        let home = self.variable_for(slot, stored.filter(|shape| !shape.is_trivial(self.program))?);
        let var = home.var();
        self.homes.insert(slot, home);
        var
    }

    /// The value of a borrowed slot that is known to have this shape.
    pub(super) fn at_home(&self, slot: Slot, shape: Shape) -> Value {
        match self.homes.get(&slot).filter(|_| !shape.is_trivial(self.program)) {
            None => Value::trivial(shape),
            Some(home) if home.shape.as_ref() == Some(&shape) => home.clone(),
            Some(home) => {
                Value { kind: ValueKind::Known(Box::new(home.clone())), shape: Some(shape) }
            }
        }
    }

    /// Gives up any reference into a borrowed slot.
    pub(super) fn go_home(&mut self, env: &mut Env, slot: Slot) -> Result<(), Broken> {
        let shape = env.value(slot)?.shape;
        self.define(env, slot, shape);
        Ok(())
    }

    /// What a test has found in a borrowed slot. Gives the reference that the test must bind, if one
    /// can have that shape.
    pub(super) fn narrow_borrowed(
        &mut self,
        env: &mut Env,
        slot: Slot,
        shape: Option<Shape>,
        can_bind: bool,
    ) -> Option<Var> {
        let Some(inside) =
            shape.clone().filter(|shape| can_bind && !shape.is_trivial(self.program))
        else {
            return self.define(env, slot, shape);
        };
        let reference = self.variable_for(slot, inside);
        let var = reference.var();
        let outer = env.get(slot.index()).and_then(|held| held.value.var());
        self.outer_references.extend(var.zip(outer));
        self.put(env, slot, reference);
        var
    }

    pub(super) fn assign_borrowed(&mut self, env: &mut Env, slot: Slot, value: Value) {
        let shape = match self.body.slot(slot).lending {
            Some(_) => Some(Shape::of_type(self.body.slot(slot).ty)),
            None => value.shape.clone(),
        };
        self.steps.push(match self.homes.get(&slot) {
            Some(home) => Step::Assign(value, home.clone()),
            None => Step::Do(value),
        });
        self.define(env, slot, shape);
    }

    /// The value of a slot, as a variable that a call may change in place.
    pub(super) fn changeable(&mut self, env: &mut Env, slot: Slot) -> Result<Value, Broken> {
        let value = env.value(slot)?;
        if value.var().is_some_and(|var| self.may_be_lent.contains(&var))
            && self.lending(slot).is_none()
        {
            self.define_as(env, slot, value);
        }
        // An earlier variable has the old value.
        env.set_unnarrowed(slot, None)?;
        let value = env.value(slot)?;
        // An `&mut` reference can only come from another, as when a split follows a test for `null`.
        let mut changed = value.as_stored().var();
        while let Some(var) = changed {
            self.vars[var.0].is_mutated = true;
            changed = self.outer_references.get(&var).copied();
        }
        Ok(value)
    }
}
