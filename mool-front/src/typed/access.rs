//! What each step and each value does to its operands: looks at, takes or changes them.

use super::{BuiltinCall, Invocation, Passing, Receiver, Step, Target, Value, ValueKind, Var};
use crate::program::Lending;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// A reference will do.
    Look,
    /// It is moved, or else copied.
    Take,
    /// It is lent as `&mut`, or assigned.
    Change,
}

impl From<Passing> for Use {
    fn from(passing: Passing) -> Self {
        match passing {
            Passing::ByValue => Self::Take,
            Passing::Lent | Passing::Borrowed(Lending::Shared) => Self::Look,
            Passing::Borrowed(Lending::Mutable) => Self::Change,
        }
    }
}

impl Invocation {
    /// In the order of its operands.
    fn uses(&self) -> Vec<Use> {
        let receiver = match (&self.target, self.interface.receiver) {
            (Target::Object(_), Receiver::Consumed(_)) => Some(Use::Take),
            (Target::Object(_), Receiver::BorrowedMut(_)) => Some(Use::Change),
            (Target::Object(_), _) => Some(Use::Look),
            _ => None,
        };
        let params = self.interface.params.iter().map(|param| param.passing);
        let inputs = self.interface.inputs.iter().map(|input| input.passing);
        receiver.into_iter().chain(params.chain(inputs).map(Use::from)).collect()
    }
}

impl BuiltinCall {
    fn uses(&self) -> Vec<Use> {
        let builtin = self.used.builtin;
        let receiver = self
            .receiver
            .as_ref()
            .map(|_| if builtin.changes_receiver() { Use::Change } else { Use::Look });
        let argument = if builtin.stores_arguments() { Use::Take } else { Use::Look };
        receiver.into_iter().chain(self.args.iter().map(|_| argument)).collect()
    }
}

impl Value {
    /// Visits each variable inside, given how the value itself is used.
    pub fn walk_uses(&self, own: Use, visit: &mut impl FnMut(&Value, Var, Use)) {
        let operands = self.operands();
        let uses = match &self.kind {
            &ValueKind::Var { var, .. } => return visit(self, var, own),
            ValueKind::Known(_) => vec![own],
            ValueKind::Call(invocation) => invocation.uses(),
            ValueKind::Builtin(call) => call.uses(),
            ValueKind::Label(..) | ValueKind::Collection(_) => vec![Use::Take; operands.len()],
            _ => vec![Use::Look; operands.len()],
        };
        for (operand, how) in operands.into_iter().zip(uses) {
            operand.walk_uses(how, visit);
        }
    }
}

impl Step {
    /// Its [values](Self::values), each with how it is used.
    pub(super) fn used_values(&self) -> Vec<(&Value, Use)> {
        let values = self.values();
        let mut uses = vec![Use::Take; values.len()];
        match self {
            Self::Call(call) => uses = call.invocation.uses(),
            Self::Assign(..) => uses[1] = Use::Change,
            Self::Print { .. } | Self::Keep(_) | Self::Fault(..) => uses[0] = Use::Look,
            Self::Switch(_, arms) if arms.iter().all(|arm| arm.pattern.vars().is_empty()) => {
                uses[0] = Use::Look
            }
            Self::Loop(repeated) if let Some(each) = &repeated.each => {
                // A list that is at its last use moves into the loop all the same.
                uses[values.len() - 1] =
                    if each.lending == Some(Lending::Mutable) { Use::Change } else { Use::Look };
            }
            _ => {}
        }
        values.into_iter().zip(uses).collect()
    }

    /// Visits each use of a variable outside its blocks.
    pub(super) fn walk_uses(&self, visit: &mut impl FnMut(&Value, Var, Use)) {
        for (value, how) in self.used_values() {
            value.walk_uses(how, visit);
        }
    }
}
