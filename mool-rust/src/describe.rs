//! Describes `impl` blocks to the checker, and reports what is wrong with them whatever the usage.

use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::ordered::{OrderedMap, OrderedSet};
use mool_front::rust::{self, Description, Failure, Form, Receiver};
use mool_front::source::{Sources, Span};
use mool_front::syntax::ast::{self, Branch, Item, Name, Next};
use mool_front::wording::normal_form;
use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, GenericParam, Lit, Meta, Pat, Safety, Token, Type, Visibility};

use crate::origins::Origins;
use crate::parse::{Block, Blocks, Function};
use crate::rewrite::{names_in, spelling};
use crate::signature::{self, bare, bare_name, error_pair, fallible, inside, last_segment};

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// The [`rust::Reader`] of every tool.
pub fn read(files: &mut [ast::File], sources: &Sources, diagnostics: &mut Vec<Diagnostic>) {
    if !files.iter().flat_map(|file| &file.items).any(Item::has_rust) {
        return;
    }
    let mut reader = Reader { sources, origins: Origins::new(sources), diagnostics };
    for item in files.iter_mut().flat_map(|file| &mut file.items) {
        for attribute in item.attributes() {
            reader.parse(attribute, syn::Attribute::parse_outer);
        }
        match item {
            Item::Use(line) => _ = reader.parse(*line, |input| input.parse::<syn::ItemUse>()),
            Item::Class(ast::Class { rust: Some(rust), usage, .. }) => {
                rust.description = reader.class(&rust.blocks, rust.is_attribute, usage.as_ref());
            }
            _ => {}
        }
    }
}

/// The types in the brackets of a label.
pub fn label_values(input: ParseStream) -> syn::Result<Vec<Type>> {
    let content;
    syn::parenthesized!(content in input);
    Ok(content.parse_terminated(|input| input.parse(), Token![,])?.into_iter().collect())
}

