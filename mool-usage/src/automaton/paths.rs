//! Shortest sequences of calls through a usage.

use std::collections::VecDeque;

use super::{MethodId, Next, Outcome, Protocol, StateId, StateKind, States, Transition};
use crate::ordered::{OrderedMap, OrderedSet};

/// One call in such a sequence, and how it has to turn out.
#[derive(Clone, Copy, Debug)]
pub enum PathStep {
    Call(MethodId),
    Side(MethodId, usize),
    Failure(MethodId),
}

impl PathStep {
    pub fn method(self) -> MethodId {
        let (Self::Call(method) | Self::Side(method, _) | Self::Failure(method)) = self;
        method
    }

    pub fn outcome(self) -> Outcome {
        match self {
            Self::Call(_) => Outcome::Side(0),
            Self::Side(_, side) => Outcome::Side(side),
            Self::Failure(_) => Outcome::Failure,
        }
    }
}

impl States {
    /// The fewest calls from `from` to a state that `is_goal`, relying on a failure only if it must.
    pub fn shortest_way(
        &self,
        from: StateId,
        is_goal: impl Fn(StateId) -> bool,
    ) -> Option<Vec<PathStep>> {
        self.search(from, &is_goal, false).or_else(|| self.search(from, &is_goal, true))
    }

    fn search(
        &self,
        from: StateId,
        is_goal: &impl Fn(StateId) -> bool,
        may_fail: bool,
    ) -> Option<Vec<PathStep>> {
        let mut came_by = OrderedMap::from_iter([(from, None)]);
        let mut queue = VecDeque::from([from]);
        while let Some(mut state) = queue.pop_front() {
            if is_goal(state) {
                let mut way = Vec::new();
                while let Some((previous, step)) = came_by[&state] {
                    way.push(step);
                    state = previous;
                }
                way.reverse();
                return Some(way);
            }
            for transition in &self[state].transitions {
                for (next, step) in transition.steps(may_fail) {
                    came_by.entry(next).or_insert_with(|| {
                        queue.push_back(next);
                        Some((state, step))
                    });
                }
            }
        }
        None
    }

    /// Why `state` is no subtype of `declared`: the calls after which the two differ, and how.
    pub fn mismatch(&self, state: StateId, declared: StateId) -> Option<(Vec<PathStep>, String)> {
        const PAIRS: usize = 1_000;
        let mut seen = OrderedSet::default();
        let mut queue = VecDeque::from([(state, declared, Vec::new())]);
        while let Some((have, want, way)) = queue.pop_front() {
            if have == want || seen.len() > PAIRS || !seen.insert((have, want)) {
                continue;
            }
            if let Some(reason) = self.difference(have, want) {
                return Some((way, reason));
            }
            for wanted in &self[want].transitions {
                let offered = self[have].transition(wanted.method)?;
                for ((have, _), (want, step)) in offered.steps(true).zip(wanted.steps(true)) {
                    queue.push_back((have, want, [&way[..], &[step]].concat()));
                }
            }
        }
        None
    }

    /// Why `have` is no subtype of `want`, if that shows without making a call.
    fn difference(&self, have: StateId, want: StateId) -> Option<String> {
        let have = &self[have];
        let want = &self[want];
        for wanted in &want.transitions {
            let name = &wanted.name;
            match have.transition(wanted.method) {
                None => return Some(format!("it does not offer `{name}`")),
                Some(offered) if let Some(how) = offered.difference(wanted) => {
                    return Some(format!("{how} `{name}`"));
                }
                Some(_) => {}
            }
        }
        let reason = match (have.kind, want.kind) {
            (StateKind::Shared, StateKind::Shared) => "it is shared, and offers other methods",
            (StateKind::Shared, _) => "it is not linear",
            (_, StateKind::Shared) if want.is_end() => "it is not finished",
            (_, StateKind::Shared) => "it is not shared",
            (StateKind::Linear, StateKind::Stoppable) => "it cannot stop",
            _ => return None,
        };
        Some(reason.to_owned())
    }
}

impl Protocol<'_> {
    /// For each state that can get to one that `is_goal`, the fewest calls needed.
    pub fn distances(&self, is_goal: &dyn Fn(StateId) -> bool) -> OrderedMap<StateId, usize> {
        let states = self.states;
        let mut predecessors: OrderedMap<StateId, Vec<StateId>> = OrderedMap::default();
        for &state in states {
            for next in self[state].successors() {
                predecessors.entry(next).or_default().push(state);
            }
        }
        let mut queue: VecDeque<StateId> =
            states.iter().copied().filter(|&state| is_goal(state)).collect();
        let mut distances: OrderedMap<StateId, usize> =
            queue.iter().map(|&state| (state, 0)).collect();
        while let Some(state) = queue.pop_front() {
            let distance = distances[&state] + 1;
            for &previous in predecessors.get(&state).into_iter().flatten() {
                distances.entry(previous).or_insert_with(|| {
                    queue.push_back(previous);
                    distance
                });
            }
        }
        distances
    }
}

impl Transition {
    fn steps(&self, may_fail: bool) -> impl Iterator<Item = (StateId, PathStep)> {
        let results = self.next.states().iter().enumerate().map(|(side, &next)| match self.next {
            Next::State(_) => (next, PathStep::Call(self.method)),
            Next::Choice(_) => (next, PathStep::Side(self.method, side)),
        });
        results.chain(
            self.failure.filter(|_| may_fail).map(|next| (next, PathStep::Failure(self.method))),
        )
    }
}
