//! Builds the automaton of a class, and the signatures of the methods that it offers.
//!
//! Each linear state has a way out that leads only to later states, or else polls until it does.

use crate::dice::{Dice, when};
use crate::externs;
use crate::model::*;
use crate::names::{self, Kind};
use crate::set::Set;

pub fn class(world: &World, dice: &mut Dice, name: String, origin: Origin) -> Class {
    let shared = when(dice.uses.shared, dice.weighted(&[(3, 0), (6, 1), (1, 2)]));
    let linear = dice.weighted(&[(when(shared == 1, 7), 0), (6, 1), (6, 2), (3, 3), (1, 4)]);
    let is_for_uncertain_field = dice.uses.borrows && dice.uses.uncertain_fields;
    let linear = if is_for_uncertain_field { linear.max(2) } else { linear };
    let mut builder = Builder::new(world, dice, name, linear, shared);
    builder.class.origin = origin;
    let constructor = builder.class.methods.remove(CONSTRUCTOR);
    let mut constructor = builder.signature(constructor);
    constructor.throws = constructor.throws.filter(|_| builder.dice.chance(35));
    builder.class.methods.push(constructor);
    (linear + 1..=linear + shared).for_each(|state| builder.fill_shared(state));
    (1..=linear).for_each(|state| builder.add_way_out(state));
    (1..=linear).for_each(|state| builder.add_detours(state));
    (2..=linear + shared).for_each(|state| builder.connect(state));
    builder.add_common_method();
    if is_for_uncertain_field {
        builder.add_sure_step();
    }
    match origin {
        Origin::Mool => builder.add_recursion(),
        _ => externs::choose_sync_methods(&mut builder.class, builder.dice),
    }
    builder.finish()
}

pub fn main(world: &World, dice: &mut Dice) -> Class {
    let (linear, shared) = dice.weighted(&[(5, (0, 1)), (4, (1, 0)), (1, (1, 1))]);
    let mut builder = Builder::new(world, dice, "Main".to_owned(), linear, shared);
    let mode = if linear == 0 { Mode::Shared(1) } else { Mode::Linear };
    let result = Type::bare(builder.dice.weighted(&[(12, Base::Unit), (1, Base::Int)]));
    let mut main = Method::new("main".to_owned(), result, mode);
    if builder.dice.uses.errors && builder.dice.chance(10) {
        main.throws = Some(world.random_error(builder.dice, builder.class.index));
    }
    let next = if shared == 0 { END } else { linear + 1 };
    let failure = main.throws.map(|_| if linear == 0 { 1 } else { END });
    builder.class.methods.push(main);
    builder.class.states[1].offers.push(plain_offer(1, next, failure));
    if shared == 1 && (linear == 1 || builder.dice.chance(15)) {
        builder.fill_shared(next);
    }
    builder.finish()
}

fn plain_offer(method: usize, next: usize, failure: Option<usize>) -> Offer {
    Offer { method, next: vec![next], choice: false, failure }
}

struct Builder<'a> {
    world: &'a World,
    dice: &'a mut Dice,
    class: Class,
    /// The linear states are `1..=linear`, and the shared ones follow.
    linear: usize,
    shared: usize,
}

impl<'a> Builder<'a> {
    fn new(
        world: &'a World,
        dice: &'a mut Dice,
        name: String,
        linear: usize,
        shared: usize,
    ) -> Self {
        let mut states = vec![State::new(StateKind::Shared)];
        for _ in 0..linear {
            let may_stop = dice.uses.stops && dice.chance(35);
            states.push(State::new(if may_stop {
                StateKind::Stoppable
            } else {
                StateKind::Linear
            }));
        }
        states.resize(1 + linear + shared, State::new(StateKind::Shared));
        let class = Class {
            index: world.classes.len(),
            methods: vec![Method::new(name.clone(), Type::bare(Base::Unit), Mode::Linear)],
            name,
            has_usage: linear > 0 || dice.chance(40),
            start: 1,
            states,
            ..Class::default()
        };
        Self { world, dice, class, linear, shared }
    }

