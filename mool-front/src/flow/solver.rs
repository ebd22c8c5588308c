//! Takes the methods of one class, in one context, to their least fixed point.
//!
//! A method is checked once for each combination of sets in the fields that it touches: a
//! *specialisation*. One is run again when a callee's exits grow, or a shared field that it read.

use std::collections::VecDeque;
use std::sync::Arc;

use super::code::{Code, Context, Label, Outcome};
use super::effects::Effects;
use super::set::{Cause, Possibility, Set};
use super::{CallSeen, Observations, PlaceSeen, lower, run};
use crate::diagnostic::{self, Diagnostic};
use crate::limits;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{ClassId, FieldId, MethodId, Program, StateId};
use crate::source::Span;

/// Levels of nested ops beyond which a callee waits its turn instead of being run at once.
const EAGER_DEPTH: usize = 2_000;

#[derive(Clone, Copy)]
pub struct Inputs<'p> {
    pub program: &'p Program,
    pub effects: &'p [Effects],
    pub observing: bool,
}

#[derive(Default)]
pub struct Findings {
    pub errors: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub observations: Observations,
}

pub struct Solver<'p> {
    pub inputs: Inputs<'p>,
    pub class: ClassId,
    pub solved: Solved,
    /// An error that holds of some sets holds of all larger ones, so it is kept when first found.
    pub errors: Vec<Diagnostic>,
    reported: OrderedMap<(diagnostic::Code, [Span; 2]), usize>,
    by_entry: OrderedMap<(MethodId, Vec<Set>), SpecId>,
    self_called: OrderedMap<MethodId, usize>,
    stale: VecDeque<SpecId>,
    /// Fields found to be call-local, for which the whole context has to be solved again.
    pub new_call_locals: OrderedSet<FieldId>,
    pub depth: usize,
    past_limit: bool,
}

#[derive(Debug)]
pub struct Solved {
    pub context: Context,
    pub codes: OrderedMap<MethodId, Arc<Code>>,
    pub specs: Vec<Spec>,
    /// By field, in a shared state.
    pub cells: Vec<Cell>,
    /// The methods that are called from outside in a shared state.
    pub outside_calls: OrderedMap<MethodId, SpecId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpecId(pub usize);

#[derive(Debug)]
pub struct Spec {
    pub method: MethodId,
    pub entry: Vec<Set>,
    pub entrance: Entrance,
    /// The sets of the touched fields, for each way in which it can end.
    pub exits: OrderedMap<Outcome, Vec<Set>>,
    /// For each loop, the sets at its top of the slots that it mentions.
    pub loop_tops: OrderedMap<Label, Vec<Option<Set>>>,
    pub trace: Trace,
    /// Whether the final sets lead to it, and not only smaller ones on the way.
    pub is_live: bool,
    pub is_self_called: bool,
    callers: OrderedSet<SpecId>,
    is_stale: bool,
}

/// The first way in which a specialisation was come to.
#[derive(Clone, Copy, Debug)]
pub enum Entrance {
    SelfCall(Span),
    State(StateId),
    Other,
}

/// What the last run of a specialisation met, with the final sets.
#[derive(Debug, Default)]
pub struct Trace {
    pub reached: Vec<bool>,
    pub events: Vec<Event>,
}

#[derive(Debug)]
pub enum Event {
    SelfCall(SpecId),
    /// One that larger sets could take back.
    Diagnostic(Box<Diagnostic>),
    Call(Box<CallSeen>),
    Place(Box<PlaceSeen>),
}

/// A field of a shared state.
#[derive(Debug)]
pub struct Cell {
    pub set: Set,
    pub starts_null: bool,
    pub is_stored: bool,
    pub null_store: Option<Span>,
    readers: OrderedSet<SpecId>,
}

impl<'p> Solver<'p> {
    /// In a shared state, `fields` is what they hold on entry to it.
    pub fn new(inputs: Inputs<'p>, class: ClassId, context: Context, fields: &[Set]) -> Self {
        let cell = |set: &Set| Cell {
            set: set.clone(),
            starts_null: set.may_be_absent(),
            is_stored: false,
            null_store: None,
            readers: OrderedSet::default(),
        };
        let (codes, specs, outside_calls) = Default::default();
        let solved = Solved {
            context,
            codes,
            specs,
            cells: fields.iter().map(cell).collect(),
            outside_calls,
        };
        let (errors, reported, by_entry, self_called, stale, new_call_locals) = Default::default();
        Self {
            inputs,
            class,
            solved,
            errors,
            reported,
            by_entry,
            self_called,
            stale,
            new_call_locals,
            depth: 0,
            past_limit: false,
        }
    }

