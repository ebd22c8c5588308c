//! `Vec`, the other sequences and sets, and slices.
//!
//! A collection is a *list* while each of its elements is known, and a *bag* once only their kind is.
//! A loop that fills one gives lists of 0, 1 and 2 elements, and a bag that stands for all the rest.

use super::{Call, only};
use crate::flow::fresh::is_map;
use crate::flow::numbers::{Number, Range};
use crate::flow::path::Path;
use crate::flow::unseen::blurred;
use crate::flow::value::{Access, Adapter, Address, Kind, Reason, Value};
use crate::flow::walk::{Outcomes, Walker};

#[derive(Clone, Copy, PartialEq)]
pub enum End {
    Front,
    Back,
}

/// These change neither the elements nor their number, though some change their order.
const HARMLESS: &[&str] = &[
    "make_contiguous",
    "reserve",
    "reserve_exact",
    "reverse",
    "rotate_left",
    "rotate_right",
    "shrink_to",
    "shrink_to_fit",
    "sort",
    "sort_by",
    "sort_by_cached_key",
    "sort_by_key",
    "sort_unstable",
    "sort_unstable_by",
    "sort_unstable_by_key",
    "swap",
];

pub fn is_known(collection: &Value) -> bool {
    matches!(collection.kind(), Some(Kind::List | Kind::Bag(_)))
}

pub fn as_bag(collection: &Value) -> Value {
    match collection.fields() {
        [] => collection.clone(),
        _ => Value::record(Kind::Bag(collection.least_length()), vec![collection.any_element()]),
    }
}

pub fn items(collection: Value) -> Value {
    let is_long = collection.fields().len() > crate::flow::value::MOST_ROUNDS;
    Value::record(
        Kind::Adapter(Adapter::Items),
        vec![if is_long { as_bag(&collection) } else { collection }],
    )
}

