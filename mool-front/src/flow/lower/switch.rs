//! `switch`.

use super::expr::Calls;
use super::{Lowering, goto};
use crate::flow::ir::{Destination, Edge, JoinId, Loss, Op, SlotKind, Slots};
use crate::program::{Base, Case, Expr, Type};
use crate::source::Span;
use crate::usage::StateKind;

impl Lowering<'_> {
    pub(super) fn switch(&mut self, subject: &Expr, cases: &[Case]) {
        let end = self.join_point();
        let span = subject.span;
        let sides = self.program.sides(Type::plain(subject.ty));
        let mut edges =
            vec![Edge::new(Destination::Nowhere, Loss::Scope, span); sides.unwrap_or(0)];
        let mut arms = Vec::new();
        let mut case_edges = Vec::new();
        for case in cases {
            let carries = self.case_bindings(subject.ty, case, span);
            let join = self.join_point();
            let edge = Edge { carries, ..goto(join, span) };
            case_edges.push((join, edge));
            for &side in &case.labels {
                edges[side] = match self.discarding(subject.ty, side, case, join) {
                    Some((edge, arm)) => {
                        arms.push(arm);
                        edge
                    }
                    None => edge,
                };
            }
        }
        if sides.is_none() {
            // The subject has an error, so any case may run.
            edges = case_edges.iter().map(|&(_, edge)| edge).collect();
        }
        let head = self.nested(|this| this.branch(subject, edges, Calls::Tested));
        for (case, (join, edge)) in cases.iter().zip(case_edges) {
            let unbound = edge.carries.iter().filter(|&slot| !self.body.is_place(slot));
            let mut ops: Vec<Op> = unbound.map(Op::Discard).collect();
            ops.extend(self.arm(&case.body, end));
            arms.push((join, ops));
        }
        self.ops.push(Op::Fork { head, arms, end });
    }

    fn case_bindings(&mut self, subject: Base, case: &Case, span: Span) -> Slots {
        let first = self.floor();
        let side = case.labels.first().copied();
        let types = side.map_or(&[][..], |side| self.program.payload(subject, side));
        // The resolver has reported a pattern that does not fit its label.
        let fits = types.len() == case.bindings.len();
        for (position, binding) in case.bindings.iter().enumerate() {
            let ty = if fits { types[position] } else { Type::plain(Base::Error) };
            match (binding, subject, side) {
                (Some(id), ..) => self.add_local(*id, &self.locals[id.index()], ty),
                (None, Base::Enum(id), Some(side)) => {
                    self.temporary(SlotKind::Unbound(id, side), ty, case.span)
                }
                (None, ..) => self.temporary(SlotKind::Operand, ty, span),
            };
        }
        Slots::between(first, self.floor())
    }

    /// For a label with linear values, in a case that names none: an edge that carries them, and
    /// the arm that loses them on the way to `join`.
    fn discarding(
        &mut self,
        subject: Base,
        side: usize,
        case: &Case,
        join: JoinId,
    ) -> Option<(Edge, (JoinId, Vec<Op>))> {
        let (Base::Enum(id), types) = (subject, self.program.payload(subject, side)) else {
            return None;
        };
        if !case.bindings.is_empty()
            || types.iter().all(|&ty| self.program.kind_of(ty) == StateKind::Shared)
        {
            return None;
        }
        let carries = self.temporaries(SlotKind::Unbound(id, side), types, case.span);
        let losing = self.join_point();
        let ops = vec![Op::Jump(goto(join, case.span))];
        Some((Edge { carries, ..goto(losing, case.span) }, (losing, ops)))
    }
}
