//! Builds the states of a class from its usage, and from those that are written inline in types.
//!
//! The rules that a usage must keep by itself are here. What depends on the class, such as which
//! methods it has and what they give, is asked of its [`Members`].

mod beginning;
mod borrow;
mod builder;
mod spelling;
mod transition;

use std::sync::Arc;

use builder::Builder;

use crate::automaton::{ClassId, MethodId, State, StateId, StateKind, States};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{Name, Names};
use crate::ordered::{OrderedMap, sorted_unique};
use crate::source::Span;
use crate::syntax::ast::{self, Usage, UsageClause, UsageKind};

/// What a usage needs to know of its class.
pub trait Members {
    fn diagnostics(&mut self) -> &mut Vec<Diagnostic>;

    fn beginning(&self) -> Beginning;

    /// The method that an offer names. If there is none, that has been reported.
    fn method(&mut self, name: &Name) -> Option<MethodId>;

    /// Whether the class has a constructor of this name.
    fn constructor(&mut self, name: &Name) -> Presence;

    fn failing(&self, method: MethodId) -> Failing;

    /// The sides of a choice, in the order in which its transition is to have them. If the choice
    /// does not fit the method, that has been reported.
    fn sides(&mut self, method: MethodId, choice: &ast::Next) -> Option<Vec<usize>>;
}

/// How a usage names the constructors of its class.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Beginning {
    /// It may begin `lin{C; …}`, where `C` is the name of the class, as in Mool.
    NamedLikeClass,
    /// Its first state lists them: `lin{open; Reading + create; Writing}`.
    Listed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Presence {
    Present,
    Absent,
    /// A part of the class could not be read, which has been reported.
    Unknown,
}

/// Whether a method can fail.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Failing {
    Can,
    Cannot,
    /// That is found out later. Until then it can if its offer has `throws`.
    Unknown,
}

/// What building a clause gives. After an error, the offers that were wrong are left out.
pub struct Built {
    /// The state after `new`, or else after the first constructor.
    pub start: Option<StateId>,
    /// Those of a usage that [lists](Beginning::Listed) them.
    pub constructors: Vec<Constructor>,
    pub has_errors: bool,
    /// Every constructor and every state that the usage names is there, even after an error.
    pub has_all_names: bool,
}

#[derive(Clone, Debug)]
pub struct Constructor {
    pub method: MethodId,
    /// As the usage has it.
    pub name: Name,
    pub gives: StateId,
}

/// A use of a state's name, for an editor.
#[derive(Clone, Copy, Debug)]
pub struct StateUse {
    pub span: Span,
    pub state: StateId,
    /// That of the name's definition, since a state can have several names.
    pub definition: Span,
}

/// All that is known of the states of one class, for each usage of it that is built next.
pub struct Scope {
    class: ClassId,
    name: Name,
    end: StateId,
    /// The states that the class's usage names. The one before the constructor has no id.
    names: Names<Option<StateId>>,
    /// Shared states by the methods that they offer, since two with the same methods are equivalent.
    shared: OrderedMap<Vec<Arc<str>>, StateId>,
    /// Inline usages by their spelling, so that each is one state however often it is written.
    inline: OrderedMap<String, Option<StateId>>,
    /// The offers of `* = …`.
    everywhere: Vec<borrow::Everywhere>,
    pub uses: Vec<StateUse>,
}

impl Scope {
    /// Adds the class's state `end`.
    pub fn new(class: ClassId, name: &Name, states: &mut States) -> Self {
        Self {
            class,
            name: name.clone(),
            end: states.add(State::new(class, StateKind::Shared, false, name.span)),
            names: Names::default(),
            shared: OrderedMap::default(),
            inline: OrderedMap::default(),
            everywhere: Vec::new(),
            uses: Vec::new(),
        }
    }

    pub fn end(&self) -> StateId {
        self.end
    }

    /// Takes on the names of states that were built elsewhere, and have been copied.
    pub fn name_state(&mut self, name: &Name, state: StateId) {
        self.names.insert(name.text.clone(), (Some(state), name.span));
    }

    /// Adds the states of the class's own usage.
    pub fn clause(
        &mut self,
        clause: &UsageClause,
        states: &mut States,
        members: &mut dyn Members,
    ) -> Built {
        Builder::new(self, states, members, false).clause(clause)
    }

    /// The state `U` of a type `C[U]`, which is added if it is new.
    pub fn inline(
        &mut self,
        usage: &Usage,
        states: &mut States,
        members: &mut dyn Members,
    ) -> Option<StateId> {
        let spelling = spelling::of(usage);
        // A name is looked up each time, so that each use of it is recorded.
        let is_name = matches!(usage.kind, UsageKind::Named(_));
        if let Some(&Some(state)) = self.inline.get(&spelling)
            && !is_name
        {
            return Some(state);
        }
        let state = Builder::new(self, states, members, true).inline(usage);
        self.inline.insert(spelling, state);
        state
    }

    /// The shared state that offers these methods. It is added if it is new, without transitions.
    pub fn shared_state(
        &mut self,
        methods: Vec<Arc<str>>,
        inline: bool,
        span: Span,
        states: &mut States,
    ) -> StateId {
        if methods.is_empty() {
            return self.end;
        }
        let add = || states.add(State::new(self.class, StateKind::Shared, inline, span));
        *self.shared.entry(sorted_unique(methods)).or_insert_with(add)
    }

    /// The error, if the class cannot have the option `any` because of the name of a state.
    pub fn objection_to_any(&self) -> Option<Diagnostic> {
        let &(_, span) = self.names.get("Any")?;
        let message = "the option `any` makes an enum `Any`, so no state can have that name";
        Some(Diagnostic::new(Code::BadUsage, span, message))
    }
}
