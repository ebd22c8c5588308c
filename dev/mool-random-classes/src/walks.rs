//! Plans walks: the lives of single objects, from a constructor to an ending.

use std::collections::BTreeSet;

use crate::dice::Dice;
use crate::model::{Class, Mark, Offer, OfferKind, Target, Written};

/// rustc's time grows with these two. Together they let the walks try most ways of most classes.
const MOST_WALKS: usize = 5;
const MOST_STEPS: usize = 8;

pub struct Walk<'a> {
    pub constructor: usize,
    /// Each step, with the state in which it is taken.
    pub steps: Vec<(usize, Step<'a>)>,
    /// The state in which the object is left, and how, unless its last call leads to `end`.
    pub ending: Option<(usize, Ending<'a>)>,
}

#[derive(Clone, Copy)]
pub enum Step<'a> {
    Call {
        offer: &'a Offer,
        way: usize,
    },
    /// `From`, to this supertype.
    Convert(usize),
    /// Into the enum `Any`, and out again.
    ThroughAny,
    /// Goes on with a clone of a shared state.
    Alias,
}

#[derive(Clone, Copy)]
pub enum Ending<'a> {
    Drop,
    Abandon,
    /// Drops the future of an `async` call that consumes the object.
    Cancel {
        offer: &'a Offer,
        has_started: bool,
    },
}

/// A state, a method and a way.
type Tried = BTreeSet<(usize, usize, usize)>;

pub fn plan<'a>(class: &'a Class, dice: &mut Dice) -> Vec<Walk<'a>> {
    let mut tried = Tried::new();
    let mut walks = Vec::new();
    let ways: usize = class.reached().into_iter().map(|state| calls(class, state).len()).sum();
    while walks.len() < class.constructors.len() || (walks.len() < MOST_WALKS && tried.len() < ways)
    {
        walks.push(walk(class, walks.len() % class.constructors.len(), &mut tried, dice));
    }
    walks
}

/// Each offer that a caller can take, with each of its ways.
pub fn calls(class: &Class, state: usize) -> Vec<(&Offer, usize)> {
    let offers = class.states[state].offers.iter();
    let compiled = offers.filter(|offer| class.methods[offer.method].mark != Mark::CfgOff);
    compiled.flat_map(|it| (0..class.methods[it.method].ways()).map(move |way| (it, way))).collect()
}

/// The other states for which the manual says whether there is a `From`.
pub fn comparable(class: &Class, state: usize) -> Vec<usize> {
    let is_named = |state: usize| class.states[state].written != Written::Unnamed;
    let holds = class.states[state].holds;
    let mut others = Vec::from_iter(class.reached());
    others.retain(|&it| {
        it != state && is_named(it) && is_named(state) && class.states[it].holds == holds
    });
    others
}

fn walk<'a>(class: &'a Class, constructor: usize, tried: &mut Tried, dice: &mut Dice) -> Walk<'a> {
    let mut steps = Vec::new();
    let mut state = class.constructors[constructor].state;
    for _ in 0..dice.between(MOST_STEPS / 2, MOST_STEPS) {
        let Some(step) = step(class, state, tried, dice) else { break };
        steps.push((state, step));
        match step {
            Step::Call { offer, way } => match class.after(state, offer, way) {
                Target::State(next) => state = next,
                Target::End => return Walk { constructor, steps, ending: None },
            },
            Step::Convert(supertype) => state = supertype,
            Step::ThroughAny | Step::Alias => {}
        }
    }
    Walk { constructor, steps, ending: Some((state, ending(class, state, dice))) }
}

fn step<'a>(
    class: &'a Class,
    state: usize,
    tried: &mut Tried,
    dice: &mut Dice,
) -> Option<Step<'a>> {
    let supertypes = comparable(class, state).into_iter().filter(|&it| class.is_subtype(state, it));
    if let Some(supertype) = dice.pick(supertypes).filter(|_| dice.chance(20)) {
        return Some(Step::Convert(supertype));
    }
    if class.has_any && dice.chance(12) {
        return Some(Step::ThroughAny);
    }
    if class.states[state].is_shared && dice.chance(20) {
        return Some(Step::Alias);
    }
    let is_new = |state, offer: &Offer, way| !tried.contains(&(state, offer.method, way));
    let has_new = |state| calls(class, state).into_iter().any(|(it, way)| is_new(state, it, way));
    // Best is a call that is new and leaves more to try, then one that is either.
    let worth = |&(offer, way): &(&Offer, usize)| {
        let leaves_more = class.after(state, offer, way).state().is_some_and(has_new);
        let goes_nowhere = class.after(state, offer, way) == Target::State(state);
        match is_new(state, offer, way) {
            true => 2 + usize::from(leaves_more),
            false => usize::from(leaves_more && !goes_nowhere),
        }
    };
    let calls = calls(class, state);
    let best = calls.iter().map(worth).max().filter(|&best| best > 0 || dice.chance(50))?;
    let (offer, way) = dice.pick(calls.iter().copied().filter(|call| worth(call) == best))?;
    tried.insert((state, offer.method, way));
    Some(Step::Call { offer, way })
}

fn ending<'a>(class: &'a Class, state: usize, dice: &mut Dice) -> Ending<'a> {
    let offers = calls(class, state).into_iter().map(|(offer, _)| offer);
    let consuming =
        offers.filter(|it| it.kind != OfferKind::Stays && class.methods[it.method].is_async);
    match dice.pick(consuming) {
        Some(offer) if dice.chance(80) => Ending::Cancel { offer, has_started: dice.chance(50) },
        _ => dice.one_of(&[Ending::Drop, Ending::Drop, Ending::Abandon]),
    }
}
