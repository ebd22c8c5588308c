//! Writes the items of a class.
//!
//! The user's Rust must be read in the user's scope, where any name may mean anything. So it stands
//! in a module that repeats that scope, and what is generated there spells out every path:
//!
//! ```text
//! pub struct Message<S> { state: S }
//! pub mod message {
//!     pub struct Body<W> { guard, inner: Packet<W> }                     `states`
//!     pub enum AfterPoll<S0, V0, S1> { … }                               `choices`
//! }
//! mod message_rust {
//!     use super::super::*;                                               `scope`
//!     trait __Adapter0 { … }  impl __Adapter0 for Packet<W> { … }        `adapter`
//!     impl<W> Message<message::Body<W>> { pub fn send(self) … }          `impls`, `method`, `outcome`
//! }
//! ```
//!
//! `entry` tells the generator of Mool code how to call these methods.

mod adapter;
mod choices;
mod entry;
mod hidden_result;
mod impls;
mod mentions;
mod method;
mod outcome;
mod scope;
mod states;

use choices::Choices;
pub use entry::{ChoiceVariant, Entry};
use mool_typestate::names::{StateNames, TypeNames, method_ident};
use mool_typestate::{Home, Output, Setting, Typestate};
use mool_usage::automaton::{MethodId, StateId, Transition};
use mool_usage::ordered::OrderedSet;
use mool_usage::source::Span;
use proc_macro2::{Ident, TokenStream};
use quote::quote;
pub use scope::{held_name, scope_of_links};

use crate::class::{Class, Offer};
use crate::description::{self, TypeId};
use crate::rust::attributes::any_compiled;
use crate::rust::block_type::BlockType;
use crate::rust::blocks::{Block, BlockFn, Blocks};
use crate::rust::moved_piece;
use crate::rust::uses::Import;

/// How many modules stand between the user's scope and the user's Rust, if no file is imported.
pub const DEPTH: usize = 2;

/// What a Mool program adds to a class in it. A class that stands alone has the default.
#[derive(Default)]
pub struct Surroundings<'a> {
    /// Those before `extern class`, for the class's struct.
    pub attributes: TokenStream,
    pub has_must_use: bool,
    /// What the `use` lines of its file import, each with its line.
    pub imports: Vec<(Span, Import)>,
    /// The path for a name that the program declares, given whether type arguments follow it.
    pub meaning: Option<&'a Meaning<'a>>,
    pub is_used_by_mool: bool,
    /// The offers that Mool code calls.
    pub mool_calls: OrderedSet<(StateId, MethodId)>,
}

type Meaning<'a> = dyn Fn(&str, bool) -> Option<TokenStream> + 'a;

pub struct Writer<'a> {
    class: &'a Class,
    setting: Setting<'a>,
    names: &'a TypeNames,
    surroundings: Surroundings<'a>,
    state_names: StateNames,
    method_names: Vec<Ident>,
    blocks: Blocks,
    choices: Choices,
}

/// A Rust function in one of its offers.
#[derive(Clone, Copy)]
struct Call<'a> {
    /// Its position in the class's description.
    number: usize,
    described: &'a description::Function,
    block: &'a Block,
    function: &'a BlockFn,
    method: MethodId,
    offer: &'a Offer,
    /// Absent for a constructor.
    transition: Option<&'a Transition>,
    /// The state that offers it, or that a constructor gives.
    state: StateId,
}

impl<'a> Writer<'a> {
    /// `class` must not be broken. There is no writer if its blocks cannot be read again, which would
    /// be a bug.
    pub fn new(
        class: &'a Class,
        setting: Setting<'a>,
        names: &'a TypeNames,
        surroundings: Surroundings<'a>,
    ) -> Option<Self> {
        let pieces = class.blocks.iter().map(|&block| moved_piece(&setting, block, DEPTH));
        let blocks = Blocks::parse(pieces.collect::<Option<_>>()?, class.notation).ok()?;
        let mut state_names = StateNames::default();
        state_names.add(class.protocol(), setting.origins);
        let mut writer = Self {
            class,
            setting,
            names,
            surroundings,
            state_names,
            method_names: class.methods.keys().map(|name| method_ident(name)).collect(),
            blocks,
            choices: Choices::default(),
        };
        writer.choices = writer.find_choices();
        Some(writer)
    }

    /// All the items of the class, which are to stand in the private module that is called the top.
    pub fn items(&self) -> Vec<TokenStream> {
        let mut items = vec![self.class_struct()];
        items.extend(self.guards());
        items.extend([self.state_module(), self.rust_module()]);
        items
    }

    fn rust_module(&self) -> TokenStream {
        let name = &self.names.rust_module;
        let mut items = self.imports();
        items.extend(self.adapters());
        items.extend(self.constructor_impls());
        for state in self.states() {
            items.extend(self.method_impls(state));
            items.extend(self.standard_impls(state));
        }
        items.extend(self.held_types());
        items.extend(self.hidden_result_probes());
        items.extend(self.mentions_of_states());
        // Paths are spelt out here, whatever the user has imported. The lint passes over a macro's.
        let is_text = self.setting.output != Output::Macro;
        let allow = is_text.then(|| quote!(#[allow(unused_qualifications)]));
        quote!(#allow mod #name { #(#items)* })
    }

    fn typestate(&self) -> Typestate<'_> {
        Typestate {
            setting: self.setting,
            protocol: self.class.protocol(),
            home: Home::UsersScope,
            names: self.names,
            state_names: &self.state_names,
            method_names: &self.method_names,
        }
    }

    /// The states that hold a value, which are all but `end`.
    fn states(&self) -> impl Iterator<Item = StateId> {
        self.class.states.ids().filter(|state| self.class.holds.contains_key(state))
    }

    fn held(&self, state: StateId) -> &BlockType {
        &self.blocks.types[self.class.holds[&state].0]
    }

    /// The `cfg` of what names a type, which may exist only where one of its blocks is compiled.
    fn condition(&self, ty: TypeId) -> Option<TokenStream> {
        any_compiled(self.blocks.blocks.iter().filter(|it| it.instance.id == ty))
    }

    /// The functions behind one offer of `state`, or behind a constructor that gives it.
    fn calls(&self, state: StateId, method: MethodId, is_constructor: bool) -> Vec<Call<'_>> {
        let transition = self.class.states[state].transition(method).filter(|_| !is_constructor);
        let offer = &self.class.offers[&(transition.map(|_| state), method)];
        let call = |&number: &usize| {
            let described = &self.class.description.functions[number];
            let (block, function) = self.function(described);
            Call { number, described, block, function, method, offer, transition, state }
        };
        offer.functions.iter().map(call).collect()
    }

    fn calls_in(&self, state: StateId) -> Vec<Call<'_>> {
        let offers = self.class.states[state].transitions.iter();
        offers.flat_map(|offer| self.calls(state, offer.method, false)).collect()
    }

    fn function(&self, described: &description::Function) -> (&Block, &BlockFn) {
        let (block, position) = described.position;
        let block = &self.blocks.blocks[block];
        (block, &block.functions[position])
    }

    fn name(&self, call: &Call) -> Ident {
        let mut name = call.function.signature.ident.clone();
        name.set_span(self.setting.origins.mark(call.described.name.span));
        name
    }
}

/// Generated code needs no warning of its own, and a method that is allowed to be unused keeps
/// rustc from calling the user's function unused.
fn quiet() -> TokenStream {
    quote!(#[allow(warnings)])
}
