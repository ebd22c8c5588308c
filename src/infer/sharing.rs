//! Which states become shared. A shared state can have many owners and can use `this`, but it
//! offers the same methods for ever, and keeps nothing linear between calls.

use std::collections::BTreeSet;

use mool_front::program::MethodId;
use mool_front::usage::StateKind;

use super::automaton::{Automaton, Call, State};
use super::explore::Exploration;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// Wherever no call is lost by it.
    WhereFree,
    /// Also wherever a method needs it, at the cost of those that cannot be shared.
    ForThis,
    Never,
    /// Once the linear fields are finished, the object is shared and cannot start again.
    WhenDone,
    /// Once the linear fields are finished, so is the object.
    EndWhenDone,
}

impl Sharing {
    /// In order of preference.
    pub const ALL: [Self; 5] =
        [Self::WhereFree, Self::ForThis, Self::Never, Self::WhenDone, Self::EndWhenDone];
}

pub fn apply(exploration: &Exploration, sharing: Sharing) -> Automaton {
    let mut automaton = exploration.pruned.clone();
    if sharing == Sharing::ForThis {
        for state in plain_states(&automaton) {
            let needy =
                most_shareable(exploration, state, Vec::new(), &exploration.need_sharing[state]);
            if !needy.is_empty() {
                let methods = most_shareable(exploration, state, needy, all_methods(exploration));
                automaton.states[state] = shared(state, &methods);
            }
        }
    }
    if matches!(sharing, Sharing::WhenDone | Sharing::EndWhenDone) {
        settle_when_done(exploration, &mut automaton, sharing == Sharing::WhenDone);
    }
    if sharing != Sharing::Never {
        share_where_free(exploration, &mut automaton);
    }
    place_unseen_failures(exploration, &mut automaton);
    automaton
}

/// The states that are reached, not yet shared, and hold nothing linear.
fn plain_states(automaton: &Automaton) -> Vec<usize> {
    let is_plain = |state: &State| state.kind == StateKind::Stoppable && !state.holds_linear();
    automaton.reachable().into_iter().filter(|&state| is_plain(&automaton.states[state])).collect()
}

fn share_where_free(exploration: &Exploration, automaton: &mut Automaton) {
    let own = |state: &State| state.calls.iter().map(|call| call.method).collect();
    let mut futures: Vec<BTreeSet<MethodId>> = automaton.states.iter().map(own).collect();
    spread_backwards(automaton, &mut futures);
    let mut shareable = Vec::new();
    for state in plain_states(automaton) {
        let future: Vec<MethodId> = futures[state].iter().copied().collect();
        if may_share(exploration, state, &future) {
            let methods =
                most_shareable(exploration, state, future, &exploration.need_sharing[state]);
            futures[state].extend(&methods);
            shareable.push((state, methods));
        }
    }
    // A later state may offer more once it is shared, and sharing early would lose that.
    spread_backwards(automaton, &mut futures);
    for (state, methods) in shareable {
        if methods.len() == futures[state].len() {
            automaton.states[state] = shared(state, &methods);
        }
    }
}

/// Adds to each state's methods those of all the states that it leads to.
fn spread_backwards(automaton: &Automaton, methods: &mut [BTreeSet<MethodId>]) {
    let total = |methods: &[BTreeSet<MethodId>]| methods.iter().map(BTreeSet::len).sum::<usize>();
    loop {
        let before = total(methods);
        for (number, state) in automaton.states.iter().enumerate().rev() {
            let later: Vec<MethodId> =
                state.successors().flat_map(|next| &methods[next]).copied().collect();
            methods[number].extend(later);
        }
        if total(methods) == before {
            return;
        }
    }
}

fn settle_when_done(exploration: &Exploration, automaton: &mut Automaton, is_shared: bool) {
    let mut settled = vec![None; automaton.states.len()];
    let is_done = |state: usize| !exploration.pruned.states[state].holds_linear();
    for state in automaton.reachable().into_iter().filter(|&state| !is_done(state)) {
        let mut settle = |next: usize| {
            *settled[next].get_or_insert_with(|| {
                let candidates = if is_shared { all_methods(exploration) } else { &[] };
                let methods = most_shareable(exploration, next, Vec::new(), candidates);
                automaton.add(shared(automaton.states.len(), &methods))
            })
        };
        let calls = exploration.pruned.states[state].calls.iter();
        let calls = calls
            .map(|call| call.redirected(|next| if is_done(next) { settle(next) } else { next }));
        automaton.states[state].calls = calls.collect();
    }
}

/// A declared failure that cannot happen leads where it asks least of the caller.
fn place_unseen_failures(exploration: &Exploration, automaton: &mut Automaton) {
    let end = automaton.add(State::end());
    for (number, state) in automaton.states.iter_mut().enumerate() {
        let place = if state.kind == StateKind::Linear { end } else { number };
        for call in
            state.calls.iter_mut().filter(|call| exploration.program[call.method].throws.is_some())
        {
            call.failure.get_or_insert(place);
        }
    }
}

fn shared(number: usize, methods: &[MethodId]) -> State {
    let calls = methods.iter().map(|&method| Call {
        method,
        lending: None,
        next: vec![number],
        failure: None,
    });
    State { calls: calls.collect(), ..State::end() }
}

fn all_methods<'p>(exploration: &Exploration<'p>) -> &'p [MethodId] {
    &exploration.program[exploration.class].methods
}

/// Adds to `methods` each of `candidates` with which they can still be shared.
fn most_shareable(
    exploration: &Exploration,
    state: usize,
    mut methods: Vec<MethodId>,
    candidates: &[MethodId],
) -> Vec<MethodId> {
    for candidate in candidates {
        if !methods.contains(candidate) {
            methods.push(*candidate);
            if !may_share(exploration, state, &methods) {
                methods.pop();
            }
        }
    }
    methods.sort();
    methods
}

fn may_share(exploration: &Exploration, state: usize, methods: &[MethodId]) -> bool {
    let Exploration { program, class, probe, whole, .. } = exploration;
    // The state is not made yet, so `this` is taken for the richest shared one that is assumed.
    let shared = program[*class]
        .states
        .iter()
        .filter(|&&it| !program[it].is_linear() && !program[it].inline);
    let this =
        shared.max_by_key(|&&it| program[it].transitions.len()).unwrap_or(&program[*class].end);
    probe.may_share(methods, &whole.states[state].fields, *this)
}
