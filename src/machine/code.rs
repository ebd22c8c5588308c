//! The machine's view of a program: operations, and what it needs to know about fields.

use std::collections::HashSet;

use mool_front::program::{CallLocals, ClassId, EnumId, FieldId, Main, MethodId, Program, StateId};
use mool_front::source::Span;
use mool_front::syntax::ast::{Arithmetic, Comparison};

use super::config::Value;
use super::flatten;

/// The position of an operation in [`Code::ops`].
pub type Address = u32;

#[derive(Default)]
pub struct Code {
    /// The program starts at the first.
    pub ops: Vec<Op>,
    pub spans: Vec<Span>,
    /// Where each method starts.
    pub entries: Vec<Address>,
    /// For each state, how its methods see each field. Empty for a linear state.
    pub sharing: Vec<Vec<Sharing>>,
}

/// Locals live on the value stack, under the operands. A *height* counts from the frame's base.
pub enum Op {
    Push(Value),
    This,
    Read(Place),
    Write(Place),
    /// The value on top becomes a local.
    Declare(Place),
    PlaceIsNull(Place),
    IsNull,
    Not,
    Negate,
    Arithmetic(Arithmetic),
    Compare(Comparison),
    Concat(usize),
    Label(EnumId, usize),
    Print {
        line_end: bool,
    },
    Drop,
    /// Drops all above a height, but for the value on top if it is kept.
    Leave {
        height: u32,
        keep_top: bool,
    },
    Jump(Address),
    /// Goes back to a loop's condition.
    Repeat(Address),
    /// Pops a `bool`, and jumps if it is `false`.
    Unless(Address),
    /// Replaces a label by its payload, and jumps to its case.
    Switch(Box<[Address]>),
    /// A result comes back to `resume`, and an error to the next operation.
    Call {
        receiver: Receiver,
        method: MethodId,
        resume: Address,
    },
    /// Drops a temporary receiver from under the call's result.
    DropReceiver,
    Lock,
    Return,
    /// The value on top is an error, on its way to a `catch` or a [`Op::Fail`].
    Throw,
    Fail,
    /// An error has left `main`, or `Main`'s constructor.
    Uncaught(MethodId),
    /// The new thread starts at the next operation.
    Spawn {
        taken: Box<[Taken]>,
        resume: Address,
    },
    Exit,
}

#[derive(Clone, Copy)]
pub enum Receiver {
    Place(Place),
    /// Under the arguments, where it stays until the call is over.
    Temporary,
    This,
    New(ClassId),
}

#[derive(Clone, Copy)]
pub enum Place {
    Local { height: u32, name: LocalName },
    Field(FieldId),
}

#[derive(Clone, Copy)]
pub struct LocalName(pub MethodId, pub u32);

#[derive(Clone, Copy)]
pub struct Taken {
    pub place: Place,
    pub assigned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// No method of the state assigns it, so the order of reads cannot matter.
    Constant,
    Mutable,
    CallLocal,
}

impl Op {
    /// The field that this operation reads or writes.
    #[inline]
    pub fn field(&self) -> Option<FieldId> {
        match *self {
            Self::Read(Place::Field(field))
            | Self::Write(Place::Field(field))
            | Self::PlaceIsNull(Place::Field(field))
            | Self::Call { receiver: Receiver::Place(Place::Field(field)), .. } => Some(field),
            _ => None,
        }
    }
}

impl Code {
    pub fn new(program: &Program, main: Main, call_locals: &CallLocals) -> Self {
        let mut code = flatten::program(program, main);
        let states = (0..program.states.len() as u32).map(StateId);
        code.sharing = states.map(|state| code.sharing_in(program, state, call_locals)).collect();
        code
    }

    fn sharing_in(&self, program: &Program, id: StateId, call_locals: &CallLocals) -> Vec<Sharing> {
        let state = &program[id];
        if state.is_linear() {
            return Vec::new();
        }
        let mut sharing = vec![Sharing::Constant; program[state.class].fields.len()];
        let mut pending: Vec<_> = state.transitions.iter().map(|offer| offer.method).collect();
        let mut seen: HashSet<_> = pending.iter().copied().collect();
        while let Some(method) = pending.pop() {
            for op in self.ops_of(method) {
                match *op {
                    Op::Write(Place::Field(field)) => sharing[field.index()] = Sharing::Mutable,
                    Op::Call { receiver: Receiver::This, method, .. } if seen.insert(method) => {
                        pending.push(method)
                    }
                    _ => {}
                }
            }
        }
        for (_, field) in call_locals.range((id, FieldId(0))..=(id, FieldId(u32::MAX))) {
            sharing[field.index()] = Sharing::CallLocal;
        }
        sharing
    }

    fn ops_of(&self, method: MethodId) -> &[Op] {
        let end = self.entries.get(method.index() + 1).map_or(self.ops.len(), |&end| end as usize);
        &self.ops[self.entries[method.index()] as usize..end]
    }
}
