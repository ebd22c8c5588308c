//! The syntax tree: what was written, with no name resolved.
//!
//! A `Broken` node stands where a syntax error was reported, so that later passes can go on
//! without reporting its consequences.

use std::sync::Arc;

pub use mool_usage::names::Name;
pub use mool_usage::syntax::ast::*;

use crate::source::Span;

/// The value of a string literal.
#[derive(Clone, Debug)]
pub struct Text {
    pub value: Arc<str>,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct File {
    pub items: Vec<Item>,
}

#[derive(Debug)]
pub enum Item {
    Class(Class),
    Enum(Enum),
    Import(Import),
    ExternType(ExternType),
    /// Its `body` is [`Body::Extern`] with a path.
    ExternFunction(Method),
    /// A whole Rust `use …;`.
    Use(Span),
    /// Holds the names that the item may have meant to declare.
    Broken(Vec<Name>, Span),
}

impl Item {
    pub(super) fn span(&self) -> Span {
        match self {
            Self::Class(Class { span, .. })
            | Self::Enum(Enum { span, .. })
            | Self::Import(Import { span, .. })
            | Self::ExternType(ExternType { span, .. })
            | Self::ExternFunction(Method { span, .. })
            | Self::Use(span)
            | Self::Broken(_, span) => *span,
        }
    }

    /// Those of the item, and of its methods.
    pub fn attributes(&self) -> Vec<Span> {
        match self {
            Self::Class(Class { marks, members, .. }) => {
                let of_methods = members.iter().flat_map(|member| match member {
                    Member::Method(method) => &method.attributes[..],
                    Member::Field(_) | Member::Broken(_) => &[],
                });
                marks.attributes.iter().chain(of_methods).copied().collect()
            }
            Self::Enum(Enum { marks, .. }) => marks.attributes.clone(),
            Self::ExternFunction(function) => function.attributes.clone(),
            _ => Vec::new(),
        }
    }

    pub fn has_rust(&self) -> bool {
        match self {
            Self::Use(_) => true,
            Self::Class(class) if !class.blocks.is_empty() => true,
            _ => !self.attributes().is_empty(),
        }
    }
}

/// What stands before a class or an enum, for its Rust item.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub visibility: Visibility,
    /// Each is a whole `#[…]`. Doc comments and `#[mool(…)]` are not among them.
    pub attributes: Vec<Span>,
}

#[derive(Debug)]
pub struct Import {
    pub path: Text,
    pub span: Span,
}

#[derive(Debug)]
pub struct ExternType {
    pub doc: Doc,
    pub name: Name,
    pub path: Text,
    pub span: Span,
}

#[derive(Debug)]
pub struct Enum {
    pub doc: Doc,
    pub marks: Marks,
    pub name: Name,
    pub labels: Vec<Label>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Label {
    pub doc: Doc,
    pub name: Name,
    pub values: Vec<Type>,
}

#[derive(Debug)]
pub struct Class {
    pub doc: Doc,
    pub marks: Marks,
    pub options: Options,
    pub name: Name,
    /// The Rust path of an `extern class`.
    pub path: Option<Text>,
    /// The blocks of an `extern class` without a path, whose `members` can only be `Broken` ones.
    /// Each is a whole `impl … { … }`, with its attributes and doc comments.
    pub blocks: Vec<Span>,
    pub usage: Option<UsageClause>,
    pub members: Vec<Member>,
    pub span: Span,
}

#[derive(Debug)]
pub enum Member {
    Field(Field),
    Method(Method),
    Broken(Span),
}

#[derive(Debug)]
pub struct Field {
    pub doc: Doc,
    pub ty: Type,
    pub name: Name,
    pub span: Span,
}

#[derive(Debug)]
pub struct Method {
    pub doc: Doc,
    /// Each is a whole `#[…]`.
    pub attributes: Vec<Span>,
    pub sync: bool,
    /// Absent in `Name(…)`, which the resolver allows for a constructor only.
    pub result: Option<Type>,
    pub name: Name,
    pub params: Vec<Param>,
    pub throws: Option<Type>,
    pub body: Body,
    pub span: Span,
}

#[derive(Debug)]
pub enum Body {
    Mool(Block),
    /// With the string after `=`, if there is one.
    Extern(Option<Text>),
}

#[derive(Debug)]
pub struct Param {
    pub ty: Type,
    pub name: Name,
    pub mode: ParamMode,
}

#[derive(Debug)]
pub enum ParamMode {
    Value,
    /// `&T x` or `&mut T x`
    Lent {
        is_mutable: bool,
    },
    /// `C[U -> done throws failed] x`. The parameter's type is `C[U]`, and spans up to the `]`.
    Returned {
        done: Box<Usage>,
        failed: Option<Box<Usage>>,
    },
}

#[derive(Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub nullable: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum TypeKind {
    /// `void` or `unit`
    Unit,
    Int,
    /// `bool` or `boolean`
    Bool,
    String,
    Named(Name, Option<Box<Usage>>),
    /// The resolver refuses a `?` inside this and a `Map`.
    List(Box<Type>),
    Map(Box<Type>, Box<Type>),
}

