//! Gives a class its fields, and settles what each method may find and must leave in them.
//!
//! Contracts are upper bounds, so bodies that keep to them pass wherever the checker knows more.

use crate::dice::Dice;
use crate::model::*;
use crate::names::{self, Kind};
use crate::set::Set;

const TRIES: usize = 12;

pub fn add_fields(world: &mut World, dice: &mut Dice, id: usize) {
    let class = &world.classes[id];
    // A method's exits differ by side only here, so that the others can give any result.
    let by_side: Vec<bool> = class.methods.iter().map(|_| dice.chance(45)).collect();
    let mut wanted: Vec<(Base, Option<Set>)> = Vec::new();
    for &param in class.methods.iter().flat_map(|method| &method.params) {
        let is_held = matches!(param.base, Base::Class(_) | Base::Collection(_));
        if is_held && (world.names_class_from(param.base, id) || dice.chance(30)) {
            wanted.push((param.base, Some(world.holds(param))));
        }
    }
    for _ in 0..dice.weighted(&[(3, 0), (6, 1), (2, 2)]) {
        let object = (id > 0 && dice.chance(if dice.uses.collections { 45 } else { 65 }))
            .then(|| Base::Class(dice.below(id)));
        wanted.push((object.unwrap_or_else(|| world.random_plain(dice, id)), None));
    }
    if class.has_mutable_offer() {
        let changeable = world.classes[..id].iter().filter_map(|held| {
            Some((Base::Class(held.index), Some(held.changeable_states()? | Set::NULL)))
        });
        wanted.extend(dice.pick(changeable));
    }
    for (base, stored) in wanted {
        let mut planner = Planner { world, dice, class: &world.classes[id], base, stored };
        if let Some(plan) = planner.plan(&by_side) {
            add(world, dice, id, base, plan);
        }
    }
    let class = &world.classes[id];
    if class.methods.iter().any(|method| matches!(method.role, Role::Polled(_))) {
        let planner = Planner { world, dice, class, base: Base::Int, stored: None };
        let plan = planner.steady(Sharing { holds: Set::PLAIN, stores: Set::PLAIN });
        add(world, dice, id, Base::Int, plan).counter = true;
    }
}

fn add<'a>(
    world: &'a mut World,
    dice: &mut Dice,
    id: usize,
    base: Base,
    plan: Plan,
) -> &'a mut Field {
    let is_field = |name: &str| world.classes[id].fields.iter().any(|field| field.name == name);
    let name = names::fresh(dice, Kind::Field, |name| world.is_enum(name) || is_field(name));
    let class = &mut world.classes[id];
    for (method, (field_use, forward)) in class.methods.iter_mut().zip(plan) {
        method.contract.push(field_use);
        method.forward = method.forward.or(forward);
    }
    class.fields.push_mut(Field { name, base, counter: false })
}

/// For each method.
type Plan = Vec<(FieldUse, Option<Forward>)>;

struct Planner<'a> {
    world: &'a World,
    dice: &'a mut Dice,
    class: &'a Class,
    base: Base,
    /// What is meant for this field, such as all that a parameter may hold.
    stored: Option<Set>,
}

