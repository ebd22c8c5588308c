//! `finally`. The block is lowered once for each *way* out of its `try`: each place that a jump from
//! inside can be bound for. The jump goes to that copy instead, and is taken again at its end.
//!
//! ```text
//! try { if (a) return 1; work(); } finally { f(); }
//!
//! Fork {
//!     head: … Assign slot 1 = 1; Jump to join 2 … Call work; Jump to join 3
//!     arm at join 2: Call f; Jump to the exit, carrying slot 1
//!     arm at join 3: Call f; Jump to join 0
//!     end: join 0
//! }
//! ```

use super::{Lowering, goto};
use crate::diagnostic::{Code, Diagnostic};
use crate::flow::ir::{Destination, Edge, JoinId, Need, Op, Rvalue, Slot, SlotKind, Slots};
use crate::limits;
use crate::ordered::OrderedMap;
use crate::program::{Block, Catch};
use crate::usage::Outcome;

pub(super) struct FinallyTarget {
    /// Every join point before this one is outside the statement.
    first_join: JoinId,
    /// Where each side of the result, or the error, waits while the block runs.
    waiting: OrderedMap<Outcome, Slots>,
    /// That of the copies' join points.
    floor: Slot,
    /// The join point of each way's copy, and the first jump that took it.
    ways: OrderedMap<Destination, (JoinId, Edge)>,
}

impl Lowering<'_> {
    /// The edge to take in place of `edge`, if a `finally` block must run first. One to an exit gets
    /// its slots here.
    pub(super) fn through_finally(&mut self, mut edge: Edge) -> Option<Edge> {
        let target = self.targets.finally_blocks.last()?;
        match edge.to {
            Destination::Join(join) if join < target.first_join => {}
            Destination::Exit(outcome) => edge.carries = *target.waiting.get(&outcome)?,
            Destination::Join(_) | Destination::Nowhere => return None,
        }
        let known = target.ways.get(&edge.to).map(|&(join, _)| join);
        let floor = target.floor;
        let join = known.unwrap_or_else(|| self.join_point_at(floor));
        self.targets.finally_blocks.last_mut()?.ways.entry(edge.to).or_insert((join, edge));
        Some(Edge { to: Destination::Join(join), ..edge })
    }

    pub(super) fn try_finally(&mut self, body: &Block, catches: &[Catch], finally: &Block) {
        let end = self.join_point();
        let span = finally.end;
        let mut waiting = OrderedMap::default();
        for side in 0..self.program.sides(self.result_type()).unwrap_or(1) {
            waiting.insert(Outcome::Side(side), self.result_slots(side, span));
        }
        if let Some(error) = self.body.method.and_then(|method| self.program[method].throws) {
            waiting.insert(Outcome::Failure, self.temporaries(SlotKind::Error, &[error], span));
        }
        let any_result = self.temporary(SlotKind::ReturnValue, self.result_type(), span);

        let first_join = JoinId(self.body.floors.len() as u32);
        let floor = self.floor();
        self.targets.finally_blocks.push(FinallyTarget {
            first_join,
            waiting,
            floor,
            ways: OrderedMap::default(),
        });
        let head = self.nested(|this| {
            this.try_catch(body, catches);
            let edge = this.through_finally(goto(end, body.end));
            this.ops.extend(edge.map(Op::Jump));
        });
        let ways = self.targets.finally_blocks.pop().map(|target| target.ways).unwrap_or_default();

        let first_statement = self.body.statements;
        let mut arms = Vec::new();
        for (join, edge) in ways.into_values() {
            if !arms.is_empty() {
                // An empty block costs its jump.
                self.repeated_statements += self.body.statements - first_statement + 1;
            }
            if self.repeated_statements > limits::REPEATED_STATEMENTS && !arms.is_empty() {
                self.ops.push(Op::Refuse(Box::new(too_many_copies(finally))));
                return;
            }
            self.body.statements = first_statement;
            self.body.finally_copies.insert(join, edge.loss);
            arms.push((join, self.nested(|this| this.copy_of(finally, edge, any_result))));
        }
        self.ops.push(Op::Fork { head, arms, end });
    }

    /// The block, and then the jump `edge` that it has held up.
    fn copy_of(&mut self, finally: &Block, edge: Edge, any_result: Slot) {
        let returns = matches!(edge.to, Destination::Exit(Outcome::Side(_)));
        if returns {
            self.ops.push(Op::Await { slot: any_result, is_waiting: true });
        }
        self.block(finally);
        if returns {
            self.ops.push(Op::Await { slot: any_result, is_waiting: false });
        }
        let onward = self.through_finally(edge).unwrap_or(edge);
        for (from, slot) in
            edge.carries.iter().zip(onward.carries.iter()).filter(|(from, to)| from != to)
        {
            let value = Rvalue::read(from, edge.span);
            let span = edge.span;
            self.ops.push(Op::Assign { slot, value, need: Need::TakeNullable, span });
        }
        self.ops.push(Op::Jump(onward));
    }
}

fn too_many_copies(finally: &Block) -> Diagnostic {
    let limit = limits::REPEATED_STATEMENTS;
    Diagnostic::new(Code::Limit, finally.end, "the `finally` blocks of this method are repeated too often")
        .note(format!("a block is checked and compiled once for each kind of way out of its `try`, and the limit is {limit} repeated statements"))
        .help("move the block's statements to a method")
}
