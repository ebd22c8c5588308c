//! Invents states and their offers.

use super::Inventor;
use super::methods::Purpose;
use crate::forms::Needs;
use crate::model::{Offer, OfferKind, Origin, Receiver, Shape, State, Target, Written};
use crate::names;

impl Inventor<'_> {
    /// An old state or a new one, whose offers are added later.
    pub fn state_holding(&mut self, holds: usize) -> usize {
        let states = &self.class.states;
        let old = self.dice.pick((0..states.len()).filter(|&it| states[it].holds == holds));
        let wants_new = states.len() < self.enough_states && self.dice.chance(75);
        if let Some(old) = old.filter(|_| !wants_new) {
            return old;
        }
        let pool = if self.has_awkward_names { names::AWKWARD_STATES } else { names::STATES };
        let name =
            self.dice.pick(pool.iter().filter(|name| states.iter().all(|it| it.name != **name)));
        let state = State {
            name: name.expect("there are more names than states").to_string(),
            written: Written::Defined,
            holds,
            is_shared: self.dice.chance(if states.is_empty() { 4 } else { 18 }),
            may_stop: self.dice.chance(35),
            offers: Vec::new(),
        };
        self.class.states.push(state);
        self.class.states.len() - 1
    }

    pub fn add_offers(&mut self) {
        let mut state = 0;
        while state < self.class.states.len() {
            let is_copy = self.dice.chance(35) && self.copy_earlier_state(state);
            let count = if is_copy { self.dice.between(0, 1) } else { self.dice.between(1, 3) };
            for _ in 0..count {
                self.add_offer(state);
            }
            state += 1;
        }
        while let Some(state) = self.class.endless().pop_last() {
            self.add_way_out(state);
        }
        // Mool code cannot call a name that has two signatures.
        if self.class.has_mool_caller && self.class.held_types().len() > 1 {
            return;
        }
        if self.dice.chance(25) {
            self.add_everywhere(Origin::Star);
        }
        if self.dice.chance(40) {
            self.add_everywhere(Origin::Unnamed);
        }
    }

    /// Makes a state nearly like another, so that it is often a subtype or a supertype, and
    /// otherwise only just not. Says whether there was one to copy.
    fn copy_earlier_state(&mut self, state: usize) -> bool {
        let states = &self.class.states;
        let kind = |it: &State| (it.holds, it.is_shared);
        let alike = states[..state].iter().filter(|it| kind(it) == kind(&states[state]));
        let Some(earlier) = self.dice.pick(alike) else { return false };
        let mut offers = earlier.offers.clone();
        if offers.len() > 1 && self.dice.chance(50) {
            offers.remove(self.dice.between(0, offers.len() - 1));
        }
        if self.dice.chance(30) {
            offers[0] = self.offer(state, offers[0].method);
        }
        self.class.states[state].offers = offers;
        true
    }

    fn add_offer(&mut self, state: usize) {
        let this = &self.class.states[state];
        let methods = &self.class.methods;
        let reusable = (0..methods.len()).filter(|&it| {
            let fits = !this.is_shared || methods[it].receiver == Receiver::Ref;
            methods[it].owner == this.holds && fits && this.offer_of(it).is_none()
        });
        let purpose = if this.is_shared { Purpose::Stay(Receiver::Ref) } else { Purpose::Any };
        let method = match self.dice.pick(reusable) {
            Some(method) if self.dice.chance(35) => method,
            _ => self.method(this.holds, purpose),
        };
        let offer = self.offer(state, method);
        self.class.states[state].offers.push(offer);
    }

    fn add_way_out(&mut self, state: usize) {
        if self.dice.chance(25) {
            self.class.states[state].may_stop = true;
            return;
        }
        let method = self.method(self.class.states[state].holds, Purpose::Finish);
        let kind = OfferKind::Step(Target::End);
        self.class.states[state].offers.push(Offer {
            method,
            origin: Origin::Written,
            kind,
            throws: None,
        });
    }

    /// Adds a borrowing method of one name to each Rust type, which its states offer unasked.
    fn add_everywhere(&mut self, origin: Origin) {
        let (name, receiver) = match origin {
            Origin::Star => ("tune", self.dice.one_of(&[Receiver::Ref, Receiver::Mut])),
            _ => ("size", Receiver::Ref),
        };
        for holds in self.class.held_types() {
            let method = self.method(holds, Purpose::Stay(receiver));
            self.class.methods[method].name = name.to_owned();
            if origin == Origin::Unnamed && !self.is_extern() {
                self.class.methods[method].visibility = "pub ";
            }
            for state in &mut self.class.states {
                if state.holds == holds && (origin == Origin::Unnamed || !state.is_shared) {
                    state.offers.push(Offer {
                        method,
                        origin,
                        kind: OfferKind::Stays,
                        throws: None,
                    });
                }
            }
        }
    }

    /// Any offer that fits the method's signature.
    fn offer(&mut self, state: usize, index: usize) -> Offer {
        let method = self.class.methods[index].clone();
        let mut offer =
            Offer { method: index, origin: Origin::Written, kind: OfferKind::Stays, throws: None };
        let takes_self = method.receiver == Receiver::Value;
        let is_plain = matches!(method.shape, Shape::Plain);
        let must_stay = self.class.states[state].is_shared
            || method.values().any(|value| value.needs == Needs::BorrowOfSelf);
        if must_stay || (!takes_self && self.dice.chance(if is_plain { 35 } else { 10 })) {
            return offer;
        }
        // A method that takes `self` can go on only with a value that it gives.
        let target = |this: &mut Self, holds: Option<usize>| match holds {
            Some(holds) => Target::State(this.state_holding(holds)),
            None if takes_self || this.dice.chance(20) => Target::End,
            None => Target::State(this.state_holding(method.owner)),
        };
        let can_choose = match method.shape {
            Shape::Plain => false,
            Shape::Bool => !takes_self,
            Shape::Enum(_) => true,
        };
        offer.kind = if can_choose && (method.gives_held_type() || self.dice.chance(85)) {
            let targets = Vec::from_iter(method.sides.iter().map(|side| target(self, side.holds)));
            let has_labels = matches!(method.shape, Shape::Enum(_));
            let first = if has_labels { self.dice.between(0, targets.len() - 1) } else { 0 };
            OfferKind::Choice { targets, first }
        } else {
            OfferKind::Step(target(self, method.sides[0].holds))
        };
        if method.gives_back() {
            offer.throws = Some(target(self, Some(method.owner)));
        } else if method.failure.is_some() && self.dice.chance(if takes_self { 15 } else { 65 }) {
            offer.throws = Some(target(self, None));
        }
        offer
    }

    pub fn choose_how_states_are_written(&mut self) {
        if self.dice.chance(50) {
            return;
        }
        for index in 0..self.class.states.len() {
            let class = &self.class;
            let state = &class.states[index];
            let starts = class.constructors.iter().map(|it| it.state);
            let mentions = starts.chain(class.offers().flat_map(|(_, offer)| offer.mentions()));
            let name = names::for_its_methods(class, state);
            // The manual does not say which of two such states gets a number.
            let can_be_unnamed = mentions.filter(|&it| it == index).count() == 1
                && class.states.iter().all(|it| it.name != name);
            if can_be_unnamed && self.dice.chance(70) {
                self.class.states[index].written = Written::Unnamed;
                self.class.states[index].name = name;
            } else if self.dice.chance(35) {
                self.class.states[index].written = Written::Rec;
            }
        }
    }
}
