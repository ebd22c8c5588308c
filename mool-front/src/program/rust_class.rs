//! A Rust class, as a part of a program.

use super::{MethodId, StateId, Type};
use crate::diagnostic::Diagnostic;
use crate::usage::Subtyping;

/// The program has a copy of each of its states, whose transitions name methods as Mool sees them.
#[derive(Debug)]
pub struct RustClass {
    /// It has its own numbers for states and methods.
    pub class: mool_class::Class,
    /// The copy of its first state, which the others follow in their order.
    pub end: StateId,
    /// In the order of the usage, each with the state that it gives.
    pub constructors: Vec<(MethodId, StateId)>,
    /// Mool code names the class.
    pub is_used_by_mool: bool,
}

impl RustClass {
    /// The program's copy of one of the class's own states.
    pub fn copy_of(&self, own: StateId) -> StateId {
        StateId(self.end.0 + own.0)
    }

    pub fn own_state(&self, copy: StateId) -> StateId {
        StateId(copy.0 - self.end.0)
    }

    /// Gives the subtypes of each state. `declared` are those that some type of the program declares.
    pub(crate) fn find_subtypes(
        &mut self,
        declared: &[StateId],
        subtyping: &mut Subtyping,
    ) -> Result<Vec<(StateId, Vec<StateId>)>, Box<Diagnostic>> {
        let declared: Vec<StateId> = declared.iter().map(|&copy| self.own_state(copy)).collect();
        self.class.find_subtypes(&declared, subtyping)?;
        let of_state = |own: StateId| {
            let subtypes = self.class.states[own].subtypes.iter().map(|&it| self.copy_of(it));
            (self.copy_of(own), subtypes.collect())
        };
        Ok(self.class.states.ids().map(of_state).collect())
    }
}

/// A Rust function as Mool code sees it. That depends on the offer as well: `pop` gives an `int?`
/// in one state, and decides a choice in another. So one name can have several methods.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct RustMethod {
    /// Why Mool code cannot call it. Its parameters and its result then say nothing.
    pub obstacle: Option<String>,
    /// What it gives, if it is a constructor.
    pub makes: Option<Type>,
    /// As the user wrote it.
    pub signature: String,
}
