//! An extern class that is made of Rust `impl` blocks, once its usage is known to fit them.

use super::{MethodId, StateId, Type};
use crate::ordered::OrderedMap;
use crate::rust::{Description, TypeId};
use crate::source::Span;
use crate::syntax::ast::{Name, RustBlocks};

#[derive(Clone, Debug, Default)]
pub struct RustClass {
    pub blocks: Vec<Span>,
    /// Its one block is a real `impl`, whose bodies are no adapters.
    pub is_attribute: bool,
    pub description: Description,
    /// In the order of the usage, each with the state that it gives.
    pub constructors: Vec<(MethodId, StateId)>,
    /// The Rust type of each state but `end`.
    pub holds: OrderedMap<StateId, TypeId>,
    /// For each transition, and without a state for each constructor.
    pub offers: OrderedMap<(Option<StateId>, MethodId), RustOffer>,
    /// Mool code names the class.
    pub is_used_by_mool: bool,
}

impl RustClass {
    pub(crate) fn of(syntax: &RustBlocks) -> Self {
        Self {
            blocks: syntax.blocks.clone(),
            is_attribute: syntax.is_attribute,
            description: syntax.description.clone().unwrap_or_default(),
            ..Self::default()
        }
    }
}

#[derive(Clone, Debug)]
pub struct RustOffer {
    /// Positions in the description. There are several where `cfg` or a block's header picks one.
    pub functions: Vec<usize>,
    /// Those of a labelled choice, in the order in which they are written.
    pub labels: Vec<RustLabel>,
}

#[derive(Clone, Debug)]
pub struct RustLabel {
    pub name: Name,
    /// The brackets with the types of its values.
    pub values: Option<Span>,
    /// Its position among the transition's next states.
    pub side: usize,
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
