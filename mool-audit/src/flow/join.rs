//! Compares the shapes of two values, and merges them.

use std::rc::Rc;

use super::value::{Adapter, Doubt, Kind, Value};

impl Value {
    pub fn has_shape_of(&self, other: &Value) -> bool {
        match (self, other) {
            _ if !self.has_shape() && !other.has_shape() => true,
            (Value::Object(a), Value::Object(b)) => a.state == b.state,
            (Value::Ref(a, _), Value::Ref(b, _)) => a == b,
            // Some temporaries are never marked as dead.
            (Value::Ref(..), Value::Nothing) | (Value::Nothing, Value::Ref(..)) => true,
            (slots, Value::Nothing) | (Value::Nothing, slots) if slots.is(&Kind::Slots) => {
                !slots.holds() && slots.fields().iter().all(|it| it.has_shape_of(&Value::Nothing))
            }
            (Value::Record(a), Value::Record(b)) if Rc::ptr_eq(a, b) => true,
            (Value::Record(a), Value::Record(b)) => match (&a.kind, &b.kind) {
                (Kind::Range, Kind::Range) => a == b,
                (Kind::Adapter(Adapter::Items), Kind::Adapter(Adapter::Items))
                    if self
                        .field(0)
                        .kind()
                        .zip(other.field(0).kind())
                        .is_some_and(|(a, b)| (*a == Kind::List) != (*b == Kind::List))
                        || self.field(0).fields().len() != other.field(0).fields().len() =>
                {
                    false
                }
                (Kind::Bag(_), Kind::Bag(_)) => a.fields[0].has_shape_of(&b.fields[0]),
                _ => {
                    a.kind == b.kind
                        && a.fields.len() == b.fields.len()
                        && a.fields.iter().zip(&b.fields).all(|(a, b)| a.has_shape_of(b))
                }
            },
            _ => false,
        }
    }

    pub fn differs_in_a_variant(&self, other: &Value) -> bool {
        match (self, other) {
            (Value::Record(a), Value::Record(b)) if !Rc::ptr_eq(a, b) => match a.kind {
                _ if !self.holds() && !other.holds() => false,
                Kind::Enum(_) => !self.has_shape_of(other),
                _ => a.fields.iter().zip(&b.fields).any(|(a, b)| a.differs_in_a_variant(b)),
            },
            _ => false,
        }
    }

    /// A value that stands for both. It equals this one, if that already does.
    pub fn join(&self, other: &Value) -> Value {
        match (self, other) {
            (_, Value::Nothing) => self.clone(),
            (Value::Nothing, _) => other.clone(),
            (Value::Plain(a), Value::Plain(b)) => Value::Plain(a.join(*b)),
            (Value::Object(a), Value::Object(b)) if a.state == b.state => {
                Value::Object(Rc::new(b.doubt.map_or(**a, |doubt| a.doubted(doubt))))
            }
            (Value::Record(a), Value::Record(b)) if Rc::ptr_eq(a, b) => self.clone(),
            // All paths come to share one of several equal trees, which keeps later comparisons short.
            (Value::Record(a), Value::Record(b)) if a == b => {
                Value::Record(std::cmp::min_by_key(a, b, |it| Rc::as_ptr(it)).clone())
            }
            (Value::Record(_), Value::Record(_)) => self.join_records(other),
            _ if self == other => self.clone(),
            (Value::Object(_), Value::Plain(_)) => self.clone(),
            (Value::Plain(_), Value::Object(_)) => other.clone(),
            (Value::Constant(_), holder) | (holder, Value::Constant(_)) if holder.holds() => {
                holder.doubting_optional(Doubt::ASSUMED)
            }
            _ => self.obscured_with(other),
        }
    }

    fn obscured_with(&self, other: &Value) -> Value {
        Value::record(Kind::Slots, vec![self.clone(), other.clone()]).obscured(Doubt::ASSUMED)
    }

    fn join_records(&self, other: &Value) -> Value {
        let (Some(kind), Some(other_kind)) = (self.kind(), other.kind()) else {
            return self.obscured_with(other);
        };
        let is_aligned = kind == other_kind && self.fields().len() == other.fields().len();
        match (kind, other_kind) {
            (Kind::Enum(_), Kind::Enum(_)) => {
                let mut variants = self.fields().to_vec();
                for new in other.fields() {
                    match variants.iter_mut().find(|old| old.label() == new.label()) {
                        Some(old) => *old = old.join(new),
                        None => variants.push(new.clone()),
                    }
                }
                Value::record(kind.clone(), variants)
            }
            (Kind::List | Kind::Bag(_), Kind::List | Kind::Bag(_)) if !is_aligned => {
                let least = self.least_length().min(other.least_length());
                let least = if matches!(kind, Kind::Bag(old) if *old == least) {
                    least
                } else {
                    least.min(1)
                };
                Value::record(Kind::Bag(least), vec![self.any_element().join(&other.any_element())])
            }
            (Kind::Opaque, _) | (_, Kind::Opaque) => self.obscured_with(other),
            // What is written into an unknown struct is kept as a tuple of some of its fields.
            _ if kind == other_kind
                || [kind, other_kind].contains(&&Kind::Tuple)
                    && !self.is_optional()
                    && !other.is_optional() =>
            {
                let count = self.fields().len().max(other.fields().len());
                let fields = (0..count).map(|index| self.field(index).join(&other.field(index)));
                let kind = if *kind == Kind::Tuple { other_kind } else { kind };
                let field_of_bag = || vec![self.any_element().join(&other.any_element())];
                let is_bag = matches!(kind, Kind::Bag(_));
                Value::record(kind.clone(), if is_bag { field_of_bag() } else { fields.collect() })
            }
            _ => self.obscured_with(other),
        }
    }

    /// Of a collection.
    pub fn least_length(&self) -> u8 {
        match self.kind() {
            Some(Kind::Bag(least)) => *least,
            Some(Kind::List) => self.fields().len().try_into().unwrap_or(u8::MAX),
            _ => 0,
        }
    }

    /// A value that stands for each element of a collection.
    pub fn any_element(&self) -> Value {
        let all = self.fields().iter().fold(Value::Nothing, |all, element| all.join(element));
        all.anonymous()
    }

    /// The elements of a collection differ, so none of them is the value that a term names.
    fn anonymous(&self) -> Value {
        match self {
            Value::Plain(number) => Value::Plain(super::numbers::Number::within(number.range)),
            _ => self.map_fields(Value::anonymous),
        }
    }
}