    /// Checks an outside call. In a linear state, the exits are final when this returns.
    pub fn solve(&mut self, method: MethodId, entry: Vec<Set>, entrance: Entrance) -> SpecId {
        let spec = self.find_or_add(method, entry, entrance);
        self.settle();
        self.solved.specs[spec.0].is_live = true;
        spec
    }

    pub fn settle(&mut self) {
        while let Some(spec) = self.stale.pop_front() {
            self.run(spec);
        }
    }

    /// Notes that `method` is called from outside in this shared state.
    pub fn outside_call(&mut self, method: MethodId) {
        let Context::Shared { state, .. } = self.solved.context else { return };
        if self.solved.outside_calls.contains_key(&method) {
            return;
        }
        let start = |&field: &FieldId| {
            let null = Set::one(
                Possibility::Null,
                Cause::CallStart,
                self.inputs.program[method].name.span,
            );
            match self.solved.context.is_cell(field) {
                true if self.solved.cells[field.index()].starts_null => null.union(&Set::plain()),
                true => Set::plain(),
                false => null,
            }
        };
        let entry = self.inputs.effects[method.index()].touched.iter().map(start).collect();
        let spec = self.find_or_add(method, entry, Entrance::State(state));
        self.solved.specs[spec.0].is_live = true;
        self.solved.outside_calls.insert(method, spec);
    }

    /// The specialisation for a self call, unless there are too many.
    pub fn self_call(
        &mut self,
        caller: SpecId,
        method: MethodId,
        entry: Vec<Set>,
        span: Span,
    ) -> Option<SpecId> {
        if self.past_limit {
            return None;
        }
        let known = self.solved.specs.len();
        let spec = self.find_or_add(method, entry, Entrance::SelfCall(span));
        if spec.0 == known {
            let count = self.self_called.entry(method).or_default();
            *count += 1;
            if *count > limits::SPECIALISATIONS {
                self.past_limit = true;
                self.errors
                    .push(too_many_specialisations(&self.inputs.program[method].name.text, span));
                return None;
            }
        }
        if self.depth < EAGER_DEPTH && self.solved.specs[spec.0].trace.reached.is_empty() {
            self.run(spec);
        }
        self.solved.specs[spec.0].callers.insert(caller);
        Some(spec)
    }

    fn find_or_add(&mut self, method: MethodId, entry: Vec<Set>, entrance: Entrance) -> SpecId {
        let id = SpecId(self.solved.specs.len());
        let key = (method, entry);
        if let Some(&known) = self.by_entry.get(&key) {
            return known;
        }
        let (entry, (exits, loop_tops, trace, callers)) = (key.1.clone(), Default::default());
        self.solved.specs.push(Spec {
            method,
            entry,
            entrance,
            exits,
            loop_tops,
            trace,
            is_live: false,
            is_self_called: false,
            callers,
            is_stale: true,
        });
        self.by_entry.insert(key, id);
        self.stale.push_back(id);
        id
    }

    fn run(&mut self, id: SpecId) {
        let spec = &mut self.solved.specs[id.0];
        if !std::mem::take(&mut spec.is_stale) {
            return;
        }
        let (method, Inputs { program, effects, .. }) = (spec.method, self.inputs);
        let lower = || Arc::new(lower::method(program, effects, &self.solved.context, method));
        let code = Arc::clone(self.solved.codes.entry(method).or_insert_with(lower));
        spec.trace.reached.resize(code.statements as usize + 1, false);
        let (entry, loop_tops) = (spec.entry.clone(), std::mem::take(&mut spec.loop_tops));
        let ended = run::run(self, &code, id, entry, loop_tops);
        let spec = &mut self.solved.specs[id.0];
        (spec.loop_tops, spec.trace) = (ended.loop_tops, ended.trace);
        let mut has_grown = false;
        for (outcome, sets) in ended.exits {
            match spec.exits.get_mut(&outcome) {
                Some(known) => known
                    .iter_mut()
                    .zip(&sets)
                    .for_each(|(known, set)| has_grown |= known.absorb(set)),
                None => has_grown |= spec.exits.insert(outcome, sets).is_none(),
            }
        }
        if has_grown {
            std::mem::take(&mut spec.callers).iter().for_each(|&caller| self.make_stale(caller));
        }
    }

