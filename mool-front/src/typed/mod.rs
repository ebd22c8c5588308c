//! The typed form: a checked program with everything explicit. It says what each state stores, and
//! has each body with its states, joins, drops and last uses. The generator that reads it decides
//! nothing about Mool.
//!
//! | module | job |
//! |---|---|
//! | `shape`, `ownership`, `interface`, `body`, `access` | the form itself: types, signatures and steps |
//! | `plan` | chooses the functions |
//! | `layout` | chooses the fields that each state stores |
//! | `elaborate`, `prune`, `simplify`, `views`, `last_use` | the [passes](Pass) over each function, in order |
//! | `validate` | checks a function after each pass, in debug builds |
//! | `dump` | the form as text: `cargo run --example dump -- FILE.mool [PASS]` |

mod access;
mod body;
mod dump;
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
#[cfg(test)]
mod tests;
mod validate;
mod views;
mod walk;

use std::sync::Arc;

pub use crate::flow::ir::{Borrowing, JoinId};
pub use crate::usage::Outcome;
pub use access::Use;
pub use body::*;
pub use error::InternalError;
pub use interface::{Ending, Input, Interface, Interfaces, Parameter, Passing, Receiver, Returns};
pub use ownership::{Ownership, View};
pub use shape::Shape;

use crate::flow::Analysis;
use crate::program::{FieldId, MethodId, Program, StateId};
use error::Broken;

/// `analysis` is of `program`, and neither had an error.
pub fn make_explicit(program: &Program, analysis: &Analysis) -> Result<Typed, InternalError> {
    build(program, analysis, Pass::LastUse, cfg!(debug_assertions))
}

/// The typed form as text, as it is after the pass `last`. It is not validated, so that a form
/// which the validator refuses can be looked at.
pub fn dump(program: &Program, analysis: &Analysis, last: Pass) -> Result<String, InternalError> {
    Ok(dump::typed(program, &build(program, analysis, last, false)?))
}

fn build(
    program: &Program,
    analysis: &Analysis,
    last: Pass,
    validates: bool,
) -> Result<Typed, InternalError> {
    if let Some(bug) = analysis.bug {
        return Err(InternalError::new(program, bug.method, Broken::new(bug.problem)));
    }
    let plan = plan::Plan::new(program, analysis)?;
    let mut layouts = layout::of_states(&plan);
    let mut functions = Vec::new();
    for job in &plan.jobs {
        let in_method = |broken| InternalError::new(program, job.role.method(), broken);
        let mut function = elaborate::function(&plan, &layouts, job).map_err(in_method)?;
        for pass in Pass::ALL.into_iter().filter(|&pass| pass <= last) {
            match pass {
                Pass::Elaborate => {}
                Pass::Prune => prune::prune(&mut function),
                Pass::Simplify => simplify::simplify(program, &mut function),
                Pass::Views => views::find(program, &layouts, &mut function),
                Pass::LastUse => last_use::mark(&mut function),
            }
            if validates {
                validate::function(program, &layouts, &function, pass)?;
            }
        }
        functions.push(function);
    }
    layout::note_unlocked_accesses(&functions, &mut layouts);
    let conversions = layout::conversions(&plan, &layouts);
    Ok(Typed { interfaces: plan.interfaces, layouts, functions, conversions })
}

/// The passes that make a function, in order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pass {
    Elaborate,
    Prune,
    Simplify,
    Views,
    LastUse,
}

impl Pass {
    pub const ALL: [Self; 5] =
        [Self::Elaborate, Self::Prune, Self::Simplify, Self::Views, Self::LastUse];

    pub fn name(self) -> &'static str {
        match self {
            Self::Elaborate => "elaborate",
            Self::Prune => "prune",
            Self::Simplify => "simplify",
            Self::Views => "views",
            Self::LastUse => "last_use",
        }
    }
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
    /// It is written, and only `sync` methods use it.
    UnderLock,
    /// It is written, and some use is outside the lock.
    Concurrent,
}

/// Makes an object in a subtype into one in a declared state.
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
    /// `new Main().main()`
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

    /// How the object's fields are borrowed, if they are.
    pub fn borrowing(&self) -> Option<Borrowing> {
        self.interface()?.borrowing
    }

    /// The state of the receiver, if it is shared.
    pub fn shared_state(&self) -> Option<StateId> {
        match self.receiver() {
            Receiver::Shared(state) => Some(state),
            _ => None,
        }
    }
}
