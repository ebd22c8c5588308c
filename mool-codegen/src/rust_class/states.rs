//! The module of a Rust class's states, and the standard traits that they have.

use mool_front::program::StateId;
use mool_rust::{BlockType, parameter_as_argument, parameter_name, single_bounds};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics};

use super::{ClassWriter, quiet, with_arguments};
use crate::Output;
use crate::any::{Any, Variant};
use crate::class::debug_impl;
use crate::docs::doc;
use crate::names::plain;
use crate::types::Site;

impl ClassWriter<'_> {
    /// A guard that named its state's parameters would make rustc check them when it is dropped.
    pub(super) fn tags(&self) -> Vec<TokenStream> {
        let generator = self.generator;
        let module = &generator.names.class(self.id).tag_module;
        let guarded: Vec<StateId> =
            self.states().filter(|&state| generator.program[state].must_go_on()).collect();
        let names: Vec<_> = guarded.iter().map(|&state| generator.names.state(state)).collect();
        let declarations =
            (!guarded.is_empty()).then(|| quote!(mod #module { #(pub(super) enum #names {})* }));
        let facts = guarded
            .iter()
            .zip(&names)
            .map(|(&state, name)| generator.guard_facts(state, &quote!(#module::#name)));
        declarations.into_iter().chain(facts).collect()
    }

    pub(super) fn state_module(&self) -> TokenStream {
        let names = self.generator.names.class(self.id);
        let (module, rust_module) = (&names.module, &names.rust_module);
        let (docs, quiet) = (doc(&format!("The states of `{}`.", names.ty)), quiet());
        let scope = self.generator.maybe_unused(quote!(use super::#rust_module::*;));
        let states = self.states().map(|state| self.state_struct(state));
        let (choices, any) = (self.choices.enums(), self.any());
        quote!(#docs #quiet pub mod #module { #scope #(#states)* #(#choices)* #any })
    }

    fn state_struct(&self, state: StateId) -> TokenStream {
        let (generator, held) = (self.generator, self.held(state));
        let (name, described) = (generator.names.state(state), &generator.program[state]);
        let BlockType { ty, generics } = held;
        let [ty, parameters, clause] = [
            ty.to_token_stream(),
            generics.to_token_stream(),
            generics.where_clause.to_token_stream(),
        ]
        .map(|tokens| self.seen_from_states(tokens, generics));
        let (mool, tags) =
            (generator.runtime(Site::Rust), &generator.names.class(self.id).tag_module);
        let fields = match (described.is_linear(), described.must_go_on()) {
            (false, _) => quote!(pub(super) shared: ::std::sync::Arc<#ty>),
            (true, false) => quote!(pub(super) inner: #ty),
            (true, true) => {
                quote!(pub(super) guard: #mool::Guard<super::#tags::#name>, pub(super) inner: #ty)
            }
        };
        let condition = self.condition(self.rust.holds[&state]);
        let aliases = generator.names.state_aliases(state).iter().map(|alias| {
            let docs = doc(&format!("Another name of `{name}`."));
            let (parameters, target) = (
                generics.params.iter().map(without_bounds),
                with_arguments(quote!(self::#name), &held.own_arguments()),
            );
            let alias = with_arguments(quote!(#alias), &parameters.collect::<Vec<_>>());
            quote!(#condition #docs pub type #alias = #target;)
        });
        let docs = generator.state_docs(state);
        let item =
            quote!(#condition #docs pub struct #name #parameters #clause { #fields } #(#aliases)*);
        self.at_header(state, item)
    }

    /// An item that can be wrong only if the header of the state's type is.
    fn at_header(&self, state: StateId, item: TokenStream) -> TokenStream {
        let header = self.rust.description.types[self.rust.holds[&state].0].span;
        self.generator.unit.at_line(header, self.generator.placed(item, header))
    }

    /// `Debug`, `Clone` and `From` its subtypes, none of which asks anything of the parameters.
    pub(super) fn standard_impls(&self, state: StateId) -> Vec<TokenStream> {
        let (generator, held) = (self.generator, self.held(state));
        let (generics, clause, arguments) =
            (&held.generics, &held.generics.where_clause, held.own_arguments());
        let ty = self.state_type(state, &arguments);
        // A state without methods keeps its value only to drop it, and rustc would call that dead.
        let is_unread = generator.program[state].transitions.is_empty();
        let (shown, read) =
            (plain(generator.names.state(state)), is_unread.then(|| quote!(_ = &self.inner;)));
        let mut items = vec![debug_impl(generics, &ty, &shown, "__formatter", read)];
        if !generator.program[state].is_linear() {
            items.push(quote! {
                impl #generics ::core::clone::Clone for #ty #clause {
                    fn clone(&self) -> Self { Self { shared: ::core::clone::Clone::clone(&self.shared) } }
                }
            });
        }
        let (to, object) = (
            self.object_type(state, &arguments),
            self.object(state, &quote!(__object.state.inner)),
        );
        for &subtype in &generator.program[state].subtypes {
            let (from, disarm) = (
                self.object_type(subtype, &arguments),
                generator.disarm(subtype, &quote!(__object)),
            );
            items.push(quote! {
                impl #generics ::core::convert::From<#from> for #to #clause {
                    #[inline]
                    fn from(__object: #from) -> Self { #disarm #object }
                }
            });
        }
        if generator.unit.output == Output::Included {
            let mool = generator.runtime(Site::Rust);
            items.push(
                quote!(impl #generics #mool::Reachable<#to> for () #clause { type Items = #to; }),
            );
        }
        let (condition, quiet) = (self.condition(self.rust.holds[&state]), quiet());
        items.iter().map(|item| self.at_header(state, quote!(#condition #quiet #item))).collect()
    }

    fn any(&self) -> Option<TokenStream> {
        let generator = self.generator;
        if !generator.program[self.id].options.any {
            return None;
        }
        let generics = united(self.states().map(|state| &self.held(state).generics));
        let variant = |state| Variant {
            state,
            ty: self.object_type(state, &self.held(state).own_arguments()),
            condition: self.condition(self.rust.holds[&state]),
        };
        let any = Any {
            parameters: self.seen_from_states(generics.to_token_stream(), &generics),
            arguments: generics.params.iter().map(parameter_as_argument).collect(),
            clause: self.seen_from_states(generics.where_clause.to_token_stream(), &generics),
            variants: self.states().map(variant).collect(),
        };
        Some(generator.any(self.id, &any))
    }
}

/// A type alias checks no bounds, but a constant needs its type.
fn without_bounds(param: &GenericParam) -> TokenStream {
    match param {
        GenericParam::Const(param) => param.to_token_stream(),
        _ => parameter_as_argument(param),
    }
}

/// The parameters of all, matched by name, with the bounds of all.
fn united<'g>(all: impl Iterator<Item = &'g Generics>) -> Generics {
    let mut united = Generics::default();
    for generics in all {
        let mut bounds = single_bounds(generics);
        for param in &generics.params {
            let known =
                united.params.iter().find(|known| parameter_name(known) == parameter_name(param));
            match (known, param) {
                (None, GenericParam::Lifetime(_)) => {
                    united.params.insert(united.lifetimes().count(), param.clone())
                }
                (None, _) => united.params.push(param.clone()),
                (Some(known), _) if may_be_unsized(known) && !may_be_unsized(param) => {
                    let name = parameter_as_argument(param);
                    bounds.push(quote!(#name: ::core::marker::Sized));
                }
                (Some(_), _) => {}
            }
        }
        super::impls::add_bounds(&mut united, bounds);
    }
    united
}

pub(super) fn may_be_unsized(param: &GenericParam) -> bool {
    param.to_token_stream().into_iter().any(|tree| mool_rust::rewrite::is_punct(&tree, '?'))
}
