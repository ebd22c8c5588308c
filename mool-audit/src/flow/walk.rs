//! Walks the blocks of one body until no path adds anything.

use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;

use super::path::{Path, Paths};
use super::value::{Address, Doubt, Reason, Value};
use super::{Analysis, Cause, Loss};
use crate::mir::{Block, BlockId, Body, Exit, Generics, Span, Statement, Terminator, Ty};
use crate::program::ItemId;

/// The slots of a path are the body's locals, then this many for the models of `std` to keep values
/// in, then one for what each reference among the arguments points to.
const SCRATCH_SLOTS: usize = 16;

pub fn first_pointee(body: &Body) -> usize {
    body.locals.len() + SCRATCH_SLOTS
}

/// The paths that some step leads to, each with its result.
pub type Outcomes<T = Value> = Vec<(Path, T)>;

pub(super) struct Walker<'w, 'p, 'a> {
    pub analysis: &'w mut Analysis<'p, 'a>,
    pub item: ItemId,
    pub body: &'w Body,
    pub generics: Generics,
    pub block: &'w Block,
    /// The place of what is being walked.
    pub span: Span,
    /// What is to blame if an object is dropped now.
    pub blame: Blame,
    /// All the paths that are at this block.
    pub rivals: Vec<Path>,
    pub losses: Vec<Loss>,
    pub known_losses: HashSet<Loss>,
    scratch_in_use: usize,
    /// How many more steps may be taken.
    budget: usize,
}

#[derive(Clone)]
pub struct Blame {
    pub span: Span,
    pub cause: Cause,
    pub variable: Option<Rc<str>>,
}

/// Paths that leave by different exits are kept apart until their drops are done.
type Point = (BlockId, Option<Exit>);

impl<'w, 'p, 'a> Walker<'w, 'p, 'a> {
    pub fn new(
        analysis: &'w mut Analysis<'p, 'a>,
        item: ItemId,
        body: &'w Body,
        generics: Generics,
    ) -> Self {
        let span = analysis.program.items[item].span;
        Walker {
            analysis,
            item,
            body,
            generics,
            block: &body.blocks[0],
            span,
            blame: Blame { span, cause: Cause::EndOfScope, variable: None },
            rivals: Vec::new(),
            losses: Vec::new(),
            known_losses: HashSet::new(),
            scratch_in_use: 0,
            budget: 20_000 + 300 * body.blocks.len(),
        }
    }

    /// The paths that return, unless the body is too large.
    pub fn walk(&mut self, entry: Path) -> Option<Vec<Path>> {
        let body = self.body;
        let mut returned = Vec::new();
        let mut joins: BTreeMap<Point, Paths> = BTreeMap::new();
        let mut pending: BTreeMap<Point, Vec<Path>> = BTreeMap::from([((0, None), vec![entry])]);
        let mut point = (0, None);
        // Each sweep goes through the body once, so that loops in a row go round together.
        while let Some((&next, _)) = pending.range(point..).next().or(pending.first_key_value()) {
            point = next;
            let mut paths = pending.remove(&point)?;
            self.block = &body.blocks[point.0];
            self.span = self.block.span;
            let doubt = self.doubt(Reason::Merged);
            if self.block.is_join {
                let known = joins.entry(point).or_default();
                for path in paths {
                    known.add(path, doubt);
                }
                (paths, self.rivals) = (known.changed(), known.all());
            } else {
                if paths.len() > Paths::MOST {
                    paths = Paths::merged(paths, doubt);
                }
                self.rivals.clone_from(&paths);
            }
            let exit = point.1;
            for path in paths {
                if !self.take_step() {
                    return None;
                }
                for (path, next) in self.walk_block(path, exit) {
                    let exit = exit.or(self.block.exit.filter(|_| path.holds_more_than_result()));
                    match next {
                        Some(next) => {
                            let exit = exit.filter(|exit| exit.reaches(&body.blocks[next]));
                            pending.entry((next, exit)).or_default().push(path);
                        }
                        None => returned.push(path),
                    }
                }
            }
        }
        self.take_step().then_some(returned)
    }

