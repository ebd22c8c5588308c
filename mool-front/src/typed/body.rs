//! Typed bodies: trees of *steps* over variables.
//!
//! - Each variable is defined once, and has one [`Shape`]. A Mool place that is assigned, or whose
//!   object changes state, is a series of variables.
//! - Where paths meet there is a *join point*, with a parameter for each place that differs between
//!   them. A jump passes the arguments.
//! - A call that is lent a variable as `&mut` changes it in place. A *borrowed* variable stands for
//!   somebody else's place throughout, and is assigned in place too.
//! - A value that is given for a wider shape, or for a declared state, is converted to it.
//!
//! `validate` has the full list of invariants.

use std::sync::Arc;

use super::{FunctionId, Interface, JoinId, Shape};
use crate::program::{
    Base, Builtin, BuiltinUse, ClassId, EnumId, FieldId, Lending, Literal, MethodId, StateId,
};
use crate::source::Span;
use crate::syntax::ast::{Arithmetic, Comparison};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub usize);

pub struct VarInfo {
    pub name: Arc<str>,
    pub shape: Shape,
    /// Variables with the same number are successive values of one place. An earlier one is needed
    /// again only after a test that has narrowed it without using it up.
    pub place: usize,
    pub field: Option<FieldId>,
    pub is_temporary: bool,
    pub kind: VarKind,
    /// Something changes it in place.
    pub is_mutated: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum VarKind {
    Owned,
    /// A reference to a borrowed place, in the shape in which that is stored.
    Borrowed(Lending),
    /// It only looks at a copied value that stays where it is. That is part of this variable, if of
    /// any, which must therefore outlive it.
    View(Option<Var>),
}

/// The last step, and no other, is a *terminator*: one after which the block does not go on, such
/// as a jump, an exit or a branch.
pub type Block = Vec<Step>;

pub enum Step {
    Let(Var, Value),
    /// Evaluates a value for its effects.
    Do(Value),
    /// The first value goes into the second, which is a borrowed variable.
    Assign(Value, Value),
    /// To a cell of the shared receiver.
    Store(FieldId, Value),
    Print {
        value: Value,
        line_end: bool,
    },
    /// Takes the value of a place that may be linear or shared. A shared one is also left in the
    /// place, and a linear one leaves `null`.
    Separate {
        from: Value,
        taken: Option<Var>,
        left: Var,
    },
    /// Drops a value that may own an extern object, whose destructor must run now.
    Drop(Value),
    /// Keeps an unfinished object alive through the code that follows, which never ends. Dropped
    /// early, it would trip its guard.
    Keep(Value),
    Call(Box<CallStep>),
    /// The thread sees no variable but those of `captures`.
    Spawn {
        captures: Vec<(Var, Value)>,
        body: Block,
    },
    /// The steps after this one are reached by jumps to its join point. Without any, it is a
    /// terminator.
    Block(Join, Block),
    Loop(Box<Loop>),
    If(Value, Block, Block),
    /// Branches on whether a value is `null`.
    IfSet(Box<IfSet>),
    /// Branches on the state of an object that is there.
    Split(Value, Vec<(StateId, Option<Var>, Block)>),
    /// Branches on the label of an enum.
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

/// Runs its body again at each jump to `top`. Only a jump to an outer join point, or an exit, ends it.
pub struct Loop {
    pub top: Join,
    /// The arguments of `top` in the first round.
    pub start: Vec<Value>,
    /// The variables before this one are defined outside.
    pub first_var: Var,
    pub each: Option<Each>,
    pub body: Block,
}

/// Gives each round of a loop one element of a list.
pub struct Each {
    /// Evaluated once, after `start`.
    pub list: Value,
    pub lending: Option<Lending>,
    pub element: Option<Var>,
    /// Runs in place of a round when no element is left. It sees the parameters of `top`.
    pub done: Block,
}

pub struct IfSet {
    pub subject: Value,
    /// The subject without `null`, in `set`.
    pub var: Option<Var>,
    pub set: Block,
    pub unset: Block,
    /// The code for `null` was written first.
    pub unset_first: bool,
}

pub struct Jump {
    pub to: JoinId,
    pub args: Vec<Value>,
    /// Lets the elaborator find the jump again, once its arguments are known.
    pub(super) number: usize,
}

#[derive(PartialEq)]
pub struct Exit {
    pub answer: Answer,
    /// A helper's outputs. Otherwise the stored fields of the next state, or only those that the
    /// method touches if the state stays the same. They are evaluated after the answer.
    pub fields: Vec<(FieldId, Value)>,
    /// The parameters that go back to the caller.
    pub returned: Vec<Value>,
}

/// What a function returns or throws.
#[derive(PartialEq)]
pub enum Answer {
    Whole(Value),
    /// In a function whose result is a choice. With the label's values.
    Side(usize, Vec<Value>),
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
    /// An arm for each side that can happen, or one arm for a result that is no choice.
    Sides(Vec<Arm>),
    /// The callee only fails, or runs for ever.
    Never,
}

pub struct Arm {
    /// Empty for a failure, or for a result that is not a choice.
    pub sides: Vec<usize>,
    pub pattern: Pattern,
    pub body: Block,
}

/// The parts of a result. A part that is `None` is not used.
#[derive(Default)]
pub struct Pattern {
    /// The receiver in its next state unless that is over, or a helper's outputs.
    pub places: Vec<Option<Var>>,
    /// The result, the error, or the values of a label. Empty if none of them is used.
    pub values: Vec<Option<Var>>,
    /// The arguments that come back.
    pub returned: Vec<Option<Var>>,
}

#[derive(Clone, PartialEq)]
pub struct BuiltinCall {
    pub used: Arc<BuiltinUse>,
    /// One that is a cell is used under its lock, so the arguments then read no cell.
    pub receiver: Option<Value>,
    pub args: Vec<Value>,
    /// For a fault.
    pub span: Span,
}

#[derive(Clone, PartialEq)]
pub struct Invocation {
    pub target: Target,
    pub interface: Arc<Interface>,
    pub args: Vec<Value>,
    /// Of the call, for a fault.
    pub span: Span,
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
    /// A shared field or a borrowed variable, of which the checker knows more than its shape says.
    Known(Box<Value>),
    Label(EnumId, usize, Vec<Value>),
    /// A new list with these elements, or a new map.
    Collection(Vec<Value>),
    Builtin(Box<BuiltinCall>),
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

impl Each {
    /// If the list is the words or the lines of a string: which, and that string.
    pub fn text(&self) -> Option<(Builtin, &Value)> {
        let ValueKind::Builtin(call) = &self.list.kind else { return None };
        let builtin =
            Some(call.used.builtin).filter(|it| matches!(it, Builtin::Words | Builtin::Lines));
        builtin.zip(call.receiver.as_ref())
    }
}

impl VarInfo {
    pub fn is_borrowed(&self) -> bool {
        matches!(self.kind, VarKind::Borrowed(_))
    }

