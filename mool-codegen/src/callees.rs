//! Finds the function that a call runs.

use mool_front::ordered::OrderedMap;
use mool_front::program::{MethodId, StateId};
use mool_front::typed::{Invocation, Role, Target, Typed};

pub struct Callees {
    outside_calls: OrderedMap<(Option<StateId>, MethodId), usize>,
}

impl Callees {
    pub fn new(typed: &Typed) -> Self {
        let mut outside_calls = OrderedMap::default();
        for (id, function) in typed.functions.iter().enumerate() {
            if let Role::Method(_, interface) | Role::Constructor(interface) = &function.role {
                outside_calls.insert((interface.receiver.state(), interface.method), id);
            }
        }
        Self { outside_calls }
    }

    /// Absent for an extern.
    pub fn of(&self, call: &Invocation) -> Option<usize> {
        let interface = &call.interface;
        match &call.target {
            Target::Helper(helper, _) => Some(helper.0),
            _ => self.outside_calls.get(&(interface.receiver.state(), interface.method)).copied(),
        }
    }
}
