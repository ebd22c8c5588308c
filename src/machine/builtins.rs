//! The rule for calls of built-ins, with the methods of lists and maps. A call is one step, and one
//! that faults has changed nothing. The faults are worded as in the runtime of compiled programs.

use std::collections::BTreeMap;
use std::mem;
use std::rc::Rc;

use mool_front::program::{Builtin, BuiltinUse};

use super::code::BuiltinReceiver;
use super::heap::ENTRY_BYTES;
use super::step::{Stepped, Turn};
use super::value::{Key, Value};

/// No built-in takes more. Those that it does not take are `unit`.
pub type Arguments = [Value; 2];

impl Turn<'_> {
    pub fn builtin(&mut self, used: &BuiltinUse, receiver: BuiltinReceiver) -> Stepped {
        let mut arguments = [Value::Unit, Value::Unit];
        for (position, &param) in used.params.iter().enumerate().rev() {
            arguments[position] = self.thread.pop();
            self.check_element(&arguments[position], param, "a collection")?;
        }
        let mut call = String::new();
        if self.is_traced() {
            call = self.show_builtin(used, receiver, &arguments[..used.params.len()]);
        }
        let result = match receiver {
            BuiltinReceiver::Absent => self.input(used)?,
            BuiltinReceiver::Temporary => {
                let mut value = self.thread.pop();
                let result = self.method(used, &mut value, arguments)?;
                self.lose(&value)?;
                result
            }
            BuiltinReceiver::Place(place) => {
                self.check_present(place)?;
                if used.builtin.changes_receiver() {
                    self.check_writable(place, "changed")?;
                }
                let mut value = mem::take(self.held_mut(place));
                let result = match &mut value {
                    Value::Viewed(_, viewed) => {
                        self.method(used, &mut Value::clone(viewed), arguments)
                    }
                    value => self.method(used, value, arguments),
                };
                *self.held_mut(place) = value;
                result?
            }
        };
        self.trace("R-Builtin", |turn| format!("{call} → {}", turn.show(&result)));
        self.thread.values.push(result);
        Ok(())
    }

    fn input(&mut self, used: &BuiltinUse) -> Stepped<Value> {
        if used.builtin == Builtin::Args {
            let words = self.effects.input.words.clone();
            return self.list_of_strings(used, words.iter().map(String::as_str));
        }
        match (self.effects.input.read_line)() {
            Ok(Some(line)) => self.new_string(line),
            Ok(None) => Ok(Value::Null),
            Err(error) => Err(self.fault(format!("cannot read the input: {error}"))),
        }
    }

    fn method(
        &mut self,
        used: &BuiltinUse,
        on: &mut Value,
        arguments: Arguments,
    ) -> Stepped<Value> {
        if used.builtin.stores_arguments() {
            self.allocate_bytes(if let Value::Map(_) = on {
                ENTRY_BYTES
            } else {
                size_of::<Value>()
            })?;
        }
        match on {
            Value::List(_, elements) if used.builtin.changes_receiver() => {
                let elements = self.heap.own_list(elements);
                self.change_list(used.builtin, elements, arguments)
            }
            Value::List(_, elements) => self.read_list(used.builtin, elements, arguments),
            Value::Map(entries) => self.map_method(used, entries, arguments),
            Value::String(text) => self.string_method(used, text, arguments),
            _ => Err(self.null_used()),
        }
    }

    fn read_list(
        &mut self,
        builtin: Builtin,
        list: &[Value],
        arguments: Arguments,
    ) -> Stepped<Value> {
        Ok(match (builtin, arguments) {
            (Builtin::Size, _) => Value::count(list.len()),
            (Builtin::IsEmpty, _) => Value::Bool(list.is_empty()),
            (Builtin::Contains, [element, _]) => Value::Bool(list.contains(&element)),
            (Builtin::Get, [Value::Int(index), _]) => {
                list[self.position(index, list.len(), list)?].clone()
            }
            (Builtin::Join, [Value::String(separator), _]) => self.join(list, &separator)?,
            _ => return Err(self.null_used()),
        })
    }

    fn change_list(
        &self,
        builtin: Builtin,
        list: &mut Vec<Value>,
        arguments: Arguments,
    ) -> Stepped<Value> {
        match (builtin, arguments) {
            (Builtin::Add, [element, _]) => list.push(element),
            (Builtin::Insert, [Value::Int(index), element]) => {
                list.insert(self.position(index, list.len() + 1, list)?, element)
            }
            (Builtin::Set, [Value::Int(index), element]) => {
                let position = self.position(index, list.len(), list)?;
                list[position] = element;
            }
            (Builtin::RemoveAt, [Value::Int(index), _]) => {
                return Ok(list.remove(self.position(index, list.len(), list)?));
            }
            (Builtin::Pop, _) => {
                return list.pop().ok_or_else(|| self.fault("`pop` on an empty list"));
            }
            (Builtin::Reverse, _) => list.reverse(),
            (Builtin::Clear, _) => *list = Vec::new(),
            (Builtin::Sort, _) => list.sort_by_cached_key(|element| element.clone().into_key()),
            _ => return Err(self.null_used()),
        }
        Ok(Value::Unit)
    }

    /// `index`, which must be below `end`.
    fn position(&self, index: i64, end: usize, list: &[Value]) -> Stepped<usize> {
        usize::try_from(index).ok().filter(|&position| position < end).ok_or_else(|| {
            self.fault(format!("index {index} is out of range for a list of size {}", list.len()))
        })
    }

    fn map_method(
        &mut self,
        used: &BuiltinUse,
        map: &mut Rc<BTreeMap<Key, Value>>,
        [key, value]: Arguments,
    ) -> Stepped<Value> {
        Ok(match (used.builtin, key.into_key()) {
            (Builtin::Size, _) => Value::count(map.len()),
            (Builtin::IsEmpty, _) => Value::Bool(map.is_empty()),
            (Builtin::Keys, _) => self.new_list(used, map.keys().map(Key::to_value).collect())?,
            (Builtin::Values, _) => self.new_list(used, map.values().cloned().collect())?,
            (Builtin::ContainsKey, Some(key)) => Value::Bool(map.contains_key(&key)),
            (Builtin::Lookup, Some(key)) => map.get(&key).cloned().unwrap_or(Value::Null),
            (Builtin::GetOr, Some(key)) => map.get(&key).cloned().unwrap_or(value),
            (Builtin::RemoveKey, Some(key)) => {
                self.heap.own_map(map).remove(&key).unwrap_or(Value::Null)
            }
            (Builtin::Put, Some(key)) => {
                self.heap.own_map(map).insert(key, value);
                Value::Unit
            }
            (Builtin::Clear, _) => {
                *map = Rc::default();
                Value::Unit
            }
            _ => return Err(self.null_used()),
        })
    }

    /// The result of a built-in that gives a list.
    pub fn new_list(&mut self, used: &BuiltinUse, elements: Vec<Value>) -> Stepped<Value> {
        self.allocate_bytes(size_of_val(&*elements))?;
        let id = used.result.base.collection().expect("its signature says that it gives a list");
        Ok(Value::List(id, Rc::new(elements)))
    }

    pub fn allocate_bytes(&mut self, bytes: usize) -> Stepped {
        self.heap.count_bytes(bytes);
        if self.heap.is_full() { Err(self.out_of_memory()) } else { Ok(()) }
    }
}
