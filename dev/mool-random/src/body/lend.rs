//! Places as arguments, and the parameters that take them.

use super::{Code, Known, Place, Writer};
use crate::model::*;
use crate::set::Set;

/// The arguments of a call, and what is known once it has given back the places among them.
pub struct Passed {
    pub text: String,
    pub done: Known,
    pub failed: Known,
}

impl Place {
    /// Whether its value can be taken while it holds `set`.
    pub fn can_give(&self, world: &World, set: Set) -> bool {
        self.borrow.is_none() || !set.meets(world.linear(self.base))
    }

    /// Whether it can be changed so that it holds `set`.
    pub fn can_become(&self, set: Set) -> bool {
        self.borrow != Some(Lending::Shared) && set.within(self.takes)
    }
}

impl Writer<'_> {
    /// Declares the parameter, and returns its text.
    pub fn place_param(&mut self, param: PlaceParam) -> String {
        let holds = self.world.holds(param.ty);
        let place = self.declare(Type::bare(param.ty.base), holds);
        match param.passing {
            Passing::Lent(lending) => self.borrow(place, param.ty, lending),
            Passing::Returned { done, failed } => {
                let accepted = |ty| self.world.accepts(ty);
                self.scope.places[place].comes_back = Some((accepted(done), failed.map(accepted)));
            }
        }
        format!("{} {}", self.world.param_text(param), self.scope.places[place].name)
    }

    /// Makes a lent parameter or loop variable of the place.
    pub fn borrow(&mut self, place: usize, ty: Type, lending: Lending) {
        let stores = if lending == Lending::Mutable { self.world.accepts(ty) } else { Set::EMPTY };
        let sharing = Sharing { holds: self.world.holds(ty), stores };
        let place = &mut self.scope.places[place];
        (place.borrow, place.sharing, place.takes) = (Some(lending), Some(sharing), stores);
    }

    /// Whether other threads may reach it.
    pub fn is_shared_field(&self, place: usize) -> bool {
        let Place { field, sharing, borrow, .. } = &self.scope.places[place];
        field.is_some() && sharing.is_some() && borrow.is_none()
    }

    pub fn fits_param(&self, id: usize, PlaceParam { ty, passing }: PlaceParam) -> bool {
        let place = &self.scope.places[id];
        let set = self.set(id);
        if place.base != ty.base || set.is_empty() || self.is_shared_field(id) {
            return false;
        }
        let holds = self.world.holds(ty);
        match passing {
            Passing::Lent(Lending::Shared) => set.within(holds),
            Passing::Lent(Lending::Mutable) => set.within(holds) && place.can_become(holds),
            Passing::Returned { .. } => {
                let is_free = place.sharing.is_none() && place.takes == Set::ANYTHING;
                is_free && set.within(self.world.accepts(ty))
            }
        }
    }

    /// Declares locals for a call of the method to take, unless places at hand will do.
    pub fn prepare_places(&mut self, params: &[PlaceParam]) -> Code {
        let mut code = Code::new();
        for &param in params {
            let is_at_hand = self.places(|_| true).iter().any(|&it| self.fits_param(it, param));
            let is_repeated = params.iter().filter(|it| it.ty.base == param.ty.base).count() > 1;
            if (!is_at_hand || is_repeated || self.dice.chance(15)) && self.can_write(param.ty) {
                let (value, set) = self.quietly(|writer| writer.constant(param.ty));
                let ty = Type::bare(param.ty.base);
                let place = self.declare(ty, set);
                code.push(format!("{} = {value};", self.declaration(ty, place)));
            }
        }
        code
    }

    /// Whether a [constant](Self::constant) of this type can be written here.
    pub fn can_write(&self, ty: Type) -> bool {
        self.world.can_make(self.class, ty.base, self.world.accepts(ty))
    }

    /// Adds places to the `values`, which have been evaluated. The call uses `barred` otherwise.
    pub fn pass(
        &mut self,
        method: &Method,
        values: Vec<String>,
        barred: &[usize],
    ) -> Option<Passed> {
        let mut done = self.scope.known.clone();
        let mut failed = self.scope.known.clone();
        let mut barred = barred.to_vec();
        let mut names = Vec::new();
        let mut looked_at = Vec::new();
        for &param in &method.place_params {
            let only_looks = matches!(param.passing, Passing::Lent(Lending::Shared));
            let mut places = self.places(|_| true);
            places.retain(|&it| !barred.contains(&it) && self.fits_param(it, param));
            let again = looked_at.iter().copied().find(|&it| self.fits_param(it, param));
            let place = match again {
                Some(place) if only_looks && self.dice.chance(70) => place,
                _ => self.dice.pick(places)?,
            };
            barred.push(place);
            if only_looks {
                looked_at.push(place);
            }
            names.push(self.name(place));
            let holds = |ty| self.world.holds(ty);
            (done.sets[place], failed.sets[place]) = match param.passing {
                Passing::Lent(Lending::Shared) => continue,
                Passing::Lent(Lending::Mutable) => {
                    let set = self.set(place) | holds(param.ty);
                    (set, set)
                }
                Passing::Returned { done, failed } => {
                    (holds(done), failed.map_or(Set::GONE, holds))
                }
            };
            self.scope.places[place].assigned = true;
        }
        Some(Passed { text: method.arranged(values, names).join(", "), done, failed })
    }

    /// The types that places have just now.
    pub fn types_at_hand(&self) -> Vec<Type> {
        let type_of = |place: usize| {
            let base = self.base(place);
            let set = self.set(place);
            let has_states = self.world.class_of(base).is_some_and(|class| class.has_usage);
            let ty = Type { state: set.states().next().filter(|_| has_states), ..Type::bare(base) };
            (!set.is_empty() && set.within(self.world.holds(ty))).then_some(ty)
        };
        self.places(|_| true).into_iter().filter_map(type_of).collect()
    }
}
