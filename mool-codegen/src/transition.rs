//! The one place that writes a function from its [`Interface`]: its signature, and the value that
//! it gives for each way of ending. Mool's own methods and externs differ only in their bodies, and
//! a caller takes a result apart with the same tokens that put it together.

use mool_front::program::Base;
use mool_front::typed::{Ending, Interface, Outcome, Parameter, Passing, Receiver, Returns, Shape};
use mool_typestate::docs::{CONSTRUCTOR_SUMMARY, doc, doc_or};
use mool_typestate::names::ident;
use mool_typestate::tokens::is_unit;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
use crate::types::{Site, reference, tuple};

/// What a function has besides its interface.
pub struct Definition<'a> {
    pub name: &'a Ident,
    pub visibility: Visibility,
    pub inlining: Inlining,
    pub mutates_self: bool,
    /// One for each parameter, and then for each input.
    pub patterns: Vec<TokenStream>,
    pub body: TokenStream,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visibility {
    Public,
    Private,
}

#[derive(Clone, Copy)]
pub enum Inlining {
    Default,
    /// Other crates may inline it.
    Allowed,
    /// A call that is not inlined would copy a large state in and out.
    Forced,
}

impl Generator<'_> {
    pub fn define(&self, interface: &Interface, definition: Definition) -> TokenStream {
        let Definition { name, visibility, inlining, mutates_self, patterns, body } = definition;
        let written = &self.program[interface.method].doc;
        let docs = match visibility {
            Visibility::Public => Some(doc_or(written, || self.method_summary(interface))),
            Visibility::Private => written.as_deref().map(doc),
        };
        let attributes = &self.program[interface.method].attributes;
        let inline = match inlining {
            _ if self.has_attribute(attributes, "inline") => quote!(),
            Inlining::Default => quote!(),
            Inlining::Allowed => quote!(#[inline]),
            Inlining::Forced => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
        };
        let visibility = (visibility == Visibility::Public).then(|| quote!(pub));
        let receiver = match interface.receiver {
            Receiver::None => None,
            Receiver::Shared(_) | Receiver::Borrowed(_) => Some(quote!(&self)),
            Receiver::BorrowedMut(_) => Some(quote!(&mut self)),
            Receiver::Consumed(_) if mutates_self => Some(quote!(mut self)),
            Receiver::Consumed(_) => Some(quote!(self)),
        };
        let types = self.argument_types(interface);
        let params = patterns.iter().zip(types).map(|(pattern, ty)| quote!(#pattern: #ty));
        let location = self.takes_location(interface).then(|| quote!(at: &'static str));
        let params = receiver.into_iter().chain(params).chain(location);
        let attributes = self.attributes(attributes, &[]);
        let returns = self.returns(interface);
        quote!(#docs #attributes #inline #visibility fn #name(#(#params),*) #returns { #body })
    }

    /// What is said of a public method that has no doc comment.
    fn method_summary(&self, interface: &Interface) -> String {
        let offered = interface.receiver.state().and_then(|state| {
            let offer = self.program[state].transition(interface.method)?;
            Some(self.typestate(self.program[state].class).method_summary(state, offer))
        });
        offered.unwrap_or_else(|| CONSTRUCTOR_SUMMARY.to_owned())
    }

    pub fn param_type(&self, param: Parameter, site: Site) -> TokenStream {
        match param.passing {
            Passing::ByValue => self.declared_type(param.ty, site),
            Passing::Lent => self.lent_type(&Shape::of_type(param.ty), site),
            Passing::Borrowed(lending) => reference(lending, &self.declared_type(param.ty, site)),
        }
    }

    fn argument_types(&self, interface: &Interface) -> Vec<TokenStream> {
        let params = interface.params.iter().map(|&param| self.param_type(param, Site::Top));
        let inputs = interface.inputs.iter().map(|input| match input.passing {
            Passing::ByValue => self.passed_field_type(interface, input.field, &input.shape),
            Passing::Lent => self.lent_type(&input.shape, Site::Top),
            Passing::Borrowed(lending) => {
                let stored = match interface.borrowing {
                    Some(borrowing) => self.borrowed_field_type(borrowing.state, input.field),
                    None => self.ty(&input.shape, false, Site::Top),
                };
                reference(lending, &stored)
            }
        });
        params.chain(inputs).collect()
    }

    /// The arrow and the result type, unless that is `()`.
    fn returns(&self, interface: &Interface) -> TokenStream {
        let never = || quote!(mool::Never);
        let success = match &interface.returns {
            Returns::Never => never(),
            Returns::Whole(ending @ Ending { values, .. })
                if self.program.is_constructor(interface.method)
                    && matches!(values[..], [object] if !object.nullable) =>
            {
                self.with_returned_types(quote!(Self), ending)
            }
            Returns::Whole(ending) => self.ending_type(interface, ending),
            Returns::Choice(sides) => {
                // The enum of a choice declares its payloads itself.
                let any_side = sides.iter().flatten().next();
                let sides = sides.iter().map(|side| match side {
                    Some(ending) => tuple(self.place_types(interface, ending)),
                    None => never(),
                });
                let sides: Vec<TokenStream> = sides.collect();
                let choice = self.choice_enum(interface);
                let choice = quote!(#choice<#(#sides),*>);
                any_side.map_or(choice.clone(), |ending| self.with_returned_types(choice, ending))
            }
        };
        match &interface.failure {
            Some(failure) => {
                let result = self.prelude(Site::Top, "result", "Result");
                let failure = self.ending_type(interface, failure);
                quote!(-> #result<#success, #failure>)
            }
            None if is_unit(&success) => quote!(),
            None => quote!(-> #success),
        }
    }

    fn ending_type(&self, interface: &Interface, ending: &Ending) -> TokenStream {
        let values = ending.values.iter().map(|&ty| self.declared_type(ty, Site::Top));
        self.with_returned_types(
            tuple(self.place_types(interface, ending).into_iter().chain(values).collect()),
            ending,
        )
    }

    fn with_returned_types(&self, usual: TokenStream, ending: &Ending) -> TokenStream {
        with_returned(
            usual,
            ending.returned.iter().map(|&ty| self.declared_type(ty, Site::Top)).collect(),
        )
    }

    /// The types of the receiver in its next state, or of a helper's outputs.
    fn place_types(&self, interface: &Interface, ending: &Ending) -> Vec<TokenStream> {
        let object = ending.object(self.program).map(|state| self.state_type(state, Site::Top));
        let outputs = ending.outputs.iter();
        let outputs =
            outputs.map(|(field, shape)| self.passed_field_type(interface, *field, shape));
        object.into_iter().chain(outputs).collect()
    }

    fn choice_enum(&self, interface: &Interface) -> TokenStream {
        let Base::Enum(id) = self.program[interface.method].result.base else {
            return quote!(mool::Choice);
        };
        self.wanted.borrow_mut().choices.insert(id);
        let module = &self.names.enumeration(id).module;
        quote!(#module::Choice)
    }

    /// What one way of ending gives, as an expression or a pattern, before the arguments that come
    /// back and any `Ok` or `Err`.
    /// `places` are the receiver in its next state, or a helper's outputs.
    pub fn ending(
        &self,
        interface: &Interface,
        outcome: Outcome,
        places: Vec<TokenStream>,
        values: Vec<TokenStream>,
    ) -> TokenStream {
        let (Outcome::Side(side), true) = (outcome, interface.gives_choice()) else {
            return tuple(places.into_iter().chain(values).collect());
        };
        let variant = match self.program[interface.method].result.base {
            Base::Enum(id) => self.names.label(id, side).clone(),
            _ => ident(if side == 0 { "True" } else { "False" }),
        };
        let choice = self.choice_enum(interface);
        let places = tuple(places);
        quote!(#choice::#variant(#places #(, #values)*))
    }
}

/// The `usual` result or error, and then the arguments that come back: as a type, an expression or
/// a pattern.
pub fn with_returned(usual: TokenStream, returned: Vec<TokenStream>) -> TokenStream {
    tuple(Some(usual).filter(|usual| !is_unit(usual)).into_iter().chain(returned).collect())
}

/// An [ending](Generator::ending) as the function's result.
pub fn as_result(interface: &Interface, outcome: Outcome, ending: TokenStream) -> TokenStream {
    match outcome {
        Outcome::Failure => quote!(Err(#ending)),
        Outcome::Side(_) if interface.failure.is_some() => quote!(Ok(#ending)),
        Outcome::Side(_) => ending,
    }
}
