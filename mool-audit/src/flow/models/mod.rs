//! What the functions of `std` do to the values that they are given.
//!
//! Each model gives nothing for a function that it does not know, which is then called as unseen.

mod collections;
mod consumers;
mod equality;
mod errors;
mod iterators;
mod maps;
mod memory;
mod options;

use super::path::Path;
use super::value::{Access, Address, Doubt, Kind, Value};
use super::walk::{Outcomes, Walker};
use crate::mir::{Function, Ty, Type};
use crate::program::is_collection;

pub struct Call<'c> {
    pub function: &'c Function,
    pub name: &'c str,
    /// The `Self` type.
    pub owner: Ty,
    pub arguments: &'c [Value],
}

impl Call<'_> {
    fn argument(&self, index: usize) -> Value {
        self.arguments.get(index).cloned().unwrap_or(Value::UNKNOWN)
    }

    /// What the first argument points to.
    fn receiver(&self) -> Option<&Address> {
        self.arguments.first()?.address()
    }

    fn access(&self) -> Access {
        match self.function.parameters.first().map(|ty| &**ty) {
            Some(Type::Ref { is_mutable: true, .. }) => Access::Mutable,
            _ => Access::Shared,
        }
    }
}

fn only(path: Path, result: Value) -> Option<Outcomes> {
    Some(vec![(path, result)])
}

impl Walker<'_, '_, '_> {
    pub fn model(
        &mut self,
        path: &Path,
        function: &Function,
        arguments: &[Value],
    ) -> Option<Outcomes> {
        if !function.path.is_std {
            return self.model_error_helper(path, function, arguments);
        }
        let mut path = path.clone();
        let mut arguments = arguments.to_vec();
        for (argument, ty) in arguments.iter_mut().zip(&function.parameters) {
            if let Some(address) =
                argument.address().filter(|it| path.get(it).is_unknown() && ty.is_ref())
            {
                let value = path.get(address);
                let filled = self.filled(&value, &ty.part(0));
                if filled != value {
                    path.set(address, filled);
                }
            } else if argument.is_unknown() {
                *argument = self.filled(argument, ty);
            }
        }
        let untracked = function.parameters.first().filter(|ty| {
            let is_mutable = matches!(***ty, Type::Ref { is_mutable: true, .. });
            is_mutable
                && arguments.first().is_some_and(Value::is_unknown)
                && self.analysis.program.may_own(&ty.part(0))
        });
        match untracked {
            Some(receiver) => self.model_on_untracked(path, function, arguments, &receiver.part(0)),
            None => self.model_on(path, function, &arguments),
        }
    }

    /// The receiver is somewhere that is not tracked, such as behind a shared lock. What is put
    /// there goes out of sight, and what is taken out is whatever its type allows.
    fn model_on_untracked(
        &mut self,
        path: Path,
        function: &Function,
        mut arguments: Vec<Value>,
        ty: &Ty,
    ) -> Option<Outcomes> {
        let stand_in = self.fresh(ty).doubting_optional(Doubt::ASSUMED);
        let mut is_modelled = false;
        let given = Value::tuple(
            arguments
                .iter()
                .filter(|it| !matches!(it.kind(), Some(Kind::Closure(..))))
                .cloned()
                .collect(),
        );
        let outcomes = self.with_slot(path, stand_in, |walker, path, address| {
            arguments[0] = address.lend(Access::Mutable);
            let outcomes = walker.model_on(path, function, &arguments);
            is_modelled = outcomes.is_some();
            walker.map(outcomes.unwrap_or_default(), |_, _, result| {
                without_refs_to(&result, address.slot)
            })
        });
        let outcomes = self.map(outcomes, |walker, path, (_, result)| {
            walker.lose_sight(path, &given, Some(&function.name));
            result
        });
        is_modelled.then_some(outcomes)
    }

    fn model_on(
        &mut self,
        path: Path,
        function: &Function,
        arguments: &[Value],
    ) -> Option<Outcomes> {
        let owner = function.owner.clone().unwrap_or_else(Type::unknown);
        let call = Call { function, name: &function.name, owner, arguments };
        let module = function.path.module();
        if let Some(outcomes) = self.model_memory(path.clone(), &call) {
            Some(outcomes)
        } else if module.ends_with("Iterator")
            || module.ends_with("Peekable")
            || module == "iter"
            || module == "iter::Extend"
        {
            self.model_adapter(path.clone(), &call).or_else(|| self.model_consumer(path, &call))
        } else if matches!(call.owner.std_name(), "Option" | "Result")
            || call.owner.primitive() == "bool"
        {
            self.model_option(path, &call)
        } else if is_collection(&call.owner) {
            self.model_map(path.clone(), &call).or_else(|| self.model_collection(path, &call))
        } else {
            None
        }
    }
}

fn without_refs_to(value: &Value, slot: usize) -> Value {
    match value.address() {
        Some(address) if address.slot == slot => Value::UNKNOWN,
        _ if value.has_refs() => value.map_fields(|field| without_refs_to(field, slot)),
        _ => value.clone(),
    }
}
