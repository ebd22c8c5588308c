//! The machine's view of a program: operations, and what it needs to know about fields.

use std::collections::HashSet;
use std::sync::Arc;

use mool_front::program::{
    Builtin, BuiltinUse, CallLocals, ClassId, CollectionId, EnumId, FieldId, Lending, LocalId,
    Main, MethodId, Program, StateId,
};
use mool_front::source::Span;
use mool_front::syntax::ast::{Arithmetic, Comparison};
use mool_front::usage::StateKind;

use super::flatten;
use super::value::Value;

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
    /// For each collection, whether its elements must finish, may stop or are copied.
    pub element_kinds: Vec<StateKind>,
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
    /// With the number of its elements.
    List(CollectionId, usize),
    Builtin(Arc<BuiltinUse>, BuiltinReceiver),
    Print {
        line_end: bool,
    },
    Drop,
    /// Drops the value at a height, which a `case` gives no name.
    Unbound(u32),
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
    /// Replaces a label by its values, and jumps to its case.
    Switch(Box<[Address]>),
    /// Pushes the next element of the list that a `for` has taken, or jumps if there is none.
    TakeNext {
        done: Address,
    },
    /// Starts a [`LentList`].
    LendList(Place, Lending),
    LendNext {
        lent: Box<LentList>,
        done: Address,
    },
    ReturnList(Box<LentList>),
    /// Pushes the address of the next operation, and jumps to a `finally` block.
    Finally(Address),
    /// Ends a `finally` block: pops an address, and jumps to it.
    Resume,
    /// A result comes back to `resume`, and an error to the next operation.
    Call {
        receiver: Receiver,
        method: MethodId,
        places: Box<[PlaceArgument]>,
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
    Local { height: u32, method: MethodId, local: LocalId },
    Field(FieldId),
}

#[derive(Clone, Copy)]
pub enum BuiltinReceiver {
    Place(Place),
    /// Under the arguments.
    Temporary,
    Absent,
}

/// An argument that is lent or comes back. Until the call, `unit` stands for it on the stack.
#[derive(Clone, Copy)]
pub struct PlaceArgument {
    pub param: LocalId,
    pub place: Place,
}

/// A list whose elements a `for` lends. The stack has the list, the position of its next element,
/// and the variable.
#[derive(Clone, Copy)]
pub struct LentList {
    pub place: Place,
    pub lending: Lending,
    /// Of the first of the three.
    pub height: u32,
    pub variable: Place,
}

#[derive(Clone, Copy)]
pub struct Taken {
    pub place: Place,
    pub assigned: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sharing {
    /// No method of the state assigns or changes it, so the order of reads cannot matter.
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
            | Self::Builtin(_, BuiltinReceiver::Place(Place::Field(field)))
            | Self::Call { receiver: Receiver::Place(Place::Field(field)), .. } => Some(field),
            _ => None,
        }
    }

    #[inline]
    pub fn reads_input(&self) -> bool {
        matches!(self, Self::Builtin(used, _) if used.builtin == Builtin::ReadLine)
    }
}

impl Code {
    pub fn new(program: &Program, main: Main, call_locals: &CallLocals) -> Self {
        let mut code = flatten::program(program, main);
        let states = (0..program.states.len() as u32).map(StateId);
        code.sharing = states.map(|state| code.sharing_in(program, state, call_locals)).collect();
        code.element_kinds =
            program.collections.iter().map(|it| program.kind_of(it.element)).collect();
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
                    Op::Builtin(ref used, BuiltinReceiver::Place(Place::Field(field)))
                        if used.builtin.changes_receiver() =>
                    {
                        sharing[field.index()] = Sharing::Mutable
                    }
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
