//! The declarations of a program while it is being made. Everything is named by its index.

use std::cell::RefCell;
use std::collections::HashMap;

use crate::dice::Dice;
use crate::names::{self, Kind};
use crate::set::Set;

/// A class makes objects only of earlier classes, so that most programs end. `Main` is the last.
#[derive(Default)]
pub struct World {
    pub enums: Vec<Enum>,
    pub collections: Vec<Collection>,
    pub classes: Vec<Class>,
    pub functions: Vec<Function>,
    /// The methods of the class [`FACTORY`], each of which makes an object in a declared state.
    pub factory: Vec<(Type, String)>,
}

pub const FACTORY: &str = "Factory";

/// An extern function.
pub struct Function {
    pub method: Method,
    /// The first class that may call it. Its types are those of earlier classes.
    pub first_user: usize,
}

pub struct Enum {
    pub name: String,
    pub labels: Vec<(String, Vec<Type>)>,
}

/// A map, or without a key a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Collection {
    pub key: Option<Base>,
    pub element: Type,
}

#[derive(Default)]
pub struct Class {
    pub index: usize,
    pub name: String,
    pub origin: Origin,
    pub has_usage: bool,
    pub start: usize,
    pub states: Vec<State>,
    pub methods: Vec<Method>,
    pub fields: Vec<Field>,
    /// The first call towards an end, by set and by the number of calls that may follow.
    pub endings: RefCell<HashMap<(Set, usize), Option<usize>>>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Origin {
    #[default]
    Mool,
    /// Without a declared constructor, an extern function makes its objects.
    ExternClass {
        has_constructor: bool,
    },
    ExternType,
}

/// The first state of every class.
pub const END: usize = 0;
/// The first method of every class.
pub const CONSTRUCTOR: usize = 0;

#[derive(Clone)]
pub struct State {
    pub kind: StateKind,
    pub offers: Vec<Offer>,
    pub spelling: Spelling,
    /// Itself among them.
    pub subtypes: Set,
}

/// The most demanding first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum StateKind {
    Linear,
    Stoppable,
    Shared,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Spelling {
    /// Written out wherever it is needed.
    Anonymous,
    Where(String),
    Rec(String),
    /// Written out in types alone, with this binder.
    InlineRec(String),
}

#[derive(Clone)]
pub struct Offer {
    pub method: usize,
    /// One state for each side of the method's result, all the same unless it is a choice.
    pub next: Vec<usize>,
    pub choice: bool,
    pub failure: Option<usize>,
}

#[derive(Clone)]
pub struct Method {
    pub name: String,
    /// Those that take a value.
    pub params: Vec<Type>,
    pub place_params: Vec<PlaceParam>,
    pub places_come_first: bool,
    /// The usage offers it under `*`.
    pub is_starred: bool,
    pub result: Type,
    pub throws: Option<Base>,
    pub mode: Mode,
    pub role: Role,
    /// Only of an extern method. For another, it is chosen as the body is written.
    pub is_sync: bool,
    /// For each field.
    pub contract: Vec<FieldUse>,
    pub forward: Option<Forward>,
    /// Present once the body is written.
    pub text: Option<String>,
}

/// A parameter whose argument is a place.
#[derive(Clone, Copy)]
pub struct PlaceParam {
    pub ty: Type,
    pub passing: Passing,
}

#[derive(Clone, Copy)]
pub enum Passing {
    Lent(Lending),
    Returned { done: Type, failed: Option<Type> },
}

/// `&`, and `&mut`, which allows more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lending {
    Shared,
    Mutable,
}

/// The states in which a method may run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Linear,
    /// Linear ones, for a borrowing offer.
    Borrowing(Lending),
    Shared(usize),
    Any,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Offered,
    /// Clients call it in a loop, so it comes to give this side.
    Polled(usize),
    Helper,
    /// A helper whose first parameter counts down.
    Recursive,
}

#[derive(Clone)]
pub enum FieldUse {
    Untouched,
    /// Upper bounds on what the field holds.
    Tracked {
        before: Set,
        after: Vec<Set>,
        failed: Set,
    },
    Shared(Sharing),
}

/// The bounds of a place that keeps to one set: a field that other threads can reach, or a place
/// that is borrowed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Sharing {
    pub holds: Set,
    pub stores: Set,
}

/// The method's result is that of a choice on a field, which it first brings to `state`.
#[derive(Clone, Copy)]
pub struct Forward {
    pub field: usize,
    pub state: usize,
    pub method: usize,
    pub negated: bool,
}