    pub fn is_view(&self) -> bool {
        matches!(self.kind, VarKind::View(_))
    }
}

/// The variables that must outlive `var`, since it is a view of them.
pub(super) fn viewed(vars: &[VarInfo], var: Var) -> impl Iterator<Item = Var> {
    let source =
        |var: &Var| if let VarKind::View(source) = vars[var.0].kind { source } else { None };
    std::iter::successors(source(&var), source)
}

impl Value {
    pub(super) fn plain(kind: ValueKind, base: Base) -> Self {
        Self { kind, shape: Some(Shape::plain(base)) }
    }

    pub(super) fn null() -> Self {
        Self { kind: ValueKind::Literal(Literal::Null), shape: None }
    }

    /// The one value of a [trivial](Shape::is_trivial) shape.
    pub(super) fn trivial(shape: Shape) -> Self {
        Self { kind: ValueKind::Literal(Literal::Unit), shape: Some(shape) }
    }

    pub(super) fn unit() -> Self {
        Self::trivial(Shape::plain(Base::Unit))
    }

    /// The value of a result on one side.
    pub(super) fn of_side(base: Base, side: usize, values: Vec<Self>) -> Self {
        let kind = match base {
            Base::Enum(id) => ValueKind::Label(id, side, values),
            _ => ValueKind::Literal(Literal::Bool(side == 0)),
        };
        Self::plain(kind, base)
    }

    /// Whether it is of this type, and never `null`.
    pub(super) fn is_always(&self, base: Base) -> bool {
        self.shape.as_ref().is_some_and(|shape| shape.base == base && !shape.optional)
    }

    pub(super) fn of_var(var: Var, shape: Shape) -> Self {
        Self { kind: ValueKind::Var { var, is_last: false }, shape: Some(shape) }
    }

    pub fn var(&self) -> Option<Var> {
        if let ValueKind::Var { var, .. } = self.kind { Some(var) } else { None }
    }

    /// Itself, or what it is [`ValueKind::Known`] of.
    pub fn as_stored(&self) -> &Self {
        if let ValueKind::Known(stored) = &self.kind { stored } else { self }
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

    /// Whether leaving it out could not be noticed. Arithmetic can fault, and to show an extern
    /// object runs the user's Rust.
    pub fn is_pure(&self) -> bool {
        let shows_extern =
            |part: &Value| part.shape.as_ref().is_some_and(|shape| !shape.states.is_empty());
        match &self.kind {
            ValueKind::Call(_) | ValueKind::Negate(..) | ValueKind::Arithmetic(..) => false,
            ValueKind::Builtin(call) if call.used.builtin.has_effect() => false,
            ValueKind::Concat(parts) if parts.iter().any(shows_extern) => false,
            _ => self.operands().into_iter().all(Self::is_pure),
        }
    }
}
