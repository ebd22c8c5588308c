//! Adapters: functions with a body in a block of an `extern class`.
//!
//! Each becomes the method of a private trait, since only so can `self` be a value of a foreign
//! type. Its name is changed, so that `self.push(…)` in the adapter `push` is the type's own.

use mool_typestate::tokens::with_arguments;
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::Lifetime;

use super::method::{explicit_arguments, receiver};
use super::{Call, Writer, quiet};
use crate::description::{self, Notation};
use crate::rust::attributes::attributes_named;
use crate::rust::block_type::parameter_as_argument;
use crate::rust::blocks::{Block, BlockFn};
use crate::rust::opaque::has_impl_trait;
use crate::rust::rewrite::{Replacement, replace_names, without_captures};

/// These are on the class's method, which is what callers see.
const FOR_CALLERS_ONLY: [&str; 3] = ["deprecated", "doc", "must_use"];

impl Writer<'_> {
    pub(super) fn is_adapter(&self, function: &BlockFn) -> bool {
        function.body.is_some() && self.class.notation == Notation::ExternClass
    }

    pub(super) fn adapters(&self) -> Vec<TokenStream> {
        let all = self.class.description.functions.iter().enumerate();
        let adapters = all.filter(|(_, described)| {
            described.unofferable.is_none() && self.is_adapter(self.function(described).1)
        });
        adapters.map(|(number, described)| self.adapter(number, described)).collect()
    }

    /// `arguments` begin with the receiver, if there is one.
    pub(super) fn adapter_call(&self, call: &Call, mut arguments: Vec<TokenStream>) -> TokenStream {
        let ty = &call.block.ty;
        let of_trait = self.adapter_trait(call.number, call.described);
        let name = adapter_name(call.described);
        let generics = explicit_arguments(&call.function.signature.generics);
        if needs_witness(call.function) {
            arguments.push(quote!(::core::marker::PhantomData));
        }
        quote!(<#ty as #of_trait>::#name #generics(#(#arguments),*))
    }

    /// The `impl Trait` of a trait's method may hold any argument. So must that of its caller, which
    /// before the edition 2024 it does only if the word `impl` is the macro's own.
    pub(super) fn capturing_all(&self, result: TokenStream) -> TokenStream {
        replace_names(result, &mut |mention| {
            let span = self.setting.origins.beside(mention.ident.span());
            Replacement::of(Ident::new("impl", span)).filter(|_| mention.name == "impl")
        })
    }

    fn adapter_trait(&self, number: usize, described: &description::Function) -> TokenStream {
        let generics = &self.function(described).0.generics;
        let name = trait_name(number);
        let arguments = generics.params.iter().map(parameter_as_argument);
        with_arguments(quote!(#name), &arguments.collect::<Vec<_>>())
    }

    fn adapter(&self, number: usize, described: &description::Function) -> TokenStream {
        let (block, function) = self.function(described);
        let ty = &block.ty;
        let generics = &block.generics;
        let clause = &block.generics.where_clause;
        let name = adapter_name(described);

        let unnamed = function.params().map(|syn::PatType { attrs, ty, .. }| {
            let condition = attributes_named(attrs, &["cfg"]);
            quote!(#condition _: #ty)
        });
        let declaration = header(block, function, &name, &quote!(self), unnamed.collect());
        let declaration = without_captures(declaration);

        // Under macro hygiene, the body sees only the user's own `self`.
        let written_self = function.written.receiver().map(|it| {
            let mutability = &it.mutability;
            let name = &it.self_token;
            quote!(#mutability #name)
        });
        let params = function.params().map(ToTokens::to_token_stream).collect();
        let definition = header(block, function, &name, &written_self.unwrap_or_default(), params);

        let of_block = attributes_named(&block.attributes, &["cfg", "allow"]);
        let of_function = attributes_named(&function.attributes, &["cfg"]);
        let kept = function
            .attributes
            .iter()
            .filter(|it| !FOR_CALLERS_ONLY.iter().any(|name| it.path().is_ident(name)));
        // These are about what the trait has made of the signature.
        let is_opaque = needs_witness(function) || has_impl_trait(function.result());
        let refines =
            is_opaque.then(|| quote!(#[allow(refining_impl_trait, mismatched_lifetime_syntaxes)]));
        let trait_name = trait_name(number);
        let of_trait = self.adapter_trait(number, described);
        let quiet = quiet();
        let body = &function.body;
        let items = quote! {
            #of_block #of_function #quiet
            trait #trait_name #generics: ::core::marker::Sized #clause { #declaration; }
            #of_block #of_function #refines
            impl #generics #of_trait for #ty #clause { #(#kept)* #definition #body }
        };
        let place = described.name.span;
        self.setting.items_at(place, items)
    }
}

fn trait_name(number: usize) -> Ident {
    format_ident!("__Adapter{number}")
}

fn adapter_name(described: &description::Function) -> Ident {
    format_ident!("__adapter_{}", described.name.text.trim_start_matches('_'))
}

/// In a trait, `&self` tells nothing of how long the block's parameters live, and an opaque result
/// needs to know. An argument of type `PhantomData<&Type>` tells it.
fn needs_witness(function: &BlockFn) -> bool {
    let is_opaque = function.signature.asyncness.is_some() || has_impl_trait(function.result());
    is_opaque && function.taking.is_reference()
}

/// A signature, from `fn` on, with this receiver and these parameters.
fn header(
    block: &Block,
    function: &BlockFn,
    name: &Ident,
    self_name: &TokenStream,
    mut params: Vec<TokenStream>,
) -> TokenStream {
    let signature = &function.signature;
    let ty = &block.ty;
    let mut generics = signature.generics.clone();
    let mut lifetime = function.taking.lifetime.clone().filter(|lifetime| lifetime.ident != "_");
    if needs_witness(function) {
        let lifetime = lifetime.get_or_insert_with(|| {
            let new = Lifetime::new("'__this", Span::call_site());
            generics.params.insert(0, syn::parse_quote!(#new));
            new
        });
        params.push(quote!(_: ::core::marker::PhantomData<&#lifetime #ty>));
    }
    if signature.receiver().is_some() {
        params.insert(0, receiver(&function.taking, lifetime.as_ref(), self_name));
    }
    let asyncness = &signature.asyncness;
    let output = function.with_captures(block, &signature.output);
    let clause = &generics.where_clause;
    quote!(#asyncness fn #name #generics(#(#params),*) #output #clause)
}
