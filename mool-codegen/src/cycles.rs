//! Finds the fields through which an object can contain another like itself.

use mool_front::graph;
use mool_front::ordered::OrderedSet;
use mool_front::program::{Base, ClassId, FieldId, Program, StateId, Type};
use mool_front::typed::{Shape, Step, Typed};

const DEFAULT_RECURSION_LIMIT: usize = 128;
/// The most types that rustc looks through between one object and another that it holds.
const TYPES_PER_OBJECT: usize = 12;

pub struct Cycles {
    /// In linear states. These must not be dropped by recursion, and all but lists need a box.
    pub links: OrderedSet<(ClassId, FieldId)>,
    /// In shared states, which are behind a pointer already.
    pub chains: OrderedSet<(StateId, FieldId)>,
    pub recursion_limit: Option<usize>,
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

        let (mut links, mut chains) = (OrderedSet::default(), OrderedSet::default());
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
        let needed = (depths.into_iter().max().unwrap_or(0) * TYPES_PER_OBJECT).max(spawns(typed));
        let recursion_limit =
            (needed > DEFAULT_RECURSION_LIMIT / 2).then_some(needed + DEFAULT_RECURSION_LIMIT);
        Self { links, chains, recursion_limit }
    }
}

/// rustc counts the instances of one generic function on a path of calls, and each `spawn` makes one.
fn spawns(typed: &Typed) -> usize {
    let mut count = 0;
    for step in typed.functions.iter().flat_map(|function| &function.body) {
        step.walk(&mut |step| count += usize::from(matches!(step, Step::Spawn { .. })));
    }
    count
}
