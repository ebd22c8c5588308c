//! A checked program with everything explicit: what each state stores, and each body with its
//! states, joins and last uses. The generator that reads it decides nothing about Mool.
//!
//! `plan` chooses the functions, `layout` the stored fields, and `elaborate` writes the bodies,
//! which `prune`, `simplify` and `last_use` then go over in that order.

mod body;
mod elaborate;
mod last_use;
mod layout;
mod plan;
mod prune;
mod shape;
mod simplify;
mod walk;

pub use crate::usage::Outcome;
pub use body::*;
pub use shape::Shape;

use crate::flow::Analysis;
use crate::ordered::OrderedMap;
use crate::program::{FieldId, MethodId, Program, StateId};

/// `analysis` is of `program`, and neither had an error.
pub fn make_explicit(program: &Program, analysis: &Analysis) -> Typed {
    let plan = plan::Plan::new(program, analysis);
    let mut layouts = layout::of_states(program, analysis, &plan);
    let finish = |job| {
        let mut function = elaborate::function(&plan, &layouts, job);
        prune::prune(&mut function);
        simplify::simplify(&mut function);
        last_use::mark(&mut function);
        function
    };
    let functions: Vec<Function> = plan.jobs.iter().map(finish).collect();
    layout::note_unlocked_accesses(&functions, &mut layouts);
    let conversions = layout::conversions(&plan, &layouts);
    Typed { layouts, functions, conversions }
}

pub struct Typed {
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
    /// The shared state in which it runs.
    pub shared: Option<StateId>,
    /// It holds the lock of that state while it runs.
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
    Constructor(MethodId),
    /// An outside call. A method that the state does not offer is called only by its threads.
    Method(StateId, MethodId),
    /// A self call, over just the fields that it touches.
    Helper(MethodId, Signature),
}

#[derive(Clone)]
pub struct Signature {
    pub inputs: Vec<Input>,
    /// The result comes as a choice, since its sides differ in their effects.
    pub has_sides: bool,
    /// The fields that it gives back, for each way in which it can end. Without sides, success is side 0.
    pub outputs: OrderedMap<Outcome, Vec<(FieldId, Shape)>>,
}

#[derive(Clone)]
pub struct Input {
    pub field: FieldId,
    pub shape: Shape,
    /// The caller keeps it.
    pub is_lent: bool,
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
    pub fn method(&self) -> Option<MethodId> {
        match *self {
            Self::Start => None,
            Self::Constructor(method) | Self::Method(_, method) | Self::Helper(method, _) => {
                Some(method)
            }
        }
    }
}
