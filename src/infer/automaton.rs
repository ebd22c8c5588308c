//! A usage in the making.

use std::collections::{BTreeSet, HashMap};
use std::hash::Hash;

use mool_front::flow::{Fields, Possibility, Set};
use mool_front::program::{Lending, MethodId};
use mool_front::usage::StateKind;

/// State 0 is the start.
#[derive(Clone, Default)]
pub struct Automaton {
    pub states: Vec<State>,
}

#[derive(Clone)]
pub struct State {
    pub kind: StateKind,
    /// In source order.
    pub calls: Vec<Call>,
    pub fields: Fields,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    pub method: MethodId,
    /// How it borrows the object, if it does. Then it leads only to its own state.
    pub lending: Option<Lending>,
    /// One state, or one for each side of the result.
    pub next: Vec<usize>,
    pub failure: Option<usize>,
}

impl Call {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.next.iter().copied().chain(self.failure)
    }

    pub fn redirected(&self, mut to: impl FnMut(usize) -> usize) -> Self {
        let next = self.next.iter().map(|&state| to(state)).collect();
        Self { next, failure: self.failure.map(to), ..*self }
    }
}

impl State {
    pub fn end() -> Self {
        Self { kind: StateKind::Shared, calls: Vec::new(), fields: Vec::new() }
    }

    pub fn is_end(&self) -> bool {
        self.kind != StateKind::Linear && self.calls.is_empty()
    }

    fn calls_among(&self, block: &[usize]) -> Vec<Call> {
        let calls = self.calls.iter().map(|call| call.redirected(|next| block[next]));
        calls.map(without_idle_choice).collect()
    }

    fn borrowing(&self) -> impl Iterator<Item = (MethodId, Lending)> {
        self.calls.iter().filter_map(|call| Some((call.method, call.lending?)))
    }

    pub fn holds_linear(&self) -> bool {
        self.fields.iter().flat_map(Set::possibilities).any(Possibility::is_linear)
    }

    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.calls.iter().flat_map(Call::successors)
    }
}

impl Automaton {
    pub fn add(&mut self, state: State) -> usize {
        self.states.push(state);
        self.states.len() - 1
    }

    pub fn reachable(&self) -> Vec<usize> {
        self.reachable_from(0)
    }

    /// The states that `start` leads to, nearest first.
    pub fn reachable_from(&self, start: usize) -> Vec<usize> {
        let mut order = vec![start];
        let mut is_seen = vec![false; self.states.len()];
        is_seen[start] = true;
        let mut done = 0;
        while let Some(&state) = order.get(done) {
            let successors = self.states[state].successors();
            order.extend(successors.filter(|&next| !std::mem::replace(&mut is_seen[next], true)));
            done += 1;
        }
        order
    }

    pub fn offered(&self) -> BTreeSet<MethodId> {
        let calls = self.reachable().into_iter().flat_map(|state| &self.states[state].calls);
        calls.map(|call| call.method).collect()
    }

    /// The offers that borrow in every linear state, and the number of those states.
    pub fn borrowing_everywhere(&self) -> (Vec<(MethodId, Lending)>, usize) {
        let is_linear = |state: &&State| state.kind != StateKind::Shared && !state.is_end();
        let linear: Vec<&State> = self.states.iter().filter(is_linear).collect();
        let mut offers = linear.first().map_or(Vec::new(), |state| state.borrowing().collect());
        offers.retain(|&offer| linear.iter().all(|state| state.borrowing().any(|it| it == offer)));
        (offers, linear.len())
    }

    /// Removes each call that may lead where the object cannot be finished, and says of each state
    /// whether it can be.
    pub fn prune(&mut self) -> Vec<bool> {
        loop {
            let can_finish = self.can_finish();
            let mut has_changed = false;
            for state in &mut self.states {
                let before = state.calls.len();
                state.calls.retain(|call| call.successors().all(|next| can_finish[next]));
                has_changed |= state.calls.len() < before;
            }
            if !has_changed {
                return can_finish;
            }
        }
    }

    fn can_finish(&self) -> Vec<bool> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (number, state) in self.states.iter().enumerate() {
            state.successors().for_each(|next| predecessors[next].push(number));
        }
        let mut can: Vec<bool> =
            self.states.iter().map(|state| state.kind != StateKind::Linear).collect();
        let mut pending: Vec<usize> = (0..can.len()).filter(|&state| can[state]).collect();
        while let Some(state) = pending.pop() {
            let earlier = predecessors[state].iter().copied();
            pending.extend(earlier.filter(|&earlier| !std::mem::replace(&mut can[earlier], true)));
        }
        can
    }

    /// Gives one number to the states that permit the same calls from then on, and that agree on
    /// the fields that `apart` lists for them. The numbers go up from the start outwards.
    pub fn blocks<'a>(&self, apart: impl Fn(usize) -> &'a [usize]) -> Vec<usize> {
        let order = self.reachable();
        let (mut block, mut count) = self.partition(&order, |number, state| {
            let sets: Vec<_> =
                apart(number).iter().filter_map(|&field| state.fields.get(field)).collect();
            (!state.is_end()).then_some((state.kind as u8, sets))
        });
        loop {
            let before = count;
            (block, count) =
                self.partition(&order, |number, state| (block[number], state.calls_among(&block)));
            if count == before {
                return block;
            }
        }
    }

    /// The automaton with one state for each of the [blocks](Self::blocks).
    pub fn merged(&self, block: &[usize]) -> Self {
        let mut merged = Self::default();
        for number in self.reachable() {
            if block[number] == merged.states.len() {
                let state = &self.states[number];
                merged.add(State { calls: state.calls_among(block), ..state.clone() });
            }
        }
        merged
    }

    /// Numbers the keys of some states in order of appearance, and counts them.
    fn partition<'a, K: Hash + Eq>(
        &'a self,
        order: &[usize],
        key: impl Fn(usize, &'a State) -> K,
    ) -> (Vec<usize>, usize) {
        let mut block = vec![0; self.states.len()];
        let mut blocks = HashMap::new();
        for &number in order {
            let next = blocks.len();
            block[number] = *blocks.entry(key(number, &self.states[number])).or_insert(next);
        }
        (block, blocks.len())
    }
}

fn without_idle_choice(mut call: Call) -> Call {
    if call.next.iter().all(|&side| side == call.next[0]) {
        call.next.truncate(1);
    }
    call
}
