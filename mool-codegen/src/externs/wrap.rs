//! An extern object is the Rust type itself on Rust's side, and a state around that on Mool's.

use mool_front::program::{Base, ClassKind, Lending, StateId, Type};
use mool_front::typed::{Parameter, Passing};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
use crate::storage::initialise;
use crate::types::{Site, reference};

impl Generator<'_> {
    /// The state of the extern objects that a type is or holds, unless they are bare on both sides.
    pub(super) fn wrapped_state(&self, ty: Type) -> Option<StateId> {
        let is_wrapped = |&state: &StateId| {
            matches!(
                self.program[self.program[state].class].kind,
                ClassKind::Extern(_) | ClassKind::Rust(_)
            )
        };
        self.program.innermost(ty).state.filter(is_wrapped)
    }

    /// What Rust takes or gives by value for `ty`.
    pub(super) fn unwrapped_type(&self, ty: Type, site: Site) -> TokenStream {
        let present = match (self.wrapped_state(ty), self.program.element(ty.base)) {
            (None, _) => return self.declared_type(ty, site),
            (Some(_), Some(element)) => {
                self.collection_type(ty.base, &self.unwrapped_type(element, site), site)
            }
            (Some(state), None) => self.held_type(state, site),
        };
        self.optional_if(ty.nullable, present, site)
    }

    pub(super) fn rust_param_type(&self, param: Parameter, site: Site) -> TokenStream {
        match (self.wrapped_state(param.ty), param.passing) {
            (None, _) => self.param_type(param, site),
            (_, Passing::Borrowed(lending)) => {
                reference(lending, &self.unwrapped_type(param.ty, site))
            }
            (Some(state), _) if self.program[state].is_linear() => {
                self.unwrapped_type(param.ty, site)
            }
            (Some(state), _) => self.optional_if(
                param.ty.nullable,
                reference(Lending::Shared, &self.held_type(state, site)),
                site,
            ),
        }
    }

    /// Whether an argument is a list that must be unwrapped for the call, and wrapped again after it.
    pub(super) fn is_lent_wrapped_list(&self, param: &Parameter) -> bool {
        matches!(param.passing, Passing::Borrowed(_))
            && param.ty.base.collection().is_some()
            && self.wrapped_state(param.ty).is_some()
    }

    pub(super) fn unwrap_arg(&self, param: &Parameter, name: &Ident) -> TokenStream {
        let Some(state) = self.wrapped_state(param.ty) else { return quote!(#name) };
        let inside = |object: TokenStream| self.inside(state, &object);
        match param.passing {
            Passing::Borrowed(lending) => {
                let inside = inside(quote!(#name));
                reference(lending, &quote!(#inside.inner))
            }
            _ if self.program[state].is_linear() => self.unwrap(param.ty, quote!(#name)),
            _ if param.ty.nullable => {
                let inside = inside(quote!(object));
                quote!(#name.as_ref().map(|object| &*#inside.shared))
            }
            _ => {
                let inside = inside(quote!(#name));
                quote!(&*#inside.shared)
            }
        }
    }

    /// `value` is linear.
    pub(super) fn unwrap(&self, ty: Type, value: TokenStream) -> TokenStream {
        self.convert_objects(ty, value, &quote!(object), &|state, object| {
            let inside = self.inside(state, &object);
            match self.disarm(state, &object) {
                Some(disarm) => quote!({ #disarm #inside.inner }),
                None => quote!(#inside.inner),
            }
        })
    }

    pub(super) fn wrap_result(&self, ty: Type, value: TokenStream) -> TokenStream {
        self.convert_objects(ty, value, &quote!(inner), &|state, inner| self.wrap(state, inner))
    }

    /// Applies `convert` to each extern object in `value`. `name` is for the closures on the way.
    fn convert_objects(
        &self,
        ty: Type,
        value: TokenStream,
        name: &TokenStream,
        convert: &dyn Fn(StateId, TokenStream) -> TokenStream,
    ) -> TokenStream {
        let Some(state) = self.wrapped_state(ty) else { return value };
        let inside = |ty| self.convert_objects(ty, name.clone(), name, convert);
        if ty.nullable {
            let converted = inside(Type { nullable: false, ..ty });
            return quote!(#value.map(|#name| #converted));
        }
        let Some(converted) = self.program.element(ty.base).map(inside) else {
            return convert(state, value);
        };
        let collection = self.collection_name(ty.base, Site::Top);
        match ty.base {
            Base::Map(_) => {
                quote!(#value.into_iter().map(|(key, #name)| (key, #converted)).collect::<#collection<_, _>>())
            }
            _ => quote!(#value.into_iter().map(|#name| #converted).collect::<#collection<_>>()),
        }
    }

    pub(super) fn wrap(&self, state: StateId, value: TokenStream) -> TokenStream {
        let field = match &self.program[state] {
            _ if self.program.is_over(state) => return quote!(drop(#value)),
            described if described.is_end() => {
                let object = self.assemble(state, Vec::new());
                return quote!({ drop(#value); #object });
            }
            state if state.is_linear() => initialise(&mool_typestate::names::ident("inner"), value),
            state if self.program.has_sync_method(state.class) => {
                quote!(shared: std::sync::Arc::new(mool::ExternLock::new(#value)))
            }
            _ => quote!(shared: std::sync::Arc::new(#value)),
        };
        self.assemble(state, vec![field])
    }
}
