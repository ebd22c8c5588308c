//! What is known of the methods of one class in one context: all its linear states, or one shared
//! state. It grows while the class is checked, and the elaborator reads it afterwards.

use std::ops::{Index, IndexMut};
use std::sync::Arc;

use super::env::Env;
use super::ir::{Borrowing, Context, JoinId, Loss, LoweredBody};
use super::observations::{CallSeen, PlaceSeen};
use super::rules;
use super::set::{Possibility, Set};
use crate::diagnostic::Diagnostic;
use crate::ordered::{OrderedMap, OrderedSet};
use crate::program::{FieldId, MethodId, StateId};
use crate::source::Span;
use crate::usage::Outcome;

#[derive(Debug)]
pub struct Solution {
    pub context: Context,
    pub bodies: OrderedMap<MethodId, Arc<LoweredBody>>,
    pub specialisations: Vec<Specialisation>,
    /// By field, in a shared state.
    pub cells: Vec<Cell>,
    /// The methods that are called from outside, in a shared state.
    pub outside_calls: OrderedMap<MethodId, SpecialisationId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SpecialisationId(pub usize);

/// A method, checked from one combination of sets in the fields that it touches.
#[derive(Debug)]
pub struct Specialisation {
    pub method: MethodId,
    /// The sets of the touched fields when it starts.
    pub entry: Vec<Set>,
    pub borrowing: Option<Borrowing>,
    pub entrance: Entrance,
    /// The specialisation that made the self call in `entrance`.
    pub(super) first_caller: Option<SpecialisationId>,
    /// The sets of the touched fields when it ends, for each outcome that it can have.
    pub exits: OrderedMap<Outcome, Vec<Set>>,
    pub loop_tops: LoopTops,
    pub trace: Trace,
    /// Each failure that added to the sets of a run, with the touched fields then. Earlier runs come
    /// first, so a recursive call comes after the failure that it only passes on.
    pub(super) failures: Vec<(FailureSite, Env)>,
    /// Whether it is called with the final sets, and not only with smaller ones on the way there.
    pub is_live: bool,
    /// Whether a live specialisation self-calls it.
    pub is_self_called: bool,
    pub(super) has_started: bool,
    /// Whether it has yet to run with the latest of all that it depends on.
    pub(super) is_stale: bool,
    /// The specialisations to run again when the exits grow.
    pub(super) callers: OrderedSet<SpecialisationId>,
}

/// For each loop, the set at its top of each slot that it mentions, if that is in scope there.
pub type LoopTops = OrderedMap<JoinId, Vec<Option<Set>>>;

/// The first call that led to a specialisation, which diagnostics point to.
#[derive(Clone, Copy, Debug)]
pub enum Entrance {
    SelfCall(Span),
    /// An outside call in this state.
    State(StateId),
    Other,
}

/// What the latest run of a specialisation met. That of the last run is true of the final sets.
#[derive(Debug, Default)]
pub struct Trace {
    /// By statement, in source order.
    pub reached: Vec<bool>,
    pub events: Vec<Event>,
}

/// A call or a `throw` through which a method fails.
#[derive(Clone, Copy, Debug)]
pub struct FailureSite {
    pub loss: Loss,
    pub span: Span,
}

#[derive(Debug)]
pub enum Event {
    SelfCall(SpecialisationId, Span),
    /// What a method that borrows has assigned to a field.
    Assigned(FieldId, Set),
    /// A diagnostic that may not hold of larger sets, and so counts only in the last run.
    Diagnostic(Box<Diagnostic>),
    Call(Box<CallSeen>),
    Place(Box<PlaceSeen>),
}

/// A field of a shared state. Any call may store to it at any moment, so it has one set for all.
#[derive(Debug)]
pub struct Cell {
    /// What it holds on entry to the state, and all that is ever stored.
    pub set: Set,
    pub starts_null: bool,
    pub is_stored: bool,
    /// The first store that may be of `null`.
    pub null_store: Option<Span>,
    /// The specialisations to run again when the set grows.
    pub(super) readers: OrderedSet<SpecialisationId>,
}

impl Solution {
    /// In a shared state, `fields` is what they hold on entry to it.
    pub(super) fn new(context: Context, fields: &[Set]) -> Self {
        Self {
            context,
            bodies: OrderedMap::default(),
            specialisations: Vec::new(),
            cells: fields.iter().map(Cell::new).collect(),
            outside_calls: OrderedMap::default(),
        }
    }

