//! The resolved program: every name is an index and every expression has a type.
//!
//! The flow checker and the reference machine both start from here.

mod body;
mod builtin;
mod collection;
mod rust_class;

use std::collections::BTreeSet;
use std::ops::{Index, IndexMut};
use std::sync::Arc;

pub use body::*;
pub use builtin::{Builtin, BuiltinEntry, BuiltinUse, Sketch};
pub use collection::Collection;
pub use rust_class::{RustClass, RustMethod};

use mool_class::description::TypeId;
use mool_usage::ids;

use crate::source::{FileId, Span};
use crate::syntax::ast::{Doc, Marks, Name, Options};
pub use crate::usage::{ClassId, Lending, MethodId, StateId};
use crate::usage::{Outcome, Protocol, State, StateKind, States};

#[derive(Debug, Default)]
pub struct Program {
    pub classes: Vec<Class>,
    pub enums: Vec<Enum>,
    pub collections: Vec<Collection>,
    /// The methods of all classes, and the extern functions.
    pub methods: Vec<Method>,
    /// The states of all classes.
    pub states: States,
    pub main: Option<Main>,
    /// Each Rust `use` line.
    pub uses: Vec<Span>,
    /// Each use of a name, with what it names.
    pub references: Vec<(Span, Symbol)>,
}

ids! {
    EnumId;
    CollectionId;
    /// A field is numbered within its class.
    FieldId;
    /// A local is numbered within its method, parameters first.
    LocalId;
}

macro_rules! indexes {
    ($($id:ident in $list:ident: $item:ty;)*) => {$(
        impl Index<$id> for Program {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$list[id.index()]
            }
        }

        impl IndexMut<$id> for Program {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$list[id.index()]
            }
        }
    )*};
}

indexes! {
    ClassId in classes: Class;
    EnumId in enums: Enum;
    CollectionId in collections: Collection;
    MethodId in methods: Method;
}

impl Index<StateId> for Program {
    type Output = State;

    fn index(&self, id: StateId) -> &State {
        &self.states[id]
    }
}

impl IndexMut<StateId> for Program {
    fn index_mut(&mut self, id: StateId) -> &mut State {
        &mut self.states[id]
    }
}

/// How the program starts: `new Main()`, then `main()` if there is one.
#[derive(Clone, Copy, Debug)]
pub struct Main {
    pub class: ClassId,
    pub method: Option<MethodId>,
}

/// A Rust file that the program imports.
#[derive(Clone, Debug)]
pub struct RustModule {
    /// The file's stem, which can name a Rust module.
    pub name: String,
    pub file: FileId,
    pub absolute_path: String,
    pub import: Span,
}

/// The call-local fields of each shared state.
pub type CallLocals = BTreeSet<(StateId, FieldId)>;

