//! Finds places in the user's own text for what a macro wrote, whose spans lie in its definition.

use std::collections::HashSet;

use super::{Block, BlockId, Exit, Span, Statement, Terminator, Variable};

/// Gives what a macro wrote the last span before it that lies in the function itself, which is
/// most often an argument of that macro.
pub(super) fn leave_macros(
    blocks: &mut [Block],
    predecessors: &[Vec<BlockId>],
    locals: &[Variable],
    home: Option<Span>,
) {
    let start = home.or(locals[0].span).unwrap_or_default();
    let returns = blocks.iter().filter(|block| matches!(block.terminator, Terminator::Return));
    let end =
        returns.map(|block| block.span).filter(|it| it.file == start.file && it.end > start.end);
    let end = end.map(|span| span.end).max().unwrap_or((u32::MAX, 0));
    let parameters = locals.iter().skip(1).take_while(|it| it.name.is_some());
    let first = parameters.filter_map(|it| it.span).filter(|it| it.file == start.file);
    let first = first.map(|span| span.start).fold((start.start.0, 0), std::cmp::min);
    let function = Span { start: first, end, ..start };
    for id in 0..blocks.len() {
        let before = predecessors[id].first().filter(|&&from| from < id);
        let mut last = before.map_or(start, |&from| blocks[from].span);
        let block = &mut blocks[id];
        for span in block.statements.iter_mut().map(|it| &mut it.1).chain([&mut block.span]) {
            if function.contains(*span) {
                last = *span;
            }
            *span = last;
        }
    }
}

/// The blocks that end in a `return` with a value, such as that of `bail!`, each with its span. The
/// value's span begins one word after the jump's.
pub(super) fn returns(blocks: &[Block]) -> Vec<(BlockId, Span)> {
    let statements = blocks.iter().flat_map(|block| &block.statements);
    let assignments =
        statements.filter(|(statement, _)| matches!(statement, Statement::Assign(..)));
    let values: HashSet<Span> = assignments.map(|&(_, span)| span).collect();
    let as_return = |(id, Block { terminator, span, .. }): (BlockId, &Block)| {
        let start = (span.start.0, span.start.1.saturating_add("return ".len() as u32));
        let is_goto = matches!(terminator, Terminator::Goto(_));
        (is_goto && values.contains(&Span { start, ..*span })).then_some((id, *span))
    };
    blocks.iter().enumerate().filter_map(as_return).collect()
}

/// Makes an exit of each of the [`returns`] that a macro wrote.
pub(super) fn mark_returns(
    blocks: &mut [Block],
    predecessors: &[Vec<BlockId>],
    locals: &[Variable],
    returns: &[(BlockId, Span)],
) {
    const MOST_BLOCKS_OF_A_MACRO: usize = 32;
    let before = |&id: &BlockId| predecessors[id].first().copied().filter(|&from| from < id);
    for &(id, written) in returns {
        // The last block may only end a scope, or have the span of all that is around it.
        let way = std::iter::successors(Some(id), before).take(MOST_BLOCKS_OF_A_MACRO);
        let last = way.map(|id| blocks[id].span).filter(|span| span.is_wide()).max();
        if let Some(last) = last.filter(|_| blocks[id].span != written) {
            blocks[id].exit = ended_block(last, blocks, locals).map(Exit::Macro);
        }
    }
}

/// The user's braces that a macro's `return` ends. `last` is the last of the user's code before it.
fn ended_block(last: Span, blocks: &[Block], locals: &[Variable]) -> Option<Span> {
    let diverging = locals.iter().filter(|it| it.ty.primitive() == "!").filter_map(|it| it.span);
    let mut later: Vec<Span> =
        diverging.filter(|span| span.file == last.file && span.end > last.end).collect();
    later.sort_by_key(|span| span.end);
    // One that has code of the user's, but not `last`, is another branch.
    let has_code = |span: &Span| blocks.iter().any(|block| span.contains(block.span));
    later.into_iter().find(|span| span.contains(last) || !has_code(span))
}
