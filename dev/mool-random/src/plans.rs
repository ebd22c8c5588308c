//! Finds the calls that finish an object, or take it to a wanted state.

use std::collections::VecDeque;

use crate::model::{Base, CONSTRUCTOR, Class, Lending, Role, StateKind};
use crate::set::Set;

const LONGEST_ENDING: usize = 8;

/// The states after a call.
pub struct After {
    pub sides: Vec<Set>,
    pub choice: bool,
    pub failure: Set,
}

/// How to go on with an object that must be finished.
#[derive(Clone, Copy)]
pub struct Ending {
    pub method: usize,
    /// Each outcome either ends within this many more calls, or has a [`Class::way_back`].
    pub rest: usize,
}

impl After {
    pub fn normal(&self) -> Set {
        self.sides.iter().fold(Set::EMPTY, |all, &side| all | side)
    }

    pub fn outcomes(&self) -> Vec<Set> {
        let mut outcomes = if self.choice { self.sides.clone() } else { vec![self.normal()] };
        if !self.failure.is_empty() {
            outcomes.push(self.failure);
        }
        outcomes
    }
}

impl Class {
    pub fn owed(&self) -> Set {
        self.states_where(|kind| kind == StateKind::Linear)
    }

    /// Absent unless every state of the set offers the method.
    pub fn after(&self, set: Set, method: usize) -> Option<After> {
        let mut after = After { sides: Vec::new(), choice: false, failure: Set::EMPTY };
        for state in set.states() {
            let offer = self.states[state].offer(method)?;
            after.sides.resize(offer.next.len(), Set::EMPTY);
            after.sides.iter_mut().zip(&offer.next).for_each(|(set, &to)| *set |= Set::state(to));
            after.choice |= offer.choice;
            after.failure |= Set::of_states(offer.failure);
        }
        (!after.sides.is_empty() && !set.meets(Set::ABSENT)).then_some(after)
    }

    pub fn offered(&self, set: Set) -> impl Iterator<Item = (usize, After)> {
        let offers = set.states().take(1).flat_map(|state| &self.states[state].offers);
        offers.filter_map(move |offer| Some((offer.method, self.after(set, offer.method)?)))
    }

    pub fn ending(&self, set: Set) -> Option<Ending> {
        (0..LONGEST_ENDING).find_map(|rest| Some(Ending { method: self.first(set, rest)?, rest }))
    }

    pub fn ends_within(&self, set: Set, calls: usize) -> bool {
        !set.meets(self.owed()) || (calls > 0 && self.first(set, calls - 1).is_some())
    }

    fn first(&self, set: Set, rest: usize) -> Option<usize> {
        if let Some(&known) = self.endings.borrow().get(&(set, rest)) {
            return known;
        }
        let serves = |(method, after): &(usize, After)| {
            let is_polled = matches!(self.methods[*method].role,
                Role::Polled(side) if after.choice && self.ends_within(after.sides[side], rest));
            let goes_on = |&outcome: &Set| {
                self.ends_within(outcome, rest)
                    || is_polled && self.way_back(outcome, set).is_some()
            };
            self.is_plannable(*method) && after.outcomes().iter().all(goes_on)
        };
        let method = self.offered(set).find(serves).map(|(method, _)| method);
        self.endings.borrow_mut().insert((set, rest), method);
        method
    }

    /// A plan has only constants for arguments. And to finish a result of this class or a later
    /// one could need this method again.
    fn is_plannable(&self, method: usize) -> bool {
        let method = &self.methods[method];
        method.place_params.is_empty()
            && method.lending().is_none()
            && !matches!(method.result.base, Base::Class(class) if class >= self.index)
    }

    pub fn way_back(&self, from: Set, to: Set) -> Option<Vec<usize>> {
        self.path(from, to).filter(|path| path.len() <= 1)
    }

    /// The fewest calls, none of which chooses or fails, that lead from one set into another.
    pub fn path(&self, from: Set, to: Set) -> Option<Vec<usize>> {
        let mut seen = vec![from];
        let mut pending = VecDeque::from([(from, Vec::new())]);
        while let Some((set, path)) = pending.pop_front() {
            if set.within(to) {
                return Some(path);
            }
            for (method, after) in self.offered(set) {
                let is_sure = !after.choice && after.failure.is_empty();
                if is_sure && self.is_plannable(method) && !seen.contains(&after.normal()) {
                    seen.push(after.normal());
                    pending.push_back((after.normal(), [&path[..], &[method]].concat()));
                }
            }
        }
        None
    }

    /// The states in `set` to which a new object can surely be brought.
    pub fn makeable(&self, set: Set) -> Set {
        Set::of_states(set.states().filter(|&state| self.can_make(Set::state(state))))
    }

    pub fn has_mutable_offer(&self) -> bool {
        self.methods.iter().any(|method| method.lending() == Some(Lending::Mutable))
    }

    /// Several states that can be made, and that have an offer `&mut m` in common.
    pub fn changeable_states(&self) -> Option<Set> {
        let methods = 0..self.methods.len();
        let mutable = methods.filter(|&it| self.methods[it].lending() == Some(Lending::Mutable));
        let mut sets = mutable.map(|method| {
            let states =
                (0..self.states.len()).filter(|&it| self.states[it].offer(method).is_some());
            self.makeable(Set::of_states(states))
        });
        sets.find(|&set| {
            set.states().count() > 1 && (!set.meets(self.owed()) || self.ending(set).is_some())
        })
    }

    pub fn can_make(&self, set: Set) -> bool {
        self.methods[CONSTRUCTOR].throws.is_none()
            && self.path(Set::state(self.start), set).is_some()
    }
}
