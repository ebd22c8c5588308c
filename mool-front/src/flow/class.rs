//! Checks a class against its usage: the sets of its fields in each state.

use std::collections::VecDeque;

use super::advice::Advice;
use super::code::{Context, Outcome};
use super::lower;
use super::run::{self, Arrival, Env};
use super::set::{Cause, Possibility, Set};
use super::solver::{Entrance, Findings, Inputs, Solved, Solver, SpecId};
use crate::diagnostic::Code;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{ClassId, Main, MethodId, Program, StateId};
use crate::source::Span;
use crate::usage::StateKind;

#[derive(Debug)]
pub struct ClassFacts {
    /// For each state that is reached, the sets of the fields on entry to it.
    pub fields: OrderedMap<StateId, Env>,
    /// The constructor, and the methods in linear states.
    pub linear: Solved,
    pub shared: OrderedMap<StateId, Solved>,
}

impl ClassFacts {
    pub fn is_reached(&self, program: &Program, state: StateId) -> bool {
        program[program[state].class].is_extern() || self.fields.contains_key(&state)
    }
}

pub fn check(inputs: Inputs, id: ClassId, findings: &mut Findings) -> ClassFacts {
    let class = &inputs.program[id];
    let context = if class.start.is_some() { Context::Linear } else { Context::Unknown };
    let (fields, supertypes, pending, is_pending, last_runs) = Default::default();
    let mut walk = Walk {
        solver: Solver::new(inputs, id, context, &[]),
        fields,
        supertypes,
        pending,
        is_pending,
        last_runs,
    };
    match (class.start, class.constructor) {
        _ if class.is_extern() => {}
        (Some(start), Some(constructor)) => walk.linear_states(constructor, start),
        _ => {
            for &method in class.constructor.iter().chain(&class.methods) {
                let entry = vec![Set::unknown(); inputs.effects[method.index()].touched.len()];
                walk.solver.solve(method, entry, Entrance::Other);
            }
        }
    }
    let fields: OrderedMap<StateId, Env> =
        walk.fields.iter().map(|(&state, arrival)| (state, arrival.env.clone())).collect();
    let shared = fields.iter().filter(|&(&state, _)| {
        !inputs.program[state].is_linear() && !inputs.program[state].is_end()
    });
    let check = |(&state, fields): (&StateId, &Env)| {
        let methods: Vec<MethodId> =
            inputs.program[state].transitions.iter().map(|offer| offer.method).collect();
        (state, shared_state(inputs, state, &methods, &to_list(fields), findings))
    };
    let shared = shared.map(check).collect();
    ClassFacts { fields, linear: walk.solver.finish(findings), shared }
}

pub fn check_start(inputs: Inputs, main: Main, findings: &mut Findings) {
    if !inputs.program[main.class].incomplete {
        let mut solver = Solver::new(inputs, main.class, Context::Linear, &[]);
        run::run(
            &mut solver,
            &lower::start(inputs.program, main),
            SpecId(0),
            Vec::new(),
            OrderedMap::default(),
        );
        solver.finish(findings);
    }
}

/// The fields before the constructor.
pub fn fresh_fields(inputs: Inputs, class: ClassId) -> Env {
    let class = &inputs.program[class];
    let mut env = Env::new(class.fields.len());
    for (position, field) in class.fields.iter().enumerate() {
        let null = Set::one(Possibility::Null, Cause::FieldStart, field.name.span);
        env.set(position, if class.incomplete { Set::unknown() } else { null });
    }
    env
}

/// Checks an outside call in a linear state, and gives the fields after each way that it can end.
pub fn call(
    solver: &mut Solver,
    method: MethodId,
    fields: &Env,
    entrance: Entrance,
) -> (SpecId, Vec<(Outcome, Env)>) {
    let touched = &solver.inputs.effects[method.index()].touched;
    let entry = touched.iter().map(|field| run::held(fields, field.index())).collect();
    let spec = solver.solve(method, entry, entrance);
    let exits = solver.solved.specs[spec.0].exits.iter().map(|(&outcome, sets)| {
        let mut after = fields.clone();
        for (field, set) in touched.iter().zip(sets) {
            run::update(&mut after, field.index(), &set.with_gone_as_null());
        }
        (outcome, after)
    });
    (spec, exits.collect())
}

struct Walk<'p> {
    solver: Solver<'p>,
    fields: OrderedMap<StateId, Arrival>,
    supertypes: OrderedMap<StateId, Vec<StateId>>,
    pending: VecDeque<StateId>,
    is_pending: OrderedSet<StateId>,
    /// The specialisations that each state used when it was last visited.
    last_runs: OrderedMap<Option<StateId>, Vec<SpecId>>,
}

