//! Warnings about states that are never reached, or can never finish.

use crate::automaton::{Protocol, StateId};
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::{OrderedMap, OrderedSet};

/// The states that calls, and conversions to a supertype, lead to from the `first` ones.
pub fn reached_from(protocol: Protocol, first: &[StateId]) -> OrderedSet<StateId> {
    let mut supertypes: OrderedMap<StateId, Vec<StateId>> = OrderedMap::default();
    for &state in protocol.states {
        for &subtype in &protocol[state].subtypes {
            supertypes.entry(subtype).or_default().push(state);
        }
    }
    let mut reached = OrderedSet::default();
    let mut pending = first.to_vec();
    while let Some(state) = pending.pop() {
        if reached.insert(state) {
            pending.extend(protocol[state].successors());
            pending.extend(supertypes.get(&state).into_iter().flatten());
        }
    }
    reached
}

/// Of a run of states without names, only the first is reported. `note` says why a state of the
/// class's own usage is not reached.
pub fn unreached_states(
    protocol: Protocol,
    is_reached: &dyn Fn(StateId) -> bool,
    note: &str,
) -> Vec<Diagnostic> {
    let unreached = || protocol.states.iter().copied().filter(|&state| !is_reached(state));
    let mut followers = OrderedSet::default();
    for state in unreached() {
        followers.extend(protocol[state].successors().filter(|&next| next != state));
    }
    let mut warnings = Vec::new();
    for id in unreached() {
        let state = &protocol[id];
        let is_unnamed = state.names.is_empty() || state.inline;
        if state.is_end() || (is_unnamed && followers.contains(&id)) {
            continue;
        }
        let message = format!("no `{}` is ever in state `{}`", protocol.name.text, state.name());
        let note = if state.inline { "no state that is reached is a subtype of it" } else { note };
        warnings.push(Diagnostic::new(Code::UnreachableState, state.place(), message).note(note));
    }
    warnings
}

/// Each state from which an object cannot finish, if it is the first such state on some path from
/// the `first` ones.
pub fn endless_states(
    protocol: Protocol,
    first: &[StateId],
    is_reached: &dyn Fn(StateId) -> bool,
) -> Vec<Diagnostic> {
    let can_finish = protocol.distances(&|state| !protocol[state].must_go_on());
    let finishing = protocol.states.iter().filter(|state| can_finish.contains_key(*state));
    let next_states = finishing.flat_map(|&state| protocol[state].successors());
    let mut warnings = Vec::new();
    for id in next_states.chain(first.iter().copied()) {
        let state = &protocol[id];
        if !can_finish.contains_key(&id) && is_reached(id) && !state.inline {
            let class = &protocol.name.text;
            let message = format!("a `{class}` in state `{}` can never be finished", state.name());
            let help = "add a way to `end`, or `+ end` to let its owner stop";
            warnings.push(Diagnostic::new(Code::EndlessState, state.place(), message).help(help));
        }
    }
    warnings
}
