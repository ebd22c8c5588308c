//! Small pieces of Rust that every writer needs.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

use crate::names::ident;

pub const CHOICE_MUST_BE_USED: &str =
    "the object is inside: `match` on the choice to go on with its protocol";

pub fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

pub fn is_unit(tokens: &TokenStream) -> bool {
    let mut trees = tokens.clone().into_iter();
    let is_empty_group =
        matches!(trees.next(), Some(TokenTree::Group(it)) if it.stream().is_empty());
    is_empty_group && trees.next().is_none()
}

/// `path<A, B>`, or the path alone.
pub fn with_arguments(path: TokenStream, arguments: &[TokenStream]) -> TokenStream {
    if arguments.is_empty() { path } else { quote!(#path<#(#arguments),*>) }
}

/// The path of a module of Rust's library: in `core`, unless it needs an allocator.
pub fn library_module(name: &str) -> TokenStream {
    let module = ident(name);
    match name {
        "borrow" | "boxed" | "string" | "vec" => quote!(::std::#module),
        _ => quote!(::core::#module),
    }
}

/// The path of a type of the prelude, if this is the name of one.
pub fn prelude_type(name: &str) -> Option<TokenStream> {
    let module = library_module(match name {
        "Box" => "boxed",
        "Option" => "option",
        "Result" => "result",
        "String" => "string",
        "Vec" => "vec",
        _ => return None,
    });
    let name = ident(name);
    Some(quote!(#module::#name))
}
