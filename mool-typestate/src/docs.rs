//! Text as doc comments.

use mool_usage::syntax::ast::Doc;
use proc_macro2::TokenStream;
use quote::quote;

use crate::markdown::with_code_as_text;

pub fn doc(text: &str) -> TokenStream {
    let text = with_code_as_text(text);
    let lines = text
        .split('\n')
        .map(|line| if line.is_empty() { String::new() } else { format!(" {line}") });
    quote!(#(#[doc = #lines])*)
}

/// Every public item has docs, so that a crate may forbid `missing_docs`.
pub fn doc_or(written: &Doc, otherwise: impl FnOnce() -> String) -> TokenStream {
    match written.as_deref().filter(|text| !text.trim().is_empty()) {
        Some(text) => doc(text),
        None => doc(&otherwise()),
    }
}

/// What is said of a constructor that has no doc comment.
pub const CONSTRUCTOR_SUMMARY: &str = "Makes a new object.";
