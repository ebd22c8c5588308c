//! The typestate around Rust's own types and functions. Every mention of the user's Rust is in a
//! binding, so that a mismatch is found there and nowhere else.

mod binding;
mod call;
mod paths;
mod wrap;

use std::sync::Arc;

use binding::Access;
pub use binding::Bindings;
use mool_front::program::{Base, MethodId, StateId};
use mool_front::typed::{Interface, Outcome, Receiver, Returns};
use mool_typestate::Field;
use mool_typestate::names::snake_case;
use mool_typestate::tokens::is_unit;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::Generator;
use crate::transition::{Definition, Inlining, Visibility, as_result, with_returned};
use crate::types::{Site, fields, numbered};

impl Generator<'_> {
    /// The field in which a state keeps its Rust value.
    pub fn extern_field(&self, state: StateId, site: Site) -> Option<Field> {
        let class = self.program[state].class;
        let ty = self.rust_type(class, site);
        let mool = self.runtime(site);
        let std = site.std();
        match &self.program[state] {
            state if state.is_end() => None,
            state if state.is_linear() => Some(Field::new("inner", ty)),
            _ if self.program.has_sync_method(class) => {
                Some(Field::new("shared", quote!(#std::sync::Arc<#mool::ExternLock<#ty>>)))
            }
            _ => Some(Field::new("shared", quote!(#std::sync::Arc<#ty>))),
        }
    }

    /// The extern functions whose arguments or results must be unwrapped or wrapped.
    pub fn extern_functions(&self) -> Vec<TokenStream> {
        let mut wrappers = Vec::new();
        for function in self.program.method_ids() {
            if self.program[function].class.is_none() {
                let interface = self.typed.interfaces.of_function(function);
                // One that is never called is checked against Rust all the same.
                self.binding(interface);
                if self.needs_wrapper(function) {
                    wrappers.push(self.extern_call(interface));
                }
            }
        }
        wrappers
    }

    /// What Mool code calls for an extern function.
    pub fn extern_callee(&self, function: MethodId) -> TokenStream {
        if self.needs_wrapper(function) {
            self.names.method(function).to_token_stream()
        } else {
            self.binding(self.typed.interfaces.of_function(function))
        }
    }

    fn needs_wrapper(&self, function: MethodId) -> bool {
        let declared = &self.program[function];
        let mut types = declared.params.iter().map(|param| param.ty).chain([declared.result]);
        types.any(|ty| self.wrapped_state(ty).is_some())
    }

    /// A function, constructor or method whose body calls its binding.
    pub fn extern_call(&self, interface: &Arc<Interface>) -> TokenStream {
        let names = self.param_names(interface.method);
        let call = |receiver: Option<TokenStream>| self.binding_call(interface, receiver, &names);
        let inside = interface.receiver.state().map(|state| self.inside(state, &quote!(self)));
        let (start, call) = match (interface.receiver, self.access(interface)) {
            (Receiver::None, _) => (None, call(None)),
            (Receiver::Shared(state), _) => (None, call(Some(self.shared_value(state, interface)))),
            (Receiver::Borrowed(_), _) => (None, call(Some(quote!(&#inside.inner)))),
            (Receiver::BorrowedMut(_), _) => (None, call(Some(quote!(&mut #inside.inner)))),
            (Receiver::Consumed(state), Access::Owned) => {
                (self.disarm(state, &quote!(self)), call(Some(quote!(#inside.inner))))
            }
            (Receiver::Consumed(state), _) => {
                let disarm = self.disarm(state, &quote!(self));
                (
                    Some(quote!(#disarm let mut inner = #inside.inner;)),
                    call(Some(quote!(&mut inner))),
                )
            }
        };
        let rest = match interface.receiver {
            _ if interface
                .ending(Outcome::Side(0))
                .is_some_and(|ending| !ending.returned.is_empty()) =>
            {
                self.with_returned_arguments(interface, call)
            }
            Receiver::Consumed(_) => self.with_next_state(interface, call),
            _ => self.with_result(interface, call),
        };
        let body = quote!(#start #rest);
        let definition = Definition {
            name: self.names.method(interface.method),
            visibility: match self.program[interface.method].class {
                Some(_) => Visibility::Public,
                None => Visibility::Private,
            },
            inlining: Inlining::Allowed,
            mutates_self: false,
            patterns: names.iter().map(ToTokens::to_token_stream).collect(),
            body,
        };
        self.define(interface, definition)
    }

    /// A reference to the Rust value of a shared object.
    fn shared_value(&self, state: StateId, interface: &Interface) -> TokenStream {
        let inside = self.inside(state, &quote!(self));
        if self.access(interface) == Access::Exclusive {
            quote!(&mut #inside.shared.write())
        } else if self.program.has_sync_method(self.program[state].class) {
            quote!(&#inside.shared.read())
        } else {
            quote!(&#inside.shared)
        }
    }

    /// The call of the binding, with the arguments as Rust takes them.
    fn binding_call(
        &self,
        interface: &Arc<Interface>,
        receiver: Option<TokenStream>,
        names: &[Ident],
    ) -> TokenStream {
        let mut args = Vec::from_iter(receiver);
        let mut before = Vec::new();
        let mut after = Vec::new();
        for (position, (param, name)) in interface.params.iter().zip(names).enumerate() {
            if self.is_lent_wrapped_list(param) {
                let bare = format_ident!("__bare{position}");
                let unwrapped = self.unwrap(param.ty, quote!(std::mem::take(#name)));
                let wrapped = self.wrap_result(param.ty, quote!(#bare));
                before.push(quote!(let mut #bare = #unwrapped;));
                args.push(quote!(&mut #bare));
                after.push(quote!(*#name = #wrapped;));
            } else {
                args.push(self.unwrap_arg(param, name));
            }
        }
        let binding = self.binding(interface);
        let call = quote!(#binding(#(#args),*));
        if before.is_empty() {
            call
        } else {
            quote!(std::convert::identity({ #(#before)* let result = #call; #(#after)* result }))
        }
    }

    /// The statements that make `call`, and put the Rust value `inner` into the state that follows.
    fn with_next_state(&self, interface: &Interface, call: TokenStream) -> TokenStream {
        let call = match &interface.failure {
            None => call,
            Some(failure) if failure.object(self.program).is_none() => quote!(#call?),
            Some(_) => {
                let failed = self.giving(interface, Outcome::Failure, vec![quote!(error)]);
                quote!(match #call { Ok(result) => result, Err(error) => return Err(#failed), })
            }
        };
        let statement = if interface.gives_choice() || interface.whole_value().is_some() {
            quote!(let result = #call;)
        } else if self.program[interface.method].result.base == Base::Unit {
            quote!(#call;)
        } else {
            quote!(drop(#call);)
        };
        let success = Some(as_result(interface, Outcome::Side(0), self.success(interface)))
            .filter(|it| !is_unit(it));
        quote!(#statement #success)
    }

    /// What the call gives if Rust has given `result`.
    fn success(&self, interface: &Interface) -> TokenStream {
        let result = self.program.result_type(interface.method);
        let Returns::Choice(sides) = &interface.returns else {
            let value = interface.whole_value().map(|_| self.wrap_result(result, quote!(result)));
            return self.giving(interface, Outcome::Side(0), Vec::from_iter(value));
        };
        let arms = (0..sides.len()).map(|side| {
            let values = numbered("payload", self.program.payload(result.base, side).len());
            let pattern = self.label(result.base, side, values.clone());
            let choice = self.giving(interface, Outcome::Side(side), values);
            quote!(#pattern => #choice)
        });
        quote!(match result { #(#arms,)* })
    }

    fn giving(
        &self,
        interface: &Interface,
        outcome: Outcome,
        values: Vec<TokenStream>,
    ) -> TokenStream {
        let next = interface.ending(outcome).and_then(|ending| ending.object(self.program));
        let object = next.map(|state| self.wrap(state, quote!(inner)));
        self.ending(interface, outcome, Vec::from_iter(object), values)
    }

    /// A body for a call that gives arguments back after its result, and perhaps after its error.
    fn with_returned_arguments(&self, interface: &Interface, call: TokenStream) -> TokenStream {
        let arm = |outcome, pattern: TokenStream, usual: TokenStream| {
            let types = interface.ending(outcome).map_or(&[][..], |ending| &ending.returned);
            let names = numbered("object", types.len());
            let wrapped =
                types.iter().zip(&names).map(|(&ty, name)| self.wrap_result(ty, name.clone()));
            let given = as_result(interface, outcome, with_returned(usual, wrapped.collect()));
            let pattern = as_result(interface, outcome, with_returned(pattern, names));
            quote!(#pattern => #given,)
        };
        let pattern = match self.program.result_type(interface.method) {
            _ if interface.gives_choice() || interface.whole_value().is_some() => quote!(result),
            result if is_unit(&self.unwrapped_type(result, Site::Top)) => quote!(()),
            _ => quote!(_),
        };
        let success = arm(Outcome::Side(0), pattern, self.success(interface));
        let failure = interface.failure.as_ref().map(|_| {
            arm(
                Outcome::Failure,
                quote!(error),
                self.giving(interface, Outcome::Failure, vec![quote!(error)]),
            )
        });
        quote!(match #call { #success #failure })
    }

    /// A body that gives what `call` does, as Mool sees it.
    fn with_result(&self, interface: &Interface, call: TokenStream) -> TokenStream {
        let result = self.program.result_type(interface.method);
        let wrapped = self.wrap_result(result, quote!(result));
        match interface.failure {
            _ if self.wrapped_state(result).is_none() => call,
            Some(_) => quote!(#call.map(|result| #wrapped)),
            None => quote!(let result = #call; #wrapped),
        }
    }

    fn param_names(&self, method: MethodId) -> Vec<Ident> {
        const IN_BODIES: [&str; 6] = ["error", "inner", "object", "payload", "result", "this"];
        let mut namer = mool_typestate::names::Namer::default();
        let name = |param: &mool_front::program::Local| {
            let mut name = snake_case(&param.name.text);
            loop {
                let ident = namer.claim(&name);
                name = mool_typestate::names::plain(&ident);
                if !IN_BODIES.contains(&&*name) && !self.names.values.is_taken(&name) {
                    return ident;
                }
            }
        };
        self.program[method].params.iter().map(name).collect()
    }

    /// A `bool` or an enum on one side, as an expression or a pattern.
    pub fn label(&self, base: Base, side: usize, values: Vec<TokenStream>) -> TokenStream {
        let Base::Enum(id) = base else {
            return if side == 0 { quote!(true) } else { quote!(false) };
        };
        let name = &self.names.enumeration(id).ty;
        let label = self.names.label(id, side);
        let values = fields(values);
        quote!(#name::#label #values)
    }
}
