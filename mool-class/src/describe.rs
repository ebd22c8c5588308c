//! Describes `impl` blocks, and reports what is wrong with them whatever the usage.

use mool_typestate::Origins;
use mool_usage::diagnostic::{Code, Diagnostic};
use mool_usage::names::Name;
use mool_usage::names::normal_form;
use mool_usage::ordered::{OrderedMap, OrderedSet};
use mool_usage::source::{Sources, Span};
use mool_usage::syntax::ast::{self, Branch, Next};
use mool_usage::syntax::literal::doc_text;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, GenericParam, Lit, Meta, Pat, Safety, Type, Visibility};

use crate::class::Declaration;
use crate::description::{
    self as described, Borrow, Description, Failure, Form, Notation, Receiver, Unofferable,
};
use crate::rust::attributes::has_attribute;
use crate::rust::block_type::parameter_names;
use crate::rust::blocks::{Block, BlockFn, Blocks};
use crate::rust::opaque::has_impl_trait;
use crate::rust::rewrite::{Replacement, names_in, replace_names, spelling};
use crate::rust::signature::{
    self, bare, bare_name, error_pair, fallible, inside, label_values, last_segment,
};

const INTEGERS: [&str; 12] =
    ["i8", "i16", "i32", "i64", "i128", "isize", "u8", "u16", "u32", "u64", "u128", "usize"];

/// Reads pieces of Rust, and reports those that do not parse.
pub struct Reader<'a> {
    pub sources: &'a Sources,
    pub origins: &'a Origins,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl Reader<'_> {
    fn tokens(&mut self, piece: Span) -> Option<TokenStream> {
        let tokens = crate::rust::tokens(self.sources, self.origins, piece);
        tokens.map_err(|error| self.diagnostics.push(*error)).ok()
    }

    pub fn parse<T>(
        &mut self,
        piece: Span,
        parser: fn(ParseStream) -> syn::Result<T>,
    ) -> Option<T> {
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

    pub(crate) fn blocks(&mut self, declaration: &Declaration) -> Option<Blocks> {
        let pieces = declaration.blocks;
        let tokens: Vec<_> = pieces.iter().map(|&piece| self.tokens(piece)).collect();
        let blocks =
            Blocks::parse(tokens.into_iter().collect::<Option<_>>()?, declaration.notation);
        let blocks = blocks.map_err(|error| self.syntax_error(&error, pieces[0])).ok()?;
        let earlier_errors = self.diagnostics.len();
        for (block, &piece) in blocks.blocks.iter().zip(pieces) {
            self.check_header(block, piece, declaration.notation == Notation::Attribute);
        }
        (self.diagnostics.len() == earlier_errors).then_some(blocks)
    }

    /// A function that cannot be read is reported, and left out.
    pub(crate) fn describe(&mut self, declaration: &Declaration, blocks: &Blocks) -> Description {
        let is_attribute = declaration.notation == Notation::Attribute;
        let offers = declaration.usage.map(ast::UsageClause::offers).unwrap_or_default();
        let named = declaration.usage.into_iter().flat_map(ast::UsageClause::methods);
        let named: OrderedSet<&str> = named.map(|name| &*name.text).collect();
        let is_named = |name: &Ident| named.contains(&*normal_form(&name.unraw().to_string()));

        let mut description = Description::default();
        for (at, (block, &piece)) in blocks.blocks.iter().zip(declaration.blocks).enumerate() {
            for unread in &block.unread {
                // What else a real block holds is rustc's to judge.
                if !is_attribute || unread.name.as_ref().is_some_and(is_named) {
                    self.syntax_error(&unread.error, piece);
                }
            }
            if block.instance.id.0 == description.types.len() {
                description.types.push(described::HeldType {
                    spelling: spelling(&block.ty),
                    has_parameters: !block.instance.arguments.is_empty(),
                    span: self.place(block.ty.span(), piece),
                });
            }
            description.heads.extend(heads(block));
            for (position, function) in block.functions.iter().enumerate() {
                let site = Site { blocks, block, function, piece, is_attribute };
                if !is_attribute || is_named(&function.signature.ident) || site.is_for_callers() {
                    description.functions.push(self.function(&site, (at, position), &offers));
                }
            }
        }
        description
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
    ) -> described::Function {
        let Site { block, function, piece, .. } = *site;
        let signature = &function.signature;
        let result = function.result();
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
            let mut pair = error_pair(&result).into_iter().flatten().enumerate();
            let (position_in_pair, in_pair) =
                pair.find_map(|(position, part)| Some((position, block_type(part)?))).unzip();
            let alone = fallible.error.filter(|_| in_pair.is_none()).and_then(block_type);
            Failure {
                gives_back: in_pair.or(alone),
                position_in_pair,
                is_only_the_value: alone.is_some(),
            }
        });
        let is_generic =
            signature.generics.params.iter().any(|it| !matches!(it, GenericParam::Lifetime(_)))
                || function.params().any(has_impl_trait);
        let obstacle = if signature.asyncness.is_some() {
            Some("it is `async`")
        } else if is_generic {
            Some("it is generic")
        } else if site.is_conditional() {
            Some("it has a `cfg`")
        } else if has_attribute(&function.attributes, "target_feature") {
            Some("it has a `target_feature`")
        } else {
            None
        };
        let mut has_lifetime = function.taking.is_borrowed_by(&result);
        let mut values_of_labels = OrderedMap::default();
        for brackets in labels_with_values(offers, &name) {
            let Some(values) = self.parse(brackets, label_values) else { continue };
            let values: Vec<Type> = values.iter().map(|ty| site.without_self(ty)).collect();
            has_lifetime |= values.iter().any(|ty| function.taking.is_borrowed_by(ty));
            values_of_labels.insert(brackets, values.iter().map(|ty| site.describe(ty)).collect());
        }
        let may_capture = function.taking.is_reference() && function.result_may_capture_receiver();
        let borrow = if has_lifetime {
            Some(Borrow::Lifetime)
        } else if may_capture && function.params().any(has_impl_trait) {
            Some(Borrow::ImplTraitBesideArgument)
        } else {
            may_capture.then_some(Borrow::ImplTrait)
        };
        described::Function {
            doc: doc(function),
            name,
            position,
            owner: block.instance.id,
            receiver: function.taking.receiver,
            params,
            success: site.describe(&signature::success(&result)),
            failure,
            borrow,
            unofferable: site.unofferable(),
            rival_key: site.rival_key(),
            is_associated: block.of_trait.is_some()
                && function.taking.receiver == Receiver::None
                && !function.mentions_self(block),
            obstacle,
            label_values: values_of_labels,
            signature: spelling(&function.written).replacen(" (", "(", 1),
        }
    }

    fn name(&self, ident: &Ident, piece: Span) -> Name {
        Name::of_rust(&ident.to_string(), self.place(ident.span(), piece))
    }
}

