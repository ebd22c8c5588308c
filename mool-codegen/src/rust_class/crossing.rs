//! Converts values between Mool's types and those of a Rust signature. An integer that does not fit
//! is a fault at the place `at`.

use mool_class::description::{Form, Type};
use mool_front::program::{Base, Program};
use proc_macro2::TokenStream;
use quote::quote;

use crate::Generator;
use crate::types::Site;

pub(super) struct Crossing<'a> {
    program: &'a Program,
    /// The path of `Vec`.
    vec: TokenStream,
}

impl Generator<'_> {
    pub(super) fn crossing(&self) -> Crossing<'_> {
        Crossing { program: self.program, vec: self.prelude(Site::Top, "vec", "Vec") }
    }
}

impl Crossing<'_> {
    /// `value` is as Mool passes it: a string as `&str`, and a copied list as a slice.
    pub fn argument(&self, value: TokenStream, ty: &Type) -> TokenStream {
        match &ty.form {
            _ if is_integer(ty) => quote!(mool::fit(#value, at)),
            Form::String => quote!(#value.to_owned()),
            Form::Option(content) => {
                let (is_slice, converted) = self.content(content);
                match converted {
                    None => value,
                    Some(converted) if is_slice => {
                        quote!(#value.map(|value| #converted).as_deref())
                    }
                    Some(converted) => quote!(#value.map(|value| #converted)),
                }
            }
            Form::Slice(element) if is_same(element) => value,
            Form::Slice(element) => {
                let list = self.list(&value, element);
                quote!(&#list)
            }
            Form::Vec(element) if !self.is_linear(element) => self.list(&value, element),
            _ => value,
        }
    }

    /// Whether the content of an `Option` is a slice, and how `value` becomes it, or its `Vec`.
    fn content(&self, content: &Type) -> (bool, Option<TokenStream>) {
        let value = quote!(value);
        let (is_slice, converted) = match &content.form {
            Form::Slice(element) if !is_same(element) => (true, self.list(&value, element)),
            _ => (false, self.argument(value.clone(), content)),
        };
        (is_slice, Some(converted).filter(|converted| converted.to_string() != value.to_string()))
    }

    /// A `Vec` of `element`, from a slice of Mool's.
    fn list(&self, slice: &TokenStream, element: &Type) -> TokenStream {
        let converted = match &element.form {
            _ if is_same(element) => return quote!(#slice.to_vec()),
            Form::Integer => quote!(mool::fit(*value, at)),
            Form::Str => quote!(value.as_str()),
            _ => self.argument(quote!(value), element),
        };
        let vec = &self.vec;
        quote!(#slice.iter().map(|value| #converted).collect::<#vec<_>>())
    }

    /// Whether it holds an extern type or a linear enum, so that Mool passes a list of it by value.
    fn is_linear(&self, ty: &Type) -> bool {
        let program = self.program;
        match &ty.form {
            Form::Vec(element) => self.is_linear(element),
            Form::Name(name) => {
                let declared = program.enum_ids().find(|&id| program[id].name.text == *name);
                declared.is_none_or(|id| program.is_linear_container(Base::Enum(id)))
            }
            _ => false,
        }
    }

    pub fn out_of_rust(&self, value: TokenStream, ty: &Type) -> TokenStream {
        let inner = |ty| self.out_of_rust(quote!(value), ty);
        let vec = &self.vec;
        match &ty.form {
            _ if is_same(ty) => value,
            Form::Str => quote!(#value.to_owned()),
            Form::Option(content) => {
                let converted = inner(content);
                quote!(#value.map(|value| #converted))
            }
            Form::Slice(element) if is_same(element) => quote!(#value.to_vec()),
            Form::Slice(element) => {
                let converted = inner(element);
                quote!(#value.iter().cloned().map(|value| #converted).collect::<#vec<_>>())
            }
            Form::Vec(element) => {
                let converted = inner(element);
                quote!(#value.into_iter().map(|value| #converted).collect::<#vec<_>>())
            }
            _ => quote!(mool::fit(#value, at)),
        }
    }
}

/// Whether it is an integer type other than `i64`, such as `u8`, which needs a check of its range.
fn is_integer(ty: &Type) -> bool {
    matches!(ty.form, Form::Integer) && ty.spelling != "i64"
}

/// Whether Mool keeps a value in this very type.
fn is_same(ty: &Type) -> bool {
    match &ty.form {
        Form::Str | Form::Slice(_) => false,
        Form::Option(inner) | Form::Vec(inner) => is_same(inner),
        _ => !is_integer(ty),
    }
}
