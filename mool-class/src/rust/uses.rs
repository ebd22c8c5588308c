//! A `use` line as single imports.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::ext::IdentExt;
use syn::{ItemUse, UseTree};

pub struct Import {
    /// What stands between `use` and `;`, without braces.
    pub tree: TokenStream,
    /// The name that its path begins with.
    pub head: String,
    /// The name that it brings into scope, unless it is a glob or ends in `as _`.
    pub name: Option<String>,
}

pub fn imports(line: TokenStream) -> Vec<Import> {
    let mut all = Vec::new();
    if let Ok(ItemUse { leading_colon, tree, .. }) = syn::parse2(line) {
        add(&tree, &quote!(#leading_colon), &[], &mut all);
    }
    all
}

fn add(tree: &UseTree, root: &TokenStream, before: &[&Ident], all: &mut Vec<Import>) {
    let (last, renamed) = match tree {
        UseTree::Path(path) => {
            return add(&path.tree, root, &[before, &[&path.ident]].concat(), all);
        }
        UseTree::Group(group) => {
            return group.items.iter().for_each(|tree| add(tree, root, before, all));
        }
        UseTree::Name(leaf) => (Some(&leaf.ident), None),
        UseTree::Rename(leaf) => (Some(&leaf.ident), Some(&leaf.rename)),
        UseTree::Glob(_) => (None, None),
    };
    let path: Vec<&Ident> =
        before.iter().copied().chain(last.filter(|&last| last != "self")).collect();
    let plain = |name: &Ident| name.unraw().to_string();
    let ending = match (last, renamed) {
        (None, _) => quote!(::*),
        (_, Some(name)) => quote!(as #name),
        _ => quote!(),
    };
    all.push(Import {
        tree: quote!(#root #(#path)::* #ending),
        head: path.first().copied().map(plain).unwrap_or_default(),
        name: renamed
            .or(path.last().copied())
            .filter(|&name| last.is_some() && name != "_")
            .map(plain),
    });
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rust::rewrite::spelling;

    #[test]
    fn each_leaf_is_an_import() {
        let all =
            imports("use std::{io::{self, Write as _}, fmt::*, fs::File as F};".parse().unwrap());
        let found: Vec<_> =
            all.iter().map(|it| (spelling(&it.tree), &*it.head, it.name.as_deref())).collect();
        let wanted = [
            ("std::io", Some("io")),
            ("std::io::Write as _", None),
            ("std::fmt::*", None),
            ("std::fs::File as F", Some("F")),
        ];
        assert_eq!(found, wanted.map(|(tree, name)| (tree.to_owned(), "std", name)));
    }
}
