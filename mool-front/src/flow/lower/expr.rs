//! Expressions. Calls and branches become ops, in the order of evaluation; the rest stays a tree.

use super::{Lowering, either, goto};
use crate::flow::ir::{Edge, Need, Op, Rvalue, RvalueKind, Slot, SlotKind};
use crate::program::{
    Base, Builtin, Call, Callee, Expr, ExprKind, Literal, MethodId, Place, Poison, Program, Type,
};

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
            ExprKind::Label(id, side, values) => {
                let needs =
                    self.program[*id].labels[*side].values.iter().map(|&ty| Need::for_type(ty));
                RvalueKind::Label(
                    *id,
                    *side,
                    self.operands(values.iter().zip(needs).collect(), None),
                )
            }
            ExprKind::Collection(elements) => {
                let elements = elements.iter().map(|element| (element, Need::Take)).collect();
                RvalueKind::Collection(expr.ty, self.operands(elements, None))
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
                RvalueKind::Concat(self.operands(parts, None))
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
    pub(super) fn read(&mut self, place: Place, expr: &Expr) -> Slot {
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

    pub(super) fn evaluate_to_temporary(&mut self, expr: &Expr, need: Need) -> Slot {
        let value = self.rvalue(expr);
        self.spill(value, expr, need)
    }

    fn pair(&mut self, left: &Expr, right: &Expr) -> Box<[Rvalue; 2]> {
        let mut later = LaterOperands::default();
        later.add(self.program, right);
        let left = self.operand(left, Need::Take, later.have_ops, &later.changes);
        Box::new([left, self.rvalue(right)])
    }

    /// `call` is the call that takes them, if one does.
    pub(super) fn operands(
        &mut self,
        exprs: Vec<(&Expr, Need)>,
        call: Option<&Call>,
    ) -> Vec<Rvalue> {
        // Going backwards, note for each operand what those after it do. Their changes are the ones
        // listed so far.
        let mut later = LaterOperands::default();
        let mut after_each = Vec::new();
        for (position, (expr, _)) in exprs.iter().enumerate().rev() {
            after_each.push((later.have_ops, later.changes.len()));
            if position > 0 {
                later.add(self.program, expr);
            }
        }
        after_each.reverse();

        let mut values = Vec::new();
        for ((expr, need), (ops_follow, count)) in exprs.into_iter().zip(after_each) {
            values.push(match call {
                Some(call) if self.is_changed_during(expr, call) => {
                    let value = self.rvalue(expr);
                    Rvalue::read(self.spill(value, expr, need), expr.span)
                }
                _ => self.operand(expr, need, ops_follow, &later.changes[..count]),
            });
        }
        values
    }

    /// Whether an argument reads a place that its call can change, as in `append(xs, xs)`.
    fn is_changed_during(&self, arg: &Expr, call: &Call) -> bool {
        let changed = call.changed_places(self.program);
        let mut is_changed = false;
        if !changed.is_empty() {
            arg.walk(&mut |inner| {
                is_changed |= inner.as_place().is_some_and(|place| changed.contains(&place))
            });
        }
        // A callee is lent a string or a collection for as long as it runs.
        let is_lent = arg.ty == Base::String || arg.ty.collection().is_some();
        match (&call.callee, arg.as_place()) {
            (&Callee::Own(callee), Some(place)) if is_lent => {
                is_changed || self.changes(Change::SelfCall(callee), place)
            }
            _ => is_changed,
        }
    }

    fn changes(&self, change: Change, place: Place) -> bool {
        match (change, place) {
            (Change::Place(changed), _) => changed == place,
            (Change::SelfCall(callee), Place::Field(field)) => {
                self.effects[callee.index()].assigned.binary_search(&field).is_ok()
            }
            (Change::SelfCall(_), Place::Local(_)) => false,
        }
    }

    /// An operand that keeps its turn in the order of evaluation. As a tree it would be evaluated
    /// after the ops of later operands, so it is spilled if they could tell the difference.
    fn operand(
        &mut self,
        expr: &Expr,
        need: Need,
        ops_follow: bool,
        later_changes: &[Change],
    ) -> Rvalue {
        let value = self.rvalue(expr);
        if !ops_follow {
            return value;
        }
        if self.can_wait(expr, &value, later_changes) {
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
        Rvalue::read(slot, span)
    }

    /// Whether `value`, which is that of `expr`, is the same after the later operands as before.
    fn can_wait(&self, expr: &Expr, value: &Rvalue, later_changes: &[Change]) -> bool {
        match (&value.kind, expr.as_place()) {
            (RvalueKind::Literal(_) | RvalueKind::This, _) => true,
            (RvalueKind::Label(_, _, values), _) => values.is_empty(),
            // A later operand may advance or move a linear value.
            _ if matches!(expr.ty, Base::Class(_)) || self.program.is_linear_container(expr.ty) => {
                false
            }
            (_, Some(place)) => !later_changes.iter().any(|&change| self.changes(change, place)),
            (_, None) => false,
        }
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
            Callee::New(..) | Callee::Builtin(..) | Callee::Print { .. } => false,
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
                let undecided = self.join_point();
                let unused = self.join_point();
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
            ExprKind::Call(call) if let Some(list) = self.tested_for_emptiness(call) => {
                let empty = self.join_point();
                let unused = self.join_point();
                let to_empty = Edge { is_else: yes.is_else, ..goto(empty, expr.span) };
                let head = self.nested(|this| this.branch(expr, vec![to_empty, no], calls));
                let arm = vec![Op::KnownEmpty(self.mention(list, false)), Op::Jump(yes)];
                self.ops.push(Op::Fork { head, arms: vec![(empty, arm)], end: unused });
            }
            _ => match expr.as_literal_comparison() {
                Some((operand, true)) => self.condition(operand, edges, calls),
                Some((operand, false)) => self.condition(operand, [no, yes], calls),
                None => self.branch(expr, edges.to_vec(), calls),
            },
        }
    }

    /// The place in `xs.isEmpty()`, if it holds a list of linear values.
    fn tested_for_emptiness(&self, call: &Call) -> Option<Place> {
        let Callee::Builtin(Some(list), used) = &call.callee else { return None };
        list.as_place().filter(|_| {
            used.builtin == Builtin::IsEmpty && self.program.is_linear_container(list.ty)
        })
    }

    /// A temporary that is assigned `true` or `false`, as a condition turns out.
    fn condition_as_value(&mut self, expr: &Expr) -> Slot {
        let span = expr.span;
        let slot = self.temporary(SlotKind::Operand, Type::plain(Base::Bool), span);
        let yes = self.join_point();
        let no = self.join_point();
        let end = self.join_point();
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
    changes: Vec<Change>,
}

/// What may give a place another value in the middle of an expression.
#[derive(Clone, Copy)]
enum Change {
    Place(Place),
    SelfCall(MethodId),
}

impl LaterOperands {
    fn add(&mut self, program: &Program, expr: &Expr) {
        expr.walk(&mut |expr| match &expr.kind {
            ExprKind::Call(call) => {
                self.have_ops = true;
                self.changes.extend(call.changed_places(program).into_iter().map(Change::Place));
                if let Callee::Own(callee) = call.callee {
                    self.changes.push(Change::SelfCall(callee));
                }
            }
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::IsNull(_) | ExprKind::Error(_) => {
                self.have_ops = true;
            }
            _ => {}
        });
    }
}
