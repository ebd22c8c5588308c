//! Removes the variables that nothing needs.

use super::{Arm, Block, Function, JoinId, Pattern, Step, Success, Value, Var};
use crate::ordered::OrderedMap;

pub fn prune(function: &mut Function) {
    let mut needs = Needs {
        of_var: vec![Vec::new(); function.vars.len()],
        always: Vec::new(),
        params: OrderedMap::default(),
    };
    function.body.iter().for_each(|step| step.walk(&mut |step| needs.note(step)));
    let mut is_needed = vec![false; function.vars.len()];
    while let Some(var) = needs.always.pop() {
        is_needed[var.0] = true;
        needs.always.append(&mut needs.of_var[var.0]);
    }
    let sweep = Sweep { is_needed, params: needs.params };
    sweep.block(&mut function.body);
    function.params.iter_mut().for_each(|param| sweep.part(param));
    function.fields.retain(|(_, var)| sweep.is_needed[var.0]);
}

struct Needs {
    of_var: Vec<Vec<Var>>,
    always: Vec<Var>,
    params: OrderedMap<JoinId, Vec<Var>>,
}

impl Needs {
    fn note(&mut self, step: &Step) {
        let receivers = match step {
            Step::Let(var, value) if value.is_pure() => vec![*var],
            Step::Do(value) if value.is_pure() => return,
            Step::Separate { from, taken, left } => {
                return taken
                    .iter()
                    .chain([left])
                    .for_each(|part| self.of_var[part.0].extend(from.var()));
            }
            Step::Spawn { captures, .. } => captures.iter().map(|&(inner, _)| inner).collect(),
            Step::Jump(jump) => self.params[&jump.to].clone(),
            Step::Loop(repeated) => {
                self.params.entry(repeated.top.id).or_insert(repeated.top.params.clone()).clone()
            }
            Step::Block(join, _) => {
                return drop(self.params.insert(join.id, join.params.clone()));
            }
            _ => return step.walk_values(&mut |value| self.always.extend(value.var())),
        };
        for (receiver, value) in receivers.into_iter().zip(step.values()) {
            value.walk(&mut |value| self.of_var[receiver.0].extend(value.var()));
        }
    }
}

struct Sweep {
    is_needed: Vec<bool>,
    params: OrderedMap<JoinId, Vec<Var>>,
}

impl Sweep {
    fn block(&self, block: &mut Block) {
        *block = std::mem::take(block).into_iter().filter_map(|step| self.step(step)).collect();
    }

    fn step(&self, mut step: Step) -> Option<Step> {
        let is_needed = |var: &Var| self.is_needed[var.0];
        match &mut step {
            Step::Let(var, _) if is_needed(var) => {}
            Step::Let(_, value) | Step::Do(value) => {
                return (!value.is_pure())
                    .then(|| Step::Do(std::mem::replace(value, Value::null())));
            }
            Step::Separate { taken, left, .. } if is_needed(left) => self.part(taken),
            Step::Separate { from, taken, .. } => {
                return taken.filter(is_needed).map(|taken| Step::Let(taken, from.clone()));
            }
            Step::Spawn { captures, .. } => captures.retain(|(inner, _)| is_needed(inner)),
            Step::Jump(jump) => self.args(jump.to, &mut jump.args),
            Step::Block(join, _) => join.params.retain(is_needed),
            Step::Loop(repeated) => {
                self.args(repeated.top.id, &mut repeated.start);
                repeated.top.params.retain(is_needed);
            }
            Step::IfSet(test) => self.part(&mut test.var),
            Step::Split(_, cases) => cases.iter_mut().for_each(|(_, var, _)| self.part(var)),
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
        step.blocks_mut().into_iter().for_each(|block| self.block(block));
        Some(step)
    }

    fn args(&self, label: JoinId, args: &mut Vec<Value>) {
        let mut params = self.params[&label].iter();
        args.retain(|_| params.next().is_some_and(|param| self.is_needed[param.0]));
    }

    fn arms(&self, arms: &mut [Arm]) {
        arms.iter_mut().for_each(|arm| self.pattern(&mut arm.pattern));
    }

    fn pattern(&self, pattern: &mut Pattern) {
        pattern.places.iter_mut().chain([&mut pattern.value]).for_each(|part| self.part(part));
    }

    fn part(&self, part: &mut Option<Var>) {
        part.take_if(|var| !self.is_needed[var.0]);
    }
}
