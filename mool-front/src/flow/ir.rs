//! The lowered form: a method's body with its control flow and order of evaluation made explicit.
//! The checker and the elaborator both follow it, so they agree on what happens when.
//!
//! - A *slot* is a field, a local or a temporary. Slots are numbered so that an inner scope has
//!   higher ones. Leaving a scope, by any way, then *releases* every slot from some *floor* up.
//! - An *op* is one instruction. The last op of a list is a jump, a branch, a loop or a fault.
//! - A *join point* is the target of jumps.
//! - An *edge* is a jump with all that goes with it: its target, and the slot that it carries there.
//!
//! See `lower` for an example.

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::ordered::OrderedMap;
use crate::ordered::OrderedSet;
use crate::program::{
    Base, BuiltinUse, ClassId, EnumId, FieldId, Lending, Literal, MethodId, Place, Program,
    StateId, Type,
};
use crate::source::Span;
use crate::syntax::ast::{Arithmetic, Comparison};
use crate::usage::Outcome;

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

/// A method runs for an offer that borrows, so the object's fields are borrowed places.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Borrowing {
    pub state: StateId,
    pub lending: Lending,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Slot(pub u32);

/// Slots that were made one after another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Slots {
    first: u32,
    end: u32,
}

/// Names a join point, within one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct JoinId(pub u32);

#[derive(Debug, Default)]
pub struct LoweredBody {
    /// Absent for the code that starts the program.
    pub method: Option<MethodId>,
    /// The fields that it touches, in order, which are the first slots. The parameters follow.
    pub fields: Arc<[FieldId]>,
    pub slots: Vec<SlotInfo>,
    /// The variables of its `for` loops over lists.
    pub elements: Vec<Slot>,
    /// For each join point, the first slot that a jump to it releases.
    pub floors: Vec<Slot>,
    /// The join point of each copy of a `finally` block, with the kind of jump that it holds up.
    pub finally_copies: OrderedMap<JoinId, Loss>,
    /// The last statements that give the method's result without the word `return`.
    pub implied_returns: OrderedSet<Span>,
    /// How many statements the source has.
    pub statements: usize,
    pub ops: Vec<Op>,
}

#[derive(Clone, Copy, Debug)]
pub struct SlotInfo {
    pub kind: SlotKind,
    /// What it holds when a caller, a call or a pattern fills it.
    pub ty: Type,
    /// The state of which an assigned value must be a subtype.
    pub declared_state: Option<StateId>,
    /// Of a parameter, or of the variable of a `for`.
    pub lending: Option<Lending>,
    pub span: Span,
}

/// What a slot stands for. All but the first two are temporaries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SlotKind {
    Place(Place),
    /// A field that other calls can reach. Its slot says only whether it is known not to be `null`.
    Cell(FieldId),
    /// The value of a place, taken ahead of its use.
    ValueOf(Place),
    ResultOf(MethodId),
    ResultOfBuiltin(&'static str),
    /// What the method is about to return.
    ReturnValue,
    /// What the method is about to throw.
    Error,
    Operand,
    /// What a label carries, where no pattern names it.
    Unbound(EnumId, usize),
    /// The elements that a `for` has yet to take.
    Rest,
    /// The object that the program starts with.
    Main,
}

#[derive(Debug)]
pub enum Op {
    /// The statement of this number, in source order, starts here.
    Reach(usize),
    /// A local without an initialiser comes into scope.
    Declare(Slot),
    Assign {
        slot: Slot,
        value: Rvalue,
        need: Need,
        span: Span,
    },
    /// Checks a read at its turn, though the value is only taken by a later op.
    Require(Rvalue, Need),
    /// Copies the value of a cell to a temporary.
    Load {
        slot: Slot,
        cell: Slot,
        span: Span,
    },
    Store {
        cell: Slot,
        value: Rvalue,
        span: Span,
    },
    Print {
        value: Rvalue,
        line_end: bool,
    },
    Call(Box<CallOp>),
    Builtin(Box<BuiltinOp>),
    /// `isEmpty()` has just given `true` for the list in this slot.
    KnownEmpty(Slot),
    /// One slot goes out of scope, ahead of its neighbours.
    Discard(Slot),
    /// A result waits for a `finally` block, or has done so. Meanwhile the slot stands for any value
    /// of the result's type, since that type alone says whether a failure may drop it.
    Await {
        slot: Slot,
        is_waiting: bool,
    },
    /// An error that lowering has found, which counts if this point is reached.
    Refuse(Box<Diagnostic>),
    /// Every slot from `floor` up goes out of scope.
    Release {
        floor: Slot,
        loss: Loss,
        span: Span,
    },
    /// After an error, nothing is known of these slots.
    Poison(Vec<Slot>),
    /// After an error, nothing is known of any slot.
    PoisonAll,
    Spawn(Box<SpawnOp>),
    /// Runs `head`, which jumps to an arm or to `end`. An arm may jump to a later one, or to `end`.
    /// The next op of the list runs from `end`.
    Fork {
        head: Vec<Op>,
        arms: Vec<(JoinId, Vec<Op>)>,
        end: JoinId,
    },
    Loop(Box<LoopOp>),
    Jump(Edge),
    /// Has an edge for each side of the value: `true` then `false`, or the labels.
    Branch(Rvalue, Vec<Edge>),
    /// Takes the first edge if the slot holds `null`, and else the second.
    NullTest {
        slot: Slot,
        edges: Box<[Edge; 2]>,
        span: Span,
    },
    /// Stops the program with an error that reached the top.
    Fault {
        error: Slot,
        method: MethodId,
    },
}

