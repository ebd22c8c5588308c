//! Keeps a fragment of `macro_rules!` one operand.
//!
//! A fragment comes in invisible brackets, but rustc ignores those in the output of a procedural
//! macro. With `$n` for `1 + 1`, `$n * 2` would then be 3.

use proc_macro2::{Delimiter, Group, TokenTree};
use syn::parse::Parser;
use syn::{Expr, Pat, Type};

use crate::rust::rewrite::is_punct;

/// Whether `group` is a fragment that would come apart between these neighbours.
pub fn needs_parentheses(
    before: Option<&TokenTree>,
    group: &Group,
    after: Option<&TokenTree>,
) -> bool {
    let is_edge = |tree: Option<&TokenTree>| tree.is_none_or(|tree| is_punct(tree, ','));
    if group.delimiter() != Delimiter::None || is_edge(before) && is_edge(after) {
        return false;
    }
    let has_suffix = after.is_some_and(|tree| is_punct(tree, '.') || is_punct(tree, '?'));
    match syn::parse2(group.stream()) {
        Ok(Expr::Binary(_) | Expr::Cast(_) | Expr::Closure(_) | Expr::Range(_)) => true,
        // A negative number may be an argument of a type, where it cannot have parentheses.
        Ok(Expr::Unary(unary)) if matches!(*unary.expr, Expr::Lit(_)) => has_suffix,
        Ok(Expr::Lit(_)) => has_suffix && group.stream().to_string().starts_with('-'),
        Ok(Expr::RawAddr(_) | Expr::Reference(_) | Expr::Unary(_)) => true,
        // At the start of a statement, these end at their closing brace.
        Ok(Expr::If(_) | Expr::Match(_)) => {
            matches!(after, Some(TokenTree::Punct(next)) if !",;#".contains(next.as_char()))
        }
        Ok(_) => false,
        Err(_) => has_several_bounds(group) || has_alternatives(group),
    }
}

fn has_several_bounds(group: &Group) -> bool {
    match syn::parse2(group.stream()) {
        Ok(Type::TraitObject(ty)) => ty.bounds.len() > 1,
        Ok(Type::ImplTrait(ty)) => ty.bounds.len() > 1,
        _ => false,
    }
}

fn has_alternatives(group: &Group) -> bool {
    matches!(Pat::parse_multi.parse2(group.stream()), Ok(Pat::Or(_)))
}
