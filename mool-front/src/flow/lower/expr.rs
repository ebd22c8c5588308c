//! Expressions. Calls and branches become ops, in the order of evaluation; the rest stays a tree.

use super::{Lowering, either, goto};
use crate::flow::ir::{
    CallKind, CallOp, Edge, Need, Op, ResultUse, Rvalue, RvalueKind, Slot, SlotKind,
};
use crate::program::{Base, Call, Callee, Expr, ExprKind, Literal, MethodId, Place, Poison, Type};

/// Whether a branch on the result of a call counts as a test of it, as a choice in a usage needs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Calls {
    /// In a condition, the subject of a `switch`, or a result.
    Tested,
    /// In an `&&` or `||` that only computes a value.
    Untested,
}

impl Lowering<'_> {
    /// Writes the ops that `expr` needs, and gives what is left of it.
    pub(super) fn rvalue(&mut self, expr: &Expr) -> Rvalue {
        let kind = match &expr.kind {
            ExprKind::Literal(literal) => RvalueKind::Literal(literal.clone()),
            ExprKind::This => RvalueKind::This,
            ExprKind::Place(place) => RvalueKind::Read(self.read(*place, expr)),
            ExprKind::Label(id, side, payload) => {
                let payload = payload.as_ref().map(|payload| Box::new(self.rvalue(payload)));
                RvalueKind::Label(*id, *side, payload)
            }
            ExprKind::Call(call) => match self.call(call, expr, None) {
                Some(result) => RvalueKind::Read(result),
                None => RvalueKind::Literal(Literal::Unit),
            },
            ExprKind::Not(operand) => RvalueKind::Not(Box::new(self.rvalue(operand))),
            ExprKind::Negate(operand) => RvalueKind::Negate(Box::new(self.rvalue(operand))),
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::IsNull(_) => {
                RvalueKind::Read(self.condition_as_value(expr))
            }
            ExprKind::Compare(op, left, right) => RvalueKind::Compare(*op, self.pair(left, right)),
            ExprKind::Arithmetic(op, at, left, right) => {
                RvalueKind::Arithmetic(*op, *at, self.pair(left, right))
            }
            ExprKind::Concat(parts) => {
                let parts = parts.iter().map(|part| (part, Need::Look)).collect();
                RvalueKind::Concat(self.operands(parts))
            }
            ExprKind::Error(Poison::Places(places)) => {
                let slots = places.iter().map(|&place| self.mention(place, true)).collect();
                self.ops.push(Op::Poison(slots));
                RvalueKind::Unknown
            }
            ExprKind::Error(Poison::Everything) => {
                self.has_poisoned_everything = true;
                self.ops.push(Op::PoisonAll);
                RvalueKind::Unknown
            }
        };
        Rvalue { kind, span: expr.span }
    }

    /// Evaluates an expression into a temporary, which is left for the caller to release.
    pub(super) fn discard(&mut self, expr: &Expr) {
        let value = self.rvalue(expr);
        if !matches!(expr.kind, ExprKind::Call(_) | ExprKind::Literal(_)) {
            self.spill(value, expr, Need::Take);
        }
    }

    /// The slot that has the value of a place. A cell is loaded into a temporary.
    fn read(&mut self, place: Place, expr: &Expr) -> Slot {
        let slot = self.mention(place, false);
        if self.body.cell(slot).is_none() {
            return slot;
        }
        let loaded = self.temporary(SlotKind::ValueOf(place), Type::plain(expr.ty), expr.span);
        self.ops.push(Op::Load { slot: loaded, cell: slot, span: expr.span });
        loaded
    }

    /// Evaluates `value`, which is that of `expr`, now. Gives the temporary that holds it.
    fn spill(&mut self, value: Rvalue, expr: &Expr, need: Need) -> Slot {
        if let RvalueKind::Read(slot) = value.kind
            && !self.body.is_place(slot)
        {
            self.ops.push(Op::Require(value, need));
            return slot;
        }
        let kind = expr.as_place().map_or(SlotKind::Operand, SlotKind::ValueOf);
        let slot = self.temporary(kind, Type::plain(expr.ty), expr.span);
        self.ops.push(Op::Assign { slot, value, need, span: expr.span });
        slot
    }

    fn evaluate_to_temporary(&mut self, expr: &Expr, need: Need) -> Slot {
        let value = self.rvalue(expr);
        self.spill(value, expr, need)
    }

    fn pair(&mut self, left: &Expr, right: &Expr) -> Box<[Rvalue; 2]> {
        let mut later = LaterOperands::default();
        later.add(right);
        let left = self.operand(left, Need::Take, later.have_ops, &later.self_calls);
        Box::new([left, self.rvalue(right)])
    }

    fn operands(&mut self, exprs: Vec<(&Expr, Need)>) -> Vec<Rvalue> {
        // Going backwards, note for each operand what those after it do. Their self calls are the
        // ones listed so far.
        let mut later = LaterOperands::default();
        let mut after_each = Vec::new();
        for (position, (expr, _)) in exprs.iter().enumerate().rev() {
            after_each.push((later.have_ops, later.self_calls.len()));
            if position > 0 {
                later.add(expr);
            }
        }
        after_each.reverse();

        let mut values = Vec::new();
        for ((expr, need), (ops_follow, count)) in exprs.into_iter().zip(after_each) {
            values.push(self.operand(expr, need, ops_follow, &later.self_calls[..count]));
        }
        values
    }

    /// An operand that keeps its turn in the order of evaluation. As a tree it would be evaluated
    /// after the ops of later operands, so it is spilled if they could tell the difference.
    fn operand(
        &mut self,
        expr: &Expr,
        need: Need,
        ops_follow: bool,
        later_self_calls: &[MethodId],
    ) -> Rvalue {
        let value = self.rvalue(expr);
        if !ops_follow {
            return value;
        }
        if self.can_wait(expr, &value, later_self_calls) {
            self.ops.push(Op::Require(value.clone(), need));
            return value;
        }
        let span = expr.span;
        let slot = if need == Need::Look && matches!(expr.ty, Base::Class(_)) {
            // To spill the object would move it, so spill its text.
            let text = self.temporary(SlotKind::Operand, Type::plain(Base::String), span);
            let value = Rvalue { kind: RvalueKind::Concat(vec![value]), span };
            self.ops.push(Op::Assign { slot: text, value, need, span });
            text
        } else {
            self.spill(value, expr, need)
        };
        Rvalue { kind: RvalueKind::Read(slot), span }
    }

    /// Whether `value`, which is that of `expr`, is the same after the later operands as before.
    fn can_wait(&self, expr: &Expr, value: &Rvalue, later_self_calls: &[MethodId]) -> bool {
        if let RvalueKind::Literal(_) | RvalueKind::This | RvalueKind::Label(_, _, None) =
            value.kind
        {
            return true;
        }
        match expr.as_place() {
            // A later operand may advance or move an object.
            _ if matches!(expr.ty, Base::Class(_)) => false,
            Some(Place::Local(_)) => true,
            Some(Place::Field(field)) => later_self_calls
                .iter()
                .all(|callee| self.effects[callee.index()].assigned.binary_search(&field).is_err()),
            None => false,
        }
    }

    /// Gives the slot of the result, unless `edges` test it or the call only prints.
    fn call(&mut self, call: &Call, expr: &Expr, edges: Option<Vec<Edge>>) -> Option<Slot> {
        let (method, kind, args) = match call.callee {
            Callee::Print { line_end } => {
                // It lacks an argument only after an error.
                let value = self.rvalue(call.args.first()?);
                self.ops.push(Op::Print { value, line_end });
                return None;
            }
            Callee::Method(ref receiver, method) => {
                // A place is looked at after the arguments, and any other receiver before them.
                let (slot, args) = match receiver.as_place() {
                    Some(place) => {
                        let args = self.arguments(call, method);
                        (self.read(place, receiver), args)
                    }
                    None => {
                        let slot = self.evaluate_to_temporary(receiver, Need::Take);
                        (slot, self.arguments(call, method))
                    }
                };
                let (is_temporary, span) = (!self.body.is_place(slot), receiver.span);
                (method, CallKind::Outside { receiver: slot, is_temporary, span }, args)
            }
            Callee::Own(method) => {
                let args = self.arguments(call, method);
                (method, self.self_call_kind(method), args)
            }
            Callee::New(class, method) => {
                (method, CallKind::New(class), self.arguments(call, method))
            }
            Callee::Function(method) => (method, CallKind::Function, self.arguments(call, method)),
        };
        let span = expr.span;
        let (result, kept) = match edges {
            Some(edges) => (ResultUse::Tested(edges), None),
            None => {
                let ty = self.program.result_type(method);
                let slot = self.temporary(SlotKind::ResultOf(method), ty, span);
                (ResultUse::Kept(slot), Some(slot))
            }
        };
        let failure = self.failure_edge(method, span);
        let op = CallOp { kind, method, args, result, failure, span, name: call.name };
        self.ops.push(Op::Call(Box::new(op)));
        kept
    }

    fn arguments(&mut self, call: &Call, method: MethodId) -> Vec<Rvalue> {
        let needs = self.program[method].params.iter().map(|param| Need::for_type(param.ty));
        self.operands(call.args.iter().zip(needs).collect())
    }

    fn self_call_kind(&mut self, method: MethodId) -> CallKind {
        if self.targets.in_spawn {
            return CallKind::SelfCallInThread;
        }
        let fields = self.effects[method.index()].touched.iter();
        CallKind::SelfCall(fields.map(|&field| self.mention(Place::Field(field), true)).collect())
    }

    /// Takes the edge of the side that `expr` gives.
    pub(super) fn branch(&mut self, expr: &Expr, edges: Vec<Edge>, calls: Calls) {
        match &expr.kind {
            ExprKind::Call(call) if calls == Calls::Tested && self.has_sides(call) => {
                self.call(call, expr, Some(edges));
            }
            _ => {
                let value = self.rvalue(expr);
                self.ops.push(Op::Branch(value, edges));
            }
        }
    }

    fn has_sides(&self, call: &Call) -> bool {
        match call.callee {
            Callee::Method(_, method) | Callee::Own(method) | Callee::Function(method) => {
                self.program.sides(self.program[method].result).is_some()
            }
            Callee::New(..) | Callee::Print { .. } => false,
        }
    }

    /// Takes the first edge if `expr` holds, and else the second.
    pub(super) fn condition(&mut self, expr: &Expr, edges: [Edge; 2], calls: Calls) {
        let [yes, no] = edges;
        match &expr.kind {
            ExprKind::Literal(Literal::Bool(holds)) => {
                self.ops.push(Op::Jump(if *holds { yes } else { no }));
            }
            ExprKind::Not(operand) => self.condition(operand, [no, yes], calls),
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                // Both operands leave by `edges`, so nothing jumps to the end of the fork.
                let (undecided, unused) = (self.join_point(), self.join_point());
                let is_or = matches!(expr.kind, ExprKind::Or(..));
                let to_right = Edge { is_else: is_or, ..goto(undecided, left.span) };
                let left_edges = if is_or { [yes, to_right] } else { [to_right, no] };
                let head = self.nested(|this| this.condition(left, left_edges, calls));
                let arm = self.nested(|this| this.condition(right, edges, calls));
                self.ops.push(Op::Fork { head, arms: vec![(undecided, arm)], end: unused });
            }
            ExprKind::IsNull(tested) => {
                let slot = match tested.as_place() {
                    Some(place) => self.mention(place, false),
                    None => self.evaluate_to_temporary(tested, Need::TakeNullable),
                };
                self.ops.push(Op::NullTest { slot, edges: Box::new(edges), span: tested.span });
            }
            _ => match expr.as_literal_comparison() {
                Some((operand, true)) => self.condition(operand, edges, calls),
                Some((operand, false)) => self.condition(operand, [no, yes], calls),
                None => self.branch(expr, edges.to_vec(), calls),
            },
        }
    }

    /// A temporary that is assigned `true` or `false`, as a condition turns out.
    fn condition_as_value(&mut self, expr: &Expr) -> Slot {
        let span = expr.span;
        let slot = self.temporary(SlotKind::Operand, Type::plain(Base::Bool), span);
        let (yes, no, end) = (self.join_point(), self.join_point(), self.join_point());
        let head = self.nested(|this| this.condition(expr, either(yes, no, span), Calls::Untested));
        let arm = |holds| {
            let value = Rvalue { kind: RvalueKind::Literal(Literal::Bool(holds)), span };
            vec![Op::Assign { slot, value, need: Need::Take, span }, Op::Jump(goto(end, span))]
        };
        self.ops.push(Op::Fork { head, arms: vec![(yes, arm(true)), (no, arm(false))], end });
        slot
    }
}

/// What the operands after some operand do.
#[derive(Default)]
struct LaterOperands {
    /// The load of a cell does not count. An earlier tree can do nothing but fault, and then nobody
    /// sees that the load came first.
    have_ops: bool,
    self_calls: Vec<MethodId>,
}

impl LaterOperands {
    fn add(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| match &expr.kind {
            ExprKind::Call(call) => {
                self.have_ops = true;
                if let Callee::Own(callee) = call.callee {
                    self.self_calls.push(callee);
                }
            }
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::IsNull(_) | ExprKind::Error(_) => {
                self.have_ops = true;
            }
            _ => {}
        });
    }
}
