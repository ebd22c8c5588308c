//! Describes a protocol in words, for its doc comments and for the drop guard's message.

use std::cell::Cell;

use mool_usage::automaton::{MethodId, Next, OfferKind, PathStep, StateId, StateKind, Transition};
use mool_usage::syntax::ast::Doc;
use mool_usage::wording;
use proc_macro2::{Ident, TokenStream};

use crate::docs::doc;
use crate::markdown::with_code_as_text;
use crate::states::Typestate;

/// The most calls that the way to finish an object lists.
const MOST_CALLS_SHOWN: usize = 12;
/// That way is sought from every state, so in a huge usage the search gives up after this many.
const MOST_STATES_SEARCHED: usize = 200;

impl Typestate<'_> {
    /// What is said of a method that has no doc comment.
    pub fn method_summary(&self, state: StateId, offer: &Transition) -> String {
        if !self.protocol[state].is_linear() {
            "Any owner may call this, at any time.".to_owned()
        } else if offer.kind == OfferKind::Step {
            format!("Leads to {}.", self.continuation(state, offer))
        } else {
            "Leaves the object in its state.".to_owned()
        }
    }

    /// The `written` comment, and then the protocol. `beginnings` are the states that a new object
    /// can be in, each with its constructor if there are several.
    pub fn class_docs(
        &self,
        written: &Doc,
        beginnings: &[(StateId, Option<MethodId>)],
    ) -> TokenStream {
        let beginning = |&(state, constructor): &(StateId, Option<MethodId>)| match constructor {
            Some(method) => format!("{} after `{}`", self.state_label(state), self.method(method)),
            None => self.state_label(state),
        };
        let beginnings: Vec<String> = beginnings.iter().map(beginning).collect();
        let mut paragraphs = Vec::from_iter(written.as_deref().map(with_code_as_text));
        paragraphs.push("# Protocol".to_owned());
        paragraphs.push(format!("A new object is in state {}.", beginnings.join(", ")));
        paragraphs.push(self.table());
        doc(&paragraphs.join("\n\n"))
    }

    fn table(&self) -> String {
        let mut table = "| State | Method | Next state |\n|---|---|---|".to_owned();
        for &state in self.protocol.states {
            let name = self.state_label(state);
            for offer in &self.protocol[state].transitions {
                let method = self.method(offer.method);
                table +=
                    &format!("\n| {name} | `{method}` | {} |", self.continuation(state, offer));
            }
            if self.protocol[state].kind == StateKind::Stoppable {
                table += &format!("\n| {name} | may be dropped | |");
            }
        }
        table
    }

    pub(crate) fn state_docs(&self, state: StateId) -> TokenStream {
        let kind = match self.protocol[state].kind {
            StateKind::Linear => "One owner, who must go on",
            StateKind::Stoppable => "One owner, who may stop",
            StateKind::Shared => "Any number of owners",
        };
        let offers = self.offers(&mut self.protocol[state].transitions.iter());
        doc(&format!("{kind}. Offers {offers}."))
    }

    /// The Rust names of these methods, as a phrase.
    pub(crate) fn offers(&self, offers: &mut dyn Iterator<Item = &Transition>) -> String {
        wording::list(offers.map(|offer| self.method(offer.method).to_string()), "and")
    }

    /// The fewest calls that finish an object, such as "`eof` giving `true`, then `close`".
    pub(crate) fn way_to_finish(&self, from: StateId) -> Option<String> {
        let searched = Cell::new(0);
        let has_given_up = || searched.get() >= MOST_STATES_SEARCHED;
        let is_goal = |state: StateId| {
            searched.set(searched.get() + 1);
            has_given_up() || !self.protocol[state].must_go_on()
        };
        let way = self.protocol.all.shortest_way(from, is_goal).filter(|_| !has_given_up())?;
        let mut parts = Vec::new();
        let mut state = from;
        for &step in way.iter().take(MOST_CALLS_SHOWN) {
            let offer = self.protocol[state].transition(step.method())?;
            let method = self.method(offer.method);
            parts.push(match step {
                PathStep::Call(_) => format!("`{method}`"),
                PathStep::Side(_, side) => format!("`{method}` giving `{}`", offer.side_name(side)),
                PathStep::Failure(_) => format!("`{method}` failing"),
            });
            state = offer.after(step.outcome())?;
        }
        if way.len() > MOST_CALLS_SHOWN {
            parts.push(format!("{} more", way.len() - MOST_CALLS_SHOWN));
        }
        Some(parts.join(", then "))
    }

    fn continuation(&self, state: StateId, offer: &Transition) -> String {
        let mut parts: Vec<String> = match &offer.next {
            Next::State(_) if !self.protocol[state].is_linear() => {
                return "the same: it is shared".to_owned();
            }
            Next::State(_) if offer.kind != OfferKind::Step => {
                return format!("the same: it takes `{}self`", offer.kind.prefix());
            }
            Next::State(next) if offer.failure == Some(*next) => {
                return format!("{}, also on failure", self.state_label(*next));
            }
            Next::State(next) => vec![self.state_label(*next)],
            Next::Choice(states) => {
                let side = |(side, &next)| {
                    format!("{} on `{}`", self.state_label(next), offer.side_name(side))
                };
                states.iter().enumerate().map(side).collect()
            }
        };
        if let Some(next) = offer.failure {
            parts.push(format!("{} on failure", self.state_label(next)));
        }
        parts.join(", ")
    }

    fn state_label(&self, state: StateId) -> String {
        if self.protocol[state].is_end() {
            "`end`".to_owned()
        } else {
            format!("`{}`", self.state_names.own(state))
        }
    }

    fn method(&self, method: MethodId) -> &Ident {
        &self.method_names[method.index()]
    }
}
