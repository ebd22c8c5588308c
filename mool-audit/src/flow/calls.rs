//! Decides what a call does: by a model of `std`, by the callee's body, or by its signature.

use std::rc::Rc;

use super::Cause;
use super::access::within_type;
use super::path::Path;
use super::value::{Access, Address, Doubt, Kind, Value};
use super::walk::{Blame, Outcomes, Walker};
use crate::mir::{Function, Generics, Operand, Ty, Type};
use crate::program::Callee;

impl Walker<'_, '_, '_> {
    pub fn call_operand(
        &mut self,
        mut path: Path,
        function: &Operand,
        operands: &[Operand],
        result: &Ty,
    ) -> Outcomes {
        let function = self.operand(&mut path, function);
        let arguments = operands.iter().map(|it| self.operand(&mut path, it)).collect();
        let name = match &function {
            Value::Function(function) => function.name.clone(),
            _ => "this call".into(),
        };
        let cause = match &*name {
            "from_residual" => Cause::QuestionMark,
            "poll" => Cause::Call(".await".into()),
            "call" | "call_mut" | "call_once" | "this call" => Cause::EndOfScope,
            _ => Cause::Call(name),
        };
        self.blame = Blame { span: self.span, cause, variable: None };
        let outcomes = self.invoke(path, function, arguments);
        let result = self.actual(result);
        self.map(outcomes, |walker, _, value| within_type(walker.filled(&value, &result), &result))
    }

    /// Calls a closure or a function, and then drops it.
    pub fn invoke(&mut self, path: Path, function: Value, arguments: Vec<Value>) -> Outcomes {
        if let Value::Function(function) = &function {
            return self.call(path, function, arguments);
        }
        let outcomes = self.with_slot(path, function, |walker, path, address| {
            walker.invoke_at(path, address, arguments)
        });
        self.map(outcomes, |walker, path, (function, result)| {
            walker.discard(path, function);
            result
        })
    }

    pub fn invoke_at(
        &mut self,
        mut path: Path,
        address: &Address,
        mut arguments: Vec<Value>,
    ) -> Outcomes {
        let address = innermost(&path, address);
        let function = path.get(&address);
        if let Value::Function(function) = &function {
            return self.call(path, function, arguments);
        }
        if let Some(Kind::Closure(id, generics)) = function.kind() {
            let receiver = self.analysis.program.items[*id].parameters.first().cloned();
            let closure = match receiver {
                Some(ty) if ty.is_ref() => address.lend(Access::Mutable),
                Some(ty) if ty.std_name() == "Pin" => {
                    Value::tuple(vec![address.lend(Access::Mutable)])
                }
                _ => path.take(&address),
            };
            arguments.insert(0, closure);
            if let Some(outcomes) = self.follow(&path, *id, generics, &arguments) {
                return outcomes;
            }
        }
        // Whichever closure this is, its body is audited by itself.
        if function.holds() {
            path.set(&address, Value::Nothing);
        }
        for value in arguments.iter().chain([&function]) {
            self.expose(&mut path, value);
        }
        vec![(path, Value::UNKNOWN)]
    }

    pub fn call(&mut self, mut path: Path, function: &Function, arguments: Vec<Value>) -> Outcomes {
        if let Some(outcomes) = self.model_equality(&path, function, &arguments) {
            return outcomes;
        }
        let concrete = self.without_dyn(&path, function, &arguments);
        let function = concrete.as_ref().unwrap_or(function);
        let callee = self.analysis.program.callee(function);
        let is_mools = function.path.path.contains("mool") || matches!(callee, Callee::Unseen);
        if &*function.name == "abandon" && function.owner.is_none() && is_mools {
            return vec![(path, Value::UNKNOWN)];
        }
        match callee {
            Callee::Generated => {
                if self.analysis.program.may_keep_arguments(function) {
                    let own = usize::from(function.parameters.first() == function.owner.as_ref());
                    for argument in arguments.iter().skip(own) {
                        self.lose_sight(&mut path, argument, Some(&function.name));
                    }
                }
                let outcomes = self.run_closures(path, function, arguments);
                self.map(outcomes, |walker, path, arguments| {
                    arguments.iter().for_each(|argument| walker.expose(path, argument));
                    match function.result.name() {
                        Some(name) if name.path.ends_with("{async}") => {
                            Value::record(Kind::Future, arguments)
                        }
                        _ => walker.fresh(&function.result),
                    }
                })
            }
            Callee::Body(id, generics) => {
                let program = &self.analysis.program;
                let item = &program.items[id];
                let gives_objects = item.hides_objects
                    || program.mentions_owner(&item.result)
                    || generics.0.iter().any(|(_, ty)| program.mentions_maker(ty));
                if gives_objects || self.is_worth_following(&path, function, &arguments) {
                    if let Some(outcomes) = self.follow(&path, id, &generics, &arguments) {
                        return outcomes;
                    }
                    let program = &self.analysis.program;
                    let item = &self.analysis.program.items[id];
                    let is_generic = generics.0.iter().any(|it| program.mentions_owner(&it.1));
                    if !item.is_local || is_generic {
                        return self.call_unseen(path, function, arguments);
                    }
                }
                let result = self.hand_over(&mut path, function, &arguments);
                vec![(path, result)]
            }
            Callee::Users => {
                let result = self.hand_over(&mut path, function, &arguments);
                vec![(path, result)]
            }
            Callee::Unseen => match self.model(&path, function, &arguments) {
                Some(outcomes) => outcomes,
                None => self.call_unseen(path, function, arguments),
            },
        }
    }

    /// The call of a method on a `dyn`, if the type behind it is known.
    fn without_dyn(
        &mut self,
        path: &Path,
        function: &Function,
        arguments: &[Value],
    ) -> Option<Function> {
        let owner = function.owner.as_ref().filter(|ty| matches!(***ty, Type::Dyn(_)))?;
        let mut receiver = arguments.first()?.clone();
        while receiver.is(&Kind::Box) {
            receiver = receiver.field(0);
        }
        if let Some(address) = receiver.address() {
            receiver = path.get(&innermost(path, address));
        }
        let (Kind::Struct(name) | Kind::Enum(Some(name))) = receiver.kind()? else { return None };
        let concrete =
            Rc::new(Type::Named { name: name.clone(), arguments: Vec::new(), has_lifetime: false });
        let receiver_type = function.parameters.first()?.pointee().clone();
        let generics =
            Generics([(owner.clone(), concrete.clone()), (receiver_type, concrete)].into());
        let function = function.with(&generics);
        matches!(self.analysis.program.callee(&function), Callee::Body(..)).then_some(function)
    }

    fn is_worth_following(&self, path: &Path, function: &Function, arguments: &[Value]) -> bool {
        let matters = |ty: &Ty| {
            let is_callable = matches!(**ty, Type::Function(..));
            is_callable
                || self.analysis.program.mentions_owner(ty)
                || ty.mentions(&mut |name| name.is_closure())
        };
        let gives_dyn = matches!(**function.result.pointee(), Type::Dyn(_));
        gives_dyn
            || function.parameters.iter().chain([&function.result]).any(matters)
            || arguments
                .iter()
                .any(|it| matches!(it, Value::Function(_)) || reaches(path, it, &Value::holds))
    }

    /// A call of a function that answers for what it is given, since it is audited by itself.
    fn hand_over(&mut self, path: &mut Path, function: &Function, arguments: &[Value]) -> Value {
        let result = self.unknown_result(path, function, arguments);
        arguments.iter().for_each(|argument| self.expose(path, argument));
        result.doubting_optional(Doubt::ASSUMED)
    }
}

/// Looks through references and boxes.
pub fn innermost(path: &Path, address: &Address) -> Address {
    let inner = |address: &Address| match path.get(address) {
        Value::Ref(target, _) => Some((*target).clone()),
        boxed if boxed.is(&Kind::Box) => Some(address.field(0)),
        _ => None,
    };
    // The references in dead temporaries can form a ring.
    std::iter::successors(Some(address.clone()), inner).take(16).last().unwrap_or(address.clone())
}

/// Whether a value passes the test, or anything that it points to does.
pub fn reaches(path: &Path, value: &Value, test: &impl Fn(&Value) -> bool) -> bool {
    let mut pending = vec![value.clone()];
    let mut seen = Vec::new();
    while let Some(value) = pending.pop() {
        match value.address() {
            _ if test(&value) => return true,
            Some(address) if !seen.contains(address) => {
                seen.push(address.clone());
                pending.push(path.get(address));
            }
            _ => pending.extend(value.fields().iter().filter(|it| it.has_refs()).cloned()),
        }
    }
    false
}
