//! Calls of functions that have neither a body nor a model.
//!
//! Such a function is taken to call the closures that it gets. Each object that it is given must fit
//! its result, a `&mut` argument or a parameter of one of those closures, or else goes out of sight.
//! What it borrows mutably may be changed in any way.

use std::rc::Rc;

use super::calls::{innermost, reaches};
use super::numbers::{Number, Range};
use super::path::Path;
use super::value::{Access, Address, Doubt, Kind, Reason, Step, Value};
use super::walk::{Outcomes, Walker};
use crate::mir::{Function, Ty, Type};

/// These call their closure, or run their future, exactly once and to its end.
const RUNNERS: &[&str] = &[
    "block_in_place",
    "block_on",
    "catch_unwind",
    "install",
    "join",
    "run_until",
    "scope",
    "spawn",
    "spawn_blocking",
    "spawn_local",
    "spawn_scoped",
    "with",
    "with_borrow",
    "with_borrow_mut",
];

/// These give an object whenever their result has room for one.
const RECEIVERS: &[&str] = &["blocking_recv", "join", "poll", "recv", "recv_timeout", "try_recv"];

/// These functions of `std` drop some of what they are given or lent, though it would fit.
const DROPPERS: &[&str] = &[
    "dedup",
    "dedup_by",
    "dedup_by_key",
    "fill_with",
    "max",
    "max_by",
    "max_by_key",
    "min",
    "min_by",
    "min_by_key",
    "resize_with",
    "splice",
];

/// These give the same result for the same arguments.
const PURE: &[&str] = &[
    "abs",
    "as_bytes",
    "as_ref",
    "as_str",
    "cmp",
    "contains",
    "contains_key",
    "deref",
    "ends_with",
    "eq",
    "ge",
    "gt",
    "is_empty",
    "is_negative",
    "is_positive",
    "le",
    "len",
    "lt",
    "ne",
    "parse",
    "signum",
    "starts_with",
    "trim",
    "try_from",
    "try_into",
];

