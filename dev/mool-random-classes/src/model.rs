//! A Rust class as plain data. States, methods and Rust types refer to each other by index.
//!
//! A *way* is one manner in which a call can end: each side of its result in turn, and then its
//! failure. Every method takes the number of the way to go, so a caller knows what comes back.

use crate::forms::{Argument, Enum, Failure, Value};

#[derive(Clone)]
pub struct Class {
    pub name: &'static str,
    /// The module of the states.
    pub module: &'static str,
    pub has_module_option: bool,
    pub has_any: bool,
    pub spelling: Spelling,
    pub visibility: &'static str,
    /// The name of the type parameter, which the forms write as `$T`.
    pub parameter: &'static str,
    /// Mool code has every type and method of this class, and calls it too.
    pub has_mool_caller: bool,
    pub types: Vec<RustType>,
    pub constructors: Vec<Constructor>,
    /// Only those that are offered in a state that is reached are part of the program.
    pub methods: Vec<Method>,
    /// Only those that are reached are part of the program.
    pub states: Vec<State>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Spelling {
    /// `#[mool::class(…)] impl …`
    Attribute,
    /// `mool! { extern class … }`
    Macro,
    /// `extern class …` in a file, through `include_mool!`.
    File,
}

#[derive(Clone)]
pub struct RustType {
    pub name: &'static str,
    pub generics: Generics,
    /// Each of its blocks in an `extern class` has a `#[cfg]` that holds.
    pub has_cfg: bool,
}

/// The parameters of a Rust type. With all of them it is `Bare<'a, T, N>`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Generics {
    pub has_lifetime: bool,
    pub has_type: bool,
    pub has_const: bool,
    /// The type's bound stands in a `where` clause.
    pub has_where: bool,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: &'static str,
    pub kind: ConstructorKind,
    pub is_async: bool,
    pub state: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum ConstructorKind {
    Plain,
    Result,
    Option,
    /// `fn from(value: Self) -> Self;`
    Adopts,
}

#[derive(Clone)]
pub struct Method {
    pub name: String,
    /// The Rust type that has it.
    pub owner: usize,
    pub receiver: Receiver,
    /// What it takes after the way, and the parameter's name.
    pub argument: Option<(&'static str, &'static Argument)>,
    pub shape: Shape,
    pub sides: Vec<Side>,
    pub failure: Option<&'static Failure>,
    pub is_async: bool,
    pub visibility: &'static str,
    pub mark: Mark,
    pub block: Block,
    pub route: Route,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Receiver {
    Ref,
    Mut,
    Value,
}

/// What a method gives when it succeeds.
#[derive(Clone, Copy)]
pub enum Shape {
    /// One side, with one value or none.
    Plain,
    /// The sides `true` and `false`.
    Bool,
    /// A side for each label. `Option` is one of these.
    Enum(&'static Enum),
}

/// The contents of one side: `Data(Self, u32)` holds a Rust type, and has one more value.
#[derive(Clone, Default)]
pub struct Side {
    pub holds: Option<usize>,
    pub values: Vec<&'static Value>,
}

/// An attribute on a method.
#[derive(Clone, Copy, PartialEq)]
pub enum Mark {
    None,
    Doc,
    TrackCaller,
    MustUse,
    Deprecated,
    CfgOn,
    /// The usage names the method, but rustc never sees it.
    CfgOff,
}

/// The `impl` block in which an `extern class` declares a method.
#[derive(Clone, Copy, PartialEq)]
pub enum Block {
    First,
    /// A later block, which renames the type parameter and adds a bound.
    Renamed,
    /// A later block for `Bare<'_, u16, 3>`, which fixes the parameters as callers have them.
    Fixed,
    Trait,
}

/// How a declaration in an `extern class` gets to the real method.
#[derive(Clone, Copy, PartialEq)]
pub enum Route {
    Direct,
    /// The real method takes only `&self`.
    Narrowed,
    /// The declaration has a body, which calls the real method of the same name.
    Adapter,
}

#[derive(Clone)]
pub struct State {
    /// As Rust knows it.
    pub name: String,
    pub written: Written,
    /// The Rust type in it.
    pub holds: usize,
    pub is_shared: bool,
    pub may_stop: bool,
    pub offers: Vec<Offer>,
}

/// Where the usage spells a state out.
#[derive(Clone, Copy, PartialEq)]
pub enum Written {
    /// `where A = lin{…}`
    Defined,
    /// `rec A. lin{…}`, where it is first needed.
    Rec,
    /// `lin{…}`, in the one place that leads to it.
    Unnamed,
}

#[derive(Clone)]
pub struct Offer {
    pub method: usize,
    pub origin: Origin,
    pub kind: OfferKind,
    pub throws: Option<Target>,
}

/// Why a state has an offer.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    Written,
    /// `* = lin{&m}`
    Star,
    /// The method takes `&self`, and no state names it.
    Unnamed,
}

#[derive(Clone, PartialEq)]
pub enum OfferKind {
    /// `&m`, `&mut m`, or any offer of a shared state.
    Stays,
    /// `m; B`
    Step(Target),
    /// `m; <A + B>`, with a target for each side. The usage lists the labels from `first` on.
    Choice { targets: Vec<Target>, first: usize },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Target {
    State(usize),
    End,
}

impl Block {
    /// Its signatures can mention the parameters of the Rust type.
    pub fn has_parameters(self) -> bool {
        matches!(self, Self::First | Self::Renamed)
    }
}

impl Target {
    pub fn state(self) -> Option<usize> {
        match self {
            Self::State(state) => Some(state),
            Self::End => None,
        }
    }
}

impl Method {
    pub fn ways(&self) -> usize {
        self.sides.len() + usize::from(self.failure.is_some())
    }

    pub fn fails_on(&self, way: usize) -> bool {
        way == self.sides.len()
    }

    pub fn values(&self) -> impl Iterator<Item = &'static Value> {
        self.sides.iter().flat_map(|side| side.values.iter().copied())
    }

    /// Its success has a value of one of the class's Rust types in it.
    pub fn gives_held_type(&self) -> bool {
        self.sides.iter().any(|side| side.holds.is_some())
    }

    /// Its error has `Self` in it.
    pub fn gives_back(&self) -> bool {
        self.failure.is_some_and(Failure::gives_back)
    }
}

impl State {
    pub fn must_finish(&self) -> bool {
        !self.is_shared && !self.may_stop
    }

    pub fn offer_of(&self, method: usize) -> Option<&Offer> {
        self.offers.iter().find(|offer| offer.method == method)
    }

    pub fn written_offers(&self) -> impl Iterator<Item = &Offer> {
        self.offers.iter().filter(|offer| offer.origin == Origin::Written)
    }
}

impl Offer {
    /// The targets that the usage spells after a success.
    pub fn successes(&self) -> &[Target] {
        match &self.kind {
            OfferKind::Stays => &[],
            OfferKind::Step(target) => std::slice::from_ref(target),
            OfferKind::Choice { targets, .. } => targets,
        }
    }

    /// The sides of a choice, in the order in which the usage lists them.
    pub fn sides_as_written(&self) -> Vec<usize> {
        let mut sides = Vec::from_iter(0..self.successes().len());
        if let OfferKind::Choice { first, .. } = self.kind {
            sides.rotate_left(first);
        }
        sides
    }

    /// Each state that the offer mentions, as often as it does.
    pub fn mentions(&self) -> impl Iterator<Item = usize> {
        self.successes().iter().chain(&self.throws).filter_map(|target| target.state())
    }
}
