//! What the checker knows of the `impl` blocks of an extern class.
//!
//! This crate cannot read Rust. The crate `mool-rust` does, with syn, and describes what it has read
//! in these terms: enough to tell whether a usage fits the blocks, and what Mool code can call.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::ordered::OrderedMap;
use crate::source::{Sources, Span};
use crate::syntax::ast::{self, Doc, Name};

/// Describes the Rust in the files of a program, and reports what is wrong with it.
pub type Reader = fn(&mut [ast::File], &Sources, &mut Vec<Diagnostic>);

#[derive(Clone, Debug, Default)]
pub struct Description {
    /// The Rust types that the blocks are for. Several blocks can be for one.
    pub types: Vec<BlockType>,
    /// Under the attribute, only those that are part of the class.
    pub functions: Vec<Function>,
    /// The first name of each path in a block's header.
    pub heads: Vec<String>,
}

/// A position in [`Description::types`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(pub usize);

#[derive(Clone, Debug)]
pub struct BlockType {
    /// As its first block spells it.
    pub spelling: String,
    pub has_parameters: bool,
    pub span: Span,
}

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
    pub is_unsafe: bool,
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

#[derive(Clone, Copy, Debug)]
pub struct Failure {
    /// The block's type in an error that is written `Self`, `(Self, E)` or `(E, Self)`.
    pub gives_back: Option<TypeId>,
    /// The error is that value and nothing more, as in `Arc::try_unwrap`.
    pub is_only_the_value: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Borrow {
    /// Through a lifetime that is elided, or is the receiver's.
    Lifetime,
    /// Through an `impl Trait` without `use<…>`.
    ImplTrait,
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
