//! What a Rust type or signature is made of, as far as its spelling tells.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::{GenericArgument, Lifetime, PathArguments, PathSegment, ReceiverKind, Type};

use crate::description::Receiver;
use crate::rust::rewrite::{is_punct, names_in};

/// Without parentheses, or the invisible brackets of `macro_rules!`.
pub fn bare(ty: &Type) -> &Type {
    match ty {
        Type::Group(group) => bare(&group.elem),
        Type::Paren(paren) => bare(&paren.elem),
        _ => ty,
    }
}

pub fn is_unit(ty: &Type) -> bool {
    matches!(bare(ty), Type::Tuple(tuple) if tuple.elems.is_empty())
}

pub fn unit() -> Type {
    syn::parse_quote!(())
}

pub fn last_segment(ty: &Type) -> Option<&PathSegment> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.segments.last(),
        _ => None,
    }
}

/// What stands before a variant or a function of this type.
pub fn path_without_arguments(ty: &Type) -> Option<syn::Path> {
    let Type::Path(ty) = bare(ty) else { return None };
    let mut path = ty.path.clone();
    path.segments.last_mut()?.arguments = PathArguments::None;
    Some(path)
}

/// The name of a type that is nothing more.
pub fn bare_name(ty: &Type) -> Option<&syn::Ident> {
    match bare(ty) {
        Type::Path(path) if path.qself.is_none() => path.path.get_ident(),
        _ => None,
    }
}

pub fn type_arguments(segment: &PathSegment) -> Vec<&Type> {
    let PathArguments::AngleBracketed(arguments) = &segment.arguments else { return Vec::new() };
    let types = arguments.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    types.collect()
}

/// The `T` of `NAME<T>`.
pub fn inside<'t>(name: &str, ty: &'t Type) -> Option<&'t Type> {
    let segment = last_segment(ty).filter(|segment| segment.ident == name)?;
    match type_arguments(segment)[..] {
        [only] => Some(only),
        _ => None,
    }
}

/// A type that is named `Result`, or `…Result` with type arguments.
pub struct Fallible<'t> {
    pub segment: &'t PathSegment,
    pub success: Option<&'t Type>,
    /// Only `Result` itself is known to have the error as its second argument.
    pub error: Option<&'t Type>,
}

pub fn fallible(ty: &Type) -> Option<Fallible<'_>> {
    let segment = last_segment(ty)?;
    let name = segment.ident.to_string();
    let arguments = type_arguments(segment);
    let is_result = name == "Result" || name.ends_with("Result") && !arguments.is_empty();
    let error = arguments.get(1).copied().filter(|_| name == "Result");
    is_result.then(|| Fallible { segment, success: arguments.first().copied(), error })
}

/// What a result gives if it does not fail.
pub fn success(result: &Type) -> Type {
    match fallible(result) {
        Some(fallible) => fallible.success.cloned().unwrap_or_else(unit),
        None => result.clone(),
    }
}

/// The two parts of an error that is written as a pair.
pub fn error_pair(result: &Type) -> Option<[&Type; 2]> {
    match bare(fallible(result)?.error?) {
        Type::Tuple(pair) if pair.elems.len() == 2 => Some([&pair.elems[0], &pair.elems[1]]),
        _ => None,
    }
}

/// The types in the brackets of a label.
pub fn label_values(input: ParseStream) -> syn::Result<Vec<Type>> {
    let content;
    syn::parenthesized!(content in input);
    Ok(content.parse_terminated(|input| input.parse(), syn::Token![,])?.into_iter().collect())
}

/// How a function takes `self`.
#[derive(Clone)]
pub struct Taking {
    pub receiver: Receiver,
    /// How `Pin` is spelt, if the reference is in one.
    pub pin: Option<syn::Path>,
    /// Of the reference, if it is written.
    pub lifetime: Option<Lifetime>,
}

impl Taking {
    /// `own_type` is the spelling of the block's type, which may stand for `Self`.
    pub(crate) fn of(receiver: Option<&syn::Receiver>, own_type: &str) -> Self {
        let plain = |receiver| Self { receiver, pin: None, lifetime: None };
        let reference = |lifetime: &Option<Lifetime>, is_mutable| Self {
            lifetime: lifetime.clone(),
            ..plain(if is_mutable { Receiver::Exclusive } else { Receiver::Shared })
        };
        let is_self = |ty: &Type| {
            let spelling = bare(ty).to_token_stream().to_string();
            spelling == "Self" || spelling == own_type
        };
        let ty = match receiver.map(|receiver| &receiver.kind) {
            None => return plain(Receiver::None),
            Some(ReceiverKind::Value) => return plain(Receiver::Value),
            Some(ReceiverKind::Reference(_, lifetime, mutability)) => {
                return reference(lifetime, mutability.is_some());
            }
            Some(ReceiverKind::Typed(_, ty)) => &**ty,
            Some(_) => return plain(Receiver::Other),
        };
        match (bare(ty), inside("Pin", ty).map(bare)) {
            _ if is_self(ty) => plain(Receiver::Value),
            (Type::Reference(to), _) if is_self(&to.elem) => {
                reference(&to.lifetime, to.mutability.is_some())
            }
            (_, Some(Type::Reference(to))) if is_self(&to.elem) && to.mutability.is_some() => {
                Self { pin: path_without_arguments(ty), ..reference(&to.lifetime, true) }
            }
            _ => plain(Receiver::Other),
        }
    }

