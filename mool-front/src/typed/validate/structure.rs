//! Scopes, terminators and the targets of jumps.

use crate::ordered::{OrderedMap, OrderedSet};
use crate::typed::error::{Broken, OrBroken, ensure};
use crate::typed::{Function, JoinId, Step, Success, Var, dump};

pub fn check(function: &Function) -> Result<(), Broken> {
    let mut checker = Checker {
        function,
        jumps: function.jumps(),
        scopes: vec![Scope::NotYetDefined; function.vars.len()],
        defined: Vec::new(),
        joins: OrderedSet::default(),
        threads: 0,
        loop_first_var: Var(0),
    };
    let fields = function.fields.iter().map(|&(_, var)| var);
    let inputs: Vec<Var> = fields.chain(function.params.iter().flatten().copied()).collect();
    checker.block(&inputs, &function.body)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Scope {
    NotYetDefined,
    /// It was defined inside this many `spawn`s, and no other thread sees it.
    Open {
        threads: usize,
    },
    Closed,
}

struct Checker<'f> {
    function: &'f Function,
    jumps: OrderedMap<JoinId, usize>,
    /// By variable.
    scopes: Vec<Scope>,
    /// The variables whose scope is open, each with the greatest of them up to itself.
    defined: Vec<(Var, Var)>,
    /// The join points around this point, in this thread.
    joins: OrderedSet<JoinId>,
    /// How many `spawn`s are around this point.
    threads: usize,
    /// That of the innermost loop around this point.
    loop_first_var: Var,
}

impl Checker<'_> {
    /// `bound` is defined for the block.
    fn block(&mut self, bound: &[Var], block: &[Step]) -> Result<(), Broken> {
        let outer = self.defined.len();
        self.define(bound)?;
        let (last, others) = block.split_last().or_broken("a block is empty")?;
        for step in others {
            ensure(!self.is_terminator(step), "a step follows a terminator")?;
            self.step(step)?;
        }
        ensure(self.is_terminator(last), "a block does not end in a terminator")?;
        self.step(last)?;
        self.close(outer);
        Ok(())
    }

    /// Ends the scope of all but the first `outer` variables.
    fn close(&mut self, outer: usize) {
        for (var, _) in self.defined.split_off(outer) {
            self.scopes[var.0] = Scope::Closed;
        }
    }

    fn is_terminator(&self, step: &Step) -> bool {
        match step {
            Step::Let(..)
            | Step::Do(_)
            | Step::Assign(..)
            | Step::Store(..)
            | Step::Print { .. }
            | Step::Separate { .. }
            | Step::Drop(_)
            | Step::Keep(_)
            | Step::Spawn { .. } => false,
            Step::Call(call) => !matches!(call.success, Success::Next(_)),
            Step::Block(join, _) => !self.jumps.contains_key(&join.id),
            Step::Loop(_)
            | Step::If(..)
            | Step::IfSet(_)
            | Step::Split(..)
            | Step::Switch(..)
            | Step::Jump(_)
            | Step::Exit(_)
            | Step::EndOfThread
            | Step::Fault(..) => true,
        }
    }

    fn step(&mut self, step: &Step) -> Result<(), Broken> {
        let mut used = Vec::new();
        step.walk_vars(&mut |var| used.push(var));
        for var in used {
            if self.scopes[var.0] != (Scope::Open { threads: self.threads }) {
                return Err(self.about(var, "is used outside its scope"));
            }
        }
        match step {
            Step::Jump(jump) => ensure(self.joins.contains(&jump.to), "a jump has no target")?,
            Step::Exit(_) => ensure(self.threads == 0, "a thread exits from its function")?,
            Step::EndOfThread => ensure(self.threads > 0, "a thread ends outside a `spawn`")?,
            Step::Block(join, _) => self.blocks_inside(join.id, step)?,
            Step::Loop(repeated) => {
                let all_outer_are_earlier =
                    self.defined.last().is_none_or(|&(_, greatest)| greatest < repeated.first_var);
                ensure(all_outer_are_earlier, "a loop takes an outer variable for its own")?;
                let outer = std::mem::replace(&mut self.loop_first_var, repeated.first_var);
                let outer_vars = self.defined.len();
                self.define(&repeated.top.params)?;
                self.blocks_inside(repeated.top.id, step)?;
                self.close(outer_vars);
                self.loop_first_var = outer;
            }
            Step::Spawn { .. } => {
                let outer_joins = std::mem::take(&mut self.joins);
                self.threads += 1;
                self.blocks(step)?;
                self.threads -= 1;
                self.joins = outer_joins;
            }
            _ => self.blocks(step)?,
        }
        self.define(&step.defines())
    }

    fn blocks_inside(&mut self, join: JoinId, step: &Step) -> Result<(), Broken> {
        ensure(self.joins.insert(join), "a join point is inside itself")?;
        self.blocks(step)?;
        self.joins.pop();
        Ok(())
    }

    fn blocks(&mut self, step: &Step) -> Result<(), Broken> {
        for (bound, block) in step.defines_in_blocks().iter().zip(step.blocks()) {
            self.block(bound, block)?;
        }
        Ok(())
    }

    fn define(&mut self, vars: &[Var]) -> Result<(), Broken> {
        for &var in vars {
            if self.scopes[var.0] != Scope::NotYetDefined {
                return Err(self.about(var, "is defined twice"));
            }
            if var < self.loop_first_var {
                return Err(self.about(var, "is defined in a loop that takes it for an outer one"));
            }
            self.scopes[var.0] = Scope::Open { threads: self.threads };
            let greatest = self.defined.last().map_or(var, |&(_, greatest)| greatest.max(var));
            self.defined.push((var, greatest));
        }
        Ok(())
    }

    fn about(&self, var: Var, problem: &str) -> Broken {
        Broken::new(format!("`{}` {problem}", dump::var_name(self.function, var)))
    }
}
