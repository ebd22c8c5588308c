//! The items of the module `externs`. Each has the signature that its declaration promises.

use std::sync::Arc;

use mool_front::ordered::OrderedMap;
use mool_front::program::{Base, ClassId, ClassKind, Implementation, MethodId, RustPath, Type};
use mool_front::source::Span;
use mool_front::typed::{Interface, Parameter, Receiver};
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::Generator;
use crate::names::{Namer, can_be_ident, ident, snake_case};
use crate::types::Site;

#[derive(Default)]
pub struct Bindings {
    namer: Option<Namer>,
    names: OrderedMap<Bound, Ident>,
    /// One for each bound method. Its others differ only in receivers and next states.
    interfaces: OrderedMap<MethodId, Arc<Interface>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Bound {
    Type(ClassId),
    Display(ClassId),
    Function(MethodId, Access),
}

/// The most that a Rust method may ask of its receiver.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Access {
    None,
    Shared,
    Exclusive,
    Owned,
}

impl Generator<'_> {
    pub fn rust_type(&self, class: ClassId, site: Site) -> TokenStream {
        let name = self.bound(Bound::Type(class), || self.names.class(class).stem.clone());
        match site {
            Site::Top => quote!(externs::#name),
            Site::Child => quote!(super::externs::#name),
            Site::Externs => quote!(#name),
        }
    }

    /// The function that lets a reference to an extern type be shown.
    pub fn display_function(&self, class: ClassId) -> TokenStream {
        let name = self.bound(Bound::Display(class), || {
            format!("show_{}", snake_case(&self.names.class(class).stem))
        });
        quote!(externs::#name)
    }

    pub(super) fn access(&self, interface: &Interface) -> Access {
        match interface.receiver {
            Receiver::None => Access::None,
            Receiver::Shared(_) if self.program[interface.method].sync => Access::Exclusive,
            Receiver::Shared(_) => Access::Shared,
            Receiver::Consumed(_)
                if interface.next_states().all(|to| self.program[to].is_end()) =>
            {
                Access::Owned
            }
            Receiver::Consumed(_) => Access::Exclusive,
        }
    }

    /// The path of the function that calls the user's Rust.
    pub(super) fn binding(&self, interface: &Arc<Interface>) -> TokenStream {
        let method = interface.method;
        self.wanted.borrow_mut().bindings.interfaces.insert(method, Arc::clone(interface));
        let name = self.bound(Bound::Function(method, self.access(interface)), || {
            let class = self.program[method]
                .class
                .map(|class| snake_case(&self.names.class(class).stem) + "_");
            class.unwrap_or_default() + &crate::names::plain(self.names.method(method))
        });
        quote!(externs::#name)
    }

    fn bound(&self, bound: Bound, name: impl FnOnce() -> String) -> Ident {
        let Bindings { namer, names, .. } = &mut self.wanted.borrow_mut().bindings;
        let claim = || namer.get_or_insert_with(|| self.names.path_heads.clone()).claim(&name());
        names.entry(bound).or_insert_with(claim).clone()
    }

    pub fn bindings(&self) -> Vec<(Span, TokenStream)> {
        let mut all = Vec::new();
        for class in self.program.class_ids().filter(|&class| self.program[class].is_extern()) {
            self.rust_type(class, Site::Externs);
        }
        let names = self.wanted.borrow().bindings.names.clone();
        for (&bound, name) in &names {
            match bound {
                Bound::Type(class) => all.extend(self.type_binding(class, name)),
                Bound::Display(class) => {
                    let ty = self.rust_type(class, Site::Externs);
                    let item =
                        quote!(pub fn #name(value: &#ty) -> &dyn ::std::fmt::Display { value });
                    all.push((self.program[class].name.span, item));
                }
                Bound::Function(method, receiver) => all.push((
                    self.program[method].name.span,
                    self.function_binding(method, receiver, name),
                )),
            }
        }
        all.sort_by_key(|&(span, _)| span);
        all
    }

    fn type_binding(&self, id: ClassId, name: &Ident) -> Option<(Span, TokenStream)> {
        let class = &self.program[id];
        let (ClassKind::Extern(path) | ClassKind::ExternType(path)) = &class.kind else {
            return None;
        };
        let is_shared = class
            .states
            .iter()
            .any(|&state| !self.program[state].is_linear() && !self.program[state].is_end());
        let (check, bounds) = match is_shared {
            true => {
                (quote!(shared_between_threads), quote!(::std::marker::Send + ::std::marker::Sync))
            }
            false => (quote!(sent_between_threads), quote!(::std::marker::Send)),
        };
        let ty = self.path(path);
        let items = quote! {
            pub type #name = #ty;
            const _: () = {
                const fn #check<T: #bounds>() {}
                #check::<#name>();
            };
        };
        Some((path.span, items))
    }

    fn function_binding(&self, method: MethodId, receiver: Access, name: &Ident) -> TokenStream {
        let interface = Arc::clone(&self.wanted.borrow().bindings.interfaces[&method]);
        let declared = &self.program[method];
        // The user's own names could be those of statics in the scope that this module sees.
        let args: Vec<Ident> =
            (1..=declared.params.len()).map(|number| format_ident!("argument_{number}")).collect();
        let types = interface.params.iter().map(|&param| self.rust_param_type(param));
        let written = if let Implementation::Extern(Some(path)) = &declared.implementation {
            Some(self.path(path))
        } else {
            None
        };
        let callee = written.unwrap_or_else(|| {
            let name = if self.program.is_constructor(method) {
                "new".to_owned()
            } else {
                snake_case(&declared.name.text)
            };
            let name = ident(&if can_be_ident(&name) { name } else { name + "_" });
            quote!(#name)
        });
        // Nearly every type has these from a trait, by value, which a method call would prefer.
        let is_in_prelude = receiver == Access::Exclusive
            && ["max", "min", "clamp", "into", "try_into"].contains(&&*callee.to_string());
        let first = is_in_prelude.then(|| quote!(this,));
        let (this, callee) =
            match (declared.class.map(|class| self.rust_type(class, Site::Externs)), receiver) {
                (None, _) => (quote!(), callee),
                (Some(ty), Access::None) => (quote!(), quote!(#ty::#callee)),
                (Some(ty), Access::Shared) => (quote!(this: &#ty,), quote!(this.#callee)),
                (Some(ty), Access::Exclusive) if is_in_prelude => {
                    (quote!(this: &mut #ty,), quote!(#ty::#callee))
                }
                (Some(ty), Access::Exclusive) => (quote!(this: &mut #ty,), quote!((*this).#callee)),
                (Some(ty), Access::Owned) => {
                    (quote!(#[allow(unused_mut)] mut this: #ty,), quote!(this.#callee))
                }
            };
        let (mut call, success) = (
            quote!(#callee(#first #(#args),*)),
            self.rust_result_type(self.program.result_type(method)),
        );
        let returns = match declared.throws {
            Some(error) => {
                if error.base == Base::String {
                    call = quote!(::std::result::Result::map_err(#call, |error| ::std::string::ToString::to_string(&error)));
                }
                let error = self.declared_type(error, Site::Externs);
                quote!(-> ::std::result::Result<#success, #error>)
            }
            None if crate::types::is_unit(&success) => quote!(),
            None => quote!(-> #success),
        };
        quote!(#[inline] pub fn #name(#this #(#args: #types),*) #returns { #call })
    }

    fn rust_param_type(&self, param: Parameter) -> TokenStream {
        let Some(state) = self.wrapped_state(param.ty) else {
            return self.param_type(param, Site::Externs);
        };
        let rust = self.rust_type(self.program[state].class, Site::Externs);
        let passed = if self.program[state].is_linear() { rust } else { quote!(&#rust) };
        self.optional_if(param.ty.nullable, passed, Site::Externs)
    }

    fn rust_result_type(&self, ty: Type) -> TokenStream {
        let Some(state) = self.wrapped_state(ty) else {
            return self.declared_type(ty, Site::Externs);
        };
        let rust = self.rust_type(self.program[state].class, Site::Externs);
        self.optional_if(ty.nullable, rust, Site::Externs)
    }

    fn path(&self, path: &RustPath) -> TokenStream {
        self.seen_from_externs(
            path.text.parse().expect("the resolver has checked that this is a path"),
        )
    }

    /// Adjusts each path that starts with `self` or `super`.
    fn seen_from_externs(&self, tokens: TokenStream) -> TokenStream {
        let mut out = TokenStream::new();
        let mut follows_colon = false;
        for tree in tokens {
            let is_colon = matches!(&tree, TokenTree::Punct(punct) if punct.as_char() == ':');
            out.extend(match tree {
                TokenTree::Ident(word) if !follows_colon && word == "self" => quote!(super::super),
                TokenTree::Ident(word) if !follows_colon && word == "super" => {
                    let between = std::iter::repeat_n(quote!(super::), self.unit.depth);
                    quote!(super::super:: #(#between)* super)
                }
                TokenTree::Group(group) => TokenTree::from(Group::new(
                    group.delimiter(),
                    self.seen_from_externs(group.stream()),
                ))
                .into(),
                tree => tree.into(),
            });
            follows_colon = is_colon;
        }
        out
    }
}
