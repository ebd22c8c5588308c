//! Calls. A place that is a receiver, or is lent, is looked at after all else that the call takes.

use std::sync::Arc;

use super::{Loan, Lowering};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ir::{
    BuiltinOp, CallKind, CallOp, Edge, Need, Op, ResultUse, Rvalue, Slot, SlotKind,
};
use crate::program::{BuiltinUse, Call, Callee, Expr, Lending, MethodId, Mode, Place};
use crate::source::Span;

impl Lowering<'_> {
    /// Gives the slot of the result, unless `edges` test it or the call only prints.
    pub(super) fn call(
        &mut self,
        call: &Call,
        expr: &Expr,
        edges: Option<Vec<Edge>>,
    ) -> Option<Slot> {
        let (method, kind, args) = match call.callee {
            Callee::Print { line_end } => {
                // It lacks an argument only after an error.
                let value = self.rvalue(call.args.first()?);
                self.ops.push(Op::Print { value, line_end });
                return None;
            }
            Callee::Builtin(ref receiver, ref used) => {
                return Some(self.builtin(call, receiver.as_ref(), used, expr.span));
            }
            Callee::Method(ref receiver, method) => {
                let (slot, args) =
                    self.receiver_and_arguments(receiver, |this| this.arguments(call, method));
                let is_temporary = !self.body.is_place(slot);
                let span = receiver.span;
                (method, CallKind::Outside { receiver: slot, is_temporary, span }, args)
            }
            Callee::Own(method) => {
                let args = self.arguments(call, method);
                (method, self.self_call_kind(call, method), args)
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

    fn builtin(
        &mut self,
        call: &Call,
        receiver: Option<&Expr>,
        used: &Arc<BuiltinUse>,
        span: Span,
    ) -> Slot {
        let arguments = |this: &mut Self| {
            this.operands(call.args.iter().map(|arg| (arg, Need::Take)).collect(), Some(call))
        };
        let (slot, args) = match receiver {
            None => (None, arguments(self)),
            // A collection in a cell is used where it is, in one atomic step.
            Some(receiver)
                if let Some(place) = receiver.as_place()
                    && receiver.ty.collection().is_some() =>
            {
                let args = arguments(self);
                (Some(self.mention(place, used.builtin.changes_receiver())), args)
            }
            Some(receiver) => {
                let (slot, args) = self.receiver_and_arguments(receiver, arguments);
                (Some(slot), args)
            }
        };
        let receiver = slot.zip(receiver.map(|receiver| receiver.span));
        let result = self.temporary(SlotKind::ResultOfBuiltin(used.name), used.result, span);
        self.ops.push(Op::Builtin(Box::new(BuiltinOp {
            used: Arc::clone(used),
            receiver,
            args,
            result,
            name: call.name,
        })));
        result
    }

    /// A receiver that is no place is evaluated before the arguments.
    fn receiver_and_arguments(
        &mut self,
        receiver: &Expr,
        arguments: impl FnOnce(&mut Self) -> Vec<Rvalue>,
    ) -> (Slot, Vec<Rvalue>) {
        match receiver.as_place() {
            Some(place) => {
                let args = arguments(self);
                (self.read(place, receiver), args)
            }
            None => (self.evaluate_to_temporary(receiver, Need::Take), arguments(self)),
        }
    }

    fn arguments(&mut self, call: &Call, method: MethodId) -> Vec<Rvalue> {
        let pairs = || call.args.iter().zip(&self.program[method].params);
        let all = pairs();
        let by_value = pairs().filter(|(_, param)| param.mode == Mode::Value);
        let by_value = by_value.map(|(arg, param)| (arg, Need::for_type(param.ty))).collect();
        let mut values = self.operands(by_value, Some(call)).into_iter();
        let argument = |(arg, param): (&Expr, &crate::program::Local)| match arg.as_place() {
            Some(place) if param.mode != Mode::Value => Some(Rvalue::read(
                self.lent_place(place, param.mode.changes_argument(), arg.span),
                arg.span,
            )),
            _ => values.next(),
        };
        all.filter_map(argument).collect()
    }

    /// The slot of a place that is lent, or that comes back.
    pub(super) fn lent_place(&mut self, place: Place, is_changed: bool, span: Span) -> Slot {
        let slot = self.mention(place, is_changed);
        if self.body.cell(slot).is_some() {
            let error = Diagnostic::new(
                Code::Borrowed,
                span,
                format!("the field {} cannot be lent here", self.quoted(slot)),
            )
            .note("the object is shared, so another call may use the field at any moment");
            self.refuse(error.help("copy it to a local, lend that, and assign it back"), slot);
        }
        slot
    }

    fn self_call_kind(&mut self, call: &Call, method: MethodId) -> CallKind {
        if self.targets.in_spawn {
            return CallKind::SelfCallInThread;
        }
        let effects = &self.effects[method.index()];
        let touched = &effects.touched;
        let declared = &self.program[method];
        let lent_here =
            call.args.iter().zip(&declared.params).filter(|(_, param)| param.mode != Mode::Value);
        let lent_here = lent_here.filter_map(|(arg, param)| {
            Some(Loan { field: arg.as_place()?.as_field()?, mode: param.mode, span: arg.span })
        });
        let clashes = |loan: &Loan| match loan.mode {
            Mode::Lent(Lending::Shared) => !effects.only_looks_at(loan.field),
            _ => touched.binary_search(&loan.field).is_ok(),
        };
        let mut lent = lent_here.chain(self.targets.lent_fields.iter().copied());
        if let Some(Loan { field, mode, span }) = lent.find(clashes)
            && let Some(slot) =
                self.body.slot_of(field).filter(|&slot| self.body.cell(slot).is_none())
        {
            let (verb, help) = match mode {
                Mode::Lent(Lending::Shared) => (
                    "may change or move",
                    "under `&` the method can only look at the field: change it afterwards",
                ),
                _ => ("uses", "let the method use the field or be lent it, but not both"),
            };
            let message = format!(
                "`{}` {verb} the field {} while it is lent",
                declared.name.text,
                self.quoted(slot)
            );
            let error = Diagnostic::new(Code::Borrowed, call.name, message)
                .related(span, "it is lent here");
            self.refuse(error.help(help), slot);
        }
        CallKind::SelfCall(
            touched.iter().map(|&field| self.mention(Place::Field(field), true)).collect(),
        )
    }

    fn quoted(&self, slot: Slot) -> String {
        format!("`{}`", self.body.place_name(self.program, slot).map_or("", |name| name))
    }

    /// Reports an error about a slot, and nothing that follows from it.
    fn refuse(&mut self, error: Diagnostic, slot: Slot) {
        self.ops.extend([Op::Refuse(Box::new(error)), Op::Poison(vec![slot])]);
    }
}
