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
                    Literal(_) | This | Var { .. } | Field(_) => Vec::new(),
                    Known(one) | Not(one) | IsNull(one) | Negate(one, _) => vec![one],
                    And(two) | Or(two) | Compare(_, two) | Arithmetic(_, _, two) => two.$iter().collect(),
                    Call(invocation) => invocation.$operands(),
                    Concat(parts) | Label(_, _, parts) | Collection(parts) => parts.$iter().collect(),
                    Builtin(call) => {
                        let super::BuiltinCall { receiver, args, .. } = &$($mut)? **call;
                        receiver.$iter().chain(args).collect()
                    }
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
                    Assign(value, place) => vec![value, place],
                    IfSet(test) => vec![&$($mut)? test.subject],
                    Call(call) => call.invocation.$operands(),
                    Spawn { captures, .. } => captures.$iter().map(|(_, value)| value).collect(),
                    Loop(repeated) => {
                        let super::Loop { start, each, .. } = &$($mut)? **repeated;
                        start.$iter().chain(each.$iter().map(|each| &$($mut)? each.list)).collect()
                    }
                    Jump(jump) => jump.args.$iter().collect(),
                    Exit(exit) => {
                        let answer = match &$($mut)? exit.answer {
                            Answer::Whole(value) | Answer::Failure(value) => vec![value],
                            Answer::Side(_, values) => values.$iter().collect(),
                        };
                        let fields = exit.fields.$iter().map(|(_, value)| value);
                        answer.into_iter().chain(fields).chain(exit.returned.$iter()).collect()
                    }
                    Block(..) | EndOfThread => Vec::new(),
                }
            }

            pub fn $blocks(&$($mut)? self) -> Vec<&$($mut)? Block> {
                match self {
                    Step::Spawn { body, .. } | Step::Block(_, body) => vec![body],
                    Step::Loop(repeated) => {
                        let super::Loop { body, each, .. } = &$($mut)? **repeated;
                        [body].into_iter().chain(each.$iter().map(|each| &$($mut)? each.done)).collect()
                    }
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
                let rounds = usize::from(matches!(self, Step::Loop(_)));
                self.$blocks().split_off(rounds)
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

    /// For each of its [blocks](Self::blocks), the variables that it defines for that block alone.
    pub(super) fn defines_in_blocks(&self) -> Vec<Vec<Var>> {
        match self {
            Self::Spawn { captures, .. } => vec![captures.iter().map(|&(var, _)| var).collect()],
            Self::Loop(repeated) => match &repeated.each {
                Some(each) => vec![Vec::from_iter(each.element), Vec::new()],
                None => vec![Vec::new()],
            },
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
    pub fn vars(&self) -> Vec<Var> {
        self.places.iter().chain(&self.values).chain(&self.returned).flatten().copied().collect()
    }
}

impl Answer {
    pub fn values(&self) -> &[Value] {
        match self {
            Self::Whole(value) | Self::Failure(value) => std::slice::from_ref(value),
            Self::Side(_, values) => values,
        }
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