/// Its span ends with the closing brace.
#[derive(Debug)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Local(Box<Type>, Name, Option<Box<Expr>>),
    /// The resolver checks that the left side is a place.
    Assign(Box<Expr>, Box<Expr>),
    /// `x += e`, with the operator's span. `x++` and `x--` have no value.
    Update(Box<Expr>, Arithmetic, Span, Option<Box<Expr>>),
    Expr(Box<Expr>),
    Block(Block),
    Empty,
    If(Box<Expr>, Box<Stmt>, Option<Box<Stmt>>),
    While(Box<Expr>, Box<Stmt>),
    For(Box<For>),
    ForEach(Box<ForEach>),
    Spawn(Box<Stmt>),
    Return(Option<Box<Expr>>),
    Break,
    Continue,
    Switch(Box<Expr>, Vec<Case>),
    Throw(Box<Expr>),
    /// The last block is that of `finally`.
    Try(Block, Vec<Catch>, Option<Block>),
    Broken,
}

/// `for (init; condition; update) body`
#[derive(Debug)]
pub struct For {
    /// A `Local`, or what `update` may be.
    pub init: Option<Stmt>,
    pub condition: Option<Expr>,
    /// An `Assign`, an `Update`, or an `Expr` that is a call.
    pub update: Option<Stmt>,
    pub body: Stmt,
}

/// `for (variable : list) body`
#[derive(Debug)]
pub struct ForEach {
    /// Its mode is never `Returned`.
    pub variable: Param,
    pub list: Expr,
    pub body: Stmt,
}

#[derive(Debug)]
pub struct Case {
    /// `_` is a name here. With `bindings` there is exactly one.
    pub labels: Vec<Name>,
    pub bindings: Vec<Name>,
    pub body: Stmt,
}

#[derive(Debug)]
pub struct Catch {
    pub ty: Type,
    pub name: Name,
    pub body: Block,
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

impl Expr {
    pub fn without_parens(&self) -> &Self {
        if let ExprKind::Paren(inner) = &self.kind { inner.without_parens() } else { self }
    }
}

#[derive(Debug)]
pub enum ExprKind {
    /// Saturated at `u64::MAX`. The resolver checks the range, as it depends on a `-` in front.
    Int(u64),
    Bool(bool),
    String(Arc<str>),
    Unit,
    Null,
    This,
    Name(Name),
    Paren(Box<Expr>),
    /// `e.name`: a field or an enum's label.
    Member(Box<Expr>, Name),
    /// `new C(…)`, or `new C.open(…)` with the constructor's name.
    New(Name, Option<Name>, Vec<Expr>),
    /// `new List<T>()` or `new Map<K, V>()`
    NewCollection(Box<Type>),
    /// `[a, b]`
    List(Vec<Expr>),
    /// `e.name(…)` or `name(…)`
    Call(Option<Box<Expr>>, Name, Vec<Expr>),
    Unary(UnaryOp, Box<Expr>),
    /// The span is the operator's.
    Binary(BinaryOp, Span, Box<Expr>, Box<Expr>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Not,
    Negate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Or,
    And,
    Compare(Comparison),
    Concat,
    Arithmetic(Arithmetic),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Or => "||",
            Self::And => "&&",
            Self::Compare(Comparison::Equal) => "==",
            Self::Compare(Comparison::NotEqual) => "!=",
            Self::Compare(Comparison::Less) => "<",
            Self::Compare(Comparison::LessOrEqual) => "<=",
            Self::Compare(Comparison::Greater) => ">",
            Self::Compare(Comparison::GreaterOrEqual) => ">=",
            Self::Concat => "++",
            Self::Arithmetic(Arithmetic::Add) => "+",
            Self::Arithmetic(Arithmetic::Subtract) => "-",
            Self::Arithmetic(Arithmetic::Multiply) => "*",
            Self::Arithmetic(Arithmetic::Divide) => "/",
            Self::Arithmetic(Arithmetic::Remainder) => "%",
        }
    }
}