    fn new_method(&mut self, mode: Mode) -> usize {
        let result = match self.class.origin {
            Origin::Mool => self.world.random_result(self.dice, self.class.index),
            _ => self.world.extern_result(self.dice),
        };
        let method = Method::new(self.class.method_name(self.world, self.dice), result, mode);
        let method = self.signature(method);
        self.class.methods.push(method);
        self.class.methods.len() - 1
    }

    fn signature(&mut self, method: Method) -> Method {
        match self.class.origin {
            Origin::Mool => self.world.signature(self.dice, self.class.index, method),
            _ => self.world.extern_signature(self.dice, method),
        }
    }

    /// No plan can count on it, since a call may need places for its arguments.
    fn new_optional_method(&mut self, mode: Mode) -> usize {
        let id = self.new_method(mode);
        let user = self.class.index;
        let method = &mut self.class.methods[id];
        match self.class.origin {
            Origin::Mool => self.world.add_place_params(self.dice, user, method, &[]),
            _ => self.world.add_extern_place_params(self.dice, method),
        }
        id
    }

    /// A method of its own keeps it from being equivalent to another shared state.
    fn fill_shared(&mut self, state: usize) {
        for count in 0..self.dice.weighted(&[(4, 1), (5, 2), (1, 3)]) {
            let is_common = count > 0 && self.dice.chance(50);
            let method =
                self.new_optional_method(if is_common { Mode::Any } else { Mode::Shared(state) });
            let Method { result, throws, .. } = self.class.methods[method];
            let next = vec![state; self.world.sides(result)];
            let offer = Offer { method, next, choice: false, failure: throws.map(|_| state) };
            self.class.states[state].offers.push(offer);
        }
    }

    /// Methods that several states offer let a place hold several states at once.
    fn method_for(
        &mut self,
        state: usize,
        modes: &[Mode],
        new: fn(&mut Self, Mode) -> usize,
    ) -> usize {
        let class = &self.class;
        let is_free = |&method: &usize| {
            modes.contains(&class.methods[method].mode)
                && class.states[state].offer(method).is_none()
        };
        let known = self.dice.pick((1..class.methods.len()).filter(is_free));
        known.filter(|_| self.dice.chance(60)).unwrap_or_else(|| new(self, Mode::Linear))
    }

    fn offer(&mut self, method: usize, mut target: impl FnMut(&mut Self) -> usize) -> Offer {
        let Method { result, throws, .. } = self.class.methods[method];
        let can_choose = matches!(result.base, Base::Bool | Base::Enum(_)) && !result.nullable;
        let choice = can_choose && self.dice.chance(75);
        let mut next = vec![target(self); self.world.sides(result)];
        if choice {
            next.iter_mut().for_each(|state| *state = target(self));
        }
        let failure = throws.map(|_| if self.dice.chance(40) { END } else { target(self) });
        Offer { method, next, choice, failure }
    }

    fn later_than(&mut self, state: usize) -> usize {
        let last = self.linear + self.shared;
        let any = self.dice.between(state, last) + 1;
        let to = self.dice.weighted(&[(5, state + 1), (3, any), (2, END)]);
        if to > last { END } else { to }
    }

    fn add_way_out(&mut self, state: usize) {
        if self.class.states[state].kind == StateKind::Stoppable && self.dice.chance(15) {
            return;
        }
        let known = self.class.methods.len();
        let method = self.method_for(state, &[Mode::Linear], Self::new_method);
        let mut offer = self.offer(method, |builder| builder.later_than(state));
        let can_poll = offer.choice && offer.next.len() > 1 && method >= known;
        if can_poll && self.dice.uses.loops && self.dice.chance(60) {
            let again = self.dice.below(offer.next.len());
            self.class.methods[method].role = Role::Polled((again + 1) % offer.next.len());
            offer.next[again] = if self.dice.chance(30) { state } else { self.state_before(state) };
        }
        self.class.states[state].offers.push(offer);
    }

    fn state_before(&mut self, state: usize) -> usize {
        let method = self.new_method(Mode::Linear);
        self.class.methods[method].throws = None;
        let next = vec![state; self.world.sides(self.class.methods[method].result)];
        let offers = vec![Offer { method, next, choice: false, failure: None }];
        self.class.states.push(State { offers, ..State::new(StateKind::Linear) });
        self.class.states.len() - 1
    }

