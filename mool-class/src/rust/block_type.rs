//! The Rust types of a class, and which of them a spelling means.
//!
//! A type belongs to the first block whose header it *fits*: the header is a pattern, and its
//! generic parameters are variables. So after `impl<'k, S> Handshake<'k, S>`, the spelling
//! `Handshake<'_, Vec<T>>` fits with `'k = '_` and `S = Vec<T>`, and those are the arguments of a
//! state that holds it.

use mool_usage::ordered::{OrderedMap, OrderedSet};
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::{
    GenericArgument, GenericParam, Generics, PathArguments, Type, TypeParamBound, TypePath,
    WherePredicate,
};

use crate::description::TypeId;
use crate::rust::rewrite::{Replacement, names_in, replace_names};
use crate::rust::signature::{bare, bare_name};

pub struct BlockType {
    /// As the first block for it spells it.
    pub ty: Type,
    /// Those of a state that holds it.
    pub generics: Generics,
}

/// A spelling of one of a class's types.
#[derive(Clone)]
pub struct Instance {
    pub id: TypeId,
    /// One for each of the type's [generics](BlockType::generics).
    pub arguments: Vec<TokenStream>,
}

/// What each parameter of a header stands for, by its name.
pub(crate) type Bindings = OrderedMap<String, TokenStream>;

