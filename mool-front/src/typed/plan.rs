//! Chooses the functions. Specialisations whose fields have the same shapes are one body, which
//! is written into its outside call if that is its only use, and is a helper otherwise.

use super::{FunctionId, Input, Outcome, Role, Shape, Signature};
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
        let (jobs, bodies, by_entry) = Default::default();
        let mut plan = Self {
            program,
            analysis,
            jobs,
            bodies,
            by_entry,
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
                    (Role::Method(state, method), plan.body(Some(state), method, entry))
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
                Role::Constructor(method),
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
                    Role::Method(state, transition.method),
                    self.body(None, transition.method, entry),
                ));
            }
        }
        self.add_jobs(solved, first, calls);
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
            let Body { outside_calls, is_self_called, spec, .. } = self.bodies[body];
            let serves_as_helper = is_self_called
                && is_shared
                && self.is_as_declared(spec.method, &self.signature(solved, body));
            let forwards = !serves_as_helper && (is_self_called || outside_calls > 1);
            self.bodies[body].function = serves_as_helper.then_some(FunctionId(self.jobs.len()));
            is_written[body - first_body] = !forwards;
            self.jobs.push(Job { role, body: Some(body), forwards, solved: Some(solved) });
        }
        for body in (first_body..self.bodies.len()).filter(|body| !is_written[body - first_body]) {
            let role = Role::Helper(self.bodies[body].spec.method, self.signature(solved, body));
            self.bodies[body].function = Some(FunctionId(self.jobs.len()));
            self.jobs.push(Job { role, body: Some(body), forwards: false, solved: Some(solved) });
        }
    }

    fn signature(&self, solved: &Solved, body: usize) -> Signature {
        let Body { spec, entry, exits, .. } = &self.bodies[body];
        let effects = &self.analysis.effects[spec.method.index()];
        let successes =
            || exits.iter().filter(|exit| *exit.0 != Outcome::Failure).map(|exit| exit.1);
        let has_sides =
            match (self.program.sides(self.program[spec.method].result), successes().next()) {
                (Some(sides), Some(first)) => {
                    successes().count() < sides || successes().any(|shapes| shapes != first)
                }
                _ => false,
            };
        let outcomes = exits
            .keys()
            .filter(|outcome| has_sides || matches!(outcome, Outcome::Side(0) | Outcome::Failure));
        let (mut inputs, mut outputs) =
            (Vec::new(), outcomes.map(|&outcome| (outcome, Vec::new())).collect::<Vec<_>>());
        let kept =
            |shape: &Option<Shape>| shape.clone().filter(|shape| !shape.is_trivial(self.program));
        for (at, &field) in
            effects.touched.iter().enumerate().filter(|&(_, &field)| !solved.context.is_cell(field))
        {
            let is_lent = effects.assigned.binary_search(&field).is_err()
                && entry[at].as_ref().is_none_or(|shape| !shape.may_be_linear(self.program))
                && exits.values().all(|shapes| shapes[at] == entry[at]);
            inputs.extend(kept(&entry[at]).map(|shape| Input { field, shape, is_lent }));
            for (outcome, outputs) in outputs.iter_mut().filter(|_| !is_lent) {
                outputs.extend(kept(&exits[&*outcome][at]).map(|shape| (field, shape)));
            }
        }
        Signature { inputs, has_sides, outputs: outputs.into_iter().collect() }
    }

    fn is_as_declared(&self, method: MethodId, signature: &Signature) -> bool {
        let gives_nothing = |outcome| signature.outputs.get(&outcome).is_some_and(Vec::is_empty);
        let fails_as_declared =
            self.program[method].throws.is_none() || gives_nothing(Outcome::Failure);
        !signature.has_sides
            && signature.inputs.is_empty()
            && gives_nothing(Outcome::Side(0))
            && fails_as_declared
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
