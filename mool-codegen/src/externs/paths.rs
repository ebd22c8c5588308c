//! The user's Rust paths, as the module `externs` has to spell them.

use mool_front::program::RustPath;
use mool_front::source::Span;
use proc_macro2::{Group, TokenStream, TokenTree};
use quote::quote;

use crate::Generator;
use crate::names::{extern_paths, heads, ident};
use crate::types::library_module;

/// The types of the prelude, each with its module.
const PRELUDE: [(&str, &str); 5] = [
    ("Box", "boxed"),
    ("Option", "option"),
    ("Result", "result"),
    ("String", "string"),
    ("Vec", "vec"),
];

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
                    let between = std::iter::repeat_n(quote!(super::), self.unit.depth);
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
        for (name, module) in PRELUDE {
            let is_class = self.shown_classes().any(|class| self.names.class(class).ty == name);
            let is_enum = self.program.enum_ids().any(|id| self.names.enumeration(id).ty == name);
            // A path may name a Mool enum, but that has no type arguments.
            let means_rusts = |path: &&RustPath| {
                heads(&path.text).any(|head| head == name)
                    && (is_class || is_enum && path.text.contains(&format!("{name}::<")))
            };
            if let Some(path) = extern_paths(self.program).find(means_rusts) {
                let (module, name) = (library_module(module), ident(name));
                imports.push((path.span, quote!(use #module::#name;)));
            }
        }
        imports
    }
}

/// Parts `a::Trait::<T>::method::<U>` into `a::Trait::<T>`, which may be empty, and `method::<U>`.
pub(super) fn split_off_method(path: TokenStream) -> (TokenStream, TokenStream) {
    let mut trees: Vec<TokenTree> = path.into_iter().collect();
    let (mut depth, mut last_name) = (0, 0);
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

pub(super) fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}
