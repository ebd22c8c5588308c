//! The boxes of links, which a thread uses again instead of asking the allocator each time.
//!
//! Safe Rust can keep a box only with a value in it. So this is done for the states that have a
//! *blank* object, which owns nothing and can be made out of nothing. The others use `Box::new`.

use mool_front::program::{Base, ClassKind, StateId, Type};
use mool_front::typed::{Shape, Stored};
use mool_typestate::names::plain;
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use crate::Generator;
use crate::convert::{Binding, Mode, Operand};
use crate::types::Site;

impl Generator<'_> {
    /// The function that puts an object in a box.
    pub fn boxing(&self, shape: &Shape) -> TokenStream {
        match self.pool(shape) {
            Some(pool) => quote!(mool::boxed::<#pool>),
            None => {
                let boxed = self.prelude(Site::Top, "boxed", "Box");
                quote!(#boxed::new)
            }
        }
    }

    /// The object of an operand whose box, if it has one, is not used again.
    pub fn out_of_box(&self, value: Operand) -> Operand {
        let is_ours = value.is_boxed && value.mode == Mode::Owned;
        match value.shape.as_ref().filter(|_| is_ours).and_then(|shape| self.pool(shape)) {
            Some(pool) => {
                let boxed = &value.tokens;
                let tokens = quote!(mool::unboxed::<#pool>(#boxed));
                Operand { tokens, binding: Binding::Postfix, is_boxed: false, ..value }
            }
            None => value.unboxed(),
        }
    }

    /// The private type that names the spare boxes for objects of this shape.
    fn pool(&self, shape: &Shape) -> Option<Ident> {
        let [state] = *shape.states else { return None };
        if let Some(pool) = self.wanted.borrow().pools.get(&state) {
            return pool.clone();
        }
        let pool = self.blank(state).map(|_| {
            let class = &self.names.class(self.program[state].class).stem;
            let name = format!("{class}{}Boxes", plain(self.names.state(state)));
            self.names.types.borrow_mut().numbered(&name, "")
        });
        self.wanted.borrow_mut().pools.insert(state, pool.clone());
        pool
    }

    pub fn pools(&self) -> Vec<TokenStream> {
        let pools = self.wanted.borrow().pools.clone();
        let mut items = Vec::new();
        for (state, pool) in pools {
            let Some((pool, blank)) = pool.zip(self.blank(state)) else { continue };
            let object = self.state_type(state, Site::Top);
            items.push(quote!(struct #pool;));
            items.push(quote! {
                impl mool::Pool for #pool {
                    type Object = #object;

                    #[inline]
                    fn spare() -> &'static std::thread::LocalKey<mool::SpareBoxes<Self::Object>> {
                        std::thread_local! {
                            static SPARE: mool::SpareBoxes<#object> = const { mool::SpareBoxes::new() };
                        }
                        &SPARE
                    }

                    #[inline]
                    fn blank() -> Self::Object {
                        #blank
                    }
                }
            });
        }
        items
    }

    fn blank(&self, state: StateId) -> Option<TokenStream> {
        let is_mool = matches!(self.program[self.program[state].class].kind, ClassKind::Mool);
        if !is_mool || !self.program[state].is_linear() || self.program.is_over(state) {
            return None;
        }
        // A state that is never reached has no objects at all.
        let layout = Some(&self.typed.layouts[state.index()]).filter(|layout| layout.is_reached)?;
        let fields = layout.fields.iter();
        let fields = fields.map(|stored| Some((stored.field, self.blank_field(state, stored)?)));
        Some(self.build(state, fields.collect::<Option<_>>()?))
    }

    fn blank_field(&self, state: StateId, stored: &Stored) -> Option<TokenStream> {
        if self.is_stored_link(state, stored) {
            return Some(quote!(mool::Link::optional(None)));
        }
        let value = match stored.shape.base {
            _ if stored.shape.optional => quote!(None),
            Base::Int => quote!(0),
            Base::Bool => quote!(false),
            base @ (Base::String | Base::List(_) | Base::Map(_)) => {
                let ty = self.declared_type(Type::plain(base), Site::Top);
                quote!(<#ty>::new())
            }
            base @ Base::Enum(id) => {
                let bare = self.program[id].labels.iter().position(|it| it.values.is_empty())?;
                self.label(base, bare, Vec::new())
            }
            _ => return None,
        };
        Some(if self.is_chain(state, stored.field) {
            quote!(mool::Chain::new(#value))
        } else {
            value
        })
    }
}
