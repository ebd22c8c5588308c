//! Finds the fields through which an object can contain another like itself.

use mool_front::graph;
use mool_front::ordered::OrderedSet;
use mool_front::program::{Base, ClassId, FieldId, Program, StateId, Type};
use mool_front::typed::{Shape, Typed};

pub struct Cycles {
    /// In linear states. These must not be dropped by recursion, and all but lists need a box.
    pub links: OrderedSet<(ClassId, FieldId)>,
    /// In shared states, which are behind a pointer already.
    pub chains: OrderedSet<(StateId, FieldId)>,
    /// The most types of object that can hold one another, each counted once.
    pub depth: usize,
}

impl Cycles {
    pub fn find(program: &Program, typed: &Typed) -> Self {
        let nodes = |shape: &Shape| -> Vec<usize> {
            let inner = program.innermost(Type::plain(shape.base));
            match inner.base {
                Base::Enum(id) => vec![program.states.len() + id.index()],
                _ => shape.states.iter().chain(&inner.state).map(|state| state.index()).collect(),
            }
        };
        let states = typed
            .layouts
            .iter()
            .map(|layout| layout.fields.iter().flat_map(|stored| nodes(&stored.shape)).collect());
        let enums = program
            .enums
            .iter()
            .map(|of| of.values().flat_map(|ty| nodes(&Shape::of_type(ty))).collect());
        let contents: Vec<Vec<usize>> = states.chain(enums).collect();
        let component = graph::components(&contents);

        let mut links = OrderedSet::default();
        let mut chains = OrderedSet::default();
        for (layout, state) in typed.layouts.iter().zip((0..).map(StateId)) {
            let is_cyclic = |shape: &Shape| {
                nodes(shape).into_iter().any(|node| component[node] == component[state.index()])
            };
            let cyclic = layout
                .fields
                .iter()
                .filter(|stored| is_cyclic(&stored.shape))
                .map(|stored| stored.field);
            if program[state].is_linear() {
                links.extend(cyclic.map(|field| (program[state].class, field)));
            } else {
                chains.extend(cyclic.map(|field| (state, field)));
            }
        }

        let mut depths = vec![0; contents.len()];
        for members in
            graph::successors_first(&component).chunk_by(|&a, &b| component[a] == component[b])
        {
            let below = members
                .iter()
                .flat_map(|&member| &contents[member])
                .map(|&inner| depths[inner])
                .max();
            for &member in members {
                depths[member] = members.len() + below.unwrap_or(0);
            }
        }
        Self { links, chains, depth: depths.into_iter().max().unwrap_or(0) }
    }
}
