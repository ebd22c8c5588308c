//! Usages as diagrams. This file decides what is drawn, and one file for each format draws it.

pub mod dot;
pub mod mermaid;
mod notes;
mod placement;
mod subject;
pub mod svg;

use std::collections::HashMap;

use mool_usage::automaton::{Next, OfferKind, Protocol, StateId, StateKind, Transition};
pub use subject::Subject;

const INK: &str = "#1f2328";
const FAILURE_INK: &str = "#c0392b";

/// The usage of one class.
pub struct Diagram {
    pub title: String,
    /// Lines of text under the title.
    notes: Vec<String>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
}

struct Node {
    label: String,
    shape: Shape,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    /// The dot that the constructors leave from.
    Start,
    Linear,
    MayStop,
    Shared,
    End,
    Choice,
}

struct Edge {
    from: usize,
    to: usize,
    /// One for each call, or each side of a choice, that goes this way.
    labels: Vec<String>,
    is_failure: bool,
}

impl Shape {
    /// Those that a legend explains.
    const STATES: [Shape; 4] = [Shape::Linear, Shape::MayStop, Shape::Shared, Shape::End];

    fn name(self) -> &'static str {
        match self {
            Shape::Start => "start",
            Shape::Linear => "linear",
            Shape::MayStop => "stoppable",
            Shape::Shared => "shared",
            Shape::End => "finished",
            Shape::Choice => "choice",
        }
    }

    fn fill(self) -> &'static str {
        match self {
            Shape::Start => INK,
            Shape::Linear => "#dbeafe",
            Shape::MayStop => "#fef3c7",
            Shape::Shared => "#dcfce7",
            Shape::End => "#e5e7eb",
            Shape::Choice => "#ffffff",
        }
    }
}

impl Diagram {
    /// States that are written inline in types are no part of the usage, and are left out.
    pub fn new(subject: &Subject) -> Self {
        let protocol = subject.protocol;
        let diagram = Self {
            title: subject.name().to_owned(),
            notes: notes::implied_offers(protocol),
            nodes: Vec::new(),
            edges: Vec::new(),
        };
        let mut builder = Builder {
            subject,
            diagram,
            nodes: HashMap::new(),
            edges: HashMap::new(),
            states: Vec::new(),
        };
        if !subject.beginnings.is_empty() {
            let dot = builder.add(String::new(), Shape::Start);
            for &(constructor, state) in &subject.beginnings {
                builder.connect(dot, state, constructor.to_owned(), false);
            }
        }
        // First the states in the order that calls reach them, then any that none does.
        let mut others = drawn_states(protocol).into_iter();
        let mut drawn = 0;
        loop {
            while let Some(&state) = builder.states.get(drawn) {
                protocol[state].own_transitions().for_each(|call| builder.transition(state, call));
                drawn += 1;
            }
            let Some(state) = others.next() else { return builder.diagram };
            builder.node(state);
        }
    }
}

/// The states that are drawn even if no call reaches them.
fn drawn_states(protocol: Protocol) -> Vec<StateId> {
    let is_drawn = |&state: &StateId| !protocol[state].inline && !protocol[state].is_end();
    protocol.states.iter().copied().filter(is_drawn).collect()
}

/// An offer as a usage writes it, without what follows.
fn spelling(offer: &Transition) -> String {
    format!("{}{}", offer.kind.prefix(), offer.name)
}

struct Builder<'a> {
    subject: &'a Subject<'a>,
    diagram: Diagram,
    nodes: HashMap<StateId, usize>,
    edges: HashMap<(usize, usize, bool), usize>,
    /// The keys of `nodes`, in order.
    states: Vec<StateId>,
}

impl Builder<'_> {
    fn transition(&mut self, state: StateId, call: &Transition) {
        let from = self.node(state);
        let name = spelling(call);
        match &call.next {
            Next::State(next) => self.connect(from, *next, name.clone(), false),
            Next::Choice(sides) => {
                let to = self.add(String::new(), Shape::Choice);
                let labels = vec![name.clone()];
                self.diagram.edges.push(Edge { from, to, labels, is_failure: false });
                for (side, &next) in sides.iter().enumerate() {
                    self.connect(to, next, call.side_name(side).to_owned(), false);
                }
            }
        }
        // An offer that borrows has said already that every way out stays in the state.
        if let Some(failed) = call.failure.filter(|_| call.kind == OfferKind::Step) {
            let label = format!("{name} {}", self.subject.failure(call));
            // A state has one loop, which the failures that stay there share with the calls.
            self.connect(from, failed, label, failed != state);
        }
    }

    fn connect(&mut self, from: usize, state: StateId, label: String, is_failure: bool) {
        let to = self.node(state);
        let edges = &mut self.diagram.edges;
        let edge = *self.edges.entry((from, to, is_failure)).or_insert_with(|| {
            edges.push(Edge { from, to, labels: Vec::new(), is_failure });
            edges.len() - 1
        });
        if !label.is_empty() {
            edges[edge].labels.push(label);
        }
    }

    fn node(&mut self, id: StateId) -> usize {
        if let Some(&node) = self.nodes.get(&id) {
            return node;
        }
        let state = &self.subject.protocol[id];
        let shape = match state.kind {
            StateKind::Linear => Shape::Linear,
            StateKind::Stoppable => Shape::MayStop,
            StateKind::Shared if state.is_end() => Shape::End,
            StateKind::Shared => Shape::Shared,
        };
        let node = self.add(state.name(), shape);
        self.nodes.insert(id, node);
        self.states.push(id);
        node
    }

    fn add(&mut self, label: String, shape: Shape) -> usize {
        self.diagram.nodes.push(Node { label, shape });
        self.diagram.nodes.len() - 1
    }
}
