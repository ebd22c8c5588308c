//! Moves and last uses.
//!
//! `last_use` goes backwards, and this goes forwards, so they are unlikely to share a mistake. A use
//! that moves a value, or is marked as the last, ends its variable: no path may use it again. Any
//! other use is a *promise* that some path does, and all promises must be kept.

use crate::flow::trie::{NeedsCleanup, Trie};
use crate::ordered::OrderedMap;
use crate::program::Program;
use crate::typed::error::Broken;
use crate::typed::{Function, JoinId, Step, Use, Value, ValueKind, Var, dump, viewed};

/// With `has_marks`, the last uses have been marked.
pub fn check(program: &Program, function: &Function, has_marks: bool) -> Result<(), Broken> {
    let mut checker = Checker {
        program,
        function,
        has_marks,
        promises: Vec::new(),
        at_joins: OrderedMap::default(),
    };
    checker.block(&function.body, Statuses::new(function.vars.len()))?;
    match checker.promises.iter().find(|promise| !promise.is_kept && promise.parts.is_none()) {
        Some(promise) => Err(checker.about(promise.var, "has a last use that is not marked")),
        None => Ok(()),
    }
}

/// For each variable, what its latest use was, on the paths to one point.
type Statuses = Trie<Status>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Moved,
    MarkedLast,
    /// With its position among the promises.
    Promised(usize),
}

impl NeedsCleanup for Status {
    fn needs_cleanup(&self) -> bool {
        false
    }
}

struct Promise {
    var: Var,
    is_kept: bool,
    /// If it is no use itself, but stands for the promises of two paths that have met.
    parts: Option<[usize; 2]>,
}

struct Mention {
    var: Var,
    is_last: bool,
    moves: bool,
    is_through_view: bool,
}

struct Checker<'a> {
    program: &'a Program,
    function: &'a Function,
    has_marks: bool,
    promises: Vec<Promise>,
    at_joins: OrderedMap<JoinId, Vec<Statuses>>,
}

impl Checker<'_> {
    fn block(&mut self, block: &[Step], mut statuses: Statuses) -> Result<(), Broken> {
        for step in block {
            self.operands(step, &mut statuses)?;
            for inner in step.blocks() {
                self.block(inner, statuses.clone())?;
            }
            match step {
                Step::Jump(jump) => {
                    self.at_joins.entry(jump.to).or_default().push(statuses.clone())
                }
                Step::Block(join, _) => {
                    let paths = self.at_joins.swap_remove(&join.id).unwrap_or_default();
                    statuses = self.merge(statuses, &paths);
                }
                Step::Loop(repeated) => {
                    for path in self.at_joins.swap_remove(&repeated.top.id).unwrap_or_default() {
                        self.next_round(&statuses, &path, repeated.first_var)?;
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    fn operands(&mut self, step: &Step, statuses: &mut Statuses) -> Result<(), Broken> {
        let values = step.used_values();
        if let Step::Exit(_) = step {
            // An exit is done with each of its values before it evaluates the next.
            return values.chunks(1).try_for_each(|one| self.together(one, statuses));
        }
        self.together(&values, statuses)
    }

    /// Takes in the uses of values that are evaluated as one.
    fn together(
        &mut self,
        values: &[(&Value, Use)],
        statuses: &mut Statuses,
    ) -> Result<(), Broken> {
        let mut uses = Vec::new();
        for (value, how) in values {
            value.walk_uses(*how, &mut |value, var, how| self.collect(value, var, how, &mut uses));
        }
        uses.sort_by_key(|it| it.var);
        for of_var in uses.chunk_by(|a, b| a.var == b.var) {
            let var = of_var[0].var;
            if let Some(&earlier) = statuses.get(var.0) {
                self.use_again(var, earlier)?;
            }
            let moves = of_var.iter().filter(|it| it.moves).count();
            let is_marked = of_var.iter().any(|it| it.is_last);
            if moves > 1 {
                return Err(self.about(var, "is used after it has moved"));
            }
            if is_marked && of_var.len() > 1 {
                return Err(self.about(var, "is marked as last in a step that names it twice"));
            }
            // A variable that is named twice gets no mark, and so promises nothing.
            let promises =
                self.has_marks && !is_marked && matches!(of_var, [only] if !only.is_through_view);
            if promises {
                statuses.set(var.0, self.promise(var, None));
            }
            if moves == 1 {
                statuses.set(var.0, Status::Moved);
            } else if is_marked {
                statuses.set(var.0, Status::MarkedLast);
            }
        }
        Ok(())
    }

    fn collect(&self, value: &Value, var: Var, how: Use, uses: &mut Vec<Mention>) {
        let vars = &self.function.vars;
        let is_last = matches!(value.kind, ValueKind::Var { is_last: true, .. });
        let moves = how == Use::Take && vars[var.0].shape.is_moved(self.program);
        let sources = viewed(vars, var).map(|var| Mention {
            var,
            is_last: false,
            moves: false,
            is_through_view: true,
        });
        let all = sources.chain([Mention { var, is_last, moves, is_through_view: false }]);
        uses.extend(all.filter(|it| !vars[it.var.0].is_borrowed()));
    }

    fn use_again(&mut self, var: Var, earlier: Status) -> Result<(), Broken> {
        let mut pending = match earlier {
            Status::Moved => return Err(self.about(var, "is used after it has moved")),
            Status::MarkedLast => return Err(self.about(var, "is used after its last use")),
            Status::Promised(promise) => vec![promise],
        };
        while let Some(position) = pending.pop() {
            let promise = &mut self.promises[position];
            if !promise.is_kept {
                promise.is_kept = true;
                pending.extend(promise.parts.iter().flatten());
            }
        }
        Ok(())
    }

    /// Whatever a round has done to a variable from outside the loop, the next round can do again.
    fn next_round(
        &mut self,
        entry: &Statuses,
        path: &Statuses,
        first_var: Var,
    ) -> Result<(), Broken> {
        let mut repeated = Vec::new();
        path.changes_since(entry, &mut |var, &status| {
            if var < first_var.0 && entry.get(var) != Some(&status) {
                repeated.push((Var(var), status));
            }
        });
        repeated.into_iter().try_for_each(|(var, status)| self.use_again(var, status))
    }

    /// `paths` are the jumps out of a block that began with `entry`.
    fn merge(&mut self, entry: Statuses, paths: &[Statuses]) -> Statuses {
        let Some(first) = paths.first() else { return entry };
        let mut merged = first.clone();
        for pair in paths.windows(2) {
            pair[1].changes_since(&pair[0], &mut |var, &status| {
                let united = match (merged.get(var), status) {
                    _ if pair[0].get(var) == Some(&status) => return,
                    (Some(Status::Moved | Status::MarkedLast), _) => return,
                    (Some(&Status::Promised(a)), Status::Promised(b)) => {
                        self.promise(Var(var), Some([a, b]))
                    }
                    _ => status,
                };
                merged.set(var, united);
            });
        }
        merged
    }

    fn promise(&mut self, var: Var, parts: Option<[usize; 2]>) -> Status {
        self.promises.push(Promise { var, is_kept: false, parts });
        Status::Promised(self.promises.len() - 1)
    }

    fn about(&self, var: Var, problem: &str) -> Broken {
        Broken::new(format!("`{}` {problem}", dump::var_name(self.function, var)))
    }
}
