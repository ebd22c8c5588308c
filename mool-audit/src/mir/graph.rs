//! Puts a body's blocks in order, and finds its loops and its early exits.
//!
//! An *exit* is a `?`, `return`, `break` or `continue`. Several exits share the drops that follow
//! them, and those have the span of a closing brace, so a loss is blamed on the exit that led there:
//!
//! ```text
//! if n > 0 { return 0; }      bb2: _0 = const 0; goto bb7      at `return 0`
//! t.commit()                  …
//! }                           bb7: drop(_2)                    at `}`
//! ```
//!
//! Nothing marks that `goto` but a local of type `!`, which has the span of the block that it ends.

use std::collections::{BTreeMap, HashSet};

use super::{
    Block, BlockId, Exit, Operand, Span, Statement, Subject, Terminator, Variable, macros,
};

pub(super) fn arrange(blocks: Vec<Block>, locals: &[Variable], home: Option<Span>) -> Vec<Block> {
    let mut blocks = in_reverse_postorder(blocks);
    let mut predecessors = vec![Vec::new(); blocks.len()];
    for (id, block) in blocks.iter().enumerate() {
        for next in block.terminator.successors() {
            predecessors[next].push(id);
        }
    }
    for (id, block) in blocks.iter_mut().enumerate() {
        block.is_join = predecessors[id].len() > usize::from(id > 0);
        block.only_ends_scopes = only_ends_scopes(block);
    }
    find_loops(&mut blocks, &predecessors);
    let jumps = jumps(&blocks, &predecessors, locals);
    let mut returns = macros::returns(&blocks);
    returns.retain(|(id, _)| !jumps.contains(id));
    macros::leave_macros(&mut blocks, &predecessors, locals, home);
    macros::mark_returns(&mut blocks, &predecessors, locals, &returns);
    find_panics(&mut blocks);
    let mut loops: Vec<Option<Span>> = Vec::new();
    for id in 0..blocks.len() {
        let before = || predecessors[id].iter().copied().filter(|&from| from < id);
        // A block that leaves a loop is not part of it, but its span is.
        let own = blocks[id].in_loop.map(|first| blocks[first].span);
        let inherited = before().next().and_then(|from| loops[from]);
        let is_around = |it: &Span| blocks[id].in_loop != Some(id) && it.contains(blocks[id].span);
        loops.push(inherited.filter(is_around).or(own));
        let is_plain =
            |from: BlockId| blocks[from].is_reached_without_exit && blocks[from].exit.is_none();
        let is_reached_without_exit = !blocks[id].only_ends_scopes || before().any(is_plain);
        let block = &mut blocks[id];
        block.is_reached_without_exit = is_reached_without_exit;
        block.exit = match &block.terminator {
            Terminator::Call { function: Operand::Function(function), .. }
                if &*function.name == "from_residual" =>
            {
                Some(Exit::QuestionMark(block.span.last_character()))
            }
            _ if jumps.contains(&id) => Some(Exit::Jump { span: block.span, around: loops[id] }),
            _ => block.exit,
        };
    }
    blocks
}

fn in_reverse_postorder(mut blocks: Vec<Block>) -> Vec<Block> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; blocks.len()];
    let mut stack = vec![(0, blocks[0].terminator.successors())];
    is_seen[0] = true;
    while let Some((block, rest)) = stack.last_mut() {
        match rest.pop() {
            Some(next) if is_seen[next] => {}
            Some(next) => {
                is_seen[next] = true;
                stack.push((next, blocks[next].terminator.successors()));
            }
            None => {
                order.push(*block);
                stack.pop();
            }
        }
    }
    order.reverse();
    let mut position = vec![0; blocks.len()];
    for (new, &old) in order.iter().enumerate() {
        position[old] = new;
    }
    let renumbered = |old: BlockId| {
        let mut block = std::mem::take(&mut blocks[old]);
        match &mut block.terminator {
            Terminator::Goto(next)
            | Terminator::Drop(_, next)
            | Terminator::Call { next: Some(next), .. } => *next = position[*next],
            Terminator::Switch { cases, otherwise, .. } => {
                for next in cases.iter_mut().map(|case| &mut case.1).chain([otherwise]) {
                    *next = position[*next];
                }
            }
            _ => {}
        }
        block
    };
    order.into_iter().map(renumbered).collect()
}

