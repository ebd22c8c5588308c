//! What the checker hands to the passes and tools that follow it.

use super::effects::Effects;
use super::env::Env;
use super::findings::{CheckerBug, Findings};
use super::observations::Observations;
use super::solution::Solution;
use crate::ordered::OrderedMap;
use crate::program::{CallLocals, Program, StateId};

#[derive(Debug)]
pub struct Analysis {
    /// By method.
    pub(crate) effects: Vec<Effects>,
    /// By class.
    pub(crate) classes: Vec<ClassFacts>,
    pub(crate) bug: Option<CheckerBug>,
    /// By state.
    reached: Vec<bool>,
    observations: Observations,
}

#[derive(Debug)]
pub struct ClassFacts {
    /// For each state that is reached, the sets of the fields on entry to it.
    pub fields: OrderedMap<StateId, Env>,
    /// The constructor, and the methods in linear states.
    pub linear: Solution,
    /// The methods in each shared state that is reached.
    pub shared: OrderedMap<StateId, Solution>,
}

impl Analysis {
    pub(super) fn new(
        program: &Program,
        effects: Vec<Effects>,
        classes: Vec<ClassFacts>,
        findings: Findings,
    ) -> Self {
        let is_reached =
            |state: StateId| classes[program[state].class.index()].is_reached(program, state);
        let reached = program.state_ids().map(is_reached).collect();
        let observations = findings.observations.merged();
        Self { effects, classes, bug: findings.bug, reached, observations }
    }

    // Only the reference machine asks, so macro users need not compile it.
    #[inline]
    pub fn call_locals(&self) -> CallLocals {
        let mut all = CallLocals::new();
        for (&state, solution) in self.classes.iter().flat_map(|class| &class.shared) {
            all.extend(solution.context.call_locals().map(|field| (state, field)));
        }
        all
    }

    pub fn is_reached(&self, state: StateId) -> bool {
        self.reached[state.index()]
    }

    /// Empty unless the analysis came from [`observe`](super::observe).
    pub fn observations(&self) -> &Observations {
        &self.observations
    }
}

impl ClassFacts {
    /// Rust can hand over an extern object in any state, so all of its states count as reached.
    pub fn is_reached(&self, program: &Program, state: StateId) -> bool {
        program[program[state].class].is_extern() || self.fields.contains_key(&state)
    }
}
