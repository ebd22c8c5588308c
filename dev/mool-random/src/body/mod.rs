//! Writes method bodies, following what each place may hold as it goes.
//!
//! One invariant makes this work: every place's set is *manageable*, so that code can always be
//! written to finish it. A statement that would break that is abandoned, and another is tried.

mod builtin;
mod call;
mod collection;
mod control;
mod exit;
mod expr;
mod externs;
mod finally;
mod helper;
mod lend;
mod settle;
mod stmt;

use crate::dice::{Dice, when};
use crate::marks;
use crate::model::*;
use crate::names::{self, Kind};
use crate::print::braces;
use crate::set::Set;

/// Statements, each of which may span lines.
type Code = Vec<String>;
/// Writes one form of statement, if it can.
type Form<W> = fn(&mut W) -> Option<Code>;

pub fn write(world: &mut World, dice: &mut Dice, class: usize, method: usize) {
    let is_main = class == world.classes.len() - 1 && method == 1;
    let Class { fields, methods, .. } = &world.classes[class];
    let bases =
        fields.iter().map(|it| it.base).chain(methods[method].params.iter().map(|it| it.base));
    let has_objects = { bases }.any(|base| matches!(base, Base::Class(_) | Base::Collection(_)));
    let budget = if is_main {
        dice.between(3, 7)
    } else {
        dice.weighted(&[(when(!has_objects, 8), 0), (6, 1), (2, 2), (1, 3)])
    };
    Writer::new(world, dice, class, method, budget).write(is_main);
}

struct Writer<'a> {
    world: &'a mut World,
    dice: &'a mut Dice,
    class: usize,
    id: usize,
    method: Method,
    scope: Scope,
    /// How many more statements may be chosen freely.
    budget: usize,
    /// The helpers that are being written around this one.
    nesting: usize,
    /// Recursive calls are safe from here on, as the depth has been tested.
    may_recurse: bool,
    /// Every local that the method has had. A field of the same name needs `this`.
    local_names: Vec<String>,
}

/// All that an abandoned attempt must put back.
#[derive(Clone, Default)]
struct Scope {
    places: Vec<Place>,
    known: Known,
    loops: Vec<Loop>,
    handlers: Vec<Handler>,
    /// For each `finally` around this code, the union of the jumps so far.
    ways_to_finally: Vec<Known>,
    bars_return: bool,
    /// No failure may leave the method, and `handlers` has only those that can be reached.
    bars_failure: bool,
    /// A list that has just been given an element.
    stocked: Option<usize>,
    /// Inside a `spawn`: the names of the locals around it.
    outer_names: Option<Vec<String>>,
    /// A linear value has been computed and not yet passed on, so nothing may fail.
    holding: bool,
    /// Only constants are written, so that code affects just the place that it is for.
    quiet: bool,
    /// Of the expression that is being written.
    depth: usize,
}

#[derive(Clone)]
struct Place {
    name: String,
    base: Base,
    field: Option<usize>,
    sharing: Option<Sharing>,
    /// A borrowed place has a `sharing` too.
    borrow: Option<Lending>,
    /// What a parameter that comes back must hold at a normal exit, and at a failure.
    comes_back: Option<(Set, Option<Set>)>,
    /// A `finally` will finish it, so no way out of its `try` has to.
    is_deferred: bool,
    /// What may be assigned.
    takes: Set,
    /// Left alone until a loop is over, because its state could not be brought back.
    hidden: bool,
    assigned: bool,
}

/// What each place may hold. Code that is not reached is written as if it were.
#[derive(Clone, Default)]
struct Known {
    sets: Vec<Set>,
    unreached: bool,
}

#[derive(Clone)]
struct Loop {
    head: Known,
    exit: Known,
    may_break: bool,
}

#[derive(Clone)]
struct Handler {
    error: Base,
    entry: Known,
}

impl Known {
    /// Of the places that both have.
    fn union(&self, other: &Self) -> Self {
        let both = self.sets.iter().zip(&other.sets);
        let sets = both.map(|(&ours, &theirs)| match (self.unreached, other.unreached) {
            (false, false) => ours | theirs,
            (true, false) => theirs,
            (_, true) => ours,
        });
        Self { sets: sets.collect(), unreached: self.unreached && other.unreached }
    }

    fn never(&self) -> Self {
        Self { unreached: true, ..self.clone() }
    }

    fn with(&self, place: usize, set: Set) -> Self {
        let mut known = self.clone();
        known.sets[place] = set;
        known
    }
}

