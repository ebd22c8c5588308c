//! Sets of possibilities as types.

use std::sync::Arc;

use crate::flow::{Possibility, Set};
use crate::ordered::sorted_unique;
use crate::program::{Base, Program, StateId, Type};

/// The type of a variable: what the checker's set for a place is at run time. The set
/// `{null, Open, Shut}` is an optional object in one of two states.
///
/// A place that is gone counts as `null`. One that is always `null` has no shape, which is written
/// as `None`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Shape {
    pub base: Base,
    /// Sorted, and empty unless `base` is a class.
    pub states: Arc<[StateId]>,
    pub optional: bool,
}

impl Shape {
    pub fn plain(base: Base) -> Self {
        Self { base, states: Arc::default(), optional: false }
    }

    pub fn of_state(program: &Program, state: StateId) -> Self {
        Self { base: Base::Class(program[state].class), states: Arc::new([state]), optional: false }
    }

    pub fn of_type(ty: Type) -> Self {
        Self { base: ty.base, states: ty.state.into_iter().collect(), optional: ty.nullable }
    }

    pub(super) fn of_set(set: &Set, base: Base) -> Option<Self> {
        if set.possibilities().all(Possibility::is_absent) {
            return None;
        }
        Some(Self { base, states: set.states().collect(), optional: set.may_be_absent() })
    }

    /// What holds any of `shapes`, in which `None` stands for `null`.
    pub(super) fn union(shapes: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        let mut base = None;
        let mut states = Vec::new();
        let mut optional = false;
        for shape in shapes {
            match shape {
                None => optional = true,
                Some(shape) => {
                    base = Some(shape.base);
                    states.extend_from_slice(&shape.states);
                    optional |= shape.optional;
                }
            }
        }
        Some(Self { base: base?, states: sorted_unique(states).into(), optional })
    }

    pub fn present(&self) -> Self {
        Self { optional: false, ..self.clone() }
    }

    /// Whether it is what a parameter `&T` takes: a linear value that is there, in one state.
    pub(super) fn can_be_lent(&self, program: &Program) -> bool {
        self.is_moved(program) && !self.optional && self.states.len() <= 1
    }

    /// Whether it has one value only, which need not be kept.
    pub fn is_trivial(&self, program: &Program) -> bool {
        !self.optional
            && (self.base == Base::Unit
                || matches!(*self.states, [state] if program.is_over(state)))
    }
}

impl Program {
    /// Whether an object in this state is nothing any more. A class with neither a usage nor a
    /// method starts in `end`, but its objects are still its own kind of value.
    pub fn is_over(&self, state: StateId) -> bool {
        let class = &self[self[state].class];
        self[state].is_end() && (class.usage.is_some() || class.start != Some(state))
    }
}
