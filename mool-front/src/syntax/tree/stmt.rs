//! The actions for statements.

use mool_usage::syntax::actions::Actions;

use super::Builder;
use crate::source::Span;
use crate::syntax::ast::*;
use crate::syntax::token::Token;

impl Builder<'_> {
    pub fn stmt(&self, span: Span, kind: StmtKind) -> Box<Stmt> {
        let kind = if self.heights.fits(span) { kind } else { StmtKind::Broken };
        Box::new(Stmt { kind, span })
    }

    /// Takes a statement's `;` into its span.
    pub fn terminated(&self, mut stmt: Box<Stmt>, last: Token) -> Box<Stmt> {
        stmt.span = stmt.span.to(self.span(last));
        stmt
    }

    pub fn local(&self, ty: Box<Type>, name: Token, value: Option<Box<Expr>>) -> Box<Stmt> {
        let last = value.as_ref().map_or(self.span(name), |value| value.span);
        self.stmt(ty.span.to(last), StmtKind::Local(ty, self.name(name), value))
    }

    pub fn update(
        &self,
        place: Box<Expr>,
        (op, symbol): (Arithmetic, Token),
        value: Option<Box<Expr>>,
    ) -> Box<Stmt> {
        let symbol = self.span(symbol);
        let last = value.as_ref().map_or(symbol, |value| value.span);
        self.stmt(place.span.to(last), StmtKind::Update(place, op, symbol, value))
    }

    pub fn conditional(
        &self,
        first: Token,
        test: Option<Box<Expr>>,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    ) -> Box<Stmt> {
        let span = self.span(first).to(otherwise.as_ref().unwrap_or(&then).span);
        self.tested(first, span, test, |test| StmtKind::If(test, then, otherwise))
    }

    pub fn repetition(&self, first: Token, test: Option<Box<Expr>>, body: Box<Stmt>) -> Box<Stmt> {
        let span = self.span(first).to(body.span);
        self.tested(first, span, test, |test| StmtKind::While(test, body))
    }

    pub fn counting_loop(
        &self,
        first: Token,
        init: Option<Box<Stmt>>,
        condition: Option<Box<Expr>>,
        update: Option<Box<Stmt>>,
        body: Box<Stmt>,
    ) -> Box<Stmt> {
        let span = self.span(first).to(body.span);
        let parts = For {
            init: init.map(|stmt| *stmt),
            condition: condition.map(|expr| *expr),
            update: update.map(|stmt| *stmt),
            body: *body,
        };
        self.stmt(span, StmtKind::For(Box::new(parts)))
    }

    pub fn loop_over_list(
        &self,
        first: Token,
        variable: Box<Param>,
        list: Box<Expr>,
        body: Box<Stmt>,
    ) -> Box<Stmt> {
        let span = self.span(first).to(body.span);
        let parts = ForEach { variable: *variable, list: *list, body: *body };
        self.stmt(span, StmtKind::ForEach(Box::new(parts)))
    }

    /// A statement whose condition is broken stays in the tree, behind a broken statement.
    fn tested(
        &self,
        first: Token,
        span: Span,
        test: Option<Box<Expr>>,
        kind: impl FnOnce(Box<Expr>) -> StmtKind,
    ) -> Box<Stmt> {
        if let Some(test) = test {
            return self.stmt(span, kind(test));
        }
        let test = Box::new(Expr { kind: ExprKind::Bool(true), span: self.span(first) });
        let broken = Stmt { kind: StmtKind::Broken, span: self.span(first) };
        let stmts = vec![broken, *self.stmt(span, kind(test))];
        self.stmt(span, StmtKind::Block(Block { stmts, span }))
    }

    pub fn attempt(
        &self,
        first: Token,
        body: Box<Block>,
        catches: Vec<Catch>,
        finally: Option<Box<Block>>,
    ) -> Box<Stmt> {
        let finally = finally.map(|block| *block);
        let last = catches.last().map_or(body.span, |catch| catch.body.span);
        let last = finally.as_ref().map_or(last, |block| block.span);
        self.stmt(self.span(first).to(last), StmtKind::Try(*body, catches, finally))
    }
}
