//! Statements, and the rules for a method's result.

use super::body::{BodyResolver, Enclosing, SpawnScope};
use super::expr::poison;
use super::types::{Bare, STATEMENT_WORDS};
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::OrderedMap;
use crate::program::{
    Base, Block, Catch, Expr, ExprKind, Literal, LocalId, Place, Poison, Spawn, Stmt, StmtKind,
    Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, Arithmetic, BinaryOp};
use crate::wording;

impl BodyResolver<'_, '_> {
    /// With `is_last`, the block's last statement gives the method's result.
    pub(super) fn block(&mut self, block: &ast::Block, is_last: bool) -> Block {
        self.scope(&block.stmts, block.span.closing(), is_last)
    }

    pub(super) fn branch(&mut self, stmt: &ast::Stmt, is_last: bool) -> Block {
        match &stmt.kind {
            ast::StmtKind::Block(block) => self.block(block, is_last),
            _ => self.scope(std::slice::from_ref(stmt), stmt.span, is_last),
        }
    }

    fn scope(&mut self, stmts: &[ast::Stmt], end: Span, is_last: bool) -> Block {
        let last = stmts
            .iter()
            .rposition(|stmt| !matches!(stmt.kind, ast::StmtKind::Empty))
            .filter(|_| is_last);
        self.scoped(|this| {
            let mut resolved = Vec::with_capacity(stmts.len());
            for (position, stmt) in stmts.iter().enumerate() {
                if let Some(kind) = this.stmt(stmt, Some(position) == last) {
                    resolved.push(Stmt { kind, span: stmt.span });
                }
            }
            Block { stmts: resolved, end }
        })
    }

    pub(super) fn stmt(&mut self, stmt: &ast::Stmt, is_last: bool) -> Option<StmtKind> {
        Some(match &stmt.kind {
            ast::StmtKind::Empty => return None,
            ast::StmtKind::Local(syntax, name, value) => {
                let ty = self.outer.stateless_type(syntax);
                // `retrun x;` parses as a declaration, but was not meant as one.
                if let (Base::Error, ast::TypeKind::Named(word, _), None) =
                    (ty.base, &syntax.kind, value)
                    && wording::closest(&word.text, STATEMENT_WORDS.map(|word| (word, ())))
                        .is_some()
                {
                    return Some(self.broken_stmt(stmt.span));
                }
                let ty = self.outer.with_state(ty, syntax, Bare::AnyState);
                let value = value.as_ref().map(|value| self.expr_of(value, ty.base));
                StmtKind::Declare(self.declare(name, ty), value)
            }
            ast::StmtKind::Assign(target, value) => self.assignment(target, value),
            ast::StmtKind::Expr(expr) if is_last => self.last_expr(expr),
            ast::StmtKind::Expr(expr) => self.dropped(expr),
            ast::StmtKind::Block(block) => StmtKind::Block(self.block(block, is_last)),
            ast::StmtKind::If(condition, then, otherwise) => {
                self.if_stmt(condition, then, otherwise.as_deref(), is_last)
            }
            ast::StmtKind::While(condition, body) => self.while_stmt(Some(condition), body, None),
            ast::StmtKind::For(written) => self.for_stmt(written, stmt.span),
            ast::StmtKind::ForEach(written) => self.for_each(written),
            ast::StmtKind::Update(target, op, at, value) => {
                self.update(target, *op, *at, value.as_deref(), stmt.span)
            }
            ast::StmtKind::Spawn(body) => self.spawn(body),
            ast::StmtKind::Return(value) => self.return_stmt(value.as_deref(), stmt.span),
            ast::StmtKind::Break => self.loop_jump(StmtKind::Break, "break", stmt.span),
            ast::StmtKind::Continue => self.loop_jump(StmtKind::Continue, "continue", stmt.span),
            ast::StmtKind::Switch(subject, cases) => self.switch(subject, cases, is_last),
            ast::StmtKind::Throw(error) => self.throw(error, stmt.span),
            ast::StmtKind::Try(body, catches, finally) => {
                self.try_stmt(body, catches, finally.as_ref(), is_last)
            }
            ast::StmtKind::Broken => self.broken_stmt(stmt.span),
        })
    }

