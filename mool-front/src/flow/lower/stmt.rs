//! Statements.

use super::expr::Calls;
use super::{CatchTarget, Lowering, Targets, either, goto};
use crate::flow::ir::{Capture, Edge, JoinId, Loss, Need, Op, Slot, SlotInfo, SpawnOp};
use crate::program::{
    Base, Block, Catch, Expr, ExprKind, Literal, LocalId, Place, Spawn, Stmt, StmtKind,
};
use crate::source::Span;

/// The arms of a longer `else if` chain follow one another, so that its depth does not grow with it.
const LONGEST_NESTED_CHAIN: usize = 32;

impl Lowering<'_> {
    pub(super) fn statements(&mut self, block: &Block) {
        for stmt in &block.stmts {
            self.count_statement();
            self.statement(stmt);
        }
    }

    pub(super) fn block(&mut self, block: &Block) {
        let floor = self.floor();
        self.statements(block);
        self.release(floor, Loss::Scope, block.end);
    }

    fn count_statement(&mut self) {
        self.ops.push(Op::Reach(self.body.statements));
        self.body.statements += 1;
    }

    /// A block that goes on at `next`, whose floor ends the scope of the block's locals.
    pub(super) fn arm(&mut self, block: &Block, next: JoinId) -> Vec<Op> {
        self.nested(|this| {
            this.statements(block);
            this.ops.push(Op::Jump(goto(next, block.end)));
        })
    }

    /// The ops that test the condition of an `if` or a `while`.
    pub(super) fn head(&mut self, condition: &Expr, yes: JoinId, no: JoinId) -> Vec<Op> {
        let edges = either(yes, no, condition.span);
        self.nested(|this| this.condition(condition, edges, Calls::Tested))
    }

    fn statement(&mut self, stmt: &Stmt) {
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Declare(local, value) => {
                let slot = self.declare(*local);
                match value {
                    Some(value) => self.assign(Place::Local(*local), value, span),
                    None => self.ops.push(Op::Declare(slot)),
                }
            }
            StmtKind::Assign(place, value) => self.assign(*place, value, span),
            StmtKind::Expr(expr) => {
                let floor = self.floor();
                self.discard(expr);
                self.release(floor, Loss::Unused, expr.span);
            }
            StmtKind::Block(block) => self.block(block),
            StmtKind::If(condition, then, otherwise) => {
                self.if_else(condition, then, otherwise.as_ref());
            }
            StmtKind::While(condition, body, update) => {
                self.while_loop(condition, body, update.as_ref())
            }
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Spawn(spawn) => self.spawn(spawn, span),
            StmtKind::Return(None) => {
                self.return_value(
                    &Expr { kind: ExprKind::Literal(Literal::Unit), ty: Base::Unit, span },
                    span,
                );
            }
            StmtKind::Return(Some(value)) => {
                let body = self.body.method.and_then(|method| self.program[method].body());
                if body.is_some_and(|body| body.implied_results.contains(&value.span)) {
                    self.body.implied_returns.insert(span);
                }
                self.return_value(value, span);
            }
            StmtKind::Break => self.leave_round("break", |target| target.end, span),
            StmtKind::Continue => self.leave_round("continue", |target| target.next, span),
            StmtKind::Switch(subject, cases) => self.switch(subject, cases),
            StmtKind::Throw(error) => {
                let edge = self.error_edge(error.ty, Loss::Jump("throw"), span);
                self.jump_with(edge, std::slice::from_ref(error));
            }
            StmtKind::Try(body, catches, None) => self.try_catch(body, catches),
            StmtKind::Try(body, catches, Some(finally)) => self.try_finally(body, catches, finally),
        }
    }

    fn declare(&mut self, id: LocalId) -> Slot {
        let local = &self.locals[id.index()];
        self.add_local(id, local, local.ty)
    }

    fn assign(&mut self, place: Place, expr: &Expr, span: Span) {
        let floor = self.floor();
        let value = self.rvalue(expr);
        let slot = self.mention(place, true);
        self.ops.push(match self.body.cell(slot) {
            Some(_) => Op::Store { cell: slot, value, span },
            // What is lent is never `null`.
            None if self.body.slot(slot).lending.is_some() => {
                Op::Assign { slot, value, need: Need::Take, span }
            }
            None => Op::Assign { slot, value, need: Need::TakeNullable, span },
        });
        self.release(floor, Loss::Unused, span);
    }

    /// Takes an edge, with the values of `exprs` in the slots that it carries.
    fn jump_with(&mut self, edge: Edge, exprs: &[Expr]) {
        let needs = edge.carries.iter().map(|slot| Need::for_type(self.body.slot(slot).ty));
        let values = self.operands(exprs.iter().zip(needs).collect(), None);
        for ((slot, value), expr) in edge.carries.iter().zip(values).zip(exprs) {
            let need = Need::for_type(self.body.slot(slot).ty);
            self.ops.push(Op::Assign { slot, value, need, span: expr.span });
        }
        self.ops.push(Op::Jump(edge));
    }

    /// Each side of a result has an exit of its own, since the usage may have a choice on it.
    fn return_value(&mut self, expr: &Expr, span: Span) {
        let result = self.result_type();
        match (self.program.sides(result), &expr.kind) {
            (None, _) => {
                let edge = self.return_edge(0, expr.span, span);
                self.jump_with(edge, std::slice::from_ref(expr));
            }
            (Some(_), _) if result.base == Base::Bool => {
                let edges = [0, 1].map(|side| self.return_edge(side, expr.span, span));
                self.condition(expr, edges, Calls::Tested);
            }
            (Some(_), ExprKind::Label(_, side, values)) => {
                let edge = self.return_edge(*side, expr.span, span);
                self.jump_with(edge, values);
            }
            (Some(sides), _) => {
                let edges = self.exit_for_each_side(sides, span);
                self.branch(expr, edges, Calls::Tested);
            }
        }
    }

    fn if_else(&mut self, condition: &Expr, then: &Block, otherwise: Option<&Block>) {
        let mut chain = vec![(condition, then)];
        let mut last = otherwise;
        while let Some(StmtKind::If(condition, then, otherwise)) = last.and_then(Block::else_if) {
            chain.push((condition, then));
            last = otherwise.as_ref();
        }
        let end = self.join_point();
        if chain.len() > LONGEST_NESTED_CHAIN {
            let head = self.nested(|this| this.flat_chain(&chain, last, end));
            self.ops.push(Op::Fork { head, arms: Vec::new(), end });
            return;
        }
        let yes = self.join_point();
        let no = if otherwise.is_some() { self.join_point() } else { end };
        let head = self.head(condition, yes, no);
        let mut arms = vec![(yes, self.arm(then, end))];
        if let Some(otherwise) = otherwise {
            arms.push((no, self.arm(otherwise, end)));
        }
        self.ops.push(Op::Fork { head, arms, end });
    }

    fn flat_chain(&mut self, chain: &[(&Expr, &Block)], last: Option<&Block>, end: JoinId) {
        for (position, &(condition, then)) in chain.iter().enumerate() {
            // Each `if` after an `else` is a statement too.
            if position > 0 {
                self.count_statement();
            }
            let yes = self.join_point();
            let no = self.join_point();
            let head = self.head(condition, yes, no);
            let arms = vec![(yes, self.arm(then, end))];
            self.ops.push(Op::Fork { head, arms, end: no });
        }
        if let Some(last) = last {
            self.statements(last);
        }
        let (_, first) = chain[0];
        self.ops.push(Op::Jump(goto(end, last.unwrap_or(first).end)));
    }

    fn spawn(&mut self, spawn: &Spawn, span: Span) {
        // Inside the thread each place that it takes has a new slot. Cells stay shared.
        let floor = self.floor();
        let mut captures = Vec::new();
        let mut outer_slots = Vec::new();
        for mention in &spawn.mentions {
            let place = mention.place;
            let assigned = mention.assigned;
            let outer = self.mention(place, assigned);
            if self.body.cell(outer).is_none() {
                let inner =
                    self.add_place(place, SlotInfo { lending: None, ..*self.body.slot(outer) });
                captures.push(Capture { outer, inner, assigned, span: mention.span });
                outer_slots.push((place, outer));
            }
        }
        let done = self.join_point();
        if !self.targets.in_spawn {
            self.has_poisoned_everything = false;
        }
        let in_thread = Targets { in_spawn: true, ..Targets::default() };
        let outer_targets = std::mem::replace(&mut self.targets, in_thread);
        let body = self.arm(&spawn.body, done);
        self.targets = outer_targets;
        self.slots.extend(outer_slots);

        self.ops.push(Op::Spawn(Box::new(SpawnOp { captures, floor, body, done, span })));
        if self.has_poisoned_everything {
            self.ops.push(Op::PoisonAll);
        }
    }

    pub(super) fn try_catch(&mut self, body: &Block, catches: &[Catch]) {
        let end = self.join_point();
        let outer_catches = self.targets.catches.len();
        for catch in catches {
            let binding = self.declare(catch.binding);
            let join = self.join_point();
            self.targets.catches.push(CatchTarget { error: catch.error, join, binding });
        }
        let head = self.arm(body, end);
        let targets = self.targets.catches.split_off(outer_catches);
        let mut arms = Vec::new();
        for (catch, target) in catches.iter().zip(targets) {
            arms.push((target.join, self.arm(&catch.body, end)));
        }
        self.ops.push(Op::Fork { head, arms, end });
    }
}