struct Reader<'a> {
    sources: &'a Sources,
    origins: Origins,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn tokens(&mut self, piece: Span) -> Option<TokenStream> {
        let tokens = crate::tokens(self.sources, &self.origins, piece);
        tokens.map_err(|error| self.diagnostics.push(*error)).ok()
    }

    fn parse<T>(&mut self, piece: Span, parser: fn(ParseStream) -> syn::Result<T>) -> Option<T> {
        let tokens = self.tokens(piece)?;
        parser.parse2(tokens).map_err(|error| self.syntax_error(&error, piece)).ok()
    }

    fn syntax_error(&mut self, error: &syn::Error, piece: Span) {
        let place = self.place(error.span(), piece.closing());
        self.diagnostics.push(Diagnostic::new(
            Code::Syntax,
            place,
            format!("in this Rust: {error}"),
        ));
    }

    fn place(&self, span: proc_macro2::Span, otherwise: Span) -> Span {
        self.origins.find(span).map_or(otherwise, |origin| origin.place())
    }

    fn refuse(&mut self, place: Span, message: &str, help: &str) {
        self.diagnostics.push(Diagnostic::new(Code::BadUsage, place, message).help(help));
    }

    /// Gives nothing after an error.
    fn class(
        &mut self,
        pieces: &[Span],
        is_attribute: bool,
        usage: Option<&ast::UsageClause>,
    ) -> Option<Description> {
        let earlier_errors = self.diagnostics.len();
        let tokens: Vec<_> = pieces.iter().map(|&piece| self.tokens(piece)).collect();
        let blocks = Blocks::parse(tokens.into_iter().collect::<Option<_>>()?);
        let blocks = blocks.map_err(|error| self.syntax_error(&error, pieces[0])).ok()?;
        let offers = usage.map(ast::UsageClause::offers).unwrap_or_default();
        let named = usage.into_iter().flat_map(ast::UsageClause::methods);
        let named: OrderedSet<&str> = named.map(|name| &*name.text).collect();
        let is_named = |name: &Ident| named.contains(&*normal_form(&name.unraw().to_string()));

        let mut description = Description::default();
        for (at, (block, &piece)) in blocks.blocks.iter().zip(pieces).enumerate() {
            self.check_header(block, piece, is_attribute);
            for unread in &block.unread {
                // What else a real block holds is rustc's to judge.
                if !is_attribute || unread.name.as_ref().is_some_and(is_named) {
                    self.syntax_error(&unread.error, piece);
                }
            }
            if block.instance.id.0 == description.types.len() {
                description.types.push(rust::BlockType {
                    spelling: spelling(&block.ty),
                    has_parameters: !block.instance.arguments.is_empty(),
                    span: self.place(block.ty.span(), piece),
                });
            }
            let (generics, of_trait, ty) = (&block.generics, &block.of_trait, &block.ty);
            let clause = &generics.where_clause;
            let header =
                quote::quote!(#generics #of_trait, #ty #clause).to_string().replace("self :: ", "");
            let parameters = crate::block_type::parameter_names(generics);
            let heads = names_in(header.parse::<TokenStream>().unwrap_or_default());
            description.heads.extend(heads.into_iter().filter(|head| !parameters.contains(head)));

            for (position, function) in block.functions.iter().enumerate() {
                let is_public = !matches!(function.visibility, Visibility::Inherited);
                let is_public_method = is_public && function.taking.receiver != Receiver::None;
                if !is_attribute || is_public_method || is_named(&function.signature.ident) {
                    let site = Site { blocks: &blocks, block, function, piece };
                    description.functions.push(self.function(&site, (at, position), &offers));
                }
            }
        }
        (self.diagnostics.len() == earlier_errors).then_some(description)
    }

    fn check_header(&mut self, block: &Block, piece: Span, is_attribute: bool) {
        if let Some(word) = block.unsafety {
            let help = "leave the block out; a state has the auto traits of its type anyway";
            self.refuse(self.place(word.span, piece), "a class cannot have an `unsafe impl`", help);
        }
        let Some(of_trait) = &block.of_trait else {
            for item in block.associated.iter().filter(|_| !is_attribute) {
                let message = "only a trait's block has types and constants";
                self.refuse(self.place(item.name.span(), piece), message, "leave it out");
            }
            return;
        };
        let header = self.place(of_trait.span(), piece);
        if is_attribute {
            let help = "put it on the type's own `impl`, or write an `extern class` in `mool!`, which can have blocks for traits";
            self.refuse(header, "the attribute cannot stand on the `impl` of a trait", help);
            return;
        }
        if of_trait.segments.last().is_some_and(|segment| segment.ident == "Debug") {
            self.refuse(header, "every state has `Debug` already", "leave this block out");
        }
        for function in block.functions.iter().filter(|function| function.body.is_some()) {
            let place = self.place(function.signature.ident.span(), piece);
            let help =
                "end it with `;`, or move it to a block that is not for a trait, as an adapter";
            self.refuse(place, "a method in the block of a trait cannot have a body", help);
        }
    }

    fn function(
        &mut self,
        site: &Site,
        position: (usize, usize),
        offers: &[&Branch],
    ) -> rust::Function {
        let Site { block, function, piece, .. } = *site;
        let (signature, result) = (&function.signature, function.result());
        let name = self.name(&signature.ident, piece);
        if let Some(variadic) = &signature.variadic {
            let place = self.place(variadic.dots.span(), piece);
            self.refuse(place, "a method of a class cannot have `...`", "name each parameter");
        }
        let params = function.params().enumerate().map(|(at, param)| {
            let name = match &*param.pat {
                Pat::Ident(pattern) => self.name(&pattern.ident, piece),
                _ => Name { text: format!("argument{}", at + 1).into(), span: name.span },
            };
            let mut ty = site.describe(&param.ty);
            // Mool lends its strings for the call only.
            if names_in(&param.ty).contains("'static") {
                ty.form = Form::Other;
            }
            (name, ty)
        });
        let params = params.collect();
        let failure = fallible(&result).map(|fallible| {
            let block_type = |ty| site.describe(ty).block_type;
            let in_pair =
                error_pair(&result).and_then(|pair| pair.into_iter().find_map(block_type));
            let alone = fallible.error.filter(|_| in_pair.is_none()).and_then(block_type);
            Failure { gives_back: in_pair.or(alone), is_only_the_value: alone.is_some() }
        });
        let is_generic =
            signature.generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)))
                || function.params().any(signature::has_impl_trait);
        let mut attributes = block.attributes.iter().chain(&function.attributes);
        let obstacle = if signature.asyncness.is_some() {
            Some("it is `async`")
        } else if is_generic {
            Some("it is generic")
        } else if attributes.any(|attribute| attribute.path().is_ident("cfg")) {
            Some("it has a `cfg`")
        } else {
            None
        };
        let mut borrow = function.taking.borrowed_by(&result);
        let mut values_of_labels = OrderedMap::default();
        for brackets in labels_with_values(offers, &name) {
            let Some(values) = self.parse(brackets, label_values) else { continue };
            let values: Vec<Type> = values.iter().map(|ty| site.without_self(ty)).collect();
            borrow = borrow.or(values.iter().find_map(|ty| function.taking.borrowed_by(ty)));
            values_of_labels.insert(brackets, values.iter().map(|ty| site.describe(ty)).collect());
        }
        rust::Function {
            doc: doc(function),
            name,
            position,
            owner: block.instance.id,
            receiver: function.taking.receiver,
            params,
            success: site.describe(&signature::success(&result)),
            failure,
            borrow,
            is_unsafe: matches!(signature.safety, Safety::Unsafe(_)),
            is_associated: block.of_trait.is_some()
                && function.taking.receiver == Receiver::None
                && !function.mentions_self(block),
            obstacle,
            label_values: values_of_labels,
            signature: spelling(&function.written).replacen(" (", "(", 1),
        }
    }

    fn name(&self, ident: &Ident, piece: Span) -> Name {
        Name {
            text: normal_form(&ident.unraw().to_string()).into(),
            span: self.place(ident.span(), piece),
        }
    }
}

