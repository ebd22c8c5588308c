//! Makes the states of one usage.
//!
//! # Terms
//!
//! - A *clause* is a class's `usage … where …;`. An *inline* usage stands in a type, as in
//!   `File[lin{close; end}]`, and may use the names of its class's clause.
//! - A *definition* gives a usage a name, after `where` or with `rec`.
//! - A usage is *written out* if it is `lin{…}`, `un{…}`, `*{…}` or `end`, rather than a name.
//!
//! Each usage that is written out becomes a state, and a name stands for the state that its
//! definition leads to. A state gets its id when it is first mentioned, and its transitions later,
//! from a queue, so that states can mention one another.
//!
//! # Example
//!
//! ```text
//! usage lin{File; Start} where                 1, the start, named Open and Start:
//!     Start = Open                                 read → 1, stop → 2
//!     Open = lin{read; Open +                  2, without a name:
//!                stop; lin{close; end}};           close → end
//! ```

use std::collections::VecDeque;
use std::sync::Arc;

use super::{Beginning, Built, Failing, Members, Scope, StateUse};
use crate::automaton::{MethodId, State, StateId, StateKind, States, Transition};
use crate::diagnostic::{Code, Diagnostic};
use crate::names::{self, Name, Names, spellings};
use crate::ordered::{OrderedMap, OrderedSet};
use crate::source::Span;
use crate::syntax::ast::{self, Branch, Usage, UsageKind};

/// What a usage stands for once its names are followed.
#[derive(Clone, Copy)]
pub(super) enum Meaning<'u> {
    Written(&'u Usage),
    /// A state of the class's clause, named from an inline usage. `None` is the state before the
    /// constructor.
    Built(Option<StateId>),
}

pub(super) struct Builder<'b, 'u> {
    pub scope: &'b mut Scope,
    pub states: &'b mut States,
    pub members: &'b mut dyn Members,
    inline: bool,
    definitions: Names<&'u Usage>,
    /// The names in `definitions`, as they are written.
    defined: Vec<&'u Name>,
    /// The names that have been followed. One that leads to an error has no meaning.
    meanings: OrderedMap<Arc<str>, Option<Meaning<'u>>>,
    /// The state of each usage that is written out.
    written_states: OrderedMap<Span, StateId>,
    /// The states that still lack their transitions.
    unbuilt: VecDeque<(&'u Usage, StateId)>,
    /// The `lin{C; …}` that the usage begins with, if it does.
    pub constructor_state: Option<Span>,
    /// Shared states between which a wrong step has been reported.
    pub reported_shared: OrderedSet<StateId>,
    pub failed: bool,
    /// Part of the usage had a syntax error, so a state may lack its definition.
    broken: bool,
}

impl<'b, 'u> Builder<'b, 'u> {
    pub(super) fn new(
        scope: &'b mut Scope,
        states: &'b mut States,
        members: &'b mut dyn Members,
        inline: bool,
    ) -> Self {
        Self {
            scope,
            states,
            members,
            inline,
            definitions: Names::default(),
            defined: Vec::new(),
            meanings: OrderedMap::default(),
            written_states: OrderedMap::default(),
            unbuilt: VecDeque::new(),
            constructor_state: None,
            reported_shared: OrderedSet::default(),
            failed: false,
            broken: false,
        }
    }

    pub(super) fn clause(mut self, clause: &'u ast::UsageClause) -> Built {
        self.define_binders(&clause.start);
        for (name, usage) in &clause.definitions {
            self.define(name, usage);
            self.define_binders(usage);
        }
        self.define_everywhere(&clause.everywhere);
        let mut constructors = Vec::new();
        let start = match self.members.beginning() {
            Beginning::NamedLikeClass => {
                let first = self.after_constructor(&clause.start).unwrap_or(&clause.start);
                self.state(first)
            }
            Beginning::Listed => {
                constructors = self.listed_constructors(&clause.start);
                let new = constructors.iter().find(|it| &*it.name.text == "new");
                new.or(constructors.first()).map(|constructor| constructor.gives)
            }
        };
        let has_constructors = start.is_some() && !self.failed;
        let has_errors = !self.finish();
        let has_states = !self.broken && self.meanings.values().all(Option::is_some);
        Built { start, constructors, has_errors, has_all_names: has_constructors && has_states }
    }

    pub(super) fn inline(mut self, usage: &'u Usage) -> Option<StateId> {
        self.define_binders(usage);
        let state = self.state(usage);
        if self.finish() { state } else { None }
    }

    /// Builds every state that is mentioned or defined, and tells whether all went well.
    fn finish(&mut self) -> bool {
        self.build_pending();
        let mut defined = std::mem::take(&mut self.defined);
        // A state's own name comes before those that only stand for it, as `B` does in `B = A`.
        let is_alias =
            |name: &&Name| matches!(self.definitions[&name.text].0.kind, UsageKind::Named(_));
        defined.sort_by_key(is_alias);
        for name in defined {
            let usage = self.definitions[&name.text].0;
            let state = if self.is_constructor_state(usage) { None } else { self.state(usage) };
            self.build_pending();
            if let Some(state) = state.filter(|&state| self.states[state].inline == self.inline) {
                self.states[state].names.push(name.clone());
            }
            if !self.inline {
                self.scope.names.insert(name.text.clone(), (state, name.span));
            }
        }
        !self.failed
    }

    pub(super) fn fail(&mut self, diagnostic: Diagnostic) {
        self.failed = true;
        self.members.diagnostics().push(diagnostic);
    }

    pub(super) fn bad(&mut self, span: Span, message: impl Into<String>) {
        self.fail(Diagnostic::new(Code::BadUsage, span, message));
    }