impl BlockType {
    pub(crate) fn new(ty: &Type, of_block: &Generics) -> Self {
        let mentioned = names_in(ty);
        let mut others = parameter_names(of_block);
        others.retain(|name| !mentioned.contains(name));
        let mut generics = of_block.clone();
        let predicates = generics.where_clause.take().into_iter().flat_map(|it| it.predicates);
        let mut params: Vec<GenericParam> =
            std::mem::take(&mut generics.params).into_iter().collect();
        params.retain(|param| mentioned.contains(&parameter_name(param)));
        if is_parameter(ty, &parameter_names(of_block)) {
            // The protocol is on every type, so the bound is asked only of the methods.
            return Self { ty: ty.clone(), generics: syn::parse_quote!(<#ty>) };
        }
        for mut param in params {
            match &mut param {
                GenericParam::Type(param) => param.bounds = without(&others, &param.bounds),
                GenericParam::Lifetime(param) => {
                    let bounds = param.bounds.iter().filter(|bound| !mentions(bound, &others));
                    param.bounds = bounds.cloned().collect();
                }
                GenericParam::Const(_) => {}
            }
            generics.params.push(param);
        }
        for mut predicate in predicates {
            if let WherePredicate::Type(predicate) = &mut predicate {
                predicate.bounds = without(&others, &predicate.bounds);
                if predicate.bounds.is_empty() {
                    continue;
                }
            }
            if !mentions(&predicate, &others) {
                generics.make_where_clause().predicates.push(predicate);
            }
        }
        Self { ty: ty.clone(), generics }
    }

    /// The arguments with which `spelled` is this type. `in_scope` are the parameters around it.
    pub(crate) fn fit(
        &self,
        spelled: &Type,
        in_scope: &OrderedSet<String>,
    ) -> Option<Vec<TokenStream>> {
        let variables = parameter_names(&self.generics);
        if is_parameter(&self.ty, &variables) && !is_parameter(spelled, in_scope) {
            return None;
        }
        let bindings = unify(&self.ty, spelled, &variables)?;
        let argument = |name: &String| match bindings.get(name) {
            Some(bound) => bound.clone(),
            None if name.starts_with('\'') => quote!('_),
            None => quote!(_),
        };
        Some(variables.iter().map(argument).collect())
    }

    /// The type with its own parameters as arguments.
    pub fn own_arguments(&self) -> Vec<TokenStream> {
        self.generics.params.iter().map(parameter_as_argument).collect()
    }

    /// Each bound that a state asks of `arguments`, as a `where` predicate of its own.
    pub fn bounds_on(&self, arguments: &[TokenStream]) -> Vec<TokenStream> {
        let bindings = parameter_names(&self.generics).into_iter().zip(arguments.iter().cloned());
        let bindings: Bindings = bindings.collect();
        single_bounds(&self.generics)
            .into_iter()
            .map(|bound| substitute(bound, &bindings))
            .collect()
    }
}

/// Each bound of `generics` as a predicate of its own, apart from `?Sized`.
pub fn single_bounds(generics: &Generics) -> Vec<TokenStream> {
    let mut all = Vec::new();
    let mut add = |subject: TokenStream, bounds: Vec<TokenStream>| {
        let bounds = bounds.into_iter().filter(|bound| !bound.to_string().starts_with('?'));
        all.extend(bounds.map(|bound| quote!(#subject: #bound)));
    };
    for param in &generics.params {
        match param {
            GenericParam::Type(it) => add(it.ident.to_token_stream(), each(&it.bounds)),
            GenericParam::Lifetime(it) => add(it.lifetime.to_token_stream(), each(&it.bounds)),
            GenericParam::Const(_) => {}
        }
    }
    for predicate in generics.where_clause.iter().flat_map(|clause| &clause.predicates) {
        match predicate {
            WherePredicate::Type(it) => {
                let binder = &it.lifetimes;
                let subject = &it.bounded_ty;
                add(quote!(#binder #subject), each(&it.bounds));
            }
            WherePredicate::Lifetime(it) => add(it.lifetime.to_token_stream(), each(&it.bounds)),
            _ => {}
        }
    }
    all
}

fn each(items: impl IntoIterator<Item = impl ToTokens>) -> Vec<TokenStream> {
    items.into_iter().map(ToTokens::into_token_stream).collect()
}

pub fn parameter_name(param: &GenericParam) -> String {
    parameter_as_argument(param).to_string()
}

pub fn parameter_as_argument(param: &GenericParam) -> TokenStream {
    match param {
        GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
        GenericParam::Type(param) => param.ident.to_token_stream(),
        GenericParam::Const(param) => param.ident.to_token_stream(),
    }
}

pub(crate) fn parameter_names(generics: &Generics) -> OrderedSet<String> {
    generics.params.iter().map(parameter_name).collect()
}

fn is_parameter(ty: &Type, parameters: &OrderedSet<String>) -> bool {
    bare_name(ty).is_some_and(|name| parameters.contains(&name.to_string()))
}

fn mentions(tokens: impl ToTokens, names: &OrderedSet<String>) -> bool {
    !names_in(tokens).is_disjoint(names)
}

type Bounds = syn::punctuated::Punctuated<TypeParamBound, syn::Token![+]>;

/// The bounds less any part that mentions one of `others`: `Iterator<Item = L>` becomes `Iterator`.
fn without(others: &OrderedSet<String>, bounds: &Bounds) -> Bounds {
    let mut kept = Bounds::new();
    for mut bound in bounds.iter().cloned() {
        if let TypeParamBound::Trait(bound) = &mut bound
            && let Some(segment) = bound.path.segments.last_mut()
            && let PathArguments::AngleBracketed(list) = &mut segment.arguments
        {
            let is_kept = |argument: &&GenericArgument| match argument {
                GenericArgument::AssocType(binding) => !mentions(&binding.ty, others),
                GenericArgument::Constraint(constraint) => !mentions(&constraint.bounds, others),
                _ => true,
            };
            list.args = list.args.iter().filter(is_kept).cloned().collect();
            if list.args.is_empty() {
                segment.arguments = PathArguments::None;
            }
        }
        if !mentions(&bound, others) {
            kept.push(bound);
        }
    }
    kept
}

pub(crate) fn substitute(tokens: impl ToTokens, bindings: &Bindings) -> TokenStream {
    replace_names(tokens, &mut |mention| {
        let bound = bindings.get(&mention.name)?;
        let is_one_name = bound.clone().into_iter().count() == 1;
        Replacement::of(if mention.leads_path() && !is_one_name {
            quote!(<#bound>)
        } else {
            bound.clone()
        })
    })
}

/// What `variables` must stand for, so that `pattern` is spelt like `spelled`.
pub(crate) fn unify(
    pattern: &Type,
    spelled: &Type,
    variables: &OrderedSet<String>,
) -> Option<Bindings> {
    let mut unifier = Unifier { variables, bindings: Bindings::default() };
    unifier.types(pattern, spelled).then_some(unifier.bindings)
}

struct Unifier<'a> {
    variables: &'a OrderedSet<String>,
    bindings: Bindings,
}

impl Unifier<'_> {
    fn types(&mut self, pattern: &Type, spelled: &Type) -> bool {
        match (bare(pattern), bare(spelled)) {
            (pattern, spelled) if is_parameter(pattern, self.variables) => {
                self.leaves(pattern, spelled)
            }
            (pattern, spelled)
                if let Some((of_pattern, wanted)) = projection(pattern)
                    && is_parameter(&of_pattern, self.variables) =>
            {
                projection(spelled).is_some_and(|(of_spelled, name)| {
                    name == wanted && self.types(&of_pattern, &of_spelled)
                })
            }
            (Type::Path(pattern), Type::Path(spelled))
                if pattern.qself.is_none() && spelled.qself.is_none() =>
            {
                let pattern = &pattern.path.segments;
                let spelled = &spelled.path.segments;
                pattern.len() == spelled.len()
                    && pattern.iter().zip(spelled).all(|(pattern, spelled)| {
                        pattern.ident == spelled.ident
                            && self.arguments(&pattern.arguments, &spelled.arguments)
                    })
            }
            (Type::Reference(pattern), Type::Reference(spelled)) => {
                self.lifetimes(pattern.lifetime.as_ref(), spelled.lifetime.as_ref());
                pattern.mutability.is_some() == spelled.mutability.is_some()
                    && self.types(&pattern.elem, &spelled.elem)
            }
            (Type::Slice(pattern), Type::Slice(spelled)) => {
                self.types(&pattern.elem, &spelled.elem)
            }
            (Type::Array(pattern), Type::Array(spelled)) => {
                self.types(&pattern.elem, &spelled.elem) && self.leaves(&pattern.len, &spelled.len)
            }
            (Type::Tuple(pattern), Type::Tuple(spelled)) => {
                pattern.elems.len() == spelled.elems.len()
                    && pattern.elems.iter().zip(&spelled.elems).all(|(a, b)| self.types(a, b))
            }
            (pattern, spelled) => self.leaves(pattern, spelled),
        }
    }

    fn arguments(&mut self, pattern: &PathArguments, spelled: &PathArguments) -> bool {
        let (pattern_lifetimes, pattern) = split_arguments(pattern);
        let (spelled_lifetimes, spelled) = split_arguments(spelled);
        // A result may leave its lifetimes out.
        for (at, lifetime) in pattern_lifetimes.into_iter().enumerate() {
            self.lifetimes(Some(lifetime), spelled_lifetimes.get(at).copied());
        }
        pattern.len() == spelled.len()
            && pattern.into_iter().zip(spelled).all(|pair| match pair {
                (GenericArgument::Type(pattern), GenericArgument::Type(spelled)) => {
                    self.types(pattern, spelled)
                }
                (pattern, spelled) => self.leaves(pattern, spelled),
            })
    }

    /// Lifetimes never tell two types apart.
    fn lifetimes(&mut self, pattern: Option<&syn::Lifetime>, spelled: Option<&syn::Lifetime>) {
        if let (Some(pattern), Some(spelled)) = (pattern, spelled) {
            self.bindings.entry(pattern.to_string()).or_insert_with(|| spelled.to_token_stream());
        }
    }

    /// A variable takes anything, and all else must be spelt alike.
    fn leaves(&mut self, pattern: impl ToTokens, spelled: impl ToTokens) -> bool {
        let pattern = pattern.to_token_stream();
        let spelled = spelled.to_token_stream();
        let text = spelled.to_string();
        if self.variables.contains(&pattern.to_string()) {
            return self.bindings.entry(pattern.to_string()).or_insert(spelled).to_string() == text;
        }
        replace_names(&pattern, &mut |mention| {
            if self.variables.contains(&mention.name) {
                self.bindings
                    .entry(mention.name.clone())
                    .or_insert_with(|| mention.name.parse().unwrap_or_default());
            }
            None
        });
        pattern.to_string() == text
    }
}

/// The `T` and the `Item` of `T::Item`, `<T>::Item` or `<T as Iterator>::Item`.
fn projection(ty: &Type) -> Option<(Type, &Ident)> {
    let Type::Path(TypePath { qself, path, .. }) = bare(ty) else { return None };
    if path.segments.iter().any(|segment| !segment.arguments.is_none()) {
        return None;
    }
    match (qself, &Vec::from_iter(&path.segments)[..]) {
        (Some(qself), [.., last]) => Some(((*qself.ty).clone(), &last.ident)),
        // Any other name is that of a module.
        (None, [first, last]) if first.ident.to_string().starts_with(char::is_uppercase) => {
            Some((syn::parse_quote!(#first), &last.ident))
        }
        _ => None,
    }
}

fn split_arguments(arguments: &PathArguments) -> (Vec<&syn::Lifetime>, Vec<&GenericArgument>) {
    let mut lifetimes = Vec::new();
    let mut others = Vec::new();
    if let PathArguments::AngleBracketed(list) = arguments {
        for argument in &list.args {
            match argument {
                GenericArgument::Lifetime(lifetime) => lifetimes.push(lifetime),
                _ => others.push(argument),
            }
        }
    }
    (lifetimes, others)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::rust::rewrite::spelling;

    fn block_type(header: &str) -> BlockType {
        let block: syn::ItemImpl = syn::parse_str(&format!("{header} {{}}")).unwrap();
        BlockType::new(&block.self_ty, &block.generics)
    }

    fn fit(header: &str, spelled: &str) -> Option<String> {
        let in_scope = OrderedSet::from_iter(["P".to_owned()]);
        let arguments = block_type(header).fit(&syn::parse_str(spelled).unwrap(), &in_scope)?;
        Some(spelling(quote!(#(#arguments),*)))
    }

    #[test]
    fn a_header_is_a_pattern() {
        for (header, spelled, wanted) in [
            ("impl<'k, S> A<'k, S>", "A<'x, Vec<P>>", Some("'x, Vec<P>")),
            ("impl<'k, S> A<'k, S>", "A<u8>", Some("'_, u8")),
            ("impl<T, const N: usize> A<[T; N], T>", "A<[u8; 4], u8>", Some("u8, 4")),
            ("impl<T> A<T, T>", "A<u8, u16>", None),
            ("impl A<u8>", "A<P>", None),
            ("impl<T> a::A<T>", "A<P>", None),
            ("impl<T: Bound> T", "P", Some("P")),
            ("impl<T: Bound> T", "String", None),
            ("impl<T: Bound> T::Part", "<P>::Part", Some("P")),
            ("impl<T: Bound> <T as Bound>::Part", "P::Part", Some("P")),
            ("impl<T: Bound> T::Part", "module::Part", None),
        ] {
            assert_eq!(fit(header, spelled).as_deref(), wanted, "{header}, {spelled}");
        }
    }

    #[test]
    fn a_state_keeps_the_bounds_that_name_only_its_own_parameters() {
        let BlockType { generics, .. } =
            block_type("impl<I: Iterator<Item = L> + Into<L>, L> A<I> where L: Copy, I: Send");
        let clause = &generics.where_clause;
        assert_eq!(spelling(quote!(#generics #clause)), "<I: Iterator> where I: Send");

        let named_alike = block_type("impl<I: Iterator<Item = u8>, Item> A<I>").generics;
        assert_eq!(spelling(named_alike), "<I: Iterator<Item = u8>>");
    }
}
