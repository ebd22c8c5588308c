//! Parameters whose argument is a place: those that are lent, and those that come back.

use crate::dice::{Dice, when};
use crate::model::*;

impl World {
    /// Sometimes gives some to a method of class `user`. `near` are types that a caller has at hand.
    pub fn add_place_params(
        &self,
        dice: &mut Dice,
        user: usize,
        method: &mut Method,
        near: &[Type],
    ) {
        if !dice.uses.place_params {
            return;
        }
        for _ in 0..dice.weighted(&[(3, 0), (6, 1), (2, 2)]) {
            let objects = near.iter().copied().filter(|&ty| self.kind_of(ty) != StateKind::Shared);
            let at_hand = dice.pick(objects).or(dice.pick(near.iter().copied()));
            let ty = match (at_hand, dice.pick(0..user)) {
                (Some(ty), _) if dice.chance(50) => ty,
                (_, Some(class)) if dice.chance(75) => self.object_type(dice, user, class),
                _ => self.random_type(dice, user),
            };
            if dice.uses.errors && ty.state.is_some() && method.throws.is_none() && dice.chance(80)
            {
                method.throws = Some(self.random_error(dice, user));
            }
            let passing = self.random_passing(dice, user, ty, method.throws.is_some());
            let Some(passing) = passing else { continue };
            method.place_params.push(PlaceParam { ty, passing });
            // Two such parameters can be given one place.
            if matches!(passing, Passing::Lent(Lending::Shared)) && dice.chance(60) {
                method.place_params.push(PlaceParam { ty, passing });
            }
        }
        method.places_come_first = dice.chance(50);
    }

    fn random_passing(
        &self,
        dice: &mut Dice,
        user: usize,
        ty: Type,
        fails: bool,
    ) -> Option<Passing> {
        if ty.nullable {
            return None;
        }
        if let Base::Class(class) = ty.base
            && self.classes[class].has_usage
            && (!self.is_lendable(ty) || dice.chance(55))
        {
            // The method must be able to bring the parameter there, whatever it has done with it.
            let state = |dice: &mut Dice| {
                let types = (0..4).map(|_| self.object_type(dice, user, class));
                { types }.find(|it| !it.nullable)
            };
            let done = state(dice)?;
            let failed = if fails && dice.chance(85) { state(dice) } else { None };
            return Some(Passing::Returned { done, failed });
        }
        self.is_lendable(ty).then(|| Passing::Lent(self.random_lending(dice, ty)))
    }

    pub fn random_lending(&self, dice: &mut Dice, ty: Type) -> Lending {
        let is_linear = self.kind_of(ty) != StateKind::Shared;
        // `&mut x` would be read as a parameter without a type.
        let may_share = is_linear && self.type_text(Type::bare(ty.base)) != "mut";
        dice.weighted(&[(1, Lending::Mutable), (when(may_share, 1), Lending::Shared)])
    }

    /// A state without a name is another state each time that it is written.
    pub fn is_lendable(&self, ty: Type) -> bool {
        self.class_of(ty.base).is_none_or(|class| {
            let spelling = &class.states[ty.state.unwrap_or(class.start)].spelling;
            !class.has_usage || matches!(spelling, Spelling::Where(_) | Spelling::Rec(_))
        })
    }
}

impl Method {
    /// Puts parameters or arguments of the two kinds in their order.
    pub fn arranged(&self, values: Vec<String>, places: Vec<String>) -> Vec<String> {
        if self.places_come_first { [places, values] } else { [values, places] }.concat()
    }
}

impl Lending {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Shared => "&",
            Self::Mutable => "&mut ",
        }
    }
}