impl Walker<'_, '_, '_> {
    pub fn length(&mut self, collection: &Value) -> Number {
        let terms = &mut self.analysis.terms;
        let range = Range(collection.least_length().into(), i64::MAX);
        match collection {
            _ if collection.is(&Kind::List) => Value::integer(collection.fields().len()).number(),
            _ if collection.holds() => terms.guess(range),
            Value::Plain(_) | Value::Constant(_) => {
                Number { range, ..terms.result("len", &[collection.number()]) }
            }
            _ => Number::within(range),
        }
    }

    /// `is_repeated` if this is done in a loop.
    pub(super) fn add(
        &mut self,
        path: &mut Path,
        collection: &Address,
        element: Value,
        end: End,
        is_repeated: bool,
    ) {
        let old = path.get(collection);
        let new = match old.kind() {
            Some(Kind::List) if old.fields().len() < if is_repeated { 2 } else { 16 } => {
                let mut elements = old.fields().to_vec();
                elements.insert(if end == End::Front { 0 } else { elements.len() }, element);
                Value::list(elements)
            }
            Some(Kind::List | Kind::Bag(_)) => {
                // A bag cannot tell its references apart.
                self.expose(path, &Value::tuple(vec![old.clone(), element.clone()]));
                let any = Value::list(vec![old.any_element(), element]).any_element();
                Value::record(Kind::Bag(old.least_length().saturating_add(1).min(16)), vec![any])
            }
            _ if old.holds() || !element.holds() => {
                self.expose(path, &element);
                Value::tuple(vec![old, element]).obscured(self.doubt(Reason::Lent))
            }
            _ => Value::record(Kind::Bag(1), vec![Value::list(vec![element]).any_element()]),
        };
        path.set(collection, new);
    }

    /// Takes an element out, if there is one.
    pub(super) fn remove(
        &mut self,
        path: Path,
        collection: &Address,
        end: End,
    ) -> Outcomes<Option<Value>> {
        let splits = self.split_by_emptiness(path, collection);
        self.map(splits, |_, path, is_empty| {
            let old = path.get(collection);
            let (element, rest) = match old.kind() {
                _ if is_empty => return None,
                Some(Kind::List) => {
                    let mut rest = old.fields().to_vec();
                    (
                        rest.remove(if end == End::Front { 0 } else { rest.len() - 1 }),
                        Value::list(rest),
                    )
                }
                Some(Kind::Bag(least)) => (
                    old.any_element(),
                    Value::record(Kind::Bag(least.saturating_sub(1)), old.fields().to_vec()),
                ),
                _ if old.holds() => (old.clone(), old),
                _ => (Value::UNKNOWN, Value::UNKNOWN),
            };
            path.set(collection, rest);
            Some(element)
        })
    }

    pub(super) fn split_by_emptiness(
        &mut self,
        mut path: Path,
        collection: &Address,
    ) -> Outcomes<bool> {
        let value = self.named(&mut path, collection);
        if value.is(&Kind::List) || value.least_length() > 0 {
            return vec![(path, value.fields().is_empty())];
        }
        if let Value::Plain(_) | Value::Constant(_) = value {
            let length = self.length(&value);
            self.analysis.terms.remember(&mut path.facts, length);
            return self.choose(path, length, &[(0, true)], false);
        }
        let mut empty = path.clone();
        empty.set(collection, Value::list(Vec::new()));
        if is_known(&value) {
            path.set(collection, Value::record(Kind::Bag(1), value.fields().to_vec()));
        }
        vec![(empty, true), (path, false)]
    }

    /// After a removal, what is left is sure only if the code goes on until there is none, or if
    /// the size is known and nothing counts the removals.
    pub(super) fn doubt_the_rest(&mut self, path: &mut Path, collection: &Address) {
        let rest = path.get(collection);
        let may_repeat =
            self.block.in_loop.is_some() || self.analysis.stack.len() > 1 && !is_exact(&rest);
        let reason = match () {
            _ if self.block.drives_loop => return,
            _ if may_repeat => Reason::Counted,
            _ if !is_exact(&rest) => Reason::Removed,
            _ => return,
        };
        path.set(collection, rest.doubting_optional(self.doubt(reason)));
    }

    pub(super) fn is_in_loop(&self) -> bool {
        self.block.in_loop.is_some() || self.analysis.stack.len() > 1
    }

    /// An iterator over references to the elements.
    pub(super) fn borrowed_items(
        &mut self,
        path: &mut Path,
        collection: &Address,
        access: Access,
        is_map: bool,
    ) -> Value {
        let value = self.named(path, collection);
        let is_short =
            value.is(&Kind::List) && value.fields().len() <= crate::flow::value::MOST_ROUNDS;
        if is_short {
            let lend = |element: Address| match is_map {
                true => Value::tuple(vec![
                    element.field(0).lend(Access::Shared),
                    element.field(1).lend(access),
                ]),
                false => element.lend(access),
            };
            return items(Value::list(
                (0..value.fields().len()).map(|at| lend(collection.field(at))).collect(),
            ));
        }
        if !is_known(&value) {
            self.expose(path, &collection.lend(access));
            return if value.holds() { Value::UNKNOWN } else { items(value) };
        }
        let doubt = self.doubt(Reason::Lent);
        // What the caller learns of an element, such as that it is `None`, is not traced back to it.
        let looked_at = |element: &Value| blurred(element, access, doubt).doubting_optional(doubt);
        path.set(collection, value.map_fields(looked_at));
        items(Value::record(Kind::Bag(value.least_length()), vec![Value::UNKNOWN]))
    }

    pub(super) fn model_collection(&mut self, mut path: Path, call: &Call) -> Option<Outcomes> {
        match call.name {
            "new" | "with_capacity" => return only(path, Value::list(Vec::new())),
            "into_boxed_slice" => {
                return only(path, Value::record(Kind::Box, vec![call.argument(0)]));
            }
            "len" | "is_empty" if call.receiver().is_none() => {
                let lengths = self.with_slot(path, call.argument(0), |walker, path, at| {
                    walker.measure(path, at, call.name)
                });
                return Some(self.map(lengths, |_, _, (_, length)| length));
            }
            _ => {}
        }
        let collection = call.receiver()?;
        let value = path.get(collection);
        let end = if call.name.contains("front") || call.name.contains("first") {
            End::Front
        } else {
            End::Back
        };
        let result = match call.name {
            "deref" | "deref_mut" | "as_slice" | "as_mut_slice" | "as_ref" | "as_mut" => {
                call.argument(0)
            }
            "len" | "is_empty" => return Some(self.measure(path, collection, call.name)),
            "iter" | "iter_mut" => {
                self.borrowed_items(&mut path, collection, call.access(), is_map(&call.owner))
            }
            "push" | "push_back" | "push_front" | "insert"
                if call.name != "insert" || call.arguments.len() == 3 =>
            {
                self.add(
                    &mut path,
                    collection,
                    call.arguments.last()?.clone(),
                    end,
                    self.is_in_loop(),
                );
                Value::UNKNOWN
            }
            "pop" | "pop_back" | "pop_front" | "pop_first" | "pop_last" => {
                let removed = self.remove(path, collection, end);
                return Some(self.map(removed, |walker, path, element| {
                    walker.doubt_the_rest(path, collection);
                    Value::option(element)
                }));
            }
            "remove" | "swap_remove" if matches!(call.owner.std_name(), "Vec" | "VecDeque") => {
                return Some(self.remove_at(path, call, collection));
            }
            "clear" => {
                let old = path.replace(collection, Value::list(Vec::new()));
                self.discard(&mut path, old);
                Value::UNKNOWN
            }
            "append" => {
                let other =
                    path.replace(call.arguments.get(1)?.address()?, Value::list(Vec::new()));
                return Some(self.extend(path, (collection, &call.owner), items(other)));
            }
            "drain"
                if call.function.parameters.get(1).is_none_or(|range| {
                    range.std_name() == "RangeFull" || call.arguments[1].fields().is_empty()
                }) =>
            {
                items(path.replace(collection, Value::list(Vec::new())))
            }
            "drain" | "split_off" | "extract_if" | "truncate" => {
                return self.remove_some(path, call, collection);
            }
            "retain" | "retain_mut" => {
                return Some(self.retain(path, collection, call.argument(1), is_map(&call.owner)));
            }
            "index" | "index_mut" | "get" | "get_mut" | "first" | "first_mut" | "last"
            | "last_mut" | "front" | "front_mut" | "back" | "back_mut" | "peek" => {
                return Some(self.borrow_element(path, call, collection, end));
            }
            name if HARMLESS.contains(&name) && is_known(&value) => {
                if !name.starts_with("re") && !name.starts_with("sh") || name == "reverse" {
                    let any = value.any_element();
                    path.set(collection, value.map_fields(|_| any.clone()));
                }
                Value::UNKNOWN
            }
            _ => return None,
        };
        only(path, result)
    }

    fn measure(&mut self, path: Path, collection: &Address, method: &str) -> Outcomes {
        let splits = self.split_by_emptiness(path, collection);
        self.map(splits, |walker, path, is_empty| match method {
            "is_empty" => Value::integer(is_empty),
            _ => Value::Plain(walker.length(&path.get(collection))),
        })
    }

    fn borrow_element(
        &mut self,
        path: Path,
        call: &Call,
        collection: &Address,
        end: End,
    ) -> Outcomes {
        let splits = self.split_by_emptiness(path, collection);
        let is_index = call.name.starts_with("index");
        self.map(splits, |walker, path, is_empty| {
            let value = path.get(collection);
            let position = match call.arguments.get(1) {
                Some(index) => walker.position(path, index, &value),
                None if !value.is(&Kind::List) || is_empty => None,
                None => Some(if end == End::Front { 0 } else { value.fields().len() - 1 }),
            };
            let element =
                position.map_or(Value::UNKNOWN, |at| collection.field(at).lend(call.access()));
            match position {
                None if call.access() == Access::Mutable => walker.lend_elements(path, collection),
                None => walker.expose(path, &call.argument(0)),
                Some(_) => {}
            }
            match () {
                _ if is_index => element,
                _ if position.is_none() && call.arguments.len() > 1 && !is_empty => Value::UNKNOWN,
                _ => Value::option((!is_empty).then_some(element)),
            }
        })
    }

    fn remove_at(&mut self, mut path: Path, call: &Call, collection: &Address) -> Outcomes {
        let value = path.get(collection);
        let removed = match self.position(&path, &call.argument(1), &value) {
            Some(at) => {
                let mut rest = value.fields().to_vec();
                let element =
                    if call.name == "remove" { rest.remove(at) } else { rest.swap_remove(at) };
                path.set(collection, Value::list(rest));
                vec![(path, Some(element))]
            }
            None => self.remove(path, collection, End::Back),
        };
        let is_optional = call.owner.std_name() == "VecDeque";
        self.then(removed, |walker, mut path, element| {
            walker.doubt_the_rest(&mut path, collection);
            match element {
                _ if is_optional => vec![(path, Value::option(element))],
                Some(element) => vec![(path, element.confirmed())],
                None => Vec::new(),
            }
        })
    }

    /// Removes a part of a collection, which is known only if it is the end of a list.
    fn remove_some(
        &mut self,
        mut path: Path,
        call: &Call,
        collection: &Address,
    ) -> Option<Outcomes> {
        let value = Some(path.get(collection)).filter(is_known)?;
        let kept = path
            .facts
            .sharpen(call.argument(1).number())
            .exact()
            .and_then(|it| usize::try_from(it).ok());
        let (kept, removed) = match kept {
            Some(0) => (Value::list(Vec::new()), value),
            Some(kept) if value.is(&Kind::List) => {
                let (kept, removed) = value.fields().split_at(kept.min(value.fields().len()));
                (Value::list(kept.to_vec()), Value::list(removed.to_vec()))
            }
            _ => {
                self.expose(&mut path, &call.argument(1));
                let some = Value::record(Kind::Bag(0), vec![value.any_element()]);
                let reason = if kept.is_some() { Reason::Removed } else { Reason::Counted };
                let some = some.doubting_all(self.doubt(reason));
                (some.clone(), some)
            }
        };
        path.set(collection, kept);
        if call.name == "truncate" {
            self.discard(&mut path, removed);
            return only(path, Value::UNKNOWN);
        }
        only(path, removed)
    }
}

/// Whether the number of items that a collection or an iterator has is known.
pub fn is_exact(value: &Value) -> bool {
    match value.kind() {
        Some(Kind::List) => true,
        Some(Kind::Range) => value.fields().iter().all(|bound| bound.number().exact().is_some()),
        Some(Kind::Adapter(
            Adapter::Items | Adapter::Copied | Adapter::Enumerate | Adapter::Map,
        )) => is_exact(&value.field(0)),
        _ => false,
    }
}
