//! Rust blocks while they are being written.

use proc_macro2::TokenStream;
use quote::quote;

use super::Writer;
use super::scope::VariableId;
use crate::transition::with_returned;
use crate::types::tuple;

pub enum Line {
    /// Whether its variables are `mut` is known only when the block is complete.
    Let {
        parts: Vec<Option<VariableId>>,
        ty: Option<TokenStream>,
        value: TokenStream,
    },
    /// The same for a result that comes with arguments that are given back.
    Unpack {
        parts: Vec<Option<VariableId>>,
        returned: Vec<Option<VariableId>>,
        value: TokenStream,
    },
    Statement(TokenStream),
    /// A `break`, `continue` or `return`, without its `;`.
    Leave(TokenStream),
    /// The block's last expression.
    Last(TokenStream),
    /// The same, where that is an `if` and so can follow an `else`.
    LastIf(TokenStream),
}

impl Writer<'_> {
    pub(super) fn statement(&mut self, tokens: TokenStream) {
        self.lines.push(Line::Statement(tokens));
    }

    /// Writes a block with a scope of its own.
    pub(super) fn nested<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, Vec<Line>) {
        let outer = std::mem::take(&mut self.lines);
        self.scopes.open();
        let result = write(self);
        self.scopes.close();
        (result, std::mem::replace(&mut self.lines, outer))
    }

    pub(super) fn part(&self, variable: Option<VariableId>) -> TokenStream {
        variable.map_or_else(|| quote!(_), |variable| self.scopes.declaration(variable))
    }

    pub(super) fn pattern(&self, parts: &[Option<VariableId>]) -> TokenStream {
        tuple(self.parts(parts))
    }

    pub(super) fn parts(&self, parts: &[Option<VariableId>]) -> Vec<TokenStream> {
        parts.iter().map(|&part| self.part(part)).collect()
    }

    /// A pattern for each of `count` values, of which either all or none are in `bound`.
    pub(super) fn values(&self, bound: &[Option<VariableId>], count: usize) -> Vec<TokenStream> {
        (0..count).map(|position| self.part(bound.get(position).copied().flatten())).collect()
    }

    pub(super) fn statements(&self, lines: &[Line]) -> TokenStream {
        let statement = |line: &Line| match line {
            Line::Let { parts, ty, value } => {
                let pattern = self.pattern(parts);
                let ty = ty.iter();
                quote!(let #pattern #(: #ty)* = #value;)
            }
            Line::Unpack { parts, returned, value } => {
                let pattern = with_returned(self.pattern(parts), self.parts(returned));
                quote!(let #pattern = #value;)
            }
            Line::Leave(jump) => quote!(#jump;),
            Line::Statement(tokens) | Line::Last(tokens) | Line::LastIf(tokens) => tokens.clone(),
        };
        lines.iter().map(statement).collect()
    }

    /// A block as one expression, without braces if it needs none.
    pub(super) fn expression(&self, lines: &[Line]) -> TokenStream {
        match lines {
            [Line::Leave(only) | Line::Last(only) | Line::LastIf(only)] => only.clone(),
            _ => {
                let statements = self.statements(lines);
                quote!({ #statements })
            }
        }
    }

    pub(super) fn if_else(&mut self, condition: TokenStream, yes: &[Line], no: &[Line]) {
        let yes = self.statements(yes);
        let otherwise = self.statements(no);
        self.lines.push(Line::LastIf(match no {
            [] => quote!(if #condition { #yes }),
            [Line::LastIf(_)] => quote!(if #condition { #yes } else #otherwise),
            _ => quote!(if #condition { #yes } else { #otherwise }),
        }));
    }

    pub(super) fn match_on(
        &self,
        subject: TokenStream,
        arms: Vec<(TokenStream, Vec<Line>)>,
    ) -> TokenStream {
        let arms = arms.into_iter().map(|(pattern, body)| {
            let body = self.expression(&body);
            quote!(#pattern => #body,)
        });
        quote!(match #subject { #(#arms)* })
    }
}
