//! The rules for operators and printing.

use std::cmp::Ordering;
use std::fmt::Write;
use std::rc::Rc;

use mool_front::syntax::ast::{Arithmetic, BinaryOp, Comparison};

use super::code::{Op, Place};
use super::step::{Stepped, Turn};
use super::strings::MAX_STRING_BYTES;
use super::value::Value;

const OVERFLOW: &str = "integer overflow";

impl Turn<'_> {
    pub fn negate(&mut self) -> Stepped {
        let number = self.pop_int()?;
        let negated = number.checked_neg().ok_or_else(|| self.fault(OVERFLOW))?;
        self.give(Value::Int(negated), |_| format!("-({number})"));
        Ok(())
    }

    #[inline]
    pub fn arithmetic(&mut self, operation: Arithmetic) -> Stepped {
        let right = self.pop_int()?;
        let left = self.pop_int()?;
        let result = match operation {
            Arithmetic::Add => left.checked_add(right),
            Arithmetic::Subtract => left.checked_sub(right),
            Arithmetic::Multiply => left.checked_mul(right),
            _ if right == 0 => return Err(self.fault("division by zero")),
            Arithmetic::Divide => left.checked_div(right),
            Arithmetic::Remainder => Some(left.wrapping_rem(right)),
        };
        let result = result.ok_or_else(|| self.fault(OVERFLOW))?;
        let symbol = || BinaryOp::Arithmetic(operation).symbol();
        self.give(Value::Int(result), |_| format!("{left} {} {right}", symbol()));
        Ok(())
    }

    #[inline]
    pub fn compare(&mut self, comparison: Comparison) -> Stepped {
        let right = self.thread.pop();
        let left = self.thread.pop();
        let holds = match (&left, &right) {
            (Value::Int(left), Value::Int(right)) => holds_in(comparison, left.cmp(right)),
            (Value::String(left), Value::String(right)) => holds_in(comparison, left.cmp(right)),
            (Value::Null, _) | (_, Value::Null) => return Err(self.null_used()),
            _ => (left == right) == (comparison == Comparison::Equal),
        };
        self.give(Value::Bool(holds), |turn| {
            let symbol = BinaryOp::Compare(comparison).symbol();
            format!("{} {symbol} {}", turn.show(&left), turn.show(&right))
        });
        Ok(())
    }

    pub fn concat(&mut self, count: usize) -> Stepped {
        let first = self.thread.values.len() - count;
        let mut text = String::new();
        let mut rest = first;
        if let Value::String(_) = self.thread.values[first] {
            self.release_overwritten_string();
            if let Value::String(start) = std::mem::take(&mut self.thread.values[first]) {
                text = Rc::try_unwrap(start).unwrap_or_else(|start| {
                    self.heap.count_bytes(start.len());
                    start.to_string()
                });
            }
            rest += 1;
        }
        let length = text.len();
        for part in &self.thread.values[rest..] {
            self.append(&mut text, part)?;
            if text.len() > MAX_STRING_BYTES || self.heap.is_full() {
                return Err(self.out_of_memory());
            }
        }
        self.heap.count_bytes(text.len() - length);
        self.thread.values.truncate(first);
        self.give(Value::string(text), |_| "++".to_owned());
        Ok(())
    }

    /// Lets `s = s ++ …` append in place, if no other thread can see `s`.
    fn release_overwritten_string(&mut self) {
        if let Op::Write(place) = self.machine.code.ops[self.thread.at as usize]
            && !matches!(place, Place::Field(field) if self.sharer(field).is_some())
            && let Value::String(_) = self.held(place)
        {
            *self.held_mut(place) = Value::Gone;
        }
    }

    pub fn print(&mut self, line_end: bool) -> Stepped {
        let value = std::mem::replace(
            self.thread.values.last_mut().unwrap_or(&mut Value::Gone),
            Value::Unit,
        );
        let mut output = std::mem::take(&mut self.effects.output);
        let start = output.len();
        let appended = self.append(&mut output, &value);
        if appended.is_ok() {
            if line_end {
                output.push('\n');
            }
            self.trace("R-Print", |_| format!("{:?}", &output[start..]));
        }
        self.effects.output = output;
        appended
    }

    pub fn append(&self, text: &mut String, value: &Value) -> Stepped {
        match value {
            Value::String(part) => text.push_str(part),
            Value::Int(number) => _ = write!(text, "{number}"),
            Value::Bool(truth) => _ = write!(text, "{truth}"),
            Value::Label(value) => {
                text.push_str(&self.machine.program[value.id].labels[value.label].name.text)
            }
            _ => return Err(self.null_used()),
        }
        Ok(())
    }

    #[inline]
    pub fn give(&mut self, result: Value, operation: impl FnOnce(&Self) -> String) {
        self.trace("R-Op", |turn| format!("{} → {}", operation(turn), turn.show(&result)));
        self.thread.values.push(result);
    }

    #[inline]
    pub fn pop_int(&mut self) -> Stepped<i64> {
        let Value::Int(number) = self.thread.pop() else { return Err(self.null_used()) };
        Ok(number)
    }

    #[inline]
    pub fn pop_bool(&mut self) -> Stepped<bool> {
        let Value::Bool(truth) = self.thread.pop() else { return Err(self.null_used()) };
        Ok(truth)
    }
}

#[inline]
fn holds_in(comparison: Comparison, order: Ordering) -> bool {
    match comparison {
        Comparison::Equal => order.is_eq(),
        Comparison::NotEqual => order.is_ne(),
        Comparison::Less => order.is_lt(),
        Comparison::LessOrEqual => order.is_le(),
        Comparison::Greater => order.is_gt(),
        Comparison::GreaterOrEqual => order.is_ge(),
    }
}
