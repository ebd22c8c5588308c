//! Reads the user's attributes, and picks those that generated items repeat.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta};

use super::blocks::Block;
use super::rewrite::is_punct;

/// The condition of a `cfg_attr`, and the attributes that it applies.
pub fn conditional(meta: &Meta) -> Option<(TokenStream, Vec<Meta>)> {
    let list = meta.require_list().ok().filter(|list| list.path.is_ident("cfg_attr"))?;
    let mut trees = list.tokens.clone().into_iter();
    let condition = trees.by_ref().take_while(|tree| !is_punct(tree, ',')).collect();
    let parts = Punctuated::<Meta, syn::Token![,]>::parse_terminated.parse2(trees.collect());
    Some((condition, parts.ok()?.into_iter().collect()))
}

/// Whether one of them is `#[name…]`, or a `cfg_attr` that applies it.
pub fn has_attribute(all: &[Attribute], name: &str) -> bool {
    all.iter().any(|attribute| only(&attribute.meta, &[name]).is_some())
}

/// One inside a `cfg_attr` keeps its condition.
pub(crate) fn attributes_named(all: &[Attribute], names: &[&str]) -> TokenStream {
    let kept = all.iter().map(|attribute| match &attribute.meta {
        meta if meta.path().is_ident("cfg_attr") => only(meta, names).map(|it| quote!(#[#it])),
        meta => only(meta, names).map(|_| attribute.to_token_stream()),
    });
    kept.flatten().collect()
}

fn only(meta: &Meta, names: &[&str]) -> Option<TokenStream> {
    let Some((condition, parts)) = conditional(meta) else {
        return names.iter().any(|name| meta.path().is_ident(name)).then(|| quote!(#meta));
    };
    let kept: Vec<_> = parts.iter().filter_map(|part| only(part, names)).collect();
    (!kept.is_empty()).then(|| quote!(cfg_attr(#condition, #(#kept),*)))
}

/// The `cfg` under which any of `blocks` is compiled, unless one always is.
pub(crate) fn any_compiled<'b>(blocks: impl Iterator<Item = &'b Block>) -> Option<TokenStream> {
    let condition = |block: &Block| {
        let lists = block.attributes.iter().filter_map(|it| it.meta.require_list().ok());
        let all: Vec<_> = lists.filter(|it| it.path.is_ident("cfg")).map(|it| &it.tokens).collect();
        (!all.is_empty()).then(|| quote!(all(#(#all),*)))
    };
    let conditions: Vec<TokenStream> = blocks.map(condition).collect::<Option<_>>()?;
    Some(quote!(#[cfg(any(#(#conditions),*))]))
}
