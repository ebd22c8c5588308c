//! Chooses the functions to generate.
//!
//! - An *instance* is a method with the shapes of the fields that it touches. The checker's
//!   specialisations that differ only in what run time cannot tell apart are one instance.
//! - A *helper* is a private function for an instance. It takes the touched fields as arguments and
//!   gives them back, since in the middle of a call the object is in none of its states. Under an
//!   offer that borrows, it is lent them instead.
//! - A *job* is one function to write: an outside call, a constructor, a helper, or the start.
//!
//! An instance with one use is written into that outside call. Any other becomes a helper, to which
//! its outside calls *forward*. With `Shut = lin{open; Open + name; Shut}` and
//! `Open = lin{name; Open + close; end}`, where the fields that `name` touches are alike in both:
//!
//! ```text
//! Shut::open, Open::close     have the bodies of `open` and `close`
//! Shut::name, Open::name      forward to the helper
//! helper name                 has the body of `name`
//! ```

use std::sync::Arc;

use super::error::{Broken, OrBroken, ensure};
use super::{
    Borrowing, Ending, FunctionId, Input, Interface, Interfaces, InternalError, Outcome, Passing,
    Receiver, Returns, Role, Shape,
};
use crate::flow::analysis::ClassFacts;
use crate::flow::effects::Effects;
use crate::flow::ir::Context;
use crate::flow::solution::{Solution, Specialisation};
use crate::flow::{Analysis, Set};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Base, ClassId, FieldId, Lending, MethodId, Program, StateId, Type};

/// The shape of each field that a method touches. For a cell it is that of a `void`, which is
/// optional unless the cell is known not to be `null`.
pub type Shapes = Vec<Option<Shape>>;

pub struct Plan<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    pub interfaces: Interfaces,
    /// By [`FunctionId`].
    pub jobs: Vec<Job>,
    instances: OrderedMap<InstanceKey, Instance<'a>>,
    /// The classes and enums whose values may own an extern object.
    owns_extern: OrderedSet<Base>,
}

/// With the shapes on entry.
type InstanceKey = (Setting, MethodId, Shapes);

/// How a method has the object's fields.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Setting {
    Owned,
    Borrowed(Borrowing),
    Shared(StateId),
}

impl Setting {
    pub fn of(shared: Option<StateId>, borrowing: Option<Borrowing>) -> Self {
        shared.map(Self::Shared).or(borrowing.map(Self::Borrowed)).unwrap_or(Self::Owned)
    }
}

#[derive(Clone, Copy)]
pub struct InstanceId(usize);

pub struct Job {
    pub role: Role,
    /// Absent for the start of the program.
    pub instance: Option<InstanceId>,
    /// It only calls the helper for its instance.
    pub forwards: bool,
}

pub struct Instance<'a> {
    pub solution: &'a Solution,
    /// The first of those that it stands for.
    pub specialisation: &'a Specialisation,
    pub entry: Shapes,
    pub exits: OrderedMap<Outcome, Shapes>,
    /// What a self call invokes: a helper, or the outside call if that would be the same.
    pub function: Option<FunctionId>,
    outside_calls: usize,
    is_self_called: bool,
}

/// A function that can be called from outside a class, with the instance that it runs.
struct OutsideCall {
    role: Role,
    instance: InstanceId,
}

impl<'a> Plan<'a> {
    pub fn new(program: &'a Program, analysis: &'a Analysis) -> Result<Self, InternalError> {
        let mut plan = Self {
            program,
            analysis,
            interfaces: Interfaces::new(program, analysis),
            jobs: Vec::new(),
            instances: OrderedMap::default(),
            owns_extern: owners_of_externs(program),
        };
        for (class, facts) in program.class_ids().zip(&analysis.classes) {
            if program[class].is_extern() {
                continue;
            }
            plan.add_linear_states(class, facts)?;
            for (&state, solution) in &facts.shared {
                plan.add_shared_state(state, solution)?;
            }
        }
        if program.main.is_some() {
            plan.jobs.push(Job { role: Role::Start, instance: None, forwards: false });
        }
        Ok(plan)
    }

