//! The parts of steps and values, for the passes that go over them.

use super::{
    Answer, Arm, Block, CallStep, Function, Invocation, JoinId, Pattern, Step, Success, Target,
    Value, ValueKind, Var,
};
use crate::ordered::OrderedMap;

/// Defines the accessors once for `&` and once for `&mut`.
macro_rules! parts {
    ($operands:ident, $values:ident, $blocks:ident, $last_blocks:ident, $iter:ident $(, $mut:tt)?) => {
        impl Invocation {
            fn $operands(&$($mut)? self) -> Vec<&$($mut)? Value> {
                match &$($mut)? self.target {
                    Target::Object(receiver) => [receiver].into_iter().chain(self.args.$iter()).collect(),
                    Target::Helper(_, inputs) => self.args.$iter().chain(inputs).collect(),
                    Target::New(_) | Target::Extern => self.args.$iter().collect(),
                }
            }
        }

        impl Value {
            /// In the order of evaluation.
            pub fn $operands(&$($mut)? self) -> Vec<&$($mut)? Value> {
                use ValueKind::*;
                match &$($mut)? self.kind {
                    Literal(_) | This | Var { .. } | Field(_) | Label(_, _, None) => Vec::new(),
                    Known(one) | Label(_, _, Some(one)) | Not(one) | IsNull(one) | Negate(one, _) => vec![one],
                    And(two) | Or(two) | Compare(_, two) | Arithmetic(_, _, two) => two.$iter().collect(),
                    Call(invocation) => invocation.$operands(),
                    Concat(parts) => parts.$iter().collect(),
                }
            }
        }

        impl Step {
            /// The values outside its blocks, in the order of evaluation.
            pub fn $values(&$($mut)? self) -> Vec<&$($mut)? Value> {
                use Step::*;
                match self {
                    Let(_, value) | Do(value) | Store(_, value) | Print { value, .. } | Separate { from: value, .. } => vec![value],
                    Drop(value) | Keep(value) | If(value, ..) | Split(value, _) | Switch(value, _) | Fault(value, _) => vec![value],
                    IfSet(test) => vec![&$($mut)? test.subject],
                    Call(call) => call.invocation.$operands(),
                    Spawn { captures, .. } => captures.$iter().map(|(_, value)| value).collect(),
                    Loop(repeated) => repeated.start.$iter().collect(),
                    Jump(jump) => jump.args.$iter().collect(),
                    Exit(exit) => {
                        let answer = match &$($mut)? exit.answer {
                            Answer::Whole(value) | Answer::Side(_, Some(value)) | Answer::Failure(value) => Some(value),
                            Answer::Side(_, None) => None,
                        };
                        answer.into_iter().chain(exit.fields.$iter().map(|(_, value)| value)).collect()
                    }
                    Block(..) | EndOfThread => Vec::new(),
                }
            }

            pub fn $blocks(&$($mut)? self) -> Vec<&$($mut)? Block> {
                match self {
                    Step::Spawn { body, .. } | Step::Block(_, body) => vec![body],
                    Step::Loop(repeated) => vec![&$($mut)? repeated.body],
                    Step::If(_, yes, no) => vec![yes, no],
                    Step::IfSet(test) => vec![&$($mut)? test.set, &$($mut)? test.unset],
                    Step::Split(_, cases) => cases.$iter().map(|(_, _, body)| body).collect(),
                    Step::Switch(_, arms) => arms.$iter().map(|arm| &$($mut)? arm.body).collect(),
                    Step::Call(call) => {
                        let CallStep { success, failure, .. } = &$($mut)? **call;
                        let sides = if let Success::Sides(arms) = success { Some(arms) } else { None };
                        sides.into_iter().flatten().chain(failure).map(|arm| &$($mut)? arm.body).collect()
                    }
                    _ => Vec::new(),
                }
            }

            /// The blocks in tail position: if this step is a terminator, one of them runs last.
            pub fn $last_blocks(&$($mut)? self) -> Vec<&$($mut)? Block> {
                if matches!(self, Step::Loop(_)) { Vec::new() } else { self.$blocks() }
            }
        }
    };
}

