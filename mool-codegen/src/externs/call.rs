//! The function in `externs` that calls one of the user's Rust functions or methods.
//!
//! Its variables begin with `__`, since a static or a unit struct in the user's scope would take
//! the place of a variable of its name.

use mool_front::program::{Base, ClassId, Implementation, Type};
use mool_front::typed::{Interface, Outcome, Parameter, Passing};
use mool_typestate::Output;
use mool_typestate::names::{method_ident, snake_case};
use mool_typestate::tokens::{is_punct, is_unit};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::binding::Access;
use super::paths::split_off_method;
use crate::Generator;
use crate::transition::with_returned;
use crate::types::{Site, numbered};

impl Generator<'_> {
    pub(super) fn function_binding(
        &self,
        interface: &Interface,
        access: Access,
        name: &Ident,
    ) -> TokenStream {
        let site = Site::Externs;
        let params: Vec<Ident> =
            (1..=interface.params.len()).map(|number| format_ident!("__arg{number}")).collect();
        let types = interface.params.iter().map(|&param| self.rust_param_type(param, site));
        let args: Vec<_> = params
            .iter()
            .zip(&interface.params)
            .map(|(name, param)| self.argument(quote!(#name), param, site))
            .collect();
        let (this, call, probe) = match self.program[interface.method].class {
            Some(class) => {
                let ty = self.rust_type(class, site);
                let this = match access {
                    Access::None => quote!(),
                    Access::Shared => quote!(__this: &#ty,),
                    Access::Exclusive => quote!(__this: &mut #ty,),
                    Access::Owned => quote!(__this: #ty,),
                };
                let (call, probe) = self.member_call(class, interface, access, name, &args);
                (this, call, probe)
            }
            None => {
                let function = self.declared_callee(interface);
                (quote!(), quote!(#function(#(#args),*)), None)
            }
        };
        let body = self.as_declared(interface, call, site);
        let result = self.rust_result(interface, site);
        let returns = (!is_unit(&result)).then(|| quote!(-> #result));
        quote!(#[inline] pub(super) fn #name(#this #(#params: #types),*) #returns { #body } #probe)
    }

    /// What the declaration names: the path of a function, or a method with its trait if it has one.
    fn declared_callee(&self, interface: &Interface) -> TokenStream {
        let declared = &self.program[interface.method];
        if let Implementation::Extern(Some(path)) = &declared.implementation {
            return self.path(path);
        }
        if self.program.is_constructor(interface.method) {
            return quote!(new);
        }
        let name = method_ident(&snake_case(&declared.name.text));
        quote!(#name)
    }

    /// The call of a method or a constructor, and the probe that it needs, if any.
    fn member_call(
        &self,
        class: ClassId,
        interface: &Interface,
        access: Access,
        binding: &Ident,
        args: &[TokenStream],
    ) -> (TokenStream, Option<TokenStream>) {
        let ty = self.rust_type(class, Site::Externs);
        let mool = self.runtime(Site::Externs);
        let (owner, method) = split_off_method(self.declared_callee(interface));
        let holder = quote!(&mut ::core::option::Option::Some(__this));
        if let Some(first) = owner.clone().into_iter().next() {
            let owner = if is_punct(&first, '<') { owner } else { quote!(<#ty as #owner>) };
            let this = match access {
                Access::None => quote!(),
                Access::Shared | Access::Exclusive => quote!(__this,),
                Access::Owned => quote!(#mool::Receiver::of(#holder),),
            };
            return (quote!(#owner::#method(#this #(#args),*)), None);
        }
        let passing = quote!(#mool::Passing::<{ #binding::RECEIVER }>);
        let this = match access {
            Access::None => return (quote!(#ty::#method(#(#args),*)), None),
            // If the method takes `&mut self`, rustc would suggest a new type for a variable.
            Access::Shared if self.unit.setting.output == Output::Macro => {
                return (quote!(::core::convert::identity(__this).#method(#(#args),*)), None);
            }
            Access::Shared => return (quote!(__this.#method(#(#args),*)), None),
            Access::Exclusive => quote!(#passing::borrowed(__this)),
            Access::Owned => quote!(#passing::owned(#holder)),
        };
        (quote!(#this.#method(#(#args),*)), Some(self.probe(class, interface, binding, &method)))
    }

    /// A module whose `RECEIVER` says how the type's own method takes its receiver; the runtime's
    /// `receivers` says why. It sees one trait only, which stands in if the type has no such method.
    fn probe(
        &self,
        class: ClassId,
        interface: &Interface,
        binding: &Ident,
        method: &TokenStream,
    ) -> TokenStream {
        let site = Site::Probe;
        let mool = self.runtime(Site::Probe);
        let ty = self.rust_type(class, site);
        let result = self.rust_result(interface, site);
        let types: Vec<_> =
            interface.params.iter().map(|&it| self.rust_param_type(it, site)).collect();
        let args = types
            .iter()
            .zip(&interface.params)
            .map(|(ty, param)| self.argument(quote!(#mool::any_value::<#ty>()), param, site));
        // Generic arguments would be the user's paths, which cannot be named from here.
        let mut trees = method.clone().into_iter();
        let name = trees.next();
        let has_arguments = trees.next().is_some();
        if has_arguments {
            return quote!(mod #binding { pub(super) const RECEIVER: u8 = 0; });
        }
        let call = self.as_declared(interface, quote!(#ty::#name(this #(, #args)*)), site);
        quote! {
            #[no_implicit_prelude]
            mod #binding {
                pub(super) const RECEIVER: u8 = {
                    trait _Other: ::core::marker::Sized {
                        fn #name(self #(, _: #types)*) -> #result { #mool::any_value() }
                    }
                    impl<T> _Other for T {}
                    #mool::receiver_kind::<#ty, _>(|this| { let _: #result = #call; })
                };
            }
        }
    }

    /// In a macro, rustc would answer a mismatch with a conversion to write into the Mool
    /// declaration. It has none to suggest for a function pointer, so the types are compared as
    /// those. That rules out coercions, which only a Rust value can need.
    fn hides_conversions(&self, ty: Type) -> bool {
        self.unit.setting.output == Output::Macro && !matches!(ty.base, Base::Class(_))
    }

    fn argument(&self, value: TokenStream, param: &Parameter, site: Site) -> TokenStream {
        // A `&mut Vec<T>` may be wanted as a slice.
        if !self.hides_conversions(param.ty) || matches!(param.passing, Passing::Borrowed(_)) {
            return value;
        }
        // The first branch learns the type of the Rust parameter, before the second is checked.
        let mool = self.runtime(site);
        quote!({
            let __value = #value;
            let __found = #mool::identity_for(&__value);
            let mut __wanted: fn(_) -> _ = |_| #mool::any_value();
            if false { __wanted(#mool::any_value()) } else { __wanted = __found; __wanted(__value) }
        })
    }

    /// The result of `call`, with the type that the declaration gives it.
    fn as_declared(&self, interface: &Interface, call: TokenStream, site: Site) -> TokenStream {
        let mool = self.runtime(site);
        let throws = self.program[interface.method].throws;
        let returned = numbered(
            "__object",
            interface.failure.as_ref().map_or(0, |failure| failure.returned.len()),
        );
        let call = match throws {
            Some(error) if error.base == Base::String && !returned.is_empty() => quote! {
                ::core::result::Result::map_err(#call, |(__error, #(#returned),*)| {
                    (::std::string::ToString::to_string(&__error), #(#returned),*)
                })
            },
            Some(error) if error.base == Base::String => quote!(#mool::with_error_shown(#call)),
            _ => call,
        };
        if !self.hides_conversions(self.program.result_type(interface.method)) {
            return call;
        }
        let result = self.rust_result(interface, site);
        quote!({
            let __value = #call;
            let __found = #mool::identity_for(&__value);
            let __declared: fn(_) -> #result = __found;
            __declared(__value)
        })
    }

    fn rust_result(&self, interface: &Interface, site: Site) -> TokenStream {
        let giving = |usual: Type, outcome| {
            let returned = interface.ending(outcome).map_or(&[][..], |ending| &ending.returned);
            with_returned(
                self.unwrapped_type(usual, site),
                returned.iter().map(|&ty| self.unwrapped_type(ty, site)).collect(),
            )
        };
        let success = giving(self.program.result_type(interface.method), Outcome::Side(0));
        match self.program[interface.method].throws.map(|error| giving(error, Outcome::Failure)) {
            Some(error) => quote!(::core::result::Result<#success, #error>),
            None => success,
        }
    }
}
