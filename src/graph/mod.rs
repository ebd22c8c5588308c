//! Usages as diagrams. This file decides what is drawn, and one file for each format draws it.

pub mod dot;
pub mod mermaid;
mod notes;
mod placement;
pub mod svg;

use std::collections::HashMap;

use mool_front::program::{ClassId, Program, StateId};
use mool_front::usage::{Next, OfferKind, StateKind, Transition};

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
    pub fn new(program: &Program, class: ClassId) -> Self {
        let class = &program[class];
        let (title, notes) = (class.name.text.to_string(), notes::implied_offers(program, class));
        let diagram = Self { title, notes, nodes: Vec::new(), edges: Vec::new() };
        let (nodes, edges, states) = Default::default();
        let mut builder = Builder { program, diagram, nodes, edges, states };
        if let Some(start) = class.start {
            let dot = builder.add(String::new(), Shape::Start);
            if let Some(rust) = class.rust() {
                for &(constructor, state) in &rust.constructors {
                    builder.connect(dot, state, program[constructor].name.text.to_string(), false);
                }
            } else {
                builder.connect(
                    dot,
                    start,
                    class.constructor.map_or("", |_| "new").to_owned(),
                    false,
                );
            }
        }
        // First the states in the order that calls reach them, then any that none does.
        let mut others = class
            .states
            .iter()
            .filter(|&&state| !program[state].inline && !program[state].is_end());
        let mut drawn = 0;
        loop {
            while let Some(&state) = builder.states.get(drawn) {
                program[state].own_transitions().for_each(|call| builder.transition(state, call));
                drawn += 1;
            }
            let Some(&state) = others.next() else { return builder.diagram };
            builder.node(state);
        }
    }
}

/// An offer as a usage writes it, without what follows.
fn spelling(program: &Program, offer: &Transition) -> String {
    format!("{}{}", offer.kind.prefix(), program[offer.method].name.text)
}

struct Builder<'p> {
    program: &'p Program,
    diagram: Diagram,
    nodes: HashMap<StateId, usize>,
    edges: HashMap<(usize, usize, bool), usize>,
    /// The keys of `nodes`, in order.
    states: Vec<StateId>,
}

impl Builder<'_> {
    fn transition(&mut self, state: StateId, call: &Transition) {
        let (program, from) = (self.program, self.node(state));
        let method = &program[call.method];
        let name = spelling(program, call);
        match &call.next {
            Next::State(next) => self.connect(from, *next, name.clone(), false),
            Next::Choice(sides) => {
                let to = self.add(String::new(), Shape::Choice);
                self.diagram.edges.push(Edge {
                    from,
                    to,
                    labels: vec![name.clone()],
                    is_failure: false,
                });
                for (side, &next) in sides.iter().enumerate() {
                    self.connect(
                        to,
                        next,
                        program.side_name(method.result.base, side).to_owned(),
                        false,
                    );
                }
            }
        }
        // An offer that borrows has said already that every way out stays in the state.
        if let (Some(failed), Some(error), OfferKind::Step) =
            (call.failure, method.throws, call.kind)
        {
            let label = match method.rust() {
                // Its error is a `string` only to Mool code.
                Some(_) => format!("{name} fails"),
                None => format!("{name} throws {}", program.base_name(error.base)),
            };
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
        edges[edge].labels.extend((!label.is_empty()).then_some(label));
    }

    fn node(&mut self, id: StateId) -> usize {
        if let Some(&node) = self.nodes.get(&id) {
            return node;
        }
        let state = &self.program[id];
        let shape = match state.kind {
            StateKind::Linear => Shape::Linear,
            StateKind::Stoppable => Shape::MayStop,
            StateKind::Shared if state.is_end() => Shape::End,
            StateKind::Shared => Shape::Shared,
        };
        let node = self.add(self.program.state_name(id), shape);
        self.nodes.insert(id, node);
        self.states.push(id);
        node
    }

    fn add(&mut self, label: String, shape: Shape) -> usize {
        self.diagram.nodes.push(Node { label, shape });
        self.diagram.nodes.len() - 1
    }
}
