//! Removes the variables that nothing needs.
//!
//! A variable is *needed* if a step with an effect uses it, or if it goes into a needed variable:
//! through a pure `let`, a jump or a capture. So a variable that a loop only passes to itself goes.
//!
//! ```text
//! before                          after
//! let a = 1                       let b = 2
//! let b = 2                       do size()
//! let c = size()                  loop top() { print b; jump top() }
//! loop top(d = a) {
//!     print b; jump top(d)
//! }
//! ```

use super::{Arm, Block, Function, Join, JoinId, Pattern, Step, Success, Value, Var};
use crate::ordered::OrderedMap;

pub fn prune(function: &mut Function) {
    let mut uses = Uses {
        sources: vec![Vec::new(); function.vars.len()],
        roots: Vec::new(),
        params: OrderedMap::default(),
    };
    for step in &function.body {
        step.walk(&mut |step| uses.note(step));
    }

    let mut is_needed = vec![false; function.vars.len()];
    let mut pending = uses.roots;
    while let Some(var) = pending.pop() {
        is_needed[var.0] = true;
        pending.append(&mut uses.sources[var.0]);
    }

    let sweep = Sweep { is_needed, params: uses.params };
    sweep.block(&mut function.body);
    for param in &mut function.params {
        sweep.binding(param);
    }
    function.fields.retain(|(_, var)| sweep.is_needed[var.0]);
}

struct Uses {
    /// By variable: the variables that are needed if it is.
    sources: Vec<Vec<Var>>,
    /// The variables that are needed in any case.
    roots: Vec<Var>,
    /// The parameters of each join point, which is met before the jumps to it.
    params: OrderedMap<JoinId, Vec<Var>>,
}

impl Uses {
    fn note(&mut self, step: &Step) {
        match step {
            Step::Let(var, value) if value.is_pure() => self.flows_into(*var, value),
            Step::Do(value) if value.is_pure() => {}
            Step::Separate { from, taken, left } => {
                self.flows_into(*left, from);
                if let Some(taken) = taken {
                    self.flows_into(*taken, from);
                }
            }
            Step::Spawn { captures, .. } => {
                for (inner, value) in captures {
                    self.flows_into(*inner, value);
                }
            }
            Step::Block(join, _) => self.declare(join),
            Step::Loop(repeated) => {
                self.declare(&repeated.top);
                self.pass(repeated.top.id, &repeated.start);
                if let Some(each) = &repeated.each {
                    each.list.walk_vars(&mut |var| self.roots.push(var));
                }
            }
            Step::Jump(jump) => self.pass(jump.to, &jump.args),
            _ => step.walk_vars(&mut |var| self.roots.push(var)),
        }
    }

    fn declare(&mut self, join: &Join) {
        self.params.insert(join.id, join.params.clone());
    }

    fn pass(&mut self, join: JoinId, args: &[Value]) {
        for (param, arg) in self.params[&join].clone().into_iter().zip(args) {
            self.flows_into(param, arg);
        }
    }

    fn flows_into(&mut self, var: Var, value: &Value) {
        value.walk_vars(&mut |source| self.sources[var.0].push(source));
    }
}

struct Sweep {
    is_needed: Vec<bool>,
    /// The parameters of each join point, as they were before the sweep.
    params: OrderedMap<JoinId, Vec<Var>>,
}

impl Sweep {
    fn block(&self, block: &mut Block) {
        let steps = std::mem::take(block).into_iter();
        *block = steps.filter_map(|step| self.what_is_left(step)).collect();
    }

    fn what_is_left(&self, step: Step) -> Option<Step> {
        match step {
            Step::Let(var, _) if self.is_needed[var.0] => Some(step),
            Step::Let(_, value) | Step::Do(value) if value.is_pure() => None,
            Step::Let(_, value) | Step::Do(value) => Some(Step::Do(value)),
            Step::Separate { from, taken, left } if !self.is_needed[left.0] => match taken {
                Some(taken) if self.is_needed[taken.0] => Some(Step::Let(taken, from)),
                _ => None,
            },
            mut step => {
                self.bindings_of(&mut step);
                for block in step.blocks_mut() {
                    self.block(block);
                }
                Some(step)
            }
        }
    }

    fn bindings_of(&self, step: &mut Step) {
        let is_needed = |var: &Var| self.is_needed[var.0];
        match step {
            Step::Separate { taken, .. } => self.binding(taken),
            Step::Spawn { captures, .. } => captures.retain(|(inner, _)| is_needed(inner)),
            Step::Jump(jump) => self.args(jump.to, &mut jump.args),
            Step::Block(join, _) => join.params.retain(is_needed),
            Step::Loop(repeated) => {
                self.args(repeated.top.id, &mut repeated.start);
                repeated.top.params.retain(is_needed);
                if let Some(each) = &mut repeated.each {
                    self.binding(&mut each.element);
                }
            }
            Step::IfSet(test) => self.binding(&mut test.var),
            Step::Split(_, cases) => {
                for (_, var, _) in cases {
                    self.binding(var);
                }
            }
            Step::Switch(_, arms) => self.arms(arms),
            Step::Call(call) => {
                self.arms(call.failure.as_mut_slice());
                match &mut call.success {
                    Success::Next(pattern) => self.pattern(pattern),
                    Success::Sides(arms) => self.arms(arms),
                    Success::Never => {}
                }
            }
            _ => {}
        }
    }

    fn args(&self, join: JoinId, args: &mut Vec<Value>) {
        let pairs = self.params[&join].iter().zip(std::mem::take(args));
        *args = pairs.filter(|(param, _)| self.is_needed[param.0]).map(|(_, arg)| arg).collect();
    }

    fn arms(&self, arms: &mut [Arm]) {
        for arm in arms {
            self.pattern(&mut arm.pattern);
        }
    }

    fn pattern(&self, pattern: &mut Pattern) {
        let Pattern { places, values, returned } = pattern;
        for part in places.iter_mut().chain(values).chain(returned) {
            self.binding(part);
        }
    }

    fn binding(&self, binding: &mut Option<Var>) {
        *binding = binding.filter(|var| self.is_needed[var.0]);
    }
}