impl Planner<'_> {
    fn plan(&mut self, by_side: &[bool]) -> Option<Plan> {
        let linear = self.world.linear(self.base);
        let may_be_linear = self.stored.map_or(!linear.is_empty(), |stored| stored.meets(linear));
        if !may_be_linear && self.dice.chance(65) {
            let holds = self.target(linear);
            let stores = self.dice.one_of(&[Set::EMPTY, holds - Set::NULL, holds, holds]);
            return Some(self.steady(Sharing { holds, stores }));
        }
        (0..TRIES).find_map(|_| self.changing(by_side))
    }

    /// The field has the same set in every state.
    fn steady(&self, sharing: Sharing) -> Plan {
        let field_use = |(id, method): (usize, &Method)| match method.mode {
            Mode::Linear => FieldUse::Tracked {
                before: if id == CONSTRUCTOR { Set::NULL } else { sharing.holds },
                after: vec![sharing.holds; self.world.sides(method.result)],
                failed: if id == CONSTRUCTOR { sharing.holds | Set::NULL } else { sharing.holds },
            },
            Mode::Borrowing(Lending::Shared) => {
                FieldUse::Shared(Sharing { stores: Set::EMPTY, ..sharing })
            }
            _ => FieldUse::Shared(sharing),
        };
        self.class.methods.iter().enumerate().map(|it| (field_use(it), None)).collect()
    }

    fn target(&mut self, barred: Set) -> Set {
        let user = self.class.index;
        let base = self.base;
        match self.stored.filter(|stored| !stored.meets(barred) && self.dice.chance(80)) {
            Some(stored) if self.world.can_make(user, base, stored) => stored,
            Some(stored) => stored | Set::NULL,
            None => self.world.random_target(self.dice, user, base, barred),
        }
    }

    /// What the field may not hold when its owner enters `state`.
    fn barred_in(&self, state: usize) -> Set {
        match self.class.states[state].kind {
            StateKind::Linear => Set::EMPTY,
            StateKind::Shared if state != END => self.world.linear(self.base),
            _ => self.world.owed(self.base),
        }
    }

    /// Each offer with the state that makes it. The constructor is offered nowhere.
    fn offers(&self, method: usize) -> impl Iterator<Item = (usize, &Offer)> {
        let states = self.class.states.iter().enumerate();
        states.filter_map(move |(id, state)| Some((id, state.offer(method)?)))
    }

    fn barred_after(&self, method: usize, next: impl Fn(&Offer) -> Set) -> Set {
        let states = self.offers(method).flat_map(|(_, offer)| next(offer).states());
        states.fold(Set::EMPTY, |barred, state| barred | self.barred_in(state))
    }

    fn changing(&mut self, by_side: &[bool]) -> Option<Plan> {
        let usual = self.target(Set::EMPTY);
        let methods = 0..self.class.methods.len();
        let mut plan: Plan = methods.map(|id| self.effect(id, usual, by_side[id])).collect();
        let held = self.solve(&plan);
        if (0..held.len()).any(|state| held[state].meets(self.barred_in(state))) {
            return None;
        }
        let call_local = self.call_local();
        for (id, (field_use, _)) in plan.iter_mut().enumerate().skip(1) {
            let found = self.offers(id).fold(Set::EMPTY, |all, (state, _)| all | held[state]);
            let found = if found.is_empty() { Set::NULL } else { found };
            let method = &self.class.methods[id];
            match (&mut *field_use, method.mode, call_local) {
                (FieldUse::Tracked { before, .. }, ..) => {
                    *before = self.world.is_manageable(self.base, found).then_some(found)?;
                }
                (_, Mode::Shared(_), Some(left)) if self.dice.chance(70) => {
                    let after = vec![left; self.world.sides(method.result)];
                    *field_use = FieldUse::Tracked { before: Set::NULL, after, failed: left };
                }
                (_, Mode::Shared(_), None) => {
                    *field_use = FieldUse::Shared(Sharing { holds: found, stores: Set::EMPTY });
                }
                (_, Mode::Borrowing(lending), _) => {
                    // What it stores adds nothing to any state that offers it.
                    let common = self.offers(id).fold(found, |all, (state, _)| all & held[state]);
                    let stores = if lending == Lending::Mutable { common } else { Set::EMPTY };
                    *field_use = FieldUse::Shared(Sharing { holds: found, stores });
                }
                _ => {}
            }
        }
        Some(plan)
    }

    /// What shared methods may leave in the field, if it is to be call-local.
    fn call_local(&mut self) -> Option<Set> {
        let held = self.world.class_of(self.base)?;
        let start = Set::state(held.start);
        let linear = self.world.linear(self.base);
        let can_store =
            start.within(linear) && self.world.can_make(self.class.index, self.base, start);
        (can_store && self.dice.chance(80))
            .then(|| (held.states_where(|_| true) - linear) | Set::ABSENT)
    }

    fn effect(&mut self, id: usize, usual: Set, by_side: bool) -> (FieldUse, Option<Forward>) {
        let method = &self.class.methods[id];
        let (barred, barred_on_failure) = match id {
            CONSTRUCTOR => (self.barred_in(self.class.start), self.barred_in(END)),
            _ => (
                self.barred_after(id, |offer| Set::of_states(offer.next.iter().copied())),
                self.barred_after(id, |offer| Set::of_states(offer.failure)),
            ),
        };
        let is_needed = id == CONSTRUCTOR || !(barred | barred_on_failure).is_empty();
        if method.mode != Mode::Linear || !(is_needed || self.dice.chance(65)) {
            return (FieldUse::Untouched, None);
        }
        let mut after = vec![self.exit(usual, barred); self.world.sides(method.result)];
        let forward = if by_side { None } else { self.forward(id, &mut after) };
        for (side, set) in after.iter_mut().enumerate().filter(|_| by_side && id != CONSTRUCTOR) {
            *set = self.exit(usual, self.barred_after(id, |offer| Set::state(offer.next[side])));
        }
        let failed = self.exit(usual, barred_on_failure);
        (FieldUse::Tracked { before: Set::NULL, after, failed }, forward)
    }

    fn exit(&mut self, usual: Set, barred: Set) -> Set {
        let set =
            if !usual.meets(barred) && self.dice.chance(55) { usual } else { self.target(barred) };
        if self.dice.chance(70) { set.replace(Set::NULL, Set::ABSENT) } else { set }
    }

    fn forward(&mut self, id: usize, after: &mut Vec<Set>) -> Option<Forward> {
        let method = &self.class.methods[id];
        if method.role != Role::Offered || method.forward.is_some() {
            return None;
        }
        let field = self.class.fields.len();
        let (forward, sides) = self.world.random_forward(
            self.dice,
            self.class.index,
            method.result,
            field,
            self.base,
        )?;
        *after = sides;
        Some(forward)
    }

    /// What the field may hold in each state.
    fn solve(&self, plan: &Plan) -> Vec<Set> {
        let mut held = vec![Set::EMPTY; self.class.states.len()];
        if let FieldUse::Tracked { after, .. } = &plan[CONSTRUCTOR].0 {
            held[self.class.start] = after[0];
        }
        loop {
            held.iter_mut().for_each(|set| *set = set.replace(Set::GONE, Set::NULL));
            let known = held.clone();
            for (from, state) in self.class.states.iter().enumerate() {
                state.subtypes.states().for_each(|subtype| held[from] |= known[subtype]);
                for offer in &state.offers {
                    for (side, to) in offer.successors().enumerate() {
                        let left = match &plan[offer.method].0 {
                            FieldUse::Tracked { after, failed, .. } => {
                                after.get(side).unwrap_or(failed)
                            }
                            _ => &known[from],
                        };
                        held[to] |= left.replace(Set::GONE, Set::NULL);
                    }
                }
            }
            if held == known {
                return held;
            }
        }
    }
}

impl World {
    /// A choice on a field that can give `result`, with what the field holds on each side.
    pub fn random_forward(
        &self,
        dice: &mut Dice,
        user: usize,
        result: Type,
        field: usize,
        base: Base,
    ) -> Option<(Forward, Vec<Set>)> {
        let held = self.class_of(base)?;
        let states = (0..held.states.len()).filter(|&it| self.can_make(user, base, Set::state(it)));
        let offers =
            states.flat_map(|it| held.states[it].offers.iter().map(move |offer| (it, offer)));
        let fits = |offer: &Offer| {
            let method = &held.methods[offer.method];
            offer.choice
                && offer.failure.is_none()
                && method.result == result
                && method.place_params.is_empty()
        };
        let (state, offer) = dice.pick(offers.filter(|(_, offer)| fits(offer)))?;
        let negated = result.base == Base::Bool && dice.chance(50);
        let mut sides: Vec<Set> = offer.next.iter().map(|&next| Set::state(next)).collect();
        if negated {
            sides.reverse();
        }
        Some((Forward { field, state, method: offer.method, negated }, sides))
    }
}
