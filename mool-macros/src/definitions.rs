//! Wraps generated items in the module that a macro expands to.

use mool_typestate::Exports;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use crate::compiled::Library;
use crate::portable::RUNTIME;

pub struct Definitions<'a> {
    pub module: &'a Ident,
    pub items: &'a [TokenStream],
    pub exports: &'a [Exports],
    /// Those that the user's attributes set off in generated code.
    pub lints: &'a [&'static str],
}

impl Definitions<'_> {
    /// The module, where the macro stands, and its exports.
    pub fn in_place(&self, library: Library) -> TokenStream {
        let name = self.module;
        let module = self.module(&quote!(), library);
        let exports = self.exports_from(&quote!(#name));
        quote!(#module #exports)
    }

    pub fn module(&self, visibility: &TokenStream, library: Library) -> TokenStream {
        let Self { module, items, .. } = self;
        let allow = self.allow();
        let runtime = format_ident!("{RUNTIME}");
        let prelude = match library {
            Library::Std => quote! { use ::std::{self, prelude::v1::*}; },
            Library::Core => quote! { use ::core::prelude::v1::*; },
        };
        quote! {
            #allow #visibility mod #module {
                use #runtime as mool;
                #prelude
                #(#items)*
            }
        }
    }

    /// `path` leads to the module.
    pub fn exports_from(&self, path: &TokenStream) -> TokenStream {
        let allow = self.allow();
        let line = |Exports { visibility, names }: &Exports| quote!(#allow #visibility use #path::{#(#names),*};);
        self.exports.iter().map(line).collect()
    }

    /// rustc's own lints pass over a macro's output, but not all of clippy's and rustdoc's.
    pub fn allow(&self) -> TokenStream {
        let lints = self.lints.iter().map(|lint| format_ident!("{lint}"));
        quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery, rustdoc::all #(, #lints)*)])
    }
}
