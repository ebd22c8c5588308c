//! Chooses the functions. Specialisations whose fields have the same shapes are one body, which
//! is written into its outside call if that is its only use, and is a helper otherwise.

use std::sync::Arc;

use super::interface::whole_result;
use super::{
    Ending, FunctionId, Input, Interface, Interfaces, Outcome, Passing, Receiver, Returns, Role,
    Shape,
};
use crate::flow::code::Context;
use crate::flow::solver::{Solved, Spec};
use crate::flow::{Analysis, ClassFacts, Set};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{Base, ClassId, FieldId, MethodId, Program, StateId};

/// The shape of each field that a method touches. For a shared field it is that of a `void`, which
/// is optional unless the field is known not to be `null`.
pub type Shapes = Vec<Option<Shape>>;

pub struct Plan<'a> {
    pub program: &'a Program,
    pub analysis: &'a Analysis,
    pub interfaces: Interfaces,
    pub jobs: Vec<Job<'a>>,
    pub bodies: Vec<Body<'a>>,
    by_entry: OrderedMap<(Option<StateId>, MethodId, Shapes), usize>,
    /// The classes and enums whose values may own something of Rust's.
    owns_extern: OrderedSet<Base>,
}

pub struct Job<'a> {
    pub role: Role,
    /// Absent for the start of the program.
    pub body: Option<usize>,
    /// It only calls the helper for its body.
    pub forwards: bool,
    pub solved: Option<&'a Solved>,
}

pub struct Body<'a> {
    pub spec: &'a Spec,
    pub entry: Shapes,
    pub exits: OrderedMap<Outcome, Shapes>,
    /// What a self call invokes: a helper, or the outside call if that would be the same.
    pub function: Option<FunctionId>,
    outside_calls: usize,
    is_self_called: bool,
}

impl<'a> Plan<'a> {
    pub fn new(program: &'a Program, analysis: &'a Analysis) -> Self {
        let mut plan = Self {
            program,
            analysis,
            interfaces: Interfaces::new(program, analysis),
            jobs: Vec::new(),
            bodies: Vec::new(),
            by_entry: OrderedMap::default(),
            owns_extern: owners_of_externs(program),
        };
        for (class, facts) in program
            .class_ids()
            .zip(&analysis.classes)
            .filter(|&(class, _)| !program[class].is_extern())
        {
            plan.linear_part(class, facts);
            for (&state, solved) in &facts.shared {
                let first = plan.add_bodies(Some(state), solved);
                let calls = solved.outside_calls.iter().map(|(&method, spec)| {
                    let entry = plan.shapes(solved, method, &solved.specs[spec.0].entry);
                    (plan.outside_call(state, method), plan.body(Some(state), method, entry))
                });
                plan.add_jobs(solved, first, calls.collect());
            }
        }
        plan.jobs.extend(program.main.map(|_| Job {
            role: Role::Start,
            body: None,
            forwards: false,
            solved: None,
        }));
        plan
    }

    fn linear_part(&mut self, class: ClassId, facts: &'a ClassFacts) {
        let (program, solved) = (self.program, &facts.linear);
        let first = self.add_bodies(None, solved);
        let touched = |method: MethodId| self.analysis.effects[method.index()].touched.iter();
        let constructor = program[class].constructor.map(|method| {
            (
                Role::Constructor(Arc::clone(self.interfaces.of_function(method))),
                self.body(None, method, touched(method).map(|_| None).collect()),
            )
        });
        let mut calls = Vec::from_iter(constructor);
        for &state in facts.fields.keys().filter(|&&state| program[state].is_linear()) {
            for transition in &program[state].transitions {
                let entry = touched(transition.method)
                    .map(|&field| self.field_shape(state, field))
                    .collect();
                calls.push((
                    self.outside_call(state, transition.method),
                    self.body(None, transition.method, entry),
                ));
            }
        }
        self.add_jobs(solved, first, calls);
    }

    fn outside_call(&self, state: StateId, method: MethodId) -> Role {
        Role::Method(state, Arc::clone(self.interfaces.of_method(state, method)))
    }

    /// Gives the number of the first one.
    fn add_bodies(&mut self, shared: Option<StateId>, solved: &'a Solved) -> usize {
        let first = self.bodies.len();
        for spec in solved.live_specs() {
            let entry = self.shapes(solved, spec.method, &spec.entry);
            let body = *self
                .by_entry
                .entry((shared, spec.method, entry.clone()))
                .or_insert(self.bodies.len());
            if body == self.bodies.len() {
                let exits = spec
                    .exits
                    .iter()
                    .map(|(&outcome, sets)| (outcome, self.shapes(solved, spec.method, sets)))
                    .collect();
                self.bodies.push(Body {
                    spec,
                    entry,
                    exits,
                    function: None,
                    outside_calls: 0,
                    is_self_called: false,
                });
            }
            self.bodies[body].is_self_called |= spec.is_self_called;
        }
        first
    }

