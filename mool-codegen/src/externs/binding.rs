//! The items of the module `externs`. Each has the signature that its declaration promises.

use std::sync::Arc;

use mool_front::ordered::{OrderedMap, OrderedSet};
use mool_front::program::{ClassId, ClassKind, MethodId, StateId};
use mool_front::source::Span;
use mool_front::typed::{Interface, Receiver};
use mool_typestate::Output;
use mool_typestate::names::{Namer, snake_case};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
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
            Site::States(_) | Site::Choice | Site::Rust => quote!(super::externs::#name),
            Site::Externs => quote!(#name),
            Site::Probe => quote!(super::#name),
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
            Receiver::Shared(_) | Receiver::Borrowed(_) => Access::Shared,
            Receiver::Consumed(_)
                if interface.next_states().all(|to| self.program[to].is_end()) =>
            {
                Access::Owned
            }
            Receiver::Consumed(_) | Receiver::BorrowedMut(_) => Access::Exclusive,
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
            class.unwrap_or_default() + &mool_typestate::names::plain(self.names.method(method))
        });
        quote!(externs::#name)
    }

    fn bound(&self, bound: Bound, name: impl FnOnce() -> String) -> Ident {
        let Bindings { namer, names, .. } = &mut self.wanted.borrow_mut().bindings;
        let unclaimed = || {
            let mut namer = self.names.path_heads.clone();
            namer.reserve(self.imports().into_iter().filter_map(|(_, import)| import.name));
            namer
        };
        let claim = || namer.get_or_insert_with(unclaimed).claim(&name());
        names.entry(bound).or_insert_with(claim).clone()
    }

    pub fn bindings(&self) -> Vec<(Span, TokenStream)> {
        for class in self.program.class_ids() {
            if let ClassKind::Extern(_) | ClassKind::ExternType(_) = self.program[class].kind {
                self.rust_type(class, Site::Externs);
            }
        }
        let mut all = self.prelude_imports();
        all.extend(self.use_lines());
        let names = self.wanted.borrow().bindings.names.clone();
        for (&bound, name) in &names {
            all.push(match bound {
                Bound::Type(class) => self.type_binding(class, name),
                Bound::Display(class) => {
                    let ty = self.rust_type(class, Site::Externs);
                    let shown = quote!(&dyn ::core::fmt::Display);
                    let item = quote!(pub(super) fn #name(__value: &#ty) -> #shown { __value });
                    (self.program[class].name.span, self.with_use(item, quote!(#name)))
                }
                Bound::Function(method, access) => {
                    let interface = Arc::clone(&self.wanted.borrow().bindings.interfaces[&method]);
                    let item = self.function_binding(&interface, access, name);
                    (self.program[method].name.span, self.with_use(item, quote!(#name)))
                }
            });
        }
        all.sort_by_key(|&(span, _)| span);
        all
    }

    /// Those of all files, of which the first to import a name has it.
    fn use_lines(&self) -> Vec<(Span, TokenStream)> {
        let mut imports = self.imports();
        let mut names = OrderedSet::default();
        imports.retain(|(_, import)| import.name.clone().is_none_or(|name| names.insert(name)));
        imports
            .iter()
            .map(|(line, import)| (*line, self.unit.setting.import(&import.tree)))
            .collect()
    }

    /// A binding is checked against Rust even if nothing calls it, and must not then be dead code.
    fn with_use(&self, item: TokenStream, value: TokenStream) -> TokenStream {
        match self.unit.setting.output {
            Output::Standalone => item,
            Output::Macro | Output::Included => quote!(#item const _: () = { let _ = #value; };),
        }
    }

    fn type_binding(&self, id: ClassId, name: &Ident) -> (Span, TokenStream) {
        let class = &self.program[id];
        let (ClassKind::Extern(path) | ClassKind::ExternType(path)) = &class.kind else {
            unreachable!("only an extern class has a Rust type");
        };
        let is_shared =
            |&state: &StateId| !self.program[state].is_linear() && !self.program[state].is_end();
        let (check, bounds) = if class.states.iter().any(is_shared) {
            (quote!(shared_between_threads), quote!(: ::core::marker::Send + ::core::marker::Sync))
        } else if self.sent.contains(&id) {
            (quote!(sent_between_threads), quote!(: ::core::marker::Send))
        } else {
            (quote!(held_by_value), quote!())
        };
        let ty = self.path(path);
        let items = quote! {
            pub(super) type #name = #ty;
            const _: () = {
                const fn #check<T #bounds>() {}
                #check::<#name>();
            };
        };
        (path.span, items)
    }
}
