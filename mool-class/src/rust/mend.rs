//! Reads a signature that syn refuses as it stands.
//!
//! Before the edition 2021, `&Fn(u8)` needs no `dyn`. And while someone types a parameter, their
//! editor should still know the class, and every method of it.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{FnArg, Signature, Token};

use super::rewrite::is_punct;
use super::signature::is_function_trait;

/// The signature in `trees`, with a `dyn` wherever the old editions leave it out.
pub fn with_dyn(trees: &[TokenTree]) -> Option<Signature> {
    syn::parse2(add_dyn(trees)).ok()
}

fn add_dyn(trees: &[TokenTree]) -> TokenStream {
    let mut out = TokenStream::new();
    for (at, tree) in trees.iter().enumerate() {
        if begins_type(&trees[..at]) && is_function_bound(&trees[at..]) {
            Ident::new("dyn", tree.span()).to_tokens(&mut out);
        }
        match tree {
            TokenTree::Group(group) => {
                let inside: Vec<TokenTree> = group.stream().into_iter().collect();
                let mut group_with_dyn = Group::new(group.delimiter(), add_dyn(&inside));
                group_with_dyn.set_span(group.span());
                group_with_dyn.to_tokens(&mut out);
            }
            _ => tree.to_tokens(&mut out),
        }
    }
    out
}

/// Whether a type, and not a bound, follows these trees.
fn begins_type(before: &[TokenTree]) -> bool {
    match before {
        [] => true,
        [.., quote, TokenTree::Ident(_)] if is_punct(quote, '\'') => true,
        [.., TokenTree::Ident(word)] => word == "mut" || word == "const",
        [.., last] => "&<,".chars().any(|mark| is_punct(last, mark)),
    }
}

/// Whether `trees` begin with `Fn(…)` or its like, perhaps after a path or a `for<…>`.
fn is_function_bound(mut trees: &[TokenTree]) -> bool {
    if matches!(trees.first(), Some(TokenTree::Ident(word)) if word == "for") {
        let close = trees.iter().position(|tree| is_punct(tree, '>'));
        trees = close.map_or(&[], |close| &trees[close + 1..]);
    }
    loop {
        trees = match trees {
            [TokenTree::Ident(name), TokenTree::Group(_), ..] => return is_function_trait(name),
            [first, second, rest @ ..] if is_punct(first, ':') && is_punct(second, ':') => rest,
            [TokenTree::Ident(_), next, ..] if is_punct(next, ':') => &trees[1..],
            _ => return false,
        };
    }
}

/// The signature in `trees`, with `_: impl Sized` for each parameter that stops short, as `degr`
/// and `degrees: &` do. No Rust has those, so rustc reports them in the user's own block.
pub fn with_whole_parameters(trees: &[TokenTree]) -> Option<Signature> {
    let mut angles = 0;
    let at = (1..trees.len()).find(|&at| {
        angles += i32::from(is_punct(&trees[at], '<'));
        angles -= i32::from(is_punct(&trees[at], '>') && !is_punct(&trees[at - 1], '-'));
        let follows_pub = matches!(&trees[at - 1], TokenTree::Ident(word) if word == "pub");
        angles == 0 && !follows_pub && matches!(trees[at], TokenTree::Group(_))
    })?;
    let TokenTree::Group(parameters) = &trees[at] else { return None };
    let whole =
        Group::new(Delimiter::Parenthesis, whole_parameters.parse2(parameters.stream()).ok()?);
    let before = &trees[..at];
    let after = &trees[at + 1..];
    syn::parse2(quote!(#(#before)* #whole #(#after)*)).ok()
}

fn whole_parameters(input: ParseStream) -> syn::Result<TokenStream> {
    let mut out = TokenStream::new();
    while !input.is_empty() {
        let ahead = input.fork();
        match ahead.parse::<FnArg>() {
            Ok(parameter) => {
                input.advance_to(&ahead);
                parameter.to_tokens(&mut out);
            }
            Err(error) => {
                let mut written = TokenStream::new();
                while !input.is_empty() && !input.peek(Token![,]) {
                    input.parse::<TokenTree>()?.to_tokens(&mut written);
                }
                if !stops_short(written) {
                    return Err(error);
                }
                out.extend(quote!(_: impl ::core::marker::Sized));
            }
        }
        if !input.is_empty() {
            input.parse::<Token![,]>()?.to_tokens(&mut out);
        }
    }
    Ok(out)
}

/// Whether a parameter becomes whole with a type, or a `:` and a type, after it.
fn stops_short(written: TokenStream) -> bool {
    let endings = [quote!(: T), quote!(T)];
    endings.iter().any(|ending| syn::parse2::<FnArg>(quote!(#written #ending)).is_ok())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rust::rewrite::spelling;

    fn mended(mend: fn(&[TokenTree]) -> Option<Signature>, written: &str) -> Option<String> {
        let trees: Vec<TokenTree> = written.parse::<TokenStream>().unwrap().into_iter().collect();
        Some(spelling(mend(&trees)?.inputs))
    }

    #[test]
    fn a_bare_function_trait_gets_its_dyn() {
        let written = "fn f<'a, F: Fn()>(a: &Fn(u8), b: &'a mut std::ops::FnMut(), \
                       c: Box<for<'b> Fn(&'b u8) + Send>, d: impl Fn(), e: &(Fn() + Sync))";
        let wanted = "a: &dyn Fn (u8), b: &'a mut dyn std::ops::FnMut (), \
                      c: Box<dyn for<'b> Fn (&'b u8) + Send>, d: impl Fn (), e: &(dyn Fn () + Sync)";
        assert_eq!(mended(with_dyn, written).as_deref(), Some(wanted));
    }

    #[test]
    fn only_a_parameter_that_stops_short_is_replaced() {
        let any = "_: impl::core::marker::Sized";
        for short in ["degr", "degrees:", "mut degrees: &mut"] {
            let found =
                mended(with_whole_parameters, &format!("fn f<T>(&self, {short}, b: A<T, T>)"));
            assert_eq!(found, Some(format!("&self, {any}, b: A<T, T>")));
        }
        assert_eq!(mended(with_whole_parameters, "fn f(&self, a: new syntax)"), None);
    }
}
