//! The items of a class that is made of Rust `impl` blocks.
//!
//! The user's Rust must be read in the user's scope, where any name may mean anything. So it stands
//! in a module that repeats that scope, and what is generated there spells out every path:
//!
//! ```text
//! pub struct Message<S> { state: S }
//! mod message_tags { pub enum Body {} }            what each guard says, free of parameters
//! pub mod message {
//!     pub struct Body<W> { guard, inner: Packet<W> }                     `states`
//!     pub enum AfterPoll<S0, V0, S1> { … }                               `choices`
//! }
//! mod message_rust {
//!     use super::super::*;                                               `scope`
//!     trait __Adapter0 { … }  impl __Adapter0 for Packet<W> { … }        `adapter`
//!     impl<W> Message<message::Body<W>> { pub fn send(self) … }          `impls`, `method`, `outcome`
//! }
//! impl Message<message::Body> { fn __mool_send(self) … }                 `from_mool`, `crossing`
//! ```

mod adapter;
mod attributes;
mod choices;
mod crossing;
mod from_mool;
mod impls;
mod method;
mod outcome;
mod scope;
mod states;

use mool_front::program::{ClassId, MethodId, RustClass, RustOffer, StateId};
use mool_front::rust::{self, TypeId};
use mool_front::usage::Transition;
use mool_rust::{Block, BlockType, Blocks, Function};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::types::Site;
use crate::{Generator, Output};
use choices::Choices;
pub use from_mool::MoolCalls;

/// How many modules stand between the user's scope and the user's Rust, if no file is imported.
const DEPTH: usize = 2;

struct ClassWriter<'a> {
    generator: &'a Generator<'a>,
    id: ClassId,
    rust: &'a RustClass,
    blocks: &'a Blocks,
    choices: Choices,
}

/// A Rust function in one of its offers.
#[derive(Clone, Copy)]
struct Call<'a> {
    /// Its position in the class's description.
    number: usize,
    described: &'a rust::Function,
    block: &'a Block,
    function: &'a Function,
    method: MethodId,
    offer: &'a RustOffer,
    /// Absent for a constructor.
    transition: Option<&'a Transition>,
    /// The state that offers it, or that a constructor gives.
    state: StateId,
}

impl Generator<'_> {
    /// All Mool code must have been written, so that its calls are known.
    pub fn rust_class(&self, id: ClassId, rust: &RustClass) -> Vec<TokenStream> {
        let pieces = rust.blocks.iter().map(|&block| self.users_rust(block, DEPTH));
        let Ok(blocks) = Blocks::parse(pieces.collect()) else {
            self.note_broken(None, "blocks that were checked cannot be read again");
            return Vec::new();
        };
        let mut writer =
            ClassWriter { generator: self, id, rust, blocks: &blocks, choices: Choices::default() };
        writer.choices = writer.find_choices();
        let mut items = vec![self.class_type(id)];
        items.extend(writer.tags());
        items.extend([writer.state_module(), writer.rust_module()]);
        items.extend(writer.calls_from_mool());
        items
    }
}

impl<'a> ClassWriter<'a> {
    fn rust_module(&self) -> TokenStream {
        let name = &self.generator.names.class(self.id).rust_module;
        let mut items = self.imports();
        items.extend(self.adapters());
        items.extend(self.constructor_impls());
        for state in self.states() {
            items.extend(self.method_impls(state));
            items.extend(self.standard_impls(state));
        }
        items.extend(self.held_types());
        // Paths are spelt out here, whatever the user has imported. The lint passes over a macro's.
        let is_text = self.generator.unit.output != Output::Macro;
        let allow = is_text.then(|| quote!(#[allow(unused_qualifications)]));
        quote!(#allow mod #name { #(#items)* })
    }

    /// All but `end`.
    fn states(&self) -> impl Iterator<Item = StateId> + use<'a> {
        self.generator.states_with_structs(self.id)
    }

    fn held(&self, state: StateId) -> &'a BlockType {
        &self.blocks.types[self.rust.holds[&state].0]
    }

    /// The `cfg` of what names a type, which may exist only where one of its blocks is compiled.
    fn condition(&self, ty: TypeId) -> Option<TokenStream> {
        attributes::any_compiled(self.blocks.blocks.iter().filter(|it| it.instance.id == ty))
    }

    /// The class's type for an object in `state`.
    fn object_type(&self, state: StateId, arguments: &[TokenStream]) -> TokenStream {
        let (class, state) =
            (&self.generator.names.class(self.id).ty, self.state_type(state, arguments));
        quote!(super::#class<#state>)
    }

    fn state_type(&self, state: StateId, arguments: &[TokenStream]) -> TokenStream {
        with_arguments(self.generator.state_struct(state, Site::Rust), arguments)
    }

    /// An object in `state` around a Rust value.
    fn object(&self, state: StateId, value: &TokenStream) -> TokenStream {
        let (generator, described) = (self.generator, &self.generator.program[state]);
        let (class, mool) = (&generator.names.class(self.id).ty, generator.runtime(Site::Rust));
        let fields = match (described.is_linear(), described.must_go_on()) {
            (false, _) => quote!(shared: ::std::sync::Arc::new(#value)),
            (true, false) => quote!(inner: #value),
            (true, true) => quote!(inner: #value, guard: #mool::Guard::new()),
        };
        let state = generator.state_struct(state, Site::Rust);
        quote!(super::#class { state: #state { #fields } })
    }

    /// The functions behind one offer of `state`, or behind a constructor that gives it.
    fn calls(
        &self,
        state: StateId,
        method: MethodId,
        transition: Option<&'a Transition>,
    ) -> Vec<Call<'a>> {
        let offer = &self.rust.offers[&(transition.map(|_| state), method)];
        let call = |&number: &usize| {
            let described = &self.rust.description.functions[number];
            let (block, function) = self.function(described);
            Call { number, described, block, function, method, offer, transition, state }
        };
        offer.functions.iter().map(call).collect()
    }

    fn calls_in(&self, state: StateId) -> Vec<Call<'a>> {
        let transitions = &self.generator.program[state].transitions;
        transitions.iter().flat_map(|offer| self.calls(state, offer.method, Some(offer))).collect()
    }

    fn function(&self, described: &rust::Function) -> (&'a Block, &'a Function) {
        let (block, position) = described.position;
        let block = &self.blocks.blocks[block];
        (block, &block.functions[position])
    }

    fn name(&self, call: &Call) -> Ident {
        let mut name = call.function.signature.ident.clone();
        name.set_span(self.generator.unit.origins.mark(call.described.name.span));
        name
    }
}

fn with_arguments(path: TokenStream, arguments: &[TokenStream]) -> TokenStream {
    if arguments.is_empty() { path } else { quote!(#path<#(#arguments),*>) }
}

/// Generated code needs no warning of its own, and a method that is allowed to be unused keeps
/// rustc from calling the user's function unused.
fn quiet() -> TokenStream {
    quote!(#[allow(warnings)])
}
