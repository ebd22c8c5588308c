//! Finds the assignments whose value is never read.
//!
//! A slot is *live* at a point if some path from there reads it before assigning it. A `spawn` reads
//! what it takes. A field is live at an exit if a method that can run afterwards reads it.
//!
//! ```text
//! while (i < n) { spawn work(i); i = i + 1; }     the condition reads it
//! spawn println(status); status = "ready";        nothing reads it
//! ```
//!
//! Only two warnings ask, so most bodies never pay for this.

use super::effects::{self, Effects};
use super::ir::{
    BuiltinOp, CallKind, CallOp, Destination, Edge, LoweredBody, Op, ResultUse, Rvalue, RvalueKind,
    Slot,
};
use super::trie::TrieSet;
use crate::ordered::OrderedSet;
use crate::program::{Base, Mode, Program};
use crate::source::Span;

/// The slot and the span of each such `Assign`, and of each such change to a collection.
pub type UnreadAssignments = OrderedSet<(Slot, Span)>;

pub fn unread_assignments(
    program: &Program,
    effects: &[Effects],
    body: &LoweredBody,
) -> UnreadAssignments {
    let nothing = Live::new(body.slots.len());
    let mut at_exit = nothing.clone();
    if let Some(method) = body.method {
        let read_later = effects::read_after(program, effects, method);
        for slot in read_later.into_iter().filter_map(|field| body.slot_of(field)) {
            at_exit.insert(slot.index());
        }
    }
    // The caller sees what is lent, and what comes back.
    let params = body.method.map_or(&[][..], |method| &program[method].params);
    for (slot, _) in
        body.param_slots(program).zip(params).filter(|(_, param)| param.mode != Mode::Value)
    {
        at_exit.insert(slot.index());
    }
    let mut liveness = Liveness {
        at_joins: vec![nothing.clone(); body.floors.len()],
        nothing,
        at_exit,
        has_grown: true,
        unread: UnreadAssignments::default(),
    };
    // A pass uses what the one before it found at the tops of loops.
    while liveness.has_grown {
        liveness.has_grown = false;
        liveness.unread.clear();
        liveness.ops(&body.ops);
    }
    liveness.unread
}

/// The numbers of the live slots.
type Live = TrieSet;

struct Liveness {
    nothing: Live,
    at_exit: Live,
    at_joins: Vec<Live>,
    /// Whether this pass has added to what is live at the top of some loop.
    has_grown: bool,
    unread: UnreadAssignments,
}

impl Liveness {
    /// Gives what is live before a list of ops.
    fn ops(&mut self, ops: &[Op]) -> Live {
        let mut live = self.nothing.clone();
        for op in ops.iter().rev() {
            live = self.op(op, live);
        }
        live
    }

    /// Takes what is live at the next op, and gives what is live before this one.
    fn op(&mut self, op: &Op, mut live: Live) -> Live {
        match op {
            Op::Reach(_)
            | Op::Load { .. }
            | Op::Release { .. }
            | Op::Poison(_)
            | Op::PoisonAll
            | Op::KnownEmpty(_)
            | Op::Discard(_)
            | Op::Await { .. }
            | Op::Refuse(_) => {}
            Op::Builtin(call) => self.builtin(call, &mut live),
            Op::Declare(slot) => live.remove(slot.index()),
            Op::Assign { slot, value, span, .. } => {
                if !live.contains(slot.index()) {
                    self.unread.insert((*slot, *span));
                }
                live.remove(slot.index());
                add_reads(value, &mut live);
            }
            Op::Require(value, _) | Op::Store { value, .. } | Op::Print { value, .. } => {
                add_reads(value, &mut live);
            }
            Op::Call(call) => live = self.call(call, live),
            Op::Spawn(spawn) => {
                self.ops(&spawn.body);
                for capture in &spawn.captures {
                    live.insert(capture.outer.index());
                }
            }
            Op::Fork { head, arms, end } => {
                self.at_joins[end.index()] = live;
                for (join, arm) in arms.iter().rev() {
                    self.at_joins[join.index()] = self.ops(arm);
                }
                live = self.ops(head);
            }
            Op::Loop(repeated) => {
                live = self.ops(&repeated.body);
                if let Some(each) = &repeated.each {
                    live.remove(each.element.index());
                    live.insert(each.list.index());
                    live.absorb(&self.edges(&[each.done]));
                }
                self.has_grown |= self.at_joins[repeated.top.index()].absorb(&live);
            }
            Op::Jump(edge) => live = self.edges(&[*edge]),
            Op::Branch(value, edges) => {
                live = self.edges(edges);
                add_reads(value, &mut live);
            }
            Op::NullTest { slot, edges, .. } => {
                live = self.edges(&**edges);
                live.insert(slot.index());
            }
            Op::Fault { .. } => live = self.nothing.clone(),
        }
        live
    }

    /// A change that gives no result tells nothing of the collection, and so is no read of it.
    fn builtin(&mut self, call: &BuiltinOp, live: &mut Live) {
        if let Some((slot, _)) = call.receiver {
            let is_change = call.used.builtin.changes_receiver();
            if is_change && !live.contains(slot.index()) {
                self.unread.insert((slot, call.name));
            }
            if !is_change || call.used.result.base != Base::Unit {
                live.insert(slot.index());
            }
        }
        for arg in &call.args {
            add_reads(arg, live);
        }
    }

    fn call(&self, call: &CallOp, at_next_op: Live) -> Live {
        let mut live = match &call.result {
            ResultUse::Kept(_) => at_next_op,
            ResultUse::Tested(edges) => self.edges(edges),
        };
        live.absorb(&self.edges(call.failure.as_slice()));
        let read = match &call.kind {
            CallKind::Outside { receiver, .. } => std::slice::from_ref(receiver),
            CallKind::SelfCall(fields) => fields,
            CallKind::SelfCallInThread | CallKind::New(_) | CallKind::Function => &[],
        };
        for slot in read {
            live.insert(slot.index());
        }
        for arg in &call.args {
            add_reads(arg, &mut live);
        }
        live
    }

    /// What is live where any of the edges leads.
    fn edges(&self, edges: &[Edge]) -> Live {
        let mut live = self.nothing.clone();
        for edge in edges {
            let mut there = match edge.to {
                Destination::Join(join) => self.at_joins[join.index()].clone(),
                Destination::Exit(_) => self.at_exit.clone(),
                Destination::Nowhere => continue,
            };
            for binding in edge.carries.iter() {
                there.remove(binding.index());
            }
            live.absorb(&there);
        }
        live
    }
}

fn add_reads(value: &Rvalue, live: &mut Live) {
    let operands = match &value.kind {
        RvalueKind::Read(slot) => {
            live.insert(slot.index());
            return;
        }
        RvalueKind::Literal(_) | RvalueKind::This | RvalueKind::Unknown => return,
        RvalueKind::Not(one) | RvalueKind::Negate(one) => std::slice::from_ref(&**one),
        RvalueKind::Compare(_, two) | RvalueKind::Arithmetic(_, _, two) => &**two,
        RvalueKind::Concat(parts)
        | RvalueKind::Label(_, _, parts)
        | RvalueKind::Collection(_, parts) => parts,
    };
    for operand in operands {
        add_reads(operand, live);
    }
}
