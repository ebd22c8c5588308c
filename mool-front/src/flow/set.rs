//! What a place may hold: a set of possibilities, each with the line that it comes from.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::trie::NeedsCleanup;
use crate::program::{Base, Program, StateId, Type};
use crate::source::Span;
use crate::usage::StateKind;

/// A set of possibilities, never empty. Two sets are equal whatever their origins.
#[derive(Clone, Debug)]
pub struct Set(Facts);

/// Sorted by possibility. Most sets have one fact, which needs no allocation.
#[derive(Clone, Debug)]
enum Facts {
    One(Fact),
    Many(Arc<[Fact]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Possibility {
    Null,
    /// Never assigned, or moved away.
    Gone,
    /// A value that is no object: an int, a bool, a string, `unit`, or a copied enum or collection.
    Plain,
    State(StateId, StateKind),
    /// A list or an enum with linear values in it. A list of values that must finish may stop if it
    /// is *empty*, and must go on if it is *filled*.
    Container(StateKind),
    /// Follows an error, absorbs every other possibility, and is never reported.
    Unknown,
}

/// A possibility, with how and where it came about, for diagnostics.
#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub what: Possibility,
    pub cause: Cause,
    pub origin: Span,
}

/// A fact whose possibility is an object in some state.
#[derive(Clone, Copy, Debug)]
pub struct ObjectFact {
    pub state: StateId,
    pub cause: Cause,
    pub origin: Span,
}

/// How a possibility came about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// By a literal, a parameter, a result or the like.
    Given,
    /// A call has advanced the object.
    Called,
    /// A call on the object has failed.
    Failed,
    /// A list has been given elements, or may have been.
    Filled,
    Unassigned,
    /// A field starts as `null`.
    FieldStart,
    /// So does a call-local field, in each outside call.
    CallStart,
    Moved,
    /// It has moved into a call.
    Passed,
    /// It was to come back, but the call has failed.
    KeptByCallee,
    MovedToThread,
    AssignedByThread,
    CopiedToThread,
}

impl Possibility {
    pub fn of(program: &Program, state: StateId) -> Self {
        Self::State(state, program[state].kind)
    }

    pub fn is_absent(self) -> bool {
        matches!(self, Self::Null | Self::Gone)
    }

    /// Absent for what is neither an object nor holds a linear one.
    pub fn kind(self) -> Option<StateKind> {
        if let Self::State(_, kind) | Self::Container(kind) = self { Some(kind) } else { None }
    }

    pub fn is_linear(self) -> bool {
        matches!(self.kind(), Some(StateKind::Linear | StateKind::Stoppable))
    }

    pub fn must_go_on(self) -> bool {
        self.kind() == Some(StateKind::Linear)
    }

    pub fn state(self) -> Option<StateId> {
        if let Self::State(state, _) = self { Some(state) } else { None }
    }
}

impl Fact {
    pub fn object(self) -> Option<ObjectFact> {
        Some(ObjectFact { state: self.what.state()?, cause: self.cause, origin: self.origin })
    }
}

impl Set {
    pub fn one(what: Possibility, cause: Cause, origin: Span) -> Self {
        Self(Facts::One(Fact { what, cause, origin }))
    }

    pub fn plain() -> Self {
        Self::one(Possibility::Plain, Cause::Given, Span::default())
    }

    pub fn unknown() -> Self {
        Self::one(Possibility::Unknown, Cause::Given, Span::default())
    }

    /// What a parameter, result, payload or error of this type holds.
    pub fn of_type(program: &Program, ty: Type, origin: Span) -> Self {
        let what = match (ty.base, ty.state) {
            (_, Some(state)) => Possibility::of(program, state),
            (Base::Class(_) | Base::Error, None) => return Self::unknown(),
            _ if program.is_linear_container(ty.base) => {
                Possibility::Container(program.kind_of(ty))
            }
            _ => Possibility::Plain,
        };
        let set = Self::one(what, Cause::Given, origin);
        if ty.nullable {
            set.union(&Self::one(Possibility::Null, Cause::Given, origin))
        } else {
            set
        }
    }

    /// Keeps the first fact about each possibility. Absent if there is no fact.
    pub fn from_facts(facts: impl IntoIterator<Item = Fact>) -> Option<Self> {
        let mut facts = facts.into_iter();
        let first = facts.next()?;
        let Some(second) = facts.next() else { return Some(Self(Facts::One(first))) };
        Some(Self::from_several([first, second].into_iter().chain(facts).collect()))
    }

    fn from_several(mut all: Vec<Fact>) -> Self {
        all.sort_by_key(|fact| fact.what);
        all.dedup_by_key(|fact| fact.what);
        match all[..] {
            [.., Fact { what: Possibility::Unknown, .. }] => Self::unknown(),
            [only] => Self(Facts::One(only)),
            _ => Self(Facts::Many(all.into())),
        }
    }

    pub fn facts(&self) -> &[Fact] {
        match &self.0 {
            Facts::One(fact) => std::slice::from_ref(fact),
            Facts::Many(facts) => facts,
        }
    }

    pub fn possibilities(&self) -> impl Iterator<Item = Possibility> {
        self.facts().iter().map(|fact| fact.what)
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> {
        self.possibilities().filter_map(Possibility::state)
    }

    pub fn objects(&self) -> impl Iterator<Item = ObjectFact> {
        self.facts().iter().filter_map(|fact| fact.object())
    }

    pub fn find(&self, wanted: impl Fn(Possibility) -> bool) -> Option<Fact> {
        self.facts().iter().copied().find(|fact| wanted(fact.what))
    }

    pub fn contains(&self, what: Possibility) -> bool {
        self.facts().binary_search_by_key(&what, |fact| fact.what).is_ok()
    }

    pub fn is_unknown(&self) -> bool {
        self.facts()[0].what == Possibility::Unknown
    }

    /// Whether it may be `null` or gone, which sort first.
    pub fn may_be_absent(&self) -> bool {
        self.facts()[0].what.is_absent()
    }

    pub fn may_be_linear(&self) -> bool {
        self.possibilities().any(Possibility::is_linear)
    }

    pub fn includes(&self, other: &Self) -> bool {
        self.is_unknown() || other.possibilities().all(|what| self.contains(what))
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::from_several([self.facts(), other.facts()].concat())
    }

    /// Adds the possibilities of `other`, and tells whether any was new.
    pub fn absorb(&mut self, other: &Self) -> bool {
        let is_new = !self.includes(other);
        if is_new {
            *self = self.union(other);
        }
        is_new
    }

    pub fn map(&self, change: impl Fn(Fact) -> Fact) -> Self {
        match &self.0 {
            Facts::One(fact) => Self(Facts::One(change(*fact))),
            Facts::Many(facts) => Self::from_several(facts.iter().copied().map(change).collect()),
        }
    }

    /// The `spawn` that copied this value, if one did.
    pub fn copied_at(&self) -> Option<Span> {
        self.facts().iter().find(|fact| fact.cause == Cause::CopiedToThread).map(|fact| fact.origin)
    }
}

impl PartialEq for Set {
    fn eq(&self, other: &Self) -> bool {
        self.possibilities().eq(other.possibilities())
    }
}

impl Eq for Set {}

impl Hash for Set {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        for what in self.possibilities() {
            what.hash(hasher);
        }
    }
}

impl NeedsCleanup for Set {
    fn needs_cleanup(&self) -> bool {
        self.possibilities().any(Possibility::must_go_on)
    }
}
