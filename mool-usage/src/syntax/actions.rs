//! The actions of `rules.lalrpop`: they build the tree, and keep it within the limit on nesting.
#![allow(clippy::boxed_local, clippy::vec_box, reason = "nodes come boxed from the parser's stack")]

use std::cell::{Cell, RefCell};
use std::ops::Deref;

use super::ast::{Branch, Next, Side, Usage, UsageClause, UsageKind};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::names::Name;
use crate::source::Span;

/// The `T` of a `Box<T>`.
pub type Unboxed<T> = <T as Deref>::Target;

pub fn unboxed<T>(first: Option<Box<T>>, rest: Vec<Box<T>>) -> Vec<T> {
    let mut list = Vec::with_capacity(usize::from(first.is_some()) + rest.len());
    if let Some(first) = first {
        list.push(*first);
    }
    for element in rest {
        list.push(*element);
    }
    list
}

/// What stands after `where`.
pub enum Definition {
    /// `A = U`
    State(Name, Usage),
    /// `* = U`, with the span of the `*`.
    Everywhere(Span, Usage),
}

/// A parser says how to read its tokens, and gets the actions.
pub trait Actions {
    type Token: Copy;

    fn span(&self, token: Self::Token) -> Span;

    fn name(&self, token: Self::Token) -> Name;

    /// The `X` of the token `μX`.
    fn name_after_mu(&self, token: Self::Token) -> Name;

    fn heights(&self) -> &Heights;

    fn between(&self, first: Self::Token, last: Self::Token) -> Span {
        self.span(first).to(self.span(last))
    }

    fn usage_clause(
        &self,
        span: Span,
        start: Box<Usage>,
        written: Vec<Definition>,
    ) -> Box<UsageClause> {
        let mut clause =
            UsageClause { start: *start, definitions: Vec::new(), everywhere: Vec::new(), span };
        for definition in written {
            match definition {
                Definition::State(name, usage) => clause.definitions.push((name, usage)),
                Definition::Everywhere(star, usage) => clause.everywhere.push((star, usage)),
            }
        }
        Box::new(clause)
    }

    fn usage(&self, span: Span, kind: UsageKind) -> Box<Usage> {
        let kind = if self.heights().fits(span) { kind } else { UsageKind::Broken };
        Box::new(Usage { kind, span })
    }

    /// `lin{…}` or `un{…}`
    fn state(
        &self,
        linear: bool,
        first: Self::Token,
        branches: Option<Vec<Branch>>,
        last: Self::Token,
    ) -> Box<Usage> {
        let branches = branches.unwrap_or_default();
        self.usage(self.between(first, last), UsageKind::State { linear, braced: true, branches })
    }

    /// `lin m; U`
    fn short_state(&self, first: Self::Token, method: Self::Token, next: Box<Next>) -> Box<Usage> {
        let (Next::State(Usage { span, .. }) | Next::Choice(_, span) | Next::Labelled(_, span)) =
            *next;
        let branches = vec![*self.branch(method, next, None)];
        let kind = UsageKind::State { linear: true, braced: false, branches };
        self.usage(self.span(first).to(span), kind)
    }

    /// `rec X. U`
    fn recursive(&self, first: Self::Token, name: Name, body: Box<Usage>) -> Box<Usage> {
        self.usage(self.span(first).to(body.span), UsageKind::Rec(name, body))
    }

    fn branch(
        &self,
        method: Self::Token,
        next: Box<Next>,
        throws: Option<Box<Usage>>,
    ) -> Box<Branch> {
        let throws = throws.map(|usage| *usage);
        Box::new(Branch::Call { method: self.name(method), next: *next, throws })
    }

    fn side(
        &self,
        label: Self::Token,
        values: Option<Self::Token>,
        usage: Box<Usage>,
    ) -> Box<Side> {
        let values = values.map(|values| self.span(values));
        Box::new(Side { label: self.name(label), values, usage: *usage })
    }
}

/// The heights of the nodes of a tree that is being built.
///
/// Later passes recurse over the tree, and so does dropping it. So once a node is too high, it and
/// all later nodes are built as leaves, and the tree is refused.
#[derive(Default)]
pub struct Heights {
    /// The start and height of each node that has no parent yet, in source order.
    orphans: RefCell<Vec<(u32, u32)>>,
    /// The first node that is higher than the limit.
    too_high: Cell<Option<Span>>,
}

impl Heights {
    /// Notes a new node's height, and tells whether the tree is still within the limit.
    /// Nodes are built from the leaves up, so the children of one are the orphans in its span.
    pub fn fits(&self, span: Span) -> bool {
        if self.too_high.get().is_some() {
            return false;
        }
        let mut orphans = self.orphans.borrow_mut();
        let mut height = 1;
        while let Some((_, child)) = orphans.pop_if(|(start, _)| *start >= span.start) {
            height = height.max(child + 1);
        }
        orphans.push((span.start, height));
        if height > limits::NESTING {
            self.too_high.set(Some(span));
        }
        height <= limits::NESTING
    }

    /// Gives the node that was too high, if one was, and gets ready for the next tree.
    pub fn end_tree(&self) -> Option<Span> {
        self.orphans.borrow_mut().clear();
        self.too_high.take()
    }
}

pub fn too_deep(span: Span) -> Diagnostic {
    let message = format!("this is nested more than {} levels deep", limits::NESTING);
    Diagnostic::new(Code::Limit, span, message)
        .note("each link of a chain, such as `else if`, `a + b + c` or `a.b().c()`, is a level")
        .help("move a part of it to a local, a method or a named state")
}
