//! Chooses a program's enums, classes and signatures.

use crate::dice::{Dice, when};
use crate::model::*;
use crate::names::{self, Kind};
use crate::set::Set;
use crate::usages;

pub fn world(dice: &mut Dice) -> World {
    let mut world = World::default();
    world.add_list(Type::bare(Base::Int));
    world.add_list(Type::bare(Base::String));
    for _ in 0..dice.weighted(&[(3, 1), (7, 2), (1, 3)]) {
        world.add_enums_and_collections(dice);
        if dice.uses.externs {
            world.add_externs(dice);
        } else {
            world.add_class(dice, Origin::Mool);
        }
    }
    let can_tie = matches!(&world.classes[..], [first, second, ..]
        if first.origin == Origin::Mool && second.origin == Origin::Mool);
    if dice.uses.recursive_classes && can_tie && dice.chance(50) {
        world.tie_classes(dice);
    }
    world.add_enums_and_collections(dice);
    let main = usages::main(&world, dice);
    world.classes.push(main);
    world
}

impl World {
    fn add_enums_and_collections(&mut self, dice: &mut Dice) {
        while dice.uses.enums && dice.chance(if self.enums.is_empty() { 90 } else { 40 }) {
            let declared = self.new_enum(dice);
            self.enums.push(declared);
        }
        while dice.uses.collections && dice.chance(55) {
            self.add_collection(dice);
        }
    }

    fn add_class(&mut self, dice: &mut Dice, origin: Origin) {
        let name = self.type_name(dice, Kind::Class);
        let class = usages::class(self, dice, name, origin);
        let id = class.index;
        self.classes.push(class);
        let uses = dice.uses;
        if origin == Origin::Mool && uses.recursive_classes && uses.collections && dice.chance(50) {
            let children = self.add_list(Type::bare(Base::Class(id)));
            self.classes[id].methods[CONSTRUCTOR].params.push(Type::bare(children));
        }
    }

    /// Adds a class, and perhaps an extern type and functions. The first class is mostly an extern
    /// one and the others mostly not, so that Mool classes hold extern objects.
    fn add_externs(&mut self, dice: &mut Dice) {
        let is_first = self.classes.is_empty();
        if dice.chance(if is_first { 55 } else { 8 }) {
            let name = self.type_name(dice, Kind::Class);
            self.add_extern_type(name);
        }
        let origin = match dice.chance(if is_first { 85 } else { 25 }) {
            true => Origin::ExternClass { has_constructor: dice.chance(80) },
            false => Origin::Mool,
        };
        self.add_class(dice, origin);
        if self.functions.is_empty() || dice.chance(35) {
            self.add_extern_function(dice);
        }
    }

    fn type_name(&self, dice: &mut Dice, kind: Kind) -> String {
        let is_class = |name: &str| self.classes.iter().any(|class| class.name == name);
        // `extern type f()` cannot declare a function that gives a `type`.
        let has_externs = dice.uses.externs;
        names::fresh(dice, kind, |name| {
            let is_declared = self.is_enum(name) || is_class(name) || self.is_function(name);
            is_declared || (name == "type" && has_externs)
        })
    }

    /// Lets the first two classes hold each other.
    fn tie_classes(&mut self, dice: &mut Dice) {
        for (holder, held) in [(0, 1), (1, 0)] {
            let ty = self.object_type(dice, holder, held);
            self.classes[holder].methods[CONSTRUCTOR].params.push(ty);
        }
    }

    fn new_enum(&self, dice: &mut Dice) -> Enum {
        let carries = dice.chance(60);
        let mut labels: Vec<(String, Vec<Type>)> = Vec::new();
        for _ in 0..dice.weighted(&[(1, 1), (5, 2), (5, 3)]) {
            let name = names::fresh(dice, Kind::Label, |name| labels.iter().any(|it| it.0 == name));
            let count = when(carries, dice.weighted(&[(3, 0), (5, 1), (2, 2), (1, 3)]));
            let types = (0..count).map(|_| match dice.pick(0..self.classes.len()) {
                Some(class) if dice.chance(30) => self.object_type(dice, self.classes.len(), class),
                _ => self.random_type(dice, self.classes.len()),
            });
            let is_extern_type = |base| self.extern_type(base).is_some();
            labels.push((
                name,
                types.filter(|ty| !self.contains(ty.base, &is_extern_type)).collect(),
            ));
        }
        Enum { name: self.type_name(dice, Kind::Enum), labels }
    }