    /// Where a specialisation fails with `what` in `field`. If that is in a self call
    /// that touches the field, it is the site inside that call.
    pub(super) fn failure_leaving(
        &self,
        mut id: SpecialisationId,
        field: FieldId,
        what: Possibility,
    ) -> Option<FailureSite> {
        let slot_in = |id: SpecialisationId| self.bodies[&self[id].method].slot_of(field);
        let mut innermost = None;
        let mut visited = OrderedSet::default();
        while visited.insert(id) {
            let Specialisation { trace, failures, .. } = &self[id];
            // A field that the method does not touch is left as it is by every failure.
            let leaves_it = |fields: &Env| {
                slot_in(id).is_none_or(|slot| {
                    fields.get(slot.index()).is_some_and(|set| set.contains(what))
                })
            };
            let Some(&(site, _)) = failures.iter().find(|(_, fields)| leaves_it(fields)) else {
                break;
            };
            innermost = Some(site);
            let callee = trace.events.iter().find_map(|event| match *event {
                Event::SelfCall(callee, span) if span == site.span => Some(callee),
                _ => None,
            });
            match callee {
                Some(callee) if slot_in(callee).is_some() => id = callee,
                _ => break,
            }
        }
        innermost
    }

    /// All that a specialisation assigns to borrowed fields, itself or through self calls.
    pub(super) fn assignments(&self, root: SpecialisationId) -> Vec<(FieldId, &Set)> {
        let mut found = Vec::new();
        let mut reached = OrderedSet::from_iter([root]);
        let mut visited = 0;
        while let Some(&id) = reached.get_index(visited) {
            for event in &self[id].trace.events {
                match event {
                    Event::SelfCall(callee, _) => _ = reached.insert(*callee),
                    Event::Assigned(field, set) => found.push((*field, set)),
                    _ => {}
                }
            }
            visited += 1;
        }
        found
    }

    pub fn live(&self) -> impl Iterator<Item = &Specialisation> {
        self.specialisations.iter().filter(|specialisation| specialisation.is_live)
    }
}

impl Index<SpecialisationId> for Solution {
    type Output = Specialisation;

    fn index(&self, id: SpecialisationId) -> &Specialisation {
        &self.specialisations[id.0]
    }
}

impl IndexMut<SpecialisationId> for Solution {
    fn index_mut(&mut self, id: SpecialisationId) -> &mut Specialisation {
        &mut self.specialisations[id.0]
    }
}

impl Specialisation {
    pub(super) fn new(
        method: MethodId,
        entry: Vec<Set>,
        borrowing: Option<Borrowing>,
        entrance: Entrance,
    ) -> Self {
        Self {
            method,
            entry,
            borrowing,
            entrance,
            first_caller: None,
            exits: OrderedMap::default(),
            loop_tops: LoopTops::default(),
            trace: Trace::default(),
            failures: Vec::new(),
            is_live: false,
            is_self_called: false,
            has_started: false,
            is_stale: true,
            callers: OrderedSet::default(),
        }
    }

    /// Adds to the sets after `outcome`, and tells whether anything was new.
    pub(super) fn add_exit(&mut self, outcome: Outcome, sets: Vec<Set>) -> bool {
        let Some(known) = self.exits.get_mut(&outcome) else {
            self.exits.insert(outcome, sets);
            return true;
        };
        let mut has_grown = false;
        for (known, set) in known.iter_mut().zip(&sets) {
            has_grown |= known.absorb(set);
        }
        has_grown
    }

    /// The sets after any side of the result, for a caller that does not test it. Absent if the
    /// method never succeeds.
    pub(super) fn after_success(&self) -> Option<Vec<Set>> {
        let mut successes = self.exits.iter().filter(|&(&outcome, _)| outcome != Outcome::Failure);
        let mut united = successes.next()?.1.clone();
        for (_, sets) in successes {
            for (all, set) in united.iter_mut().zip(sets) {
                all.absorb(set);
            }
        }
        Some(united)
    }
}

impl Cell {
    fn new(set: &Set) -> Self {
        Self {
            set: set.clone(),
            starts_null: set.may_be_absent(),
            is_stored: false,
            null_store: None,
            readers: OrderedSet::default(),
        }
    }

    /// The field's set for a call that has `known` in the field's slot. Once the call has seen or
    /// stored a value there, the field cannot be `null` again unless some call stores `null`.
    pub(super) fn seen_by(&self, known: &Set) -> Set {
        if known.is_unknown() {
            return Set::unknown();
        }
        if self.null_store.is_none()
            && !known.may_be_absent()
            && let Some(present) = rules::if_present(&self.set)
        {
            return present;
        }
        self.set.clone()
    }
}
