//! Sets of possibilities as types.

use std::sync::Arc;

use crate::flow::Set;
use crate::ordered::sorted_unique;
use crate::program::{Base, Program, StateId, Type};

/// What a place holds, when that is not always nothing. At run time gone is the same as `null`.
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
        let is_present = set.possibilities().any(|what| !what.is_absent());
        is_present.then(|| Self {
            base,
            states: set.states().collect(),
            optional: set.may_be_absent(),
        })
    }

    /// What holds any of `shapes`, in which `None` stands for nothing.
    pub(super) fn union(shapes: impl IntoIterator<Item = Option<Self>>) -> Option<Self> {
        let (mut base, mut states, mut optional) = (None, Vec::new(), false);
        for shape in shapes {
            optional |= shape.as_ref().is_none_or(|shape| shape.optional);
            base = base.or(shape.as_ref().map(|shape| shape.base));
            states.extend(shape.iter().flat_map(|shape| &*shape.states));
        }
        let states = sorted_unique(states);
        Some(Self { base: base?, states: states.into(), optional })
    }

    pub fn present(&self) -> Self {
        Self { optional: false, ..self.clone() }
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