impl<'a> Writer<'a> {
    fn new(
        world: &'a mut World,
        dice: &'a mut Dice,
        class: usize,
        id: usize,
        budget: usize,
    ) -> Self {
        let method = world.classes[class].methods[id].clone();
        Self {
            world,
            dice,
            class,
            id,
            method,
            scope: Scope::default(),
            budget,
            nesting: 0,
            may_recurse: false,
            local_names: Vec::new(),
        }
    }

    fn write(mut self, is_main: bool) {
        self.add_fields();
        let params: Vec<_> =
            self.method.params.clone().into_iter().map(|ty| self.param(ty)).collect();
        let first_place = self.scope.places.len();
        let places = self.method.place_params.clone().into_iter().map(|it| self.place_param(it));
        let places = places.collect();
        let params = self.method.arranged(params, places);
        let place_params = first_place..self.scope.places.len();
        let mut code = self.opening();
        code.extend(place_params.flat_map(|place| self.touch(place)));
        if self.method.lending().is_some() {
            let fields = self.places(|place| place.field.is_some());
            code.extend(fields.into_iter().flat_map(|place| self.touch(place)));
        }
        if is_main {
            for class in 0..self.class {
                code.extend(self.attempt(|writer| writer.exercise(class)).unwrap_or_default());
            }
            for id in 0..self.world.functions.len() {
                code.extend(
                    self.attempt(|writer| writer.exercise_function(id)).unwrap_or_default(),
                );
            }
        }
        code.extend(self.statements(usize::MAX));
        code.extend(self.tail());
        let Method { name, result, throws, mode, .. } = &self.method;
        let result = self.world.type_text(*result);
        let is_sync =
            self.dice.chance(if matches!(mode, Mode::Shared(_) | Mode::Any) { 40 } else { 4 });
        let prefix = match self.id {
            CONSTRUCTOR if self.dice.chance(80) => String::new(),
            CONSTRUCTOR => format!("{result} "),
            _ => format!("{}{result} ", if is_sync { "sync " } else { "" }),
        };
        let is_implied =
            self.id == CONSTRUCTOR && code.is_empty() && params.is_empty() && throws.is_none();
        let params = params.join(", ");
        let throws = self.world.throws_clause(*throws);
        let marks = marks::on_method(self.dice);
        let text = format!("{marks}{prefix}{name}({params}){throws} {}", braces(&code));
        let text = if is_implied { String::new() } else { text };
        self.world.classes[self.class].methods[self.id].text = Some(text);
    }

    fn add_fields(&mut self) {
        for (id, field_use) in self.method.contract.clone().into_iter().enumerate() {
            let (set, sharing) = match field_use {
                FieldUse::Untouched => continue,
                FieldUse::Tracked { before, .. } => (before, None),
                FieldUse::Shared(sharing) => (sharing.holds, Some(sharing)),
            };
            let Field { name, base, counter } = &self.world.classes[self.class].fields[id];
            let takes = sharing.map_or(Set::ANYTHING, |sharing| sharing.stores);
            let takes = if *counter { Set::EMPTY } else { takes };
            let place = self.push(name.clone(), *base, set);
            let borrow = self.method.lending();
            self.scope.places[place] = Place {
                field: Some(id),
                sharing,
                borrow,
                takes,
                ..self.scope.places[place].clone()
            };
        }
    }

    fn param(&mut self, ty: Type) -> String {
        let is_depth = self.method.role == Role::Recursive && self.local_names.is_empty();
        let place = self.declare(ty, self.world.holds(ty));
        if is_depth {
            self.scope.places[place].takes = Set::EMPTY;
        }
        self.declaration(ty, place)
    }

    /// What makes a field call-local, and what makes polling and recursion end.
    fn opening(&mut self) -> Code {
        let mut code = Code::new();
        let has_call_locals =
            matches!(self.method.mode, Mode::Shared(_)) && !self.method.is_private();
        for place in
            self.places(|place| has_call_locals && place.field.is_some() && place.sharing.is_none())
        {
            code.extend(self.quietly(|writer| writer.renew(place)));
        }
        let fields = &self.world.classes[self.class].fields;
        let counter = self.places(|place| place.field.is_some_and(|field| fields[field].counter));
        let (condition, side) = match self.method.role {
            Role::Polled(side) => {
                let counter = self.name(counter[0]);
                code.push(format!("{counter} = {counter} + 1;"));
                (format!("{counter} > {}", self.dice.between(1, 3)), Some(side))
            }
            Role::Recursive => (format!("{} <= 0", self.local_names[0]), None),
            Role::Offered | Role::Helper => return code,
        };
        let before = self.scope.known.clone();
        let exit = self.block(|writer| writer.leave(side, false));
        self.scope.known = before;
        self.may_recurse = side.is_none();
        code.push(format!("if ({condition}) {}", self.body(&exit)));
        code
    }

