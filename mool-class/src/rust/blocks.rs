//! Reads `impl` blocks. A body is never parsed, so one that is half typed does no harm.

use mool_usage::ordered::OrderedSet;
use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::{
    AttrStyle, Attribute, FnArg, Generics, Lifetime, Path, ReturnType, Signature, Token, Type,
    Visibility,
};

use crate::description::{Notation, TypeId};
use crate::rust::block_type::{BlockType, Instance, parameter_names, substitute, unify};
use crate::rust::mend;
use crate::rust::rewrite::{Replacement, is_punct, names_in, replace_names};
use crate::rust::signature::{Taking, bare, unit, with_function_types_marked};

/// The blocks of one class.
pub struct Blocks {
    pub blocks: Vec<Block>,
    pub types: Vec<BlockType>,
}

pub struct Block {
    /// Those inside its braces too.
    pub attributes: Vec<Attribute>,
    pub unsafety: Option<Token![unsafe]>,
    /// With a name for each `'_` of the header.
    pub generics: Generics,
    pub of_trait: Option<Path>,
    /// With the lifetimes left out that the user left out, so that each call can have its own.
    pub of_trait_in_calls: Option<Path>,
    pub ty: Type,
    pub instance: Instance,
    pub functions: Vec<BlockFn>,
    pub associated: Vec<Associated>,
    /// The items that are neither.
    pub unread: Vec<Unread>,
}

pub struct BlockFn {
    /// Those inside its body too.
    pub attributes: Vec<Attribute>,
    pub visibility: Visibility,
    pub written: Signature,
    /// With the Rust type in place of `Self`.
    pub signature: Signature,
    pub taking: Taking,
    /// Without its attributes.
    pub body: Option<Group>,
    /// A parameter stops short, which rustc reports in the user's own block.
    pub is_half_typed: bool,
}

/// A trait's type or constant.
pub struct Associated {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub generics: Generics,
    /// The value of a type, or the type of a constant.
    pub ty: Type,
    pub is_constant: bool,
}

pub struct Unread {
    pub error: syn::Error,
    /// The name of the function that it was probably meant to be.
    pub name: Option<Ident>,
}

impl Blocks {
    pub fn parse(pieces: Vec<TokenStream>, notation: Notation) -> syn::Result<Self> {
        let mut all = Self { blocks: Vec::new(), types: Vec::new() };
        let mut lifetimes = OrderedSet::default();
        for piece in &pieces {
            lifetimes.extend(names_in(piece));
        }
        for piece in pieces {
            let mut block =
                (|input: ParseStream| block(input, &lifetimes, notation)).parse2(piece)?;
            block.instance = all.instance(&block.ty, &[&block.generics]).unwrap_or_else(|| {
                let new = BlockType::new(&block.ty, &block.generics);
                let instance =
                    Instance { id: TypeId(all.types.len()), arguments: new.own_arguments() };
                all.types.push(new);
                instance
            });
            all.blocks.push(block);
        }
        for at in 0..all.blocks.len() {
            for position in 0..all.blocks[at].functions.len() {
                let block = &all.blocks[at];
                let written = &block.functions[position].written;
                all.blocks[at].functions[position].signature =
                    syn::parse2(all.without_self(written, block))?;
            }
        }
        Ok(all)
    }

    /// The type that `spelled` belongs to, where these generics are in scope.
    pub fn instance(&self, spelled: &Type, in_scope: &[&Generics]) -> Option<Instance> {
        let in_scope = in_scope.iter().flat_map(|generics| parameter_names(generics)).collect();
        self.types.iter().enumerate().find_map(|(at, candidate)| {
            Some(Instance { id: TypeId(at), arguments: candidate.fit(spelled, &in_scope)? })
        })
    }

    /// Spells out `Self`, and each `Self::X` that a block for the type defines.
    pub fn without_self(&self, tokens: impl ToTokens, block: &Block) -> TokenStream {
        self.replace_self(tokens.to_token_stream(), block, &[])
    }

