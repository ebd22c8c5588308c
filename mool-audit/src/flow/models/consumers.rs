//! The methods that run an iterator: each is a loop, walked until no path adds anything.

use super::Call;
use super::collections::{End, as_bag, is_known, items};
use super::iterators::{Next, labels_of};
use super::options::{OPTION, RESULT, is_good, rebuilt};
use crate::flow::calls::innermost;
use crate::flow::path::{Path, Paths};
use crate::flow::value::{Access, Address, Doubt, Kind, Reason, Value};
use crate::flow::walk::{Outcomes, Walker};
use crate::mir::{Ty, Type};
use crate::program::is_collection;

/// Where a consumer keeps its closure and what it has gathered.
struct Kept {
    function: Address,
    gathered: Address,
}

/// After each item, a consumer either goes on or stops with a value.
type Stop = Option<Value>;

impl Walker<'_, '_, '_> {
    /// Gives each item to `body`. The result is that with which it stopped, if it did.
    fn each(
        &mut self,
        path: Path,
        iterator: &Address,
        mut body: impl FnMut(&mut Self, Path, Value) -> Outcomes<Stop>,
    ) -> Outcomes<Stop> {
        let mut rounds = Paths::default();
        let mut outcomes = Vec::new();
        let doubt = self.doubt(Reason::Merged);
        let mut pending = vec![path];
        while !pending.is_empty() {
            let paths = pending.into_iter().map(|path| (path, ())).collect();
            for (path, next) in self.then(paths, |walker, path, ()| walker.step(path, iterator)) {
                let stops = match next {
                    Next::Item(item) => body(self, path, item),
                    Next::Skipped => vec![(path, None)],
                    Next::Done => {
                        outcomes.push((path, None));
                        continue;
                    }
                };
                for (path, stop) in stops {
                    match stop {
                        Some(_) => outcomes.push((path, stop)),
                        None => _ = rounds.add(path, doubt),
                    }
                }
            }
            pending = rounds.changed();
        }
        outcomes
    }

    pub(super) fn next_item(&mut self, path: Path, iterator: &Address) -> Outcomes<Stop> {
        self.each(path, iterator, |_, path, item| vec![(path, Some(item))])
    }

    /// Runs an iterator and then drops it, with the closure. Gives what was gathered, and the stop.
    fn consume(
        &mut self,
        path: Path,
        [iterator, function, gathered]: [Value; 3],
        mut body: impl FnMut(&mut Self, Path, &Kept, Value) -> Outcomes<Stop>,
    ) -> Outcomes<(Value, Stop)> {
        let all = Value::tuple(vec![iterator, function, gathered]);
        let outcomes = self.with_slot(path, all, |walker, path, all| {
            let kept = Kept { function: all.field(1), gathered: all.field(2) };
            walker.each(path, &all.field(0), |walker, path, item| body(walker, path, &kept, item))
        });
        self.map(outcomes, |walker, path, (all, stop)| {
            walker.discard(path, Value::tuple(vec![all.field(0), all.field(1)]));
            (all.field(2), stop)
        })
    }

    pub(super) fn extend(
        &mut self,
        path: Path,
        collection: (&Address, &Type),
        source: Value,
    ) -> Outcomes {
        let iterators = self.iterate(path, source);
        let outcomes = self.then(iterators, |walker, path, iterator| {
            let is_repeated = !super::collections::is_exact(&iterator) || walker.is_in_loop();
            walker.consume(
                path,
                [iterator, Value::Nothing, Value::Nothing],
                |walker, mut path, _, item| {
                    walker.gather(&mut path, collection, item, is_repeated);
                    vec![(path, None)]
                },
            )
        });
        self.map(outcomes, |_, _, _| Value::UNKNOWN)
    }

    pub(super) fn retain(
        &mut self,
        mut path: Path,
        collection: &Address,
        predicate: Value,
        is_map: bool,
    ) -> Outcomes {
        let old = items(path.replace(collection, Value::list(Vec::new())));
        let outcomes =
            self.consume(path, [old, predicate, Value::Nothing], |walker, path, kept, item| {
                let answers = walker.with_slot(path, item, |walker, path, item| {
                    let parts = if is_map {
                        vec![item.field(0), item.field(1)]
                    } else {
                        vec![item.clone()]
                    };
                    let arguments = parts.iter().map(|part| part.lend(Access::Mutable)).collect();
                    let answers = walker.invoke_at(path, &kept.function, arguments);
                    walker.then(answers, |walker, path, answer| walker.test(path, &answer))
                });
                walker.map(answers, |walker, path, (item, is_kept)| {
                    match is_kept {
                        true => walker.add(path, collection, item, End::Back, true),
                        false => walker.discard(path, item),
                    }
                    None
                })
            });
        self.map(outcomes, |_, _, _| Value::UNKNOWN)
    }

    pub(super) fn model_consumer(&mut self, path: Path, call: &Call) -> Option<Outcomes> {
        let source = call.argument(0);
        let second = call.argument(1);
        let result = &call.function.result;
        Some(match call.name {
            "next" | "next_back" => {
                let iterator = innermost(&path, call.receiver()?);
                let items = self.next_item(path, &iterator);
                self.map(items, |walker, path, item| {
                    walker.doubt_the_rest(path, &iterator);
                    Value::option(item)
                })
            }
            "extend" if is_collection(&call.owner) => {
                self.extend(path, (call.receiver()?, &call.owner), second)
            }
            "collect" | "sum" | "product" => self.collect(path, source, result)?,
            "from_iter" if is_collection(result) => {
                let iterators = self.iterate(path, source);
                self.then(iterators, |walker, path, it| {
                    walker.collect(path, it, result).unwrap_or_default()
                })
            }
            "for_each" | "try_for_each" => {
                self.fold(path, call, [source, second, Value::Nothing])?
            }
            "fold" | "rfold" | "try_fold" => {
                self.fold(path, call, [source, call.argument(2), second])?
            }
            "any" | "all" | "position" | "find" | "find_map" => self.search(path, call),
            "partition" | "unzip" => self.divide(path, call),
            "count" | "last" | "nth" | "nth_back" | "reduce" | "max" | "min" | "max_by"
            | "min_by" | "max_by_key" | "min_by_key" => self.keep_one(path, call),
            _ => return None,
        })
    }

    pub(super) fn collect(&mut self, path: Path, source: Value, target: &Ty) -> Option<Outcomes> {
        let labels = match target.std_name() {
            "Result" => Some(RESULT),
            "Option" => Some(OPTION),
            _ => None,
        };
        let container = if labels.is_some() { target.part(0) } else { target.clone() };
        let is_boxed =
            container.std_name() == "Box" && matches!(*container.part(0), Type::Array(..));
        let is_repeated = !super::collections::is_exact(&source);
        let outcomes = self.consume(
            path,
            [source, Value::Nothing, Value::list(Vec::new())],
            |walker, path, kept, item| {
                let sides = match labels {
                    Some(labels) => walker.split(path, &item, labels),
                    None => vec![(path, ("Some", item))],
                };
                walker.map(sides, |walker, path, (label, item)| {
                    if !is_good(label) {
                        return Some(rebuilt(label, item));
                    }
                    walker.gather(path, (&kept.gathered, &container), item, is_repeated);
                    None
                })
            },
        );
        Some(self.map(outcomes, |walker, path, (gathered, stop)| {
            if let Some(failure) = stop {
                walker.discard(path, gathered);
                return failure;
            }
            let collected = match () {
                _ if is_boxed => Value::record(Kind::Box, vec![gathered]),
                // Equal keys make the size of a map or a set unknown.
                _ if container.std_name().ends_with("Set") && is_known(&gathered) => {
                    as_bag(&gathered)
                }
                _ if is_collection(&container) => gathered,
                _ if walker.analysis.program.may_own(&container) => {
                    gathered.obscured(Doubt::ASSUMED)
                }
                _ => {
                    walker.lose_sight(path, &gathered, Some(&"collect".into()));
                    Value::UNKNOWN
                }
            };
            match labels {
                Some(RESULT) => rebuilt("Ok", collected),
                Some(_) => rebuilt("Some", collected),
                None => collected,
            }
        }))
    }

    fn fold(&mut self, path: Path, call: &Call, start: [Value; 3]) -> Option<Outcomes> {
        let labels = match call.function.result.std_name() {
            _ if !call.name.starts_with("try_") => None,
            "Result" => Some(RESULT),
            "Option" => Some(OPTION),
            "ControlFlow" => Some(["Continue", "Break"]),
            _ => return None,
        };
        let goes_on = |label: &str| is_good(label) || label == "Continue";
        let outcomes = self.consume(path, start, |walker, mut path, kept, item| {
            let so_far = Some(path.take(&kept.gathered)).filter(|_| call.name.ends_with("fold"));
            let results = walker.invoke_at(
                path,
                &kept.function,
                so_far.into_iter().chain([item.confirmed()]).collect(),
            );
            let sides = walker.then(results, |walker, path, result| match labels {
                Some(labels) => walker.split(path, &result, labels),
                None => vec![(path, ("Some", result))],
            });
            walker.map(sides, |_, path, (label, value)| {
                if !goes_on(label) {
                    return Some(rebuilt(label, value));
                }
                path.set(&kept.gathered, value);
                None
            })
        });
        let good = labels.and_then(|labels| labels.into_iter().find(|label| goes_on(label)));
        Some(self.map(outcomes, |_, _, (gathered, stop)| match (stop, good) {
            (Some(failure), _) => failure,
            (None, Some(label)) => rebuilt(label, gathered),
            (None, None) => gathered,
        }))
    }

    fn search(&mut self, path: Path, call: &Call) -> Outcomes {
        let outcomes = self.consume(
            path,
            [call.argument(0), call.argument(1), Value::Nothing],
            |walker, path, kept, item| {
                if call.name == "find" {
                    let answers = walker.ask(path, &kept.function, item);
                    return walker.map(answers, |walker, path, (item, is_found)| {
                        if !is_found {
                            walker.discard(path, item.clone());
                        }
                        is_found.then_some(item)
                    });
                }
                let results = walker.invoke_at(path, &kept.function, vec![item.confirmed()]);
                walker.then(results, |walker, path, result| {
                    if call.name == "find_map" {
                        let sides = walker.split(path, &result, labels_of(&result));
                        return walker
                            .map(sides, |_, _, (label, found)| is_good(label).then_some(found));
                    }
                    let answers = walker.test(path, &result);
                    walker.map(answers, |_, _, answer| {
                        (answer != (call.name == "all")).then_some(Value::UNKNOWN)
                    })
                })
            },
        );
        self.map(outcomes, |_, _, (_, found)| match call.name {
            "any" => Value::integer(found.is_some()),
            "all" => Value::integer(found.is_none()),
            _ => Value::option(found),
        })
    }

    fn divide(&mut self, path: Path, call: &Call) -> Outcomes {
        let halves = Value::tuple(vec![Value::list(Vec::new()); 2]);
        let outcomes = self.consume(
            path,
            [call.argument(0), call.argument(1), halves],
            |walker, mut path, kept, item| {
                if call.name == "unzip" {
                    for half in 0..2 {
                        walker.add(
                            &mut path,
                            &kept.gathered.field(half),
                            item.field(half),
                            End::Back,
                            true,
                        );
                    }
                    return vec![(path, None)];
                }
                let answers = walker.ask(path, &kept.function, item);
                walker.map(answers, |walker, path, (item, answer)| {
                    walker.add(
                        path,
                        &kept.gathered.field(usize::from(!answer)),
                        item,
                        End::Back,
                        true,
                    );
                    None
                })
            },
        );
        self.map(outcomes, |_, _, (halves, _)| halves)
    }

    /// The consumers that give at most one item, and drop or combine the others.
    fn keep_one(&mut self, path: Path, call: &Call) -> Outcomes {
        let wanted = path.facts.sharpen(call.argument(1).number()).exact();
        let start = [call.argument(0), call.argument(1), Value::option(None)];
        let name = call.name.trim_end_matches("_back");
        let outcomes = self.consume(path, start, |walker, mut path, kept, item| {
            match name {
                "nth" if wanted == Some(0) => return vec![(path, Some(item))],
                "count" | "nth" => {
                    let found = path.clone();
                    walker.discard(&mut path, item.clone());
                    let stop = (name == "nth").then_some((found, Some(item)));
                    return [(path, None)].into_iter().chain(stop).collect();
                }
                _ => {}
            }
            let before = path.take(&kept.gathered);
            let sides = walker.split(path, &before, OPTION);
            let results = walker.then(sides, |walker, mut path, (label, before)| {
                if name == "reduce" && is_good(label) {
                    return walker.invoke_at(path, &kept.function, vec![before, item.confirmed()]);
                }
                let best = if name == "last" { item.clone() } else { item.join(&before) };
                walker.discard(&mut path, before);
                vec![(path, best)]
            });
            walker.map(results, |_, path, result| {
                path.set(&kept.gathered, Value::option(Some(result)));
                None
            })
        });
        self.map(outcomes, |walker, _, (gathered, stop)| match name {
            "count" => {
                Value::Plain(walker.analysis.terms.guess(crate::flow::numbers::Range(0, i64::MAX)))
            }
            "nth" => Value::option(stop),
            _ => gathered,
        })
    }
}
