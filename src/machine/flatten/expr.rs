//! Expressions and calls. Each leaves one value on the stack.

use std::rc::Rc;
use std::sync::Arc;

use mool_front::program::{Base, BuiltinUse, Call, Callee, Expr, ExprKind, Literal, LocalId, Mode};
use mool_front::source::Span;

use super::Flattener;
use super::jumps::Jump;
use crate::machine::code::{BuiltinReceiver, Op, PlaceArgument, Receiver};
use crate::machine::value::Value;

impl Flattener<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        let span = expr.span;
        let push = |value| move |this: &mut Self| this.expr_or(None, value, span);
        match &expr.kind {
            ExprKind::Literal(literal) => push(value_of(literal))(self),
            ExprKind::This => _ = self.code.emit(Op::This, span),
            ExprKind::Place(place) => _ = self.code.emit(Op::Read(self.place(*place)), span),
            ExprKind::Collection(elements) => match expr.ty {
                Base::List(id) => self.apply(elements, Op::List(id, elements.len()), span),
                _ => push(Value::Map(Rc::default()))(self),
            },
            ExprKind::Label(id, label, values) if values.is_empty() => {
                push(Value::label(*id, *label, Vec::new()))(self)
            }
            ExprKind::Label(id, label, values) => self.apply(values, Op::Label(*id, *label), span),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Not(operand) => self.unary(operand, Op::Not, span),
            ExprKind::Negate(operand) => self.unary(operand, Op::Negate, span),
            ExprKind::And(left, right) => {
                self.branch(left, |this| this.expr(right), push(Value::Bool(false)))
            }
            ExprKind::Or(left, right) => {
                self.branch(left, push(Value::Bool(true)), |this| this.expr(right))
            }
            ExprKind::IsNull(operand) => match operand.kind {
                ExprKind::Place(place) => {
                    self.code.emit(Op::PlaceIsNull(self.place(place)), span);
                }
                _ => self.unary(operand, Op::IsNull, span),
            },
            ExprKind::Compare(comparison, left, right) => {
                self.expr(left);
                self.unary(right, Op::Compare(*comparison), span);
            }
            ExprKind::Arithmetic(operation, operator, left, right) => {
                self.expr(left);
                self.unary(right, Op::Arithmetic(*operation), *operator);
            }
            ExprKind::Concat(parts) => self.apply(parts, Op::Concat(parts.len()), span),
            ExprKind::Error(_) => push(Value::Gone)(self),
        }
    }

    pub(super) fn expr_or(&mut self, expr: Option<&Expr>, default: Value, span: Span) {
        match expr {
            Some(expr) => self.expr(expr),
            None => _ = self.code.emit(Op::Push(default), span),
        }
    }

    pub(super) fn unary(&mut self, operand: &Expr, op: Op, span: Span) {
        self.expr(operand);
        self.code.emit(op, span);
    }

    fn call(&mut self, call: &Call) {
        let (receiver, method) = match &call.callee {
            Callee::Method(Expr { kind: ExprKind::Place(place), .. }, method) => {
                (Receiver::Place(self.place(*place)), *method)
            }
            Callee::Method(receiver, method) => {
                self.expr(receiver);
                (Receiver::Temporary, *method)
            }
            Callee::Own(method) | Callee::Function(method) => (Receiver::This, *method),
            Callee::Builtin(receiver, used) => return self.builtin(call, receiver.as_ref(), used),
            Callee::New(class, constructor) => (Receiver::New(*class), *constructor),
            &Callee::Print { line_end } => {
                return call
                    .args
                    .iter()
                    .for_each(|arg| self.unary(arg, Op::Print { line_end }, call.name));
            }
        };
        let mut places = Vec::new();
        for (param, arg) in (0..).map(LocalId).zip(&call.args) {
            match arg.as_place() {
                Some(place) if self.program[method].params[param.index()].mode != Mode::Value => {
                    places.push(PlaceArgument { param, place: self.place(place) });
                    self.code.emit(Op::Push(Value::Unit), arg.span);
                }
                _ => self.expr(arg),
            }
        }
        let error = self.program[method].throws;
        self.code.call(receiver, method, places, call.name, |code| {
            if let Some(error) = error {
                self.scope.jump(code, Jump::Raise(error.base), call.name);
            }
        });
        if let Receiver::Temporary = receiver {
            self.code.emit(Op::DropReceiver, call.name);
        }
    }

    fn builtin(&mut self, call: &Call, receiver: Option<&Expr>, used: &Arc<BuiltinUse>) {
        let receiver = match receiver {
            None => BuiltinReceiver::Absent,
            Some(Expr { kind: ExprKind::Place(place), .. }) => {
                BuiltinReceiver::Place(self.place(*place))
            }
            Some(receiver) => {
                self.expr(receiver);
                BuiltinReceiver::Temporary
            }
        };
        self.apply(&call.args, Op::Builtin(Arc::clone(used), receiver), call.name);
    }

    fn apply(&mut self, operands: &[Expr], op: Op, span: Span) {
        operands.iter().for_each(|operand| self.expr(operand));
        self.code.emit(op, span);
    }
}

fn value_of(literal: &Literal) -> Value {
    match literal {
        Literal::Unit => Value::Unit,
        Literal::Null => Value::Null,
        Literal::Int(number) => Value::Int(*number),
        Literal::Bool(truth) => Value::Bool(*truth),
        Literal::String(text) => Value::string(text.to_string()),
    }
}
