//! The grammar's actions: they build the tree, and keep it within the limit on nesting.
//!
//! Later passes recurse over the tree, and so does dropping it. So once a node is too high, it and
//! all later nodes of its item are built as leaves, and in the end the item becomes `Broken`.
#![allow(clippy::boxed_local, clippy::vec_box, reason = "nodes come boxed from the parser's stack")]

mod class;
mod stmt;

use std::cell::RefCell;
use std::ops::Range;

use mool_usage::syntax::actions::{Actions, Heights, too_deep};

use super::ast::*;
use super::marks::{self, Target};
use super::token::{Kind, Token, Tokens};
use crate::diagnostic::Diagnostic;
use crate::ordered::OrderedSet;
use crate::source::Span;
pub(super) use class::{ONLY_BLOCKS, Part};

pub(super) struct Builder<'a> {
    tokens: &'a Tokens,
    heights: Heights,
    errors: RefCell<Vec<Diagnostic>>,
    /// The start of each declaration that has taken its marks.
    marked: RefCell<OrderedSet<u32>>,
    /// The indices of the tokens of each `Repeated` element, in the order in which they end.
    repeats: RefCell<Vec<Range<u32>>>,
}

impl Actions for Builder<'_> {
    type Token = Token;

    fn span(&self, token: Token) -> Span {
        self.tokens.span(token.start..token.end)
    }

    fn name(&self, token: Token) -> Name {
        self.tokens.name(token)
    }

    fn name_after_mu(&self, token: Token) -> Name {
        let mut span = self.span(token);
        if self.tokens.from_text {
            span.start += 'μ'.len_utf8() as u32;
        }
        Name { text: self.tokens.text(token)['μ'.len_utf8()..].into(), span }
    }

    fn heights(&self) -> &Heights {
        &self.heights
    }
}

impl<'a> Builder<'a> {
    pub fn new(tokens: &'a Tokens) -> Self {
        Self {
            tokens,
            heights: Heights::default(),
            errors: RefCell::default(),
            marked: RefCell::default(),
            repeats: RefCell::default(),
        }
    }

    /// The mistakes that the grammar lets pass, such as an item that nests too deep.
    pub fn into_errors(self) -> Vec<Diagnostic> {
        self.errors.into_inner()
    }

    pub fn into_repeats(self) -> Vec<Range<u32>> {
        self.repeats.into_inner()
    }

    pub fn repeated<T>(&self, tokens: Range<u32>, element: T) -> T {
        self.repeats.borrow_mut().push(tokens);
        element
    }

    pub fn unless_too_deep(&self, item: Box<Item>) -> Box<Item> {
        let Some(node) = self.heights.end_tree() else { return item };
        // The node may be thousands of lines long, so only its last token is marked.
        let list = &self.tokens.list;
        let last = list.get(list.partition_point(|token| token.end < node.end));
        self.report(too_deep(last.map_or(node, |&token| self.span(token))));
        self.broken_item(item.span())
    }

    pub fn text(&self, token: Token) -> Text {
        Text { value: self.tokens.texts[token.value as usize].clone(), span: self.span(token) }
    }

    pub fn number(&self, token: Token) -> u64 {
        self.tokens.numbers[token.value as usize]
    }

    fn doc(&self, start: u32) -> Doc {
        self.tokens.docs.get(&start).cloned()
    }

    /// Takes the marks before the declaration that begins at `start`.
    fn marks(&self, start: u32, target: Target) -> (Marks, Options) {
        let Some(written) = self.tokens.marks.get(&start) else { return Default::default() };
        self.marked.borrow_mut().insert(start);
        marks::apply(self.tokens, written, target, &mut self.errors.borrow_mut())
    }

    /// Reports each run of marks that no declaration has taken.
    pub fn report_misplaced_marks(&self) {
        for (start, run) in &self.tokens.marks {
            if !self.marked.borrow().contains(start) {
                self.report(marks::misplaced(self.tokens, run[0]));
            }
        }
    }

    fn report(&self, error: Diagnostic) {
        self.errors.borrow_mut().push(error);
    }

    pub fn extern_type(&self, first: Token, name: Token, path: Token, last: Token) -> Box<Item> {
        let doc = self.doc(first.start);
        let name = self.name(name);
        let span = self.between(first, last);
        Box::new(Item::ExternType(ExternType { doc, name, path: self.text(path), span }))
    }

    pub fn extern_function(
        &self,
        first: Token,
        method: Box<Method>,
        path: Token,
        last: Token,
    ) -> Box<Item> {
        let doc = self.doc(first.start);
        let span = self.between(first, last);
        let body = Body::Extern(Some(self.text(path)));
        Box::new(Item::ExternFunction(Method { doc, body, span, ..*method }))
    }

    pub fn enumeration(
        &self,
        first: Token,
        name: Token,
        labels: Vec<Label>,
        last: Token,
    ) -> Box<Item> {
        let doc = self.doc(first.start);
        let name = self.name(name);
        let span = self.between(first, last);
        let (marks, _) = self.marks(first.start, Target::Enum);
        Box::new(Item::Enum(Enum { doc, marks, name, labels, span }))
    }

