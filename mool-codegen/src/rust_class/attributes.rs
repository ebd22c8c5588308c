//! Picks those of the user's attributes that generated items repeat.

use mool_rust::Block;
use mool_rust::signature::{attribute_names, conditional};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Meta};

pub(super) fn has_attribute(all: &[Attribute], name: &str) -> bool {
    all.iter().flat_map(attribute_names).any(|it| it == name)
}

/// One inside a `cfg_attr` keeps its condition.
pub(super) fn attributes_named(all: &[Attribute], names: &[&str]) -> TokenStream {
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
pub(super) fn any_compiled<'b>(blocks: impl Iterator<Item = &'b Block>) -> Option<TokenStream> {
    let condition = |block: &Block| {
        let lists = block.attributes.iter().filter_map(|it| it.meta.require_list().ok());
        let all: Vec<_> = lists.filter(|it| it.path.is_ident("cfg")).map(|it| &it.tokens).collect();
        (!all.is_empty()).then(|| quote!(all(#(#all),*)))
    };
    let conditions: Vec<TokenStream> = blocks.map(condition).collect::<Option<_>>()?;
    Some(quote!(#[cfg(any(#(#conditions),*))]))
}
