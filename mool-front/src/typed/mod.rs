//! A checked program with everything explicit: what each state stores, and each body with its
//! states, joins and last uses. The generator that reads it decides nothing about Mool.
//!
//! `plan` chooses the functions, `layout` the stored fields, and `elaborate` writes the bodies,
//! which `prune`, `simplify` and `last_use` then go over in that order.

mod body;
mod elaborate;
mod error;
mod interface;
mod last_use;
mod layout;
mod ownership;
mod plan;
mod prune;
mod shape;
mod simplify;
mod walk;

use std::sync::Arc;

pub use crate::usage::Outcome;
pub use body::*;
pub use error::InternalError;
pub use interface::{Ending, Input, Interface, Interfaces, Parameter, Passing, Receiver, Returns};
pub use ownership::{Ownership, View};
pub use shape::Shape;

use crate::flow::Analysis;
use crate::program::{FieldId, MethodId, Program, StateId};

/// `analysis` is of `program`, and neither had an error.
pub fn make_explicit(program: &Program, analysis: &Analysis) -> Result<Typed, InternalError> {
    let plan = plan::Plan::new(program, analysis);
    let mut layouts = layout::of_states(program, analysis, &plan);
    let finish = |job| {
        let mut function = elaborate::function(&plan, &layouts, job)?;
        prune::prune(&mut function);
        simplify::simplify(&mut function);
        last_use::mark(&mut function);
        Ok(function)
    };
    let functions: Vec<Function> = plan.jobs.iter().map(finish).collect::<Result<_, _>>()?;
    layout::note_unlocked_accesses(&functions, &mut layouts);
    let conversions = layout::conversions(&plan, &layouts);
    Ok(Typed { interfaces: plan.interfaces, layouts, functions, conversions })
}

pub struct Typed {
    pub interfaces: Interfaces,
    /// By state.
    pub layouts: Vec<Layout>,
    pub functions: Vec<Function>,
    pub conversions: Vec<Conversion>,
}

/// What an object of a Mool class is made of in one state.
#[derive(Default)]
pub struct Layout {
    pub is_reached: bool,
    /// The fields that are set there and that a later call can read, in order.
    pub fields: Vec<Stored>,
    pub has_lock: bool,
}

pub struct Stored {
    pub field: FieldId,
    pub shape: Shape,
    pub access: Access,
}

/// How the calls of a shared state get at a field.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Nothing that can run at the same time writes it, as always in a linear state.
    Plain,
    UnderLock,
    Concurrent,
}

/// From a subtype to a declared state.
pub struct Conversion {
    pub from: StateId,
    pub to: StateId,
    /// A value for each stored field of `to`.
    pub fields: Vec<(FieldId, Value)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FunctionId(pub usize);

pub struct Function {
    pub role: Role,
    /// It holds the lock of its shared receiver while it runs.
    pub locks: bool,
    pub vars: Vec<VarInfo>,
    /// One for each parameter, unless it is not used.
    pub params: Vec<Option<Var>>,
    /// The fields whose first values the body uses.
    pub fields: Vec<(FieldId, Var)>,
    pub body: Block,
}

#[derive(Clone)]
pub enum Role {
    Start,
    Constructor(Arc<Interface>),
    /// A call from outside the class. A method that the state does not offer is called only by the
    /// object's own threads.
    Method(StateId, Arc<Interface>),
    /// A self call, over just the fields that it touches.
    Helper(Arc<Interface>),
}

impl Layout {
    pub fn stored(&self, field: FieldId) -> Option<&Stored> {
        self.position(field).map(|position| &self.fields[position])
    }

    fn position(&self, field: FieldId) -> Option<usize> {
        self.fields.binary_search_by_key(&field, |stored| stored.field).ok()
    }
}

impl Role {
    /// Absent for the start of the program, which nothing calls.
    pub fn interface(&self) -> Option<&Arc<Interface>> {
        match self {
            Self::Start => None,
            Self::Constructor(interface) | Self::Method(_, interface) | Self::Helper(interface) => {
                Some(interface)
            }
        }
    }

    pub fn method(&self) -> Option<MethodId> {
        self.interface().map(|interface| interface.method)
    }

    pub fn receiver(&self) -> Receiver {
        self.interface().map_or(Receiver::None, |interface| interface.receiver)
    }

    /// The state of the receiver, if it is shared.
    pub fn shared_state(&self) -> Option<StateId> {
        match self.receiver() {
            Receiver::Shared(state) => Some(state),
            _ => None,
        }
    }
}
