//! The user's Rust paths, as the module `externs` has to spell them.

use mool_front::program::RustPath;
use mool_front::source::Span;
use mool_typestate::names::plain;
use mool_typestate::tokens::{is_punct, prelude_type};
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use crate::Generator;
use crate::names::{extern_paths, heads};

impl Generator<'_> {
    pub(super) fn path(&self, path: &RustPath) -> TokenStream {
        let tokens = path.text.parse().expect("the resolver has checked that this is a path");
        self.seen_from_externs(tokens)
    }

    /// Adjusts each path that starts with `self` or `super`.
    fn seen_from_externs(&self, tokens: TokenStream) -> TokenStream {
        let mut out = TokenStream::new();
        let mut follows_colon = false;
        for tree in tokens {
            let is_colon = is_punct(&tree, ':');
            out.extend(match tree {
                TokenTree::Ident(word) if !follows_colon && word == "self" => quote!(super::super),
                TokenTree::Ident(word) if !follows_colon && word == "super" => {
                    let between = std::iter::repeat_n(quote!(super::), self.unit.setting.depth);
                    quote!(super::super:: #(#between)* super)
                }
                TokenTree::Group(group) => {
                    let inside = self.seen_from_externs(group.stream());
                    TokenTree::from(Group::new(group.delimiter(), inside)).into()
                }
                tree => tree.into(),
            });
            follows_colon = is_colon;
        }
        out
    }

    /// A class named `Vec` is exported to the user's module, where it hides Rust's. These imports
    /// bring Rust's back for the paths that mean it.
    pub(super) fn prelude_imports(&self) -> Vec<(Span, TokenStream)> {
        let mut imports = Vec::new();
        let classes = self.shown_classes().map(|class| (&self.names.class(class).ty, true));
        let enums = self.declared_enums().map(|id| (&self.names.enumeration(id).ty, false));
        for (name, is_class) in classes.chain(enums) {
            let name = plain(name);
            let Some(rusts) = prelude_type(&name) else { continue };
            // A path may name a Mool enum, but that has no type arguments.
            let means_rusts = |path: &&RustPath| {
                heads(&path.text).any(|head| head == name)
                    && (is_class || path.text.replace("::<", "<").contains(&format!("{name}<")))
            };
            if let Some(path) = extern_paths(self.program).find(means_rusts) {
                imports.push((path.span, quote!(use #rusts;)));
            }
        }
        imports
    }
}

/// Parts `a::Trait::<T>::method::<U>` into `a::Trait::<T>`, which may be empty, and `method::<U>`.
pub(super) fn split_off_method(path: TokenStream) -> (TokenStream, TokenStream) {
    let mut trees: Vec<TokenTree> = path.into_iter().collect();
    let mut depth = 0;
    let mut last_name = 0;
    for (at, tree) in trees.iter().enumerate() {
        if is_punct(tree, '<') {
            depth += 1;
        } else if is_punct(tree, '>') && !is_punct(&trees[at - 1], '-') {
            depth -= 1;
        } else if depth == 0 && matches!(tree, TokenTree::Ident(_)) {
            last_name = at;
        }
    }
    let method = trees.split_off(last_name);
    trees.truncate(last_name.saturating_sub("::".len()));
    (trees.into_iter().collect(), method.into_iter().collect())
}