    pub fn label(&self, name: Token, values: Option<Vec<Type>>) -> Box<Label> {
        let values = values.unwrap_or_default();
        Box::new(Label { doc: self.doc(name.start), name: self.name(name), values })
    }

    pub fn import(&self, first: Token, path: Token, last: Token) -> Box<Item> {
        Box::new(Item::Import(Import { path: self.text(path), span: self.between(first, last) }))
    }

    /// Any name outside braces may be the one that the item declares, and so may a nested item's.
    /// So may the name that an option gives its module.
    /// A broken import could have brought any name at all.
    pub fn broken_item(&self, span: Span) -> Box<Item> {
        let list = &self.tokens.list;
        let from = &list[list.partition_point(|token| token.start < span.start)..];
        let mut names = Vec::new();
        let mut depth = 0;
        let mut after_keyword = false;
        for &token in from.iter().take_while(|token| token.end <= span.end) {
            match token.kind {
                Kind::OpenBrace => depth += 1,
                Kind::CloseBrace => depth -= 1,
                Kind::Import => return Box::new(Item::Broken(Vec::new(), span)),
                kind if kind.is_name() && (depth <= 0 || after_keyword) => {
                    names.push(self.name(token));
                }
                _ => {}
            }
            after_keyword = token.kind.begins_item() || token.kind == Kind::Type;
        }
        if let Some(written) = self.tokens.marks.get(&span.start).filter(|_| !names.is_empty()) {
            let (_, options) = marks::apply(self.tokens, written, Target::Class, &mut Vec::new());
            names.extend(options.module);
        }
        Box::new(Item::Broken(names, span))
    }

    pub fn field(&self, ty: Box<Type>, name: Token, last: Token) -> Box<Member> {
        let doc = self.doc(ty.span.start);
        let span = ty.span.to(self.span(last));
        Box::new(Member::Field(Field { doc, ty: *ty, name: self.name(name), span }))
    }

    /// A method from its name to its `throws`; the rules around this one fill in the rest.
    pub fn signature(
        &self,
        name: Token,
        params: Vec<Param>,
        throws: Option<Box<Type>>,
    ) -> Box<Method> {
        let throws = throws.map(|ty| *ty);
        let (name, span, body) = (self.name(name), self.span(name), Body::Extern(None));
        Box::new(Method {
            doc: None,
            attributes: Vec::new(),
            sync: false,
            result: None,
            name,
            params,
            throws,
            body,
            span,
        })
    }

    pub fn param(&self, ty: Box<Type>, name: Token, mode: ParamMode) -> Box<Param> {
        Box::new(Param { ty: *ty, name: self.name(name), mode })
    }

    pub fn with_result(&self, result: Box<Type>, mut method: Box<Method>) -> Box<Method> {
        method.span.start = result.span.start;
        method.result = Some(*result);
        method
    }

    pub fn synchronised(&self, first: Token, mut method: Box<Method>) -> Box<Method> {
        method.span.start = first.start;
        method.sync = true;
        method
    }

    pub fn method(&self, method: Box<Method>, last: Span, body: Body) -> Box<Member> {
        let doc = self.doc(method.span.start);
        let span = method.span.to(last);
        let attributes = self.marks(span.start, Target::Method).0.attributes;
        Box::new(Member::Method(Method { doc, attributes, body, span, ..*method }))
    }

    pub fn ty(&self, span: Span, kind: TypeKind) -> Box<Type> {
        let kind = if self.heights.fits(span) { kind } else { TypeKind::Unit };
        Box::new(Type { kind, nullable: false, span })
    }

    pub fn stated(&self, class: Token, state: Box<Usage>, last: Token) -> Box<Type> {
        self.ty(self.between(class, last), TypeKind::Named(self.name(class), Some(state)))
    }

    pub fn nullable(&self, mut ty: Box<Type>, mark: Token) -> Box<Type> {
        ty.nullable = true;
        ty.span.end = mark.end;
        ty
    }

    pub fn expr(&self, span: Span, kind: ExprKind) -> Box<Expr> {
        let kind = if self.heights.fits(span) { kind } else { ExprKind::Unit };
        Box::new(Expr { kind, span })
    }

    pub fn construction(
        &self,
        first: Token,
        class: Token,
        constructor: Option<Token>,
        args: Vec<Expr>,
        last: Token,
    ) -> Box<Expr> {
        let constructor = constructor.map(|name| self.name(name));
        self.expr(self.between(first, last), ExprKind::New(self.name(class), constructor, args))
    }

    pub fn binary(&self, left: Box<Expr>, op: (BinaryOp, Token), right: Box<Expr>) -> Box<Expr> {
        self.expr(left.span.to(right.span), ExprKind::Binary(op.0, self.span(op.1), left, right))
    }
}
