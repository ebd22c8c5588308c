//! Checks that an extern's string is a Rust path and nothing more, since it is emitted as code.

use mool_class::rust::is_too_deep;
use mool_class::rust::rewrite::{is_punct, spelling};
use mool_class::rust::signature::with_function_types_marked;
use mool_usage::names::is_rust_keyword;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use syn::{PathArguments, Type};

use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;

/// How deep generic arguments may nest.
const DEEPEST: usize = 32;

/// What an extern's string has to name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Type,
    Function,
    /// By its name, which may have generic arguments and follow a trait's path.
    Method,
}

/// Why a string is refused. All but the first are good Rust, and say what they found.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PathProblem {
    Malformed,
    /// It has a lifetime other than `'static`, which no declaration in Mool can bind.
    Borrowed(&'static str),
    Unsized(&'static str),
    /// It could be held, if a type alias gave it a path.
    Unnamed(&'static str),
}

/// The path, spelt so that it is valid both as a type and as an expression.
pub(super) fn normalise(text: &str, target: Target) -> Result<String, PathProblem> {
    let has_comment = text.contains("//") || text.contains("/*");
    let tokens: TokenStream = text.parse().map_err(|_| PathProblem::Malformed)?;
    if has_comment || is_too_deep(tokens.clone()) {
        return Err(PathProblem::Malformed);
    }
    let tokens = with_raw_names(tokens, 0).ok_or(PathProblem::Malformed)?;
    let ty: Type = syn::parse2(tokens.clone()).map_err(|_| PathProblem::Malformed)?;
    let inner_refusal = borrow_or_pointer(tokens, false);
    let Type::Path(mut path) = ty else {
        let refusal = refusal_of_other_type(&ty).filter(|_| target == Target::Type);
        return Err(refusal.map_or(PathProblem::Malformed, |outer| inner_refusal.unwrap_or(outer)));
    };
    for segment in &mut path.path.segments {
        match &mut segment.arguments {
            PathArguments::AngleBracketed(list) => list.colon2_token = Some(Default::default()),
            PathArguments::Parenthesized(_) => return Err(PathProblem::Malformed),
            PathArguments::None => {}
        }
    }
    inner_refusal.map_or_else(|| Ok(spelling(path)), Err)
}

impl PathProblem {
    pub(super) fn explain(self, target: Target, span: Span) -> Diagnostic {
        let error = |message: &str| Diagnostic::new(Code::Syntax, span, message);
        match (self, target) {
            (Self::Malformed, Target::Method) => error("this string is not the name of a Rust method")
                .help(r#"write a name such as "flush" or "std::io::Write::flush""#),
            (Self::Malformed, _) => error("this string is not a Rust path")
                .help(r#"write a path such as "std::fs::File" or "Vec<i64>""#),
            (Self::Borrowed(what), Target::Type) => error(&format!("an extern cannot hold {what}"))
                .note("Mool may keep an object for any time, so its type can have no lifetime but `'static`")
                .help(r#"use a type that owns its data, such as "String", "Vec<u8>" or "std::vec::IntoIter<char>""#),
            (Self::Unsized(what), Target::Type) => {
                error(&format!("an extern cannot hold {what}, whose size is not known"))
                    .help(r#"use a type that owns it, such as "Vec<u8>" or "Box<dyn std::io::Read + Send>""#)
            }
            (Self::Unnamed(what), Target::Type) => {
                error(&format!("an extern cannot hold {what} unless its type has a name"))
                    .help("name the type in Rust, as in `type Pair = (u8, u8);`, and write the path of that name")
            }
            (Self::Borrowed(what) | Self::Unsized(what) | Self::Unnamed(what), _) => {
                error(&format!("an extern's path cannot mention {what}"))
                    .help("write a Rust function or method that makes this call, and name that")
            }
        }
    }
}

/// Makes a raw name of each keyword that is a segment of a path, as in `a::type`. Gives nothing for
/// what could hold code, as a macro or a block can, and for what is nested too deep.
fn with_raw_names(tokens: TokenStream, mut depth: usize) -> Option<TokenStream> {
    let trees: Vec<TokenTree> = tokens.into_iter().collect();
    let mut out = Vec::new();
    for (at, tree) in trees.iter().enumerate() {
        let before = trees[..at].last();
        depth += usize::from(is_punct(tree, '<'));
        if is_punct(tree, '>') && !before.is_some_and(|it| is_punct(it, '-')) {
            depth = depth.checked_sub(1)?;
        }
        out.push(match tree {
            _ if depth > DEEPEST => return None,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => return None,
            TokenTree::Group(group) => {
                Group::new(group.delimiter(), with_raw_names(group.stream(), depth + 1)?).into()
            }
            TokenTree::Punct(mark) if !"<>:,;=+-&*'".contains(mark.as_char()) => return None,
            TokenTree::Literal(literal) if literal.to_string().parse::<u128>().is_err() => {
                return None;
            }
            TokenTree::Ident(word) => segment(word, before, trees.get(at + 1), depth)?.into(),
            _ => tree.clone(),
        });
    }
    Some(out.into_iter().collect())
}

/// A word between these neighbours, as Rust must spell it.
fn segment(
    word: &Ident,
    before: Option<&TokenTree>,
    after: Option<&TokenTree>,
    depth: usize,
) -> Option<Ident> {
    let text = word.to_string();
    let follows = |mark| before.is_some_and(|tree| is_punct(tree, mark));
    let leads_on = after.is_some_and(|tree| is_punct(tree, ':'));
    let precedes_type = matches!(after, Some(TokenTree::Ident(_) | TokenTree::Group(_)));
    let is_keyword_here = match &*text {
        _ if follows('\'') => true,
        "crate" | "self" | "super" if leads_on => true,
        "crate" | "self" | "super" | "Self" | "_" => return None,
        _ if follows(':') => false,
        "as" | "const" | "dyn" | "false" | "mut" | "true" if depth > 0 => true,
        "const" | "mut" => before.is_some(),
        "dyn" | "fn" => precedes_type,
        "impl" => precedes_type && depth == 0 && before.is_none(),
        _ => false,
    };
    let is_raw = is_rust_keyword(&text) && !is_keyword_here;
    Some(if is_raw { Ident::new_raw(&text, word.span()) } else { word.clone() })
}

/// The first thing in a type that an extern cannot have, however deep it is.
fn borrow_or_pointer(tokens: TokenStream, is_in_function: bool) -> Option<PathProblem> {
    let trees = with_function_types_marked(tokens);
    let is_static = |at: usize| {
        matches!(&trees[at.min(trees.len())..], [(quote, _), (TokenTree::Ident(name), _), ..]
            if is_punct(quote, '\'') && name == "static")
    };
    trees.iter().enumerate().find_map(|(at, (tree, is_marked))| {
        let is_in_function = is_in_function || *is_marked;
        let what = match tree {
            TokenTree::Group(group) => return borrow_or_pointer(group.stream(), is_in_function),
            _ if is_punct(tree, '*') => return Some(PathProblem::Unnamed("a raw pointer")),
            _ if is_punct(tree, '&') && !is_static(at + 1) => "a reference",
            _ if is_punct(tree, '\'') && !is_static(at) => "a type that borrows",
            _ => return None,
        };
        // Such a borrow lasts for one call, so the function itself could be held.
        Some(if is_in_function {
            PathProblem::Unnamed("a function that borrows its arguments")
        } else {
            PathProblem::Borrowed(what)
        })
    })
}

/// For a type that is no path.
fn refusal_of_other_type(ty: &Type) -> Option<PathProblem> {
    Some(match ty {
        Type::TraitObject(object) if object.dyn_token.is_none() => return None,
        Type::TraitObject(_) | Type::ImplTrait(_) => PathProblem::Unsized("a bare trait"),
        Type::Slice(_) => PathProblem::Unsized("a slice"),
        Type::Array(_) => PathProblem::Unnamed("an array"),
        Type::Reference(_) => PathProblem::Unnamed("a reference"),
        Type::Tuple(_) | Type::Paren(_) => PathProblem::Unnamed("a tuple"),
        Type::Ptr(_) => PathProblem::Unnamed("a raw pointer"),
        Type::FnPtr(_) => PathProblem::Unnamed("a function pointer"),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn of_type(text: &str) -> Result<String, PathProblem> {
        normalise(text, Target::Type)
    }

    fn of_method(text: &str) -> Result<String, PathProblem> {
        normalise(text, Target::Method)
    }

    #[test]
    fn paths_are_respelt_for_use_as_expressions() {
        assert_eq!(of_type(" Vec< i64 > :: new").as_deref(), Ok("Vec::<i64>::new"));
        assert_eq!(of_type("crate::a::type").as_deref(), Ok("crate::a::r#type"));
        for text in [
            "Box::<dyn Error + Send>",
            "A::<&'static [u8; 4], ()>",
            "Box::<dyn Fn (i64) -> i64 + Send>",
            "Box::<dyn Iterator<Item = u8> + Send>",
            "Option::<(i64, [u8; 3])>",
            "Option::<fn (u8) -> u8>",
            "<(u8, u8)>::default",
            "<u8 as a::B>::c",
            "std::str::Chars::<'static>",
        ] {
            assert_eq!(of_type(&text.replace("::<", "<")).as_deref(), Ok(text));
            assert_eq!(of_type(text).as_deref(), Ok(text));
        }
        for word in ["as", "const", "dyn", "fn", "impl", "match", "mut", "true"] {
            assert_eq!(of_method(word), Ok(format!("r#{word}")));
        }
        assert_eq!(of_method("parse::<i64>").as_deref(), Ok("parse::<i64>"));
    }

    #[test]
    fn anything_else_is_refused() {
        for text in [
            "",
            "f()",
            "a; b",
            "a b",
            "A<",
            "A<{ 1 }>",
            "A<[u8; m!()]>",
            "A<[u8; \"a\".len()]>",
            "A<_>",
            "a::",
            "m!",
            "self",
            "a // b",
            "1a",
            "4",
            "&",
            "(u8",
            "*u8",
            "A<'>",
            "A<'_>; b",
            &"A<".repeat(10_000),
        ] {
            assert_eq!(of_type(text), Err(PathProblem::Malformed), "{text}");
        }
        assert_eq!(of_method("a::b").as_deref(), Ok("a::b"));
        assert_eq!(of_method("a.b"), Err(PathProblem::Malformed));
    }

    #[test]
    fn a_type_that_cannot_be_held_is_told_from_malformed_text() {
        use PathProblem::*;
        for (text, refusal) in [
            ("std::str::Chars<'_>", Borrowed("a type that borrows")),
            ("Box<dyn Read + 'a>", Borrowed("a type that borrows")),
            ("&[u8]", Borrowed("a reference")),
            ("&'a mut String", Borrowed("a reference")),
            ("Vec<(u8, &str)>", Borrowed("a reference")),
            ("(u8, &str)", Borrowed("a reference")),
            ("[[u8; 4]]", Unsized("a slice")),
            ("dyn Read + Send", Unsized("a bare trait")),
            ("impl Iterator<Item = u8>", Unsized("a bare trait")),
            ("(u8, u8)", Unnamed("a tuple")),
            ("[u8; 4]", Unnamed("an array")),
            ("&'static str", Unnamed("a reference")),
            ("Option<*const u8>", Unnamed("a raw pointer")),
            ("fn(u8) -> u8", Unnamed("a function pointer")),
            ("Box<dyn Fn(&str)>", Unnamed("a function that borrows its arguments")),
        ] {
            assert_eq!(of_type(text), Err(refusal), "{text}");
        }
    }
}