impl Walk<'_> {
    fn linear_states(&mut self, constructor: MethodId, start: StateId) {
        let (inputs, class) = (self.solver.inputs, self.solver.class);
        let program = inputs.program;
        for &declared in &program[class].states {
            for &subtype in &program[declared].subtypes {
                self.supertypes.entry(subtype).or_default().push(declared);
            }
        }
        let (spec, exits) =
            call(&mut self.solver, constructor, &fresh_fields(inputs, class), Entrance::Other);
        self.last_runs.insert(None, vec![spec]);
        for (outcome, fields) in exits {
            let state = if outcome == Outcome::Failure { program[class].end } else { start };
            let fields = self.judge(fields, state, constructor, outcome, None);
            if outcome != Outcome::Failure {
                self.enter(state, fields);
            }
        }
        while let Some(state) = self.pending.pop_front() {
            self.is_pending.swap_remove(&state);
            self.visit(state);
        }
        self.solver.solved.specs.iter_mut().for_each(|spec| spec.is_live = false);
        for spec in self.last_runs.values().flatten() {
            self.solver.solved.specs[spec.0].is_live = true;
        }
    }

    fn visit(&mut self, state: StateId) {
        let before = self.fields[&state].env.clone();
        let mut runs = Vec::new();
        for transition in &self.solver.inputs.program[state].transitions {
            let (spec, exits) =
                call(&mut self.solver, transition.method, &before, Entrance::State(state));
            runs.push(spec);
            for (outcome, fields) in exits {
                if let Some(next) = transition.after(outcome) {
                    let fields =
                        self.judge(fields, next, transition.method, outcome, Some(transition.span));
                    self.enter(next, fields);
                }
            }
        }
        self.last_runs.insert(Some(state), runs);
        for supertype in self.supertypes.get(&state).cloned().unwrap_or_default() {
            self.enter(supertype, before.clone());
        }
    }

    /// Reports the linear objects that would be stranded in the fields on entering `state`.
    fn judge(
        &mut self,
        mut fields: Env,
        state: StateId,
        method: MethodId,
        outcome: Outcome,
        branch: Option<Span>,
    ) -> Env {
        let program = self.solver.inputs.program;
        let (held, is_stranded): (_, fn(Possibility) -> bool) = match program[state].kind {
            StateKind::Linear => return fields,
            StateKind::Shared if !program[state].is_end() => {
                (fields.entries(), Possibility::is_linear)
            }
            StateKind::Shared | StateKind::Stoppable => {
                (fields.notable_from(0), Possibility::must_go_on)
            }
        };
        let stranded: Vec<_> = held
            .into_iter()
            .filter_map(|(field, set)| Some((field, set.find(is_stranded)?)))
            .collect();
        for (position, fact) in stranded {
            let field = &program[self.solver.class].fields[position].name;
            let advise = |_: &Solver| {
                Advice(program).stranded(&field.text, fact, method, outcome, state, branch)
            };
            self.solver.report(Code::Unfinished, [field.span; 2], advise);
            fields.set(position, Set::unknown());
        }
        fields
    }

    fn enter(&mut self, state: StateId, fields: Env) {
        let has_grown = match self.fields.get_mut(&state) {
            Some(known) => known.add(fields),
            None => self.fields.insert(state, Arrival::new(fields)).is_none(),
        };
        if has_grown
            && self.solver.inputs.program[state].is_linear()
            && self.is_pending.insert(state)
        {
            self.pending.push_back(state);
        }
    }
}

/// Checks `methods` as the outside calls of a shared state, whose fields hold `entry` on the way in.
pub fn shared_state(
    inputs: Inputs,
    state: StateId,
    methods: &[MethodId],
    entry: &[Set],
    findings: &mut Findings,
) -> Solved {
    let program = inputs.program;
    let class = program[state].class;
    let mut call_locals = OrderedSet::default();
    let mut solver = loop {
        let context = Context::Shared { state, call_locals: call_locals.clone() };
        let mut solver = Solver::new(inputs, class, context, entry);
        methods.iter().for_each(|&method| solver.outside_call(method));
        solver.settle();
        if solver.new_call_locals.is_empty() {
            break solver;
        }
        call_locals.extend(solver.new_call_locals.iter().copied());
    };
    for (&method, spec) in &solver.solved.outside_calls.clone() {
        let touched = &inputs.effects[method.index()].touched;
        let exits =
            solver.solved.specs[spec.0].exits.values().flat_map(|sets| touched.iter().zip(sets));
        let left: Vec<_> = exits
            .filter_map(|(field, set)| Some((field, set.find(Possibility::must_go_on)?)))
            .collect();
        for (field, fact) in left {
            let field = &program[class].fields[field.index()].name;
            let advise = |_: &Solver| Advice(program).call_local_left(&field.text, fact, method);
            solver.report(Code::Unfinished, [field.span, program[method].name.span], advise);
        }
    }
    solver.finish(findings)
}

pub fn to_list(fields: &Env) -> Vec<Set> {
    fields.entries().into_iter().map(|(_, set)| set.clone()).collect()
}
