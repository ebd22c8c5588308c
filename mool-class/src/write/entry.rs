//! What the generator of Mool code needs, to call a method of a Rust class.

use std::sync::Arc;

use mool_typestate::Origin;
use mool_usage::automaton::{MethodId, StateId};
use proc_macro2::{Ident, TokenStream};

use super::{Call, Writer};
use crate::description::Function;
use crate::rust::attributes::has_attribute;

/// A method of a state, or a constructor, as code at the top can call it.
pub struct Entry<'a> {
    pub function: &'a Function,
    pub name: Ident,
    /// It takes `self: Pin<&mut Self>`.
    pub is_pinned: bool,
    pub is_deprecated: bool,
    /// In an error that is written as a pair, the position of the object that is given back.
    pub given_back: Option<usize>,
    /// The path and the variants of the enum that it gives, if a label decides the next state.
    pub choice: Option<(TokenStream, Vec<ChoiceVariant>)>,
}

pub struct ChoiceVariant {
    pub label: Ident,
    /// The label as the usage has it.
    pub written: Arc<str>,
    /// How many values follow the object in it.
    pub values: usize,
}

impl Writer<'_> {
    /// For an offer of `state`, or a constructor that gives it.
    pub fn entry(&self, state: StateId, method: MethodId, is_constructor: bool) -> Entry<'_> {
        let call = self.calls(state, method, is_constructor)[0];
        let is_in_trait =
            !is_constructor && self.implements(state, call.block, &self.calls_in(state));
        let mut name = if is_in_trait { self.name_for_mool(&call) } else { self.name(&call) };
        // So marked, the call counts as the user's Rust, whose errors `run` shows at this place.
        name.set_span(self.setting.origins.span(Origin::Written(call.described.name.span)));
        let choice = (!call.offer.labels.is_empty()).then(|| {
            let (path, sides) = self.choice(&call);
            let variants = sides.iter().map(|side| ChoiceVariant {
                label: side.label.clone(),
                written: side.written.clone(),
                values: side.other_values().len(),
            });
            (path, variants.collect())
        });
        Entry {
            function: call.described,
            name,
            is_pinned: call.function.taking.pin.is_some() && !self.consumes(&call),
            is_deprecated: has_attribute(&call.function.attributes, "deprecated"),
            given_back: self.given_back(&call),
            choice,
        }
    }

    pub(super) fn is_called_by_mool(&self, call: &Call) -> bool {
        call.offer.functions[0] == call.number
            && self.surroundings.mool_calls.contains(&(call.state, call.method))
    }
}
