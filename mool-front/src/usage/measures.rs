//! Numbers in which no state is below a supertype of it, since it has every way that the supertype
//! has. They rule out most pairs of a long chain without following it.

use super::Transition;
use crate::graph;
use crate::ordered::OrderedMap;
use crate::program::{ClassId, MethodId, Program, StateId};

/// How many of the rarest methods, and of the commonest, get a measure.
const METHODS: usize = 3;

pub fn of_states(program: &Program, class: ClassId) -> OrderedMap<StateId, Vec<usize>> {
    let states = &program[class].states;
    let mut counts: OrderedMap<MethodId, usize> = OrderedMap::default();
    for transition in states.iter().flat_map(|&state| &program[state].transitions) {
        *counts.entry(transition.method).or_default() += 1;
    }
    let mut methods: Vec<MethodId> = counts.keys().copied().collect();
    methods.sort_by_key(|method| counts[method]);

    let mut all = vec![
        nearness(program, class, |state| !program[state].is_linear()),
        longest_ways(program, class, |_| true),
    ];
    for &rare in methods.iter().take(METHODS) {
        all.push(nearness(program, class, |state| program[state].transition(rare).is_some()));
    }
    for &common in methods.iter().rev().take(METHODS) {
        all.push(longest_ways(program, class, |transition| transition.method == common));
    }
    states
        .iter()
        .enumerate()
        .map(|(at, &state)| (state, all.iter().map(|measure| measure[at]).collect()))
        .collect()
}

fn nearness(program: &Program, class: ClassId, is_goal: impl Fn(StateId) -> bool) -> Vec<usize> {
    let distances = program.distances(class, is_goal);
    program[class]
        .states
        .iter()
        .map(|state| distances.get(state).map_or(0, |distance| usize::MAX - distance))
        .collect()
}

/// The most calls that `counts` accepts and that can be made in a row, from each state.
fn longest_ways(
    program: &Program,
    class: ClassId,
    counts: impl Fn(&Transition) -> bool,
) -> Vec<usize> {
    let states = &program[class].states;
    let position: OrderedMap<StateId, usize> = states.iter().copied().zip(0..).collect();
    let successors = |&state: &StateId| {
        let counted = program[state].transitions.iter().filter(|transition| counts(transition));
        counted.flat_map(Transition::successors).map(|next| position[&next]).collect()
    };
    let successors: Vec<Vec<usize>> = states.iter().map(successors).collect();
    let component = graph::components(&successors);
    let mut longest = vec![usize::MAX; states.len()];
    for node in graph::successors_first(&component) {
        if successors[node].iter().all(|&next| component[next] != component[node]) {
            longest[node] = successors[node]
                .iter()
                .map(|&next| longest[next].saturating_add(1))
                .max()
                .unwrap_or(0);
        }
    }
    longest
}