/// What follows an op, for a pass that keeps an environment `E` as it goes through a list.
#[must_use]
pub enum Flow<E> {
    /// The next op runs, with this environment.
    Continues(E),
    /// Control has gone elsewhere, or never comes back.
    Diverges,
}

/// Runs its body again at each jump to `top`. It is left only by a jump to an outer join point.
#[derive(Debug)]
pub struct LoopOp {
    pub top: JoinId,
    /// The outer slots that the body mentions, in order.
    pub mentions: Vec<SlotMention>,
    pub each: Option<EachOp>,
    pub body: Vec<Op>,
}

/// What makes a loop a `for` over a list: each round begins by filling `element`, or by taking `done`.
#[derive(Clone, Copy, Debug)]
pub struct EachOp {
    /// The list's place if the element is lent, and else a temporary of the kind `Rest`.
    pub list: Slot,
    pub element: Slot,
    pub done: Edge,
    /// Of the list.
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct SlotMention {
    pub slot: Slot,
    /// It may be assigned, directly or by a self call.
    pub assigned: bool,
}

#[derive(Debug)]
pub struct SpawnOp {
    pub captures: Vec<Capture>,
    /// The first slot of the thread.
    pub floor: Slot,
    pub body: Vec<Op>,
    /// Where the body jumps when it ends.
    pub done: JoinId,
    pub span: Span,
}

/// A thread takes the value of the parent's slot `outer` into its own slot `inner`.
#[derive(Clone, Copy, Debug)]
pub struct Capture {
    pub outer: Slot,
    pub inner: Slot,
    pub assigned: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub to: Destination,
    /// The slots of the result, the error or the values of a label that go along.
    pub carries: Slots,
    /// Why the slots that it releases go out of scope.
    pub loss: Loss,
    /// It leads to what was written second, as the `else` of an `if` is.
    pub is_else: bool,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Destination {
    Join(JoinId),
    Exit(Outcome),
    /// Nothing takes this edge, or an error has been reported about it.
    Nowhere,
}

/// How the value in a slot is lost, for diagnostics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loss {
    /// Its block ends.
    Scope,
    /// By a statement with this keyword, such as `return`.
    Jump(&'static str),
    /// A call of this method fails.
    Failure(MethodId),
    /// Nothing takes the temporary.
    Unused,
    /// The call on a temporary has ended.
    Receiver,
    Overwritten,
}

#[derive(Debug)]
pub struct BuiltinOp {
    pub used: Arc<BuiltinUse>,
    /// A place, a temporary or a cell, with the span of its expression.
    pub receiver: Option<(Slot, Span)>,
    pub args: Vec<Rvalue>,
    pub result: Slot,
    /// Of the method's name.
    pub name: Span,
}

#[derive(Debug)]
pub struct CallOp {
    pub kind: CallKind,
    pub method: MethodId,
    /// One that is lent, or comes back, reads a place.
    pub args: Vec<Rvalue>,
    pub result: ResultUse,
    /// Present if the method declares `throws`.
    pub failure: Option<Edge>,
    pub span: Span,
    pub name: Span,
}

#[derive(Debug)]
pub enum CallKind {
    /// An outside call. A temporary receiver is dropped as soon as the call ends.
    Outside {
        receiver: Slot,
        is_temporary: bool,
        span: Span,
    },
    /// With the slots of the fields that the method touches.
    SelfCall(Vec<Slot>),
    /// A self call inside a `spawn`, which counts as an outside call.
    SelfCallInThread,
    New(ClassId),
    Function,
}

/// What becomes of the result of a call.
#[derive(Debug)]
pub enum ResultUse {
    /// It goes into this temporary, and the next op runs.
    Kept(Slot),
    /// The call is also a branch, with an edge for each side of the result.
    Tested(Vec<Edge>),
}

/// An expression that neither calls nor branches.
#[derive(Clone, Debug)]
pub struct Rvalue {
    pub kind: RvalueKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum RvalueKind {
    Literal(Literal),
    This,
    Read(Slot),
    Label(EnumId, usize, Vec<Rvalue>),
    Collection(Base, Vec<Rvalue>),
    Not(Box<Rvalue>),
    Negate(Box<Rvalue>),
    Compare(Comparison, Box<[Rvalue; 2]>),
    Arithmetic(Arithmetic, Span, Box<[Rvalue; 2]>),
    Concat(Vec<Rvalue>),
    /// Stands where an error was reported.
    Unknown,
}

/// What is asked of a value that is read. To take a linear object is to move it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    /// It is taken, and may be `null`.
    TakeNullable,
    /// It is taken, and must be there.
    Take,
    /// It must be there, and stays in its place.
    Look,
}

impl Edge {
    pub fn new(to: Destination, loss: Loss, span: Span) -> Self {
        Self { to, carries: Slots::default(), loss, is_else: false, span }
    }
}

impl Need {
    pub fn for_type(ty: Type) -> Self {
        if ty.nullable { Self::TakeNullable } else { Self::Take }
    }
}

impl Slot {
    pub fn at(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Slots {
    pub fn between(first: Slot, end: Slot) -> Self {
        Self { first: first.0, end: end.0 }
    }

    pub fn one(slot: Slot) -> Self {
        Self { first: slot.0, end: slot.0 + 1 }
    }

    pub fn iter(self) -> impl Iterator<Item = Slot> {
        (self.first..self.end).map(Slot)
    }
}

impl Rvalue {
    pub fn read(slot: Slot, span: Span) -> Self {
        Self { kind: RvalueKind::Read(slot), span }
    }

    pub fn slot(&self) -> Option<Slot> {
        if let RvalueKind::Read(slot) = self.kind { Some(slot) } else { None }
    }
}

impl JoinId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl LoweredBody {
    pub fn slot(&self, slot: Slot) -> &SlotInfo {
        &self.slots[slot.index()]
    }

    pub fn field_slots(&self) -> impl Iterator<Item = Slot> + use<> {
        (0..self.fields.len()).map(Slot::at)
    }

    pub fn param_slots(&self, program: &Program) -> impl Iterator<Item = Slot> + use<> {
        let first = self.fields.len();
        let count = self.method.map_or(0, |method| program[method].params.len());
        (first..first + count).map(Slot::at)
    }

    /// The parameters that go back to the caller after `outcome`, each with its type then.
    pub fn returned(&self, program: &Program, outcome: Outcome) -> Vec<(Slot, Type)> {
        let params = self.method.map_or(&[][..], |method| &program[method].params);
        let pairs = self.param_slots(program).zip(params);
        pairs.filter_map(|(slot, param)| Some((slot, param.mode.returned(outcome)?))).collect()
    }

    /// How a slot is borrowed, if it is, in a run whose fields are borrowed as `fields` says.
    pub fn lending(&self, slot: Slot, fields: Option<Borrowing>) -> Option<Lending> {
        if slot.index() < self.fields.len() {
            Some(fields?.lending)
        } else {
            self.slot(slot).lending
        }
    }

    /// Absent if the body does not touch the field.
    pub fn slot_of(&self, field: FieldId) -> Option<Slot> {
        self.fields.binary_search(&field).ok().map(Slot::at)
    }

    /// The first slot that an edge to `to` releases.
    pub fn floor(&self, to: Destination) -> Slot {
        match to {
            Destination::Join(join) => self.floors[join.index()],
            Destination::Exit(_) | Destination::Nowhere => Slot::at(self.fields.len()),
        }
    }

    /// Whether the slot is a place of this call's own, and neither a cell nor a temporary.
    pub fn is_place(&self, slot: Slot) -> bool {
        matches!(self.slot(slot).kind, SlotKind::Place(_))
    }

    pub fn cell(&self, slot: Slot) -> Option<FieldId> {
        if let SlotKind::Cell(field) = self.slot(slot).kind { Some(field) } else { None }
    }

    /// The place that the slot is, or has its value from.
    pub fn place(&self, slot: Slot) -> Option<Place> {
        match self.slot(slot).kind {
            SlotKind::Place(place) | SlotKind::ValueOf(place) => Some(place),
            SlotKind::Cell(field) => Some(Place::Field(field)),
            _ => None,
        }
    }

    /// The name of [that place](Self::place).
    pub fn place_name<'p>(&self, program: &'p Program, slot: Slot) -> Option<&'p Arc<str>> {
        let method = &program[self.method?];
        let name = match self.place(slot)? {
            Place::Local(local) => &method.body()?.locals.get(local.index())?.name,
            Place::Field(field) => &program[method.class?].fields[field.index()].name,
        };
        Some(&name.text)
    }
}

impl Context {
    pub fn is_cell(&self, field: FieldId) -> bool {
        matches!(self, Self::Shared { call_locals, .. } if !call_locals.contains(&field))
    }

    pub fn call_locals(&self) -> impl Iterator<Item = FieldId> {
        let fields = match self {
            Self::Shared { call_locals, .. } => Some(call_locals),
            Self::Linear | Self::Unknown => None,
        };
        fields.into_iter().flatten().copied()
    }
}