    pub fn is_reference(&self) -> bool {
        matches!(self.receiver, Receiver::Shared | Receiver::Exclusive)
    }

    /// Whether `result` has the lifetime of the receiver, by its name or by elision.
    pub(crate) fn is_borrowed_by(&self, result: &Type) -> bool {
        let named = self.lifetime.as_ref().map(Lifetime::to_string).filter(|it| it != "'_");
        self.is_reference()
            && (has_elided_lifetime(result.to_token_stream())
                || named.is_some_and(|name| names_in(result).contains(&name)))
    }
}

fn has_elided_lifetime(tokens: TokenStream) -> bool {
    let trees = with_function_types_marked(tokens);
    trees.iter().enumerate().any(|(at, (tree, is_in_function))| {
        let next = trees.get(at + 1).map(|(next, _)| next);
        match tree {
            _ if *is_in_function => false,
            TokenTree::Group(group) => has_elided_lifetime(group.stream()),
            _ if is_punct(tree, '&') => !next.is_some_and(|next| is_punct(next, '\'')),
            _ => {
                is_punct(tree, '\'') && matches!(next, Some(TokenTree::Ident(name)) if name == "_")
            }
        }
    })
}

/// Whether it takes its arguments in parentheses, as in `Fn(u8) -> u8`.
pub(crate) fn is_function_trait(name: &syn::Ident) -> bool {
    ["Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"].iter().any(|it| name == it)
}

/// Each tree of a type, and whether it is in the `(&T) -> &U` after `Fn` or `fn`. The lifetimes that
/// are left out there are the function's own.
pub fn with_function_types_marked(tokens: TokenStream) -> Vec<(TokenTree, bool)> {
    let mut marked: Vec<(TokenTree, bool)> = Vec::new();
    // How many `<` are open since the function type began, if this is inside one.
    let mut in_function: Option<usize> = None;
    for tree in tokens {
        let closes =
            is_punct(&tree, '>') && !marked.last().is_some_and(|(last, _)| is_punct(last, '-'));
        let begins_function =
            matches!(&tree, TokenTree::Ident(word) if word == "fn" || is_function_trait(word));
        in_function = match in_function {
            None => begins_function.then_some(0),
            Some(0) if closes || is_punct(&tree, ',') || is_punct(&tree, '+') => None,
            Some(open) if closes => Some(open - 1),
            Some(open) => Some(open + usize::from(is_punct(&tree, '<'))),
        };
        marked.push((tree, in_function.is_some()));
    }
    marked
}

#[cfg(test)]
mod tests {
    use super::*;

    fn borrows(signature: &str) -> bool {
        let signature: syn::Signature = syn::parse_str(signature).unwrap();
        let syn::ReturnType::Type(_, result) = &signature.output else { panic!("it has a result") };
        Taking::of(signature.receiver(), "T").is_borrowed_by(result)
    }

    #[test]
    fn a_result_borrows_through_elision_or_the_receivers_lifetime() {
        for signature in [
            "fn f(&self) -> Option<(u8, &str)>",
            "fn f(&mut self, a: &str) -> Iter<'_, u8>",
            "fn f<'a>(&'a self) -> &'a str",
            "fn f(&self) -> Box<dyn Fn(&u8) -> u8 + '_>",
            "fn f(&self) -> impl Sized + use<'_>",
        ] {
            assert!(borrows(signature), "{signature}");
        }
    }

    #[test]
    fn other_lifetimes_are_not_the_receivers() {
        for signature in [
            "fn f<'a>(&self, a: &'a str) -> &'a str",
            "fn f(&self) -> &'static str",
            "fn f(self, a: &str) -> &str",
            "fn f(&self) -> Box<dyn Fn(&str) -> Vec<&str>>",
            "fn f(&self) -> (fn(&u8) -> &u8, u8)",
            "fn f(&self) -> impl Sized + use<>",
            "fn f(&self) -> impl AsyncFnOnce(&str) -> usize + use<>",
        ] {
            assert!(!borrows(signature), "{signature}");
        }
    }
}
