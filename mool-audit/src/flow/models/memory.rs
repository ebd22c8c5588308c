//! `mem`, `Box`, `Pin`, cells, conversions, and the calling of closures and futures.

use super::{Call, only};
use crate::flow::calls::innermost;
use crate::flow::fresh::{is_cell, is_map};
use crate::flow::numbers::Number;
use crate::flow::path::Path;
use crate::flow::value::{Access, Kind, Value};
use crate::flow::walk::{Outcomes, Walker};
use crate::mir::{Function, Ty, Type};
use crate::program::{Callee, is_collection};

const MOST_PINS: usize = 4;

impl Walker<'_, '_, '_> {
    pub(super) fn model_memory(&mut self, mut path: Path, call: &Call) -> Option<Outcomes> {
        let first = call.argument(0);
        let result = &call.function.result;
        let boxed = |value| Value::record(Kind::Box, vec![value]);
        let owner = call.owner.std_name();
        let value = match (&*call.function.path.path, owner, call.name) {
            ("mem::drop", ..) => {
                self.discard(&mut path, first);
                Value::UNKNOWN
            }
            ("mem::replace", ..) => path.replace(call.receiver()?, call.argument(1)),
            ("mem::swap", ..) => {
                let a = call.receiver()?;
                let b = call.arguments.get(1)?.address()?;
                let old = path.replace(b, path.get(a));
                path.set(a, old);
                Value::UNKNOWN
            }
            ("mem::take", ..) => {
                let target = call.receiver()?;
                let defaults = self.default_of(path, call, result);
                return Some(self.map(defaults, |_, path, default| path.replace(target, default)));
            }
            ("default::Default::default", ..) if result.name().is_none_or(|it| it.is_std) => {
                empty(result)
            }
            (
                "convert::identity"
                | "hint::black_box"
                | "hint::must_use"
                | "future::IntoFuture::into_future",
                ..,
            ) => first,
            ("convert::From::from" | "convert::Into::into", ..) => {
                return Some(self.convert(
                    path,
                    call,
                    first,
                    call.function.parameters.first()?,
                    result,
                ));
            }
            ("thread::panicking", ..) => Value::integer(0),
            ("cmp::Ord::min" | "cmp::Ord::max" | "cmp::min" | "cmp::max", ..)
                if !result.primitive().is_empty() =>
            {
                let operands = [first.number(), call.argument(1).number()];
                Value::Plain(self.analysis.terms.operate(&path.facts, call.name, &operands))
            }
            ("clone::Clone::clone", ..) => {
                let value = self.named(&mut path, call.receiver()?);
                if value.holds() || value.has_refs() {
                    return None;
                }
                value
            }
            ("future::Future::poll", ..) => return self.poll(path, &first, &result.part(0)),
            ("ops::FnOnce::call_once" | "ops::AsyncFnOnce::async_call_once", ..) => {
                return Some(self.invoke(path, first, call.argument(1).fields().to_vec()));
            }
            (_, _, "call" | "call_mut" | "async_call" | "async_call_mut") => {
                return Some(self.invoke(path, first, call.argument(1).fields().to_vec()));
            }
            // This frees the box, after rustc has dropped what is in it.
            (_, "Box", "drop") => Value::UNKNOWN,
            (_, "RangeInclusive", "new") => {
                let operands = [call.argument(1).number(), Number::exactly(1)];
                let end = self.analysis.terms.operate(&path.facts, "Add", &operands);
                Value::record(Kind::Range, vec![first, Value::Plain(end)])
            }
            (_, "Box", "new") => boxed(first),
            (_, "Box", "new_uninit") => boxed(Value::Nothing),
            (_, "Box", "pin") => Value::tuple(vec![boxed(first)]),
            (_, "Box", "deref" | "deref_mut" | "as_ref" | "as_mut") => {
                call.receiver()?.field(0).lend(call.access())
            }
            // The two ways in which `vec![…]` ends.
            (_, _, "box_assume_init_into_vec_unsafe" | "into_vec") => first_collection(&first)?,
            (_, "Pin", "new" | "new_unchecked") | (_, "Box", "into_pin") => {
                Value::tuple(vec![first])
            }
            (_, "Pin", "get_mut" | "get_unchecked_mut" | "into_inner") => first.field(0),
            (_, "Pin", "as_mut" | "deref" | "deref_mut") => {
                let pointer = call.receiver()?.field(0);
                let target = innermost(&path, &pointer);
                let target =
                    if target == pointer { Value::UNKNOWN } else { target.lend(call.access()) };
                if call.name == "as_mut" { Value::tuple(vec![target]) } else { target }
            }
            (
                _,
                "Ref" | "RefMut" | "MutexGuard" | "RwLockReadGuard" | "RwLockWriteGuard",
                "deref" | "deref_mut",
            ) => path.get(call.receiver()?),
            _ if is_cell(&call.owner) => return self.model_cell(path, call),
            _ => return None,
        };
        only(path, value)
    }

    /// The guard of a cell or a lock is taken for a reference to what is inside.
    fn model_cell(&mut self, mut path: Path, call: &Call) -> Option<Outcomes> {
        let result = &call.function.result;
        let inside =
            call.receiver().filter(|cell| path.get(cell).is(&Kind::Cell)).map(|cell| cell.field(0));
        let value = match call.name {
            "new" => return only(path, Value::record(Kind::Cell, vec![call.argument(0)])),
            "into_inner" => call.argument(0).field(0),
            "borrow" | "borrow_mut" | "lock" | "read" | "write" | "get_mut" => {
                inside?.lend(Access::Mutable)
            }
            "get" => return only(path.clone(), path.get(&inside?)),
            "replace" => {
                let old = path.replace(&inside?, call.argument(1));
                return only(path, old);
            }
            "set" => {
                let old = path.replace(&inside?, call.argument(1));
                self.discard(&mut path, old);
                Value::UNKNOWN
            }
            "take" => {
                let inside = inside?;
                let defaults = self.default_of(path, call, result);
                return Some(self.map(defaults, |_, path, default| path.replace(&inside, default)));
            }
            _ => return None,
        };
        let is_lock = matches!(call.owner.std_name(), "Mutex" | "RwLock");
        only(path, if is_lock { Value::variant("Ok", vec![value]) } else { value })
    }

    /// Runs an `async` body to its end, which is what polling it often enough does.
    fn poll(&mut self, path: Path, pinned: &Value, output: &Ty) -> Option<Outcomes> {
        let mut future = innermost(&path, pinned.field(0).address()?);
        // A future may be pinned again, as by `pin!(Box::pin(…))`.
        for _ in 0..MOST_PINS {
            if path.get(&future).is(&Kind::Tuple) {
                future = innermost(&path, &future.field(0));
            }
        }
        let value = path.get(&future);
        let Some(Kind::Closure(..)) = value.kind() else {
            if !value.holds() && !value.is(&Kind::Future) {
                return None;
            }
            // What an unknown future holds comes out in its result, which its type describes.
            let mut path = path;
            path.set(&future, Value::Nothing);
            let output = if value.is(&Kind::Future) { self.fresh(output) } else { Value::UNKNOWN };
            return only(path, Value::variant("Ready", vec![output]));
        };
        let outcomes = self.invoke_at(path, &future, vec![Value::UNKNOWN]);
        Some(self.map(outcomes, |_, path, result| {
            path.set(&future, Value::Nothing);
            if result.is_unknown() { Value::variant("Ready", vec![result]) } else { result }
        }))
    }

    /// A call of the user's own `impl` of a trait of `std`, if there is one.
    pub(super) fn users_impl(
        &mut self,
        call: &Call,
        name: &str,
        owner: &Ty,
        parameters: Vec<Ty>,
    ) -> Option<Function> {
        let function = Function {
            path: call.function.path.clone(),
            name: name.into(),
            owner: Some(owner.clone()),
            is_of_trait: true,
            parameters,
            result: owner.clone(),
        };
        (!matches!(self.analysis.program.callee(&function), Callee::Unseen)).then_some(function)
    }

    pub(super) fn default_of(&mut self, path: Path, call: &Call, ty: &Ty) -> Outcomes {
        match self.users_impl(call, "default", ty, Vec::new()) {
            Some(default) => self.call(path, &default, Vec::new()),
            None => vec![(path, empty(ty))],
        }
    }

    pub(super) fn convert(
        &mut self,
        mut path: Path,
        call: &Call,
        value: Value,
        from: &Ty,
        to: &Ty,
    ) -> Outcomes {
        if from == to || !to.primitive().is_empty() && !from.primitive().is_empty() {
            return vec![(path, value)];
        }
        if let Some(conversion) = self.users_impl(call, "from", to, vec![from.clone()]) {
            return self.call(path, &conversion, vec![value]);
        }
        if is_map(to) && is_collection(from) {
            let pairs = super::collections::items(value);
            return self.collect(path, pairs, to).unwrap_or_default();
        }
        let converted = match to.std_name() {
            _ if is_collection(to) && is_collection(from) => value,
            "Box" => Value::record(Kind::Box, vec![value]),
            "Option" if to.part(0) == *from => Value::option(Some(value)),
            _ if self.analysis.program.may_own(to) => value.obscured(crate::flow::Doubt::ASSUMED),
            _ => {
                self.lose_sight(&mut path, &value, Some(&"from".into()));
                Value::UNKNOWN
            }
        };
        vec![(path, converted)]
    }
}

/// The default value of a type of `std`.
fn empty(ty: &Type) -> Value {
    match ty {
        Type::Tuple(parts) => Value::tuple(parts.iter().map(|part| empty(part)).collect()),
        Type::Array(element, length) => crate::flow::access::array_of(empty(element), *length),
        Type::Primitive(name) if name.starts_with(['b', 'i', 'u']) => Value::integer(0),
        _ if ty.std_name() == "Option" => Value::option(None),
        _ if is_collection(ty) => Value::list(Vec::new()),
        _ if is_cell(ty) => Value::record(Kind::Cell, vec![empty(&ty.part(0))]),
        _ => Value::UNKNOWN,
    }
}

fn first_collection(value: &Value) -> Option<Value> {
    match value.kind()? {
        Kind::List | Kind::Bag(_) | Kind::Opaque => Some(value.clone()),
        _ => value.fields().iter().find_map(first_collection),
    }
}
