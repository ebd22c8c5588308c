//! The automaton whose states are the combinations of field sets that calls can bring about.

use std::collections::{HashMap, HashSet};

use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::flow::{Exit, Fields, Possibility, Probe, Set};
use mool_front::program::{ClassId, Lending, MethodId, Program};
use mool_front::usage::StateKind;

use super::automaton::{Automaton, Call, State};
use super::borrowing::{self, Widened};
use super::{Policy, obstacles};

pub const MOST_STATES: usize = 2_000;

pub struct Exploration<'p> {
    pub program: &'p Program,
    pub class: ClassId,
    pub probe: Probe<'p>,
    /// With every call that checks.
    pub whole: Automaton,
    /// The same states, with the calls after which the object can still be finished.
    pub pruned: Automaton,
    pub finishes: Vec<bool>,
    /// For each state, the methods that check only if the object is shared.
    pub need_sharing: Vec<Vec<MethodId>>,
    /// Why a method was refused, in the state from which it got furthest.
    pub refusals: HashMap<MethodId, Diagnostic>,
    /// There were too many states, so only some orders of calls were followed.
    pub is_partial: bool,
    known: HashMap<Fields, usize>,
    /// The methods that are to borrow.
    wanted: Vec<(MethodId, Lending)>,
    /// For each state, those of them that can.
    borrowing: Vec<Vec<(MethodId, Lending)>>,
    /// Fields that may stop, but that borrowing methods would fill with what cannot be finished.
    stay_stoppable: HashSet<Fields>,
}

impl<'p> Exploration<'p> {
    pub(super) fn new(
        program: &'p Program,
        class: ClassId,
        policy: &Policy,
    ) -> Result<Self, Vec<Diagnostic>> {
        let first = Self::explore(program, class, policy, &HashSet::new())?;
        let is_spoilt =
            |&(fields, &state): &(&Fields, &usize)| !first.finishes[state] && !must_go_on(fields);
        let spoilt: HashSet<Fields> =
            first.known.iter().filter(is_spoilt).map(|(fields, _)| fields.clone()).collect();
        if spoilt.is_empty() { Ok(first) } else { Self::explore(program, class, policy, &spoilt) }
    }

    fn explore(
        program: &'p Program,
        class: ClassId,
        policy: &Policy,
        stay_stoppable: &HashSet<Fields>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let start = || Self::start(program, class, policy, stay_stoppable.clone());
        let mut exploration = start()?;
        if !exploration.every_order(policy) {
            exploration = Self { is_partial: true, ..start()? };
            exploration.source_order(policy);
        }
        exploration.pruned = exploration.whole.clone();
        exploration.finishes = exploration.pruned.prune();
        Ok(exploration)
    }

    pub fn can_finish(&self) -> bool {
        self.finishes[0]
    }

    fn start(
        program: &'p Program,
        class: ClassId,
        policy: &Policy,
        stay_stoppable: HashSet<Fields>,
    ) -> Result<Self, Vec<Diagnostic>> {
        let probe = Probe::new(program, class);
        let mut fields = probe.fresh_fields();
        if let Some(constructor) = program[class].constructor {
            let exits = probe
                .call(constructor, &fields)
                .map_err(|error| obstacles::in_constructor(*error))?;
            fields = exits
                .into_iter()
                .find(|exit| exit.side.is_some())
                .map_or(fields, |exit| exit.fields);
        }
        let wish =
            |&method: &MethodId| Some((method, *policy.wishes.get(&program[method].name.text)?));
        let methods = program[class].methods.iter().filter(|&&it| policy.left_out != Some(it));
        let mut exploration = Self {
            program,
            class,
            probe,
            whole: Automaton::default(),
            pruned: Automaton::default(),
            finishes: Vec::new(),
            need_sharing: Vec::new(),
            refusals: HashMap::new(),
            is_partial: false,
            known: HashMap::new(),
            wanted: methods.filter_map(wish).collect(),
            borrowing: Vec::new(),
            stay_stoppable,
        };
        exploration.state(fields);
        Ok(exploration)
    }

    /// Says whether it got to the end.
    fn every_order(&mut self, policy: &Policy) -> bool {
        let mut state = 0;
        while state < self.whole.states.len() && self.whole.states.len() <= MOST_STATES {
            for &method in &self.program[self.class].methods {
                if !self.offer_borrowing(state, method)
                    && let Some(exits) = self.exits(state, method, policy)
                {
                    self.offer(state, method, exits, policy);
                }
            }
            state += 1;
        }
        state == self.whole.states.len()
    }

