//! Doc comments: the user's, and a description of each protocol.

use mool_front::program::{ClassId, StateId};
use mool_front::syntax::ast::Doc;
use mool_front::typed::{Interface, Receiver};
use mool_front::usage::{Next, OfferKind, PathStep, StateKind, Transition};
use mool_front::wording;
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::markdown::with_code_as_text;

pub fn doc(text: &str) -> TokenStream {
    let text = with_code_as_text(text);
    let lines = text
        .split('\n')
        .map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// Every public item has docs, so that a crate may forbid `missing_docs`.
pub fn doc_or(written: &Doc, otherwise: impl FnOnce() -> String) -> TokenStream {
    match written.as_deref().filter(|text| !text.trim().is_empty()) {
        Some(text) => doc(text),
        None => doc(&otherwise()),
    }
}

impl Generator<'_> {
    /// What is said of a public method that has no doc comment.
    pub fn method_summary(&self, interface: &Interface) -> String {
        let transition = |state: StateId| self.program[state].transition(interface.method);
        match interface.receiver {
            Receiver::Consumed(state) if let Some(transition) = transition(state) => {
                format!("Leads to {}.", self.continuation(state, transition))
            }
            Receiver::None => "Makes a new object.".to_owned(),
            Receiver::Borrowed(_) | Receiver::BorrowedMut(_) => {
                "Leaves the object in its state.".to_owned()
            }
            _ => "Any owner may call this, at any time.".to_owned(),
        }
    }

    pub fn class_docs(&self, id: ClassId) -> TokenStream {
        let class = &self.program[id];
        let mut paragraphs = Vec::from_iter(class.doc.as_deref().map(with_code_as_text));
        if let (Some(_), Some(start)) = (class.usage, class.start) {
            let mut table = "| State | Method | Next state |\n|---|---|---|".to_owned();
            for &state in class.states.iter().filter(|&&state| !self.program[state].is_end()) {
                let name = self.state_label(state);
                for transition in &self.program[state].transitions {
                    table += &format!(
                        "\n| {name} | `{}` | {} |",
                        self.names.method(transition.method),
                        self.continuation(state, transition)
                    );
                }
                if self.program[state].kind == StateKind::Stoppable {
                    table += &format!("\n| {name} | may be dropped | |");
                }
            }
            paragraphs.extend(["# Protocol".to_owned(), self.beginnings(id, start), table]);
        }
        doc_or(&Some(paragraphs.join("\n\n").into()), || {
            "An object with any number of owners.".to_owned()
        })
    }

    fn beginnings(&self, class: ClassId, start: StateId) -> String {
        match self.program[class].rust().map(|rust| &rust.constructors[..]) {
            Some(several @ [_, _, ..]) => {
                let way = |&(method, state): &_| {
                    format!("{} after `{}`", self.state_label(state), self.names.method(method))
                };
                format!(
                    "A new object is in state {}.",
                    several.iter().map(way).collect::<Vec<_>>().join(", ")
                )
            }
            _ => format!("A new object is in state {}.", self.state_label(start)),
        }
    }

    pub fn state_docs(&self, state: StateId) -> TokenStream {
        let kind = match self.program[state].kind {
            StateKind::Linear => "One owner, who must go on",
            StateKind::Stoppable => "One owner, who may stop",
            StateKind::Shared => "Any number of owners",
        };
        doc(&format!("{kind}. Offers {}.", self.offers(self.program[state].transitions.iter())))
    }

    /// The Rust names of these methods, as a phrase.
    pub fn offers<'t>(&self, transitions: impl Iterator<Item = &'t Transition>) -> String {
        wording::list(transitions.map(|offer| self.names.method(offer.method).to_string()), "and")
    }

    /// The fewest calls that finish an object, such as "`eof` giving `true`, then `close`".
    pub fn way_to_finish(&self, state: StateId) -> Option<String> {
        const MOST_SHOWN: usize = 12;
        let program = self.program;
        // The search is made from every state, so in a huge usage it gives up.
        let left = std::cell::Cell::new(200);
        let is_goal = |state: StateId| {
            left.set(left.get() - 1);
            left.get() <= 0 || !program[state].must_go_on()
        };
        let way = program.shortest_way(state, is_goal).filter(|_| left.get() > 0)?;
        let describe = |&step: &PathStep| match step {
            PathStep::Call(method) => format!("`{}`", self.names.method(method)),
            PathStep::Side(method, side) => {
                let side = program.side_name(program[method].result.base, side);
                format!("`{}` giving `{side}`", self.names.method(method))
            }
            PathStep::Failure(method) => format!("`{}` failing", self.names.method(method)),
        };
        let mut parts: Vec<String> = way.iter().take(MOST_SHOWN).map(describe).collect();
        if way.len() > MOST_SHOWN {
            parts.push(format!("{} more", way.len() - MOST_SHOWN));
        }
        Some(parts.join(", then "))
    }

    fn continuation(&self, state: StateId, transition: &Transition) -> String {
        let result = self.program[transition.method].result.base;
        let mut parts: Vec<String> = match &transition.next {
            Next::State(_) if !self.program[state].is_linear() => {
                return "the same: it is shared".to_owned();
            }
            Next::State(_) if transition.kind != OfferKind::Step => {
                return format!("the same: it takes `{}self`", transition.kind.prefix());
            }
            Next::State(next) if transition.failure == Some(*next) => {
                return format!("{}, also on failure", self.state_label(*next));
            }
            Next::State(next) => vec![self.state_label(*next)],
            Next::Choice(states) => {
                let side = |(side, &next)| {
                    format!(
                        "{} on `{}`",
                        self.state_label(next),
                        self.program.side_name(result, side)
                    )
                };
                states.iter().enumerate().map(side).collect()
            }
        };
        if let Some(next) = transition.failure {
            parts.push(format!("{} on failure", self.state_label(next)));
        }
        parts.join(", ")
    }

    fn state_label(&self, state: StateId) -> String {
        if self.program[state].is_end() {
            "`end`".to_owned()
        } else {
            format!("`{}`", self.names.state(state))
        }
    }
}
