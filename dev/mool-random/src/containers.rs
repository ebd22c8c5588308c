//! Lists, maps and enums: what they hold decides whether they are copied, may stop or must finish.

use crate::dice::{Dice, when};
use crate::model::*;
use crate::set::Set;

/// Every world has these, since the methods of strings give them.
pub const INTS: Base = Base::Collection(0);
pub const STRINGS: Base = Base::Collection(1);

impl World {
    pub fn collection(&self, base: Base) -> Option<Collection> {
        if let Base::Collection(id) = base { Some(self.collections[id]) } else { None }
    }

    /// The element type, if this is a list.
    pub fn element(&self, base: Base) -> Option<Type> {
        self.collection(base).filter(|it| it.key.is_none()).map(|it| it.element)
    }

    pub fn list_of(&self, element: Type) -> Option<Base> {
        let wanted = Collection { key: None, element };
        self.collections.iter().position(|&it| it == wanted).map(Base::Collection)
    }

    pub fn add_list(&mut self, element: Type) -> Base {
        self.list_of(element).unwrap_or_else(|| {
            self.collections.push(Collection { key: None, element });
            Base::Collection(self.collections.len() - 1)
        })
    }

    /// A list or a map of the types that there are so far.
    pub fn add_collection(&mut self, dice: &mut Dice) {
        let user = self.classes.len();
        let element = match dice.pick(0..user) {
            Some(class) if dice.chance(55) => self.object_type(dice, user, class),
            _ => self.random_type(dice, user),
        };
        if element.nullable {
            return;
        }
        self.add_list(element);
        if self.kind_of(element) != StateKind::Shared || dice.chance(35) {
            return;
        }
        let an_enum =
            dice.pick(self.enums_for(user).map(Base::Enum).filter(|&it| self.is_simple(it)));
        let key = dice.weighted(&[
            (2, Base::Int),
            (2, Base::Bool),
            (3, Base::String),
            (when(an_enum.is_some(), 20), an_enum.unwrap_or(Base::Int)),
        ]);
        self.add_list(Type::bare(key));
        let map = Collection { key: Some(key), element };
        if !self.collections.contains(&map) {
            self.collections.push(map);
        }
    }

    /// One that holds only what class `user` can make. Maps and lists of objects are preferred.
    pub fn random_collection(&self, dice: &mut Dice, user: usize) -> Base {
        let all = (0..self.collections.len()).map(Base::Collection);
        let weighted = all.filter(|&it| !self.names_class_from(it, user)).map(|base| {
            let is_plain = self.element(base).is_some_and(|it| self.is_simple(it.base));
            (if is_plain { 1 } else { 4 }, base)
        });
        dice.weighted(&weighted.collect::<Vec<_>>())
    }

    /// The types directly inside.
    fn contents(&self, base: Base) -> Vec<Type> {
        match base {
            Base::Collection(id) => vec![self.collections[id].element],
            Base::Enum(id) => self.enums[id].labels.iter().flat_map(|it| it.1.clone()).collect(),
            _ => Vec::new(),
        }
    }

    /// Whether this type, or one inside it, passes the test.
    pub fn contains(&self, base: Base, test: &impl Fn(Base) -> bool) -> bool {
        test(base) || self.contents(base).iter().any(|inner| self.contains(inner.base, test))
    }

    /// Whether it can hold an object of class `first`, or of a later one.
    pub fn names_class_from(&self, base: Base, first: usize) -> bool {
        self.contains(base, &|it| matches!(it, Base::Class(class) if class >= first))
    }

    /// [`StateKind::Shared`] stands for all that is copied.
    pub fn kind_of(&self, ty: Type) -> StateKind {
        if let Some(class) = self.class_of(ty.base) {
            return class.states[ty.state.unwrap_or(class.start)].kind;
        }
        let kinds = self.contents(ty.base).into_iter().map(|inner| self.kind_of(inner));
        kinds.min().unwrap_or(StateKind::Shared)
    }

    /// Every value of a type that is not a class.
    pub fn values(&self, base: Base) -> Set {
        match (self.kind_of(Type::bare(base)), base) {
            (StateKind::Shared, _) => Set::PLAIN,
            (StateKind::Stoppable, _) => Set::DROPPABLE,
            (StateKind::Linear, Base::Enum(_)) => Set::FILLED,
            (StateKind::Linear, _) => Set::FILLED | Set::DROPPABLE,
        }
    }
}
