//! `HashMap` and `BTreeMap`, as collections of pairs. Which keys are equal is seldom known, so what
//! depends on that is doubted.

use super::collections::{End, is_known, items};
use super::{Call, only};
use crate::flow::fresh::is_map;
use crate::flow::path::Path;
use crate::flow::value::{Access, Address, Kind, Reason, Value};
use crate::flow::walk::{Outcomes, Walker};
use crate::mir::Type;

/// What is known of a key in a map.
enum Lookup {
    At(usize),
    Absent,
    Unknown,
}

impl Walker<'_, '_, '_> {
    pub(super) fn model_map(&mut self, mut path: Path, call: &Call) -> Option<Outcomes> {
        if !is_map(&call.owner) {
            return None;
        }
        if call.name == "into_values" {
            let map = Some(call.argument(0)).filter(is_known)?;
            return only(path, items(map.map_fields(|pair| pair.field(1))));
        }
        if call.name == "into_keys" {
            let map = Some(call.argument(0)).filter(is_known)?;
            self.discard(&mut path, map.map_fields(|pair| pair.field(1)));
            return only(path, items(map.map_fields(|pair| pair.field(0))));
        }
        let map = call.receiver().filter(|map| is_known(&path.get(map)))?;
        let result = match call.name {
            "insert" => self.insert(&mut path, map, call.argument(1), call.argument(2)),
            "remove" | "remove_entry" => return Some(self.remove_key(path, call, map)),
            "values" | "values_mut" => {
                let pairs = self.borrowed_items(&mut path, map, call.access(), true);
                items(pairs.field(0).map_fields(|pair| pair.field(1)))
            }
            "get" | "get_mut" | "index" | "keys" => {
                if call.access() == Access::Mutable {
                    self.lend_elements(&mut path, map);
                }
                Value::UNKNOWN
            }
            _ => return None,
        };
        only(path, result)
    }

    fn look_up(&self, path: &Path, map: &Value, key: &Value) -> Lookup {
        let identity = |key: &Value| match key {
            _ if self.analysis.terms.constant(key.number()).is_some() => {
                key.number().term.map(Value::Constant)
            }
            _ => path.facts.sharpen(key.number()).exact().map(Value::integer),
        };
        let keys: Option<Vec<Value>> =
            map.fields().iter().map(|pair| identity(&pair.field(0))).collect();
        match (keys.filter(|_| map.is(&Kind::List)), identity(key)) {
            (Some(keys), _) if keys.is_empty() => Lookup::Absent,
            (Some(keys), Some(key)) => match keys.iter().position(|it| *it == key) {
                Some(at) => Lookup::At(at),
                None => Lookup::Absent,
            },
            _ => Lookup::Unknown,
        }
    }

    /// Adds an item to a collection of type `ty`. In a map it may take the place of another.
    pub(super) fn gather(
        &mut self,
        path: &mut Path,
        (collection, ty): (&Address, &Type),
        item: Value,
        is_repeated: bool,
    ) {
        if is_map(ty) && is_known(&path.get(collection)) {
            let old = self.insert(path, collection, item.field(0), item.field(1));
            self.discard(path, old);
        } else {
            self.add(path, collection, item, End::Back, is_repeated);
        }
    }

    fn insert(&mut self, path: &mut Path, map: &Address, key: Value, value: Value) -> Value {
        let before = path.get(map);
        let old = match self.look_up(path, &before, &key) {
            Lookup::At(at) => {
                return Value::option(Some(path.replace(&map.field(at).field(1), value)));
            }
            Lookup::Absent => Value::option(None),
            Lookup::Unknown => {
                let old = before.any_element().field(1).doubting_all(self.doubt(Reason::Replaced));
                Value::option(None).join(&Value::option(Some(old)))
            }
        };
        self.add(path, map, Value::tuple(vec![key, value]), End::Back, self.is_in_loop());
        old
    }

    fn remove_key(&mut self, mut path: Path, call: &Call, map: &Address) -> Outcomes {
        let before = path.get(map);
        let key = call.argument(1).address().map_or(call.argument(1), |key| path.get(key));
        let pair = match self.look_up(&path, &before, &key) {
            // Two constants that are spelt differently may be equal.
            Lookup::Absent if key.number().term.is_none() || before.fields().is_empty() => {
                return vec![(path, Value::option(None))];
            }
            Lookup::At(at) => {
                let mut rest = before.fields().to_vec();
                let pair = rest.remove(at);
                path.set(map, Value::list(rest));
                let removed = if call.name == "remove" { pair.field(1) } else { pair };
                return vec![(path, Value::option(Some(removed)))];
            }
            _ => before.any_element(),
        };
        let rest =
            Value::record(Kind::Bag(0), vec![pair.doubting_all(self.doubt(Reason::Counted))]);
        path.set(map, rest);
        let removed = if call.name == "remove" { pair.field(1) } else { pair };
        vec![(path, Value::option(None).join(&Value::option(Some(removed))))]
    }
}