    fn add_linear_states(
        &mut self,
        class: ClassId,
        facts: &'a ClassFacts,
    ) -> Result<(), InternalError> {
        let program = self.program;
        let first_instance = self.instances.len();
        self.add_instances(None, &facts.linear)?;
        let mut calls = Vec::new();
        if let Some(method) = program[class].constructor {
            let role = Role::Constructor(Arc::clone(self.interfaces.of_function(method)));
            let all_null = vec![None; self.effects(method).touched.len()];
            calls.push(self.outside_call(role, (Setting::Owned, method, all_null))?);
        }
        for &state in facts.fields.keys().filter(|&&state| program[state].is_linear()) {
            for method in program[state].transitions.iter().map(|offer| offer.method) {
                let touched = self.effects(method).touched.iter();
                let entry = touched.map(|&field| self.field_shape(state, field)).collect();
                let role = self.role(state, method);
                let setting = Setting::of(None, role.borrowing());
                calls.push(self.outside_call(role, (setting, method, entry))?);
            }
        }
        self.add_jobs(first_instance, calls);
        Ok(())
    }

    fn add_shared_state(
        &mut self,
        state: StateId,
        solution: &'a Solution,
    ) -> Result<(), InternalError> {
        let first_instance = self.instances.len();
        self.add_instances(Some(state), solution)?;
        let mut calls = Vec::new();
        for (&method, &id) in &solution.outside_calls {
            let entry = self.shapes(solution, method, &solution[id].entry)?;
            calls.push(
                self.outside_call(
                    self.role(state, method),
                    (Setting::Shared(state), method, entry),
                )?,
            );
        }
        self.add_jobs(first_instance, calls);
        Ok(())
    }

    fn role(&self, state: StateId, method: MethodId) -> Role {
        Role::Method(state, Arc::clone(self.interfaces.of_method(state, method)))
    }

    fn outside_call(&self, role: Role, key: InstanceKey) -> Result<OutsideCall, InternalError> {
        match self.find_instance(key) {
            Ok(instance) => Ok(OutsideCall { role, instance }),
            Err(broken) => Err(InternalError::new(self.program, role.method(), broken)),
        }
    }

    fn add_instances(
        &mut self,
        shared: Option<StateId>,
        solution: &'a Solution,
    ) -> Result<(), InternalError> {
        for specialisation in solution.live() {
            let Specialisation { method, is_self_called, .. } = *specialisation;
            let entry = self.shapes(solution, method, &specialisation.entry)?;
            let key = (Setting::of(shared, specialisation.borrowing), method, entry.clone());
            if let Some(instance) = self.instances.get_mut(&key) {
                instance.is_self_called |= is_self_called;
                continue;
            }
            let mut exits = OrderedMap::default();
            for (&outcome, sets) in &specialisation.exits {
                exits.insert(outcome, self.shapes(solution, method, sets)?);
            }
            let instance = Instance {
                solution,
                specialisation,
                entry,
                exits,
                function: None,
                outside_calls: 0,
                is_self_called,
            };
            self.instances.insert(key, instance);
        }
        Ok(())
    }

