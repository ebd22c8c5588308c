//! `while`, and the two kinds of `for`.

use super::body::{BodyResolver, Enclosing};
use super::expr::poison;
use super::stmt::literal_truth;
use crate::diagnostic::{Code, Diagnostic};
use crate::program::{
    Base, Block, Expr, ExprKind, ForEach, Lending, Literal, Local, Mode, Stmt, StmtKind,
};
use crate::source::Span;
use crate::syntax::ast::{self, TypeKind};

impl BodyResolver<'_, '_> {
    pub(super) fn while_stmt(
        &mut self,
        condition: Option<&ast::Expr>,
        body: &ast::Stmt,
        update: Option<&ast::Stmt>,
    ) -> StmtKind {
        let always =
            Expr { kind: ExprKind::Literal(Literal::Bool(true)), ty: Base::Bool, span: body.span };
        let condition = condition.map_or(always, |condition| self.expr_of(condition, Base::Bool));
        let before = self.reachable;
        let known = literal_truth(&condition);
        let update = update.map(|update| self.branch(update, false));
        self.reachable = before && known != Some(false);
        let enclosing = Enclosing::Loop { is_left: before && known != Some(true) };
        let (body, enclosing) = self.inside(enclosing, |this| this.branch(body, false));
        self.reachable = matches!(enclosing, Some(Enclosing::Loop { is_left: true }));
        StmtKind::While(condition, body, update)
    }

    /// `for (a; b; c) s` is a block with `a` and a `while`.
    pub(super) fn for_stmt(
        &mut self,
        ast::For { init, condition, update, body }: &ast::For,
        span: Span,
    ) -> StmtKind {
        self.scoped(|this| {
            let mut stmts = Vec::new();
            if let Some(init) = init {
                stmts.extend(this.stmt(init, false).map(|kind| Stmt { kind, span: init.span }));
            }
            stmts.push(Stmt {
                kind: this.while_stmt(condition.as_ref(), body, update.as_ref()),
                span,
            });
            StmtKind::Block(Block { stmts, end: span.closing() })
        })
    }

    pub(super) fn for_each(
        &mut self,
        ast::ForEach { variable: written, list, body }: &ast::ForEach,
    ) -> StmtKind {
        let ty = self.outer.stateless_type(&written.ty);
        let mut variable = self.outer.parameter(ty, written);
        self.outer.check_shared_lending(&variable, written.ty.span);
        let wanted =
            self.outer.collection(None, crate::program::Type { nullable: false, ..variable.ty });
        let list = self.expr_for(list, wanted);
        // As for any local, a bare class takes an object in any state.
        if variable.mode == Mode::Value && matches!(written.ty.kind, TypeKind::Named(_, None)) {
            variable.ty.state = None;
        }
        let list = self.list_for(&variable, list);
        let lent = list.as_place().filter(|_| variable.mode != Mode::Value);
        if let Some(place) = lent {
            self.mention(place, list.span, variable.mode == Mode::Lent(Lending::Mutable));
        }

        let before = self.reachable;
        let outer_lent = self.lent_lists.len();
        // What may be done meanwhile to a list that is lent as `&` is for the flow checker to say.
        if let (Some(place), Mode::Lent(Lending::Mutable)) = (lent, variable.mode) {
            self.lent_lists.push((place, list.span));
        }
        let each = self.scoped(|this| {
            let variable = this.declare_as(variable);
            let (body, _) =
                this.inside(Enclosing::Loop { is_left: before }, |this| this.branch(body, false));
            ForEach { variable, list, body }
        });
        self.lent_lists.truncate(outer_lent);
        self.reachable = before;
        StmtKind::ForEach(Box::new(each))
    }

    /// Checks that `variable` can take the elements of `list`.
    fn list_for(&mut self, variable: &Local, list: Expr) -> Expr {
        let program = &self.outer.program;
        let error = |code, message| Diagnostic::new(code, list.span, message);
        let mismatch = |message| error(Code::TypeMismatch, message);
        let found = program.base_name(list.ty);
        let error = match (list.ty, program.element(list.ty)) {
            _ if variable.ty.base == Base::Error => None,
            (Base::Error, _) => return list,
            (Base::List(_), Some(element)) if element.base != variable.ty.base => {
                let message = format!(
                    "`{}` is declared `{}`, but this is a `{found}`",
                    variable.name.text,
                    program.base_name(variable.ty.base)
                );
                Some(mismatch(message))
            }
            (Base::List(_), _) if variable.mode == Mode::Value => return list,
            (Base::List(_), _) if list.as_place().is_none() => {
                let error = mismatch(
                    "a `for` can lend only the elements of a local, a parameter or a field"
                        .to_owned(),
                );
                Some(error.help("keep the list in a local"))
            }
            (Base::List(_), Some(element)) if element.state != variable.ty.state => {
                let message = format!(
                    "`{}` is lent as `{}`, but this is a `{found}`",
                    variable.name.text,
                    program.type_name(variable.ty)
                );
                Some(
                    error(Code::WrongState, message)
                        .help("declare it with the state that the list has"),
                )
            }
            (Base::List(_), _) => return list,
            (other, _) => {
                let error = mismatch(format!("`for` takes a list, not `{found}`"));
                Some(match other {
                    Base::Map(_) => error.help("loop over its `keys()` or its `values()`"),
                    Base::String => error.help("loop over its `chars()`, `words()` or `lines()`"),
                    _ => error,
                })
            }
        };
        self.outer.diagnostics.extend(error);
        poison(list.span, [&list])
    }
}
