//! Loops, and the jumps out of their rounds.

use super::{Loan, LoopTarget, Lowering, goto};
use crate::flow::ir::{Destination, EachOp, Edge, JoinId, LoopOp, Loss, Need, Op, Slot, SlotKind};
use crate::program::{Base, Block, Expr, ForEach, Lending, Place, Type};
use crate::source::Span;

/// What had been made and mentioned before a loop.
#[derive(Clone, Copy)]
struct Outside {
    floor: Slot,
    mentions: usize,
}

impl Lowering<'_> {
    pub(super) fn while_loop(&mut self, condition: &Expr, body: &Block, update: Option<&Block>) {
        let outside = self.outside();
        let top = self.join_point();
        let yes = self.join_point();
        // A round ends by a jump to `top` or to `end`, so nothing jumps to the end of its fork.
        let unused = self.join_point();
        let end = self.join_point();
        let next = if update.is_some() { self.join_point() } else { top };
        let head = self.head(condition, yes, end);
        let mut round = self.round(body, LoopTarget { next, end });
        if let Some(update) = update {
            round = vec![Op::Fork { head: round, arms: Vec::new(), end: next }];
            round.extend(self.arm(update, top));
        }
        let round = Op::Fork { head, arms: vec![(yes, round)], end: unused };
        let repeated = self.repeated(outside, top, None, vec![round]);
        self.ops.push(Op::Fork { head: vec![repeated], arms: Vec::new(), end });
    }

    pub(super) fn for_each(&mut self, ForEach { variable, list: expr, body }: &ForEach) {
        let end = self.join_point();
        let span = expr.span;
        let local = &self.locals[variable.index()];
        let lent = local.mode.lending().zip(expr.as_place());
        let head = self.nested(|this| {
            let list = match lent {
                Some((lending, place)) => this.lent_place(place, lending == Lending::Mutable, span),
                None => this.rest_of(expr),
            };
            let outside = this.outside();
            let top = this.join_point();
            let ty = this.program.element(expr.ty).unwrap_or(Type::plain(Base::Error));
            let each = EachOp {
                list,
                element: this.add_local(*variable, local, ty),
                done: goto(end, span),
                span,
            };
            this.body.elements.push(each.element);
            let outer_fields = this.targets.lent_fields.len();
            if let Some((_, Place::Field(field))) = lent {
                this.targets.lent_fields.push(Loan { field, mode: local.mode, span });
            }
            let round = this.round(body, LoopTarget { next: top, end });
            this.targets.lent_fields.truncate(outer_fields);
            let repeated = this.repeated(outside, top, Some(each), round);
            this.ops.push(repeated);
        });
        self.ops.push(Op::Fork { head, arms: Vec::new(), end });
    }

    /// Takes the value of a list, into a temporary that lasts as long as the loop over it.
    fn rest_of(&mut self, list: &Expr) -> Slot {
        let slot = self.temporary(SlotKind::Rest, Type::plain(list.ty), list.span);
        let floor = self.floor();
        let span = list.span;
        let value = self.rvalue(list);
        self.ops.push(Op::Assign { slot, value, need: Need::Take, span });
        self.release(floor, Loss::Unused, span);
        slot
    }

    fn outside(&self) -> Outside {
        Outside { floor: self.floor(), mentions: self.mentions.len() }
    }

    fn round(&mut self, body: &Block, target: LoopTarget) -> Vec<Op> {
        self.targets.loops.push(target);
        let ops = self.arm(body, target.next);
        self.targets.loops.pop();
        ops
    }

    fn repeated(
        &mut self,
        outside: Outside,
        top: JoinId,
        each: Option<EachOp>,
        body: Vec<Op>,
    ) -> Op {
        // Keep one mention of each outer slot: one that assigns it, if there is any.
        let mut mentions = self.mentions.split_off(outside.mentions);
        mentions.retain(|mention| mention.slot < outside.floor);
        mentions.sort_by_key(|mention| (mention.slot, !mention.assigned));
        mentions.dedup_by_key(|mention| mention.slot);
        self.mentions.extend(&mentions);
        Op::Loop(Box::new(LoopOp { top, mentions, each, body }))
    }

    /// `break` or `continue`. Outside a loop, the resolver has reported it.
    pub(super) fn leave_round(
        &mut self,
        keyword: &'static str,
        pick: fn(LoopTarget) -> JoinId,
        span: Span,
    ) {
        let to = self
            .targets
            .loops
            .last()
            .map_or(Destination::Nowhere, |&target| Destination::Join(pick(target)));
        let edge = Edge::new(to, Loss::Jump(keyword), span);
        let edge = self.through_finally(edge).unwrap_or(edge);
        self.ops.push(Op::Jump(edge));
    }
}