    fn broken_stmt(&mut self, span: Span) -> StmtKind {
        self.broken = true;
        StmtKind::Expr(Expr { kind: ExprKind::Error(Poison::Everything), ty: Base::Error, span })
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> StmtKind {
        let target = self.expr(target);
        match self.assigned_place(&target) {
            Some(place) => StmtKind::Assign(place, self.expr_of(value, target.ty)),
            None => {
                StmtKind::Expr(poison(target.span, [&target, &self.expr_of(value, Base::Error)]))
            }
        }
    }

    fn assigned_place(&mut self, target: &Expr) -> Option<Place> {
        match target.kind {
            ExprKind::Place(place) => self.mention(place, target.span, true),
            ExprKind::Error(_) => {}
            _ => self.outer.error(
                Code::Syntax,
                target.span,
                "only a local, a parameter or a field can be assigned",
            ),
        }
        target.as_place()
    }

    /// `x += e` is `x = x + e`. Without a value, it is `x++` or `x--`.
    fn update(
        &mut self,
        target: &ast::Expr,
        op: Arithmetic,
        at: Span,
        value: Option<&ast::Expr>,
        span: Span,
    ) -> StmtKind {
        let target = self.expr(target);
        let one = Expr { kind: ExprKind::Literal(Literal::Int(1)), ty: Base::Int, span: at };
        let place = self.assigned_place(&target);
        let value = value.map_or(one, |value| self.expr(value));
        match place {
            Some(place) if target.ty == Base::String => {
                let name = self.name_of(place);
                let message = "an update takes ints, and this is a `string`";
                let error = Diagnostic::new(Code::TypeMismatch, at, message)
                    .help(format!("Mool appends with `{name} = {name} ++ …`"));
                self.outer.report(error);
            }
            Some(place) => {
                return StmtKind::Assign(
                    place,
                    self.binary(BinaryOp::Arithmetic(op), at, target, value, span),
                );
            }
            None => {}
        }
        StmtKind::Expr(poison(span, [&target, &value]))
    }

    /// An expression statement whose value nothing takes.
    fn dropped(&mut self, expr: &ast::Expr) -> StmtKind {
        let expr = self.expr(expr);
        if !may_be_dropped(&expr) {
            let diagnostic =
                Diagnostic::new(Code::UnusedValue, expr.span, "this value is computed and dropped");
            let usual =
                "only a method's last statement gives its result; elsewhere, write `return`";
            let help = self.for_prefix_decrement(&expr).unwrap_or_else(|| usual.to_owned());
            self.outer.report(diagnostic.help(help));
        }
        StmtKind::Expr(expr)
    }

    fn last_expr(&mut self, expr: &ast::Expr) -> StmtKind {
        let result = self.outer.program[self.method].result;
        let expr = self.expr_for(expr, result.base);
        let gives_result = match result.base {
            Base::Unit => result.nullable && matches!(expr.ty, Base::Unit | Base::Null),
            Base::Error => false,
            _ => self.reachable || expr.ty != Base::Unit,
        };
        if gives_result {
            self.reachable = false;
            self.implied_results.insert(expr.span);
            return StmtKind::Return(Some(self.expect(expr, result.base)));
        }
        if result.base == Base::Unit && !may_be_dropped(&expr) {
            let name = &self.outer.program[self.method].name;
            let message = format!(
                "`{}` gives no result, but ends in a value of type `{}`",
                name.text,
                self.outer.program.base_name(expr.ty)
            );
            let mut error = Diagnostic::new(Code::TypeMismatch, expr.span, message)
                .related(name.span, "declared without a result");
            error.help = self.for_prefix_decrement(&expr);
            self.outer.report(error);
            return StmtKind::Expr(poison(expr.span, [&expr]));
        }
        StmtKind::Expr(if result.base == Base::Error { poison(expr.span, [&expr]) } else { expr })
    }

    fn if_stmt(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Stmt,
        otherwise: Option<&ast::Stmt>,
        is_last: bool,
    ) -> StmtKind {
        let condition = self.expr_of(condition, Base::Bool);
        let before = self.reachable;
        let known = literal_truth(&condition);
        self.reachable = before && known != Some(false);
        let then = self.branch(then, is_last);
        let after_then = std::mem::replace(&mut self.reachable, before && known != Some(true));
        let otherwise = otherwise.map(|otherwise| self.branch(otherwise, is_last));
        self.reachable |= after_then;
        StmtKind::If(condition, then, otherwise)
    }

    fn spawn(&mut self, body: &ast::Stmt) -> StmtKind {
        let before = self.reachable;
        let first_local = LocalId(self.locals.len() as u32);
        self.around.push(Enclosing::Spawn(SpawnScope {
            first_local,
            mentions: Vec::new(),
            positions: OrderedMap::default(),
        }));
        let body = self.branch(body, false);
        self.reachable = before;
        let mentions = match self.around.pop() {
            Some(Enclosing::Spawn(scope)) => scope.mentions,
            _ => Vec::new(),
        };
        StmtKind::Spawn(Box::new(Spawn { mentions, body }))
    }

    /// Reports a jump out of `barrier`, which is a `spawn` or a `finally`.
    fn cannot_leave(&mut self, keyword: &str, barrier: usize, span: Span) -> StmtKind {
        let (what, note) = match self.around[barrier] {
            Enclosing::Finally => {
                ("a `finally` block", "it would replace the jump or the failure that is under way")
            }
            _ => ("a `spawn`", "a thread ends when its statement does"),
        };
        let diagnostic =
            Diagnostic::new(Code::BadJump, span, format!("`{keyword}` cannot leave {what}"));
        self.outer.report(diagnostic.note(note));
        self.broken_stmt(span)
    }

    /// The position of the innermost statement around this point that no jump may leave.
    fn barrier(&self) -> Option<usize> {
        self.around
            .iter()
            .rposition(|enclosing| matches!(enclosing, Enclosing::Spawn(_) | Enclosing::Finally))
    }

    fn return_stmt(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        if let Some(barrier) = self.barrier() {
            // The value is resolved only for its own errors.
            if let Some(value) = value {
                self.expr_of(value, Base::Error);
            }
            return self.cannot_leave("return", barrier, span);
        }
        self.reachable = false;
        let result = self.outer.program[self.method].result.base;
        StmtKind::Return(match value {
            Some(value) => Some(self.expr_of(value, result)),
            None if result == Base::Unit => None,
            None => Some(self.expect(
                Expr { kind: ExprKind::Literal(Literal::Unit), ty: Base::Unit, span },
                result,
            )),
        })
    }

    fn loop_jump(&mut self, jump: StmtKind, keyword: &str, span: Span) -> StmtKind {
        let Some(target) = self.around.iter().rposition(|it| matches!(it, Enclosing::Loop { .. }))
        else {
            self.outer.error(Code::BadJump, span, format!("`{keyword}` is not inside a loop"));
            return self.broken_stmt(span);
        };
        if let Some(barrier) = self.barrier().filter(|&barrier| barrier > target) {
            return self.cannot_leave(keyword, barrier, span);
        }
        if let Enclosing::Loop { is_left } = &mut self.around[target] {
            *is_left |= self.reachable && matches!(jump, StmtKind::Break);
        }
        self.reachable = false;
        jump
    }

    fn throw(&mut self, error: &ast::Expr, span: Span) -> StmtKind {
        let error = self.expr(error);
        self.reachable = false;
        if !self.outer.check_error_type(error.ty, error.span) {
            return StmtKind::Throw(poison(error.span, [&error]));
        }
        self.check_caught(error.ty, span, "this");
        StmtKind::Throw(error)
    }

    fn try_stmt(
        &mut self,
        body: &ast::Block,
        catches: &[ast::Catch],
        finally: Option<&ast::Block>,
        is_last: bool,
    ) -> StmtKind {
        let mut types: Vec<Type> = Vec::new();
        let mut first_spans = OrderedMap::default();
        for catch in catches {
            let ty = self.outer.error_type(&catch.ty);
            let first = *first_spans.entry(ty.base).or_insert(catch.ty.span);
            if first != catch.ty.span && ty.base != Base::Error {
                let message =
                    format!("this `try` catches `{}` twice", self.outer.program.base_name(ty.base));
                self.outer.report(
                    Diagnostic::new(Code::DuplicateName, catch.ty.span, message)
                        .related(first, "first caught here"),
                );
            }
            types.push(self.outer.with_state(ty, &catch.ty, Bare::Start));
        }
        let before = self.reachable;
        self.around.push(Enclosing::Try(types.iter().map(|ty| ty.base).collect()));
        let body = self.block(body, is_last);
        self.around.pop();
        let mut after = self.reachable;
        let mut resolved = Vec::new();
        for (catch, ty) in catches.iter().zip(types) {
            self.reachable = before;
            resolved.push(self.scoped(|this| {
                let binding = this.declare(&catch.name, ty);
                Catch { error: ty.base, binding, body: this.block(&catch.body, is_last) }
            }));
            after |= self.reachable;
        }
        self.reachable = before;
        let finally =
            finally.map(|block| self.inside(Enclosing::Finally, |this| this.block(block, false)).0);
        self.reachable &= after;
        StmtKind::Try(body, resolved, finally)
    }
}

fn may_be_dropped(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Call(_) | ExprKind::Error(_))
        || matches!(expr.ty, Base::Unit | Base::Error)
}

/// The value of a condition, if its literals decide it.
pub(super) fn literal_truth(condition: &Expr) -> Option<bool> {
    // One `decisive` operand settles the result: `false` for `&&`, and `true` for `||`.
    let either = |decisive: bool, left: &Expr, right: &Expr| match (
        literal_truth(left),
        literal_truth(right),
    ) {
        (left, right) if left == Some(decisive) || right == Some(decisive) => Some(decisive),
        (left, right) => left.and(right),
    };
    match &condition.kind {
        ExprKind::Literal(Literal::Bool(value)) => Some(*value),
        ExprKind::Not(inner) => literal_truth(inner).map(|value| !value),
        ExprKind::And(left, right) => either(false, left, right),
        ExprKind::Or(left, right) => either(true, left, right),
        _ => {
            let (inner, holds_for) = condition.as_literal_comparison()?;
            literal_truth(inner).map(|value| value == holds_for)
        }
    }
}
