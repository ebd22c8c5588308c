//! Usages as finite automata.
//!
//! A *state* offers some methods, and has a *transition* for each, which says what state follows
//! the call. If that depends on the method's result, the transition is a *choice*, with one *side*
//! for each result.
//!
//! Equivalent shared states are one state here. Equivalent linear states stay apart, since the
//! object's fields can hold different things in them. The state `lin{C; …}` before the constructor
//! is not a state here, as no object is ever in it.

mod measures;
mod paths;
mod subtype;

use std::ops::{Deref, Index, IndexMut};
use std::sync::Arc;

pub use paths::PathStep;
pub use subtype::Subtyping;

use crate::names::Name;
use crate::source::Span;

/// Declares types that number the items of a list.
#[macro_export]
macro_rules! ids {
    ($($(#[$doc:meta])* $id:ident;)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $id(pub u32);

        impl $id {
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}

ids! {
    /// Whoever builds the usages numbers their classes.
    ClassId;
    /// Whoever builds the usages numbers their methods.
    MethodId;
    /// A position in [`States`].
    StateId;
}

/// The states of one class, or of several.
#[derive(Debug, Default)]
pub struct States(Vec<State>);

/// One class's part of some [`States`].
#[derive(Clone, Copy)]
pub struct Protocol<'a> {
    /// That of the class.
    pub name: &'a Name,
    pub all: &'a States,
    /// Those of the class, `end` among them.
    pub states: &'a [StateId],
}

#[derive(Debug)]
pub struct State {
    pub class: ClassId,
    /// The names that `where` and `rec` give it, its own first.
    pub names: Vec<Name>,
    pub kind: StateKind,
    /// In source order.
    pub transitions: Vec<Transition>,
    /// The positions of `transitions`, sorted by method.
    by_method: Vec<u32>,
    /// Written in a type, and no part of the class's usage.
    pub inline: bool,
    /// The other states that are subtypes of this one, in order, if some type declares it.
    pub subtypes: Vec<StateId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StateKind {
    /// One owner, who must go on.
    Linear,
    /// One owner, who may stop.
    Stoppable,
    Shared,
}

#[derive(Clone, Debug)]
pub struct Transition {
    pub method: MethodId,
    /// That of the method.
    pub name: Arc<str>,
    pub kind: OfferKind,
    /// The state does not name it: it comes from `* = …`, or is a getter of a Rust class.
    pub is_implied: bool,
    pub next: Next,
    /// The label of each side, if the choice has labels.
    pub labels: Vec<Arc<str>>,
    /// Present exactly if the method can fail.
    pub failure: Option<StateId>,
    /// Where the method is named.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OfferKind {
    /// `m; U`, or any offer of a shared state.
    Step,
    /// `&m`
    Borrow,
    /// `&mut m`
    BorrowMut,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Next {
    State(StateId),
    /// `true` then `false`, or one state for each of the transition's labels.
    Choice(Vec<StateId>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Lending {
    /// `&`
    Shared,
    /// `&mut`
    Mutable,
}

/// How a method ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// With a result on this side. A result without sides counts as side 0.
    Side(usize),
    Failure,
}

impl State {
    pub fn new(class: ClassId, kind: StateKind, inline: bool, span: Span) -> Self {
        Self {
            class,
            names: Vec::new(),
            kind,
            transitions: Vec::new(),
            by_method: Vec::new(),
            inline,
            subtypes: Vec::new(),
            span,
        }
    }

    /// Where a call that fails leaves an object in this state, if the usage does not say: a step
    /// ends the protocol. `own` is the id of this state.
    pub fn after_failure(&self, own: StateId, kind: OfferKind, end: StateId) -> StateId {
        if self.is_linear() && kind == OfferKind::Step { end } else { own }
    }

    pub fn set_transitions(&mut self, transitions: Vec<Transition>) {
        self.by_method = (0..transitions.len() as u32).collect();
        self.by_method.sort_by_key(|&position| transitions[position as usize].method);
        self.transitions = transitions;
    }

    pub fn is_linear(&self) -> bool {
        self.kind != StateKind::Shared
    }

    pub fn must_go_on(&self) -> bool {
        self.kind == StateKind::Linear
    }

    pub fn is_end(&self) -> bool {
        self.kind == StateKind::Shared && self.transitions.is_empty()
    }

    pub fn transition(&self, method: MethodId) -> Option<&Transition> {
        let at = |position: u32| &self.transitions[position as usize];
        let found = self.by_method.binary_search_by_key(&method, |&position| at(position).method);
        found.ok().map(|found| at(self.by_method[found]))
    }

    /// The offers that are written in the state itself.
    pub fn own_transitions(&self) -> impl Iterator<Item = &Transition> {
        self.transitions.iter().filter(|transition| !transition.is_implied)
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.transitions.iter().flat_map(Transition::successors)
    }

    /// Its name, or else a sketch of it such as `lin{read + close}`.
    pub fn name(&self) -> String {
        const SHOWN: usize = 4;
        if self.is_end() {
            return "end".to_owned();
        }
        if let Some(name) = self.names.first() {
            return name.text.to_string();
        }
        let written = |offer: &Transition| format!("{}{}", offer.kind.prefix(), offer.name);
        let mut parts: Vec<String> = self.own_transitions().take(SHOWN).map(written).collect();
        if self.own_transitions().count() > SHOWN {
            parts.push("…".to_owned());
        }
        if self.kind == StateKind::Stoppable {
            parts.push("end".to_owned());
        }
        let qualifier = if self.is_linear() { "lin" } else { "*" };
        format!("{qualifier}{{{}}}", parts.join(" + "))
    }

    /// Where a diagnostic about it points: at its name, or else at all of it.
    pub fn place(&self) -> Span {
        self.names.first().map_or(self.span, |name| name.span)
    }
}

impl OfferKind {
    pub fn lending(self) -> Option<Lending> {
        match self {
            Self::Step => None,
            Self::Borrow => Some(Lending::Shared),
            Self::BorrowMut => Some(Lending::Mutable),
        }
    }

    /// What stands before the method's name.
    pub fn prefix(self) -> &'static str {
        match self {
            Self::Step => "",
            Self::Borrow => "&",
            Self::BorrowMut => "&mut ",
        }
    }
}

impl Lending {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Shared => "&",
            Self::Mutable => "&mut",
        }
    }
}

impl Transition {
    /// Why this offer cannot stand in for `wanted`, wherever they lead. The method's name is to
    /// follow these words.
    fn difference(&self, wanted: &Self) -> Option<&'static str> {
        if self.is_choice() != wanted.is_choice() {
            Some("only one of the two has a choice after")
        } else if self.kind != wanted.kind {
            Some("the two take the object in different ways for")
        } else if self.labels != wanted.labels {
            Some("the two have different labels after")
        } else {
            None
        }
    }

    /// One that leads back to `state`, on a failure too.
    pub fn staying(method: MethodId, name: &Name, state: StateId, can_fail: bool) -> Self {
        Self {
            method,
            name: name.text.clone(),
            kind: OfferKind::Step,
            is_implied: false,
            next: Next::State(state),
            labels: Vec::new(),
            failure: can_fail.then_some(state),
            span: name.span,
        }
    }

    /// `true`, `false` or a label.
    pub fn side_name(&self, side: usize) -> &str {
        match self.labels.get(side) {
            Some(label) => label,
            None if side == 0 => "true",
            None => "false",
        }
    }

    pub fn is_choice(&self) -> bool {
        matches!(self.next, Next::Choice(_))
    }

    pub fn after(&self, outcome: Outcome) -> Option<StateId> {
        match outcome {
            Outcome::Side(side) => Some(self.next.on_side(side)),
            Outcome::Failure => self.failure,
        }
    }

    pub fn successors(&self) -> impl Iterator<Item = StateId> {
        self.next.states().iter().copied().chain(self.failure)
    }
}

impl Next {
    pub fn states(&self) -> &[StateId] {
        match self {
            Self::State(state) => std::slice::from_ref(state),
            Self::Choice(states) => states,
        }
    }

    /// The state after a result on side `side`.
    pub fn on_side(&self, side: usize) -> StateId {
        match self {
            Self::State(state) => *state,
            Self::Choice(states) => states[side],
        }
    }
}

impl States {
    pub fn add(&mut self, state: State) -> StateId {
        self.0.push(state);
        StateId(self.0.len() as u32 - 1)
    }

    pub fn ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.0.len() as u32).map(StateId)
    }

    /// Whether `state` may stand where a type declares `declared`.
    pub fn is_subtype(&self, state: StateId, declared: StateId) -> bool {
        state == declared || self[declared].subtypes.binary_search(&state).is_ok()
    }
}

impl Deref for States {
    type Target = [State];

    fn deref(&self) -> &[State] {
        &self.0
    }
}

impl Index<StateId> for States {
    type Output = State;

    fn index(&self, id: StateId) -> &State {
        &self.0[id.index()]
    }
}

impl IndexMut<StateId> for States {
    fn index_mut(&mut self, id: StateId) -> &mut State {
        &mut self.0[id.index()]
    }
}

impl Index<StateId> for Protocol<'_> {
    type Output = State;

    fn index(&self, id: StateId) -> &State {
        &self.all[id]
    }
}
