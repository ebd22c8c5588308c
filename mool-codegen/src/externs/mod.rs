//! The typestate around Rust's own types and functions. Every mention of the user's Rust is in a
//! binding, so that a mismatch is found there and nowhere else.

mod binding;

pub use binding::Bindings;
use binding::Receiver;
use mool_front::program::{Base, ClassKind, MethodId, StateId, Type};
use mool_front::usage::{Next, Transition};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
use crate::docs::doc;
use crate::names::snake_case;
use crate::storage::initialise;
use crate::types::{Site, tuple};

impl Generator<'_> {
    /// The field in which a state keeps its Rust value.
    pub fn extern_field(&self, state: StateId, site: Site) -> Option<TokenStream> {
        let class = self.program[state].class;
        let (ty, top) = (self.rust_type(class, site), site.top());
        match &self.program[state] {
            state if state.is_end() => None,
            state if state.is_linear() => Some(quote!(inner: #ty)),
            _ if self.program.has_sync_method(class) => {
                Some(quote!(shared: std::sync::Arc<#top mool::ExternLock<#ty>>))
            }
            _ => Some(quote!(shared: std::sync::Arc<#ty>)),
        }
    }

    pub fn extern_functions(&self) -> Vec<TokenStream> {
        let functions =
            self.program.method_ids().filter(|&method| self.program[method].class.is_none());
        // One that is never called is checked against Rust all the same.
        let checked = functions.inspect(|&function| drop(self.binding(function, Receiver::None)));
        checked
            .filter(|&function| self.needs_wrapper(function))
            .map(|function| self.extern_function(function))
            .collect()
    }

    /// What Mool code calls for an extern function.
    pub fn extern_callee(&self, function: MethodId) -> TokenStream {
        let wrapper = self.names.method(function);
        if self.needs_wrapper(function) {
            quote!(#wrapper)
        } else {
            self.binding(function, Receiver::None)
        }
    }

    fn needs_wrapper(&self, function: MethodId) -> bool {
        let declared = &self.program[function];
        declared
            .params
            .iter()
            .map(|param| param.ty)
            .chain([declared.result])
            .any(|ty| self.wrapped_state(ty).is_some())
    }

    /// An extern function, or the constructor of an extern class.
    pub fn extern_function(&self, method: MethodId) -> TokenStream {
        let (params, args) = self.params_and_args(method);
        let (binding, returns) = (self.binding(method, Receiver::None), self.returns(method, None));
        let body = self.with_result(method, quote!(#binding(#(#args),*)));
        let (docs, name) =
            (self.program[method].doc.as_deref().map(doc), self.names.method(method));
        let visibility = self.program[method].class.map(|_| quote!(pub));
        quote!(#docs #[inline] #visibility fn #name(#(#params),*) #returns { #body })
    }

    pub fn extern_method(&self, state: StateId, transition: &Transition) -> TokenStream {
        let (method, is_linear) = (transition.method, self.program[state].is_linear());
        let (params, args) = self.params_and_args(method);
        let (receiver, body) = if is_linear {
            (quote!(self), self.linear_body(state, transition, &args))
        } else {
            (quote!(&self), self.shared_body(state, method, &args))
        };
        let (docs, name) =
            (self.program[method].doc.as_deref().map(doc), self.names.method(method));
        let returns = self.returns(method, is_linear.then_some(transition));
        quote!(#docs #[inline] pub fn #name(#receiver #(, #params)*) #returns { #body })
    }

    fn shared_body(&self, state: StateId, method: MethodId, args: &[TokenStream]) -> TokenStream {
        let inside = self.inside(state, &quote!(self));
        let (receiver, object) = match (
            self.program[method].sync,
            self.program.has_sync_method(self.program[state].class),
        ) {
            (true, _) => (Receiver::Exclusive, quote!(&mut #inside.shared.write())),
            (false, true) => (Receiver::Shared, quote!(&#inside.shared.read())),
            (false, false) => (Receiver::Shared, quote!(&#inside.shared)),
        };
        let binding = self.binding(method, receiver);
        self.with_result(method, quote!(#binding(#object #(, #args)*)))
    }

    fn linear_body(
        &self,
        state: StateId,
        transition: &Transition,
        args: &[TokenStream],
    ) -> TokenStream {
        let (method, result) = (transition.method, self.program[transition.method].result);
        let (inside, disarm) =
            (self.inside(state, &quote!(self)), self.disarm(state, &quote!(self)));
        let is_last = transition.successors().all(|next| self.program[next].is_end());
        let (start, receiver, object) = match is_last {
            true => (quote!(#disarm), Receiver::Owned, quote!(#inside.inner)),
            false => (
                quote!(#disarm let mut inner = #inside.inner;),
                Receiver::Exclusive,
                quote!(&mut inner),
            ),
        };
        let binding = self.binding(method, receiver);
        let call = quote!(#binding(#object #(, #args)*));
        let next = |state: StateId| {
            Vec::from_iter((!self.program[state].is_end()).then(|| self.wrap(state, quote!(inner))))
        };
        let call = match transition.failure.map(next) {
            None => call,
            Some(after) if after.is_empty() => quote!(#call?),
            Some(after) => {
                quote!(match #call { Ok(result) => result, Err(error) => return Err((#(#after)*, error)), })
            }
        };
        let (statement, success) = match &transition.next {
            Next::State(state) if self.has_result(method) => (
                quote!(let result = #call;),
                tuple([next(*state), vec![self.wrap_result(result, quote!(result))]].concat()),
            ),
            Next::State(state) if result.base == Base::Unit => {
                (quote!(#call;), tuple(next(*state)))
            }
            Next::State(state) => (quote!(drop(#call);), tuple(next(*state))),
            Next::Choice(states) => {
                let arms = states.iter().enumerate().map(|(side, &state)| {
                    let payload = self.program.payload(result.base, side).map(|_| quote!(payload));
                    let (pattern, choice) = (
                        self.label(result.base, side, payload.clone()),
                        self.side(result.base, side, tuple(next(state)), payload),
                    );
                    quote!(#pattern => #choice)
                });
                (quote!(let result = #call;), quote!(match result { #(#arms,)* }))
            }
        };
        match transition.failure {
            Some(_) => quote!(#start #statement Ok(#success)),
            None if crate::types::is_unit(&success) => quote!(#start #statement),
            None => quote!(#start #statement #success),
        }
    }

    /// A body that gives what `call` does, as Mool sees it.
    fn with_result(&self, method: MethodId, call: TokenStream) -> TokenStream {
        let result = self.result(method);
        let wrapped = self.wrap_result(result, quote!(result));
        match self.program[method].throws {
            _ if self.wrapped_state(result).is_none() => call,
            Some(_) => quote!(#call.map(|result| #wrapped)),
            None => quote!(let result = #call; #wrapped),
        }
    }

    fn params_and_args(&self, method: MethodId) -> (Vec<TokenStream>, Vec<TokenStream>) {
        let params = self.program[method].params.iter().zip(self.param_names(method));
        let with_arg = params.map(|(param, name)| {
            let ty = self.param_type(param.ty, Site::Top);
            (quote!(#name: #ty), self.unwrap_arg(param.ty, &name))
        });
        with_arg.unzip()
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
            matches!(self.program[self.program[state].class].kind, ClassKind::Extern(_))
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
