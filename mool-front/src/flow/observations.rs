//! The states of objects at each call and each read, which an editor shows.

use crate::ordered::sorted_unique;
use crate::program::StateId;
use crate::source::Span;

/// The states of objects in reachable code, united over all paths. Each list is in source order.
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
    /// Unites what several specialisations of a method have seen at the same span.
    pub(super) fn merged(mut self) -> Self {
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

fn unite(states: &mut Vec<StateId>, more: &[StateId]) {
    *states = sorted_unique([states, more].concat());
}