    fn define(&mut self, name: &'u Name, usage: &'u Usage) {
        match self.definitions.get(&name.text).map(|&(_, span)| span) {
            Some(first) => {
                let message = format!("the state `{}` is defined twice", name.text);
                self.fail(
                    Diagnostic::new(Code::BadUsage, name.span, message)
                        .related(first, "first defined here"),
                );
            }
            None => {
                self.definitions.insert(name.text.clone(), (usage, name.span));
                self.defined.push(name);
            }
        }
    }

    /// Defines the name of each `rec` in `usage`.
    fn define_binders(&mut self, usage: &'u Usage) {
        match &usage.kind {
            UsageKind::Rec(name, body) => {
                self.define(name, body);
                self.define_binders(body);
            }
            UsageKind::State { branches, .. } => {
                for usage in branches.iter().flat_map(Branch::continuations) {
                    self.define_binders(usage);
                }
            }
            UsageKind::Broken => {
                self.failed = true;
                self.broken = true;
            }
            UsageKind::Star(_) | UsageKind::End | UsageKind::Named(_) => {}
        }
    }

    fn is_constructor_state(&mut self, usage: &'u Usage) -> bool {
        match self.meaning(usage) {
            Some(Meaning::Written(written)) => Some(written.span) == self.constructor_state,
            _ => false,
        }
    }

    /// Follows names until it gets to a state.
    pub(super) fn meaning(&mut self, mut usage: &'u Usage) -> Option<Meaning<'u>> {
        let mut followed = OrderedSet::default();
        let meaning = loop {
            match &usage.kind {
                UsageKind::Rec(_, body) => usage = body,
                UsageKind::Broken => break None,
                UsageKind::Named(name) => {
                    if let Some(&known) = self.meanings.get(&name.text) {
                        break known;
                    }
                    let is_new = followed.insert(name.text.clone());
                    match self.definitions.get(&name.text) {
                        None => break self.meaning_in_class(name),
                        Some(&(definition, _)) if is_new => usage = definition,
                        Some(&(_, span)) => {
                            self.bad(
                                span,
                                format!("the state `{}` is defined only by itself", name.text),
                            );
                            break None;
                        }
                    }
                }
                _ => break Some(Meaning::Written(usage)),
            }
        };
        self.meanings.extend(followed.iter().map(|name| (name.clone(), meaning)));
        meaning
    }

    fn meaning_in_class(&mut self, name: &Name) -> Option<Meaning<'u>> {
        let of_class = &self.scope.names;
        if let Some(&(state, _)) = of_class.get(&name.text) {
            return Some(Meaning::Built(state));
        }
        if !self.broken {
            let code = if self.inline { Code::UnknownName } else { Code::BadUsage };
            let message = format!("`{}` has no state `{}`", self.scope.name.text, name.text);
            let known = spellings(of_class).chain(spellings(&self.definitions)).chain(["end"]);
            let error = names::unknown(code, name, message, known, self.members.diagnostics());
            self.fail(error);
        }
        None
    }

    pub(super) fn state(&mut self, usage: &'u Usage) -> Option<StateId> {
        let state = match self.meaning(usage)? {
            Meaning::Written(written) if Some(written.span) != self.constructor_state => {
                self.written_state(written)
            }
            Meaning::Built(Some(state)) => state,
            Meaning::Written(_) | Meaning::Built(None) => {
                let message =
                    "this is the state before the constructor, which no object is ever in";
                self.bad(usage.span, message);
                return None;
            }
        };
        if let UsageKind::Named(name) = &usage.kind {
            let definition = match self.definitions.get(&name.text) {
                Some(&(_, span)) => Some(span),
                None => self.scope.names.get(&name.text).map(|&(_, span)| span),
            };
            if let Some(definition) = definition {
                self.scope.uses.push(StateUse { span: name.span, state, definition });
            }
        }
        Some(state)
    }

    fn written_state(&mut self, usage: &'u Usage) -> StateId {
        if let Some(&state) = self.written_states.get(&usage.span) {
            return state;
        }
        let state = match &usage.kind {
            UsageKind::State { linear: true, branches, .. } => {
                let may_stop = branches.iter().any(|branch| matches!(branch, Branch::Stop(_)));
                let kind = if may_stop { StateKind::Stoppable } else { StateKind::Linear };
                self.states.add(State::new(self.scope.class, kind, self.inline, usage.span))
            }
            _ => {
                let methods = usage.offered().iter().map(|method| method.text.clone()).collect();
                self.scope.shared_state(methods, self.inline, usage.span, self.states)
            }
        };
        self.written_states.insert(usage.span, state);
        self.unbuilt.push_back((usage, state));
        state
    }

    pub(super) fn staying(&self, method: MethodId, name: &Name, state: StateId) -> Transition {
        Transition::staying(method, name, state, self.members.failing(method) == Failing::Can)
    }

    fn build_pending(&mut self) {
        while let Some((usage, state)) = self.unbuilt.pop_front() {
            self.check_offers(usage);
            let mut transitions: Vec<Transition> = match &usage.kind {
                UsageKind::State { branches, .. } => {
                    let own = branches.iter().filter_map(|branch| self.transition(state, branch));
                    let own = own.collect();
                    self.with_offers_of_all_states(state, own)
                }
                UsageKind::Star(methods) => {
                    let staying = |name: &Name| {
                        let method = self.method(name)?;
                        Some(self.staying(method, name, state))
                    };
                    methods.iter().filter_map(staying).collect()
                }
                _ => Vec::new(),
            };
            // A second offer of one method has been reported.
            let mut methods = OrderedSet::default();
            transitions.retain(|transition| methods.insert(transition.method));
            if self.states[state].transitions.is_empty() {
                self.states[state].set_transitions(transitions);
            }
        }
    }
}