parts!(operands, values, blocks, last_blocks, iter);
parts!(operands_mut, values_mut, blocks_mut, last_blocks_mut, iter_mut, mut);

impl Value {
    /// Visits this value and all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Value)) {
        visit(self);
        for operand in self.operands() {
            operand.walk(visit);
        }
    }

    pub(super) fn walk_vars(&self, visit: &mut impl FnMut(Var)) {
        self.walk(&mut |value| {
            if let Some(var) = value.var() {
                visit(var);
            }
        });
    }

    pub(super) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Value)) {
        for operand in self.operands_mut() {
            operand.walk_mut(visit);
        }
        visit(self);
    }
}

impl Step {
    /// Visits this step and all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Step)) {
        visit(self);
        for step in self.blocks().into_iter().flatten() {
            step.walk(visit);
        }
    }

    /// Visits each value outside its blocks, at any depth.
    pub fn walk_values(&self, visit: &mut impl FnMut(&Value)) {
        for value in self.values() {
            value.walk(visit);
        }
    }

    /// Visits each use of a variable outside its blocks.
    pub(super) fn walk_vars(&self, visit: &mut impl FnMut(Var)) {
        for value in self.values() {
            value.walk_vars(visit);
        }
    }

    /// The variables that it defines for the steps that follow it.
    pub(super) fn defines(&self) -> Vec<Var> {
        match self {
            Self::Let(var, _) => vec![*var],
            Self::Separate { taken, left, .. } => taken.iter().chain([left]).copied().collect(),
            Self::Block(join, _) => join.params.clone(),
            Self::Call(call) => match &call.success {
                Success::Next(pattern) => pattern.vars(),
                Success::Sides(_) | Success::Never => Vec::new(),
            },
            _ => Vec::new(),
        }
    }

    /// For each of its [blocks](Self::blocks), the variables that it defines for that block.
    pub(super) fn defines_in_blocks(&self) -> Vec<Vec<Var>> {
        match self {
            Self::Spawn { captures, .. } => vec![captures.iter().map(|&(var, _)| var).collect()],
            Self::Loop(repeated) => vec![repeated.top.params.clone()],
            Self::IfSet(test) => vec![test.var.as_slice().to_vec(), Vec::new()],
            Self::Split(_, cases) => {
                cases.iter().map(|(_, var, _)| var.as_slice().to_vec()).collect()
            }
            Self::Switch(_, arms) => arms.iter().map(|arm| arm.pattern.vars()).collect(),
            Self::Call(call) => call
                .success
                .arms()
                .iter()
                .chain(&call.failure)
                .map(|arm| arm.pattern.vars())
                .collect(),
            _ => vec![Vec::new(); self.blocks().len()],
        }
    }

    pub fn mentions(&self, var: Var) -> bool {
        let mut found = false;
        self.walk(&mut |step| step.walk_vars(&mut |used| found |= used == var));
        found
    }

    /// How many jumps to `join` are in tail position, if this step is a terminator.
    pub fn last_jumps(&self, join: JoinId) -> usize {
        match self {
            Self::Jump(jump) => usize::from(jump.to == join),
            _ => self
                .last_blocks()
                .into_iter()
                .filter_map(|block| block.last())
                .map(|last| last.last_jumps(join))
                .sum(),
        }
    }
}

impl Success {
    pub(super) fn arms(&self) -> &[Arm] {
        match self {
            Self::Sides(arms) => arms,
            Self::Next(_) | Self::Never => &[],
        }
    }
}

impl Pattern {
    fn vars(&self) -> Vec<Var> {
        self.places.iter().chain([&self.value]).flatten().copied().collect()
    }
}

impl Function {
    /// The number of jumps to each join point that has any.
    pub fn jumps(&self) -> OrderedMap<JoinId, usize> {
        let mut jumps = OrderedMap::default();
        for step in &self.body {
            step.walk(&mut |step| {
                if let Step::Jump(jump) = step {
                    *jumps.entry(jump.to).or_default() += 1;
                }
            });
        }
        jumps
    }
}
