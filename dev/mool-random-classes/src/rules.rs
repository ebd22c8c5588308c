//! What follows from a usage, by the rules in `docs/language.md` and `docs/rust-classes.md`.

use std::collections::BTreeSet;

use crate::model::{Block, Class, Offer, OfferKind, Receiver, Target};

impl Class {
    /// Where an object in `state` is after a call that goes `way`.
    pub fn after(&self, state: usize, offer: &Offer, way: usize) -> Target {
        match &offer.kind {
            OfferKind::Stays => Target::State(state),
            _ if self.methods[offer.method].fails_on(way) => offer.throws.unwrap_or(Target::End),
            OfferKind::Step(target) => *target,
            OfferKind::Choice { targets, .. } => targets[way],
        }
    }

    /// The states that an object can get to.
    pub fn reached(&self) -> BTreeSet<usize> {
        let mut reached = BTreeSet::new();
        let mut waiting = Vec::from_iter(self.constructors.iter().map(|it| it.state));
        while let Some(state) = waiting.pop() {
            if reached.insert(state) {
                waiting.extend(self.states[state].offers.iter().flat_map(Offer::mentions));
            }
        }
        reached
    }

    /// Each offer of each state that is reached.
    pub fn offers(&self) -> impl Iterator<Item = (usize, &Offer)> {
        let offers_of = |state: usize| self.states[state].offers.iter().map(move |it| (state, it));
        self.reached().into_iter().flat_map(offers_of)
    }

    pub fn offered_methods(&self) -> BTreeSet<usize> {
        self.offers().map(|(_, offer)| offer.method).collect()
    }

    pub fn held_types(&self) -> BTreeSet<usize> {
        self.reached().into_iter().map(|state| self.states[state].holds).collect()
    }

    pub fn methods_in(&self, owner: usize, block: Block) -> Vec<usize> {
        let mut methods = Vec::from_iter(self.offered_methods());
        methods.retain(|&it| self.methods[it].owner == owner && self.methods[it].block == block);
        methods
    }

    /// The states from which no successful calls lead to a stop. Each would get a warning.
    pub fn endless(&self) -> BTreeSet<usize> {
        let mut endless = self.reached();
        loop {
            let is_way_out = |to: &Target| to.state().is_none_or(|it| !endless.contains(&it));
            let can_stop = |state: &usize| {
                let state = &self.states[*state];
                !state.must_finish()
                    || state.offers.iter().flat_map(Offer::successes).any(is_way_out)
            };
            match endless.iter().copied().find(can_stop) {
                Some(state) => endless.remove(&state),
                None => return endless,
            };
        }
    }

    /// Whether an object in `sub` can stand in for one in `sup`.
    pub fn is_subtype(&self, sub: usize, sup: usize) -> bool {
        self.fits(Target::State(sub), Target::State(sup), &mut BTreeSet::new())
    }

    /// A pair that is met again is `assumed` to fit, since only a step can refute it.
    fn fits(&self, sub: Target, sup: Target, assumed: &mut BTreeSet<(usize, usize)>) -> bool {
        let (Target::State(sub), Target::State(sup)) = (sub, sup) else {
            return sub == sup;
        };
        if !assumed.insert((sub, sup)) {
            return true;
        }
        let sub = &self.states[sub];
        let sup = &self.states[sup];
        if sub.is_shared != sup.is_shared || (sub.must_finish() && !sup.must_finish()) {
            return false;
        }
        // A shared state has no subtypes but its equivalents.
        if sub.is_shared && sub.offers.len() != sup.offers.len() {
            return false;
        }
        sup.offers.iter().all(|wanted| {
            let Some(given) = sub.offer_of(wanted.method) else { return false };
            let failure = |offer: &Offer| offer.throws.unwrap_or(Target::End);
            let mut sides = given.successes().iter().zip(wanted.successes());
            std::mem::discriminant(&given.kind) == std::mem::discriminant(&wanted.kind)
                && sides.all(|(given, wanted)| self.fits(*given, *wanted, assumed))
                && self.fits(failure(given), failure(wanted), assumed)
        })
    }

    /// Whether a state implements the trait of its Rust type, if the class has a block for one.
    pub fn has_trait(&self, state: usize) -> Option<bool> {
        let state = &self.states[state];
        let keeps_signature = |offer: &Offer| {
            let method = &self.methods[offer.method];
            let ends = offer.kind == OfferKind::Step(Target::End) && !method.gives_back();
            offer.kind == OfferKind::Stays || (ends && method.receiver == Receiver::Value)
        };
        let required = self.methods_in(state.holds, Block::Trait);
        let has_all = required.iter().all(|&it| state.offer_of(it).is_some_and(keeps_signature));
        (!required.is_empty()).then_some(has_all)
    }
}
