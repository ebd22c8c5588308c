//! Keeps track of which specialisations are still to be run, for one class in one context.
//!
//! A specialisation is *stale* when it is new, when the exits of one that it self-calls have grown,
//! or when a cell that it read has. `run` takes stale ones from here until none is left. Sets only
//! grow and are finite, so that ends, at the least fixed point.
//!
//! For example, take `void drain() { if (f.more()) { f.next(); drain(); } }`. In the first run the
//! inner call has no exit yet, so only the other branch ends. That gives `drain` an exit, and so
//! makes its caller, itself, stale. The second run follows both branches, and adds nothing.

use std::collections::VecDeque;
use std::sync::Arc;

use super::effects::Effects;
use super::env::Env;
use super::findings::{CheckerBug, Errors, Findings};
use super::ir::{Borrowing, Context, LoweredBody};
use super::lower;
use super::set::{Cause, Possibility, Set};
use super::solution::{Entrance, Event, Solution, Specialisation, SpecialisationId};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{ClassId, FieldId, MethodId, Program};
use crate::source::Span;
use crate::usage::Outcome;

/// What stays the same while a program is checked.
#[derive(Clone, Copy)]
pub struct Inputs<'p> {
    pub program: &'p Program,
    /// By method.
    pub effects: &'p [Effects],
    /// Whether to keep what an editor shows.
    pub observing: bool,
}

pub struct Worklist<'p> {
    pub inputs: Inputs<'p>,
    pub class: ClassId,
    pub solution: Solution,
    pub errors: Errors,
    /// Fields found to be call-local, for which the whole context has to be solved again.
    pub new_call_locals: OrderedSet<FieldId>,
    /// How many lists of ops are being run inside one another, through all self calls.
    pub depth: usize,
    stale: VecDeque<SpecialisationId>,
    by_entry: OrderedMap<(MethodId, Vec<Set>, Option<Borrowing>), SpecialisationId>,
    /// How many specialisations of each method were made for self calls.
    self_call_counts: OrderedMap<(MethodId, Option<Borrowing>), usize>,
    bug: Option<CheckerBug>,
}

impl<'p> Worklist<'p> {
    /// In a shared state, `fields` is what they hold on entry to it.
    pub fn new(inputs: Inputs<'p>, class: ClassId, context: Context, fields: &[Set]) -> Self {
        Self {
            inputs,
            class,
            solution: Solution::new(context, fields),
            errors: Errors::default(),
            new_call_locals: OrderedSet::default(),
            depth: 0,
            stale: VecDeque::new(),
            by_entry: OrderedMap::default(),
            self_call_counts: OrderedMap::default(),
            bug: None,
        }
    }

    /// The specialisation for a call from outside the class, which is live by that fact.
    pub fn add_root(
        &mut self,
        method: MethodId,
        entry: Vec<Set>,
        borrowing: Option<Borrowing>,
        entrance: Entrance,
    ) -> SpecialisationId {
        let id = self.find_or_add(method, entry, borrowing, entrance);
        self.solution[id].is_live = true;
        id
    }

    /// Notes that `method` is called from outside, if the context is a shared state.
    pub fn add_shared_call(&mut self, method: MethodId) {
        let Context::Shared { state, .. } = self.solution.context else { return };
        if self.solution.outside_calls.contains_key(&method) {
            return;
        }
        let name = self.inputs.program[method].name.span;
        let null = Set::one(Possibility::Null, Cause::CallStart, name);
        let at_start = |&field: &FieldId| {
            if !self.solution.context.is_cell(field) {
                null.clone()
            } else if self.solution.cells[field.index()].starts_null {
                null.union(&Set::plain())
            } else {
                Set::plain()
            }
        };
        let entry = self.inputs.effects[method.index()].touched.iter().map(at_start).collect();
        let id = self.add_root(method, entry, None, Entrance::State(state));
        self.solution.outside_calls.insert(method, id);
    }

    /// The specialisation for a self call. Absent if there are too many, which is an error.
    pub fn add_self_call(
        &mut self,
        method: MethodId,
        entry: Vec<Set>,
        borrowing: Option<Borrowing>,
        span: Span,
    ) -> Option<SpecialisationId> {
        if self.errors.is_past_limit() {
            return None;
        }
        let next_id = SpecialisationId(self.solution.specialisations.len());
        let id = self.find_or_add(method, entry, borrowing, Entrance::SelfCall(span));
        if id == next_id {
            let count = self.self_call_counts.entry((method, borrowing)).or_default();
            *count += 1;
            if *count > limits::SPECIALISATIONS {
                let name = &self.inputs.program[method].name.text;
                self.errors.report_limit(too_many_specialisations(name, span));
                return None;
            }
        }
        Some(id)
    }

