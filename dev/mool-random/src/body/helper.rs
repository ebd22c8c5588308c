//! Self calls, and the private methods that are written to suit the place of their first call.

use super::call::{Called, Wanted};
use super::{Code, Writer};
use crate::model::*;
use crate::set::Set;

const DEEPEST_HELPER: usize = 2;
const MOST_HELPERS: usize = 3;

impl Writer<'_> {
    fn may_call_self(&self) -> bool {
        let is_shared = matches!(self.method.mode, Mode::Shared(_));
        self.dice.uses.self_calls && (is_shared || !self.is_spawned())
    }

    pub fn may_call(&self, id: usize) -> bool {
        let callee = &self.world.classes[self.class].methods[id];
        let ends = match callee.role {
            Role::Recursive => {
                self.may_recurse || self.method.role != Role::Recursive && callee.text.is_some()
            }
            _ => callee.text.is_some(),
        };
        let suits_mode = match (self.method.mode, callee.mode) {
            (Mode::Borrowing(allowed), Mode::Borrowing(needed)) => needed <= allowed,
            (Mode::Borrowing(Lending::Shared), _) => false,
            (Mode::Linear, Mode::Borrowing(_)) | (_, Mode::Any) => true,
            (own, other) => own == other,
        };
        self.may_call_self() && id != CONSTRUCTOR && ends && suits_mode
    }

    pub fn may_add_helper(&self) -> bool {
        let helpers = self.world.classes[self.class].methods.iter().filter(|it| it.is_private());
        // Self calls are mostly of interest for what they do to objects in fields.
        let objects = self.places(|it| it.field.is_some() && matches!(it.base, Base::Class(_)));
        self.may_call_self()
            && self.nesting < DEEPEST_HELPER
            && helpers.count() < if objects.is_empty() { 1 } else { MOST_HELPERS }
            && (self.may_recurse || self.method.role != Role::Recursive)
    }

    fn field_place(&self, field: usize) -> Option<usize> {
        self.places(|place| place.field == Some(field)).pop()
    }

    pub fn call_own(&mut self, id: usize) -> Option<Called> {
        let callee = self.world.classes[self.class].methods[id].clone();
        let is_recursive = callee.role == Role::Recursive;
        let mut arguments = self.arguments(&callee.params[usize::from(is_recursive)..]);
        if is_recursive {
            let depth = self.local_names.first().filter(|_| self.may_recurse && !self.is_spawned());
            let depth = depth.map(|depth| format!("{depth} - 1"));
            let start = (!self.may_recurse).then(|| self.dice.between(1, 3).to_string());
            arguments.insert(0, depth.or(start)?);
        }
        let is_mentioned = |field: usize| !matches!(callee.contract[field], FieldUse::Untouched);
        let mentioned = self.places(|place| place.field.is_some_and(is_mentioned));
        let passed = self.pass(&callee, arguments, &mentioned)?;
        let mut sides = vec![passed.done; self.world.sides(callee.result)];
        let mut failure = passed.failed;
        for (field, field_use) in callee.contract.iter().enumerate() {
            let (before, after, failed) = match field_use {
                FieldUse::Untouched => continue,
                // The call counts as an outside one, which has call-local fields of its own.
                FieldUse::Tracked { .. } if self.is_spawned() && !callee.is_private() => continue,
                FieldUse::Tracked { .. } if self.is_spawned() => return None,
                FieldUse::Tracked { before, after, failed } => (*before, after.clone(), *failed),
                FieldUse::Shared(it) if callee.lending().is_some() => {
                    let place = self.field_place(field)?;
                    let allowed =
                        self.scope.places[place].sharing.map_or(Set::ANYTHING, |it| it.stores);
                    let after = it.stores.within(allowed).then(|| self.set(place) | it.stores)?;
                    (it.holds, vec![after; sides.len()], after)
                }
                FieldUse::Shared(it) => (it.holds, vec![it.holds; sides.len()], it.holds),
            };
            let place = self.field_place(field).filter(|&place| self.set(place).within(before))?;
            sides.iter_mut().zip(after).for_each(|(side, set)| side.sets[place] = set);
            failure.sets[place] = failed;
        }
        if let Some(error) = callee.throws {
            self.raise(error, &failure)?;
        }
        let this = if self.dice.chance(20) { "this." } else { "" };
        let text = format!("{this}{}({})", callee.name, passed.text);
        Some(Called { text, result: callee.result, sides, choice: false })
    }

    /// A self call as a statement, after bringing the fields to what the callee expects.
    pub fn prepared_call(&mut self) -> Option<Code> {
        let known = 0..self.world.classes[self.class].methods.len();
        let known: Vec<usize> = known.filter(|&id| self.may_call(id)).collect();
        let id = match self.dice.pick(known) {
            _ if self.may_recurse && self.dice.chance(50) => self.id,
            Some(id) if !self.may_add_helper() || self.dice.chance(55) => id,
            _ => self.may_add_helper().then(|| self.add_helper(None))??,
        };
        let mut code = Code::new();
        let contract = self.world.classes[self.class].methods[id].contract.clone();
        for (field, field_use) in contract.iter().enumerate() {
            if let FieldUse::Tracked { before, .. } = *field_use
                && let Some(place) = self.field_place(field)
                && self.can_restore(place, before)
            {
                code.extend(self.settle(place, before));
            }
        }
        let place_params = self.world.classes[self.class].methods[id].place_params.clone();
        code.extend(self.prepare_places(&place_params));
        let error = self.world.classes[self.class].methods[id].throws;
        code.extend(match error.filter(|_| self.dice.chance(70)) {
            None => self.tested_call(id),
            Some(error) => self.try_catch(&[error], &mut |writer, is_body| match is_body {
                true => writer.tested_call(id),
                false => Some(writer.short_arm()),
            }),
        }?);
        Some(code)
    }

    fn tested_call(&mut self, id: usize) -> Option<Code> {
        let called = self.may_call(id).then(|| self.call_own(id))??;
        match (called.result.base, called.result.nullable) {
            (Base::Bool, false) if self.dice.chance(70) => {
                self.branch(&called.text, [&called.sides[0], &called.sides[1]], &mut Self::arm)
            }
            (Base::Enum(id), false) if self.dice.chance(70) => {
                self.switch(&called.text, id, &called.sides, &mut Self::arm)
            }
            _ => self.use_result(called),
        }
    }

    pub fn add_helper(&mut self, wanted: Wanted) -> Option<usize> {
        let result = match wanted {
            None => self.world.random_result(self.dice, self.class),
            Some((Base::Class(class), _)) => self.world.object_type(self.dice, self.class, class),
            Some((base, _)) => Type::bare(base),
        };
        if wanted.is_some_and(|(_, allowed)| !self.world.holds(result).within(allowed)) {
            return None;
        }
        let class = &self.world.classes[self.class];
        // Without a usage every method is public, and can count on nothing but its state.
        if !class.has_usage && self.method.mode == Mode::Linear {
            return None;
        }
        let may_track = class.has_usage && !self.is_spawned();
        let mut helper =
            Method::new(class.method_name(self.world, self.dice), result, self.method.mode);
        helper.role =
            if self.may_recurse || self.dice.chance(35) { Role::Recursive } else { Role::Helper };
        if helper.role == Role::Recursive {
            helper.params.push(Type::bare(Base::Int));
        }
        let mut helper = self.world.signature(self.dice, self.class, helper);
        let near = self.types_at_hand();
        self.world.add_place_params(self.dice, self.class, &mut helper, &near);
        let takes = |writer: &Self, helper: &Method, place| {
            helper.place_params.iter().any(|&it| writer.fits_param(place, it))
        };
        let by_side = self.dice.chance(50);
        for field in 0..class.fields.len() {
            let place = self.field_place(field);
            let field_use = match place.map(|place| (place, self.scope.places[place].sharing)) {
                // A method can be given only a field that it does not mention.
                Some((place, _)) if takes(self, &helper, place) && self.dice.chance(75) => {
                    FieldUse::Untouched
                }
                Some((_, Some(sharing))) => FieldUse::Shared(sharing),
                Some((place, None)) if may_track && self.dice.chance(80) => {
                    self.helper_effect(&mut helper, place, by_side)
                }
                _ => FieldUse::Untouched,
            };
            helper.contract.push(field_use);
        }
        let methods = &mut self.world.classes[self.class].methods;
        let id = methods.len();
        methods.push(helper);
        let budget = self.dice.between(1, 2);
        let mut writer = Writer::new(self.world, self.dice, self.class, id, budget);
        writer.nesting = self.nesting + 1;
        writer.write(false);
        Some(id)
    }

    fn helper_effect(&mut self, helper: &mut Method, place: usize, by_side: bool) -> FieldUse {
        let base = self.base(place);
        let before = self.widened(place);
        let field = helper.contract.len();
        let target = |writer: &mut Self| match writer.can_restore(place, before) {
            true if writer.scope.places[place].takes.is_empty() || writer.dice.chance(50) => before,
            _ => writer.world.random_target(writer.dice, writer.class, base, Set::EMPTY),
        };
        let mut after = vec![target(self); self.world.sides(helper.result)];
        if by_side {
            after.iter_mut().for_each(|set| *set = target(self));
        } else if helper.forward.is_none()
            && let Some((forward, sides)) =
                self.world.random_forward(self.dice, self.class, helper.result, field, base)
        {
            (helper.forward, after) = (Some(forward), sides);
        }
        FieldUse::Tracked { before, after, failed: target(self) }
    }

    /// What the place holds, and sometimes more.
    pub fn widened(&mut self, place: usize) -> Set {
        let base = self.base(place);
        let set = self.set(place);
        let wider = set | self.world.random_target(self.dice, self.class, base, Set::EMPTY);
        let is_free = self.scope.places[place].takes == Set::ANYTHING;
        let percent = if matches!(base, Base::Class(_)) || set == Set::DROPPABLE { 40 } else { 10 };
        if is_free && self.dice.chance(percent) && self.world.is_manageable(base, wider) {
            wider
        } else {
            set
        }
    }
}
