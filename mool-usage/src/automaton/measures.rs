//! A quick way to tell that one state is no subtype of another.
//!
//! A subtype allows every sequence of calls that its supertype allows. So it is at least as near to
//! any method, and can go on for at least as long. A *measure* is such a number: one that is never
//! smaller for a subtype than for its supertype.
//!
//! In the chain `A = lin{m; B}  B = lin{m; C}  C = lin{m; end}`, `A` is no subtype of `B`, since it
//! is further from `end`, and `B` is none of `A`, since it allows fewer calls. Without measures,
//! each pair of states in a long chain would be followed to its end.

use super::{MethodId, Protocol, StateId, Transition};
use crate::graph;
use crate::ordered::OrderedMap;

/// How many of the rarest methods, and of the commonest, get a measure.
const METHODS: usize = 3;

/// The measures of each state of a class, all in one order.
pub fn of_states(protocol: Protocol) -> OrderedMap<StateId, Vec<usize>> {
    let states = protocol.states;
    let mut counts: OrderedMap<MethodId, usize> = OrderedMap::default();
    for transition in states.iter().flat_map(|&state| &protocol[state].transitions) {
        *counts.entry(transition.method).or_default() += 1;
    }
    let mut methods: Vec<MethodId> = counts.keys().copied().collect();
    methods.sort_by_key(|method| counts[method]);

    let mut all = vec![
        nearness(protocol, &|state| !protocol[state].is_linear()),
        longest_runs(protocol, &|_| true),
    ];
    for &rare in methods.iter().take(METHODS) {
        all.push(nearness(protocol, &|state| protocol[state].transition(rare).is_some()));
    }
    for &common in methods.iter().rev().take(METHODS) {
        all.push(longest_runs(protocol, &|transition| transition.method == common));
    }
    states
        .iter()
        .enumerate()
        .map(|(at, &state)| (state, all.iter().map(|measure| measure[at]).collect()))
        .collect()
}

/// For each state, a number that is larger the fewer calls lead from it to a goal, and 0 if none do.
fn nearness(protocol: Protocol, is_goal: &dyn Fn(StateId) -> bool) -> Vec<usize> {
    let distances = protocol.distances(is_goal);
    protocol
        .states
        .iter()
        .map(|state| distances.get(state).map_or(0, |distance| usize::MAX - distance))
        .collect()
}

/// For each state, the most calls in a row that `counts` accepts, or `usize::MAX` if there is no end
/// to them.
fn longest_runs(protocol: Protocol, counts: &dyn Fn(&Transition) -> bool) -> Vec<usize> {
    let states = protocol.states;
    let position: OrderedMap<StateId, usize> = states.iter().copied().zip(0..).collect();
    let successors = |&state: &StateId| {
        let counted = protocol[state].transitions.iter().filter(|transition| counts(transition));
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
