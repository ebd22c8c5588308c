//! Finds borrowing, `finally`, `for`, collections, the methods of strings, richer labels and marks.

use mool_front::program::*;
use mool_front::syntax::ast::{Comparison, Visibility};
use mool_front::usage::{OfferKind, StateKind, Transition};

use super::*;

impl Found {
    pub(super) fn declarations(&mut self, program: &Program, analysis: &flow::Analysis) {
        let enum_marks = program.enums.iter().map(|it| &it.marks);
        for marks in program.classes.iter().map(|it| &it.marks).chain(enum_marks) {
            self.note(VISIBILITY, marks.visibility != Visibility::default());
            self.note(ATTRIBUTE, !marks.attributes.is_empty());
        }
        self.note(METHOD_ATTRIBUTE, program.methods.iter().any(|it| !it.attributes.is_empty()));
        for (id, class) in program.class_ids().zip(&program.classes) {
            self.note(ANY, class.options.any);
            self.note(MODULE_NAME, class.options.module.is_some());
            let is_shared = class.states.iter().any(|&state| {
                analysis.is_reached(state)
                    && !program[state].is_linear()
                    && !program[state].is_end()
            });
            for ty in
                class.fields.iter().map(|it| it.ty).filter(|it| it.base.collection().is_some())
            {
                self.note(COLLECTION_FIELD, true);
                self.note(SHARED_COLLECTION, is_shared);
                self.note(LINEAR_LIST_FIELD, program.is_linear_container(ty.base));
                self.note(RECURSIVE_LIST, program.innermost(ty).base == Base::Class(id));
            }
        }
    }

    /// A call from outside the class.
    pub(super) fn offer(&mut self, program: &Program, offer: &Transition) {
        let borrows = offer.kind != OfferKind::Step;
        self.note(BORROWING_CALL, offer.kind == OfferKind::Borrow);
        self.note(MUTABLE_CALL, offer.kind == OfferKind::BorrowMut);
        self.note(STARRED_CALL, offer.is_implied);
        self.note(BORROWING_FAILURE, borrows && offer.failure.is_some());
        self.note(EXTERN_BORROWING, borrows && program[offer.method].body().is_none());
    }

    pub(super) fn everyday_stmt(&mut self, program: &Program, body: &Body, stmt: &Stmt) {
        match &stmt.kind {
            StmtKind::While(_, _, update) => self.note(COUNTING_FOR, update.is_some()),
            StmtKind::ForEach(each) => {
                let variable = &body.locals[each.variable.index()];
                let must_finish = program.kind_of(variable.ty) == StateKind::Linear;
                self.note(DRAINING_FOR, variable.mode == Mode::Value && must_finish);
                self.note(TAKING_FOR, variable.mode == Mode::Value);
                self.note(LENDING_FOR, variable.mode == Mode::Lent(Lending::Shared));
                self.note(MUTABLE_FOR, variable.mode == Mode::Lent(Lending::Mutable));
                if variable.mode == Mode::Lent(Lending::Shared) {
                    let list = each.list.as_place();
                    each.body
                        .walk_exprs(&mut |it| self.note(LENT_LIST_USED, it.as_place() == list));
                }
            }
            StmtKind::Try(tried, catches, Some(finally)) => {
                self.note(FINALLY, true);
                self.note(FINALLY_AFTER_CATCH, !catches.is_empty());
                self.ways_to_finally(tried, false);
                finally.walk(&mut |it| {
                    self.note(FINALLY_FAILS, matches!(it.kind, StmtKind::Throw(_)))
                });
            }
            _ => {}
        }
    }

    /// `in_loop` says that a loop inside the `try` takes a `break` or `continue` here.
    fn ways_to_finally(&mut self, block: &Block, in_loop: bool) {
        for stmt in &block.stmts {
            match stmt.kind {
                StmtKind::Return(_) => self.note(FINALLY_RETURN, true),
                StmtKind::Throw(_) => self.note(FINALLY_THROW, true),
                StmtKind::Break => self.note(FINALLY_BREAK, !in_loop),
                StmtKind::Continue => self.note(FINALLY_CONTINUE, !in_loop),
                StmtKind::Try(_, _, Some(_)) => self.note(NESTED_FINALLY, true),
                _ => {}
            }
            let is_loop = matches!(stmt.kind, StmtKind::While(..) | StmtKind::ForEach(_));
            for inner in stmt.blocks() {
                self.ways_to_finally(inner, in_loop || is_loop);
            }
        }
    }

