//! The part of rustc's MIR that the audit needs, and how it is read from text.

mod body;
mod expressions;
mod graph;
pub mod items;
mod macros;
mod names;
mod places;
pub mod text;
mod types;

use std::rc::Rc;

pub use body::read_body;
pub use names::{Name, Names};
pub use types::{Generics, Ty, Type};

pub type Local = usize;
pub type BlockId = usize;
/// The name of an enum's variant.
pub type Label = Rc<str>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    /// See [`Names::file`].
    pub file: usize,
    pub start: (u32, u32),
    pub end: (u32, u32),
}

impl Span {
    pub fn contains(self, other: Span) -> bool {
        self.file == other.file && self.start <= other.start && other.end <= self.end
    }

    /// What happens at the end of a scope has the span of its last character, or an empty one.
    pub fn is_wide(self) -> bool {
        self.start.0 != self.end.0 || self.end.1 > self.start.1.saturating_add(1)
    }

    pub fn last_character(self) -> Span {
        Span { start: (self.end.0, self.end.1.saturating_sub(1).max(1)), ..self }
    }
}

pub struct Body {
    /// The result, then the parameters, then the rest.
    pub locals: Vec<Variable>,
    /// The types of what a closure or an `async` body captures.
    pub captures: Vec<Ty>,
    pub structs: StructUses,
    /// In reverse postorder, without those that only a panic reaches.
    pub blocks: Vec<Block>,
}

/// What a body shows of the structs that it uses.
#[derive(Default)]
pub struct StructUses {
    /// The position and the type of each field that it reads or writes.
    pub fields: Vec<(Name, usize, Ty)>,
    /// The names of all the fields of each that it builds.
    pub field_names: Vec<(Name, Vec<Rc<str>>)>,
}

#[derive(Clone)]
pub struct Variable {
    pub ty: Ty,
    pub span: Option<Span>,
    pub name: Option<Rc<str>>,
}

#[derive(Default)]
pub struct Block {
    pub statements: Vec<(Statement, Span)>,
    pub terminator: Terminator,
    /// Of the terminator. Like that of a statement, it is in the function itself, not in a macro.
    pub span: Span,
    pub is_join: bool,
    /// The first block of the innermost loop around this one.
    pub in_loop: Option<BlockId>,
    /// Whether the result of this block's call decides if its loop goes on, as in a `while let`.
    pub drives_loop: bool,
    /// Whether the block holds nothing but what happens at the end of a scope.
    pub only_ends_scopes: bool,
    pub is_reached_without_exit: bool,
    /// Whether each way on from it ends in a call that never returns.
    pub always_panics: bool,
    /// Set if the block's terminator leaves scopes early.
    pub exit: Option<Exit>,
}

impl Block {
    pub fn is_unreachable(&self) -> bool {
        self.statements.is_empty() && matches!(self.terminator, Terminator::Unreachable)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    QuestionMark(Span),
    /// The `return` of a macro that is the last statement in these braces.
    Macro(Span),
    /// A `return`, `break` or `continue`.
    Jump {
        span: Span,
        /// The innermost loop that it stands in.
        around: Option<Span>,
    },
}

impl Exit {
    /// Whether what this block drops is still the exit's doing. After a `break` has left its loop,
    /// the code goes on as it would have without it.
    pub fn reaches(self, block: &Block) -> bool {
        let has_left_loop = match self {
            Exit::Jump { span, around: Some(around) } if block.span.start >= around.end => {
                let is_break =
                    span.end == (span.start.0, span.start.1.saturating_add("break".len() as u32));
                is_break || block.is_reached_without_exit
            }
            _ => false,
        };
        block.only_ends_scopes && !has_left_loop
    }
}

pub enum Statement {
    Assign(Place, Rvalue),
    Dead(Local),
}

#[derive(Default)]
pub enum Terminator {
    Goto(BlockId),
    Switch {
        subject: Subject,
        cases: Vec<(i64, BlockId)>,
        otherwise: BlockId,
    },
    Drop(Place, BlockId),
    Call {
        result: Place,
        function: Operand,
        arguments: Vec<Operand>,
        next: Option<BlockId>,
    },
    Return,
    #[default]
    Unreachable,
}

impl Terminator {
    pub fn successors(&self) -> Vec<BlockId> {
        match self {
            Self::Goto(next) | Self::Drop(_, next) => vec![*next],
            Self::Switch { cases, otherwise, .. } => {
                cases.iter().map(|case| case.1).chain([*otherwise]).collect()
            }
            Self::Call { next, .. } => next.iter().copied().collect(),
            Self::Return | Self::Unreachable => Vec::new(),
        }
    }
}

pub enum Subject {
    Number(Operand),
    VariantOf(Place),
}

#[derive(Clone, PartialEq)]
pub struct Place {
    pub local: Local,
    pub projections: Vec<Projection>,
    pub ty: Ty,
}

#[derive(Clone, PartialEq)]
pub enum Projection {
    Deref {
        is_shared: bool,
    },
    /// Also an element of an array, at a fixed position.
    Field(usize),
    Variant(Label),
    Index(Local),
    Elements(std::ops::Range<usize>),
    /// Elements of a slice, counted from its end.
    FromEnd,
}

pub enum Operand {
    Copy(Place),
    Move(Place),
    Integer(i64),
    Constant(Rc<str>),
    Function(Rc<Function>),
}

impl Operand {
    pub fn place(&self) -> Option<&Place> {
        match self {
            Self::Copy(place) | Self::Move(place) => Some(place),
            _ => None,
        }
    }
}

pub enum Rvalue {
    /// Also a cast.
    Use(Operand),
    Ref {
        place: Place,
        is_mutable: bool,
    },
    /// A pointer to what this `Box` holds.
    BoxContent(Place),
    Discriminant(Place),
    Operation(Rc<str>, Vec<Operand>),
    Repeat(Operand),
    Aggregate(Aggregate, Vec<Operand>),
}

pub enum Aggregate {
    Tuple,
    Array,
    Struct,
    Variant(Label),
    Closure {
        /// The last segment of its body's path, such as `{closure#0}`, if that is printed.
        segment: Option<Rc<str>>,
        /// The variables that it captures, in whole or in part.
        variables: Vec<Rc<str>>,
    },
}

/// A function as a call or a value names it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    /// Without type arguments. That of a trait's method is the trait's.
    pub path: Name,
    pub name: Rc<str>,
    /// The `Self` type of a method.
    pub owner: Option<Ty>,
    pub is_of_trait: bool,
    pub parameters: Vec<Ty>,
    pub result: Ty,
}

impl Function {
    pub fn with(&self, generics: &Generics) -> Function {
        Function {
            owner: self.owner.as_ref().map(|owner| generics.apply(owner)),
            parameters: self.parameters.iter().map(|ty| generics.apply(ty)).collect(),
            result: generics.apply(&self.result),
            ..self.clone()
        }
    }
}
