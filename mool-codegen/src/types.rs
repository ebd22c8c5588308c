//! Rust types for states, shapes and results.

use std::sync::Arc;

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, ClassKind, FieldId, MethodId, StateId, Type};
use mool_front::typed::Shape;
use mool_front::usage::{Next, Transition};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
use crate::names::{ident, plain};

/// The module in which a type is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Site {
    Top,
    /// That of a class's states, or of an enum's choice.
    Child,
    /// `externs`, where the user's names may hide any of the prelude's.
    Externs,
}

/// The private enums for places that may be in one of several states.
pub type Unions = OrderedMap<Arc<[StateId]>, Ident>;

impl Site {
    /// The path from here to the top.
    pub fn top(self) -> Option<TokenStream> {
        (self != Self::Top).then(|| quote!(super::))
    }
}

impl Generator<'_> {
    /// An item of the prelude, from the module `std::MODULE`.
    pub fn prelude(&self, site: Site, module: &str, name: &str) -> TokenStream {
        let (module, item) = (ident(module), ident(name));
        if site == Site::Externs || self.names.is_hidden(name) {
            quote!(::std::#module::#item)
        } else {
            quote!(#item)
        }
    }

    /// Whether the state is the class's own type, and not an argument of it.
    pub fn is_plain(&self, state: StateId) -> bool {
        let class = &self.program[self.program[state].class];
        class.usage.is_none() && class.start == Some(state)
    }

    /// The struct that holds what an object has in this state.
    pub fn state_struct(&self, state: StateId, site: Site) -> TokenStream {
        let (names, top) = (self.names.class(self.program[state].class), site.top());
        let (class, module, name) = (&names.ty, &names.module, self.names.state(state));
        if self.is_plain(state) { quote!(#top #class) } else { quote!(#top #module::#name) }
    }

    pub fn state_type(&self, state: StateId, site: Site) -> TokenStream {
        let (id, top) = (self.program[state].class, site.top());
        let (class, name) = (&self.program[id], &self.names.class(id).ty);
        match class.kind {
            ClassKind::ExternType(_) => self.rust_type(id, site),
            _ if self.program.is_over(state) => quote!(()),
            _ if class.usage.is_none() => self.state_struct(state, site),
            _ => {
                let state = self.state_struct(state, site);
                quote!(#top #name<#state>)
            }
        }
    }

    pub fn ty(&self, shape: &Shape, is_boxed: bool, site: Site) -> TokenStream {
        let top = site.top();
        let mut ty = match (shape.base, &*shape.states) {
            (_, &[state]) => self.state_type(state, site),
            (Base::Class(_), _) => {
                let union = self.union(&shape.states);
                quote!(#top #union)
            }
            (Base::Enum(id), _) => {
                let name = &self.names.enumeration(id).ty;
                quote!(#top #name)
            }
            (Base::Int, _) => quote!(i64),
            (Base::Bool, _) => quote!(bool),
            (Base::String, _) => self.prelude(site, "string", "String"),
            (Base::Unit | Base::Null | Base::Error, _) => quote!(()),
        };
        if is_boxed {
            let boxed = self.prelude(site, "boxed", "Box");
            ty = quote!(#boxed<#ty>);
        }
        self.optional_if(shape.optional, ty, site)
    }

    pub fn optional_if(&self, is_optional: bool, ty: TokenStream, site: Site) -> TokenStream {
        let option = self.prelude(site, "option", "Option");
        if is_optional { quote!(#option<#ty>) } else { ty }
    }

    /// The type in which a value that cannot be copied is lent.
    pub fn lent_type(&self, shape: &Shape, site: Site) -> TokenStream {
        let ty = if shape.base == Base::String {
            quote!(str)
        } else {
            self.ty(&shape.present(), false, site)
        };
        self.optional_if(shape.optional, quote!(&#ty), site)
    }

    pub fn declared_type(&self, ty: Type, site: Site) -> TokenStream {
        self.ty(&Shape::of_type(ty), false, site)
    }

    pub fn param_type(&self, ty: Type, site: Site) -> TokenStream {
        if ty.base == Base::String {
            self.lent_type(&Shape::of_type(ty), site)
        } else {
            self.declared_type(ty, site)
        }
    }

    pub fn is_copy(&self, shape: &Shape) -> bool {
        match shape.base {
            Base::String => false,
            Base::Enum(id) => self.program[id].carries_nothing(),
            Base::Class(_) => shape.present().is_trivial(self.program),
            _ => true,
        }
    }

    /// Whether a field keeps its object in a box.
    pub fn is_link(&self, class: ClassId, field: FieldId, shape: &Shape) -> bool {
        self.cycles.links.contains(&(class, field)) && shape.may_be_linear(self.program)
    }

    /// The type of what a method gives, or of the object that a constructor does.
    pub fn result(&self, method: MethodId) -> Type {
        match self.program[method].class.filter(|_| self.program.is_constructor(method)) {
            Some(class) => {
                Type { base: Base::Class(class), state: self.program[class].start, nullable: false }
            }
            None => self.program[method].result,
        }
    }

    pub fn has_result(&self, method: MethodId) -> bool {
        !Shape::of_type(self.result(method)).is_trivial(self.program)
    }

    /// The arrow and result type of an outside call, of a constructor or of an extern function.
    pub fn returns(&self, method: MethodId, linear: Option<&Transition>) -> TokenStream {
        let object = |state: StateId| {
            Vec::from_iter(
                (!self.program.is_over(state)).then(|| self.state_type(state, Site::Top)),
            )
        };
        let success = match linear.map(|transition| &transition.next) {
            Some(Next::Choice(states)) => {
                self.choice_type(method, states.iter().map(|&state| tuple(object(state))).collect())
            }
            Some(&Next::State(state)) => self.whole_type(method, object(state)),
            None if self.program.is_constructor(method) && self.has_result(method) => quote!(Self),
            None => self.whole_type(method, Vec::new()),
        };
        let after_failure = linear.and_then(|transition| transition.failure).map(object);
        self.arrow(
            method,
            success,
            self.program[method].throws.map(|_| after_failure.unwrap_or_default()),
        )
    }

    pub fn whole_type(&self, method: MethodId, mut places: Vec<TokenStream>) -> TokenStream {
        places.extend(
            self.has_result(method).then(|| self.declared_type(self.result(method), Site::Top)),
        );
        tuple(places)
    }

    pub fn choice_type(&self, method: MethodId, sides: Vec<TokenStream>) -> TokenStream {
        let choice = self.choice(self.program[method].result.base);
        quote!(#choice<#(#sides),*>)
    }

    /// `failure` has the types that come with the error, if there can be one.
    pub fn arrow(
        &self,
        method: MethodId,
        success: TokenStream,
        failure: Option<Vec<TokenStream>>,
    ) -> TokenStream {
        match failure.zip(self.program[method].throws) {
            Some((mut places, error)) => {
                places.push(self.declared_type(error, Site::Top));
                let (result, failure) =
                    (self.prelude(Site::Top, "result", "Result"), tuple(places));
                quote!(-> #result<#success, #failure>)
            }
            None if is_unit(&success) => quote!(),
            None => quote!(-> #success),
        }
    }

    fn choice(&self, result: Base) -> TokenStream {
        let Base::Enum(id) = result else { return quote!(mool::Choice) };
        self.wanted.borrow_mut().choices.insert(id);
        let module = &self.names.enumeration(id).module;
        quote!(#module::Choice)
    }

    /// One side of a choice, as an expression or a pattern.
    pub fn side(
        &self,
        result: Base,
        side: usize,
        places: TokenStream,
        payload: Option<TokenStream>,
    ) -> TokenStream {
        let variant = match result {
            Base::Enum(id) => self.names.label(id, side).clone(),
            _ => ident(if side == 0 { "True" } else { "False" }),
        };
        let (choice, payload) = (self.choice(result), payload.into_iter());
        quote!(#choice::#variant(#places #(, #payload)*))
    }

    pub fn union(&self, states: &Arc<[StateId]>) -> Ident {
        const NAMED: usize = 3;
        let unions = &mut self.wanted.borrow_mut().unions;
        let add = || {
            let class = &self.names.class(self.program[states[0]].class).stem;
            let names = || {
                states
                    .iter()
                    .map(|&state| plain(self.names.state(state)))
                    .collect::<Vec<_>>()
                    .join("Or")
            };
            let name = if states.len() > NAMED {
                format!("{class}InOneOf")
            } else {
                format!("{class}{}", names())
            };
            self.names.types.borrow_mut().numbered(&name, "")
        };
        unions.entry(Arc::clone(states)).or_insert_with(add).clone()
    }

    pub fn unions(&self) -> Vec<TokenStream> {
        let all = self.wanted.borrow().unions.clone();
        let declare = |(states, name): (&Arc<[StateId]>, &Ident)| {
            let derive = states
                .iter()
                .all(|&state| !self.program[state].is_linear())
                .then(|| quote!(#[derive(Clone)]));
            let variants = states.iter().map(|&state| self.names.state(state));
            let types = states.iter().map(|&state| self.state_type(state, Site::Top));

            quote!(#derive enum #name { #(#variants(#types),)* })
        };
        all.iter().map(declare).collect()
    }
}

/// A type, expression or pattern of these parts. One part stands alone.
pub fn tuple(parts: Vec<TokenStream>) -> TokenStream {
    <[TokenStream; 1]>::try_from(parts).map_or_else(|parts| quote!((#(#parts),*)), |[only]| only)
}

pub fn is_unit(tokens: &TokenStream) -> bool {
    let mut trees = tokens.clone().into_iter();
    matches!((trees.next(), trees.next()), (Some(proc_macro2::TokenTree::Group(group)), None) if group.stream().is_empty())
}
