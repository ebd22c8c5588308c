//! Finds where the user's own Rust stands in formatted text.

use std::ops::Range;

use mool_front::source::Span;
use mool_typestate::{Origin, Origins};
use proc_macro2::{TokenStream, TokenTree};

/// The bytes of `text` that stand for each place in the program, if `item` has any of the user's
/// Rust. Formatting changes punctuation, but keeps the words and literals in their order.
pub fn in_text(item: &TokenStream, text: &str, origins: &Origins) -> Vec<(Range<usize>, Span)> {
    let found: Vec<Option<Origin>> =
        words(item.clone()).into_iter().map(|word| origins.find(word)).collect();
    if !found.iter().any(|origin| matches!(origin, Some(Origin::Written(_)))) {
        return Vec::new();
    }
    let mut places = Vec::new();
    let mut start = 0;
    for (word, origin) in words(text.parse().unwrap_or_default()).into_iter().zip(found) {
        let end = word.byte_range().end;
        places.extend(origin.map(|origin| (start..end, origin.place())));
        start = end;
    }
    places
}

/// Without those of doc comments, which are printed in several ways.
fn words(tokens: TokenStream) -> Vec<proc_macro2::Span> {
    let mut spans = Vec::new();
    for tree in tokens {
        match tree {
            TokenTree::Group(group) if is_doc(&group) => {}
            TokenTree::Group(group) => spans.extend(words(group.stream())),
            TokenTree::Ident(_) | TokenTree::Literal(_) => spans.push(tree.span()),
            TokenTree::Punct(_) => {}
        }
    }
    spans
}

fn is_doc(group: &proc_macro2::Group) -> bool {
    let first = group.stream().into_iter().next();
    group.delimiter() == proc_macro2::Delimiter::Bracket
        && matches!(first, Some(TokenTree::Ident(word)) if word == "doc")
}
