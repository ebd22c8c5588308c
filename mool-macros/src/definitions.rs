//! Wraps the generator's items in the modules that a macro expands to.

use mool_codegen::{Expansion, Exports, IMPORT_ATTRIBUTES, Unit};
use mool_front::program::RustModule;
use mool_front::source::Span;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{format_ident, quote};

use crate::compile::Library;
use crate::portable::RUNTIME;

pub fn definitions(expansion: &Expansion, unit: &Unit, library: Library) -> TokenStream {
    let Expansion { module, items, exports, lints_of_attributes, .. } = expansion;
    // rustc's own lints pass over a macro's output, but not all of clippy's and rustdoc's.
    let lints = lints_of_attributes.iter().map(|lint| format_ident!("{lint}"));
    let allow =
        quote!(#[allow(clippy::all, clippy::pedantic, clippy::nursery, rustdoc::all #(, #lints)*)]);
    let export = |path: TokenStream| {
        let line = |Exports { visibility, names }: &Exports| quote!(#allow #visibility use #path::{#(#names),*};);
        exports.iter().map(line).collect::<TokenStream>()
    };
    let bindings = expansion.bindings.iter().map(|(place, code)| binding(*place, code, unit));
    let runtime = format_ident!("{RUNTIME}");
    let prelude = match library {
        Library::Std => quote! { use ::std::{self, prelude::v1::*}; },
        Library::Core => quote! { use ::core::prelude::v1::*; },
    };
    let body = quote! {
        use #runtime as mool;
        #prelude
        #(#items)*
        #[allow(warnings)]
        mod externs {
            use super::super::*;
            #(#bindings)*
        }
    };
    if unit.rust_modules.is_empty() {
        let exports = export(quote!(#module));
        return quote!(#allow mod #module { #body } #exports);
    }

    // `super` passes over a function's items, so Rust files go in a module that externs can see.
    // A glob exports them, so that two expansions in one module may import the same file.
    // rust-analyzer puts that module's folder before even an absolute path, so it has none.
    let files = format_ident!("{module}_files");
    let imports = unit.rust_modules.iter().map(import);
    let exports = export(quote!(#files::#module));
    quote! {
        #[path = ""]
        mod #files {
            #allow use super::*;
            #(#imports)*
            #allow pub(super) mod #module { #body }
        }
        #allow #[allow(ambiguous_glob_reexports)]
        pub use #files::*;
        #exports
    }
}

fn import(module: &RustModule) -> TokenStream {
    let (name, path) = (format_ident!("{}", module.name), &module.absolute_path);
    let attributes: TokenStream = IMPORT_ATTRIBUTES.parse().expect("these are Rust tokens");
    quote!(#attributes #[path = #path] pub mod #name;)
}

/// The code that meets an extern declaration with what it names, placed at that declaration.
fn binding(place: Span, code: &TokenStream, unit: &Unit) -> TokenStream {
    unit.at_line(place, respan(code.clone(), unit.origins.mark(place)))
}

fn respan(tokens: TokenStream, span: proc_macro2::Span) -> TokenStream {
    let moved = tokens.into_iter().map(|mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    });
    moved.collect()
}
