//! The syntax tree of a usage, and of what a class says about its Rust item.

use std::sync::Arc;

use crate::names::Name;
use crate::source::Span;

/// The lines of a doc comment without their markers, joined by `\n`.
pub type Doc = Option<Arc<str>>;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Public,
    Crate,
    Super,
}

/// From `#[mool(any, module = name)]`, or from after the `;` in `#[mool::class(…)]`.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub any: bool,
    pub module: Option<Name>,
}

/// `lin{new; A} where A = …`
#[derive(Debug)]
pub struct UsageClause {
    pub start: Usage,
    pub definitions: Vec<(Name, Usage)>,
    /// Each `* = U` among the definitions, with the span of its `*`.
    pub everywhere: Vec<(Span, Usage)>,
    pub span: Span,
}

impl UsageClause {
    /// Every branch that is written in it, at any depth.
    pub fn offers(&self) -> Vec<&Branch> {
        let defined = self.definitions.iter().map(|(_, usage)| usage);
        let everywhere = self.everywhere.iter().map(|(_, usage)| usage);
        let mut pending: Vec<&Usage> = defined.chain(everywhere).chain([&self.start]).collect();
        let mut offers = Vec::new();
        while let Some(usage) = pending.pop() {
            match &usage.kind {
                UsageKind::State { branches, .. } => {
                    offers.extend(branches);
                    pending.extend(branches.iter().flat_map(Branch::continuations));
                }
                UsageKind::Rec(_, body) => pending.push(body),
                _ => {}
            }
        }
        offers
    }

    /// The name in each offer, those of `*{…}` too.
    pub fn methods(&self) -> Vec<&Name> {
        let offers = self.offers();
        let nested = offers.iter().flat_map(|offer| offer.continuations());
        let defined = self.definitions.iter().map(|(_, usage)| usage);
        let starred = nested.chain(defined).chain([&self.start]).flat_map(Usage::starred);
        offers.iter().filter_map(|offer| offer.method()).chain(starred).collect()
    }
}

impl Usage {
    /// The methods that it names, if it is written out.
    pub fn offered(&self) -> Vec<&Name> {
        match &self.kind {
            UsageKind::State { branches, .. } => {
                branches.iter().filter_map(Branch::method).collect()
            }
            UsageKind::Star(methods) => methods.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// The methods of `*{…}`.
    fn starred(&self) -> &[Name] {
        match &self.kind {
            UsageKind::Star(methods) => methods,
            UsageKind::Rec(_, body) => body.starred(),
            _ => &[],
        }
    }
}

impl Branch {
    pub fn method(&self) -> Option<&Name> {
        match self {
            Self::Call { method, .. } | Self::Borrow { method, .. } => Some(method),
            Self::Stop(_) => None,
        }
    }

    /// The usages that can follow the call, that after a failure last.
    pub fn continuations(&self) -> Vec<&Usage> {
        match self {
            Self::Call { next, throws, .. } => next.usages().into_iter().chain(throws).collect(),
            Self::Borrow { .. } | Self::Stop(_) => Vec::new(),
        }
    }
}

impl Next {
    pub fn usages(&self) -> Vec<&Usage> {
        match self {
            Self::State(usage) => vec![usage],
            Self::Choice(sides, _) => sides.iter().collect(),
            Self::Labelled(sides, _) => sides.iter().map(|side| &side.usage).collect(),
        }
    }
}

#[derive(Debug)]
pub struct Usage {
    pub kind: UsageKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum UsageKind {
    /// `lin{…}`, `un{…}` or `lin branch`.
    State {
        linear: bool,
        braced: bool,
        branches: Vec<Branch>,
    },
    /// `*{a + b}`
    Star(Vec<Name>),
    End,
    /// `rec X. U`, `μ X. U` or `μX. U`
    Rec(Name, Box<Usage>),
    Named(Name),
    /// A syntax error has been reported here.
    Broken,
}

/// One of the parts between the `+` of a state.
#[derive(Debug)]
pub enum Branch {
    /// `m; U` or `m; U throws V`
    Call { method: Name, next: Next, throws: Option<Usage> },
    /// `&m` or `&mut m`
    Borrow { method: Name, is_mutable: bool },
    /// `end` in place of a branch.
    Stop(Span),
}

#[derive(Debug)]
pub enum Next {
    State(Usage),
    /// `<U + U>`
    Choice(Box<[Usage; 2]>, Span),
    /// `<A: U, B: U>`
    Labelled(Vec<Side>, Span),
}

#[derive(Debug)]
pub struct Side {
    pub label: Name,
    /// Rust types in brackets, such as `(Vec<u8>, T)`. Only the usage of a Rust class has them.
    pub values: Option<Span>,
    pub usage: Usage,
}
