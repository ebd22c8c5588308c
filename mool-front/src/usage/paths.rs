//! Shortest ways through a usage.

use std::collections::{HashMap, HashSet, VecDeque};

use super::Next;
use crate::program::{ClassId, MethodId, Program, StateId};

/// One call on a way through a usage, and how it has to turn out.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Call(MethodId),
    Side(MethodId, usize),
    Failure(MethodId),
}

impl Program {
    /// The fewest calls from `from` to a state that `is_goal`, relying on a failure only if it must.
    pub fn shortest_way(
        &self,
        from: StateId,
        is_goal: impl Fn(StateId) -> bool,
    ) -> Option<Vec<Step>> {
        self.search(from, &is_goal, false).or_else(|| self.search(from, &is_goal, true))
    }

    fn search(
        &self,
        from: StateId,
        is_goal: &impl Fn(StateId) -> bool,
        may_fail: bool,
    ) -> Option<Vec<Step>> {
        let mut came_by = HashMap::from([(from, None)]);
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
                let method = transition.method;
                let results =
                    transition.next.states().iter().enumerate().map(
                        |(side, &next)| match transition.next {
                            Next::State(_) => (next, Step::Call(method)),
                            Next::Choice(_) => (next, Step::Side(method, side)),
                        },
                    );
                let failure = transition.failure.filter(|_| may_fail);
                for (next, step) in results.chain(failure.map(|next| (next, Step::Failure(method))))
                {
                    came_by.entry(next).or_insert_with(|| {
                        queue.push_back(next);
                        Some((state, step))
                    });
                }
            }
        }
        None
    }

    /// For each state of a class that can get to one that `is_goal`, the fewest calls needed.
    pub(crate) fn distances(
        &self,
        class: ClassId,
        is_goal: impl Fn(StateId) -> bool,
    ) -> HashMap<StateId, usize> {
        let states = &self[class].states;
        let mut predecessors: HashMap<StateId, Vec<StateId>> = HashMap::new();
        for &state in states {
            for next in self[state].successors() {
                predecessors.entry(next).or_default().push(state);
            }
        }
        let mut queue: VecDeque<StateId> =
            states.iter().copied().filter(|&state| is_goal(state)).collect();
        let mut distances: HashMap<StateId, usize> =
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

    /// The states that some calls lead to from `from`, itself included.
    pub fn reachable_states(&self, from: StateId) -> HashSet<StateId> {
        let mut seen = HashSet::from([from]);
        let mut pending = vec![from];
        while let Some(state) = pending.pop() {
            pending.extend(self[state].successors().filter(|&next| seen.insert(next)));
        }
        seen
    }
}