    /// Puts everything back if `write` gives up, or leaves a place that cannot be finished.
    fn attempt<T>(&mut self, write: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let before =
            (self.scope.clone(), self.budget, self.world.classes[self.class].methods.len());
        let written = write(self).filter(|_| self.is_manageable(&self.scope.known));
        if written.is_none() {
            (self.scope, self.budget) = (before.0, before.1);
            self.world.classes[self.class].methods.truncate(before.2);
        }
        written
    }

    /// Writes code that neither `return` nor a failure may leave.
    fn sealed<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let handlers = std::mem::take(&mut self.scope.handlers);
        let barred = (self.scope.bars_return, self.scope.bars_failure);
        (self.scope.bars_return, self.scope.bars_failure) = (true, true);
        let written = write(self);
        (self.scope.bars_return, self.scope.bars_failure) = barred;
        self.scope.handlers = handlers;
        written
    }

    fn quietly<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let was_quiet = std::mem::replace(&mut self.scope.quiet, true);
        let written = write(self);
        self.scope.quiet = was_quiet;
        written
    }

    fn is_manageable(&self, known: &Known) -> bool {
        let mut places = self.scope.places.iter().zip(&known.sets);
        places.all(|(place, &set)| {
            place.borrow.is_some() || self.world.is_manageable(place.base, set)
        })
    }

    /// Whether the places from `first` on can all be lost.
    fn owes_nothing(&self, known: &Known, first: usize) -> bool {
        known.sets.iter().enumerate().skip(first).all(|(place, &set)| !self.owes(place, set))
    }

    /// Whether the place must be finished before it goes out of scope.
    fn owes(&self, place: usize, set: Set) -> bool {
        let Place { base, borrow, is_deferred, .. } = self.scope.places[place];
        borrow.is_none() && !is_deferred && set.meets(self.world.owed(base))
    }

    fn push(&mut self, name: String, base: Base, set: Set) -> usize {
        let takes = Set::ANYTHING;
        let place = Place {
            name,
            base,
            field: None,
            sharing: None,
            borrow: None,
            comes_back: None,
            is_deferred: false,
            takes,
            hidden: false,
            assigned: false,
        };
        self.scope.places.push(place);
        self.scope.known.sets.push(set);
        self.scope.places.len() - 1
    }

    /// Quiet code can be put at the end of a block whose names are forgotten, so it takes new ones.
    fn declare(&mut self, ty: Type, set: Set) -> usize {
        let Scope { places, outer_names, quiet, .. } = &self.scope;
        let mut hiding = places.iter().filter(|place| place.field.is_some()).map(|it| &it.name);
        let is_taken = |name: &str| {
            places.iter().any(|place| place.field.is_none() && place.name == name)
                || outer_names.iter().flatten().any(|outer| outer == name)
                || self.world.is_enum(name)
        };
        let name = match hiding.find(|name| !is_taken(name)) {
            _ if *quiet => format!("t{}", self.local_names.len()),
            Some(field) if self.dice.chance(4) => field.clone(),
            _ => names::fresh(self.dice, Kind::Local, is_taken),
        };
        self.local_names.push(name.clone());
        let place = self.push(name, ty.base, set);
        if ty.state.is_some() {
            self.scope.places[place].takes = self.world.accepts(ty) | Set::NULL;
        }
        place
    }

    fn declaration(&self, ty: Type, place: usize) -> String {
        format!("{} {}", self.world.type_text(ty), self.scope.places[place].name)
    }

    fn forget(&mut self, first: usize) {
        self.scope.places.truncate(first);
        self.scope.known.sets.truncate(first);
    }

    fn name(&mut self, place: usize) -> String {
        let Place { name, field, .. } = &self.scope.places[place];
        let needs_this =
            field.is_some() && (self.local_names.contains(name) || self.dice.chance(15));
        if needs_this { format!("this.{name}") } else { name.clone() }
    }

    fn set(&self, place: usize) -> Set {
        self.scope.known.sets[place]
    }

    fn base(&self, place: usize) -> Base {
        self.scope.places[place].base
    }

    fn places(&self, test: impl Fn(&Place) -> bool) -> Vec<usize> {
        let places = self.scope.places.iter().enumerate();
        places.filter(|(_, place)| !place.hidden && test(place)).map(|(id, _)| id).collect()
    }

    fn pick_place(&mut self, test: impl Fn(&World, &Place, Set) -> bool) -> Option<usize> {
        let mut places = self.places(|_| true);
        places.retain(|&place| test(self.world, &self.scope.places[place], self.set(place)));
        self.dice.pick(places)
    }

    fn is_spawned(&self) -> bool {
        self.scope.outer_names.is_some()
    }
}
