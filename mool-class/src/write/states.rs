//! The types of a Rust class: what its states hold, and the parameters that they take for it.

use mool_typestate::names::plain;
use mool_typestate::{Field, Output, Parameters, StateType, Variant};
use mool_usage::automaton::StateId;
use mool_usage::syntax::ast::Visibility;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericParam, Generics, WherePredicate};

use super::{Writer, quiet};
use crate::rust::block_type::{BlockType, parameter_as_argument, parameter_name, single_bounds};
use crate::rust::rewrite::{is_punct, spelling};

impl Writer<'_> {
    pub(super) fn class_struct(&self) -> TokenStream {
        let constructors = &self.class.constructors;
        let beginnings: Vec<_> = constructors
            .iter()
            .map(|it| (it.gives, Some(it.method).filter(|_| constructors.len() > 1)))
            .collect();
        let docs = self.typestate().class_docs(&self.class.doc, &beginnings);
        let attributes = &self.surroundings.attributes;
        // A trait's associated type may then be one that only the crate can see.
        let visibility = match self.class.visibility {
            Visibility::Public => quote!(pub),
            Visibility::Crate | Visibility::Super => quote!(pub(crate)),
        };
        self.typestate().class_struct(
            &self.states().collect::<Vec<_>>(),
            &quote!(#docs #attributes),
            self.surroundings.has_must_use,
            &visibility,
        )
    }

    /// What the guards say, with their tags.
    pub(super) fn guards(&self) -> Vec<TokenStream> {
        let typestate = self.typestate();
        let types: Vec<_> = self.states().map(|state| (state, self.state_type(state))).collect();
        let facts = types.iter().filter_map(|(state, ty)| typestate.guard_facts(*state, ty));
        typestate.tag_module(&types).into_iter().chain(facts).collect()
    }

    pub(super) fn state_module(&self) -> TokenStream {
        let rust_module = &self.names.rust_module;
        let mut items = self.setting.maybe_unused(quote!(use super::#rust_module::*;));
        items.extend(self.states().map(|state| self.state_struct(state)));
        items.extend(self.choices.enums());
        items.extend(self.any());
        self.typestate().state_module(&quiet(), &items)
    }

    /// As the module of the states spells it.
    fn state_type(&self, state: StateId) -> StateType {
        StateType {
            parameters: self.parameters_in_state_module(&self.held(state).generics),
            condition: self.condition(self.class.holds[&state]),
        }
    }

    fn parameters_in_state_module(&self, generics: &Generics) -> Parameters {
        let written = parameters(generics);
        Parameters {
            declared: self.seen_from_states(written.declared, generics),
            clause: self.seen_from_states(written.clause, generics),
            ..written
        }
    }

    fn state_struct(&self, state: StateId) -> TokenStream {
        let BlockType { ty, generics } = self.held(state);
        let held = self.seen_from_states(ty.to_token_stream(), generics);
        let held = if self.class.states[state].is_linear() {
            Field::new("inner", held)
        } else {
            Field::shared(&quote!(::std), &held)
        };
        let ty = self.state_type(state);
        let fields = self.typestate().state_fields(state, &ty, vec![held]);
        self.at_header(state, self.typestate().state_struct(state, &ty, &fields))
    }

    /// An object in `state` around a Rust value.
    pub(super) fn object(&self, state: StateId, value: &TokenStream) -> TokenStream {
        let held = if self.class.states[state].is_linear() {
            quote!(inner: #value)
        } else {
            Field::shared_value(&quote!(::std), value)
        };
        self.typestate().object(state, vec![held])
    }

    /// An item that can be wrong only if the header of the state's type is.
    fn at_header(&self, state: StateId, item: TokenStream) -> TokenStream {
        let header = self.class.description.types[self.class.holds[&state].0].span;
        self.setting.items_at(header, item)
    }

    /// `Debug`, `Clone` and `From` its subtypes, none of which asks anything of the parameters.
    pub(super) fn standard_impls(&self, state: StateId) -> Vec<TokenStream> {
        let typestate = self.typestate();
        let parameters = parameters(&self.held(state).generics);
        let name = plain(self.state_names.own(state));
        // A state without methods keeps its value only to drop it, and rustc would call that dead.
        let shown = if self.class.states[state].transitions.is_empty() {
            quote!({ _ = &self.inner; #name })
        } else {
            quote!(#name)
        };
        let mut items =
            vec![typestate.debug_impl(typestate.state_path(state), &parameters, &shown)];
        items.extend(typestate.clone_impl(state, &parameters));
        for &subtype in &self.class.states[state].subtypes {
            items.push(typestate.conversion(subtype, state, &parameters, &|object| {
                Some(self.object(state, &quote!(#object.state.inner)))
            }));
        }
        if self.setting.output == Output::Included {
            let Parameters { declared, arguments, clause, .. } = &parameters;
            let ty = typestate.object_type(state, arguments);
            items.push(
                quote!(impl #declared ::mool::Reachable<#ty> for () #clause { type Items = #ty; }),
            );
        }
        let condition = self.condition(self.class.holds[&state]);
        let quiet = quiet();
        items.iter().map(|item| self.at_header(state, quote!(#condition #quiet #item))).collect()
    }

    fn any(&self) -> Option<TokenStream> {
        if !self.class.options.any {
            return None;
        }
        let generics = united(self.states().map(|state| &self.held(state).generics));
        let variant = |state| Variant {
            state,
            ty: self.typestate().object_type(state, &self.held(state).own_arguments()),
            condition: self.condition(self.class.holds[&state]),
        };
        let variants: Vec<Variant> = self.states().map(variant).collect();
        Some(self.typestate().any(&self.parameters_in_state_module(&generics), &variants))
    }
}

fn parameters(generics: &Generics) -> Parameters {
    Parameters {
        declared: generics.to_token_stream(),
        unbounded: generics.params.iter().map(without_bounds).collect(),
        arguments: generics.params.iter().map(parameter_as_argument).collect(),
        clause: generics.where_clause.to_token_stream(),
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
                (Some(known), _)
                    if may_be_unsized(known, &united) && !may_be_unsized(param, generics) =>
                {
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

/// Whether `param` has the bound `?Sized`, beside it or in the `where` clause of its `generics`.
pub(super) fn may_be_unsized(param: &GenericParam, generics: &Generics) -> bool {
    let is_loose = |tokens: TokenStream| tokens.into_iter().any(|tree| is_punct(&tree, '?'));
    let is_on_param = |predicate: &&WherePredicate| matches!(predicate, WherePredicate::Type(it) if spelling(&it.bounded_ty) == parameter_name(param));
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    is_loose(param.to_token_stream())
        || predicates.filter(is_on_param).any(|predicate| is_loose(predicate.to_token_stream()))
}
