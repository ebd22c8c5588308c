//! Lets Mool code call a Rust class. Each call goes through a private method, which has the
//! [`Interface`] that the caller expects, and converts values to and from the public one.

use std::sync::Arc;

use mool_class::description::{Form, Receiver};
use mool_class::rust::rewrite::names_in;
use mool_class::write::{Entry, Writer};
use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, MethodId, RustClass, StateId};
use mool_front::typed::{Ending, Interface, Outcome};
use mool_typestate::names::plain;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::Generator;
use crate::transition::{Definition, Inlining, Visibility};
use crate::types::{Site, numbered, tuple};

/// The calls that Mool code makes, by state, which a constructor has none of.
pub type MoolCalls = OrderedMap<(Option<StateId>, MethodId), Arc<Interface>>;

/// One of those calls.
pub(super) struct MoolCall {
    interface: Arc<Interface>,
    /// The state that offers it, or that a constructor gives.
    state: StateId,
    /// That state and the method, as the class itself numbers them.
    pub own_state: StateId,
    pub own_method: MethodId,
}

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
        let program = self.program;
        let method = &self.program[interface.method];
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

    pub(super) fn mool_calls(&self, class: ClassId, rust: &RustClass) -> Vec<MoolCall> {
        let program = self.program;
        let wanted = self.wanted.borrow();
        let of_class =
            wanted.mool_calls.values().filter(|it| program[it.method].class == Some(class));
        let call = |interface: &Arc<Interface>| {
            let state =
                interface.receiver.state().or(program.result_type(interface.method).state)?;
            let (own_method, _) = rust.class.methods[&program[interface.method].name.text];
            let interface = Arc::clone(interface);
            Some(MoolCall { interface, state, own_state: rust.own_state(state), own_method })
        };
        of_class.filter_map(call).collect()
    }

    /// The `impl` with the private method for one call.
    pub(super) fn call_from_mool(&self, call: &MoolCall, writer: &Writer) -> TokenStream {
        let interface = &call.interface;
        let is_constructor = interface.receiver.state().is_none();
        let entry = writer.entry(call.own_state, call.own_method, is_constructor);
        let names: Vec<Ident> =
            (1..=interface.params.len()).map(|number| format_ident!("argument{number}")).collect();
        let mut arguments = Vec::new();
        if !is_constructor {
            arguments.push(if entry.is_pinned {
                quote!(::core::pin::Pin::new(self))
            } else {
                quote!(self)
            });
        }
        for (name, (_, ty)) in names.iter().zip(&entry.function.params) {
            arguments.push(self.crossing().argument(quote!(#name), ty));
        }
        let callee = &entry.name;
        let result = quote!(Self::#callee(#(#arguments),*));
        let success = self.success_for_mool(&entry, interface);
        let body = match &interface.failure {
            None => quote!(let result = #result; #success),
            Some(ending) => {
                let failure = self.failure_for_mool(&entry, ending);
                quote!(match #result { Ok(result) => Ok(#success), #failure, })
            }
        };
        let ignores_location = self.takes_location(interface) && !names_in(&body).contains("at");
        let unused = ignores_location.then(|| quote!(let _ = at;));
        let definition = Definition {
            name: &self.callee(interface),
            visibility: Visibility::Private,
            inlining: Inlining::Allowed,
            mutates_self: false,
            patterns: names.iter().map(ToTokens::to_token_stream).collect(),
            body: quote!(#unused #body),
        };
        let allow = entry.is_deprecated.then(|| quote!(#[allow(deprecated)]));
        let function = self.define(interface, definition);
        let ty = self.state_type(call.state, Site::Top);
        self.unit.setting.items_at(entry.function.name.span, quote!(impl #ty { #allow #function }))
    }

    /// The arm for an error of the public method.
    fn failure_for_mool(&self, entry: &Entry, ending: &Ending) -> TokenStream {
        let goes_on = ending.object(self.program).is_some();
        let object = if goes_on { quote!(object) } else { quote!(_) };
        let pattern = match entry.given_back {
            Some(1) => quote!((error, #object)),
            None if !goes_on => quote!(error),
            _ => quote!((#object, error)),
        };
        let mut parts = Vec::from_iter(goes_on.then_some(object));
        parts.push(quote!(error.to_string()));
        let failure = tuple(parts);
        quote!(Err(#pattern) => Err(#failure))
    }

    /// From `result`, which is what the public method gives if it does not fail.
    fn success_for_mool(&self, entry: &Entry, interface: &Interface) -> TokenStream {
        let success = &entry.function.success;
        if let (Some((choice, variants)), Base::Enum(id)) =
            (&entry.choice, self.program[interface.method].result.base)
        {
            let labels = &self.program[id].labels;
            let arms = variants.iter().filter_map(|variant| {
                let side = labels.iter().position(|it| it.name.text == variant.written)?;
                let values = numbered("payload", variant.values);
                let converted = values.iter().map(|value| match &success.form {
                    Form::Option(content) => self.crossing().out_of_rust(value.clone(), content),
                    _ => value.clone(),
                });
                let ending = self.ending(
                    interface,
                    Outcome::Side(side),
                    vec![quote!(object)],
                    converted.collect(),
                );
                let label = &variant.label;
                Some(quote!(#choice::#label(object #(, #values)*) => #ending))
            });
            return quote!(match result { #(#arms,)* });
        }
        let goes_on = interface
            .ending(Outcome::Side(0))
            .is_some_and(|ending| ending.object(self.program).is_some());
        match interface.whole_value() {
            Some(_) if entry.function.receiver == Receiver::None => quote!(result),
            Some(_) if goes_on => {
                let value = self.crossing().out_of_rust(quote!(result.1), success);
                quote!((result.0, #value))
            }
            Some(_) => self.crossing().out_of_rust(quote!(result), success),
            None => quote!(result),
        }
    }
}
