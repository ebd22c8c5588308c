//! The parts of steps and values.

use super::{
    Answer, Block, CallStep, Invocation, JoinId, Step, Success, Target, Value, ValueKind, Var,
};
use crate::ordered::OrderedMap;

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

            /// The blocks of a last step, one of which is the last to run.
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
        self.operands().into_iter().for_each(|operand| operand.walk(visit));
    }

    pub(super) fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Value)) {
        self.operands_mut().into_iter().for_each(|operand| operand.walk_mut(visit));
        visit(self);
    }
}

impl Step {
    /// Visits this step and all inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Step)) {
        visit(self);
        self.blocks().into_iter().flatten().for_each(|step| step.walk(visit));
    }

    /// Visits each value outside its blocks, at any depth.
    pub fn walk_values(&self, visit: &mut impl FnMut(&Value)) {
        self.values().into_iter().for_each(|value| value.walk(visit));
    }

    pub fn mentions(&self, var: Var) -> bool {
        let mut found = false;
        self.walk(&mut |step| step.walk_values(&mut |value| found |= value.var() == Some(var)));
        found
    }

    /// The jumps to `label` with which a block that ends in this step can end.
    pub fn last_jumps(&self, label: JoinId) -> usize {
        match self {
            Self::Jump(jump) => usize::from(jump.to == label),
            _ => self
                .last_blocks()
                .into_iter()
                .filter_map(|block| block.last())
                .map(|last| last.last_jumps(label))
                .sum(),
        }
    }
}

impl super::Function {
    /// The number of jumps to each label that has any.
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