    fn add_detours(&mut self, state: usize) {
        for _ in 0..self.dice.weighted(&[(8, 0), (5, 1), (1, 2)]) {
            let method =
                self.method_for(state, &[Mode::Linear, Mode::Any], Self::new_optional_method);
            let offer = self.offer(method, |builder| {
                let any = builder.dice.below(builder.class.states.len());
                builder.dice.one_of(&[state, any, any])
            });
            self.class.states[state].offers.push(offer);
        }
    }

    /// With a way out that most states offer, places can go on holding several states.
    fn add_common_method(&mut self) {
        if self.class.states.len() < 3 || self.linear == 0 || self.dice.chance(50) {
            return;
        }
        let method = self.new_method(Mode::Linear);
        for state in self.class.states_where(|kind| kind != StateKind::Shared).states() {
            let last = self.linear;
            let offer =
                self.offer(method, |it| if it.dice.chance(70) { END } else { it.later_than(last) });
            self.class.states[state].offers.push(offer);
        }
    }

    fn connect(&mut self, state: usize) {
        let earlier = self.class.states[..state].iter().flat_map(|from| &from.offers);
        if !earlier.flat_map(Offer::successors).any(|to| to == state) && self.linear > 0 {
            let from = self.dice.between(1, self.linear.min(state - 1));
            let method = self.method_for(from, &[Mode::Linear, Mode::Any], Self::new_method);
            let offer = self.offer(method, |_| state);
            self.class.states[from].offers.push(offer);
        }
    }

    /// Lets the class take objects of its own, and perhaps give them back.
    fn add_recursion(&mut self) {
        if !self.dice.uses.recursive_classes || self.dice.chance(25) {
            return;
        }
        let spelt = self.dice.between(1, self.linear + self.shared);
        let state = (self.class.has_usage && self.dice.chance(30)).then_some(spelt);
        let own = Type { base: Base::Class(self.class.index), state, nullable: true };
        let any = self.dice.below(self.class.methods.len());
        self.class.methods[self.dice.one_of(&[CONSTRUCTOR, CONSTRUCTOR, any])].params.push(own);
        if self.linear > 0 && self.dice.chance(60) {
            let from = self.dice.between(1, self.linear);
            let offer = plain_offer(self.class.methods.len(), self.later_than(from), None);
            let name = self.class.method_name(self.world, self.dice);
            self.class.methods.push(Method::new(name, own, Mode::Linear));
            self.class.states[from].offers.push(offer);
        }
    }

    /// Lets an object be brought to either of the first two states, and be dropped in both.
    fn add_sure_step(&mut self) {
        let name = self.class.method_name(self.world, self.dice);
        let method = self.class.methods.len();
        self.class.methods.push(Method::new(name, Type::bare(Base::Unit), Mode::Linear));
        self.class.states[1].offers.push(plain_offer(method, 2, None));
        for state in &mut self.class.states[1..=2] {
            state.kind = StateKind::Stoppable;
        }
    }

    /// The first state offers most of them, so that they are called.
    fn add_borrowing_offers(&mut self) {
        for number in 0..self.dice.weighted(&[(1, 0), (5, 1), (4, 2)]) {
            let is_for_uncertain_field = number == 0 && self.dice.uses.uncertain_fields;
            let lending = match is_for_uncertain_field {
                true => Lending::Mutable,
                false => self.dice.weighted(&[(3, Lending::Shared), (2, Lending::Mutable)]),
            };
            let method = self.new_optional_method(Mode::Borrowing(lending));
            let Method { result, throws, .. } = self.class.methods[method];
            let is_starred = is_for_uncertain_field || self.dice.chance(40);
            self.class.methods[method].is_starred = is_starred;
            let sure = if self.dice.chance(70) { 1 } else { self.dice.between(1, self.linear) };
            for state in self.class.states_where(|kind| kind != StateKind::Shared).states() {
                if is_starred || state == sure || state <= self.linear && self.dice.chance(50) {
                    let next = vec![state; self.world.sides(result)];
                    let offer =
                        Offer { method, next, choice: false, failure: throws.map(|_| state) };
                    self.class.states[state].offers.push(offer);
                }
            }
        }
    }