    /// Any type but a class.
    pub fn random_plain(&self, dice: &mut Dice, user: usize) -> Base {
        if dice.uses.collections && dice.chance(35) {
            return self.random_collection(dice, user);
        }
        let enums = self.enums_for(user);
        let an_enum = dice.pick(enums).map(Base::Enum);
        dice.weighted(&[
            (12, Base::Int),
            (6, Base::Bool),
            (9, Base::String),
            (1, Base::Unit),
            (when(an_enum.is_some(), 8), an_enum.unwrap_or(Base::Int)),
        ])
    }

    /// Those that carry only what class `user` can make.
    pub fn enums_for(&self, user: usize) -> impl Iterator<Item = usize> + use<> {
        let is_early = |&id: &usize| !self.names_class_from(Base::Enum(id), user);
        0..(0..self.enums.len()).take_while(is_early).count()
    }

    /// A type of which class `user` can always make a value.
    pub fn random_type(&self, dice: &mut Dice, user: usize) -> Type {
        if user == 0 || dice.chance(55) {
            let base = self.random_plain(dice, user);
            return Type { base, state: None, nullable: dice.chance(12) };
        }
        let class = dice.below(user);
        self.object_type(dice, user, class)
    }

    pub fn object_type(&self, dice: &mut Dice, user: usize, id: usize) -> Type {
        let class = &self.classes[id];
        let is_spelt = class.has_usage && dice.chance(if dice.uses.subtypes { 80 } else { 45 });
        let first = usize::from(class.states.len() > 1 && dice.chance(90));
        let state = is_spelt.then(|| dice.between(first, class.states.len() - 1));
        let ty = Type { base: Base::Class(id), state, nullable: dice.chance(20) };
        Type { nullable: ty.nullable || !self.can_make(user, ty.base, self.accepts(ty)), ..ty }
    }

    pub fn random_error(&self, dice: &mut Dice, user: usize) -> Base {
        let extern_types =
            self.classes.iter().take(user).filter(|it| it.origin == Origin::ExternType);
        if let Some(class) = dice.pick(extern_types)
            && dice.chance(50)
        {
            return Base::Class(class.index);
        }
        let copied = self.enums_for(user).filter(|&id| self.values(Base::Enum(id)) == Set::PLAIN);
        let an_enum = dice.pick(copied.take(2)).filter(|_| dice.chance(50));
        an_enum.map_or(Base::String, Base::Enum)
    }

    pub fn random_result(&self, dice: &mut Dice, user: usize) -> Type {
        let an_enum = dice.pick(self.enums_for(user)).map(Base::Enum);
        let any = self.random_type(dice, user);
        dice.weighted(&[
            (7, Type::bare(Base::Unit)),
            (5, Type::bare(Base::Bool)),
            (when(an_enum.is_some(), 4), an_enum.map_or(any, Type::bare)),
            (6, any),
        ])
    }

    pub fn signature(&self, dice: &mut Dice, user: usize, mut method: Method) -> Method {
        let count = dice.weighted(&[(11, 0), (7, 1), (2, 2)]);
        method.params.extend((0..count).map(|_| self.random_type(dice, user)));
        if dice.uses.errors && dice.chance(30) {
            method.throws = Some(self.random_error(dice, user));
        }
        method
    }

    /// Something that the methods of class `user` can bring a place to, holding none of `barred`.
    pub fn random_target(&self, dice: &mut Dice, user: usize, base: Base, barred: Set) -> Set {
        let Some(class) = self.class_of(base) else {
            let value = self.values(base) - barred;
            let value = if value.is_empty() { Set::NULL } else { value };
            return dice.weighted(&[(6, value), (3, value | Set::NULL), (1, Set::NULL)]);
        };
        let allowed = class.states_where(|_| true) - barred;
        let count = dice.weighted(&[(1, 0), (7, 1), (4, 2), (1, 3)]);
        let mut set = Set::EMPTY;
        for _ in 0..count {
            let live = dice.pick((allowed - Set::state(END)).states()).filter(|_| dice.chance(85));
            let wider = set | Set::of_states(live.or(dice.pick(allowed.states())));
            set = if self.is_manageable(base, wider) { wider } else { set };
        }
        if dice.chance(20) || !self.can_make(user, base, set) { set | Set::NULL } else { set }
    }
}
