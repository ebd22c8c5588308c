//! The typestate around Rust's own types and functions. Every mention of the user's Rust is in a
//! binding, so that a mismatch is found there and nowhere else.

mod binding;
mod call;
mod paths;

use std::sync::Arc;

use binding::Access;
pub use binding::Bindings;
use mool_front::program::{Base, ClassKind, MethodId, StateId, Type};
use mool_front::typed::{Interface, Outcome, Receiver, Returns};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};

use crate::Generator;
use crate::names::snake_case;
use crate::storage::{Field, initialise};
use crate::transition::{Definition, Inlining, Visibility, as_result};
use crate::types::{Site, is_unit};

impl Generator<'_> {
    /// The field in which a state keeps its Rust value.
    pub fn extern_field(&self, state: StateId, site: Site) -> Option<Field> {
        let class = self.program[state].class;
        let (ty, mool, std) = (self.rust_type(class, site), self.runtime(site), site.std());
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
        let args = interface.params.iter().zip(&names);
        let args: Vec<_> = args.map(|(param, name)| self.unwrap_arg(param.ty, name)).collect();
        let binding = self.binding(interface);
        let body = match interface.receiver {
            Receiver::None => self.with_result(interface, quote!(#binding(#(#args),*))),
            Receiver::Shared(state) => {
                let object = self.shared_value(state, interface);
                self.with_result(interface, quote!(#binding(#object #(, #args)*)))
            }
            Receiver::Borrowed(state) | Receiver::BorrowedMut(state) => {
                let inside = self.inside(state, &quote!(self));
                let mutability = (self.access(interface) == Access::Exclusive).then(|| quote!(mut));
                self.with_result(
                    interface,
                    quote!(#binding(&#mutability #inside.inner #(, #args)*)),
                )
            }
            Receiver::Consumed(state) => {
                let (inside, disarm) =
                    (self.inside(state, &quote!(self)), self.disarm(state, &quote!(self)));
                let (start, object) = match self.access(interface) {
                    Access::Owned => (quote!(#disarm), quote!(#inside.inner)),
                    _ => (quote!(#disarm let mut inner = #inside.inner;), quote!(&mut inner)),
                };
                let rest = self.with_next_state(interface, quote!(#binding(#object #(, #args)*)));
                quote!(#start #rest)
            }
        };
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

    /// The statements that make `call`, and put the Rust value `inner` into the state that follows.
    fn with_next_state(&self, interface: &Interface, call: TokenStream) -> TokenStream {
        let result = self.program[interface.method].result;
        let giving = |outcome, value| {
            let next = interface.ending(outcome).and_then(|ending| ending.object(self.program));
            let object = next.map(|state| self.wrap(state, quote!(inner)));
            self.ending(interface, outcome, Vec::from_iter(object), value)
        };
        let call = match &interface.failure {
            None => call,
            Some(failure) if failure.object(self.program).is_none() => quote!(#call?),
            Some(_) => {
                let failed = giving(Outcome::Failure, Some(quote!(error)));
                quote!(match #call { Ok(result) => result, Err(error) => return Err(#failed), })
            }
        };
        let whole = Outcome::Side(0);
        let (statement, success) = if let Returns::Choice(sides) = &interface.returns {
            let arms = (0..sides.len()).map(|side| {
                let payload = self.program.payload(result.base, side).map(|_| quote!(payload));
                let pattern = self.label(result.base, side, payload.clone());
                let choice = giving(Outcome::Side(side), payload);
                quote!(#pattern => #choice)
            });
            (quote!(let result = #call;), quote!(match result { #(#arms,)* }))
        } else if interface.whole_value().is_some() {
            let value = self.wrap_result(result, quote!(result));
            (quote!(let result = #call;), giving(whole, Some(value)))
        } else if result.base == Base::Unit {
            (quote!(#call;), giving(whole, None))
        } else {
            (quote!(drop(#call);), giving(whole, None))
        };
        let success = Some(as_result(interface, whole, success)).filter(|it| !is_unit(it));
        quote!(#statement #success)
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
        let mut namer = crate::names::Namer::default();
        let name = |param: &mool_front::program::Local| {
            let mut name = snake_case(&param.name.text);
            loop {
                let ident = namer.claim(&name);
                name = crate::names::plain(&ident);
                if !IN_BODIES.contains(&&*name) && !self.names.values.is_taken(&name) {
                    return ident;
                }
            }
        };
        self.program[method].params.iter().map(name).collect()
    }

    /// The state of a type that is the Rust type itself on Rust's side, and a wrapper on Mool's.
    fn wrapped_state(&self, ty: Type) -> Option<StateId> {
        ty.state.filter(|&state| {
            matches!(
                self.program[self.program[state].class].kind,
                ClassKind::Extern(_) | ClassKind::Rust(_)
            )
        })
    }

    fn unwrap_arg(&self, ty: Type, name: &Ident) -> TokenStream {
        let Some(state) = self.wrapped_state(ty) else { return quote!(#name) };
        let object = if ty.nullable { quote!(object) } else { quote!(#name) };
        let inside = self.inside(state, &object);
        let unwrapped = match self.disarm(state, &object) {
            Some(disarm) => quote!({ #disarm #inside.inner }),
            None if self.program[state].is_linear() => quote!(#inside.inner),
            None => quote!(&*#inside.shared),
        };
        match (ty.nullable, self.program[state].is_linear()) {
            (false, _) => unwrapped,
            (true, true) => quote!(#name.map(|object| #unwrapped)),
            (true, false) => quote!(#name.as_ref().map(|object| #unwrapped)),
        }
    }

    fn wrap_result(&self, ty: Type, value: TokenStream) -> TokenStream {
        match self.wrapped_state(ty) {
            None => value,
            Some(state) if ty.nullable => {
                let wrapped = self.wrap(state, quote!(inner));
                quote!(#value.map(|inner| #wrapped))
            }
            Some(state) => self.wrap(state, value),
        }
    }

    fn wrap(&self, state: StateId, value: TokenStream) -> TokenStream {
        let field = match &self.program[state] {
            _ if self.program.is_over(state) => return quote!(drop(#value)),
            described if described.is_end() => {
                let object = self.assemble(state, Vec::new());
                return quote!({ drop(#value); #object });
            }
            state if state.is_linear() => initialise(&crate::names::ident("inner"), value),
            state if self.program.has_sync_method(state.class) => {
                quote!(shared: std::sync::Arc::new(mool::ExternLock::new(#value)))
            }
            _ => quote!(shared: std::sync::Arc::new(#value)),
        };
        self.assemble(state, vec![field])
    }

    /// A `bool` or an enum on one side, as an expression or a pattern.
    pub fn label(&self, base: Base, side: usize, payload: Option<TokenStream>) -> TokenStream {
        let Base::Enum(id) = base else {
            return if side == 0 { quote!(true) } else { quote!(false) };
        };
        let (name, label, payload) =
            (&self.names.enumeration(id).ty, self.names.label(id, side), payload.into_iter());
        quote!(#name::#label #((#payload))*)
    }
}
