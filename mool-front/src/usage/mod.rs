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

pub use paths::PathStep;
pub(crate) use subtype::find_subtypes;

use crate::program::{ClassId, Lending, MethodId, Program, StateId};
use crate::source::Span;
use crate::syntax::ast::Name;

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
    pub kind: OfferKind,
    /// The state does not name it: it comes from `* = …`, or is a getter of a Rust class.
    pub is_implied: bool,
    pub next: Next,
    /// Present exactly if the method declares `throws`.
    pub failure: Option<StateId>,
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
    /// `true` then `false`, or one state for each label in the enum's order.
    Choice(Vec<StateId>),
}

/// How a method ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Outcome {
    /// With a result on this side. A result without sides counts as side 0.
    Side(usize),
    Failure,
}

impl State {
    pub(crate) fn new(class: ClassId, kind: StateKind, inline: bool, span: Span) -> Self {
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

    pub(crate) fn offer(&mut self, transitions: Vec<Transition>) {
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

impl Transition {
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

impl Program {
    /// Whether `state` may stand where a type declares `declared`.
    pub fn is_subtype(&self, state: StateId, declared: StateId) -> bool {
        state == declared || self[declared].subtypes.binary_search(&state).is_ok()
    }

    /// The names of the methods that a state offers.
    pub fn offers(&self, state: StateId) -> impl Iterator<Item = &str> {
        self[state].transitions.iter().map(|transition| &*self[transition.method].name.text)
    }

    /// A state's name, or else a sketch of it such as `lin{read + close}`.
    pub fn state_name(&self, id: StateId) -> String {
        const SHOWN: usize = 4;
        let state = &self[id];
        if state.is_end() {
            return "end".to_owned();
        }
        if let Some(name) = state.names.first() {
            return name.text.to_string();
        }
        let written =
            |offer: &Transition| format!("{}{}", offer.kind.prefix(), self[offer.method].name.text);
        let mut parts: Vec<String> = state.own_transitions().take(SHOWN).map(written).collect();
        if state.own_transitions().count() > SHOWN {
            parts.push("…".to_owned());
        }
        if state.kind == StateKind::Stoppable {
            parts.push("end".to_owned());
        }
        let qualifier = if state.is_linear() { "lin" } else { "*" };
        format!("{qualifier}{{{}}}", parts.join(" + "))
    }
}