    fn make_stale(&mut self, spec: SpecId) {
        if !std::mem::replace(&mut self.solved.specs[spec.0].is_stale, true) {
            self.stale.push_back(spec);
        }
    }

    pub fn read_cell(&mut self, reader: SpecId, field: FieldId, known: &Set) -> Set {
        self.solved.cells[field.index()].readers.insert(reader);
        self.solved.cells[field.index()].seen_by(known)
    }

    pub fn store(&mut self, field: FieldId, value: &Set, span: Span) {
        if value.may_be_linear() {
            self.new_call_locals.insert(field);
            return;
        }
        let cell = &mut self.solved.cells[field.index()];
        let is_first_null = value.may_be_absent() && cell.null_store.is_none();
        cell.null_store = cell.null_store.or(is_first_null.then_some(span));
        cell.is_stored = true;
        if cell.set.absorb(value) || is_first_null {
            std::mem::take(&mut cell.readers).iter().for_each(|&reader| self.make_stale(reader));
        }
    }

    /// Reports an error, unless one of its code has been about the same `mistake`.
    pub fn report(
        &mut self,
        code: diagnostic::Code,
        mistake: [Span; 2],
        make: impl FnOnce(&Self) -> Diagnostic,
    ) {
        if !self.past_limit
            && self.errors.len() <= limits::DIAGNOSTICS
            && !self.reported.contains_key(&(code, mistake))
        {
            self.reported.insert((code, mistake), self.errors.len());
            self.errors.push(make(self));
        }
    }

    /// Adds a place to the error about `mistake`.
    pub fn also_at(&mut self, code: diagnostic::Code, mistake: [Span; 2], span: Span, text: &str) {
        const SHOWN: usize = 6;
        let Some(error) =
            self.reported.get(&(code, mistake)).map(|&position| &mut self.errors[position])
        else {
            return;
        };
        if error.span != span
            && error.related.len() < SHOWN
            && error.related.iter().all(|related| related.0 != span)
        {
            error.related.push((span, text.to_owned()));
        }
    }

    /// Hands over what was found. The specialisations marked live are the outside calls.
    pub fn finish(mut self, findings: &mut Findings) -> Solved {
        findings.errors.append(&mut self.errors);
        let specs = &mut self.solved.specs;
        let mut pending: Vec<usize> =
            (0..specs.len()).filter(|&spec| specs[spec].is_live).collect();
        while let Some(spec) = pending.pop() {
            for event in std::mem::take(&mut specs[spec].trace.events) {
                match event {
                    Event::SelfCall(callee) => {
                        specs[callee.0].is_self_called = true;
                        let was_live = std::mem::replace(&mut specs[callee.0].is_live, true);
                        pending.extend((!was_live).then_some(callee.0));
                    }
                    Event::Diagnostic(error) if error.is_error() => findings.errors.push(*error),
                    Event::Diagnostic(warning) => findings.warnings.push(*warning),
                    Event::Call(call) => findings.observations.calls.push(*call),
                    Event::Place(place) => findings.observations.places.push(*place),
                }
            }
        }
        self.solved
    }
}

impl Solved {
    pub fn live_specs(&self) -> impl Iterator<Item = &Spec> {
        self.specs.iter().filter(|spec| spec.is_live)
    }

    pub fn call_locals(&self) -> impl Iterator<Item = FieldId> {
        let fields = if let Context::Shared { call_locals, .. } = &self.context {
            Some(call_locals)
        } else {
            None
        };
        fields.into_iter().flat_map(OrderedSet::iter).copied()
    }
}

impl Cell {
    /// The field's set for a call that has `known` in the field's slot.
    pub fn seen_by(&self, known: &Set) -> Set {
        if known.is_unknown() {
            return Set::unknown();
        }
        let is_set = self.null_store.is_none() && !known.may_be_absent();
        is_set.then(|| self.set.if_present()).flatten().unwrap_or_else(|| self.set.clone())
    }
}

fn too_many_specialisations(method: &str, span: Span) -> Diagnostic {
    let message =
        format!("`{method}` is self-called with its fields in too many combinations of states");
    Diagnostic::new(diagnostic::Code::Limit, span, message)
        .note(format!(
            "each combination is checked and compiled apart, and the limit is {}",
            limits::SPECIALISATIONS
        ))
        .help("give the fields a value before the calls, or split the class")
}
