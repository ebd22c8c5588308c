//! `Option`, `Result`, and the `then` of a `bool`.
//!
//! `Some`, `Ok` and `true` are the *good* side, and `None`, `Err` and `false` the *bad* one.

use super::{Call, only};
use crate::flow::path::Path;
use crate::flow::value::{Access, Address, Value};
use crate::flow::walk::{Outcomes, Walker};

pub const OPTION: [&str; 2] = ["None", "Some"];
pub const RESULT: [&str; 2] = ["Ok", "Err"];

pub fn is_good(label: &str) -> bool {
    matches!(label, "Some" | "Ok")
}

pub fn rebuilt(label: &str, payload: Value) -> Value {
    Value::variant(label, if label == "None" { Vec::new() } else { vec![payload] })
}

/// What a method gives on one side. It drops the payload and each argument that this does not use.
#[derive(Clone, Copy)]
enum Gives {
    Payload,
    /// The receiver as it is.
    Same,
    Argument(usize),
    /// The result of this argument, which is called with the payload, if there is one.
    Called(usize),
    /// The payload, after the first argument has been called with a reference to it.
    Inspected,
    Bool(bool),
    None,
    Default,
    Panic,
}

/// With the variant that it is put in, if any.
type Side = (Gives, Option<&'static str>);

/// The good and the bad side of each method that takes `self`.
fn sides(method: &str, good: &'static str) -> Option<[Side; 2]> {
    use Gives::{Argument, Bool, Called, Default, Inspected, None, Panic, Payload, Same};
    let (bare, within) = (|gives| (gives, Option::None), |label, gives| (gives, Some(label)));
    Some(match method {
        "unwrap" | "expect" | "unwrap_unchecked" => [bare(Payload), bare(Panic)],
        "unwrap_err" | "expect_err" => [bare(Panic), bare(Payload)],
        "unwrap_or" => [bare(Payload), bare(Argument(1))],
        "unwrap_or_else" => [bare(Payload), bare(Called(1))],
        "unwrap_or_default" => [bare(Payload), bare(Default)],
        "map" => [within(good, Called(1)), bare(Same)],
        "map_err" => [bare(Same), within("Err", Called(1))],
        "map_or" => [bare(Called(2)), bare(Argument(1))],
        "map_or_else" => [bare(Called(2)), bare(Called(1))],
        "and" => [bare(Argument(1)), bare(Same)],
        "and_then" => [bare(Called(1)), bare(Same)],
        "or" => [bare(Same), bare(Argument(1))],
        "or_else" => [bare(Same), bare(Called(1))],
        "ok" => [within("Some", Payload), bare(None)],
        "err" => [bare(None), within("Some", Payload)],
        "ok_or" => [within("Ok", Payload), within("Err", Argument(1))],
        "ok_or_else" => [within("Ok", Payload), within("Err", Called(1))],
        "is_some_and" | "is_ok_and" => [bare(Called(1)), bare(Bool(false))],
        "is_none_or" => [bare(Called(1)), bare(Bool(true))],
        "is_err_and" => [bare(Bool(false)), bare(Called(1))],
        "flatten" => [bare(Payload), bare(Same)],
        "inspect" => [within(good, Inspected), bare(Same)],
        "inspect_err" => [bare(Same), within("Err", Inspected)],
        "branch" => [within("Continue", Payload), within("Break", Same)],
        "then" => [within("Some", Called(1)), bare(None)],
        "then_some" => [within("Some", Argument(1)), bare(None)],
        _ => return Option::None,
    })
}

impl Walker<'_, '_, '_> {
    pub(super) fn model_option(&mut self, path: Path, call: &Call) -> Option<Outcomes> {
        let labels = if call.owner.std_name() == "Result" { RESULT } else { OPTION };
        let first = call.argument(0);
        if let Some(sides) = sides(call.name, if labels == RESULT { "Ok" } else { "Some" }) {
            let split = if call.owner.primitive() == "bool" {
                let answers = self.test(path, &first);
                self.map(answers, |_, _, answer| (OPTION[usize::from(answer)], Value::Nothing))
            } else {
                self.split(path, &first, labels)
            };
            return Some(self.then(split, |walker, path, (label, payload)| {
                walker.side(path, call, sides[usize::from(!is_good(label))], label, payload)
            }));
        }
        if let Some(receiver) = call.receiver() {
            return self.model_borrowed_option(path, call, receiver, labels);
        }
        match call.name {
            "Some" | "Ok" | "Err" | "from_output" => {
                let good = if labels == RESULT { "Ok" } else { "Some" };
                only(
                    path,
                    rebuilt(if call.name == "from_output" { good } else { call.name }, first),
                )
            }
            "from_residual" if labels == OPTION => only(path, Value::option(None)),
            "from_residual" => {
                let error =
                    first.fields().first().map_or(Value::UNKNOWN, |variant| variant.field(0));
                let from = call.function.parameters.first()?.part(1);
                let to = call.owner.part(1);
                if from.std_name() == "Infallible" || from.primitive() == "!" {
                    return Some(Vec::new());
                }
                let errors = self.convert(path, call, error, &from, &to);
                Some(self.map(errors, |_, _, error| rebuilt("Err", error)))
            }
            "filter" | "zip" | "xor" | "transpose" | "copied" | "cloned" => {
                let split = self.split(path, &first, labels);
                Some(self.then(split, |walker, path, (label, payload)| {
                    walker.combine(path, call, label, payload)
                }))
            }
            _ => None,
        }
    }

    fn side(
        &mut self,
        path: Path,
        call: &Call,
        (gives, wrapper): Side,
        label: &str,
        payload: Value,
    ) -> Outcomes {
        let mut unused = call.arguments.to_vec();
        unused[0] = payload;
        let mut take = |index: usize| {
            unused.get_mut(index).map_or(Value::UNKNOWN, |it| std::mem::replace(it, Value::Nothing))
        };
        let results = match gives {
            Gives::Payload if wrapper.is_none() => vec![(path, take(0).confirmed())],
            Gives::Payload => vec![(path, take(0))],
            Gives::Same => vec![(path, rebuilt(label, take(0)))],
            Gives::Argument(index) => vec![(path, take(index))],
            Gives::Called(index) => {
                let has_payload = label != "None" && call.name != "then";
                let arguments = if has_payload { vec![take(0).confirmed()] } else { Vec::new() };
                self.invoke(path, take(index), arguments)
            }
            Gives::Inspected => {
                let payload = take(0);
                let function = take(1);
                let calls = self.with_slot(path, payload, |walker, path, payload| {
                    walker.invoke(path, function, vec![payload.lend(Access::Shared)])
                });
                self.map(calls, |_, _, (payload, _)| payload)
            }
            Gives::Bool(answer) => vec![(path, Value::integer(answer))],
            Gives::None => vec![(path, Value::option(None))],
            Gives::Default => self.default_of(path, call, &call.function.result),
            Gives::Panic => Vec::new(),
        };
        self.map(results, |walker, path, result| {
            walker.discard(path, Value::tuple(unused.clone()));
            match wrapper {
                Some(label) => rebuilt(label, result),
                None => result,
            }
        })
    }

    /// The methods that test a second thing after the receiver.
    fn combine(
        &mut self,
        mut path: Path,
        call: &Call,
        label: &'static str,
        payload: Value,
    ) -> Outcomes {
        let other = call.argument(1);
        let none = Value::option(None);
        match (call.name, label) {
            ("xor", "None") => vec![(path, other)],
            ("transpose", "None") => vec![(path, rebuilt("Ok", none))],
            ("transpose", "Err") => vec![(path, Value::option(Some(rebuilt("Err", payload))))],
            ("transpose", _) => {
                let inner = self.split(path, &payload, if label == "Ok" { OPTION } else { RESULT });
                self.map(inner, |_, _, (inner, value)| match inner {
                    "None" | "Err" => rebuilt(inner, value),
                    _ => rebuilt(inner, rebuilt(label, value)),
                })
            }
            (_, "None" | "Err") => {
                self.discard(&mut path, other);
                vec![(path, rebuilt(label, payload))]
            }
            ("filter", _) => {
                let answers = self.with_slot(path, payload, |walker, path, item| {
                    let answers = walker.invoke(path, other, vec![item.lend(Access::Shared)]);
                    walker.then(answers, |walker, path, answer| walker.test(path, &answer))
                });
                self.map(answers, |walker, path, (payload, is_kept)| {
                    walker.kept_if(path, payload, is_kept)
                })
            }
            ("zip" | "xor", _) => {
                let others = self.split(path, &other, OPTION);
                self.map(others, |walker, path, (label, other)| match (call.name, label) {
                    ("xor", "None") => Value::option(Some(payload.clone())),
                    (name, _) => {
                        let both = Value::tuple(vec![payload.clone(), other]);
                        walker.kept_if(path, both, name == "zip" && label == "Some")
                    }
                })
            }
            _ => {
                let copy = payload.address().map(|it| path.get(it)).filter(|it| !it.holds());
                vec![(path, rebuilt(label, copy.unwrap_or(Value::UNKNOWN)))]
            }
        }
    }

    fn kept_if(&mut self, path: &mut Path, value: Value, is_kept: bool) -> Value {
        if is_kept {
            return Value::option(Some(value));
        }
        self.discard(path, value);
        Value::option(None)
    }

    fn model_borrowed_option(
        &mut self,
        mut path: Path,
        call: &Call,
        option: &Address,
        labels: [&'static str; 2],
    ) -> Option<Outcomes> {
        let lend = |label: &str| option.payload(label).lend(call.access());
        let new = match call.name {
            "take" => Value::option(None),
            "replace" | "insert" => Value::option(Some(call.argument(1))),
            "is_some" | "is_ok" | "is_none" | "is_err" | "as_ref" | "as_mut" | "as_deref"
            | "as_deref_mut" | "iter" | "iter_mut" => {
                let split = self.split_at(path, option, labels);
                return Some(self.map(split, |walker, path, label| match call.name {
                    "is_some" | "is_ok" => Value::integer(is_good(label)),
                    "is_none" | "is_err" => Value::integer(!is_good(label)),
                    "iter" | "iter_mut" => {
                        Value::list(if is_good(label) { vec![lend(label)] } else { Vec::new() })
                    }
                    "as_ref" | "as_mut" => rebuilt(label, lend(label)),
                    _ => {
                        walker.lend_elements(path, &option.payload(label));
                        rebuilt(
                            label,
                            crate::flow::calls::innermost(path, &option.payload(label))
                                .lend(call.access()),
                        )
                    }
                }));
            }
            "get_or_insert" | "get_or_insert_with" | "take_if" => {
                let split = self.split_at(path, option, labels);
                return Some(self.then(split, |walker, path, label| {
                    walker.change_option(path, call, option, label)
                }));
            }
            _ => return None,
        };
        let old = path.replace(option, new);
        if call.name != "insert" {
            return only(path, old);
        }
        self.discard(&mut path, old);
        only(path, lend("Some"))
    }

    fn change_option(
        &mut self,
        mut path: Path,
        call: &Call,
        option: &Address,
        label: &str,
    ) -> Outcomes {
        let argument = call.argument(1);
        let inside = option.payload("Some").lend(Access::Mutable);
        let values = match (call.name, label) {
            ("take_if", "Some") => {
                let answers = self.invoke(path, argument, vec![inside]);
                let answers = self.then(answers, |walker, path, answer| walker.test(path, &answer));
                return self.map(answers, |_, path, is_taken| match is_taken {
                    true => path.replace(option, Value::option(None)),
                    false => Value::option(None),
                });
            }
            ("take_if", _) | (_, "Some") => {
                self.discard(&mut path, argument);
                return vec![(path, if label == "Some" { inside } else { Value::option(None) })];
            }
            ("get_or_insert", _) => vec![(path, argument)],
            _ => self.invoke(path, argument, Vec::new()),
        };
        self.map(values, |_, path, value| {
            path.set(option, Value::option(Some(value)));
            inside.clone()
        })
    }
}