    /// `open` are the associated types that are being spelt out, and so may not be again.
    fn replace_self(&self, tokens: TokenStream, block: &Block, open: &[&Ident]) -> TokenStream {
        let ty = &block.ty;
        replace_names(tokens, &mut |mention| {
            if mention.name != "Self" {
                return None;
            }
            let Some(name) = mention.next_segment() else { return Replacement::of(ty) };
            let Some((home, item)) = self.find_associated(name, block) else {
                return Replacement::of(quote!(<#ty>));
            };
            let bindings =
                unify(&home.ty, ty, &parameter_names(&home.generics)).unwrap_or_default();
            let leads_on = mention.rest.get(3).is_some_and(|next| is_punct(next, ':'))
                && mention.rest.get(4).is_some_and(|next| is_punct(next, ':'));
            if item.is_constant
                || !item.generics.params.is_empty()
                || open.contains(&name)
                || leads_on
            {
                let of_trait = substitute(&home.of_trait, &bindings);
                return Replacement::of(quote!(<#ty as #of_trait>));
            }
            let value =
                self.replace_self(item.ty.to_token_stream(), home, &[open, &[&item.name]].concat());
            let value = substitute(value, &bindings);
            let needs_brackets =
                matches!(bare(&item.ty), Type::TraitObject(it) if it.bounds.len() > 1);
            Some(Replacement {
                tokens: if needs_brackets { quote!((#value)) } else { value },
                also: 3,
            })
        })
    }

    /// A block's own come first.
    fn find_associated<'s>(
        &'s self,
        name: &Ident,
        block: &'s Block,
    ) -> Option<(&'s Block, &'s Associated)> {
        let for_same_type =
            self.blocks.iter().filter(|other| other.instance.id == block.instance.id);
        let homes = [block].into_iter().chain(for_same_type).filter(|home| home.of_trait.is_some());
        homes
            .flat_map(|home| home.associated.iter().map(move |item| (home, item)))
            .find(|(_, item)| item.name == *name)
    }
}

impl BlockFn {
    pub fn result(&self) -> Type {
        match &self.signature.output {
            ReturnType::Default => unit(),
            ReturnType::Type(_, ty) => (**ty).clone(),
        }
    }

    /// Without the receiver.
    pub fn params(&self) -> impl Iterator<Item = &syn::PatType> {
        self.signature.inputs.iter().filter_map(|input| match input {
            FnArg::Typed(param) => Some(param),
            FnArg::Receiver(_) => None,
        })
    }

    /// Whether it takes or gives a value of its block's type, besides the receiver.
    pub fn mentions_self(&self, block: &Block) -> bool {
        // The type may be spelt out because the trait has it as an argument, as in `AsRef<String>`.
        self.has_bare_self() || (self.spells_type_of(block) && !block.trait_spells_own_type())
    }

    /// As in `fn same(&self, other: &String)`, in a block for `String`.
    fn spells_type_of(&self, block: &Block) -> bool {
        let types = self.params().map(|param| &param.ty);
        let result = self.result();
        let mut spelt = as_words(quote!(#(#types,)* #result));
        let own = as_words(&block.ty);
        // A type that it only leads to, such as `P::Target`, is another.
        for lead in [format!("<{own}as "), format!("<{own}> ::"), format!("{own}::")] {
            spelt = spelt.replace(&lead, " ");
        }
        spelt.contains(&own)
    }

    /// As in `fn split(&mut self) -> Self`, but not in `-> Self::Item`.
    fn has_bare_self(&self) -> bool {
        let mut written = self.written.clone();
        written.generics = Generics::default();
        written.inputs =
            written.inputs.into_iter().filter(|it| matches!(it, FnArg::Typed(_))).collect();
        let mut has_bare_self = false;
        replace_names(&written, &mut |mention| {
            has_bare_self |= mention.name == "Self" && !mention.leads_path();
            None
        });
        has_bare_self
    }
}

impl Block {
    /// As in `impl AsRef<String> for String`, or with `type Output = String;`.
    fn trait_spells_own_type(&self) -> bool {
        let of_trait = &self.of_trait;
        let values = self.associated.iter().map(|item| &item.ty);
        as_words(quote!(#of_trait #(#values)*)).contains(&as_words(&self.ty))
    }
}

/// Tokens with a space around each, so that a search for some finds no part of a longer name.
fn as_words(tokens: impl ToTokens) -> String {
    format!(" {} ", tokens.to_token_stream()).replace(['(', ')', '[', ']'], " ")
}

/// `taken` has every name in the class, which a new lifetime must not have.
fn block(input: ParseStream, taken: &OrderedSet<String>, notation: Notation) -> syn::Result<Block> {
    let mut attributes = Attribute::parse_outer(input)?;
    let unsafety = input.parse()?;
    input.parse::<Token![impl]>()?;
    let mut generics: Generics =
        if input.peek(Token![<]) { input.parse()? } else { Generics::default() };
    let mut of_trait = None;
    let mut ty = input.parse::<Type>()?;
    if input.parse::<Option<Token![for]>>()?.is_some() {
        of_trait = Some(syn::parse2::<Path>(bare(&ty).to_token_stream())?);
        ty = input.parse()?;
    }
    generics.where_clause = input.parse()?;
    let ty: Type =
        syn::parse2(with_named_lifetimes(bare(&ty).to_token_stream(), &mut generics, taken))?;
    let of_trait_in_calls = of_trait.clone();
    if let Some(path) = &of_trait {
        of_trait =
            Some(syn::parse2(with_named_lifetimes(path.to_token_stream(), &mut generics, taken))?);
    }
    let without_self = |tokens| {
        replace_names(tokens, &mut |mention| match &*mention.name {
            "Self" if mention.leads_path() => Replacement::of(quote!(<#ty>)),
            "Self" => Replacement::of(&ty),
            _ => None,
        })
    };
    let where_clause = syn::parse2(without_self(generics.where_clause.to_token_stream()))?;
    let generics =
        Generics { where_clause, ..syn::parse2(without_self(generics.to_token_stream()))? };

    let content;
    syn::braced!(content in input);
    attributes.extend(inner_attributes(&content)?);
    let instance = Instance { id: TypeId(0), arguments: Vec::new() };
    let mut block = Block {
        attributes,
        unsafety,
        generics,
        of_trait,
        of_trait_in_calls,
        ty,
        instance,
        functions: Vec::new(),
        associated: Vec::new(),
        unread: Vec::new(),
    };
    while !content.is_empty() {
        let ahead = content.fork();
        match item(&ahead, &mut block, notation) {
            Ok(()) => content.advance_to(&ahead),
            Err(error) => block.unread.push(Unread { error, name: skip_item(&content)? }),
        }
    }
    Ok(block)
}

/// Names each `'_` and each `&` without a lifetime, since a state's struct must declare them.
fn with_named_lifetimes(
    tokens: TokenStream,
    generics: &mut Generics,
    taken: &OrderedSet<String>,
) -> TokenStream {
    let mut out = TokenStream::new();
    let mut trees = with_function_types_marked(tokens).into_iter().peekable();
    while let Some((tree, is_in_function)) = trees.next() {
        let next = trees.peek().map(|(next, _)| next.to_string()).unwrap_or_default();
        match &tree {
            _ if is_in_function => tree.to_tokens(&mut out),
            TokenTree::Group(group) => {
                let mut named = Group::new(
                    group.delimiter(),
                    with_named_lifetimes(group.stream(), generics, taken),
                );
                named.set_span(group.span());
                named.to_tokens(&mut out);
            }
            _ if is_punct(&tree, '\'') && next == "_" => {
                trees.next();
                new_lifetime(generics, taken, &tree).to_tokens(&mut out);
            }
            _ if is_punct(&tree, '&') && next != "'" => {
                let lifetime = new_lifetime(generics, taken, &tree);
                out.extend(quote_spanned!(tree.span()=> &#lifetime));
            }
            _ => tree.to_tokens(&mut out),
        }
    }
    out
}

fn new_lifetime(generics: &mut Generics, taken: &OrderedSet<String>, at: &TokenTree) -> Lifetime {
    let declared = parameter_names(generics);
    let letters = ('a'..='z').map(|letter| format!("'{letter}"));
    let mut names = letters.chain((2..).map(|number| format!("'a{number}")));
    let name =
        names.find(|name| !taken.contains(name) && !declared.contains(name)).unwrap_or_default();
    let lifetime = Lifetime::new(&name, at.span());
    generics.params.insert(generics.lifetimes().count(), syn::parse_quote!(#lifetime));
    lifetime
}

fn item(input: ParseStream, block: &mut Block, notation: Notation) -> syn::Result<()> {
    let mut attributes = Attribute::parse_outer(input)?;
    let visibility = input.parse()?;
    let is_constant = input.peek(Token![const]) && input.peek3(Token![:]);
    if is_constant || input.peek(Token![type]) {
        input.parse::<TokenTree>()?;
        let name = input.parse()?;
        let mut generics = input.parse::<Generics>()?;
        if is_constant {
            input.parse::<Token![:]>()?;
        } else {
            input.parse::<Token![=]>()?;
        }
        let ty = input.parse()?;
        generics.where_clause = input.parse()?;
        // A constant's value is taken from the trait's own `impl`.
        while is_constant && !input.peek(Token![;]) {
            input.parse::<TokenTree>()?;
        }
        input.parse::<Token![;]>()?;
        block.associated.push(Associated { attributes, name, generics, ty, is_constant });
        return Ok(());
    }
    let (written, is_half_typed) = signature(input, notation)?;
    let body = if input.parse::<Option<Token![;]>>()?.is_some() {
        None
    } else if !input.peek(syn::token::Brace) {
        return Err(syn::Error::new(written.ident.span(), "this function needs a `;` or a body"));
    } else {
        let content;
        let braces = syn::braced!(content in input);
        attributes.extend(inner_attributes(&content)?);
        let mut body = Group::new(Delimiter::Brace, content.parse()?);
        body.set_span(braces.span.join());
        Some(body)
    };
    let taking = Taking::of(written.receiver(), &block.ty.to_token_stream().to_string());
    block.functions.push(BlockFn {
        attributes,
        visibility,
        signature: written.clone(),
        written,
        taking,
        body,
        is_half_typed,
    });
    Ok(())
}

/// `#![cfg(…)]` inside braces means what `#[cfg(…)]` does before them, and is given as that.
fn inner_attributes(content: ParseStream) -> syn::Result<Vec<Attribute>> {
    let mut attributes = Attribute::parse_inner(content)?;
    for attribute in &mut attributes {
        attribute.style = AttrStyle::Outer;
    }
    Ok(attributes)
}

/// A signature, and whether it is half typed.
fn signature(input: ParseStream, notation: Notation) -> syn::Result<(Signature, bool)> {
    let ahead = input.fork();
    let error = match ahead.parse() {
        Ok(signature) => {
            input.advance_to(&ahead);
            return Ok((signature, false));
        }
        Err(error) => error,
    };
    let mut trees = Vec::new();
    while !input.is_empty() && !input.peek(Token![;]) && !input.peek(syn::token::Brace) {
        trees.push(input.parse()?);
    }
    match mend::with_dyn(&trees) {
        Some(signature) => Ok((signature, false)),
        None if notation == Notation::Attribute => {
            Ok((mend::with_whole_parameters(&trees).ok_or(error)?, true))
        }
        None => Err(error),
    }
}

/// Goes past the next `;` or `{…}`, and gives the name after a `fn` on the way.
fn skip_item(input: ParseStream) -> syn::Result<Option<Ident>> {
    let mut name = None;
    let mut follows_fn = false;
    while !input.is_empty() {
        match input.parse()? {
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => break,
            tree if is_punct(&tree, ';') => break,
            TokenTree::Ident(word) if follows_fn && name.is_none() => name = Some(word),
            tree => follows_fn = tree.to_string() == "fn",
        }
    }
    Ok(name)
}
