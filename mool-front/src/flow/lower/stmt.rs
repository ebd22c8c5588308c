//! Statements.

use super::expr::Calls;
use super::{CatchTarget, LoopTarget, Lowering, Targets, either, exit, goto};
use crate::flow::ir::{
    Capture, Destination, Edge, JoinId, LoopOp, Loss, Need, Op, Slot, SlotKind, SpawnOp,
};
use crate::program::{
    Base, Block, Case, Catch, Expr, ExprKind, LocalId, Place, Spawn, Stmt, StmtKind, Type,
};
use crate::source::Span;
use crate::usage::Outcome;

/// The arms of a longer `else if` chain follow one another, so that its depth does not grow with it.
const LONGEST_NESTED_CHAIN: usize = 32;

impl Lowering<'_> {
    pub(super) fn statements(&mut self, block: &Block) {
        for stmt in &block.stmts {
            self.count_statement();
            self.statement(stmt);
        }
    }

    fn count_statement(&mut self) {
        self.ops.push(Op::Reach(self.body.statements));
        self.body.statements += 1;
    }

    /// A block that goes on at `next`, whose floor ends the scope of the block's locals.
    fn arm(&mut self, block: &Block, next: JoinId) -> Vec<Op> {
        self.nested(|this| {
            this.statements(block);
            this.ops.push(Op::Jump(goto(next, block.end)));
        })
    }

    /// The ops that test the condition of an `if` or a `while`.
    fn head(&mut self, condition: &Expr, yes: JoinId, no: JoinId) -> Vec<Op> {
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
            StmtKind::Block(block) => {
                let floor = self.floor();
                self.statements(block);
                self.release(floor, Loss::Scope, block.end);
            }
            StmtKind::If(condition, then, otherwise) => {
                self.if_else(condition, then, otherwise.as_ref());
            }
            StmtKind::While(condition, body) => self.while_loop(condition, body),
            StmtKind::Spawn(spawn) => self.spawn(spawn, span),
            StmtKind::Return(None) => self.ops.push(Op::Jump(exit(Outcome::Side(0), None, span))),
            StmtKind::Return(Some(value)) => self.return_value(value, span),
            StmtKind::Break => self.leave_round("break", |target| target.end, span),
            StmtKind::Continue => self.leave_round("continue", |target| target.top, span),
            StmtKind::Switch(subject, cases) => self.switch(subject, cases),
            StmtKind::Throw(error) => {
                let edge = self.error_edge(error.ty, Loss::Jump("throw"), span);
                self.jump_with(edge, Some(error));
            }
            StmtKind::Try(body, catches) => self.try_catch(body, catches),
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
            None => Op::Assign { slot, value, need: Need::TakeNullable, span },
        });
        self.release(floor, Loss::Unused, span);
    }

    /// `break` or `continue`. Outside a loop, the resolver has reported it.
    fn leave_round(&mut self, keyword: &'static str, pick: fn(LoopTarget) -> JoinId, span: Span) {
        let to = match self.targets.loops.last() {
            Some(&target) => Destination::Join(pick(target)),
            None => Destination::Nowhere,
        };
        self.ops.push(Op::Jump(Edge::new(to, Loss::Jump(keyword), span)));
    }

    /// Takes an edge, with the value of `expr` in the slot that it carries.
    fn jump_with(&mut self, edge: Edge, expr: Option<&Expr>) {
        if let (Some(slot), Some(expr)) = (edge.carries, expr) {
            let value = self.rvalue(expr);
            let need = Need::for_type(self.body.slot(slot).ty);
            self.ops.push(Op::Assign { slot, value, need, span: expr.span });
        }
        self.ops.push(Op::Jump(edge));
    }

    /// Each side of a result has an exit of its own, since the usage may have a choice on it.
    fn return_value(&mut self, expr: &Expr, span: Span) {
        let result = self.result_type();
        let Some(sides) = self.program.sides(result) else {
            let slot = self.temporary(SlotKind::ReturnValue, result, expr.span);
            self.jump_with(exit(Outcome::Side(0), Some(slot), span), Some(expr));
            return;
        };
        if result.base == Base::Bool {
            let edges = [0, 1].map(|side| exit(Outcome::Side(side), None, span));
            self.condition(expr, edges, Calls::Tested);
        } else if let ExprKind::Label(_, side, payload) = &expr.kind {
            let ty = self.program.payload(result.base, *side);
            let slot = ty.map(|ty| self.temporary(SlotKind::ReturnValue, ty, expr.span));
            self.jump_with(exit(Outcome::Side(*side), slot, span), payload.as_deref());
        } else {
            let edges = self.exit_for_each_side(sides, span);
            self.branch(expr, edges, Calls::Tested);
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
            let (yes, no) = (self.join_point(), self.join_point());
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

    fn while_loop(&mut self, condition: &Expr, body: &Block) {
        let (floor, first_mention) = (self.floor(), self.mentions.len());
        let (top, yes) = (self.join_point(), self.join_point());
        // A round ends by a jump to `top` or to `end`, so nothing jumps to the end of its fork.
        let (unused, end) = (self.join_point(), self.join_point());
        let head = self.head(condition, yes, end);
        self.targets.loops.push(LoopTarget { top, end });
        let arms = vec![(yes, self.arm(body, top))];
        self.targets.loops.pop();

        // Keep one mention of each outer slot: one that assigns it, if there is any.
        let mut mentions = self.mentions.split_off(first_mention);
        mentions.retain(|mention| mention.slot < floor);
        mentions.sort_by_key(|mention| (mention.slot, !mention.assigned));
        mentions.dedup_by_key(|mention| mention.slot);
        self.mentions.extend(&mentions);

        let round = Op::Fork { head, arms, end: unused };
        let repeated = Op::Loop(Box::new(LoopOp { top, mentions, body: vec![round] }));
        self.ops.push(Op::Fork { head: vec![repeated], arms: Vec::new(), end });
    }

    fn spawn(&mut self, spawn: &Spawn, span: Span) {
        // Inside the thread each place that it takes has a new slot. Cells stay shared.
        let floor = self.floor();
        let (mut captures, mut outer_slots) = (Vec::new(), Vec::new());
        for mention in &spawn.mentions {
            let (place, assigned) = (mention.place, mention.assigned);
            let outer = self.mention(place, assigned);
            if self.body.cell(outer).is_none() {
                let inner = self.add_place(place, *self.body.slot(outer));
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

    fn switch(&mut self, subject: &Expr, cases: &[Case]) {
        let end = self.join_point();
        let (mut joins, mut case_edges) = (Vec::new(), Vec::new());
        for case in cases {
            let carries = self.case_binding(subject.ty, case);
            let join = self.join_point();
            joins.push(join);
            case_edges.push(Edge { carries, ..goto(join, subject.span) });
        }
        let edges = match self.program.sides(Type::plain(subject.ty)) {
            Some(sides) => {
                let missing = Edge::new(Destination::Nowhere, Loss::Scope, subject.span);
                let mut edges = vec![missing; sides];
                for (case, edge) in cases.iter().zip(case_edges) {
                    for &side in &case.labels {
                        edges[side] = edge;
                    }
                }
                edges
            }
            // The subject has an error, so any case may run.
            None => case_edges,
        };
        let head = self.nested(|this| this.branch(subject, edges, Calls::Tested));
        let mut arms = Vec::new();
        for (case, join) in cases.iter().zip(joins) {
            arms.push((join, self.arm(&case.body, end)));
        }
        self.ops.push(Op::Fork { head, arms, end });
    }

    fn case_binding(&mut self, subject: Base, case: &Case) -> Option<Slot> {
        let id = case.binding?;
        let payload = case.labels.first().and_then(|&side| self.program.payload(subject, side));
        // A binding without a payload is an error, which the resolver has reported.
        let ty = payload.unwrap_or(Type::plain(Base::Error));
        Some(self.add_local(id, &self.locals[id.index()], ty))
    }

    fn try_catch(&mut self, body: &Block, catches: &[Catch]) {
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
