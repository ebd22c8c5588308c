//! The bodies of resolved methods.

use std::sync::Arc;

use super::{Base, BuiltinUse, ClassId, EnumId, FieldId, Local, LocalId, MethodId, Program};
use crate::ordered::OrderedSet;
use crate::source::Span;
use crate::syntax::ast::{Arithmetic, Comparison};

#[derive(Debug, Default)]
pub struct Body {
    /// The parameters, then every local.
    pub locals: Vec<Local>,
    /// A last statement that gives the result has become a `Return`. Only a `void` method can
    /// run off the end.
    pub block: Block,
    /// The values of those last statements, which have no `return` for a message to point at.
    pub implied_results: OrderedSet<Span>,
}

/// A scope. The body of an `if`, `while`, `spawn` or `case` is one even without braces.
#[derive(Debug, Default)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    /// Where its locals go out of scope.
    pub end: Span,
}

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Declare(LocalId, Option<Expr>),
    Assign(Place, Expr),
    /// The value is dropped.
    Expr(Expr),
    Block(Block),
    If(Expr, Block, Option<Block>),
    /// The last block is the update of a `for`, at which `continue` goes on.
    While(Expr, Block, Option<Block>),
    ForEach(Box<ForEach>),
    Spawn(Box<Spawn>),
    /// Without a value it gives `unit`.
    Return(Option<Expr>),
    Break,
    Continue,
    Switch(Expr, Vec<Case>),
    Throw(Expr),
    /// The last block is `finally`.
    Try(Block, Vec<Catch>, Option<Block>),
}

#[derive(Debug)]
pub struct ForEach {
    /// If its mode is `Lent`, the list is a place.
    pub variable: LocalId,
    pub list: Expr,
    pub body: Block,
}

#[derive(Debug)]
pub struct Spawn {
    /// The outer places that the body mentions, fields included.
    pub mentions: Vec<Mention>,
    pub body: Block,
}

#[derive(Clone, Copy, Debug)]
pub struct Mention {
    pub place: Place,
    pub assigned: bool,
    /// The first one.
    pub span: Span,
}

#[derive(Debug)]
pub struct Case {
    /// With `_` spelt out, so that the cases of a `switch` hold each label once.
    pub labels: Vec<usize>,
    /// One for each value of its one label, or none at all.
    pub bindings: Vec<Option<LocalId>>,
    /// Of its first label.
    pub span: Span,
    pub body: Block,
}

