//! Statements, and the rules for a method's result.

use super::body::{BodyResolver, Enclosing, SpawnScope};
use super::expr::poison;
use super::types::{Bare, STATEMENT_WORDS};
use super::{Names, declare};
use crate::diagnostic::{Code, Diagnostic};
use crate::ordered::OrderedMap;
use crate::program::{
    Base, Block, Case, Catch, Expr, ExprKind, Literal, LocalId, Poison, Spawn, Stmt, StmtKind, Type,
};
use crate::source::Span;
use crate::syntax::ast;
use crate::wording;

impl BodyResolver<'_, '_> {
    /// With `is_last`, the block's last statement gives the method's result.
    pub(super) fn block(&mut self, block: &ast::Block, is_last: bool) -> Block {
        self.scope(&block.stmts, block.span.closing(), is_last)
    }

    fn branch(&mut self, stmt: &ast::Stmt, is_last: bool) -> Block {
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

    fn stmt(&mut self, stmt: &ast::Stmt, is_last: bool) -> Option<StmtKind> {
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
            ast::StmtKind::While(condition, body) => self.while_stmt(condition, body),
            ast::StmtKind::Spawn(body) => self.spawn(body),
            ast::StmtKind::Return(value) => self.return_stmt(value.as_deref(), stmt.span),
            ast::StmtKind::Break => self.loop_jump(StmtKind::Break, "break", stmt.span),
            ast::StmtKind::Continue => self.loop_jump(StmtKind::Continue, "continue", stmt.span),
            ast::StmtKind::Switch(subject, cases) => self.switch(subject, cases, is_last),
            ast::StmtKind::Throw(error) => self.throw(error, stmt.span),
            ast::StmtKind::Try(body, catches) => self.try_stmt(body, catches, is_last),
            ast::StmtKind::Broken => self.broken_stmt(stmt.span),
        })
    }

    fn broken_stmt(&mut self, span: Span) -> StmtKind {
        self.broken = true;
        StmtKind::Expr(Expr { kind: ExprKind::Error(Poison::Everything), ty: Base::Error, span })
    }

    fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr) -> StmtKind {
        let target = self.expr(target);
        if let ExprKind::Place(place) = target.kind {
            self.mention(place, target.span, true);
            return StmtKind::Assign(place, self.expr_of(value, target.ty));
        }
        if !matches!(target.kind, ExprKind::Error(_)) {
            self.outer.error(
                Code::Syntax,
                target.span,
                "only a local, a parameter or a field can be assigned",
            );
        }
        let value = self.expr(value);
        StmtKind::Expr(poison(target.span, [&target, &value]))
    }

    /// An expression statement whose value nothing takes.
    fn dropped(&mut self, expr: &ast::Expr) -> StmtKind {
        let expr = self.expr(expr);
        if !may_be_dropped(&expr) {
            let diagnostic =
                Diagnostic::new(Code::UnusedValue, expr.span, "this value is computed and dropped");
            self.outer.report(diagnostic.help(
                "only a method's last statement gives its result; elsewhere, write `return`",
            ));
        }
        StmtKind::Expr(expr)
    }

    fn last_expr(&mut self, expr: &ast::Expr) -> StmtKind {
        let result = self.outer.program[self.method].result;
        let expr = self.expr(expr);
        let gives_result = match result.base {
            Base::Unit => result.nullable && matches!(expr.ty, Base::Unit | Base::Null),
            Base::Error => false,
            _ => self.reachable || expr.ty != Base::Unit,
        };
        if gives_result {
            self.reachable = false;
            return StmtKind::Return(Some(self.expect(expr, result.base)));
        }
        if result.base == Base::Unit && !may_be_dropped(&expr) {
            let name = &self.outer.program[self.method].name;
            let message = format!(
                "`{}` gives no result, but ends in a value of type `{}`",
                name.text,
                self.outer.program.base_name(expr.ty)
            );
            self.outer.report(
                Diagnostic::new(Code::TypeMismatch, expr.span, message)
                    .related(name.span, "declared without a result"),
            );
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
        let (before, known) = (self.reachable, literal_truth(&condition));
        self.reachable = before && known != Some(false);
        let then = self.branch(then, is_last);
        let after_then = std::mem::replace(&mut self.reachable, before && known != Some(true));
        let otherwise = otherwise.map(|otherwise| self.branch(otherwise, is_last));
        self.reachable |= after_then;
        StmtKind::If(condition, then, otherwise)
    }

    fn while_stmt(&mut self, condition: &ast::Expr, body: &ast::Stmt) -> StmtKind {
        let condition = self.expr_of(condition, Base::Bool);
        let (before, known) = (self.reachable, literal_truth(&condition));
        self.reachable = before && known != Some(false);
        self.around.push(Enclosing::Loop { is_left: before && known != Some(true) });
        let body = self.branch(body, false);
        self.reachable = matches!(self.around.pop(), Some(Enclosing::Loop { is_left: true }));
        StmtKind::While(condition, body)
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

    fn leaves_thread(&mut self, keyword: &str, span: Span) -> StmtKind {
        let diagnostic =
            Diagnostic::new(Code::BadJump, span, format!("`{keyword}` cannot leave a `spawn`"));
        self.outer.report(diagnostic.note("a thread ends when its statement does"));
        self.broken_stmt(span)
    }

    fn return_stmt(&mut self, value: Option<&ast::Expr>, span: Span) -> StmtKind {
        if self.around.iter().any(|enclosing| matches!(enclosing, Enclosing::Spawn(_))) {
            // The value is resolved only for its own errors.
            if let Some(value) = value {
                self.expr(value);
            }
            return self.leaves_thread("return", span);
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
        let is_in_loop =
            self.around.iter().any(|enclosing| matches!(enclosing, Enclosing::Loop { .. }));
        match self.around.iter_mut().rfind(|enclosing| !matches!(enclosing, Enclosing::Try(_))) {
            Some(Enclosing::Loop { is_left }) => {
                *is_left |= self.reachable && matches!(jump, StmtKind::Break);
                self.reachable = false;
                jump
            }
            _ if is_in_loop => self.leaves_thread(keyword, span),
            _ => {
                self.outer.error(Code::BadJump, span, format!("`{keyword}` is not inside a loop"));
                self.broken_stmt(span)
            }
        }
    }

    fn switch(&mut self, subject: &ast::Expr, cases: &[ast::Case], is_last: bool) -> StmtKind {
        if let ast::ExprKind::Call(_, name, _) = &subject.kind {
            self.switched_on = Some(name.span);
        }
        let mut subject = self.expr(subject);
        if !matches!(subject.ty, Base::Enum(_) | Base::Error) {
            let message = format!(
                "`switch` takes an enum, not `{}`",
                self.outer.program.base_name(subject.ty)
            );
            self.outer.error(Code::TypeMismatch, subject.span, message);
            subject = poison(subject.span, [&subject]);
        }
        let labels = self.case_labels(&subject, cases);
        let (before, mut after) = (self.reachable, false);
        let mut resolved = Vec::new();
        for (case, labels) in cases.iter().zip(labels) {
            self.reachable = before;
            resolved.push(self.scoped(|this| {
                let binding = case.binding.as_ref().map(|name| {
                    let ty = this.binding_type(subject.ty, case, &labels);
                    this.declare(name, ty)
                });
                Case { labels, binding, body: this.branch(&case.body, is_last) }
            }));
            after |= self.reachable;
        }
        self.reachable = after;
        StmtKind::Switch(subject, resolved)
    }

    /// The labels that each case takes. `_` takes all that no case names.
    fn case_labels(&mut self, subject: &Expr, cases: &[ast::Case]) -> Vec<Vec<usize>> {
        let mut labels = vec![Vec::new(); cases.len()];
        let Base::Enum(id) = subject.ty else { return labels };
        let mut is_named = vec![false; self.outer.program[id].labels.len()];
        let mut seen = Names::default();
        let mut default = None;
        let mut is_spelt_well = true;
        for (position, case) in cases.iter().enumerate() {
            for name in &case.labels {
                if let Err(mut twice) = declare(&mut seen, name, ()) {
                    twice.message = format!("this `switch` has two cases for `{}`", name.text);
                    self.outer.report(*twice);
                    is_spelt_well = false;
                } else if &*name.text == "_" {
                    default = Some(position);
                } else if let Some(label) = self.outer.find_label(Code::UnknownName, id, name) {
                    is_named[label] = true;
                    labels[position].push(label);
                } else {
                    is_spelt_well = false;
                }
            }
        }
        let others: Vec<usize> = (0..is_named.len()).filter(|&label| !is_named[label]).collect();
        if let Some(default) = default {
            labels[default].extend(others);
        } else if !others.is_empty() && is_spelt_well {
            let missing =
                others.iter().map(|&label| &self.outer.program[id].labels[label].name.text);
            let message = format!("this `switch` has no case for {}", wording::list(missing, "or"));
            self.outer.report(
                Diagnostic::new(Code::TypeMismatch, subject.span, message)
                    .help("add a case for each label, or `case _`"),
            );
        }
        labels
    }

    fn binding_type(&mut self, subject: Base, case: &ast::Case, labels: &[usize]) -> Type {
        let name = &case.labels[0];
        let is_default = &*name.text == "_";
        let payload = labels
            .first()
            .filter(|_| !is_default)
            .and_then(|&label| self.outer.program.payload(subject, label));
        if payload.is_none() && (is_default || !labels.is_empty()) {
            self.outer.error(
                Code::TypeMismatch,
                name.span,
                format!("`{}` carries no value to name", name.text),
            );
        }
        Type::plain(payload.map_or(Base::Error, |payload| payload.base))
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

    fn try_stmt(&mut self, body: &ast::Block, catches: &[ast::Catch], is_last: bool) -> StmtKind {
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
        self.reachable = after;
        StmtKind::Try(body, resolved)
    }
}

fn may_be_dropped(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Call(_) | ExprKind::Error(_))
        || matches!(expr.ty, Base::Unit | Base::Error)
}

/// The value of a condition, if its literals decide it.
fn literal_truth(condition: &Expr) -> Option<bool> {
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