#[derive(Debug)]
pub struct Class {
    pub doc: Doc,
    pub marks: Marks,
    pub options: Options,
    pub name: Name,
    pub kind: ClassKind,
    pub fields: Vec<Field>,
    /// In source order, without the constructor.
    pub methods: Vec<MethodId>,
    /// A Mool class that declares none has an empty one, at the class's name.
    pub constructor: Option<MethodId>,
    /// The usage clause.
    pub usage: Option<Span>,
    /// The state that `new` gives, or the first constructor of a Rust class that has no `new`.
    /// Absent only after an error in the usage.
    pub start: Option<StateId>,
    pub end: StateId,
    /// The states of the usage, `end` among them, then those written inline in types.
    pub states: Vec<StateId>,
    /// A member had a syntax error, so the lists above may lack something.
    pub incomplete: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum ClassKind {
    Mool,
    Extern(RustPath),
    /// Has the one state `lin{end}`, and is the bare Rust type.
    ExternType(RustPath),
    Rust(Box<RustClass>),
}

/// Text that is known to be a Rust path, spelt so that it is valid both as a type and as an expression.
#[derive(Clone, Debug)]
pub struct RustPath {
    pub text: Arc<str>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Field {
    pub doc: Doc,
    pub name: Name,
    pub ty: Type,
}

#[derive(Debug)]
pub struct Enum {
    pub doc: Doc,
    pub marks: Marks,
    pub name: Name,
    pub labels: Vec<Label>,
    /// As for a state: whether its values must finish, may stop, or are copied.
    pub kind: StateKind,
    /// Nobody declared it: it holds the labels of a choice on the result of a Rust method.
    pub is_hidden: bool,
    pub span: Span,
}

#[derive(Debug)]
pub struct Label {
    pub doc: Doc,
    pub name: Name,
    pub values: Vec<Type>,
}

#[derive(Debug)]
pub struct Method {
    pub doc: Doc,
    /// Each is a whole `#[…]`.
    pub attributes: Vec<Span>,
    pub name: Name,
    /// Absent for an extern function.
    pub class: Option<ClassId>,
    pub sync: bool,
    pub params: Vec<Local>,
    /// `void` for a constructor.
    pub result: Type,
    pub throws: Option<Type>,
    pub implementation: Implementation,
    pub span: Span,
}

#[derive(Debug)]
pub enum Implementation {
    Mool(Body),
    /// The string after `=`: a function's path, or a method's name.
    Extern(Option<RustPath>),
    Rust(RustMethod),
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: Name,
    pub ty: Type,
    pub mode: Mode,
}

/// How a parameter, or the variable of a `for`, has its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Value,
    Lent(Lending),
    /// It goes back to the caller: as `done`, and after a failure as `failed` or else not at all.
    Returned {
        done: Type,
        failed: Option<Type>,
    },
}

/// A type as it is declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub base: Base,
    /// The state of a class type. A field or local of a bare class has none; a parameter, result,
    /// payload or error lacks one only after an error.
    pub state: Option<StateId>,
    pub nullable: bool,
}

/// The type of an expression, which says nothing about states or `null`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Base {
    Unit,
    Int,
    Bool,
    String,
    Enum(EnumId),
    Class(ClassId),
    List(CollectionId),
    Map(CollectionId),
    /// The type of the literal `null`.
    Null,
    /// Stands where an error was reported, and agrees with every type.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Class(ClassId),
    Enum(EnumId),
    Label(EnumId, usize),
    Method(MethodId),
    Field(ClassId, FieldId),
    Local(MethodId, LocalId),
    /// With the span of the name's definition, since a state can have several names.
    State(StateId, Span),
}

impl Type {
    pub fn plain(base: Base) -> Self {
        Self { base, state: None, nullable: false }
    }
}

impl Class {
    pub fn is_extern(&self) -> bool {
        !matches!(self.kind, ClassKind::Mool)
    }

    pub fn rust(&self) -> Option<&RustClass> {
        if let ClassKind::Rust(rust) = &self.kind { Some(rust) } else { None }
    }
}

impl Enum {
    pub fn carries_nothing(&self) -> bool {
        self.labels.iter().all(|label| label.values.is_empty())
    }

    /// All that its labels carry.
    pub fn values(&self) -> impl Iterator<Item = Type> {
        self.labels.iter().flat_map(|label| &label.values).copied()
    }
}

impl Mode {
    pub fn lending(self) -> Option<Lending> {
        if let Self::Lent(lending) = self { Some(lending) } else { None }
    }

    /// Whether the caller's place can hold something else afterwards.
    pub fn changes_argument(self) -> bool {
        matches!(self, Self::Lent(Lending::Mutable) | Self::Returned { .. })
    }

    /// What the caller gets back if the call ends with `outcome`.
    pub fn returned(self, outcome: Outcome) -> Option<Type> {
        match (self, outcome) {
            (Self::Returned { done, .. }, Outcome::Side(_)) => Some(done),
            (Self::Returned { failed, .. }, Outcome::Failure) => failed,
            _ => None,
        }
    }
}

impl Method {
    pub fn body(&self) -> Option<&Body> {
        match &self.implementation {
            Implementation::Mool(body) => Some(body),
            Implementation::Extern(_) | Implementation::Rust(_) => None,
        }
    }

    pub fn rust(&self) -> Option<&RustMethod> {
        if let Implementation::Rust(rust) = &self.implementation { Some(rust) } else { None }
    }

    /// Why Mool code cannot call it.
    pub fn obstacle(&self) -> Option<&str> {
        self.rust()?.obstacle.as_deref()
    }
}

