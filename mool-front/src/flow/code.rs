//! A method's body with its control flow and its order of evaluation made explicit.
//!
//! Fields, locals and temporaries are all *slots*, numbered so that an inner scope has higher ones.
//! Leaving a scope, by any way, is then the removal of every slot from some floor up.

use std::sync::Arc;

use crate::ordered::OrderedSet;
use crate::program::{ClassId, EnumId, FieldId, Literal, MethodId, Place, StateId, Type};
use crate::source::Span;
use crate::syntax::ast::{Arithmetic, Comparison};
pub use crate::usage::Outcome;

/// The kind of state in which a method runs.
#[derive(Clone, Debug)]
pub enum Context {
    Linear,
    Shared {
        state: StateId,
        call_locals: OrderedSet<FieldId>,
    },
    /// The class's usage has an error.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Debug)]
pub struct Code {
    /// Absent for the code that starts the program.
    pub method: Option<MethodId>,
    /// The fields that it touches, which are the first slots. The parameters follow.
    pub fields: Arc<[FieldId]>,
    pub slots: Vec<SlotInfo>,
    /// For each label, the first slot that a jump to it leaves behind.
    pub floors: Vec<Slot>,
    pub statements: u32,
    pub body: Vec<Op>,
}

#[derive(Clone, Copy, Debug)]
pub struct SlotInfo {
    pub holder: Holder,
    /// What it holds when a caller, a call or a pattern fills it.
    pub ty: Type,
    /// The state of which an assigned value must be a subtype.
    pub asks: Option<StateId>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Holder {
    Place(Place),
    /// A field that other calls can reach. Its slot says only whether it is known not to be `null`.
    Cell(FieldId),
    /// The value of a place, taken ahead of its use.
    ValueOf(Place),
    ResultOf(MethodId),
    /// What the method is about to give.
    Answer,
    Error,
    Operand,
    Main,
}

/// A list of these ends in one that does not go on.
#[derive(Debug)]
pub enum Op {
    /// The statement of this number, in source order, is reached.
    Reach(u32),
    Declare(Slot),
    Assign {
        slot: Slot,
        value: Value,
        need: Need,
        span: Span,
    },
    /// Checks now a read that is safely put off.
    Require(Value, Need),
    Load {
        slot: Slot,
        cell: Slot,
        span: Span,
    },
    Store {
        cell: Slot,
        value: Value,
        span: Span,
    },
    Print {
        value: Value,
        line_end: bool,
    },
    Call(Box<Call>),
    Release {
        floor: Slot,
        loss: Loss,
        span: Span,
    },
    /// After an error, nothing is known of these slots, or of any.
    Poison(Option<Vec<Slot>>),
    Spawn(Box<Spawn>),
    /// Runs `head`, which jumps to an arm or to `end`, after which the list goes on.
    Fork {
        head: Vec<Op>,
        arms: Vec<(Label, Vec<Op>)>,
        end: Label,
    },
    Loop(Box<Loop>),
    Jump(Edge),
    /// Has an edge for each side: `true` then `false`, or the labels.
    Test(Subject, Vec<Edge>),
    /// Stops the program with an error that reached the top.
    Fault {
        error: Slot,
        method: MethodId,
    },
}

#[derive(Debug)]
pub struct Loop {
    pub top: Label,
    /// The outer slots that the body mentions, each with whether it, or a self call, may assign it.
    pub mentions: Vec<(Slot, bool)>,
    pub body: Vec<Op>,
}

#[derive(Debug)]
pub struct Spawn {
    pub captures: Vec<Capture>,
    /// The first slot of the thread.
    pub floor: Slot,
    pub body: Vec<Op>,
    /// Where the body jumps when it ends.
    pub done: Label,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Capture {
    pub outer: Slot,
    pub inner: Slot,
    pub assigned: bool,
    pub span: Span,
}

#[derive(Debug)]
pub enum Subject {
    Value(Value),
    IsNull(Slot, Span),
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub to: Destination,
    /// The slot of the result, payload or error that goes along.
    pub carries: Option<Slot>,
    pub loss: Loss,
    /// It leads to what was written second, as the `else` of an `if` is.
    pub is_else: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Label(Label),
    Exit(Outcome),
    /// An error has been reported about where this goes.
    Nowhere,
}

/// What makes a slot's value be lost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    Scope,
    Jump(&'static str),
    Failure(MethodId),
    Unused,
    Receiver,
    Overwritten,
}

#[derive(Debug)]
pub struct Call {
    pub callee: Callee,
    pub method: MethodId,
    pub args: Vec<Value>,
    pub then: Then,
    pub failure: Option<Edge>,
    pub span: Span,
    pub name: Span,
}

#[derive(Debug)]
pub enum Callee {
    /// A temporary receiver is dropped as soon as the call ends.
    On {
        receiver: Slot,
        temporary: bool,
        span: Span,
    },
    /// With the slots of the fields that the method touches.
    Own(Vec<Slot>),
    /// A self call inside a `spawn`, which counts as an outside call.
    Detached,
    New(ClassId),
    Function,
}

#[derive(Debug)]
pub enum Then {
    Value(Slot),
    Test(Vec<Edge>),
}

/// An expression that neither calls nor branches.
#[derive(Clone, Debug)]
pub struct Value {
    pub kind: ValueKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ValueKind {
    Literal(Literal),
    This,
    Read(Slot),
    Label(EnumId, usize, Option<Box<Value>>),
    Not(Box<Value>),
    Negate(Box<Value>),
    Compare(Comparison, Box<[Value; 2]>),
    Arithmetic(Arithmetic, Span, Box<[Value; 2]>),
    Concat(Vec<Value>),
    Unknown,
}

/// What is asked of a value that is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// It is taken, and may be `null`.
    Copy,
    /// It is taken, and must be there.
    Use,
    /// It must be there, and stays.
    Look,
}

impl Edge {
    pub fn new(to: Destination, loss: Loss, span: Span) -> Self {
        Self { to, carries: None, loss, is_else: false, span }
    }
}

impl Need {
    pub fn for_type(ty: Type) -> Self {
        if ty.nullable { Self::Copy } else { Self::Use }
    }
}

impl Slot {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Label {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Code {
    pub fn slot(&self, slot: Slot) -> &SlotInfo {
        &self.slots[slot.index()]
    }

    /// The first slot that taking an edge leaves behind.
    pub fn floor(&self, to: Destination) -> usize {
        match to {
            Destination::Label(label) => self.floors[label.index()].index(),
            Destination::Exit(_) | Destination::Nowhere => self.fields.len(),
        }
    }

    pub fn cell(&self, slot: Slot) -> Option<FieldId> {
        if let Holder::Cell(field) = self.slot(slot).holder { Some(field) } else { None }
    }
}

impl Context {
    pub fn is_cell(&self, field: FieldId) -> bool {
        matches!(self, Self::Shared { call_locals, .. } if !call_locals.contains(&field))
    }
}
