//! Expressions. Calls and branches become ops, in the order of evaluation; the rest stays a tree.

use super::{Lowering, either, goto};
use crate::flow::code::{
    Call, Callee, Edge, Holder, Need, Op, Slot, Subject, Then, Value, ValueKind,
};
use crate::program::{self, Base, Expr, ExprKind, Literal, MethodId, Place, Poison, Type};

impl Lowering<'_> {
    pub(super) fn value(&mut self, expr: &Expr) -> Value {
        let kind = match &expr.kind {
            ExprKind::Literal(literal) => ValueKind::Literal(literal.clone()),
            ExprKind::This => ValueKind::This,
            ExprKind::Place(place) => ValueKind::Read(self.read(*place, expr)),
            ExprKind::Label(id, side, payload) => ValueKind::Label(
                *id,
                *side,
                payload.as_ref().map(|payload| Box::new(self.value(payload))),
            ),
            ExprKind::Call(call) => self
                .call(call, expr, None)
                .map_or(ValueKind::Literal(Literal::Unit), ValueKind::Read),
            ExprKind::Not(operand) => ValueKind::Not(Box::new(self.value(operand))),
            ExprKind::Negate(operand) => ValueKind::Negate(Box::new(self.value(operand))),
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::IsNull(_) => {
                ValueKind::Read(self.truth(expr))
            }
            ExprKind::Compare(op, left, right) => ValueKind::Compare(*op, self.pair(left, right)),
            ExprKind::Arithmetic(op, at, left, right) => {
                ValueKind::Arithmetic(*op, *at, self.pair(left, right))
            }
            ExprKind::Concat(parts) => ValueKind::Concat(
                self.operands(parts.iter().map(|part| (part, Need::Look)).collect()),
            ),
            ExprKind::Error(doubt) => {
                let slots = match doubt {
                    Poison::Places(places) => {
                        Some(places.iter().map(|&place| self.mention(place, true)).collect())
                    }
                    Poison::Everything => None,
                };
                self.has_doubted_everything |= slots.is_none();
                self.ops.push(Op::Poison(slots));
                ValueKind::Unknown
            }
        };
        Value { kind, span: expr.span }
    }

    /// Evaluates an expression into a temporary, which is left for the caller to release.
    pub(super) fn discard(&mut self, expr: &Expr) {
        let value = self.value(expr);
        if !matches!(expr.kind, ExprKind::Call(_) | ExprKind::Literal(_)) {
            self.hold(value, expr, Need::Use);
        }
    }

    fn read(&mut self, place: Place, expr: &Expr) -> Slot {
        let slot = self.mention(place, false);
        if self.code.cell(slot).is_none() {
            return slot;
        }
        let loaded = self.temporary(Holder::ValueOf(place), Type::plain(expr.ty), expr.span);
        self.ops.push(Op::Load { slot: loaded, cell: slot, span: expr.span });
        loaded
    }

    /// A temporary that holds the value from now on.
    fn hold(&mut self, value: Value, expr: &Expr, need: Need) -> Slot {
        match value.kind {
            ValueKind::Read(slot) if !matches!(self.code.slot(slot).holder, Holder::Place(_)) => {
                self.ops.push(Op::Require(value, need));
                slot
            }
            _ => {
                let holder = expr.as_place().map_or(Holder::Operand, Holder::ValueOf);
                let slot = self.temporary(holder, Type::plain(expr.ty), expr.span);
                self.ops.push(Op::Assign { slot, value, need, span: expr.span });
                slot
            }
        }
    }

    fn pair(&mut self, left: &Expr, right: &Expr) -> Box<[Value; 2]> {
        let later = Later::of(right);
        Box::new([
            self.operand(left, Need::Use, later.is_busy, &later.self_calls),
            self.value(right),
        ])
    }

    fn operands(&mut self, exprs: Vec<(&Expr, Need)>) -> Vec<Value> {
        let mut later = Later::default();
        let after_each: Vec<(bool, usize)> = (exprs.iter().rev().enumerate())
            .map(|(remaining, (expr, _))| {
                let after = (later.is_busy, later.self_calls.len());
                if remaining + 1 < exprs.len() {
                    later.add(expr);
                }
                after
            })
            .collect();
        let with_after = exprs.into_iter().zip(after_each.into_iter().rev());
        with_after
            .map(|((expr, need), (is_busy, calls))| {
                self.operand(expr, need, is_busy, &later.self_calls[..calls])
            })
            .collect()
    }

    /// An operand that keeps its place in the order of evaluation, though later ones write ops.
    fn operand(
        &mut self,
        expr: &Expr,
        need: Need,
        ops_follow: bool,
        self_calls: &[MethodId],
    ) -> Value {
        let value = self.value(expr);
        let stays_the_same = match expr.as_place() {
            _ if matches!(
                value.kind,
                ValueKind::Literal(_) | ValueKind::This | ValueKind::Label(_, _, None)
            ) =>
            {
                true
            }
            _ if matches!(expr.ty, Base::Class(_)) => false,
            Some(Place::Field(field)) => self_calls
                .iter()
                .all(|callee| self.effects[callee.index()].assigned.binary_search(&field).is_err()),
            place => place.is_some(),
        };
        if !ops_follow {
            return value;
        }
        if stays_the_same {
            self.ops.push(Op::Require(value.clone(), need));
            return value;
        }
        let span = expr.span;
        let slot = if need == Need::Look && matches!(expr.ty, Base::Class(_)) {
            let text = self.temporary(Holder::Operand, Type::plain(Base::String), span);
            self.ops.push(Op::Assign {
                slot: text,
                value: Value { kind: ValueKind::Concat(vec![value]), span },
                need,
                span,
            });
            text
        } else {
            self.hold(value, expr, need)
        };
        Value { kind: ValueKind::Read(slot), span }
    }

    /// Gives the slot of the result, unless `edges` test it or there is none.
    fn call(
        &mut self,
        call: &program::Call,
        expr: &Expr,
        edges: Option<Vec<Edge>>,
    ) -> Option<Slot> {
        let (span, name) = (expr.span, call.name);
        let (method, receiver) = match &call.callee {
            program::Callee::Method(receiver, method) => (*method, Some(receiver)),
            program::Callee::Own(method)
            | program::Callee::New(_, method)
            | program::Callee::Function(method) => (*method, None),
            program::Callee::Print { line_end } => {
                let value = self.value(call.args.first()?);
                self.ops.push(Op::Print { value, line_end: *line_end });
                return None;
            }
        };
        let computed = receiver.filter(|receiver| receiver.as_place().is_none()).map(|receiver| {
            let value = self.value(receiver);
            self.hold(value, receiver, Need::Use)
        });
        let needs = self.program[method].params.iter().map(|param| Need::for_type(param.ty));
        let args = self.operands(call.args.iter().zip(needs).collect());
        let mut ty = self.program[method].result;
        let callee = match (&call.callee, receiver) {
            (_, Some(receiver)) => {
                let slot = computed.or_else(|| Some(self.read(receiver.as_place()?, receiver)))?;
                let temporary = !matches!(self.code.slot(slot).holder, Holder::Place(_));
                Callee::On { receiver: slot, temporary, span: receiver.span }
            }
            (program::Callee::Own(_), _) if self.in_spawn => Callee::Detached,
            (program::Callee::Own(_), _) => {
                let fields = self.effects[method.index()].touched.iter();
                Callee::Own(fields.map(|&field| self.mention(Place::Field(field), true)).collect())
            }
            (&program::Callee::New(class, _), _) => {
                ty = Type {
                    base: Base::Class(class),
                    state: self.program[class].start,
                    nullable: false,
                };
                Callee::New(class)
            }
            _ => Callee::Function,
        };
        let then = edges.map_or_else(
            || Then::Value(self.temporary(Holder::ResultOf(method), ty, span)),
            Then::Test,
        );
        let result = if let Then::Value(result) = then { Some(result) } else { None };
        let failure = self.failure(method, span);
        self.ops.push(Op::Call(Box::new(Call { callee, method, args, then, failure, span, name })));
        result
    }

    /// Takes the edge of the side that `expr` gives.
    pub(super) fn test(&mut self, expr: &Expr, edges: Vec<Edge>) {
        match &expr.kind {
            ExprKind::Call(call) if self.has_sides(call) => {
                self.call(call, expr, Some(edges));
            }
            _ => self.test_value(expr, edges),
        }
    }

    fn test_value(&mut self, expr: &Expr, edges: Vec<Edge>) {
        let value = self.value(expr);
        self.ops.push(Op::Test(Subject::Value(value), edges));
    }

    fn has_sides(&self, call: &program::Call) -> bool {
        match call.callee {
            program::Callee::Method(_, method)
            | program::Callee::Own(method)
            | program::Callee::Function(method) => {
                self.program.sides(self.program[method].result).is_some()
            }
            program::Callee::New(..) | program::Callee::Print { .. } => false,
        }
    }

    /// Takes the first edge if `expr` holds, and else the second. Only with `tests_calls` does that
    /// count as testing the calls in it.
    pub(super) fn condition(&mut self, expr: &Expr, edges: [Edge; 2], tests_calls: bool) {
        let [yes, no] = edges;
        match &expr.kind {
            ExprKind::Literal(Literal::Bool(holds)) => {
                self.ops.push(Op::Jump(if *holds { yes } else { no }))
            }
            ExprKind::Not(operand) => self.condition(operand, [no, yes], tests_calls),
            ExprKind::And(left, right) | ExprKind::Or(left, right) => {
                let (undecided, end) = (self.label(), self.label());
                let is_or = matches!(expr.kind, ExprKind::Or(..));
                let go_on = Edge { is_else: is_or, ..goto(undecided, left.span) };
                let first = if is_or { [yes, go_on] } else { [go_on, no] };
                let head = self.nested(|this| this.condition(left, first, tests_calls));
                let arms = vec![(
                    undecided,
                    self.nested(|this| this.condition(right, edges, tests_calls)),
                )];
                self.ops.push(Op::Fork { head, arms, end });
            }
            ExprKind::IsNull(tested) => {
                let slot = match tested.as_place() {
                    Some(place) => self.mention(place, false),
                    None => {
                        let value = self.value(tested);
                        self.hold(value, tested, Need::Copy)
                    }
                };
                self.ops.push(Op::Test(Subject::IsNull(slot, tested.span), edges.to_vec()));
            }
            _ => match expr.as_literal_comparison() {
                Some((operand, true)) => self.condition(operand, edges, tests_calls),
                Some((operand, false)) => self.condition(operand, [no, yes], tests_calls),
                None if tests_calls => self.test(expr, edges.to_vec()),
                None => self.test_value(expr, edges.to_vec()),
            },
        }
    }

    /// A temporary with the value of a condition.
    fn truth(&mut self, expr: &Expr) -> Slot {
        let span = expr.span;
        let slot = self.temporary(Holder::Operand, Type::plain(Base::Bool), span);
        let [yes, no, end] = [(); 3].map(|()| self.label());
        let head = self.nested(|this| this.condition(expr, either(yes, no, span), false));
        let arm = |holds| {
            let value = Value { kind: ValueKind::Literal(Literal::Bool(holds)), span };
            vec![Op::Assign { slot, value, need: Need::Use, span }, Op::Jump(goto(end, span))]
        };
        self.ops.push(Op::Fork { head, arms: vec![(yes, arm(true)), (no, arm(false))], end });
        slot
    }
}

/// What the operands after some operand do.
#[derive(Default)]
struct Later {
    /// They are lowered to ops, which would run before an earlier operand that stayed a tree. The
    /// load of a shared field does not count: a tree can only fault, and then nobody sees the load.
    is_busy: bool,
    self_calls: Vec<MethodId>,
}

impl Later {
    fn of(expr: &Expr) -> Self {
        let mut later = Self::default();
        later.add(expr);
        later
    }

    fn add(&mut self, expr: &Expr) {
        expr.walk(&mut |expr| match &expr.kind {
            ExprKind::Call(call) => {
                self.is_busy = true;
                if let program::Callee::Own(callee) = call.callee {
                    self.self_calls.push(callee);
                }
            }
            ExprKind::And(..) | ExprKind::Or(..) | ExprKind::IsNull(_) | ExprKind::Error(_) => {
                self.is_busy = true
            }
            _ => {}
        });
    }
}
