//! Chooses externs. Their signatures hold plain values, enums of those, and other externs.

use super::is_unspellable;
use crate::containers::{INTS, STRINGS};
use crate::dice::Dice;
use crate::model::*;
use crate::names::{self, Kind};
use crate::set::Set;

/// An enum with one of these names has another in Rust.
const RESERVED_TYPES: [&str; 7] = ["alloc", "core", "externs", "i64", "mool", "std", "str"];
const TRIES: usize = 6;

pub fn choose_sync_methods(class: &mut Class, dice: &mut Dice) {
    // Without any, a shared object can be an argument.
    if dice.chance(40) {
        return;
    }
    for method in &mut class.methods[CONSTRUCTOR + 1..] {
        method.is_sync = dice.chance(if method.mode == Mode::Linear { 4 } else { 70 });
    }
}

impl World {
    /// An extern type is a class with the usage `lin{end}`, which is made from an `int`.
    pub fn add_extern_type(&mut self, name: String) {
        let mut constructor = Method::new(name.clone(), Type::bare(Base::Unit), Mode::Linear);
        constructor.params.push(Type::bare(Base::Int));
        let state = |id, kind| State { subtypes: Set::state(id), ..State::new(kind) };
        self.classes.push(Class {
            index: self.classes.len(),
            name,
            origin: Origin::ExternType,
            start: 1,
            states: vec![state(END, StateKind::Shared), state(1, StateKind::Stoppable)],
            methods: vec![constructor],
            ..Class::default()
        });
    }

    /// A method of an earlier class may have the same name, and then hides the function there.
    pub fn add_extern_function(&mut self, dice: &mut Dice) {
        let is_class = |name: &str| self.classes.iter().any(|class| class.name == name);
        let is_taken = |name: &str| name == "main" || is_class(name) || self.is_function(name);
        let name = names::fresh(dice, Kind::Function, is_taken);
        let mut method = Method::new(name, self.extern_result(dice), Mode::Any);
        if dice.chance(60) {
            method.params.push(Type::bare(Base::Int));
        }
        let classes =
            self.classes.iter().filter(|it| matches!(it.origin, Origin::ExternClass { .. }));
        if let Some(class) = dice.pick(classes) {
            let ty = self.object_type(dice, self.classes.len(), class.index);
            if self.rust_can_take(ty) && dice.chance(65) {
                method.params.push(ty);
            }
        }
        let mut method = self.extern_signature(dice, method);
        self.add_extern_place_params(dice, &mut method);
        self.functions.push(Function { method, first_user: self.classes.len() });
    }

    /// Gives parameters and an error to a method of the class that comes next, or to a function.
    pub fn extern_signature(&self, dice: &mut Dice, mut method: Method) -> Method {
        for _ in 0..dice.weighted(&[(9, 0), (8, 1), (3, 2)]) {
            method.params.push(self.extern_param(dice));
        }
        if dice.uses.errors && dice.chance(45) {
            let error = self.random_error(dice, self.classes.len());
            method.throws = Some(error).filter(|&error| self.rust_can_give(Type::bare(error)));
        }
        method
    }

    /// Rust borrows ints, strings and linear extern objects.
    pub fn add_extern_place_params(&self, dice: &mut Dice, method: &mut Method) {
        let near = [Base::Int, Base::String].map(Type::bare);
        let throws = method.throws;
        self.add_place_params(dice, self.classes.len(), method, &near);
        // Rust may not be able to give a new error.
        method.throws = throws;
        method.place_params.retain(|&PlaceParam { ty, passing }| {
            let is_extern = self.class_of(ty.base).is_some_and(|it| it.origin != Origin::Mool);
            matches!(passing, Passing::Lent(_))
                && (near.contains(&ty) || is_extern && !self.is_lent(ty))
        });
    }

    pub fn extern_result(&self, dice: &mut Dice) -> Type {
        // Most enums carry something that Rust cannot give, so the others get a chance of their own.
        let enums = (0..self.enums.len()).map(Base::Enum).filter(|&it| self.rust_can_name(it));
        if let Some(base) = dice.pick(enums).filter(|_| dice.chance(25)) {
            return Type::bare(base);
        }
        let mut results = (0..TRIES).map(|_| match dice.chance(25) {
            true => self.random_type(dice, self.classes.len()),
            false => self.random_result(dice, self.classes.len()),
        });
        results.find(|&ty| self.rust_can_give(ty)).unwrap_or(Type::bare(Base::Bool))
    }

    fn extern_param(&self, dice: &mut Dice) -> Type {
        let mut types = (0..TRIES).map(|_| match dice.pick(0..self.enums.len()) {
            Some(id) if dice.chance(20) => Type::bare(Base::Enum(id)),
            _ => self.random_type(dice, self.classes.len()),
        });
        types.find(|&ty| self.rust_can_take(ty)).unwrap_or(Type::bare(Base::String))
    }

    fn rust_can_take(&self, ty: Type) -> bool {
        let Some(class) = self.class_of(ty.base) else { return self.rust_can_name(ty.base) };
        let is_locked = class.methods.iter().any(|method| method.is_sync);
        let is_refused = ty.state == Some(END) || (self.is_lent(ty) && is_locked);
        class.origin != Origin::Mool && !is_refused
    }

    fn rust_can_give(&self, ty: Type) -> bool {
        match self.class_of(ty.base) {
            Some(class) if ty.nullable => class.origin != Origin::Mool,
            _ => self.rust_can_make(ty),
        }
    }

    /// Whether Rust can write a value of this type other than `null`. An object comes straight
    /// from its constructor.
    pub(super) fn rust_can_make(&self, ty: Type) -> bool {
        let Some(class) = self.class_of(ty.base) else { return self.rust_can_name(ty.base) };
        let constructor = &class.methods[CONSTRUCTOR];
        class.origin != Origin::Mool
            && self.accepts(ty).meets(Set::state(class.start))
            && constructor.throws.is_none()
            && constructor.params.iter().all(|&param| self.rust_can_give(param))
    }

    /// Whether this is a plain type, a list of ints or strings, or an enum of such types whose names stay as they are in Rust.
    fn rust_can_name(&self, base: Base) -> bool {
        let Base::Enum(id) = base else {
            return !matches!(base, Base::Class(_) | Base::Collection(_))
                || [INTS, STRINGS].contains(&base);
        };
        let Enum { name, labels } = &self.enums[id];
        let is_fit = |(label, payload): &(String, Vec<Type>)| {
            !is_unspellable(label) && payload.iter().all(|ty| self.rust_can_name(ty.base))
        };
        !is_unspellable(name) && !RESERVED_TYPES.contains(&&**name) && labels.iter().all(is_fit)
    }

    /// Whether Rust takes an argument of this type as a reference to a shared object.
    pub(super) fn is_lent(&self, ty: Type) -> bool {
        self.class_of(ty.base).is_some() && !self.holds(ty).meets(self.linear(ty.base))
    }
}
