//! Puts back together what lowering took apart, so that the Rust reads like the Mool.
//!
//! Nothing here changes what a function does, or in which order. There are three kinds of rewrite:
//!
//! - `values` moves a temporary into the one expression that uses it.
//!   `clash` says when it cannot.
//! - `joins` removes the join points that are not needed.
//! - `branches` turns branches into `&&`, `||` and `!`.
//!
//! ```text
//! before                                   after
//! let t = size()                           exit size() > 0 && b
//! if t > 0 {
//!     if b { exit true } else { exit false }
//! } else { exit false }
//! ```
//!
//! Blocks are rewritten from the inside out. Each step is then *pushed* onto the output, where it may
//! absorb the steps that came just before it.

mod branches;
mod clash;
mod joins;
mod values;

use super::{Block, Function, JoinId, Role, Step, VarInfo};
use crate::ordered::OrderedMap;
use crate::program::Program;

pub fn simplify(program: &Program, function: &mut Function) {
    let mut uses = vec![0; function.vars.len()];
    for step in &function.body {
        step.walk(&mut |step| step.walk_vars(&mut |var| uses[var.0] += 1));
    }
    let mut simplifier = Simplifier {
        program,
        vars: &function.vars,
        uses,
        jump_counts: function.jumps(),
        value_joins: Vec::new(),
        is_constructor: matches!(function.role, Role::Constructor(_)),
    };
    simplifier.block(&mut function.body);
    values::inline_into_jumps(&mut function.body);
}

struct Simplifier<'f> {
    program: &'f Program,
    vars: &'f [VarInfo],
    /// By variable: how often it is used.
    uses: Vec<usize>,
    /// Kept up to date as jumps are copied and removed.
    jump_counts: OrderedMap<JoinId, usize>,
    /// The join points around this point that only compute a value: their one parameter is a
    /// temporary.
    value_joins: Vec<JoinId>,
    is_constructor: bool,
}

impl Simplifier<'_> {
    fn block(&mut self, block: &mut Block) {
        let mut out = Vec::with_capacity(block.len());
        for mut step in std::mem::take(block) {
            let outer_joins = self.value_joins.len();
            if let Step::Block(join, _) = &step
                && let [param] = join.params[..]
                && self.vars[param.0].is_temporary
            {
                self.value_joins.push(join.id);
            }
            for inner in step.blocks_mut() {
                self.block(inner);
            }
            self.value_joins.truncate(outer_joins);
            self.push(&mut out, step);
        }
        *block = self.with_arm_inlined(out);
    }

    /// The blocks of `step` are already simplified.
    fn push(&mut self, out: &mut Block, step: Step) {
        match step {
            Step::Block(join, body) => self.push_block(out, join, body),
            Step::Jump(jump) => self.push_jump(out, jump),
            Step::IfSet(test) if test.var.is_none() => {
                let branch = self.null_test(*test);
                self.push_inlining(out, branch);
            }
            Step::If(condition, yes, no) => {
                let branch = self.branch(condition, yes, no);
                self.push_inlining(out, branch);
            }
            step => self.push_inlining(out, step),
        }
    }

    fn jumps_to(&self, join: JoinId) -> usize {
        self.jump_counts.get(&join).copied().unwrap_or(0)
    }
}