pub struct Field {
    pub name: String,
    pub base: Base,
    /// It counts the calls of [`Role::Polled`] methods.
    pub counter: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Base {
    Unit,
    Int,
    Bool,
    String,
    Enum(usize),
    Class(usize),
    Collection(usize),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Type {
    pub base: Base,
    /// Absent if the type is bare.
    pub state: Option<usize>,
    pub nullable: bool,
}

impl Type {
    pub const fn bare(base: Base) -> Self {
        Self { base, state: None, nullable: false }
    }
}

impl State {
    pub fn new(kind: StateKind) -> Self {
        Self { kind, offers: Vec::new(), spelling: Spelling::Anonymous, subtypes: Set::EMPTY }
    }

    pub fn offer(&self, method: usize) -> Option<&Offer> {
        self.offers.iter().find(|offer| offer.method == method)
    }

    pub fn name(&self) -> Option<&str> {
        match &self.spelling {
            Spelling::Anonymous => None,
            Spelling::Where(name) | Spelling::Rec(name) | Spelling::InlineRec(name) => Some(name),
        }
    }
}

impl Offer {
    pub fn successors(&self) -> impl Iterator<Item = usize> {
        self.next.iter().copied().chain(self.failure)
    }
}

impl Method {
    pub fn new(name: String, result: Type, mode: Mode) -> Self {
        Self {
            name,
            params: Vec::new(),
            place_params: Vec::new(),
            places_come_first: false,
            is_starred: false,
            result,
            throws: None,
            mode,
            role: Role::Offered,
            is_sync: false,
            contract: Vec::new(),
            forward: None,
            text: None,
        }
    }

    pub fn lending(&self) -> Option<Lending> {
        if let Mode::Borrowing(lending) = self.mode { Some(lending) } else { None }
    }

    pub fn is_private(&self) -> bool {
        matches!(self.role, Role::Helper | Role::Recursive)
    }
}

impl Class {
    pub fn states_where(&self, test: impl Fn(StateKind) -> bool) -> Set {
        Set::of_states((0..self.states.len()).filter(|&state| test(self.states[state].kind)))
    }

    pub fn has_constructor(&self) -> bool {
        matches!(self.origin, Origin::Mool | Origin::ExternClass { has_constructor: true })
    }

    /// A new name, which hides no function that the class may call.
    pub fn method_name(&self, world: &World, dice: &mut Dice) -> String {
        let callable = world.functions.iter().filter(|it| it.first_user <= self.index);
        let is_taken = |name: &str| {
            self.methods.iter().any(|method| method.name == name)
                || callable.clone().any(|function| function.method.name == name)
        };
        names::fresh(dice, Kind::Method, is_taken)
    }
}

impl World {
    pub fn class_of(&self, base: Base) -> Option<&Class> {
        if let Base::Class(class) = base { Some(&self.classes[class]) } else { None }
    }

    pub fn is_enum(&self, name: &str) -> bool {
        self.enums.iter().any(|declared| declared.name == name)
    }

    pub fn is_function(&self, name: &str) -> bool {
        self.functions.iter().any(|function| function.method.name == name)
    }

    /// How many results of this type the checker tells apart.
    pub fn sides(&self, result: Type) -> usize {
        match result.base {
            _ if result.nullable => 1,
            Base::Bool => 2,
            Base::Enum(id) => self.enums[id].labels.len(),
            _ => 1,
        }
    }

    /// Whether `==`, `++` and `println` take it.
    pub fn is_simple(&self, base: Base) -> bool {
        match base {
            Base::Int | Base::Bool | Base::String => true,
            Base::Enum(id) => self.enums[id].labels.iter().all(|(_, payload)| payload.is_empty()),
            Base::Unit | Base::Class(_) | Base::Collection(_) => false,
        }
    }

    /// Whether `++` and `println` take it.
    pub fn can_show(&self, base: Base) -> bool {
        self.is_simple(base) || self.extern_type(base).is_some()
    }

    /// The states that move.
    pub fn linear(&self, base: Base) -> Set {
        match self.class_of(base) {
            Some(class) => class.states_where(|kind| kind != StateKind::Shared),
            None => self.values(base) - Set::PLAIN,
        }
    }

    /// The states that may not be lost.
    pub fn owed(&self, base: Base) -> Set {
        self.class_of(base).map_or_else(|| self.values(base) & Set::FILLED, Class::owed)
    }

    /// What a parameter or result of this type holds.
    pub fn holds(&self, ty: Type) -> Set {
        let value = match self.class_of(ty.base) {
            Some(class) => Set::state(ty.state.unwrap_or(class.start)),
            None => self.values(ty.base),
        };
        if ty.nullable { value | Set::NULL } else { value }
    }

    /// What may be given for a parameter or result of this type.
    pub fn accepts(&self, ty: Type) -> Set {
        let Some(class) = self.class_of(ty.base) else { return self.holds(ty) };
        self.holds(ty) | class.states[ty.state.unwrap_or(class.start)].subtypes
    }

    /// Whether code can finish whatever a place with this set holds.
    pub fn is_manageable(&self, base: Base, set: Set) -> bool {
        self.class_of(base).is_none_or(|class| {
            !set.meets(class.owed()) || class.ending(set - Set::ABSENT).is_some()
        })
    }

    /// Whether the methods of class `user` can make, from nothing, something that `set` allows.
    pub fn can_make(&self, user: usize, base: Base, set: Set) -> bool {
        set.meets(Set::NULL | Set::NOT_AN_OBJECT)
            || matches!(base, Base::Class(id) if id < user && self.classes[id].can_make(set))
    }
}
