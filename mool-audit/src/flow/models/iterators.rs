//! Makes iterators, and advances them by one item.
//!
//! An iterator is as lazy here as in Rust, so one that stops early still holds its other items:
//!
//! ```text
//! all.into_iter().take(1).map(f)       Map[Take[Items[List[a, b]], 1], f]
//! after one step, which gives f(a)     Map[Take[Items[List[b]], 0], f]
//! the next step is done, and dropping the iterator loses b
//! ```

use super::collections::{End, is_exact, items};
use super::options::{OPTION, RESULT, is_good};
use super::{Call, only};
use crate::flow::calls::innermost;
use crate::flow::fresh::is_map;
use crate::flow::numbers::Number;
use crate::flow::path::Path;
use crate::flow::value::{Access, Adapter, Address, Kind, Reason, Value};
use crate::flow::walk::{Outcomes, Walker};
use crate::mir::Generics;

pub enum Next {
    Item(Value),
    /// No item yet, but there may be more.
    Skipped,
    Done,
}

fn adapter(kind: Adapter, fields: Vec<Value>) -> Value {
    Value::record(Kind::Adapter(kind), fields)
}

impl Walker<'_, '_, '_> {
    pub(super) fn model_adapter(&mut self, mut path: Path, call: &Call) -> Option<Outcomes> {
        let source = call.argument(0);
        let second = call.argument(1);
        let flatten = |source| adapter(Adapter::Flatten, vec![source, Value::Nothing]);
        let kind = match call.name {
            "into_iter" if source.address().is_some_and(|_| is_map(&call.owner.part(0))) => {
                let iterator =
                    self.borrowed_items(&mut path, source.address()?, call.access(), true);
                return only(path, iterator);
            }
            "into_iter" => return Some(self.iterate(path, source)),
            "by_ref" | "fuse" | "peekable" => return only(path, source),
            "rev" => return only(path, reversed(&source)),
            "peek" | "peek_mut" => {
                let items = self.peek(path, call.receiver()?);
                let lent = |item: Option<Address>| item.map(|it| it.lend(Access::Mutable));
                return Some(self.map(items, |_, _, item| Value::option(lent(item))));
            }
            "next_if" => return Some(self.next_if(path, call.receiver()?, second)),
            "empty" => return only(path, items(Value::list(Vec::new()))),
            "once" => return only(path, items(Value::list(vec![source]))),
            "flatten" => return only(path, flatten(source)),
            "flat_map" => return only(path, flatten(adapter(Adapter::Map, vec![source, second]))),
            "enumerate" => {
                return only(path, adapter(Adapter::Enumerate, vec![source, Value::integer(0)]));
            }
            "zip" | "chain" => {
                let kind = if call.name == "zip" { Adapter::Zip } else { Adapter::Chain };
                let others = self.iterate(path, second);
                return Some(
                    self.map(others, |_, _, other| adapter(kind, vec![source.clone(), other])),
                );
            }
            "step_by" => return only(path, adapter(Adapter::Filter, vec![source, Value::UNKNOWN])),
            "copied" | "cloned" => Adapter::Copied,
            "map" => Adapter::Map,
            "inspect" => Adapter::Inspect,
            "filter" => Adapter::Filter,
            "skip_while" => Adapter::SkipWhile,
            "filter_map" => Adapter::FilterMap,
            "take_while" => Adapter::TakeWhile,
            "map_while" => Adapter::MapWhile,
            "take" => Adapter::Take,
            "skip" => Adapter::Skip,
            "repeat_with" => Adapter::RepeatWith,
            "from_fn" => Adapter::FromFn,
            _ => return None,
        };
        let is_shown = self.analysis.program.items[self.item].is_local;
        let made = is_shown
            .then(|| Value::record(Kind::Call(self.span, call.function.name.clone()), Vec::new()));
        only(path, adapter(kind, [source, second].into_iter().chain(made).collect()))
    }

    /// `into_iter`.
    pub(super) fn iterate(&mut self, mut path: Path, value: Value) -> Outcomes {
        let iterator = match (&value, value.kind()) {
            (_, Some(Kind::List | Kind::Bag(_))) => items(value),
            (_, Some(Kind::Box)) if super::collections::is_known(&value.field(0)) => {
                items(value.field(0))
            }
            (_, Some(Kind::Enum(None))) => {
                let sides = self.split(path, &value, labels_of(&value));
                return self.map(sides, |walker, path, (label, payload)| {
                    if is_good(label) {
                        return items(Value::list(vec![payload]));
                    }
                    walker.discard(path, payload);
                    items(Value::list(Vec::new()))
                });
            }
            (Value::Ref(address, access), _) => match path.get(address).kind() {
                Some(Kind::Adapter(_) | Kind::Range | Kind::Struct(_)) => value,
                Some(Kind::Enum(None)) => {
                    let sides = self.split_at(path.clone(), address, labels_of(&path.get(address)));
                    return self.map(sides, |_, _, label| {
                        let payload = is_good(label).then(|| address.payload(label).lend(*access));
                        items(Value::list(payload.into_iter().collect()))
                    });
                }
                _ => self.borrowed_items(&mut path, address, *access, false),
            },
            _ => value,
        };
        vec![(path, iterator)]
    }

    /// Gives the place of the next item, if there is one.
    fn peek(&mut self, mut path: Path, iterator: &Address) -> Outcomes<Option<Address>> {
        let iterator = innermost(&path, iterator);
        if !path.get(&iterator).is(&Kind::Adapter(Adapter::Peekable)) {
            let fields = vec![Value::option(None), path.get(&iterator)];
            path.set(&iterator, adapter(Adapter::Peekable, fields));
        }
        let items = self.next_item(path, &iterator);
        self.map(items, |_, path, item| {
            let peeked = iterator.field(0);
            let has_item = item.is_some();
            path.set(&peeked, Value::option(item));
            has_item.then(|| peeked.payload("Some"))
        })
    }

    fn next_if(&mut self, path: Path, iterator: &Address, predicate: Value) -> Outcomes {
        let items = self.peek(path, iterator);
        let answers = self.then(items, |walker, path, item| {
            let Some(item) = item else { return vec![(path, false)] };
            let answers = walker.invoke(path, predicate.clone(), vec![item.lend(Access::Shared)]);
            walker.then(answers, |walker, path, answer| walker.test(path, &answer))
        });
        self.map(answers, |_, path, is_wanted| match is_wanted {
            true => path.replace(&innermost(path, iterator).field(0), Value::option(None)),
            false => Value::option(None),
        })
    }

    pub(super) fn step(&mut self, path: Path, iterator: &Address) -> Outcomes<Next> {
        let iterator = &innermost(&path, iterator);
        let value = path.get(iterator);
        let source = &iterator.field(0);
        let second = &iterator.field(1);
        let kind = match value.kind() {
            Some(Kind::Adapter(kind)) => *kind,
            Some(Kind::Range) => return self.step_range(path, iterator),
            _ if is_endless(&value) => {
                let mut path = path;
                let item = self.count(&mut path, source, 1);
                return vec![(path, Next::Item(item))];
            }
            Some(Kind::Struct(name)) => {
                let next = self.analysis.program.method_on(name, "next");
                let arguments = [iterator.lend(Access::Mutable)];
                let followed =
                    next.and_then(|id| self.follow(&path, id, &Generics::default(), &arguments));
                return match followed {
                    Some(options) => self.option_steps(options, || Next::Done),
                    None => {
                        let mut path = path;
                        path.set(iterator, value.obscured(self.doubt(Reason::Lent)));
                        self.step_collection(path, iterator)
                    }
                };
            }
            _ => return self.step_collection(path, iterator),
        };
        match kind {
            Adapter::Items => self.step_collection(path, source),
            Adapter::RepeatWith => {
                let made = self.invoke_at(path, source, Vec::new());
                self.map(made, |_, _, item| Next::Item(item))
            }
            Adapter::FromFn => {
                let options = self.invoke_at(path, source, Vec::new());
                self.option_steps(options, || Next::Done)
            }
            Adapter::Take | Adapter::Skip => self.step_counted(path, iterator, kind),
            Adapter::Zip => self.step_zip(path, iterator),
            Adapter::Chain => {
                let steps = self.step(path, source);
                self.then(steps, |walker, path, next| match next {
                    Next::Done => walker.step(path, second),
                    next => vec![(path, next)],
                })
            }
            Adapter::Peekable => {
                let mut path = path;
                let peeked = path.replace(source, Value::option(None));
                let sides = self.split(path, &peeked, OPTION);
                self.then(sides, |walker, path, (label, item)| match is_good(label) {
                    true => vec![(path, Next::Item(item))],
                    false => walker.step(path, second),
                })
            }
            Adapter::Flatten if path.get(second) != Value::Nothing => {
                let steps = self.step(path, second);
                self.map(steps, |walker, path, next| match next {
                    Next::Done => {
                        let inner = path.take(second);
                        walker.discard(path, inner);
                        Next::Skipped
                    }
                    next => next,
                })
            }
            _ => {
                let steps = self.step(path, source);
                self.then(steps, |walker, path, next| match next {
                    Next::Item(item) => walker.adapt(path, kind, iterator, item),
                    next => vec![(path, next)],
                })
            }
        }
    }

    fn adapt(
        &mut self,
        mut path: Path,
        kind: Adapter,
        iterator: &Address,
        item: Value,
    ) -> Outcomes<Next> {
        // Its closure, counter or inner iterator.
        let own = &iterator.field(1);
        match kind {
            Adapter::Map => {
                let results = self.invoke_at(path, own, vec![item.confirmed()]);
                self.map(results, |_, _, item| Next::Item(item))
            }
            Adapter::FilterMap | Adapter::MapWhile => {
                let options = self.invoke_at(path, own, vec![item.confirmed()]);
                self.option_steps(options, || {
                    if kind == Adapter::MapWhile { Next::Done } else { Next::Skipped }
                })
            }
            Adapter::Filter | Adapter::TakeWhile | Adapter::Inspect => {
                let answers = self.ask(path, own, item);
                self.map(answers, |walker, path, (item, is_kept)| {
                    if is_kept || kind == Adapter::Inspect {
                        return Next::Item(item);
                    }
                    walker.discard_for(&path.get(iterator), path, item);
                    if kind == Adapter::Filter { Next::Skipped } else { Next::Done }
                })
            }
            Adapter::SkipWhile => {
                let answers = self.ask(path, own, item);
                self.map(answers, |walker, path, (item, is_skipped)| {
                    let whole = path.get(iterator);
                    if is_skipped {
                        walker.discard_for(&whole, path, item);
                        return Next::Skipped;
                    }
                    path.set(iterator, whole.field(0));
                    Next::Item(item)
                })
            }
            Adapter::Enumerate => {
                let index = self.count(&mut path, own, 1);
                vec![(path, Next::Item(Value::tuple(vec![index, item])))]
            }
            Adapter::Flatten => {
                let inner = self.iterate(path, item);
                self.map(inner, |_, path, inner| {
                    path.set(own, inner);
                    Next::Skipped
                })
            }
            _ => {
                let copy = item.address().map(|it| path.get(it)).filter(|it| !it.holds());
                vec![(path, Next::Item(copy.unwrap_or(Value::UNKNOWN)))]
            }
        }
    }

    /// Calls a predicate with a reference to an item, and gives the item back with the answer.
    pub(super) fn ask(
        &mut self,
        path: Path,
        predicate: &Address,
        item: Value,
    ) -> Outcomes<(Value, bool)> {
        self.with_slot(path, item, |walker, path, item| {
            let answers = walker.invoke_at(path, predicate, vec![item.lend(Access::Shared)]);
            walker.then(answers, |walker, path, answer| walker.test(path, &answer))
        })
    }

    /// Adds to a counter, and gives what it was.
    fn count(&mut self, path: &mut Path, counter: &Address, amount: i64) -> Value {
        let old = self.named(path, counter);
        let new = self.analysis.terms.operate(
            &path.facts,
            "Add",
            &[old.number(), Number::exactly(amount)],
        );
        path.set(counter, Value::Plain(new));
        Value::Plain(self.analysis.terms.counter(path.facts.sharpen(old.number())))
    }

    fn is_less(&mut self, mut path: Path, a: Number, b: Number) -> Outcomes<bool> {
        let terms = &mut self.analysis.terms;
        terms.remember(&mut path.facts, b);
        let answer = terms.operate(&path.facts, "Lt", &[a, b]);
        self.test(path, &Value::Plain(answer))
    }

    fn option_steps(&mut self, options: Outcomes, otherwise: impl Fn() -> Next) -> Outcomes<Next> {
        let sides = self.then(options, |walker, path, option| walker.split(path, &option, OPTION));
        self.map(
            sides,
            |_, _, (label, item)| if is_good(label) { Next::Item(item) } else { otherwise() },
        )
    }

    fn step_collection(&mut self, path: Path, collection: &Address) -> Outcomes<Next> {
        let removed = self.remove(path, collection, End::Front);
        self.map(removed, |_, _, item| item.map_or(Next::Done, Next::Item))
    }

    fn step_range(&mut self, mut path: Path, range: &Address) -> Outcomes<Next> {
        let start = self.named(&mut path, &range.field(0));
        let end = self.named(&mut path, &range.field(1));
        let answers = self.is_less(path, start.number(), end.number());
        self.map(answers, |walker, path, has_more| match has_more {
            true => Next::Item(walker.count(path, &range.field(0), 1)),
            false => Next::Done,
        })
    }

    fn step_counted(
        &mut self,
        mut path: Path,
        iterator: &Address,
        kind: Adapter,
    ) -> Outcomes<Next> {
        let source = &iterator.field(0);
        let counter = &iterator.field(1);
        let left = self.named(&mut path, counter).number();
        if path.facts.sharpen(left).exact().is_none() {
            self.doubt_count(&mut path, source);
        }
        let answers = self.is_less(path, Number::exactly(0), left);
        self.then(answers, |walker, mut path, is_counting| {
            if is_counting {
                walker.count(&mut path, counter, -1);
            } else if kind == Adapter::Take {
                return vec![(path, Next::Done)];
            }
            let steps = walker.step(path, source);
            walker.map(steps, |walker, path, next| match next {
                Next::Item(item) if is_counting && kind == Adapter::Skip => {
                    walker.discard_for(&path.get(iterator), path, item);
                    Next::Skipped
                }
                next => next,
            })
        })
    }

    /// How many items are taken from this iterator depends on a number that may well be its length.
    fn doubt_count(&mut self, path: &mut Path, iterator: &Address) {
        let iterator = innermost(path, iterator);
        path.set(&iterator, path.get(&iterator).doubting_optional(self.doubt(Reason::Counted)));
    }

    fn step_zip(&mut self, mut path: Path, iterator: &Address) -> Outcomes<Next> {
        let left = &iterator.field(0);
        let right = &iterator.field(1);
        for (side, other) in [(left, right), (right, left)] {
            let other = path.get(other);
            if !is_exact(&other) && !is_endless(&other) {
                self.doubt_count(&mut path, side);
            }
        }
        let steps = self.step(path, left);
        self.then(steps, |walker, path, next| {
            let Next::Item(item) = next else { return vec![(path, next)] };
            let others = walker.next_item(path, right);
            walker.map(others, |walker, path, other| match other {
                Some(other) => Next::Item(Value::tuple(vec![item.clone(), other])),
                None => {
                    walker.discard(path, item.clone());
                    Next::Done
                }
            })
        })
    }
}

pub fn labels_of(value: &Value) -> [&'static str; 2] {
    let is_result =
        |variant: &Value| variant.label().is_some_and(|label| RESULT.contains(&&**label));
    if value.fields().iter().any(is_result) { RESULT } else { OPTION }
}

/// The order is kept only where it is known.
fn reversed(iterator: &Value) -> Value {
    match iterator.kind() {
        Some(Kind::List) => Value::list(iterator.fields().iter().rev().cloned().collect()),
        Some(Kind::Adapter(Adapter::Items | Adapter::Map | Adapter::Copied)) => {
            iterator.with(&[crate::flow::value::Step::Field(0)], reversed(&iterator.field(0)))
        }
        _ => iterator.clone(),
    }
}

fn is_endless(iterator: &Value) -> bool {
    matches!(iterator.kind(), Some(Kind::Struct(name)) if name.is_std && name.last() == "RangeFrom")
}
