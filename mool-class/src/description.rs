//! What is known of the `impl` blocks of a class, as plain data: enough to tell whether a usage fits
//! them, and what Mool code can call. Unlike syn's trees, it can go from one thread to another.

use std::sync::Arc;

use mool_usage::names::Name;
use mool_usage::ordered::OrderedMap;
use mool_usage::source::Span;
use mool_usage::syntax::ast::Doc;

/// How a class is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// `#[mool::class(…)]`, on one real `impl`, which rustc compiles too.
    Attribute,
    /// `extern class C { … }`, whose blocks declare signatures, and whose bodies are adapters.
    ExternClass,
}

#[derive(Clone, Debug, Default)]
pub struct Description {
    /// The Rust types that the blocks are for. Several blocks can be for one.
    pub types: Vec<HeldType>,
    /// Under the attribute, only those that are part of the class.
    pub functions: Vec<Function>,
    /// The first name of each path in a block's header.
    pub heads: Vec<String>,
}

/// A position in [`Description::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub usize);

/// A Rust type that a state may hold: the `Packet<W>` of `impl<W> Packet<W> { … }`.
#[derive(Clone, Debug)]
pub struct HeldType {
    /// As its first block spells it.
    pub spelling: String,
    pub has_parameters: bool,
    pub span: Span,
}

/// One `fn` in a block.
#[derive(Clone, Debug)]
pub struct Function {
    pub doc: Doc,
    pub name: Name,
    /// The number of its block, and its number among the functions there.
    pub position: (usize, usize),
    pub owner: TypeId,
    pub receiver: Receiver,
    pub params: Vec<(Name, Type)>,
    /// The result, or of a `Result` the success.
    pub success: Type,
    pub failure: Option<Failure>,
    /// How the result borrows from the receiver, if it does.
    pub borrow: Option<Borrow>,
    pub unofferable: Option<Unofferable>,
    /// The header of its block, spelt so that two are equal if rustc would let only one of them have
    /// a function of this name. A trait's function has none, nor has one with a `cfg`.
    pub rival_key: Option<String>,
    /// A trait's function that neither has a receiver nor mentions `Self`, and so needs no offer.
    pub is_associated: bool,
    /// Such as "it is `async`": why Mool cannot call it, whatever its types are.
    pub obstacle: Option<&'static str>,
    /// For each label's brackets in an offer of it, the types that they spell.
    pub label_values: OrderedMap<Span, Vec<Type>>,
    /// As the user wrote it, for editors.
    pub signature: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Receiver {
    None,
    /// `self`
    Value,
    /// `&self`
    Shared,
    /// `&mut self`, or `self: Pin<&mut Self>`.
    Exclusive,
    /// Such as `self: Box<Self>`.
    Other,
}

/// Why no state can offer a function.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unofferable {
    Unsafe,
    /// As with `self: Box<Self>`.
    BehindPointer,
    /// An adapter is a method of a trait, which cannot have `#[target_feature]`.
    AdapterWithTargetFeature,
    /// It has an attribute that gives it another signature, such as `tokio::main`.
    RewrittenBy(String),
}

#[derive(Clone, Copy, Debug)]
pub struct Failure {
    /// The block's type in an error that is written `Self`, `(Self, E)` or `(E, Self)`.
    pub gives_back: Option<TypeId>,
    /// If the error is a pair, the position of that value in it.
    pub position_in_pair: Option<usize>,
    /// The error is that value and nothing more, as in `Arc::try_unwrap`.
    pub is_only_the_value: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Borrow {
    /// Through a lifetime that is elided, or is the receiver's.
    Lifetime,
    /// Through an `impl Trait` without `use<…>`.
    ImplTrait,
    /// The same, in a function that also takes one, as in `fn m(&self, x: impl Read) -> impl Read`.
    ImplTraitBesideArgument,
}

#[derive(Clone, Debug)]
pub struct Type {
    pub spelling: String,
    pub form: Form,
    /// The first block whose header it fits.
    pub block_type: Option<TypeId>,
}

#[derive(Clone, Debug)]
pub enum Form {
    Unit,
    Bool,
    Integer,
    /// `&str`
    Str,
    String,
    Option(Box<Type>),
    /// `&[T]`
    Slice(Box<Type>),
    Vec(Box<Type>),
    /// A bare name, which may be that of a Mool enum or extern type.
    Name(Arc<str>),
    /// Any other path, which may name an enum.
    Path,
    Other,
}

impl Receiver {
    /// As in "it takes `&self`".
    pub fn describe(self) -> &'static str {
        match self {
            Self::None => "no receiver",
            Self::Value => "`self`",
            Self::Shared => "`&self`",
            Self::Exclusive => "`&mut self`",
            Self::Other => "`self` behind a pointer",
        }
    }
}
