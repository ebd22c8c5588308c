//! Checks a class against its usage, by finding the sets of its fields in each state.
//!
//! The constructor gives the sets in the first state. Each method that a linear state offers is
//! checked from the sets of that state, and its exits are added to those of the next one. A state
//! is visited again whenever its sets grow. With
//!
//! ```text
//! Idle = lin{start; Busy + quit; end}      void start() { job = new Job(); }
//! Busy = lin{stop; Idle}                   void stop() { job.finish(); }
//! ```
//!
//! the field `job` is `{null}` in `Idle` at first, then `{Running}` in `Busy`, and so `{null, end}`
//! in `Idle`. Nothing grows after that. Had `stop` not finished the job, `quit` would *strand* it:
//! leave it in a field that nobody can reach any more.
//!
//! An object never leaves a shared state, so those are checked last, each on its own.

use std::collections::VecDeque;

use super::advice::{Advice, Stranding};
use super::analysis::ClassFacts;
use super::env::{Env, Merge};
use super::findings::{Findings, Mistake};
use super::ir::{Borrowing, Context};
use super::rules;
use super::run;
use super::set::{Cause, Fact, Possibility, Set};
use super::solution::{Entrance, FailureSite, Solution, SpecialisationId};
use super::worklist::{Inputs, Worklist};
use crate::diagnostic::Code;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{ClassId, FieldId, Main, MethodId, StateId};
use crate::usage::{Outcome, State, StateKind, Transition};

pub fn check(inputs: Inputs, id: ClassId, findings: &mut Findings) -> ClassFacts {
    let program = inputs.program;
    let class = &program[id];
    let context = if class.start.is_some() { Context::Linear } else { Context::Unknown };
    let mut worklist = Worklist::new(inputs, id, context, &[]);
    let fields = match (class.start, class.constructor) {
        _ if class.is_extern() => OrderedMap::default(),
        (Some(start), Some(constructor)) => UsageWalk::new(&mut worklist).run(constructor, start),
        _ => {
            check_without_usage(&mut worklist);
            OrderedMap::default()
        }
    };

    let mut shared = OrderedMap::default();
    for (&state, entry) in &fields {
        if !program[state].is_linear() && !program[state].is_end() {
            let offers = program[state].transitions.iter();
            let methods: Vec<MethodId> = offers.map(|offer| offer.method).collect();
            shared.insert(state, shared_state(inputs, state, &methods, &entry.to_list(), findings));
        }
    }
    ClassFacts { fields, linear: worklist.finish(findings), shared }
}

/// After an error in the usage nothing is known of the fields, but locals can still be checked.
fn check_without_usage(worklist: &mut Worklist) {
    let Inputs { program, effects, .. } = worklist.inputs;
    let class = &program[worklist.class];
    for &method in class.constructor.iter().chain(&class.methods) {
        let entry = vec![Set::unknown(); effects[method.index()].touched.len()];
        worklist.add_root(method, entry, None, Entrance::Other);
        run::to_fixed_point(worklist);
    }
}