/// A function, and what is around it.
#[derive(Clone, Copy)]
struct Site<'a> {
    blocks: &'a Blocks,
    block: &'a Block,
    function: &'a BlockFn,
    piece: Span,
    is_attribute: bool,
}

impl Site<'_> {
    /// Whether a method of a real block is part of the class even if the usage does not name it.
    fn is_for_callers(&self) -> bool {
        !matches!(self.function.visibility, Visibility::Inherited)
            && self.function.taking.receiver != Receiver::None
            && self.unofferable().is_none()
    }

    fn unofferable(&self) -> Option<Unofferable> {
        let BlockFn { attributes, signature, taking, body, .. } = self.function;
        let is_adapter = body.is_some() && !self.is_attribute;
        if matches!(signature.safety, Safety::Unsafe(_)) {
            return Some(Unofferable::Unsafe);
        }
        if taking.receiver == Receiver::Other {
            return Some(Unofferable::BehindPointer);
        }
        if is_adapter && has_attribute(attributes, "target_feature") {
            return Some(Unofferable::AdapterWithTargetFeature);
        }
        // Only these are known: bon's, and those with which a runtime blocks on an `async fn`.
        let rewrites = |path: &&syn::Path| match path.segments.last() {
            Some(last) if last.ident == "main" => signature.asyncness.is_some(),
            _ => path.is_ident("builder"),
        };
        let rewriter = attributes.iter().map(syn::Attribute::path).find(rewrites)?;
        Some(Unofferable::RewrittenBy(spelling(rewriter)))
    }

    fn is_conditional(&self) -> bool {
        has_attribute(&self.block.attributes, "cfg")
            || has_attribute(&self.function.attributes, "cfg")
    }

    fn rival_key(&self) -> Option<String> {
        if self.block.of_trait.is_some() || self.is_conditional() {
            return None;
        }
        // Parameters are numbered in the order of their use, and lifetimes tell no types apart.
        let parameters = parameter_names(&self.block.generics);
        let mut used = OrderedSet::default();
        let header = replace_names(&self.block.ty, &mut |mention| {
            if mention.name.starts_with('\'') {
                return Replacement::of(quote!('_));
            }
            let name = parameters.get(&mention.name)?;
            Replacement::of(format_ident!("__{}", used.insert_full(name).0))
        });
        Some(spelling(header))
    }

    fn without_self(&self, ty: &Type) -> Type {
        syn::parse2(self.blocks.without_self(ty, self.block)).unwrap_or_else(|_| ty.clone())
    }

    fn describe(&self, ty: &Type) -> described::Type {
        let in_scope = [&self.block.generics, &self.function.signature.generics];
        let block_type = self.blocks.instance(ty, &in_scope).map(|instance| instance.id);
        described::Type { spelling: spelling(ty), form: self.form(ty), block_type }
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

/// The first name of each path in the header of a block.
fn heads(block: &Block) -> impl Iterator<Item = String> {
    let Block { generics, of_trait, ty, .. } = block;
    let clause = &generics.where_clause;
    let header = replace_names(quote!(#generics #of_trait, #ty #clause), &mut |mention| {
        let is_prefix = mention.name == "self" && mention.leads_path();
        is_prefix.then(|| Replacement { tokens: TokenStream::new(), also: "::".len() })
    });
    let parameters = parameter_names(generics);
    names_in(header).into_iter().filter(move |head| !parameters.contains(head))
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

fn doc(function: &BlockFn) -> ast::Doc {
    let mut lines = Vec::new();
    for attribute in &function.attributes {
        if let Meta::NameValue(pair) = &attribute.meta
            && pair.path.is_ident("doc")
            && let Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) = &pair.value
        {
            lines.push(doc_text(&text.value()));
        }
    }
    (!lines.is_empty()).then(|| lines.join("\n").into())
}