fn only_ends_scopes(block: &Block) -> bool {
    let is_work = |(statement, span): &(Statement, Span)| {
        matches!(statement, Statement::Assign(..)) && span.is_wide()
    };
    !block.span.is_wide() && !block.statements.iter().any(is_work)
}

fn find_panics(blocks: &mut [Block]) {
    for id in (0..blocks.len()).rev() {
        let panics = |next: &BlockId| *next > id && blocks[*next].always_panics;
        blocks[id].always_panics = match &blocks[id].terminator {
            Terminator::Return | Terminator::Unreachable => false,
            terminator => terminator.successors().iter().all(panics),
        };
    }
}

/// Inner loops are found first, and an outer one steps over each by its first block.
fn find_loops(blocks: &mut [Block], predecessors: &[Vec<BlockId>]) {
    let mut outer: Vec<Option<BlockId>> = vec![None; blocks.len()];
    for first in (0..blocks.len()).rev() {
        let mut pending: Vec<BlockId> =
            predecessors[first].iter().copied().filter(|&from| from >= first).collect();
        if pending.is_empty() {
            continue;
        }
        blocks[first].in_loop = Some(first);
        while let Some(mut id) = pending.pop() {
            while let Some(around) = outer[id] {
                id = around;
            }
            if id > first {
                outer[id] = Some(first);
                blocks[id].in_loop.get_or_insert(first);
                pending.extend(&predecessors[id]);
            }
        }
        mark_driver(blocks, first);
    }
}

fn mark_driver(blocks: &mut [Block], first: BlockId) {
    let mut id = first;
    while let [next] = blocks[id].terminator.successors()[..]
        && next > id
    {
        if let Terminator::Call { result, .. } = &blocks[id].terminator
            && let switch @ Terminator::Switch { subject: Subject::VariantOf(tested), .. } =
                &blocks[next].terminator
            && tested == result
        {
            let leaves = |&target: &BlockId| {
                let block = &blocks[target];
                block.in_loop != Some(first) && !matches!(block.terminator, Terminator::Unreachable)
            };
            blocks[id].drives_loop = switch.successors().iter().any(leaves);
        }
        id = next;
    }
}

/// The blocks that end in a `return`, `break` or `continue`.
fn jumps(blocks: &[Block], predecessors: &[Vec<BlockId>], locals: &[Variable]) -> HashSet<BlockId> {
    let mut gotos: BTreeMap<_, Vec<BlockId>> = BTreeMap::new();
    for (id, block) in blocks.iter().enumerate() {
        if matches!(block.terminator, Terminator::Goto(_)) && block.span.is_wide() {
            gotos.entry((block.span.file, block.span.end)).or_default().push(id);
        }
    }
    let firsts = blocks.iter().enumerate().filter(|(id, block)| block.in_loop == Some(*id));
    let loops: HashSet<Span> = firsts.map(|(_, block)| block.span).collect();
    let diverging = locals.iter().filter(|it| it.ty.primitive() == "!").filter_map(|it| it.span);
    let mut jumps = HashSet::new();
    for span in diverging.filter(|span| span.start <= span.end && !loops.contains(span)) {
        let last = gotos.range((span.file, span.start)..=(span.file, span.end)).rev();
        let inside = |ids: &Vec<BlockId>| -> Vec<BlockId> {
            ids.iter().copied().filter(|&id| span.contains(blocks[id].span)).collect()
        };
        let mut groups = last.map(|(_, ids)| inside(ids)).filter(|ids| !ids.is_empty());
        let mut ids = groups.next().unwrap_or_default();
        // The way around the block of an `if !…` has the span of that block, and does nothing.
        let is_around = |&id: &BlockId| {
            let is_inside = |from: &BlockId| span.contains(blocks[*from].span);
            let block = &blocks[id];
            block.span == span
                && block.statements.iter().all(|it| matches!(it.0, Statement::Dead(_)))
                && !predecessors[id].iter().any(is_inside)
        };
        if ids.iter().all(is_around) {
            ids = groups.next().unwrap_or(ids);
        }
        let widest = ids.iter().map(|&id| blocks[id].span).min();
        let is_jump = |&id: &BlockId| Some(blocks[id].span) == widest;
        if widest.is_some_and(|span| !loops.contains(&span)) {
            jumps.extend(ids.into_iter().filter(is_jump));
        }
    }
    jumps
}
