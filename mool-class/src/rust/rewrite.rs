//! Small edits and searches of Rust tokens. Working on tokens, they reach into macro calls too.

pub use mool_typestate::tokens::is_punct;
use mool_usage::ordered::OrderedSet;
use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

/// A name among tokens.
pub struct Mention<'a> {
    pub ident: &'a Ident,
    /// With its `'` if it is a lifetime.
    pub name: String,
    /// What follows it in its brackets.
    pub rest: &'a [TokenTree],
}

impl Mention<'_> {
    /// Whether `::` follows.
    pub fn leads_path(&self) -> bool {
        starts_with_separator(self.rest)
    }

    /// The name after that `::`.
    pub fn next_segment(&self) -> Option<&Ident> {
        match self.rest.get(2) {
            Some(TokenTree::Ident(segment)) if self.leads_path() => Some(segment),
            _ => None,
        }
    }
}

/// What takes the place of a name.
pub struct Replacement {
    pub tokens: TokenStream,
    /// How many of the trees after the name it replaces too.
    pub also: usize,
}

impl Replacement {
    pub fn of(tokens: impl ToTokens) -> Option<Self> {
        Some(Self { tokens: tokens.to_token_stream(), also: 0 })
    }
}

fn starts_with_separator(trees: &[TokenTree]) -> bool {
    matches!(trees, [TokenTree::Punct(first), second, ..]
        if first.as_char() == ':' && first.spacing() == Spacing::Joint && is_punct(second, ':'))
}

/// Offers `replace` each lifetime, and each name that is looked up in the scope: not one after `::`
/// or `.`, nor the `Item` of `Item = T`.
pub fn replace_names(
    tokens: impl ToTokens,
    replace: &mut dyn FnMut(&Mention) -> Option<Replacement>,
) -> TokenStream {
    let trees: Vec<TokenTree> = tokens.to_token_stream().into_iter().collect();
    let mut out = Vec::new();
    let mut at = 0;
    while let Some(tree) = trees.get(at) {
        let before = &trees[..at];
        let rest = &trees[at + 1..];
        at += 1;
        match tree {
            TokenTree::Group(group) => {
                out.push(regrouped(group, replace_names(group.stream(), replace)))
            }
            TokenTree::Ident(ident) if is_looked_up(before, rest) => {
                let is_lifetime = before.last().is_some_and(|last| is_punct(last, '\''));
                let name = if is_lifetime { format!("'{ident}") } else { ident.to_string() };
                let Some(Replacement { tokens, also }) = replace(&Mention { ident, name, rest })
                else {
                    out.push(tree.clone());
                    continue;
                };
                if is_lifetime {
                    out.pop();
                }
                out.extend(tokens);
                at += also;
            }
            _ => out.push(tree.clone()),
        }
    }
    out.into_iter().collect()
}

fn is_looked_up(before: &[TokenTree], rest: &[TokenTree]) -> bool {
    let last_two = &before[before.len().saturating_sub(2)..];
    let follows_dot =
        matches!(last_two, [first, last] if is_punct(last, '.') && !is_punct(first, '.'));
    let begins_argument =
        before.last().is_some_and(|last| is_punct(last, '<') || is_punct(last, ','));
    let is_bound = begins_argument && rest.first().is_some_and(|next| is_punct(next, '='));
    !starts_with_separator(last_two) && !follows_dot && !is_bound
}

fn regrouped(group: &Group, content: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), content);
    new.set_span(group.span());
    new.into()
}

/// Gives every token this span.
pub fn respanned(tokens: TokenStream, span: Span) -> TokenStream {
    let moved = tokens.into_iter().map(|mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respanned(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    });
    moved.collect()
}

/// The names that are looked up in the scope, lifetimes with their `'`.
pub fn names_in(tokens: impl ToTokens) -> OrderedSet<String> {
    let mut names = OrderedSet::default();
    replace_names(tokens, &mut |mention| {
        names.insert(mention.name.clone());
        None
    });
    names
}

/// Makes `self::` and `super::` paths mean the same from `depth` modules further down.
pub fn shifted(tokens: TokenStream, depth: usize) -> TokenStream {
    let tokens = replace_names(tokens, &mut |mention| {
        let steps = match &*mention.name {
            "self" if mention.leads_path() => depth,
            "super" => depth + 1,
            _ => return None,
        };
        Replacement::of(up(steps, mention.ident.span()))
    });
    with_visibility_paths(tokens, depth)
}

fn up(steps: usize, span: Span) -> TokenStream {
    let earlier = (1..steps).map(|_| quote_spanned!(span=> super::));
    quote_spanned!(span=> #(#earlier)* super)
}

/// A visibility needs `in` before a path of several steps.
fn with_visibility_paths(tokens: TokenStream, depth: usize) -> TokenStream {
    let mut out: Vec<TokenTree> = Vec::new();
    for tree in tokens {
        let TokenTree::Group(group) = &tree else {
            out.push(tree);
            continue;
        };
        let follows_pub = matches!(out.last(), Some(TokenTree::Ident(word)) if word == "pub");
        let mut content = group.stream();
        if follows_pub && group.delimiter() == Delimiter::Parenthesis {
            let written = content.to_string();
            let enclosing = up(depth, group.span());
            if written == "self" || written == "in self" {
                content = quote!(in #enclosing);
            } else if written.ends_with("super") && !written.starts_with("in ") {
                content = quote!(in #content);
            }
        }
        out.push(regrouped(group, with_visibility_paths(content, depth)));
    }
    out.into_iter().collect()
}

/// Takes each bound `use<…>` out of its `impl Trait`.
pub fn without_captures(tokens: TokenStream) -> TokenStream {
    let mut out = Vec::new();
    let mut trees = tokens.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            TokenTree::Group(group) => out.push(regrouped(group, without_captures(group.stream()))),
            TokenTree::Ident(word) if word == "use" => {
                trees.find(|tree| is_punct(tree, '>'));
                if out.pop_if(|last| is_punct(last, '+')).is_none() {
                    trees.next_if(|next| is_punct(next, '+'));
                }
            }
            _ => out.push(tree),
        }
    }
    out.into_iter().collect()
}

/// Tokens as a person would write them, for messages.
pub fn spelling(tokens: impl ToTokens) -> String {
    const TIGHTER: [(&str, &str); 10] = [
        (" :: ", "::"),
        (":: ", "::"),
        (" < ", "<"),
        ("< ", "<"),
        (" >", ">"),
        ("& ", "&"),
        (" ,", ","),
        (" ;", ";"),
        (" :", ":"),
        ("? ", "?"),
    ];
    let mut text = tokens.to_token_stream().to_string();
    for (loose, tight) in TIGHTER {
        text = text.replace(loose, tight);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn relative_paths_are_shifted_and_nothing_else_is() {
        let written = quote!(
            pub(super) fn f(&self, a: super::super::A) -> self::B {
                self.c
            }
        );
        let wanted = "pub(in super::super::super) fn f(&self, a: super::super::super::super::A) \
                      -> super::super::B { self.c }";
        assert_eq!(shifted(written, 2).to_string().replace(' ', ""), wanted.replace(' ', ""));
    }

    #[test]
    fn only_names_from_the_scope_count() {
        let names = names_in(quote!(a::B<'c, Item = D, [E; F]>));
        assert_eq!(Vec::from_iter(names), ["a", "'c", "D", "E", "F"]);
    }
}