/// A function, and what is around it.
#[derive(Clone, Copy)]
struct Site<'a> {
    blocks: &'a Blocks,
    block: &'a Block,
    function: &'a Function,
    piece: Span,
}

impl Site<'_> {
    fn without_self(&self, ty: &Type) -> Type {
        syn::parse2(self.blocks.without_self(ty, self.block)).unwrap_or_else(|_| ty.clone())
    }

    fn describe(&self, ty: &Type) -> rust::Type {
        let in_scope = [&self.block.generics, &self.function.signature.generics];
        let block_type = self.blocks.instance(ty, &in_scope).map(|instance| instance.id);
        rust::Type { spelling: spelling(ty), form: self.form(ty), block_type }
    }

    fn form(&self, ty: &Type) -> Form {
        if let Some(content) = inside("Option", ty) {
            return Form::Option(Box::new(self.describe(content)));
        }
        if let Some(element) = inside("Vec", ty) {
            return Form::Vec(Box::new(self.describe(element)));
        }
        if let Type::Reference(to) = bare(ty)
            && let (None, Type::Slice(slice)) = (to.mutability, bare(&to.elem))
        {
            return Form::Slice(Box::new(self.describe(&slice.elem)));
        }
        let is_string = last_segment(ty)
            .is_some_and(|segment| segment.to_token_stream().to_string() == "String");
        let primitive = last_segment(ty).map(|segment| &segment.ident);
        let primitive =
            primitive.filter(|name| spelling(ty).ends_with(&format!("::primitive::{name}")));
        match (bare(ty), primitive.or(bare_name(ty))) {
            _ if signature::is_unit(ty) => Form::Unit,
            _ if is_string => Form::String,
            (_, Some(name)) if name == "bool" => Form::Bool,
            (_, Some(name)) if INTEGERS.iter().any(|integer| name == integer) => Form::Integer,
            (_, Some(name)) => Form::Name(normal_form(&name.unraw().to_string()).into()),
            (Type::Reference(to), _)
                if to.mutability.is_none()
                    && bare_name(&to.elem).is_some_and(|name| name == "str") =>
            {
                Form::Str
            }
            _ if last_segment(ty).is_some() => Form::Path,
            _ => Form::Other,
        }
    }
}

fn labels_with_values(offers: &[&Branch], method: &Name) -> Vec<Span> {
    let mut found = Vec::new();
    for offer in offers {
        if let Branch::Call { method: offered, next: Next::Labelled(sides, _), .. } = offer
            && offered.text == method.text
        {
            found.extend(sides.iter().filter_map(|side| side.values));
        }
    }
    found
}

fn doc(function: &Function) -> ast::Doc {
    let mut lines = Vec::new();
    for attribute in &function.attributes {
        if let Meta::NameValue(pair) = &attribute.meta
            && pair.path.is_ident("doc")
            && let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &pair.value
        {
            let text = text.value();
            lines.push(text.strip_prefix(' ').unwrap_or(&text).to_owned());
        }
    }
    (!lines.is_empty()).then(|| lines.join("\n").into())
}