    /// Gives whether there is any budget left.
    pub fn take_step(&mut self) -> bool {
        self.budget = self.budget.saturating_sub(1);
        self.budget > 0
    }

    /// A path that returns has no next block.
    fn walk_block(&mut self, mut path: Path, exit: Option<Exit>) -> Outcomes<Option<BlockId>> {
        let block = self.block;
        for (statement, span) in &block.statements {
            self.span = *span;
            match statement {
                Statement::Dead(local) => path.set(&Address::of(*local), Value::Nothing),
                Statement::Assign(place, rvalue) => {
                    let value = self.evaluate(&mut path, rvalue, &place.ty);
                    self.write(&mut path, place, value);
                }
            }
        }
        self.span = block.span;
        let outcomes = match &block.terminator {
            Terminator::Return => return vec![(path, None)],
            Terminator::Unreachable => Vec::new(),
            Terminator::Goto(next) => vec![(path, *next)],
            Terminator::Switch { subject, cases, otherwise } => {
                self.switch(path, subject, cases, *otherwise)
            }
            Terminator::Drop(place, next) => {
                self.drop_place(&mut path, place, *next, exit);
                vec![(path, *next)]
            }
            // A call that never returns ends the program or panics, and neither is a leak.
            Terminator::Call { next: None, .. } => Vec::new(),
            Terminator::Call { result, function, arguments, next: Some(next) } => {
                let outcomes = self.call_operand(path, function, arguments, &result.ty);
                let assign = |(mut path, value)| {
                    self.write(&mut path, result, value);
                    (path, *next)
                };
                outcomes.into_iter().map(assign).collect()
            }
        };
        outcomes.into_iter().map(|(path, next)| (path, Some(next))).collect()
    }

    /// A type of this body, in the call that is being walked.
    pub fn actual(&self, ty: &Ty) -> Ty {
        self.generics.apply(ty)
    }

    pub fn doubt(&self, reason: Reason) -> Doubt {
        Doubt { reason, span: Some(self.span) }
    }

    /// Keeps `value` in a slot while `work` is done, and gives back what has become of it.
    pub fn with_slot<T>(
        &mut self,
        mut path: Path,
        value: Value,
        work: impl FnOnce(&mut Self, Path, &Address) -> Outcomes<T>,
    ) -> Outcomes<(Value, T)> {
        if self.scratch_in_use == SCRATCH_SLOTS {
            self.budget = 0;
            return Vec::new();
        }
        let address = Address::of(self.body.locals.len() + self.scratch_in_use);
        path.set(&address, value);
        self.scratch_in_use += 1;
        let outcomes = work(self, path, &address);
        self.scratch_in_use -= 1;
        let take_back = |(mut path, result): (Path, T)| {
            let value = path.take(&address);
            (path, (value, result))
        };
        outcomes.into_iter().map(take_back).collect()
    }

    /// Goes on from each outcome.
    pub fn then<T, U>(
        &mut self,
        outcomes: Outcomes<T>,
        mut next: impl FnMut(&mut Self, Path, T) -> Outcomes<U>,
    ) -> Outcomes<U> {
        let mut all = Vec::new();
        for (path, result) in outcomes {
            if self.take_step() {
                all.extend(next(self, path, result));
            }
        }
        all
    }

    /// Changes the result of each outcome.
    pub fn map<T, U>(
        &mut self,
        outcomes: Outcomes<T>,
        mut change: impl FnMut(&mut Self, &mut Path, T) -> U,
    ) -> Outcomes<U> {
        let changed = |(mut path, result)| {
            let result = change(self, &mut path, result);
            (path, result)
        };
        outcomes.into_iter().map(changed).collect()
    }
}