    /// From each state only one method may lead to new ones: the first that checks after the one
    /// that led there. It goes round to the top of the class only while the object must go on.
    fn source_order(&mut self, policy: &Policy) {
        let methods = &self.program[self.class].methods;
        let mut next_method = vec![0];
        let mut state = 0;
        while let Some(&first) = next_method.get(state) {
            let mut may_grow = next_method.len() <= MOST_STATES;
            for position in (first..methods.len()).chain(0..first) {
                may_grow &= position >= first || self.whole.states[state].kind == StateKind::Linear;
                if self.offer_borrowing(state, methods[position]) {
                    continue;
                }
                let Some(exits) = self.exits(state, methods[position], policy) else { continue };
                let is_known = exits.iter().all(|exit| self.known.contains_key(&exit.fields));
                if is_known || std::mem::take(&mut may_grow) {
                    self.offer(state, methods[position], exits, policy);
                    next_method.resize(self.whole.states.len(), position + 1);
                }
            }
            self.whole.states[state].calls.sort_by_key(|call| call.method);
            state += 1;
        }
    }

    /// The ways in which a method can end, if it checks in this state.
    fn exits(&mut self, state: usize, method: MethodId, policy: &Policy) -> Option<Vec<Exit>> {
        if policy.left_out == Some(method) {
            return None;
        }
        match self.probe.call(method, &self.whole.states[state].fields) {
            Ok(exits) if policy.untested.contains(&method) => Some(with_sides_united(exits)),
            Ok(exits) => Some(exits),
            Err(error) => {
                if error.code == Code::ThisEscapes {
                    self.need_sharing[state].push(method);
                }
                if self.refusals.get(&method).is_none_or(|known| known.span < error.span) {
                    self.refusals.insert(method, *error);
                }
                None
            }
        }
    }

    /// Says whether the method borrows in this state.
    fn offer_borrowing(&mut self, state: usize, method: MethodId) -> bool {
        let Some(&(_, lending)) = self.borrowing[state].iter().find(|(it, _)| *it == method) else {
            return false;
        };
        let failure = self.program[method].throws.map(|_| state);
        let call = Call { method, lending: Some(lending), next: vec![state], failure };
        self.whole.states[state].calls.push(call);
        true
    }

    fn offer(&mut self, state: usize, method: MethodId, exits: Vec<Exit>, policy: &Policy) {
        let mut sides = vec![None; self.program.sides(self.program[method].result).unwrap_or(1)];
        let mut failure = None;
        for Exit { side, fields } in exits {
            *side.map_or(&mut failure, |side| &mut sides[side]) = Some(self.state(fields));
        }
        let stays = policy.unseen_sides_stay && !policy.untested.contains(&method);
        let seen = sides.iter().find_map(|&side| side).or(failure);
        let otherwise = seen.filter(|_| !stays).unwrap_or(state);
        let next = sides.iter().map(|side| side.unwrap_or(otherwise)).collect();
        self.whole.states[state].calls.push(Call { method, lending: None, next, failure });
    }

    fn state(&mut self, fields: Fields) -> usize {
        if let Some(&state) = self.known.get(&fields) {
            return state;
        }
        let is_allowed =
            |wider: &[Set]| !must_go_on(wider) || !self.stay_stoppable.contains(&fields);
        let Widened { fields: widened, offers } =
            borrowing::widen(&self.probe, fields.clone(), &self.wanted, is_allowed);
        let state = *self.known.entry(widened).or_insert_with_key(|fields| {
            let kind = if must_go_on(fields) { StateKind::Linear } else { StateKind::Stoppable };
            self.need_sharing.push(Vec::new());
            self.borrowing.push(offers);
            self.whole.add(State { kind, calls: Vec::new(), fields: fields.clone() })
        });
        self.known.insert(fields, state);
        state
    }
}

fn must_go_on(fields: &[Set]) -> bool {
    fields.iter().flat_map(Set::possibilities).any(Possibility::must_go_on)
}

fn with_sides_united(exits: Vec<Exit>) -> Vec<Exit> {
    let (results, mut exits): (Vec<_>, Vec<_>) =
        exits.into_iter().partition(|exit| exit.side.is_some());
    exits.extend(results.into_iter().reduce(|mut united, exit| {
        united.fields.iter_mut().zip(&exit.fields).for_each(|(set, other)| _ = set.absorb(other));
        united
    }));
    exits
}