    pub(super) fn everyday_expr(&mut self, program: &Program, expr: &Expr) {
        match &expr.kind {
            ExprKind::Collection(elements) => self.note(LIST_LITERAL, !elements.is_empty()),
            ExprKind::Compare(comparison, left, _) => {
                let orders = !matches!(comparison, Comparison::Equal | Comparison::NotEqual);
                self.note(STRING_ORDER, orders && left.ty == Base::String);
            }
            ExprKind::Label(_, _, values) => {
                self.note(SEVERAL_VALUES, values.len() > 1);
                self.note(LABEL_COLLECTION, values.iter().any(|it| it.ty.collection().is_some()));
                self.note(LINEAR_LABEL, !values.is_empty() && program.is_linear_container(expr.ty));
            }
            ExprKind::Call(call) => match (&call.callee, call.method()) {
                (Callee::Builtin(Some(receiver), _), _) => {
                    self.builtin_receiver(program, receiver.ty)
                }
                (Callee::Builtin(None, _), _) => self.note(INPUT, true),
                (_, Some(method)) => self.arguments(&program[method], &call.args),
                _ => {}
            },
            _ => {}
        }
    }

    fn builtin_receiver(&mut self, program: &Program, base: Base) {
        let Some(id) = base.collection() else { return self.note(STRING_METHOD, true) };
        let Collection { key, element, .. } = program[id];
        self.note(NESTED_COLLECTION, element.base.collection().is_some());
        let feature = match (key, program.kind_of(element)) {
            (Some(Base::Int), _) => INT_KEYS,
            (Some(Base::Bool), _) => BOOL_KEYS,
            (Some(Base::String), _) => STRING_KEYS,
            (Some(_), _) => ENUM_KEYS,
            (None, StateKind::Shared) => COPIED_LIST,
            (None, StateKind::Stoppable) => STOPPABLE_LIST,
            (None, StateKind::Linear) => LINEAR_LIST,
        };
        self.note(feature, true);
    }

    fn arguments(&mut self, method: &Method, arguments: &[Expr]) {
        let mut looked_at = Vec::new();
        for (param, argument) in method.params.iter().zip(arguments) {
            if param.mode == Mode::Lent(Lending::Shared) {
                self.note(LENT_TWICE, looked_at.contains(&argument.as_place()));
                looked_at.push(argument.as_place());
            }
            let is_field = matches!(argument.as_place(), Some(Place::Field(_)));
            self.note(FIELD_ARGUMENT, is_field && param.mode != Mode::Value);
            self.note(LENT, param.mode == Mode::Lent(Lending::Shared));
            self.note(LENT_MUTABLY, param.mode == Mode::Lent(Lending::Mutable));
            self.note(COMES_BACK, matches!(param.mode, Mode::Returned { .. }));
            self.note(
                COMES_BACK_FAILED,
                matches!(param.mode, Mode::Returned { failed: Some(_), .. }),
            );
            if method.body().is_none() {
                self.note(EXTERN_LENT, param.mode.lending().is_some());
                self.note(EXTERN_LIST, param.ty.base.collection().is_some());
            }
        }
    }
}

/// Whether a method that is offered as `&mut` tests a field for `null`, and makes an `&mut` call on
/// it in one of several states.
pub(super) fn changes_uncertain_field(
    program: &Program,
    seen: &flow::Observations,
    method: MethodId,
    block: &Block,
) -> bool {
    let is_mutable = |method: MethodId| {
        let mut offers = program.states.iter().filter_map(|state| state.transition(method));
        offers.any(|offer| offer.kind == OfferKind::BorrowMut)
    };
    let mut optional = Vec::new();
    let mut changed = Vec::new();
    block.walk_exprs(&mut |expr| match &expr.kind {
        ExprKind::Place(place @ Place::Field(_))
            if seen.places.iter().any(|it| it.span == expr.span && it.may_be_absent) =>
        {
            optional.push(*place);
        }
        ExprKind::Call(call) => {
            if let Callee::Method(receiver, called) = &call.callee
                && is_mutable(*called)
                && seen.calls.iter().any(|it| it.span == expr.span && it.before.len() > 1)
            {
                changed.extend(receiver.as_place());
            }
        }
        _ => {}
    });
    is_mutable(method) && changed.iter().any(|place| optional.contains(place))
}
