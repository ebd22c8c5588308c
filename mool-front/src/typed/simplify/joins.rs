//! Removes the join points that are not needed.

use super::Simplifier;
use crate::ordered::OrderedMap;
use crate::typed::{Arm, Block, Join, JoinId, Jump, Step, Success, Value, Var};

impl Simplifier<'_> {
    pub(super) fn push_block(&mut self, out: &mut Block, join: Join, mut body: Block) {
        let jumps = self.jumps_to(join.id);
        if jumps == 0 {
            out.extend(body);
        } else if jumps == 1
            && let Some(args) = pop_jump(&mut body, join.id)
        {
            // The block only runs on into what follows it.
            out.extend(body);
            for (param, arg) in join.params.into_iter().zip(args) {
                self.push(out, Step::Let(param, arg));
            }
        } else {
            if !join.is_arm {
                self.nest_after_only_failure(&mut body, join.id);
            }
            out.push(Step::Block(join, body));
        }
    }

    /// If the failure of one call is all that leaves a block early, what follows the call becomes
    /// its other arm. Then every jump to `end` is in tail position, and Rust needs no `break`.
    fn nest_after_only_failure(&self, body: &mut Block, end: JoinId) {
        let early_jumps = self.jumps_to(end) - tail_jumps(body, end);
        if early_jumps == 0 {
            return;
        }
        let has_all_of_them = |step: &Step| {
            let Step::Call(call) = step else { return false };
            matches!(call.success, Success::Next(_))
                && call
                    .failure
                    .as_ref()
                    .is_some_and(|arm| tail_jumps(&arm.body, end) == early_jumps)
        };
        let Some(position) = body.iter().position(has_all_of_them) else { return };
        let rest = body.split_off(position + 1);
        if let Step::Call(call) = &mut body[position]
            && let Success::Next(pattern) = &mut call.success
        {
            let arm = Arm { sides: Vec::new(), pattern: std::mem::take(pattern), body: rest };
            call.success = Success::Sides(vec![arm]);
        }
    }

    /// Jump threading: if `out` ends in a block that is followed only by `jump`, the jumps to the
    /// end of that block go straight on to where `jump` does.
    pub(super) fn push_jump(&mut self, out: &mut Block, jump: Jump) {
        let can_thread = |last: &mut Step| {
            let Step::Block(join, body) = last else { return false };
            tail_jumps(body, join.id) == self.jumps_to(join.id)
                && join.params.iter().all(|param| !self.vars[param.0].is_temporary)
        };
        let Some(Step::Block(join, mut body)) = out.pop_if(can_thread) else {
            out.push(Step::Jump(jump));
            return;
        };
        let copies = self.jumps_to(join.id);
        *self.jump_counts.entry(jump.to).or_default() += copies - 1;

        let positions: OrderedMap<Var, usize> = join.params.iter().copied().zip(0..).collect();
        let threaded = |passed: &[Value]| {
            let substitute = |arg: &Value| match arg.var().and_then(|var| positions.get(&var)) {
                Some(&position) => passed[position].clone(),
                None => arg.clone(),
            };
            Jump { args: jump.args.iter().map(substitute).collect(), ..jump }
        };
        self.replace_tail_jumps(&mut body, join.id, &threaded);
        out.extend(body);
    }

    fn replace_tail_jumps(
        &mut self,
        block: &mut Block,
        join: JoinId,
        replacement: &impl Fn(&[Value]) -> Jump,
    ) {
        let Some(mut last) = block.pop() else { return };
        for inner in last.last_blocks_mut() {
            self.replace_tail_jumps(inner, join, replacement);
        }
        block.push(match last {
            Step::Jump(jump) if jump.to == join => Step::Jump(replacement(&jump.args)),
            // Its branches may have become alike.
            Step::If(condition, yes, no) => self.branch(condition, yes, no),
            last => last,
        });
    }

    /// An arm that is left with one jump to it takes the place of that jump.
    pub(super) fn with_arm_inlined(&mut self, mut block: Block) -> Block {
        let Some((Step::Block(join, _), _)) = block.split_first() else { return block };
        if !join.is_arm || self.jumps_to(join.id) != 1 {
            return block;
        }
        let mut arm = block.split_off(1);
        if let Some(Step::Block(join, mut body)) = block.pop() {
            self.put_in_place_of_jump(&mut body, &join, &mut arm);
            block = body;
        }
        block
    }

    /// Empties `arm` when it finds the jump.
    fn put_in_place_of_jump(&mut self, block: &mut Block, join: &Join, arm: &mut Block) {
        if let Some(args) = pop_jump(block, join.id) {
            block.extend(join.params.iter().zip(args).map(|(&param, arg)| Step::Let(param, arg)));
            block.append(arm);
            return;
        }
        for inner in block.iter_mut().flat_map(Step::blocks_mut) {
            self.put_in_place_of_jump(inner, join, arm);
            if arm.is_empty() {
                break;
            }
        }
        // With the arm in it, a branch may have become one that can be merged.
        if arm.is_empty()
            && let Some(Step::If(condition, yes, no)) =
                block.pop_if(|last| matches!(last, Step::If(..)))
        {
            block.push(self.branch(condition, yes, no));
        }
    }
}

fn tail_jumps(block: &Block, join: JoinId) -> usize {
    block.last().map_or(0, |last| last.last_jumps(join))
}

/// If a block ends in a jump to `join`, removes that and gives its arguments.
fn pop_jump(block: &mut Block, join: JoinId) -> Option<Vec<Value>> {
    match block.pop_if(|last| matches!(last, Step::Jump(jump) if jump.to == join)) {
        Some(Step::Jump(jump)) => Some(jump.args),
        _ => None,
    }
}
