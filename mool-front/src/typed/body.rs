//! Typed bodies. Each variable is defined once and has one shape; where paths meet, the label
//! has parameters. A value given for a wider shape, or for a declared state, is converted to it.

use std::sync::Arc;

use super::{FunctionId, Interface, Shape};
use crate::program::{Base, ClassId, EnumId, FieldId, Literal, MethodId, StateId};
use crate::source::Span;
use crate::syntax::ast::{Arithmetic, Comparison};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JoinId(pub usize);

pub struct VarInfo {
    pub name: Arc<str>,
    pub shape: Shape,
    /// Variables with the same number are successive values of one place. An earlier one is needed
    /// again only after a test that has narrowed it without using it up.
    pub place: usize,
    pub field: Option<FieldId>,
    pub is_temporary: bool,
}

/// Its last step does not go on, and no other is of that kind.
pub type Block = Vec<Step>;

pub enum Step {
    Let(Var, Value),
    Do(Value),
    Store(FieldId, Value),
    Print {
        value: Value,
        line_end: bool,
    },
    /// Takes the value of a place that may be linear or shared. Only a shared one is also left.
    Separate {
        from: Value,
        taken: Option<Var>,
        left: Var,
    },
    /// The end of a value that may own something of Rust's.
    Drop(Value),
    /// A linear object that stays, unfinished, for as long as the code that follows never ends.
    Keep(Value),
    Call(Box<CallStep>),
    Spawn {
        captures: Vec<(Var, Value)>,
        body: Block,
    },
    /// The steps after this one are reached by jumps to its label.
    Block(Join, Block),
    Loop(Box<Loop>),
    If(Value, Block, Block),
    IfSet(Box<IfSet>),
    /// On the state of an object that is there.
    Split(Value, Vec<(StateId, Option<Var>, Block)>),
    Switch(Value, Vec<Arm>),
    Jump(Jump),
    Exit(Exit),
    EndOfThread,
    /// The program stops, since this method has failed with this error.
    Fault(Value, MethodId),
}

pub struct Join {
    pub id: JoinId,
    pub params: Vec<Var>,
    /// What follows is one arm of a statement, and may move to where its only jump is.
    pub is_arm: bool,
}

pub struct Loop {
    pub top: Join,
    pub start: Vec<Value>,
    /// The variables before this one are defined outside.
    pub first_var: Var,
    pub body: Block,
}

pub struct IfSet {
    pub subject: Value,
    pub var: Option<Var>,
    pub set: Block,
    pub unset: Block,
    /// The code for `null` was written first.
    pub unset_first: bool,
}

pub struct Jump {
    pub to: JoinId,
    pub args: Vec<Value>,
    /// Numbers the jumps of a function.
    pub(super) number: usize,
}

#[derive(PartialEq)]
pub struct Exit {
    pub answer: Answer,
    /// A helper's outputs. Otherwise the stored fields of the next state, or only those that the
    /// method touches if the state stays the same. They are evaluated after the answer.
    pub fields: Vec<(FieldId, Value)>,
}

#[derive(PartialEq)]
pub enum Answer {
    Whole(Value),
    /// In a function whose result is a choice. With the label's payload.
    Side(usize, Option<Value>),
    Failure(Value),
}

pub struct CallStep {
    pub invocation: Invocation,
    pub success: Success,
    pub failure: Option<Arm>,
}

pub enum Success {
    /// The block goes on.
    Next(Pattern),
    /// A side without an arm cannot happen.
    Sides(Vec<Arm>),
    Never,
}

pub struct Arm {
    /// None, for a failure or for a result that is not a choice.
    pub sides: Vec<usize>,
    pub pattern: Pattern,
    pub body: Block,
}

/// The parts of a result. A part that is `None` is not used.
#[derive(Default)]
pub struct Pattern {
    /// The receiver in its next state unless that is over, or a helper's outputs.
    pub places: Vec<Option<Var>>,
    /// The result, payload or error.
    pub value: Option<Var>,
}

#[derive(Clone, PartialEq)]
pub struct Invocation {
    pub target: Target,
    pub interface: Arc<Interface>,
    pub args: Vec<Value>,
}

#[derive(Clone, PartialEq)]
pub enum Target {
    /// The receiver is in one state.
    Object(Value),
    /// With its inputs, which are evaluated after the arguments.
    Helper(FunctionId, Vec<Value>),
    New(ClassId),
    Extern,
}

#[derive(Clone, PartialEq)]
pub struct Value {
    pub kind: ValueKind,
    /// Absent for `null`.
    pub shape: Option<Shape>,
}

#[derive(Clone, PartialEq)]
pub enum ValueKind {
    /// `unit` also stands for an object whose protocol is over.
    Literal(Literal),
    This,
    /// With `is_last`, nothing needs it afterwards, or elsewhere in the same step.
    Var {
        var: Var,
        is_last: bool,
    },
    /// A stored field of the receiver.
    Field(FieldId),
    /// A shared field that the checker knows not to be `null`.
    Known(Box<Value>),
    Label(EnumId, usize, Option<Box<Value>>),
    /// A call that cannot fail, and gives nothing but its result.
    Call(Box<Invocation>),
    Not(Box<Value>),
    IsNull(Box<Value>),
    Negate(Box<Value>, Span),
    And(Box<[Value; 2]>),
    Or(Box<[Value; 2]>),
    Compare(Comparison, Box<[Value; 2]>),
    Arithmetic(Arithmetic, Span, Box<[Value; 2]>),
    Concat(Vec<Value>),
}

impl Value {
    pub(super) fn plain(kind: ValueKind, base: Base) -> Self {
        Self { kind, shape: Some(Shape::plain(base)) }
    }

    pub(super) fn null() -> Self {
        Self { kind: ValueKind::Literal(Literal::Null), shape: None }
    }

    pub(super) fn trivial(shape: Shape) -> Self {
        Self { kind: ValueKind::Literal(Literal::Unit), shape: Some(shape) }
    }

    pub(super) fn of_var(var: Var, shape: Shape) -> Self {
        Self { kind: ValueKind::Var { var, is_last: false }, shape: Some(shape) }
    }

    pub fn var(&self) -> Option<Var> {
        if let ValueKind::Var { var, .. } = self.kind { Some(var) } else { None }
    }

    pub fn negated(self) -> Self {
        match self.kind {
            ValueKind::Not(operand) => *operand,
            ValueKind::Literal(Literal::Bool(holds)) => {
                Self { kind: ValueKind::Literal(Literal::Bool(!holds)), ..self }
            }
            _ => Self::plain(ValueKind::Not(Box::new(self)), Base::Bool),
        }
    }

    /// Whether leaving it out could not be noticed.
    pub fn is_pure(&self) -> bool {
        let shows_extern =
            |part: &Value| part.shape.as_ref().is_some_and(|shape| !shape.states.is_empty());
        match &self.kind {
            ValueKind::Call(_) | ValueKind::Negate(..) | ValueKind::Arithmetic(..) => false,
            ValueKind::Concat(parts) if parts.iter().any(shows_extern) => false,
            _ => self.operands().into_iter().all(Self::is_pure),
        }
    }
}
