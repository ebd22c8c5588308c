//! The methods of strings, and `join`.

use mool_front::program::{Builtin, BuiltinUse};

use super::builtins::Arguments;
use super::heap::{MAX_LIVE_BYTES, STRING_BYTES};
use super::step::{Stepped, Turn};
use super::value::Value;

pub const MAX_STRING_BYTES: usize = 1 << 28;

impl Turn<'_> {
    pub fn string_method(
        &mut self,
        used: &BuiltinUse,
        text: &str,
        arguments: Arguments,
    ) -> Stepped<Value> {
        use Value::{Bool, Int};
        match (used.builtin, &arguments) {
            (Builtin::Length, _) => Ok(Int(mool::length(text))),
            (Builtin::IsEmpty, _) => Ok(Bool(text.is_empty())),
            (Builtin::ToInt, _) => Ok(text.parse().map_or(Value::Null, Int)),
            (Builtin::ContainsText, [Value::String(part), _]) => Ok(Bool(text.contains(&**part))),
            (Builtin::StartsWith, [Value::String(part), _]) => Ok(Bool(text.starts_with(&**part))),
            (Builtin::EndsWith, [Value::String(part), _]) => Ok(Bool(text.ends_with(&**part))),
            (Builtin::IndexOf, [Value::String(part), _]) => Ok(Int(mool::index_of(text, part))),
            (Builtin::Substring, &[Int(from), Int(to)]) => self.substring(text, from, to),
            (Builtin::Trim, _) => self.new_string(text.trim().to_owned()),
            (Builtin::ToLowerCase, _) => self.new_string(text.to_lowercase()),
            (Builtin::ToUpperCase, _) => self.new_string(text.to_uppercase()),
            (Builtin::Replace, [Value::String(pattern), Value::String(replacement)]) => {
                self.replace(text, pattern, replacement)
            }
            (Builtin::Split, [Value::String(separator), _]) if separator.is_empty() => {
                Err(self.fault("`split` needs a separator that is not empty"))
            }
            (Builtin::Split, [Value::String(separator), _]) => {
                self.list_of_strings(used, text.split(&**separator))
            }
            (Builtin::Words, _) => self.list_of_strings(used, text.split_whitespace()),
            (Builtin::Lines, _) => self.list_of_strings(used, text.lines()),
            (Builtin::Chars, _) => self.list_of_strings(used, text.matches(|_| true)),
            _ => Err(self.null_used()),
        }
    }

    /// The runtime's own fault would stop the whole machine, so it is given only a range that fits.
    fn substring(&mut self, text: &str, from: i64, to: i64) -> Stepped<Value> {
        let length = mool::length(text);
        if !(0 <= from && from <= to && to <= length) {
            let message = format!("{from} to {to} is no range in a string of length {length}");
            return Err(self.fault(message));
        }
        self.new_string(mool::substring(text, from, to, "the machine").to_owned())
    }

    fn replace(&mut self, text: &str, pattern: &str, replacement: &str) -> Stepped<Value> {
        if pattern.is_empty() {
            return Err(self.fault("`replace` needs a pattern that is not empty"));
        }
        if text.matches(pattern).count().saturating_mul(replacement.len()) > MAX_STRING_BYTES {
            return Err(self.out_of_memory());
        }
        self.new_string(text.replace(pattern, replacement))
    }

    pub fn join(&mut self, elements: &[Value], separator: &str) -> Stepped<Value> {
        let mut text = String::new();
        for (position, element) in elements.iter().enumerate() {
            if position > 0 {
                text.push_str(separator);
            }
            self.append(&mut text, element)?;
            if text.len() > MAX_STRING_BYTES {
                return Err(self.out_of_memory());
            }
        }
        self.new_string(text)
    }

    pub fn new_string(&mut self, text: String) -> Stepped<Value> {
        if text.len() > MAX_STRING_BYTES {
            return Err(self.out_of_memory());
        }
        self.allocate_bytes(STRING_BYTES + text.len())?;
        Ok(Value::string(text))
    }

    pub fn list_of_strings<'t>(
        &mut self,
        used: &BuiltinUse,
        parts: impl Iterator<Item = &'t str>,
    ) -> Stepped<Value> {
        const MOST_PARTS: usize = MAX_LIVE_BYTES / (STRING_BYTES + size_of::<Value>());
        let mut elements = Vec::new();
        for part in parts {
            if elements.len() == MOST_PARTS {
                return Err(self.out_of_memory());
            }
            elements.push(self.new_string(part.to_owned())?);
        }
        self.new_list(used, elements)
    }
}
