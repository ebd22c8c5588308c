//! What an `impl Trait` in a result may borrow.
//!
//! In the edition 2024 it *captures* every lifetime of its function, that of `&self` too, unless it
//! lists what it captures, as `impl Sized + use<T>` does. With the bound `'static` it can borrow
//! nothing, but rustc still keeps the receiver borrowed while such a result is passed on. So where
//! a consuming offer has one, the list is added.

use mool_usage::ordered::OrderedSet;
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::GenericParam;

use super::block_type::{parameter_as_argument, parameter_name};
use super::blocks::{Block, BlockFn};
use super::rewrite::{Replacement, is_punct, names_in, replace_names};

/// One `impl Trait`.
pub struct Opaque {
    /// Its `impl`.
    pub word: Ident,
    pub lists_captures: bool,
    pub is_static: bool,
}

/// Each `impl Trait` in a type, at any depth, in source order.
pub fn opaque_types(ty: impl ToTokens) -> Vec<Opaque> {
    let trees: Vec<TokenTree> = ty.to_token_stream().into_iter().collect();
    let mut found = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        match tree {
            TokenTree::Group(group) => found.extend(opaque_types(group.stream())),
            TokenTree::Ident(word) if word == "impl" => found.push(opaque(word, &trees[at..])),
            _ => {}
        }
    }
    found
}

pub fn has_impl_trait(ty: impl ToTokens) -> bool {
    !opaque_types(ty).is_empty()
}

/// `trees` begin with `word`.
fn opaque(word: &Ident, trees: &[TokenTree]) -> Opaque {
    let mut opaque = Opaque { word: word.clone(), lists_captures: false, is_static: false };
    let mut angles = 0;
    for at in 1..trees.len() {
        let before = &trees[at - 1];
        let tree = &trees[at];
        let closes = is_punct(tree, '>') && !is_punct(before, '-');
        if angles == 0 && (closes || is_punct(tree, ',')) {
            break;
        }
        angles += usize::from(is_punct(tree, '<'));
        angles -= usize::from(closes);
        if angles == 0 && (at == 1 || is_punct(before, '+')) {
            let is_word = |at: usize, word: &str| matches!(trees.get(at), Some(TokenTree::Ident(found)) if found == word);
            opaque.lists_captures |= is_word(at, "use");
            opaque.is_static |= is_punct(tree, '\'') && is_word(at + 1, "static");
        }
    }
    opaque
}

impl BlockFn {
    /// Whether an `impl Trait` in its result may borrow the receiver.
    pub fn result_may_capture_receiver(&self) -> bool {
        // A list must name every type parameter, and that of an `impl Trait` argument has no name.
        let can_list = !self.params().any(has_impl_trait);
        let is_free = |it: &Opaque| it.lists_captures || it.is_static && can_list;
        !opaque_types(self.result()).iter().all(is_free)
    }

    /// The `impl` of each result that is `'static` but lists no captures, with the `use<…> +` that
    /// is to follow it.
    pub fn missing_captures(&self, block: &Block) -> Vec<(Ident, TokenStream)> {
        if !self.taking.is_reference() || self.params().any(has_impl_trait) {
            return Vec::new();
        }
        let mut missing = opaque_types(&self.written.output);
        missing.retain(|it| it.is_static && !it.lists_captures);
        let mentioned: OrderedSet<String> = names_in(&self.written.output);
        let all = block.generics.params.iter().chain(&self.written.generics.params);
        let (mut lifetimes, others): (Vec<_>, Vec<_>) =
            all.partition(|param| matches!(param, GenericParam::Lifetime(_)));
        lifetimes.retain(|param| mentioned.contains(&parameter_name(param)));
        let listed = lifetimes.into_iter().chain(others).map(parameter_as_argument);
        let list = quote!(use<#(#listed),*> +);
        missing.into_iter().map(|it| (it.word, list.clone())).collect()
    }

    /// `result`, which is its own, with the lists that it lacks.
    pub fn with_captures(&self, block: &Block, result: impl ToTokens) -> TokenStream {
        let Some((_, list)) = self.missing_captures(block).pop() else {
            return result.to_token_stream();
        };
        let mut opaques = opaque_types(&result).into_iter();
        replace_names(result, &mut |mention| {
            let word = Some(mention.ident).filter(|&word| word == "impl")?;
            let opaque = opaques.next()?;
            Replacement::of(quote!(#word #list))
                .filter(|_| opaque.is_static && !opaque.lists_captures)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_bounds_of_an_impl_trait_itself_count() {
        for (ty, wanted) in [
            ("impl Sized", vec![(false, false)]),
            ("impl use<> + Sized", vec![(true, false)]),
            ("impl Iterator<Item = u8> + 'static", vec![(false, true)]),
            ("impl Fn() -> &'static str", vec![(false, false)]),
            ("impl Into<Box<dyn Send + 'static>>", vec![(false, false)]),
            ("Result<impl Sized, Box<dyn Send + 'static>>", vec![(false, false)]),
            ("(impl 'static + Sized, impl Sized + use<>)", vec![(false, true), (true, false)]),
        ] {
            let found = opaque_types(ty.parse::<TokenStream>().unwrap());
            let found: Vec<_> = found.iter().map(|it| (it.lists_captures, it.is_static)).collect();
            assert_eq!(found, wanted, "{ty}");
        }
    }
}
