//! The flow checker: what each place may hold at each point, and whether that keeps every protocol.
//!
//! `lower` makes a body's control flow explicit, `run` follows it from given field sets, `solver`
//! takes self calls to their fixed point, and `class` does the same for the states of a usage.

mod advice;
mod class;
pub(crate) mod code;
pub(crate) mod effects;
pub(crate) mod lower;
mod probe;
mod run;
pub(crate) mod set;
pub(crate) mod solver;
pub(crate) mod trie;
mod warnings;

pub use probe::{Exit, Fields, Probe};
pub use set::{Possibility, Set};

use crate::diagnostic::{self, Diagnostic};
use crate::program::{CallLocals, Program, StateId};
use crate::source::Span;
pub(crate) use class::ClassFacts;
use effects::Effects;

/// Checks a program, which may have errors of names and types.
pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Analysis {
    analyse(program, diagnostics, false)
}

/// Checks a program, and keeps what an editor shows.
pub fn observe(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Analysis {
    analyse(program, diagnostics, true)
}

fn analyse(program: &Program, diagnostics: &mut Vec<Diagnostic>, observing: bool) -> Analysis {
    let effects = effects::find(program);
    let inputs = solver::Inputs { program, effects: &effects, observing };
    let mut findings = solver::Findings::default();
    let classes: Vec<ClassFacts> =
        program.class_ids().map(|class| class::check(inputs, class, &mut findings)).collect();
    if let Some(main) = program.main {
        class::check_start(inputs, main, &mut findings);
    }
    let mut reached: Vec<bool> =
        program.states.iter().map(|state| program[state.class].is_extern()).collect();
    for state in classes.iter().flat_map(|class| class.fields.keys()) {
        reached[state.index()] = true;
    }
    let analysis =
        Analysis { effects, classes, reached, observations: findings.observations.merged() };
    diagnostics.append(&mut findings.errors);
    // After an error, what seems not to be reached may only follow from it.
    if !diagnostic::has_errors(diagnostics) {
        diagnostics.append(&mut findings.warnings);
        warnings::unreached(program, &analysis, diagnostics);
    }
    analysis
}

#[derive(Debug)]
pub struct Analysis {
    pub(crate) effects: Vec<Effects>,
    pub(crate) classes: Vec<ClassFacts>,
    reached: Vec<bool>,
    observations: Observations,
}

impl Analysis {
    pub fn call_locals(&self) -> CallLocals {
        let shared = self.classes.iter().flat_map(|class| &class.shared);
        shared
            .flat_map(|(&state, solved)| solved.call_locals().map(move |field| (state, field)))
            .collect()
    }

    pub fn is_reached(&self, state: StateId) -> bool {
        self.reached[state.index()]
    }

    /// Empty unless the analysis came from [`observe`].
    pub fn observations(&self) -> &Observations {
        &self.observations
    }
}

/// The states of objects in reached code, united over all ways there. Each list is in source order.
#[derive(Debug, Default)]
pub struct Observations {
    pub calls: Vec<CallSeen>,
    pub places: Vec<PlaceSeen>,
}

/// A call on an object, or a `new`, which has no state before it.
#[derive(Clone, Debug)]
pub struct CallSeen {
    pub span: Span,
    pub name: Span,
    pub before: Vec<StateId>,
    /// If the call does not fail.
    pub after: Vec<StateId>,
}

/// A place that is read, tested or called.
#[derive(Clone, Debug)]
pub struct PlaceSeen {
    pub span: Span,
    pub states: Vec<StateId>,
    pub may_be_absent: bool,
}

impl Observations {
    fn merged(mut self) -> Self {
        let unite = |into: &mut Vec<StateId>, from: &[StateId]| {
            into.extend(from);
            into.sort();
            into.dedup();
        };
        self.calls.sort_by_key(|call| call.span);
        self.calls.dedup_by(|later, kept| {
            let is_same = later.span == kept.span;
            if is_same {
                unite(&mut kept.before, &later.before);
                unite(&mut kept.after, &later.after);
            }
            is_same
        });
        self.places.sort_by_key(|place| place.span);
        self.places.dedup_by(|later, kept| {
            let is_same = later.span == kept.span;
            if is_same {
                unite(&mut kept.states, &later.states);
                kept.may_be_absent |= later.may_be_absent;
            }
            is_same
        });
        self
    }
}
