//! Lets Mool code call a Rust class. Each call goes through a private method, which has the
//! [`Interface`] that the caller expects, and converts values to and from the public one.

use std::sync::Arc;

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, MethodId, StateId};
use mool_front::rust::{Form, Receiver};
use mool_front::typed::{Interface, Outcome};
use mool_rust::Origin;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::attributes::has_attribute;
use super::{Call, ClassWriter};
use crate::Generator;
use crate::names::plain;
use crate::transition::{Definition, Inlining, Visibility};
use crate::types::{Site, numbered, tuple};

/// The calls that Mool code makes, by state, which a constructor has none of.
pub type MoolCalls = OrderedMap<(Option<StateId>, MethodId), Arc<Interface>>;

impl Generator<'_> {
    /// The name by which Mool code makes a call.
    pub fn callee(&self, interface: &Arc<Interface>) -> Ident {
        let name = self.names.method(interface.method);
        if self.program[interface.method].rust().is_none() {
            return name.clone();
        }
        let key = (interface.receiver.state(), interface.method);
        self.wanted.borrow_mut().mool_calls.insert(key, Arc::clone(interface));
        format_ident!("__mool_{}", plain(name))
    }

    /// Whether a call is also given its place, for the fault if an integer does not fit.
    pub fn takes_location(&self, interface: &Interface) -> bool {
        let (program, method) = (self.program, &self.program[interface.method]);
        let payloads = match method.result.base {
            Base::Enum(id) if program[id].is_hidden => &program[id].labels[..],
            _ => &[],
        };
        let params = method.params.iter().map(|param| param.ty);
        let mut types = params
            .chain([method.result])
            .chain(payloads.iter().flat_map(|label| label.values.clone()));
        method.rust().is_some() && types.any(|ty| program.innermost(ty).base == Base::Int)
    }
}

impl ClassWriter<'_> {
    pub(super) fn is_called_by_mool(&self, call: &Call) -> bool {
        let is_first = call.offer.functions[0] == call.number;
        is_first
            && self
                .generator
                .wanted
                .borrow()
                .mool_calls
                .contains_key(&(Some(call.state), call.method))
    }

    pub(super) fn calls_from_mool(&self) -> Vec<TokenStream> {
        let (generator, program) = (self.generator, self.generator.program);
        let mut all = generator.wanted.borrow().mool_calls.clone();
        all.retain(|&(_, method), _| program[method].class == Some(self.id));
        let item =
            |(&(state, method), interface): (&(Option<StateId>, MethodId), &Arc<Interface>)| {
                let transition = state.and_then(|state| program[state].transition(method));
                let state = state.or(program.result_type(method).state)?;
                let call = self.calls(state, method, transition)[0];
                let (ty, function) =
                    (generator.state_type(state, Site::Top), self.call_from_mool(&call, interface));
                Some(self.at_name(&call, quote!(impl #ty { #function })))
            };
        all.iter().filter_map(item).collect()
    }

    fn call_from_mool(&self, call: &Call, interface: &Arc<Interface>) -> TokenStream {
        let names: Vec<Ident> =
            (1..=interface.params.len()).map(|number| format_ident!("argument{number}")).collect();
        let arguments = names
            .iter()
            .zip(&call.described.params)
            .map(|(name, (_, ty))| self.crossing().argument(quote!(#name), ty));
        let receiver = call.transition.map(|_| {
            match call.function.taking.pin.is_some() && !self.consumes(call) {
                true => quote!(::core::pin::Pin::new(self)),
                false => quote!(self),
            }
        });
        let is_in_trait = call.transition.is_some()
            && self.implements(call.state, call.block, &self.calls_in(call.state));
        let mut callee = if is_in_trait { self.name_for_mool(call) } else { self.name(call) };
        // So marked, the item counts as the user's Rust, whose errors `run` shows at this place.
        callee
            .set_span(self.generator.unit.origins.span(Origin::Written(call.described.name.span)));
        let arguments = receiver.into_iter().chain(arguments);
        let result = quote!(Self::#callee(#(#arguments),*));

        let success = self.success_for_mool(call, interface);
        let body = match &interface.failure {
            None => quote!(let result = #result; #success),
            Some(ending) => {
                let goes_on = ending.object(self.generator.program).is_some();
                let object = if goes_on { quote!(object) } else { quote!(_) };
                let pattern = match self.given_back(call) {
                    Some(1) => quote!((error, #object)),
                    None if !goes_on => quote!(error),
                    _ => quote!((#object, error)),
                };
                let failure = tuple(
                    goes_on
                        .then_some(object)
                        .into_iter()
                        .chain([quote!(error.to_string())])
                        .collect(),
                );
                quote!(match #result { Ok(result) => Ok(#success), Err(#pattern) => Err(#failure), })
            }
        };
        let is_located = mool_rust::rewrite::names_in(&body).contains("at");
        let unused =
            (self.generator.takes_location(interface) && !is_located).then(|| quote!(let _ = at;));
        let body = quote!(#unused #body);
        let definition = Definition {
            name: &self.generator.callee(interface),
            visibility: Visibility::Private,
            inlining: Inlining::Allowed,
            mutates_self: false,
            patterns: names.iter().map(ToTokens::to_token_stream).collect(),
            body,
        };
        let calls_deprecated = has_attribute(&call.function.attributes, "deprecated");
        let (allow, function) = (
            calls_deprecated.then(|| quote!(#[allow(deprecated)])),
            self.generator.define(interface, definition),
        );
        quote!(#allow #function)
    }

    /// From `result`, which is what the public method gives if it does not fail.
    fn success_for_mool(&self, call: &Call, interface: &Interface) -> TokenStream {
        let (generator, form) = (self.generator, &call.described.success.form);
        if !call.offer.labels.is_empty() {
            let (choice, sides) = self.choice(call);
            let arms = sides.iter().map(|side| {
                let (label, values) = (&side.label, numbered("payload", side.other_values().len()));
                let converted = values.iter().map(|value| match form {
                    Form::Option(content) => self.crossing().out_of_rust(value.clone(), content),
                    _ => value.clone(),
                });
                let ending = generator.ending(
                    interface,
                    Outcome::Side(side.position),
                    vec![quote!(object)],
                    converted.collect(),
                );
                quote!(#choice::#label(object #(, #values)*) => #ending)
            });
            return quote!(match result { #(#arms,)* });
        }
        let goes_on = interface
            .ending(Outcome::Side(0))
            .is_some_and(|ending| ending.object(generator.program).is_some());
        match interface.whole_value() {
            Some(_) if call.described.receiver == Receiver::None => quote!(result),
            Some(_) if goes_on => {
                let value = self.crossing().out_of_rust(quote!(result.1), &call.described.success);
                quote!((result.0, #value))
            }
            Some(_) => self.crossing().out_of_rust(quote!(result), &call.described.success),
            None => quote!(result),
        }
    }
}
