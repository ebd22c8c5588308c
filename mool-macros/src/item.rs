//! The item of `#[mool::class]`, as rustc and the class each get it.

use mool_class::attribute::missing_captures;
use mool_usage::limits::with_deep_stack;
use mool_usage::source::Sources;
use proc_macro::{Delimiter, Group, TokenStream, TokenTree};

use crate::input;

/// The class needs only signatures, so an edit of a body is none of its business.
pub fn without_bodies(item: TokenStream) -> TokenStream {
    let mut trees: Vec<TokenTree> = item.into_iter().collect();
    if let Some(TokenTree::Group(block)) = trees.last_mut()
        && block.delimiter() == Delimiter::Brace
    {
        let mut members: Vec<TokenTree> = block.stream().into_iter().collect();
        for at in 1..members.len() {
            // Other braces stand in a type, as in `Row<{ N + 1 }>` and `ty! { … }`.
            let follows_macro =
                matches!(&members[..at], [.., TokenTree::Ident(_), bang] if is_punct(bang, "!"));
            let is_in_type =
                follows_macro || members.get(at + 1).is_some_and(|next| is_punct(next, ">,"));
            if let TokenTree::Group(body) = &mut members[at]
                && body.delimiter() == Delimiter::Brace
                && !is_in_type
            {
                *body = regrouped(body, inner_attributes(body));
            }
        }
        *block = regrouped(block, members.into_iter().collect());
    }
    trees.into_iter().collect()
}

/// Each `#![…]` with which a body begins.
fn inner_attributes(body: &Group) -> TokenStream {
    let mut trees = body.stream().into_iter();
    let mut attributes = TokenStream::new();
    while let Some(hash) = trees.next().filter(|it| is_punct(it, "#"))
        && let Some(bang) = trees.next().filter(|it| is_punct(it, "!"))
    {
        attributes.extend([hash, bang].into_iter().chain(trees.next()));
    }
    attributes
}

/// The one change that is made to the item: a result that is `impl Trait + 'static` gets the
/// `use<…>` without which a consuming offer cannot pass it on.
pub fn with_captures(argument: &TokenTree, item: TokenStream) -> TokenStream {
    // Few items have both words after their header, and the others need no closer look.
    let Some(TokenTree::Group(block)) = item.clone().into_iter().last() else { return item };
    let text = block.to_string();
    if !text.contains("'static") || !text.contains("impl") {
        return item;
    }
    let (source, item_start, _) =
        input::attribute([argument.clone().into(), item.clone()].into_iter().collect());
    let sources = Sources::from(source);
    let missing = with_deep_stack(|| missing_captures(&sources, item_start)).unwrap_or_default();
    if missing.is_empty() {
        item
    } else {
        with_insertions(item, &mut (item_start as u32), &missing)
    }
}

/// Puts each text after the token of its number. `next` is the number of the first of `tokens`.
fn with_insertions(
    tokens: TokenStream,
    next: &mut u32,
    insertions: &[(u32, String)],
) -> TokenStream {
    let mut output = TokenStream::new();
    for mut tree in tokens {
        let number = *next;
        *next += 1;
        if let TokenTree::Group(group) = &mut tree {
            *group = regrouped(group, with_insertions(group.stream(), next, insertions));
            // The closing bracket has a number too.
            *next += 1;
        }
        let span = tree.span();
        output.extend([tree]);
        for (_, text) in insertions.iter().filter(|(after, _)| *after == number) {
            // The names of parameters must be looked up where the user wrote them.
            output.extend(text.parse::<TokenStream>().into_iter().flatten().map(|mut tree| {
                tree.set_span(span);
                tree
            }));
        }
    }
    output
}

fn regrouped(group: &Group, content: TokenStream) -> Group {
    let mut new = Group::new(group.delimiter(), content);
    new.set_span(group.span());
    new
}

/// Whether it is one of these marks.
fn is_punct(tree: &TokenTree, marks: &str) -> bool {
    matches!(tree, TokenTree::Punct(punct) if marks.contains(punct.as_char()))
}
