//! One method of a state: its signature, and its call of the user's function.

use mool_typestate::docs::{CONSTRUCTOR_SUMMARY, doc};
use mool_typestate::names::plain;
use mool_usage::automaton::{Next, OfferKind};
use mool_usage::ordered::OrderedSet;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{GenericParam, Generics, Lifetime, Pat, PatIdent, Visibility};

use super::impls::add_bounds;
use super::outcome::Outcome;
use super::{Call, Writer};
use crate::description::Receiver;
use crate::rust::attributes::{attributes_named, has_attribute};
use crate::rust::block_type::{parameter_as_argument, single_bounds};
use crate::rust::blocks::{Block, BlockFn};
use crate::rust::signature::Taking;

/// The attributes that tell a caller something. The others belong to the user's body.
const FOR_CALLERS: [&str; 7] =
    ["allow", "cfg", "deprecated", "doc", "must_use", "target_feature", "track_caller"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placement {
    /// As a method of the state itself.
    Own,
    InTrait,
    /// As a private copy of a trait's method, for Mool code, which has no trait in scope.
    ForMool,
}

impl Writer<'_> {
    /// `outer` are the generics of its block that its `impl` cannot have.
    pub(super) fn method(
        &self,
        call: &Call,
        placement: Placement,
        outer: &Generics,
    ) -> TokenStream {
        let Call { function, block, .. } = *call;
        let names = self.param_names(function);
        let Outcome { result, body, bounds } = self.outcome(call, self.users_call(call, &names));
        let result = if self.is_adapter(function) { self.capturing_all(result) } else { result };
        let mut generics = joined(outer, &function.signature.generics);
        if placement != Placement::InTrait {
            let known: Vec<String> =
                single_bounds(&block.generics).iter().map(TokenStream::to_string).collect();
            add_bounds(
                &mut generics,
                bounds.into_iter().filter(|bound| !known.contains(&bound.to_string())).collect(),
            );
        }
        let (name, visibility) = match (placement, &function.visibility) {
            (Placement::InTrait, _) => (self.name(call), quote!()),
            (Placement::ForMool, _) => (self.name_for_mool(call), quote!(pub(super))),
            (Placement::Own, Visibility::Inherited | Visibility::Public(_)) => {
                (self.name(call), quote!(pub))
            }
            (Placement::Own, restricted) => (self.name(call), restricted.to_token_stream()),
        };
        let attributes = self.attributes(call, placement);
        let constness = self.is_const(call).then(|| quote!(const));
        let asyncness = function.signature.asyncness.map(|_| quote!(async));
        let clause = &generics.where_clause;
        let params = names.iter().zip(function.params()).map(|(name, param)| {
            let condition = attributes_named(&param.attrs, &["cfg"]);
            let ty = &param.ty;
            quote!(#condition #name: #ty)
        });
        let params = self.receiver(call).into_iter().chain(params);
        let mentions = self.mentions_of_method(call);
        let item = quote! {
            #attributes #visibility #constness #asyncness fn #name #generics(#(#params),*) #result #clause {
                #mentions #body
            }
        };
        self.setting.placed(item, call.described.name.span)
    }

    pub(super) fn name_for_mool(&self, call: &Call) -> Ident {
        let name = self.name(call);
        format_ident!("__own{}_{}", call.number, plain(&name), span = name.span())
    }

    /// A trait's function that has nothing to do with an object.
    pub(super) fn forwarded(&self, block: &Block, function: &BlockFn) -> TokenStream {
        let names = self.param_names(function);
        let mut signature = function.signature.clone();
        let types = function.params().map(|param| &param.ty);
        signature.inputs = syn::parse_quote!(#(#names: #types),*);
        let attributes = attributes_named(&function.attributes, &["cfg"]);
        let callee = self.path_of(block, function);
        let waiting = signature.asyncness.map(|_| quote!(.await));
        quote!(#attributes #signature { #callee(#(#names),*) #waiting })
    }

    /// Whether the class's method is spelt as the Rust one is.
    pub(super) fn keeps_signature(&self, call: &Call) -> bool {
        call.transition.is_some_and(|transition| {
            let ends = matches!(transition.next, Next::State(_))
                && transition.successors().all(|next| self.class.states[next].is_end());
            !self.consumes(call) || ends && call.described.receiver == Receiver::Value
        })
    }

    pub(super) fn consumes(&self, call: &Call) -> bool {
        let is_step = call.transition.is_some_and(|transition| transition.kind == OfferKind::Step);
        is_step && self.class.states[call.state].is_linear()
    }

    fn is_const(&self, call: &Call) -> bool {
        let cannot_fail =
            call.described.failure.is_none() && call.described.success.block_type.is_some();
        call.function.signature.constness.is_some()
            && !self.is_adapter(call.function)
            && self.class.states[call.state].is_linear()
            && if call.transition.is_some() { !self.consumes(call) } else { cannot_fail }
    }

    fn attributes(&self, call: &Call, placement: Placement) -> TokenStream {
        let all = &call.function.attributes;
        let kept = match placement {
            Placement::Own if call.function.body.is_none() => quote!(#(#all)*),
            Placement::Own => attributes_named(all, &FOR_CALLERS),
            Placement::InTrait | Placement::ForMool => {
                attributes_named(all, &["allow", "cfg", "doc", "track_caller"])
            }
        };
        let has = |name: &str| has_attribute(all, name);
        let summary = || match call.transition {
            Some(offer) => doc(&self.typestate().method_summary(call.state, offer)),
            None => doc(CONSTRUCTOR_SUMMARY),
        };
        let has_text =
            all.iter().any(|it| it.path().is_ident("doc") && it.meta.require_name_value().is_ok());
        let docs = (placement == Placement::Own && !has_text).then(summary);
        let calls_deprecated = has("deprecated").then(|| quote!(#[allow(deprecated)]));
        let has_own_inline =
            has("inline") && placement == Placement::Own && call.function.body.is_none();
        let inline = (!has_own_inline).then(|| quote!(#[inline]));
        quote!(#docs #kept #calls_deprecated #inline)
    }

    fn param_names(&self, function: &BlockFn) -> Vec<Ident> {
        // Under macro hygiene, two parameters can be spelt alike.
        let mut taken = OrderedSet::default();
        let name = |(at, param): (usize, &syn::PatType)| match &*param.pat {
            Pat::Ident(PatIdent { ident, .. })
                if !plain(ident).starts_with("__") && taken.insert(plain(ident)) =>
            {
                let mut name = ident.clone();
                name.set_span(self.setting.origins.beside(name.span()));
                name
            }
            _ => format_ident!("__argument{}", at + 1),
        };
        function.params().enumerate().map(name).collect()
    }

    fn receiver(&self, call: &Call) -> Option<TokenStream> {
        let taking = &call.function.taking;
        match taking.receiver {
            Receiver::None => None,
            Receiver::Exclusive if self.consumes(call) => Some(quote!(mut self)),
            _ if self.consumes(call) => Some(quote!(self)),
            _ => Some(receiver(taking, taking.lifetime.as_ref(), &quote!(self))),
        }
    }

    /// The Rust value, as the user's function takes it.
    fn passed_receiver(&self, call: &Call) -> Option<TokenStream> {
        let taking = &call.function.taking;
        let pin = &call.function.taking.pin;
        Some(match taking.receiver {
            Receiver::None | Receiver::Other => return None,
            _ if !self.class.states[call.state].is_linear() => quote!(&*self.state.shared),
            Receiver::Value => quote!(self.state.inner),
            Receiver::Shared => quote!(&self.state.inner),
            Receiver::Exclusive if pin.is_none() => quote!(&mut self.state.inner),
            Receiver::Exclusive if self.consumes(call) => quote!(#pin::new(&mut self.state.inner)),
            Receiver::Exclusive => quote!(#pin::new(&mut #pin::get_mut(self).state.inner)),
        })
    }

    fn users_call(&self, call: &Call, names: &[Ident]) -> TokenStream {
        let Call { block, function, .. } = *call;
        if function.is_half_typed {
            return quote!(::core::unreachable!());
        }
        let receiver = self.passed_receiver(call);
        let waiting = function.signature.asyncness.map(|_| quote!(.await));
        let name = self.name(call);
        let generics = explicit_arguments(&function.signature.generics);
        let conditions = function.params().map(|param| attributes_named(&param.attrs, &["cfg"]));
        let names: Vec<TokenStream> =
            conditions.zip(names).map(|(condition, name)| quote!(#condition #name)).collect();
        let arguments = receiver.iter().chain(&names).cloned();
        let call = match &receiver {
            _ if self.is_adapter(function) => self.adapter_call(call, arguments.collect()),
            // In a block of its own, the value can be lent as `&mut` to a method that takes that.
            Some(value)
                if block.of_trait.is_none() && function.taking.receiver == Receiver::Value =>
            {
                quote!(({ #value }).#name #generics(#(#names),*))
            }
            Some(reference) if block.of_trait.is_none() => {
                quote!((#reference).#name #generics(#(#names),*))
            }
            _ => {
                let callee = self.path_of(block, function);
                quote!(#callee(#(#arguments),*))
            }
        };
        quote!(#call #waiting)
    }

    fn path_of(&self, block: &Block, function: &BlockFn) -> TokenStream {
        let ty = &block.ty;
        let mut name = function.signature.ident.clone();
        name.set_span(self.setting.origins.beside(name.span()));
        let of_trait = block
            .of_trait_in_calls
            .as_ref()
            .map(|path| self.blocks.without_self(quote!(as #path), block));
        let generics = explicit_arguments(&function.signature.generics);
        quote!(<#ty #of_trait>::#name #generics)
    }
}

/// `name` is `self`, with a `mut` before it if it is to be assigned.
pub(super) fn receiver(
    taking: &Taking,
    lifetime: Option<&Lifetime>,
    name: &TokenStream,
) -> TokenStream {
    let mutability = (taking.receiver == Receiver::Exclusive).then(|| quote!(mut));
    match (taking.is_reference(), &taking.pin) {
        (false, _) => name.clone(),
        (true, Some(pin)) => quote!(#name: #pin<&#lifetime mut Self>),
        (true, None) if name.clone().into_iter().count() > 1 => {
            quote!(#name: &#lifetime #mutability Self)
        }
        (true, None) => quote!(&#lifetime #mutability #name),
    }
}

/// `::<T, N>`, if there are such parameters. Lifetimes are left to rustc, and so is all if one has a
/// `cfg`, which an argument cannot have.
pub(super) fn explicit_arguments(generics: &Generics) -> Option<TokenStream> {
    let of_types = generics.type_params().map(|param| &param.attrs);
    let mut attributes = of_types.chain(generics.const_params().map(|param| &param.attrs));
    if attributes.any(|all| has_attribute(all, "cfg")) {
        return None;
    }
    let named = generics.params.iter().filter(|param| !matches!(param, GenericParam::Lifetime(_)));
    let arguments: Vec<TokenStream> = named.map(parameter_as_argument).collect();
    (!arguments.is_empty()).then(|| quote!(::<#(#arguments),*>))
}

/// `syn` prints lifetimes first, wherever they stand.
pub(super) fn joined(outer: &Generics, own: &Generics) -> Generics {
    let mut all = own.clone();
    all.params = outer.params.iter().chain(&own.params).cloned().collect();
    if let Some(clause) = &outer.where_clause {
        all.make_where_clause().predicates.extend(clause.predicates.iter().cloned());
    }
    all
}