    fn find_or_add(
        &mut self,
        method: MethodId,
        entry: Vec<Set>,
        borrowing: Option<Borrowing>,
        entrance: Entrance,
    ) -> SpecialisationId {
        let key = (method, entry, borrowing);
        if let Some(&known) = self.by_entry.get(&key) {
            return known;
        }
        let id = SpecialisationId(self.solution.specialisations.len());
        self.solution.specialisations.push(Specialisation::new(
            method,
            key.1.clone(),
            borrowing,
            entrance,
        ));
        self.by_entry.insert(key, id);
        self.stale.push_back(id);
        id
    }

    pub fn next_stale(&mut self) -> Option<SpecialisationId> {
        // One that a self call has run ahead of its turn is still in the queue.
        while let Some(id) = self.stale.pop_front() {
            if self.solution[id].is_stale {
                return Some(id);
            }
        }
        None
    }

    fn make_stale(&mut self, dependents: OrderedSet<SpecialisationId>) {
        for id in dependents {
            if !self.solution[id].is_stale {
                self.solution[id].is_stale = true;
                self.stale.push_back(id);
            }
        }
    }

    /// Lowers the method the first time that it is asked for.
    pub fn body_of(&mut self, method: MethodId) -> Arc<LoweredBody> {
        let Inputs { program, effects, .. } = self.inputs;
        let lowered = || Arc::new(lower::method(program, effects, &self.solution.context, method));
        Arc::clone(self.solution.bodies.entry(method).or_insert_with(lowered))
    }

    /// Records how a run of a specialisation ended.
    pub fn add_exits(&mut self, id: SpecialisationId, exits: Vec<(Outcome, Vec<Set>)>) {
        let mut has_grown = false;
        for (outcome, sets) in exits {
            has_grown |= self.solution[id].add_exit(outcome, sets);
        }
        if has_grown {
            let callers = std::mem::take(&mut self.solution[id].callers);
            self.make_stale(callers);
        }
    }

    /// Adds to what a cell may hold. A linear object shows that the field is no cell after all.
    pub fn store(&mut self, field: FieldId, value: &Set, span: Span) {
        if value.may_be_linear() {
            self.new_call_locals.insert(field);
            return;
        }
        let cell = &mut self.solution.cells[field.index()];
        cell.is_stored = true;
        let mut has_changed = cell.set.absorb(value);
        if value.may_be_absent() && cell.null_store.is_none() {
            cell.null_store = Some(span);
            has_changed = true;
        }
        if has_changed {
            let readers = std::mem::take(&mut cell.readers);
            self.make_stale(readers);
        }
    }

    /// The set of a slot that `method` reads. Lowering never reads one that is out of scope.
    pub fn set_of(&mut self, env: &Env, slot: usize, method: Option<MethodId>) -> Set {
        if let Some(set) = env.get(slot) {
            return set.clone();
        }
        let problem = "the checker read a slot that is out of scope";
        self.bug.get_or_insert(CheckerBug { method, problem });
        Set::unknown()
    }

    /// Marks as live all that the live specialisations self-call, and hands over what they found.
    pub fn finish(self, findings: &mut Findings) -> Solution {
        findings.errors.extend(self.errors.into_list());
        findings.bug = findings.bug.or(self.bug);
        let mut solution = self.solution;
        let ids = (0..solution.specialisations.len()).map(SpecialisationId);
        let mut pending: Vec<_> = ids.filter(|&id| solution[id].is_live).collect();
        while let Some(id) = pending.pop() {
            for event in std::mem::take(&mut solution[id].trace.events) {
                match event {
                    Event::SelfCall(callee, _) => {
                        solution[callee].is_self_called = true;
                        if !solution[callee].is_live {
                            solution[callee].is_live = true;
                            pending.push(callee);
                        }
                    }
                    Event::Diagnostic(error) if error.is_error() => findings.errors.push(*error),
                    Event::Diagnostic(warning) => findings.warnings.push(*warning),
                    Event::Assigned(..) => {}
                    Event::Call(call) => findings.observations.calls.push(*call),
                    Event::Place(place) => findings.observations.places.push(*place),
                }
            }
        }
        solution
    }
}

fn too_many_specialisations(method: &str, span: Span) -> Diagnostic {
    let message =
        format!("`{method}` is self-called with its fields in too many combinations of states");
    let limit = limits::SPECIALISATIONS;
    Diagnostic::new(Code::Limit, span, message)
        .note(format!("each combination is checked and compiled apart, and the limit is {limit}"))
        .help("give the fields a value before the calls, or split the class")
}