    fn finish(mut self) -> Class {
        if self.class.has_usage {
            self.name_states();
        }
        while self.dice.uses.subtypes && self.linear > 0 && self.class.states.len() < 12 {
            let original = self.dice.between(1, self.linear);
            self.add_supertype(original, 0);
            if self.dice.chance(55) {
                break;
            }
        }
        if self.dice.uses.borrows && self.linear > 0 && self.class.name != "Main" {
            self.add_borrowing_offers();
        }
        for state in self.class.owed().states() {
            // A supertype may have kept no way out.
            if self.class.ending(Set::state(state)).is_none() {
                self.class.states[state].kind = StateKind::Stoppable;
                self.class.endings.take();
            }
        }
        self.class.find_subtypes();
        self.class
    }

    fn state_name(&mut self) -> String {
        let is_taken = |name: &str| self.class.states.iter().any(|it| it.name() == Some(name));
        names::fresh(self.dice, Kind::State, is_taken)
    }

    /// Every cycle has a step back, whose target must have a name.
    fn name_states(&mut self) {
        for state in 1..self.class.states.len() {
            let later = self.class.states[state..].iter().flat_map(|from| &from.offers);
            let needs_name = self.class.states[state].kind != StateKind::Shared
                && later.flat_map(Offer::successors).any(|to| to == state);
            let name = self.state_name();
            self.class.states[state].spelling = match self.dice.below(10) {
                0..3 if !needs_name => Spelling::Anonymous,
                0..4 => Spelling::Rec(name),
                _ => Spelling::Where(name),
            };
        }
    }

    /// A state that offers part of what `original` does, and is entered only by subtyping.
    fn add_supertype(&mut self, original: usize, depth: usize) -> usize {
        let id = self.class.states.len();
        let mut state = self.class.states[original].clone();
        let mut is_first = true;
        state.offers.retain(|_| std::mem::take(&mut is_first) || self.dice.chance(35));
        if !state.offers.is_empty() && self.dice.chance(50) {
            state.kind = StateKind::Linear;
        }
        let name = self.state_name();
        state.spelling = match self.dice.below(if depth == 0 { 10 } else { 5 }) {
            0..5 => Spelling::Anonymous,
            5..7 => Spelling::Where(name),
            _ => Spelling::InlineRec(name),
        };
        self.class.states.push(state.clone());
        for next in state.offers.iter_mut().flat_map(|offer| &mut offer.next) {
            if *next == original && state.spelling != Spelling::Anonymous {
                *next = id;
            }
        }
        if let Some(offer) = state.offers.first_mut()
            && let [next] = &mut offer.next[..]
            && (1..=self.linear).contains(next)
            && depth == 0
            && self.dice.chance(50)
        {
            *next = self.add_supertype(*next, 1);
        }
        self.class.states[id] = state;
        id
    }
}

impl Class {
    /// Starts from all pairs and strikes out those that fail, since the relation is coinductive.
    fn find_subtypes(&mut self) {
        let linear = self.states_where(|kind| kind != StateKind::Shared);
        for (id, state) in self.states.iter_mut().enumerate() {
            state.subtypes = if state.kind == StateKind::Shared { Set::state(id) } else { linear };
        }
        let pairs = |class: &Self| -> Vec<(usize, usize)> {
            let of = |wide: usize| class.states[wide].subtypes.states().map(move |sub| (sub, wide));
            (0..class.states.len()).flat_map(of).collect()
        };
        while let Some((sub, wide)) = pairs(self).into_iter().find(|&(a, b)| !self.fits(a, b)) {
            self.states[wide].subtypes = self.states[wide].subtypes - Set::state(sub);
        }
    }

    fn fits(&self, sub: usize, wide: usize) -> bool {
        let sub = &self.states[sub];
        let wide = &self.states[wide];
        let follows =
            |(sub, wide): (usize, usize)| self.states[wide].subtypes.meets(Set::state(sub));
        let is_matched = |wanted: &Offer| {
            sub.offer(wanted.method).is_some_and(|offer| {
                offer.choice == wanted.choice
                    && offer.successors().zip(wanted.successors()).all(follows)
            })
        };
        (wide.kind != StateKind::Stoppable || sub.kind == StateKind::Stoppable)
            && wide.offers.iter().all(is_matched)
    }
}
