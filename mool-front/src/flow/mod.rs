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
use crate::ordered::sorted_unique;
use crate::program::{CallLocals, Program, StateId};
use crate::source::Span;
use crate::usage::State;
pub(crate) use class::ClassFacts;
use effects::Effects;
use solver::{Findings, Inputs};

/// Checks a program, which may have errors of names and types.
pub fn check(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Analysis {
    analyse(program, diagnostics, false)
}

/// Checks a program, and keeps what an editor shows.
pub fn observe(program: &Program, diagnostics: &mut Vec<Diagnostic>) -> Analysis {
    analyse(program, diagnostics, true)
}

/// Checks a program, and keeps nothing of one class while it checks the next.
pub fn diagnose(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    check_classes(
        Inputs { program, effects: &effects::find(program), observing: false },
        diagnostics,
        drop,
    );
}

fn analyse(program: &Program, diagnostics: &mut Vec<Diagnostic>, observing: bool) -> Analysis {
    let (effects, mut classes) = (effects::find(program), Vec::new());
    let observations =
        check_classes(Inputs { program, effects: &effects, observing }, diagnostics, |facts| {
            classes.push(facts)
        });
    let is_reached =
        |(state, id): (&State, u32)| classes[state.class.index()].is_reached(program, StateId(id));
    let reached = program.states.iter().zip(0..).map(is_reached).collect();
    Analysis { effects, classes, reached, observations: observations.merged() }
}

fn check_classes(
    inputs: Inputs,
    diagnostics: &mut Vec<Diagnostic>,
    mut keep: impl FnMut(ClassFacts),
) -> Observations {
    let mut findings = Findings::default();
    for class in inputs.program.class_ids() {
        let facts = class::check(inputs, class, &mut findings);
        warnings::unreached(inputs.program, class, &facts, &mut findings.warnings);
        keep(facts);
    }
    if let Some(main) = inputs.program.main {
        class::check_start(inputs, main, &mut findings);
    }
    diagnostics.append(&mut findings.errors);
    // After an error, what seems not to be reached may only follow from it.
    if !diagnostic::has_errors(diagnostics) {
        diagnostics.append(&mut findings.warnings);
    }
    findings.observations
}

#[derive(Debug)]
pub struct Analysis {
    pub(crate) effects: Vec<Effects>,
    pub(crate) classes: Vec<ClassFacts>,
    reached: Vec<bool>,
    observations: Observations,
}

impl Analysis {
    // Only the reference machine asks, so macro users need not compile it.
    #[inline]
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
            *into = sorted_unique(std::mem::take(into));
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