    /// Adds the outside calls, and a helper for each instance from `first_instance` on that no
    /// outside call has the body of.
    fn add_jobs(&mut self, first_instance: usize, calls: Vec<OutsideCall>) {
        for call in &calls {
            self.instances[call.instance.0].outside_calls += 1;
        }
        let mut needs_helper = vec![true; self.instances.len() - first_instance];
        for OutsideCall { role, instance: id } in calls {
            let instance = self.instance(id);
            // In a shared state an outside call takes `&self`, and may be all that a helper would be.
            let serves_as_helper = instance.is_self_called
                && role.shared_state().is_some()
                && role.interface().is_some_and(|outside| **outside == self.helper(instance));
            let has_other_uses = instance.is_self_called || instance.outside_calls > 1;
            let forwards = has_other_uses && !serves_as_helper;
            if serves_as_helper {
                self.instances[id.0].function = Some(FunctionId(self.jobs.len()));
            }
            needs_helper[id.0 - first_instance] = forwards;
            self.jobs.push(Job { role, instance: Some(id), forwards });
        }
        for (id, is_needed) in (first_instance..).map(InstanceId).zip(needs_helper) {
            if is_needed {
                let role = Role::Helper(Arc::new(self.helper(self.instance(id))));
                self.instances[id.0].function = Some(FunctionId(self.jobs.len()));
                self.jobs.push(Job { role, instance: Some(id), forwards: false });
            }
        }
    }

    /// The interface of an instance as a function over the fields that it touches.
    fn helper(&self, instance: &Instance) -> Interface {
        let Instance { solution, specialisation, entry, exits, .. } = instance;
        let program = self.program;
        let method = specialisation.method;
        let declared = &program[method];
        let effects = self.effects(method);
        let if_kept = |shape: &Option<Shape>| shape.clone().filter(|it| !it.is_trivial(program));

        let mut inputs = Vec::new();
        let mut changed = Vec::new();
        for (at, &field) in effects.touched.iter().enumerate() {
            if let Some(borrowing) = specialisation.borrowing {
                inputs.extend(self.borrowed_input(borrowing, field, effects));
                continue;
            }
            if solution.context.is_cell(field) {
                continue;
            }
            // The caller may have lent the field as `&`, so it cannot move in and out again.
            if let Some(shape) = &entry[at]
                && effects.only_looks_at(field)
                && shape.can_be_lent(program)
            {
                let passing = Passing::Borrowed(Lending::Shared);
                inputs.push(Input {
                    field,
                    shape: shape.clone(),
                    passing,
                    stays_with_caller: true,
                });
                continue;
            }
            let stays_with_caller = effects.assigned.binary_search(&field).is_err()
                && entry[at].as_ref().is_none_or(|shape| !shape.is_moved(program))
                && exits.values().all(|shapes| shapes[at] == entry[at]);
            if let Some(shape) = if_kept(&entry[at]) {
                let passing = Passing::of_input(program, &shape, stays_with_caller);
                inputs.push(Input { field, shape, passing, stays_with_caller });
            }
            if !stays_with_caller {
                changed.push((at, field));
            }
        }

        let ending = |outcome: Outcome, usual: Ending| {
            let shapes = exits.get(&outcome)?;
            let outputs =
                changed.iter().filter_map(|&(at, field)| Some((field, if_kept(&shapes[at])?)));
            Some(Ending { outputs: outputs.collect(), ..usual })
        };
        let returns = match program.sides(declared.result) {
            Some(sides) if sides_differ(exits, sides) => {
                let endings = (0..sides).map(|side| {
                    ending(Outcome::Side(side), Ending::on_side(program, method, side))
                });
                Returns::Choice(endings.collect())
            }
            _ => match ending(Outcome::Side(0), Ending::of(program, method, Outcome::Side(0))) {
                Some(ending) => Returns::Whole(ending),
                None => Returns::Never,
            },
        };
        let failure = ending(Outcome::Failure, Ending::of(program, method, Outcome::Failure));
        let receiver = match solution.context {
            Context::Shared { state, .. } => Receiver::Shared(state),
            Context::Linear | Context::Unknown => Receiver::None,
        };
        let borrowing = specialisation.borrowing;
        Interface {
            borrowing,
            inputs,
            returns,
            failure,
            ..Interface::keeping(program, method, receiver)
        }
    }