#[derive(Debug)]
pub struct Catch {
    pub error: Base,
    pub binding: LocalId,
    pub body: Block,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Place {
    Local(LocalId),
    Field(FieldId),
}

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Base,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    Literal(Literal),
    This,
    Place(Place),
    Label(EnumId, usize, Vec<Expr>),
    /// A new list with these elements, or a new map.
    Collection(Vec<Expr>),
    Call(Box<Call>),
    Not(Box<Expr>),
    Negate(Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// `e == null`, either way round; `e != null` is its `Not`.
    IsNull(Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    /// A fault names the line of the span, which is the operator's.
    Arithmetic(Arithmetic, Span, Box<Expr>, Box<Expr>),
    /// A whole chain of `++`.
    Concat(Vec<Expr>),
    /// Stands where an error was reported.
    Error(Poison),
}

/// The places that a wrong expression may have been meant to change. The checker reports nothing
/// more about them, since that might only follow from the first error.
#[derive(Clone, Debug)]
pub enum Poison {
    Places(Vec<Place>),
    Everything,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Literal {
    Unit,
    Null,
    Int(i64),
    Bool(bool),
    String(Arc<str>),
}

#[derive(Debug)]
pub struct Call {
    pub callee: Callee,
    pub args: Vec<Expr>,
    /// The name of the method, or of the class after `new`.
    pub name: Span,
}

#[derive(Debug)]
pub enum Callee {
    /// A call from outside, which advances the receiver's usage.
    Method(Expr, MethodId),
    /// `m(…)` or `this.m(…)`
    Own(MethodId),
    /// With the constructor.
    New(ClassId, MethodId),
    Function(MethodId),
    /// With its receiver, which is a place if the call changes it.
    Builtin(Option<Expr>, Arc<BuiltinUse>),
    /// `println`, or one of `printStr`, `printInt` and `printBool`.
    Print {
        line_end: bool,
    },
}

impl Call {
    pub fn method(&self) -> Option<MethodId> {
        match self.callee {
            Callee::Method(_, method)
            | Callee::Own(method)
            | Callee::New(_, method)
            | Callee::Function(method) => Some(method),
            Callee::Builtin(..) | Callee::Print { .. } => None,
        }
    }

    /// The places that it assigns, in effect: a collection that it changes, and the arguments that
    /// are lent as `&mut` or come back.
    pub fn changed_places(&self, program: &Program) -> Vec<Place> {
        match (&self.callee, self.method()) {
            (Callee::Builtin(Some(receiver), used), _) if used.builtin.changes_receiver() => {
                Vec::from_iter(receiver.as_place())
            }
            (_, Some(method)) => {
                let changed = self
                    .args
                    .iter()
                    .zip(&program[method].params)
                    .filter(|(_, param)| param.mode.changes_argument());
                changed.filter_map(|(arg, _)| arg.as_place()).collect()
            }
            _ => Vec::new(),
        }
    }
}

impl Place {
    pub fn as_field(self) -> Option<FieldId> {
        match self {
            Self::Field(field) => Some(field),
            Self::Local(_) => None,
        }
    }
}

impl Block {
    /// The `if` that is all of an `else` block.
    pub fn else_if(&self) -> Option<&StmtKind> {
        if let [Stmt { kind: kind @ StmtKind::If(..), .. }] = &self.stmts[..] {
            Some(kind)
        } else {
            None
        }
    }

    /// Visits every statement inside, in source order.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Stmt)) {
        for stmt in &self.stmts {
            visit(stmt);
            for block in stmt.blocks() {
                block.walk(visit);
            }
        }
    }

    pub fn walk_exprs<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        self.walk(&mut |stmt| {
            if let Some(expr) = stmt.expr() {
                expr.walk(visit);
            }
        });
    }
}

impl Stmt {
    /// The blocks directly inside.
    pub fn blocks(&self) -> Vec<&Block> {
        match &self.kind {
            StmtKind::Block(block) => vec![block],
            StmtKind::While(_, body, update) => std::iter::once(body).chain(update).collect(),
            StmtKind::ForEach(each) => vec![&each.body],
            StmtKind::If(_, then, otherwise) => std::iter::once(then).chain(otherwise).collect(),
            StmtKind::Spawn(spawn) => vec![&spawn.body],
            StmtKind::Switch(_, cases) => cases.iter().map(|case| &case.body).collect(),
            StmtKind::Try(body, catches, finally) => std::iter::once(body)
                .chain(catches.iter().map(|catch| &catch.body))
                .chain(finally)
                .collect(),
            _ => Vec::new(),
        }
    }

    /// The expression directly inside.
    pub fn expr(&self) -> Option<&Expr> {
        match &self.kind {
            StmtKind::Declare(_, expr) | StmtKind::Return(expr) => expr.as_ref(),
            StmtKind::Assign(_, expr) | StmtKind::Expr(expr) | StmtKind::Throw(expr) => Some(expr),
            StmtKind::If(expr, ..) | StmtKind::While(expr, ..) | StmtKind::Switch(expr, _) => {
                Some(expr)
            }
            StmtKind::ForEach(each) => Some(&each.list),
            _ => None,
        }
    }
}

impl Expr {
    pub fn as_place(&self) -> Option<Place> {
        match self.kind {
            ExprKind::Place(place) => Some(place),
            _ => None,
        }
    }

    /// Visits this expression and all inside it.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        match &self.kind {
            ExprKind::Not(inner) | ExprKind::Negate(inner) | ExprKind::IsNull(inner) => {
                inner.walk(visit)
            }
            ExprKind::And(left, right)
            | ExprKind::Or(left, right)
            | ExprKind::Compare(_, left, right)
            | ExprKind::Arithmetic(_, _, left, right) => {
                left.walk(visit);
                right.walk(visit);
            }
            ExprKind::Concat(parts)
            | ExprKind::Label(_, _, parts)
            | ExprKind::Collection(parts) => {
                for part in parts {
                    part.walk(visit);
                }
            }
            ExprKind::Call(call) => {
                if let Callee::Method(receiver, _) | Callee::Builtin(Some(receiver), _) =
                    &call.callee
                {
                    receiver.walk(visit);
                }
                for arg in &call.args {
                    arg.walk(visit);
                }
            }
            ExprKind::Literal(_) | ExprKind::This | ExprKind::Place(_) | ExprKind::Error(_) => {}
        }
    }

    /// Reads `e == true`, `false != e` and the like as `e` and the value for which they hold.
    pub fn as_literal_comparison(&self) -> Option<(&Expr, bool)> {
        let ExprKind::Compare(comparison, left, right) = &self.kind else { return None };
        let equal = *comparison == Comparison::Equal;
        match (&left.kind, &right.kind) {
            (_, ExprKind::Literal(Literal::Bool(literal))) => Some((left, *literal == equal)),
            (ExprKind::Literal(Literal::Bool(literal)), _) => Some((right, *literal == equal)),
            _ => None,
        }
    }
}