impl Program {
    pub fn class_ids(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.classes.len() as u32).map(ClassId)
    }

    pub fn enum_ids(&self) -> impl Iterator<Item = EnumId> + use<> {
        (0..self.enums.len() as u32).map(EnumId)
    }

    pub fn method_ids(&self) -> impl Iterator<Item = MethodId> + use<> {
        (0..self.methods.len() as u32).map(MethodId)
    }

    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        self.states.ids()
    }

    /// The type of what `new` gives.
    pub fn new_object_type(&self, class: ClassId) -> Type {
        Type { base: Base::Class(class), state: self[class].start, nullable: false }
    }

    /// The type of what a method gives, or of the object that a constructor does.
    pub fn result_type(&self, method: MethodId) -> Type {
        match (self[method].rust().and_then(|rust| rust.makes), self[method].class) {
            (Some(object), _) => object,
            (None, Some(class)) if self.is_constructor(method) => self.new_object_type(class),
            _ => self[method].result,
        }
    }

    /// The Rust type that a state of a Rust class holds.
    pub fn held_type(&self, state: StateId) -> Option<TypeId> {
        let rust = self[self[state].class].rust()?;
        rust.class.holds.get(&rust.own_state(state)).copied()
    }

    pub fn protocol(&self, class: ClassId) -> Protocol<'_> {
        Protocol { name: &self[class].name, all: &self.states, states: &self[class].states }
    }

    /// Whether `state` may stand where a type declares `declared`.
    pub fn is_subtype(&self, state: StateId, declared: StateId) -> bool {
        self.states.is_subtype(state, declared)
    }

    /// The names of the methods that a state offers.
    pub fn offers(&self, state: StateId) -> impl Iterator<Item = &str> {
        self[state].transitions.iter().map(|transition| &*transition.name)
    }

    pub fn state_name(&self, state: StateId) -> String {
        self[state].name()
    }

    pub fn has_externs(&self) -> bool {
        self.classes.iter().any(Class::is_extern)
            || self.methods.iter().any(|method| method.body().is_none())
    }

    pub fn is_extern_type(&self, base: Base) -> bool {
        matches!(base, Base::Class(class) if matches!(self[class].kind, ClassKind::ExternType(_)))
    }

    pub fn has_sync_method(&self, class: ClassId) -> bool {
        self[class].methods.iter().any(|&method| self[method].sync)
    }

    pub fn is_constructor(&self, method: MethodId) -> bool {
        self[method].class.is_some_and(|class| self[class].constructor == Some(method))
            || self[method].rust().is_some_and(|rust| rust.makes.is_some())
    }

    /// Such as `File.read`, or the bare name of an extern function.
    pub fn qualified_name(&self, method: MethodId) -> String {
        let name = &self[method].name.text;
        match self[method].class {
            Some(class) => format!("{}.{name}", self[class].name.text),
            None => name.to_string(),
        }
    }

    /// How many sides a choice on a result of this type has: `true` and `false`, or the labels.
    pub fn sides(&self, result: Type) -> Option<usize> {
        match result.base {
            _ if result.nullable => None,
            Base::Bool => Some(2),
            Base::Enum(id) => Some(self[id].labels.len()),
            _ => None,
        }
    }

    /// What side `side` of a result of type `base` carries.
    pub fn payload(&self, base: Base, side: usize) -> &[Type] {
        match base {
            Base::Enum(id) => &self[id].labels[side].values,
            _ => &[],
        }
    }

    /// The name of side `side` of a result of type `base`.
    pub fn side_name(&self, base: Base, side: usize) -> &str {
        match base {
            Base::Enum(id) => &self[id].labels[side].name.text,
            _ if side == 0 => "true",
            _ => "false",
        }
    }

    pub fn base_name(&self, base: Base) -> &str {
        match base {
            Base::Unit => "void",
            Base::Int => "int",
            Base::Bool => "bool",
            Base::String => "string",
            Base::Enum(id) => &self[id].name.text,
            Base::Class(id) => &self[id].name.text,
            Base::List(id) | Base::Map(id) => &self[id].name,
            Base::Null => "null",
            Base::Error => "_",
        }
    }
}