/// Checks `new Main().main()`.
pub fn check_start(inputs: Inputs, main: Main, findings: &mut Findings) {
    if !inputs.program[main.class].incomplete {
        let mut worklist = Worklist::new(inputs, main.class, Context::Linear, &[]);
        run::start(&mut worklist, main);
        worklist.finish(findings);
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

/// Checks the constructor, or an outside call in a linear state. Gives the sets of all the fields
/// after each outcome.
pub fn linear_call(
    worklist: &mut Worklist,
    method: MethodId,
    fields: &Env,
    borrowing: Option<Borrowing>,
    entrance: Entrance,
) -> (SpecialisationId, Vec<(Outcome, Env)>) {
    let touched = &worklist.inputs.effects[method.index()].touched;
    let entry = touched.iter().map(|field| worklist.set_of(fields, field.index(), Some(method)));
    let entry = entry.collect();
    let id = worklist.add_root(method, entry, borrowing, entrance);
    run::to_fixed_point(worklist);

    let mut exits = Vec::new();
    for (&outcome, sets) in &worklist.solution[id].exits {
        let mut after = fields.clone();
        for (field, set) in touched.iter().zip(sets) {
            after.update(field.index(), &rules::between_calls(set));
        }
        exits.push((outcome, after));
    }
    // A borrowed field has one type throughout the call, so all that it ever holds is a way into the state.
    if borrowing.is_some() {
        let mut meanwhile = fields.clone();
        for (field, set) in worklist.solution.assignments(id) {
            let united = meanwhile.get(field.index()).map_or(set.clone(), |known| known.union(set));
            meanwhile.update(field.index(), &united);
        }
        exits.push((Outcome::Side(0), meanwhile));
    }
    (id, exits)
}

/// Follows a usage through its linear states.
struct UsageWalk<'w, 'p> {
    worklist: &'w mut Worklist<'p>,
    /// The sets of the fields in each state that has been reached.
    fields: OrderedMap<StateId, Merge>,
    /// For each state, the declared states that an object in it can be passed as.
    supertypes: OrderedMap<StateId, Vec<StateId>>,
    /// The linear states whose sets have grown since their last visit.
    pending: VecDeque<StateId>,
    is_pending: OrderedSet<StateId>,
    /// The specialisations that each state called in its last visit.
    last_calls: OrderedMap<StateId, Vec<SpecialisationId>>,
}

impl<'w, 'p> UsageWalk<'w, 'p> {
    fn new(worklist: &'w mut Worklist<'p>) -> Self {
        let program = worklist.inputs.program;
        let mut supertypes: OrderedMap<StateId, Vec<StateId>> = OrderedMap::default();
        for &declared in &program[worklist.class].states {
            for &subtype in &program[declared].subtypes {
                supertypes.entry(subtype).or_default().push(declared);
            }
        }
        Self {
            worklist,
            fields: OrderedMap::default(),
            supertypes,
            pending: VecDeque::new(),
            is_pending: OrderedSet::default(),
            last_calls: OrderedMap::default(),
        }
    }

    /// Gives the sets of the fields in each state that is reached.
    fn run(mut self, constructor: MethodId, start: StateId) -> OrderedMap<StateId, Env> {
        let construction = self.construct(constructor, start);
        while let Some(state) = self.pending.pop_front() {
            self.is_pending.swap_remove(&state);
            self.visit(state);
        }

        // An earlier visit had smaller sets, so its calls need no code and give no warning.
        let solution = &mut self.worklist.solution;
        for specialisation in &mut solution.specialisations {
            specialisation.is_live = false;
        }
        for &id in self.last_calls.values().flatten().chain([&construction]) {
            solution[id].is_live = true;
        }
        self.fields.into_iter().map(|(state, merge)| (state, merge.env)).collect()
    }

    fn construct(&mut self, method: MethodId, start: StateId) -> SpecialisationId {
        let inputs = self.worklist.inputs;
        let class = self.worklist.class;
        let fresh = fresh_fields(inputs, class);
        let (id, mut exits) = linear_call(self.worklist, method, &fresh, None, Entrance::Other);
        // A constructor that fails gives no object, so its fields are lost as in `end`.
        let end = inputs.program[class].end;
        let next = |outcome| Some(if outcome == Outcome::Failure { end } else { start });
        self.report_stranded(id, &mut exits, next, None);
        for (outcome, fields) in exits {
            if outcome != Outcome::Failure {
                self.enter(start, fields);
            }
        }
        id
    }

    fn visit(&mut self, state: StateId) {
        let before = self.fields[&state].env.clone();
        let mut calls = Vec::new();
        for offer in &self.worklist.inputs.program[state].transitions {
            let entrance = Entrance::State(state);
            let borrowing = offer.kind.lending().map(|lending| Borrowing { state, lending });
            let (id, mut exits) =
                linear_call(self.worklist, offer.method, &before, borrowing, entrance);
            calls.push(id);
            self.report_stranded(id, &mut exits, |outcome| offer.after(outcome), Some(offer));
            for (outcome, fields) in exits {
                if let Some(next) = offer.after(outcome) {
                    self.enter(next, fields);
                }
            }
        }
        self.last_calls.insert(state, calls);
        for supertype in self.supertypes.get(&state).cloned().unwrap_or_default() {
            self.enter(supertype, before.clone());
        }
    }

    /// Reports the objects that the fields may not hold in the `next` state, and forgets them.
    fn report_stranded(
        &mut self,
        id: SpecialisationId,
        exits: &mut [(Outcome, Env)],
        next: impl Fn(Outcome) -> Option<StateId>,
        offer: Option<&Transition>,
    ) {
        let Worklist { inputs, class, solution, errors, .. } = &mut *self.worklist;
        let program = inputs.program;
        let method = solution[id].method;
        let exits = exits.iter_mut().map(|(outcome, fields)| (*outcome, fields));
        for (outcome, fields) in failure_last(exits) {
            let Some(entered) = next(outcome) else { continue };
            for (field, object) in stranded_objects(fields, &program[entered]) {
                let declared = &program[*class].fields[field.index()];
                errors.report(Mistake::at(Code::Unfinished, declared.name.span), || {
                    let site = failure_site(solution, id, outcome, field, object);
                    let stranding = Stranding { method, outcome, entered, offer };
                    Advice::new(program).stranded(declared, object, stranding, site)
                });
                fields.set(field.index(), Set::unknown());
            }
        }
    }

    fn enter(&mut self, state: StateId, fields: Env) {
        let has_grown = match self.fields.get_mut(&state) {
            Some(known) => known.add(fields),
            None => {
                self.fields.insert(state, Merge::new(fields));
                true
            }
        };
        let is_linear = self.worklist.inputs.program[state].is_linear();
        if has_grown && is_linear && self.is_pending.insert(state) {
            self.pending.push_back(state);
        }
    }
}

fn stranded_objects(fields: &Env, owner: &State) -> Vec<(FieldId, Fact)> {
    // Where the rule cannot apply to a field, do not pay for a look at it.
    let candidates = match owner.kind {
        StateKind::Linear => Vec::new(),
        StateKind::Shared if !owner.is_end() => fields.entries(),
        StateKind::Shared | StateKind::Stoppable => fields.needing_cleanup(0),
    };
    let stranded = |(field, set)| Some((FieldId(field as u32), rules::stranded(set, owner)?));
    candidates.into_iter().filter_map(stranded).collect()
}

/// A field is reported for the first exit that leaves it unfinished. To catch the failure is good
/// advice only if a success does not leave it so too.
fn failure_last<T>(exits: impl Iterator<Item = (Outcome, T)>) -> Vec<(Outcome, T)> {
    let mut exits: Vec<_> = exits.collect();
    exits.sort_by_key(|&(outcome, _)| outcome == Outcome::Failure);
    exits
}

/// The call or `throw` that leaves `object` in `field`, if the outcome is a failure.
fn failure_site(
    solution: &Solution,
    id: SpecialisationId,
    outcome: Outcome,
    field: FieldId,
    object: Fact,
) -> Option<FailureSite> {
    match outcome {
        Outcome::Failure => solution.failure_leaving(id, field, object.what),
        Outcome::Side(_) => None,
    }
}

/// Checks `methods` as the outside calls of a shared state, whose fields hold `entry` on the way in.
pub fn shared_state(
    inputs: Inputs,
    state: StateId,
    methods: &[MethodId],
    entry: &[Set],
    findings: &mut Findings,
) -> Solution {
    // Each field counts as a cell until a run shows that it is call-local. Then all starts again.
    let mut call_locals = OrderedSet::default();
    loop {
        let context = Context::Shared { state, call_locals: call_locals.clone() };
        let mut worklist = Worklist::new(inputs, inputs.program[state].class, context, entry);
        for &method in methods {
            worklist.add_shared_call(method);
        }
        run::to_fixed_point(&mut worklist);
        if worklist.new_call_locals.is_empty() {
            report_call_locals_left(&mut worklist);
            return worklist.finish(findings);
        }
        call_locals.extend(worklist.new_call_locals);
    }
}

/// Reports the unfinished objects that call-local fields hold when their outside call ends.
fn report_call_locals_left(worklist: &mut Worklist) {
    let Inputs { program, effects, .. } = worklist.inputs;
    let solution = &worklist.solution;
    for (&method, &id) in &solution.outside_calls {
        let exits = solution[id].exits.iter().map(|(&outcome, sets)| (outcome, sets));
        for (outcome, sets) in failure_last(exits) {
            for (&field, set) in effects[method.index()].touched.iter().zip(sets) {
                let Some(object) = rules::unfinished(set) else { continue };
                let declared = &program[worklist.class].fields[field.index()];
                let mistake =
                    Mistake(Code::Unfinished, declared.name.span, program[method].name.span);
                worklist.errors.report(mistake, || {
                    let site = failure_site(solution, id, outcome, field, object);
                    Advice::new(program).call_local_left(declared, object, method, site)
                });
            }
        }
    }
}