    /// A helper is lent a borrowed field as its state stores it, whatever the caller knows of it.
    fn borrowed_input(
        &self,
        borrowing: Borrowing,
        field: FieldId,
        effects: &Effects,
    ) -> Option<Input> {
        let shape = self.borrowed_shape(borrowing, field)?;
        let may_change = effects.assigned.binary_search(&field).is_ok()
            || shape.is_moved(self.program) && !effects.only_looks_at(field);
        let passing =
            Passing::Borrowed(if may_change { borrowing.lending } else { Lending::Shared });
        Some(Input { field, shape, passing, stays_with_caller: true })
    }

    /// Absent if the state has nothing to store for the field.
    pub fn borrowed_shape(&self, borrowing: Borrowing, field: FieldId) -> Option<Shape> {
        self.field_shape(borrowing.state, field).filter(|shape| !shape.is_trivial(self.program))
    }

    /// `sets` are those of the fields that `method` touches.
    fn shapes(
        &self,
        solution: &Solution,
        method: MethodId,
        sets: &[Set],
    ) -> Result<Shapes, InternalError> {
        let shape = |(&field, set): (&FieldId, &Set)| {
            ensure(!set.is_unknown(), "the checker knows nothing of a field")?;
            let class = self.program[method].class.or_broken("a function has fields")?;
            let base = self.program[class].fields[field.index()].ty.base;
            Ok(Shape::of_set(set, if solution.context.is_cell(field) { Base::Unit } else { base }))
        };
        let shapes = self.effects(method).touched.iter().zip(sets).map(shape);
        let in_method = |broken| InternalError::new(self.program, Some(method), broken);
        shapes.collect::<Result<_, Broken>>().map_err(in_method)
    }

    pub fn instance(&self, id: InstanceId) -> &Instance<'a> {
        &self.instances[id.0]
    }

    pub fn find_instance(&self, key: InstanceKey) -> Result<InstanceId, Broken> {
        let position = self.instances.get_index_of(&key);
        position.map(InstanceId).or_broken("a call has fields in shapes that were never checked")
    }

    pub fn effects(&self, method: MethodId) -> &'a Effects {
        &self.analysis.effects[method.index()]
    }

    /// What a field holds on entry to a state. Absent if that is `null`, or no object gets there.
    pub fn field_shape(&self, state: StateId, field: FieldId) -> Option<Shape> {
        let class = self.program[state].class;
        let set = self.analysis.classes[class.index()].fields.get(&state)?.get(field.index())?;
        Shape::of_set(set, self.field_type(state, field))
    }

    /// Of a field of the class that has `state`.
    pub fn field_type(&self, state: StateId, field: FieldId) -> Base {
        self.program[self.program[state].class].fields[field.index()].ty.base
    }

    pub fn owns_extern(&self, base: Base) -> bool {
        self.owns_extern.contains(&self.program.innermost(Type::plain(base)).base)
    }
}

/// Whether the caller must tell the sides of a result apart: some happen and some do not, or they
/// leave the fields in different shapes.
fn sides_differ(exits: &OrderedMap<Outcome, Shapes>, sides: usize) -> bool {
    let after = |side| exits.get(&Outcome::Side(side));
    (1..sides).any(|side| after(side) != after(0))
}

/// The extern classes, and all that can hold one of them, at any depth.
fn owners_of_externs(program: &Program) -> OrderedSet<Base> {
    let mut holders: OrderedMap<Base, Vec<Base>> = OrderedMap::default();
    for class in program.class_ids() {
        for field in &program[class].fields {
            holders.entry(program.innermost(field.ty).base).or_default().push(Base::Class(class));
        }
    }
    for id in program.enum_ids() {
        for value in program[id].values() {
            holders.entry(program.innermost(value).base).or_default().push(Base::Enum(id));
        }
    }
    let mut pending: Vec<Base> =
        program.class_ids().filter(|&class| program[class].is_extern()).map(Base::Class).collect();
    let mut owners = OrderedSet::default();
    while let Some(owner) = pending.pop() {
        owners.insert(owner);
        pending.extend(holders.swap_remove(&owner).unwrap_or_default());
    }
    owners
}