    fn add_jobs(
        &mut self,
        solved: &'a Solved,
        first_body: usize,
        outside_calls: Vec<(Role, usize)>,
    ) {
        outside_calls.iter().for_each(|&(_, body)| self.bodies[body].outside_calls += 1);
        let is_shared = !solved.outside_calls.is_empty();
        let mut is_written = vec![false; self.bodies.len() - first_body];
        for (role, body) in outside_calls {
            let Body { outside_calls, is_self_called, .. } = self.bodies[body];
            let serves_as_helper = is_self_called
                && is_shared
                && role.interface().is_some_and(|outside| **outside == self.helper(solved, body));
            let forwards = !serves_as_helper && (is_self_called || outside_calls > 1);
            self.bodies[body].function = serves_as_helper.then_some(FunctionId(self.jobs.len()));
            is_written[body - first_body] = !forwards;
            self.jobs.push(Job { role, body: Some(body), forwards, solved: Some(solved) });
        }
        for body in (first_body..self.bodies.len()).filter(|body| !is_written[body - first_body]) {
            let role = Role::Helper(Arc::new(self.helper(solved, body)));
            self.bodies[body].function = Some(FunctionId(self.jobs.len()));
            self.jobs.push(Job { role, body: Some(body), forwards: false, solved: Some(solved) });
        }
    }

    /// The interface of a body as a function over the fields that it touches.
    fn helper(&self, solved: &Solved, body: usize) -> Interface {
        let (program, Body { spec, entry, exits, .. }) = (self.program, &self.bodies[body]);
        let (declared, effects) =
            (&program[spec.method], &self.analysis.effects[spec.method.index()]);
        let kept = |shape: &Option<Shape>| shape.clone().filter(|shape| !shape.is_trivial(program));

        let (mut inputs, mut changed) = (Vec::new(), Vec::new());
        for (at, &field) in effects.touched.iter().enumerate() {
            if solved.context.is_cell(field) {
                continue;
            }
            let stays_with_caller = effects.assigned.binary_search(&field).is_err()
                && entry[at].as_ref().is_none_or(|shape| !shape.is_moved(program))
                && exits.values().all(|shapes| shapes[at] == entry[at]);
            if let Some(shape) = kept(&entry[at]) {
                let passing = Passing::of_input(program, &shape, stays_with_caller);
                inputs.push(Input { field, shape, passing, stays_with_caller });
            }
            if !stays_with_caller {
                changed.push((at, field));
            }
        }

        let ending = |outcome: Outcome, value| {
            let shapes = exits.get(&outcome)?;
            let outputs =
                changed.iter().filter_map(|&(at, field)| Some((field, kept(&shapes[at])?)));
            Some(Ending { next: None, outputs: outputs.collect(), value })
        };
        let returns = match program.sides(declared.result) {
            Some(sides) if sides_differ(exits, sides) => {
                let payload = |side| program.payload(declared.result.base, side);
                Returns::Choice(
                    (0..sides).map(|at| ending(Outcome::Side(at), payload(at))).collect(),
                )
            }
            _ => ending(Outcome::Side(0), whole_result(program, spec.method))
                .map_or(Returns::Never, Returns::Whole),
        };
        let failure = ending(Outcome::Failure, declared.throws);
        let receiver = match solved.context {
            Context::Shared { state, .. } => Receiver::Shared(state),
            _ => Receiver::None,
        };
        Interface { inputs, returns, failure, ..Interface::keeping(program, spec.method, receiver) }
    }

    fn shapes(&self, solved: &Solved, method: MethodId, sets: &[Set]) -> Shapes {
        let fields =
            self.program[method].class.map_or(&[][..], |class| &self.program[class].fields);
        let base = |field: FieldId| {
            if solved.context.is_cell(field) { Base::Unit } else { fields[field.index()].ty.base }
        };
        let touched = self.analysis.effects[method.index()].touched.iter();
        touched.zip(sets).map(|(&field, set)| Shape::of_set(set, base(field))).collect()
    }

    pub fn body(&self, shared: Option<StateId>, method: MethodId, entry: Shapes) -> usize {
        self.by_entry[&(shared, method, entry)]
    }

    /// What a field holds on entry to a state that is reached.
    pub fn field_shape(&self, state: StateId, field: FieldId) -> Option<Shape> {
        let class = self.program[state].class;
        let set = self.analysis.classes[class.index()].fields.get(&state)?.get(field.index())?;
        Shape::of_set(set, self.program[class].fields[field.index()].ty.base)
    }

    pub fn owns_extern(&self, base: Base) -> bool {
        self.owns_extern.contains(&base)
    }
}

/// Whether the caller must tell the sides of a result apart: some happen and some do not, or they
/// leave the fields in different shapes.
fn sides_differ(exits: &OrderedMap<Outcome, Shapes>, sides: usize) -> bool {
    let mut after_each = (0..sides).map(|side| exits.get(&Outcome::Side(side)));
    let first = after_each.next().flatten();
    after_each.any(|shapes| shapes != first)
}

fn owners_of_externs(program: &Program) -> OrderedSet<Base> {
    let mut holders: OrderedMap<Base, Vec<Base>> = OrderedMap::default();
    for class in program.class_ids() {
        program[class]
            .fields
            .iter()
            .for_each(|field| holders.entry(field.ty.base).or_default().push(Base::Class(class)));
    }
    for id in program.enum_ids() {
        program[id]
            .labels
            .iter()
            .filter_map(|label| label.payload)
            .for_each(|ty| holders.entry(ty.base).or_default().push(Base::Enum(id)));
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