impl Walker<'_, '_, '_> {
    pub fn call_unseen(
        &mut self,
        path: Path,
        function: &Function,
        arguments: Vec<Value>,
    ) -> Outcomes {
        if &*function.name == "block_on"
            && let Some(future) = arguments.last()
            && matches!(future.kind(), Some(Kind::Closure(..) | Kind::Future))
        {
            return self.block_on(path, future, &function.result);
        }
        let mut places = self.states_in(&function.result);
        for (argument, ty) in arguments.iter().zip(&function.parameters) {
            if let Type::Ref { target, is_mutable: true } = &**ty
                && argument.address().is_some()
            {
                places.extend(self.states_in(target));
            }
        }
        for argument in &arguments {
            for ty in self.parameters_of(&path, argument).unwrap_or_default() {
                places.extend(self.states_in(&ty));
            }
        }
        let is_runner = RUNNERS.contains(&&*function.name);
        let mut path = path;
        // A branch of `select!` may have a precondition, which is lost in a mask of bits.
        if function.result.mentions(&mut |name| name.path.contains("__tokio_select_util")) {
            path.doubt_optional(self.doubt(Reason::Condition));
        }
        let is_closure = |value: &&Value| matches!(value.kind(), Some(Kind::Closure(..)));
        for closure in arguments.iter().filter(is_closure).filter(|_| !is_runner) {
            self.lose_sight(&mut path, closure, Some(&function.name));
        }
        if function.path.is_std && DROPPERS.contains(&&*function.name) {
            for argument in &arguments {
                let value = argument.address().map_or(argument.clone(), |it| path.get(it));
                self.lose_sight(&mut path, &value, Some(&function.name));
            }
        }
        let outcomes = self.run_closures(path, function, arguments);
        self.map(outcomes, |walker, path, arguments| {
            let result = walker.unknown_result(path, function, &arguments);
            let given: Vec<_> = arguments.iter().flat_map(Value::objects).collect();
            for &object in given.iter().filter(|object| !places.contains(&object.state)) {
                walker.lose_sight(path, &Value::Object(Rc::new(object)), Some(&function.name));
            }
            for argument in &arguments {
                // Without a source of objects, what is empty stays so.
                let is_empty = |it: &Address| !path.get(it).holds() && path.get(it).is_optional();
                let stays_empty = given.is_empty()
                    && arguments.len() == 1
                    && argument.address().is_some_and(is_empty);
                if !stays_empty || places.is_empty() {
                    walker.expose(path, argument);
                }
            }
            match RECEIVERS.contains(&&*function.name) && given.is_empty() {
                true => result.map_fields(|side| side.doubting_optional(Doubt::ASSUMED)),
                false => result.doubting_optional(Doubt::ASSUMED),
            }
        })
    }

    /// Every executor has such a function, and it gives the future's own result.
    fn block_on(&mut self, path: Path, future: &Value, result: &Ty) -> Outcomes {
        if future.is(&Kind::Future) {
            return vec![(path, self.fresh(result))];
        }
        let polls = self.run(path, future, true, 0);
        self.map(polls, |_, _, poll| poll.child(&Step::Variant("Ready".into())).field(0))
    }

    /// The types that a closure or function takes, if the value is one.
    fn parameters_of(&self, path: &Path, value: &Value) -> Option<Vec<Ty>> {
        let value = match value.address() {
            Some(address) => path.get(&innermost(path, address)),
            None if value.is(&Kind::Box) => value.field(0),
            None => value.clone(),
        };
        match (&value, value.kind()) {
            (Value::Function(function), _) => Some(function.parameters.clone()),
            (_, Some(Kind::Closure(id, generics))) => {
                let parameters = self.analysis.program.items[*id].parameters.iter().skip(1);
                Some(parameters.map(|ty| generics.apply(ty)).collect())
            }
            _ => None,
        }
    }

    /// Calls each closure among the arguments once. Gives the other arguments, and the results.
    pub fn run_closures(
        &mut self,
        path: Path,
        function: &Function,
        arguments: Vec<Value>,
    ) -> Outcomes<Vec<Value>> {
        let is_once = RUNNERS.contains(&&*function.name);
        let mut outcomes = vec![(path, Vec::new())];
        for argument in arguments {
            outcomes = self.then(outcomes, |walker, path, done: Vec<Value>| {
                let results = walker.run(path, &argument, is_once, 0);
                walker.map(results, |_, _, result| done.iter().cloned().chain([result]).collect())
            });
        }
        outcomes
    }

    fn run(&mut self, path: Path, value: &Value, is_once: bool, depth: usize) -> Outcomes {
        // A pinned future, or a closure in `AssertUnwindSafe`.
        let is_wrapper = match value.kind() {
            Some(Kind::Struct(name)) => name.is_std,
            kind => kind == Some(&Kind::Tuple),
        };
        let value = match value.fields() {
            [inner] if is_wrapper && self.parameters_of(&path, inner).is_some() => inner,
            _ => value,
        };
        if is_once && value.is(&Kind::Future) {
            return vec![(path, Value::UNKNOWN)];
        }
        let Some(parameters) = self.parameters_of(&path, value).filter(|_| depth < 4) else {
            return vec![(path, value.clone())];
        };
        let arguments =
            parameters.iter().map(|ty| self.fresh(ty).doubting_optional(Doubt::ASSUMED)).collect();
        let outcomes = self.with_slot(path.clone(), value.clone(), |walker, path, at| {
            walker.invoke_at(path, at, arguments)
        });
        if outcomes.is_empty() {
            // A thread that never ends does not stop the one that starts it.
            return vec![(path, Value::UNKNOWN)];
        }
        self.then(outcomes, |walker, mut path, (left, result)| {
            if is_once {
                walker.discard(&mut path, left);
            } else {
                walker.expose(&mut path, value);
            }
            // A closure may give a future.
            walker.run(path, &result, is_once, depth + 1)
        })
    }

    /// What a function that is not followed gives.
    pub fn unknown_result(
        &mut self,
        path: &mut Path,
        function: &Function,
        arguments: &[Value],
    ) -> Value {
        if self.analysis.program.may_own(&function.result) {
            return self.fresh(&function.result);
        }
        let is_tracked =
            |value: &Value| value.holds() || matches!(value.kind(), Some(Kind::Enum(_)));
        let is_answer = !function.result.primitive().is_empty();
        if is_answer && arguments.iter().any(|argument| reaches(path, argument, &is_tracked)) {
            return Value::Plain(self.analysis.terms.guess(Range::ANY));
        }
        // Whether it succeeds may well depend on the variant that it is given.
        let is_variant = |value: &Value| matches!(value.kind(), Some(Kind::Enum(_)));
        if matches!(function.result.std_name(), "Option" | "Result")
            && arguments.iter().any(is_variant)
        {
            return Value::Plain(self.analysis.terms.guess(Range::ANY));
        }
        let is_pure = function.path.is_std && PURE.contains(&&*function.name);
        let operands: Option<Vec<Number>> =
            arguments.iter().map(|it| self.identity(path, it)).collect();
        match operands {
            Some(operands)
                if !operands.is_empty() && (is_pure || function.result.primitive() == "bool") =>
            {
                let operation = format!("{} {:?}", function.path.path, function.result);
                let result = self.analysis.terms.result(&operation, &operands);
                // Asking again may or may not give the answer that was tested before.
                let is_repeat = !is_pure && path.facts.sharpen(result) != result;
                Value::Plain(if is_repeat {
                    self.analysis.terms.guess(Range::BOOL)
                } else {
                    result
                })
            }
            _ => Value::UNKNOWN,
        }
    }

    /// A number that stands for an argument which the callee cannot change.
    fn identity(&mut self, path: &mut Path, argument: &Value) -> Option<Number> {
        let value = match argument {
            Value::Ref(address, Access::Shared) => self.named(path, &innermost(path, address)),
            _ => argument.clone(),
        };
        let number = path.facts.sharpen(value.number());
        (number.term.is_some() || number.exact().is_some()).then_some(number)
    }

    /// Forgets what could be changed through the references in a value.
    pub fn expose(&mut self, path: &mut Path, value: &Value) {
        let mut pending = vec![value.clone()];
        let mut seen = Vec::new();
        while let Some(value) = pending.pop() {
            match &value {
                Value::Ref(address, access) if !seen.contains(&value) => {
                    let target = path.get(address);
                    let after = blurred(&target, *access, self.doubt(Reason::Lent));
                    if after != target {
                        path.set(address, after);
                    }
                    pending.push(target);
                    seen.push(value);
                }
                _ => pending.extend(value.fields().iter().filter(|it| it.has_refs()).cloned()),
            }
        }
    }

    /// Lets the elements of a collection be changed, but not their number.
    pub fn lend_elements(&mut self, path: &mut Path, collection: &Address) {
        let value = path.get(collection);
        let doubt = self.doubt(Reason::Lent);
        if matches!(value.kind(), Some(Kind::List | Kind::Bag(_))) {
            path.set(
                collection,
                value.map_fields(|element| blurred(element, Access::Mutable, doubt)),
            );
        }
    }
}

/// What is still known of a value after unknown code has had a reference to it.
pub fn blurred(value: &Value, access: Access, doubt: Doubt) -> Value {
    match (value, value.kind()) {
        (_, Some(Kind::Cell)) => value.map_fields(|it| blurred(it, Access::Mutable, doubt)),
        _ if access == Access::Shared => value.map_fields(|it| blurred(it, access, doubt)),
        (Value::Nothing | Value::Object(_) | Value::Function(_) | Value::Ref(..), _) => {
            value.clone()
        }
        (_, Some(Kind::Tuple | Kind::Struct(_) | Kind::Box)) => {
            value.map_fields(|field| blurred(field, access, doubt))
        }
        // A future that is polled uses up what it has captured.
        (_, Some(Kind::Closure(..))) => {
            value.map_fields(|field| blurred(field, access, doubt)).doubting_all(doubt)
        }
        _ => value.obscured(doubt),
    }
}
