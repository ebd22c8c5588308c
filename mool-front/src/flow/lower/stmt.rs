//! Statements.

use super::{Lowering, either, exit, goto};
use crate::flow::code::{
    Capture, Destination, Edge, Holder, Label, Loop, Loss, Need, Op, Outcome, Slot, Spawn,
};
use crate::program::{self, Base, Block, Case, Catch, Expr, ExprKind, Place, Stmt, StmtKind, Type};
use crate::source::Span;

/// The arms of a longer `else if` chain follow one another, so that its depth does not grow with it.
const LONGEST_NESTED_CHAIN: usize = 32;

impl Lowering<'_> {
    pub(super) fn statements(&mut self, block: &Block) {
        for stmt in &block.stmts {
            self.reach();
            self.statement(stmt);
        }
    }

    fn reach(&mut self) {
        self.ops.push(Op::Reach(self.code.statements));
        self.code.statements += 1;
    }

    /// A block that goes on at `next`, whose floor ends the scope of the block's locals.
    fn arm(&mut self, block: &Block, next: Label) -> Vec<Op> {
        self.nested(|this| {
            this.statements(block);
            this.ops.push(Op::Jump(goto(next, block.end)));
        })
    }

    fn statement(&mut self, stmt: &Stmt) {
        let span = stmt.span;
        match &stmt.kind {
            StmtKind::Declare(local, value) => {
                let slot = self.declare(*local, self.locals[local.index()].ty);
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
                self.if_else(condition, then, otherwise.as_ref())
            }
            StmtKind::While(condition, body) => self.while_loop(condition, body),
            StmtKind::Spawn(spawn) => self.spawn(spawn, span),
            StmtKind::Return(None) => self.ops.push(Op::Jump(exit(Outcome::Side(0), None, span))),
            StmtKind::Return(Some(value)) => self.answer(value, span),
            StmtKind::Break | StmtKind::Continue => {
                let is_break = matches!(stmt.kind, StmtKind::Break);
                let target =
                    self.loops.last().map(|&(top, exit)| if is_break { exit } else { top });
                let to = target.map_or(Destination::Nowhere, Destination::Label);
                let loss = Loss::Jump(if is_break { "break" } else { "continue" });
                self.ops.push(Op::Jump(Edge::new(to, loss, span)));
            }
            StmtKind::Switch(subject, cases) => self.switch(subject, cases),
            StmtKind::Throw(error) => {
                let edge = self.raise(error.ty, Loss::Jump("throw"), span);
                self.leave(edge, Some(error));
            }
            StmtKind::Try(body, catches) => self.try_catch(body, catches),
        }
    }

    fn assign(&mut self, place: Place, expr: &Expr, span: Span) {
        let floor = self.floor();
        let value = self.value(expr);
        let slot = self.mention(place, true);
        self.ops.push(match self.code.cell(slot) {
            Some(_) => Op::Store { cell: slot, value, span },
            None => Op::Assign { slot, value, need: Need::Copy, span },
        });
        self.release(floor, Loss::Unused, span);
    }

    /// Takes an edge, with the value of `expr` in the slot that it carries.
    fn leave(&mut self, edge: Edge, expr: Option<&Expr>) {
        if let (Some(slot), Some(expr)) = (edge.carries, expr) {
            let value = self.value(expr);
            let need = Need::for_type(self.code.slot(slot).ty);
            self.ops.push(Op::Assign { slot, value, need, span: expr.span });
        }
        self.ops.push(Op::Jump(edge));
    }

    fn answer(&mut self, expr: &Expr, span: Span) {
        let result = self.result();
        match (self.program.sides(result), &expr.kind) {
            (None, _) => {
                let slot = self.temporary(Holder::Answer, result, expr.span);
                self.leave(exit(Outcome::Side(0), Some(slot), span), Some(expr));
            }
            (Some(_), _) if result.base == Base::Bool => {
                self.condition(
                    expr,
                    [0, 1].map(|side| exit(Outcome::Side(side), None, span)),
                    true,
                );
            }
            (Some(_), ExprKind::Label(_, side, payload)) => {
                let slot = self
                    .program
                    .payload(result.base, *side)
                    .map(|ty| self.temporary(Holder::Answer, ty, expr.span));
                self.leave(exit(Outcome::Side(*side), slot, span), payload.as_deref());
            }
            (Some(sides), _) => {
                let edges = self.answers(sides, span);
                self.test(expr, edges);
            }
        }
    }

    fn if_else(&mut self, condition: &Expr, then: &Block, otherwise: Option<&Block>) {
        let (mut chain, mut last) = (vec![(condition, then)], otherwise);
        while let Some(StmtKind::If(condition, then, otherwise)) = last.and_then(Block::else_if) {
            chain.push((condition, then));
            last = otherwise.as_ref();
        }
        let end = self.label();
        if chain.len() > LONGEST_NESTED_CHAIN {
            let head = self.nested(|this| this.flat_chain(&chain, last, end));
            return self.ops.push(Op::Fork { head, arms: Vec::new(), end });
        }
        let yes = self.label();
        let no = if otherwise.is_some() { self.label() } else { end };
        let head =
            self.nested(|this| this.condition(condition, either(yes, no, condition.span), true));
        let mut arms = vec![(yes, self.arm(then, end))];
        arms.extend(otherwise.map(|otherwise| (no, self.arm(otherwise, end))));
        self.ops.push(Op::Fork { head, arms, end });
    }

    fn flat_chain(&mut self, chain: &[(&Expr, &Block)], last: Option<&Block>, end: Label) {
        let mut span = chain[0].1.end;
        for (position, &(condition, then)) in chain.iter().enumerate() {
            if position > 0 {
                self.reach();
            }
            let (yes, no) = (self.label(), self.label());
            let head = self
                .nested(|this| this.condition(condition, either(yes, no, condition.span), true));
            let arms = vec![(yes, self.arm(then, end))];
            self.ops.push(Op::Fork { head, arms, end: no });
        }
        if let Some(last) = last {
            self.statements(last);
            span = last.end;
        }
        self.ops.push(Op::Jump(goto(end, span)));
    }

    fn while_loop(&mut self, condition: &Expr, body: &Block) {
        let (floor, first_mention) = (self.floor(), self.mentions.len());
        let [top, yes, round_end, end] = [(); 4].map(|()| self.label());
        let head =
            self.nested(|this| this.condition(condition, either(yes, end, condition.span), true));
        self.loops.push((top, end));
        let arms = vec![(yes, self.arm(body, top))];
        self.loops.pop();
        let mut mentions = self.mentions.split_off(first_mention);
        mentions.retain(|&(slot, _)| slot < floor);
        mentions.sort_by_key(|&(slot, assigned)| (slot, !assigned));
        mentions.dedup_by_key(|&mut (slot, _)| slot);
        self.mentions.extend(&mentions);
        let body = vec![Op::Fork { head, arms, end: round_end }];
        self.ops.push(Op::Fork {
            head: vec![Op::Loop(Box::new(Loop { top, mentions, body }))],
            arms: Vec::new(),
            end,
        });
    }

    fn spawn(&mut self, spawn: &program::Spawn, span: Span) {
        let floor = self.floor();
        let mut captures = Vec::new();
        for mention in &spawn.mentions {
            let outer = self.mention(mention.place, mention.assigned);
            if self.code.cell(outer).is_none() {
                let inner = self.add_slot(*self.code.slot(outer));
                self.slots.insert(mention.place, inner);
                captures.push((
                    mention.place,
                    Capture { outer, inner, assigned: mention.assigned, span: mention.span },
                ));
            }
        }
        let done = self.label();
        self.has_doubted_everything &= self.in_spawn;
        let around =
            (std::mem::take(&mut self.catches), std::mem::take(&mut self.loops), self.in_spawn);
        self.in_spawn = true;
        let body = self.arm(&spawn.body, done);
        (self.catches, self.loops, self.in_spawn) = around;
        self.slots.extend(captures.iter().map(|(place, capture)| (*place, capture.outer)));
        let captures = captures.into_iter().map(|(_, capture)| capture).collect();
        self.ops.push(Op::Spawn(Box::new(Spawn { captures, floor, body, done, span })));
        if self.has_doubted_everything {
            self.ops.push(Op::Poison(None));
        }
    }

    fn switch(&mut self, subject: &Expr, cases: &[Case]) {
        let end = self.label();
        let entrances: Vec<(Option<Slot>, Label)> =
            cases.iter().map(|case| (self.binding(subject.ty, case), self.label())).collect();
        let entrance = |&(carries, label): &(Option<Slot>, Label)| Edge {
            carries,
            ..goto(label, subject.span)
        };
        let edges = match self.program.sides(Type::plain(subject.ty)) {
            Some(sides) => {
                let mut edges =
                    vec![Edge { to: Destination::Nowhere, ..goto(end, subject.span) }; sides];
                for (case, way_in) in cases.iter().zip(&entrances) {
                    case.labels.iter().for_each(|&side| edges[side] = entrance(way_in));
                }
                edges
            }
            None => entrances.iter().map(entrance).collect(),
        };
        let head = self.nested(|this| this.test(subject, edges));
        let arms = cases
            .iter()
            .zip(entrances)
            .map(|(case, (_, label))| (label, self.arm(&case.body, end)))
            .collect();
        self.ops.push(Op::Fork { head, arms, end });
    }

    fn binding(&mut self, subject: Base, case: &Case) -> Option<Slot> {
        let payload = case.labels.first().and_then(|&side| self.program.payload(subject, side));
        Some(self.declare(case.binding?, payload.unwrap_or(Type::plain(Base::Error))))
    }

    fn try_catch(&mut self, body: &Block, catches: &[Catch]) {
        let (end, outer) = (self.label(), self.catches.len());
        for catch in catches {
            let slot = self.declare(catch.binding, self.locals[catch.binding.index()].ty);
            let label = self.label();
            self.catches.push((catch.error, label, slot));
        }
        let head = self.arm(body, end);
        let entrances = self.catches.split_off(outer);
        let arms = catches
            .iter()
            .zip(entrances)
            .map(|(catch, (_, label, _))| (label, self.arm(&catch.body, end)))
            .collect();
        self.ops.push(Op::Fork { head, arms, end });
    }
}
