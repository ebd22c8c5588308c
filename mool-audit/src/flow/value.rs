//! What is known of a value. Values are trees that share their unchanged parts.

use std::rc::Rc;

use super::numbers::{Number, Term};
use crate::mir::{Function, Generics, Label, Name, Span};
use crate::program::{ItemId, StateId};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    /// Moved, or not yet set.
    Nothing,
    /// A number, or anything that has not been looked into. It holds what its type allows.
    Plain(Number),
    /// It holds no object, whatever its type.
    Constant(Term),
    Function(Rc<Function>),
    Ref(Rc<Address>, Access),
    Object(Rc<Object>),
    Record(Rc<Record>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    Shared,
    Mutable,
}

/// A part of the value in one of a path's slots.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub slot: usize,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Step {
    Field(usize),
    Variant(Label),
}

impl Address {
    pub fn of(slot: usize) -> Self {
        Self { slot, steps: Vec::new() }
    }

    pub fn then(&self, step: Step) -> Self {
        Self { slot: self.slot, steps: self.steps.iter().cloned().chain([step]).collect() }
    }

    pub fn field(&self, index: usize) -> Self {
        self.then(Step::Field(index))
    }

    /// The first field of a variant.
    pub fn payload(&self, label: &str) -> Self {
        self.then(Step::Variant(label.into())).field(0)
    }

    pub fn lend(&self, access: Access) -> Value {
        Value::Ref(Rc::new(self.clone()), access)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Object {
    pub state: StateId,
    pub origin: Span,
    /// Its number among the objects that the caller passed.
    pub passed: Option<usize>,
    pub doubt: Option<Doubt>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Doubt {
    pub reason: Reason,
    /// Where the object went out of sight, if it was ever in sight.
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reason {
    /// The type of a parameter of this function allows it.
    Parameter(ItemId),
    /// The type of something else allows it.
    Assumed,
    /// Code that is not followed could change what holds it.
    Lent,
    /// Some were taken out of a collection of unknown size.
    Removed,
    /// The same, as many times as some other number says.
    Counted,
    /// A map may have had it under the same key.
    Replaced,
    /// The path passed a test whose answer may depend on it.
    Condition,
    /// The path passed a test for one round of a loop, and may not be able to miss that round.
    Missed,
    Merged,
}

impl Doubt {
    pub const ASSUMED: Doubt = Doubt { reason: Reason::Assumed, span: None };

    /// Such a doubt may arise in a loop. It then extends to the path that skips the loop, since a
    /// loop that empties a collection is not skipped while there is something in it.
    pub fn is_contagious(self) -> bool {
        matches!(self.reason, Reason::Counted | Reason::Lent)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    /// A node of the tree that holds a path's slots.
    Slots,
    Tuple,
    Struct(Name),
    /// Its fields are the variants that it may be. The enums of `std` have no name here.
    Enum(Option<Name>),
    Variant(Label),
    Box,
    /// A `Cell`, `RefCell` or lock, which can be changed through a shared reference.
    Cell,
    /// A collection, each of whose elements is known.
    List,
    /// A collection of at least this many elements. Its one field stands for each of them.
    Bag(u8),
    /// `start..end`.
    Range,
    Closure(ItemId, Generics),
    /// What a generated `async` method gives. It holds the arguments until it is polled.
    Future,
    /// An iterator. Its fields are where it takes its items from, what else it needs, and its [`Kind::Call`].
    Adapter(Adapter),
    /// The call that made an iterator, which is to blame for the items that it drops.
    Call(Span, Rc<str>),
    /// Nothing is known of it but the objects that it may hold, which are its fields.
    Opaque,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Adapter {
    /// Gives the elements of a collection.
    Items,
    Copied,
    Enumerate,
    Map,
    Inspect,
    Filter,
    FilterMap,
    SkipWhile,
    TakeWhile,
    MapWhile,
    Take,
    Skip,
    Zip,
    Chain,
    /// Its first field is an `Option` of the item that was peeked at.
    Peekable,
    Flatten,
    RepeatWith,
    FromFn,
}

/// The label that stands for all the variants of an enum that are not listed.
pub const OTHER_VARIANTS: &str = "";

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Record {
    pub kind: Kind,
    pub fields: Vec<Value>,
    holds: bool,
    has_refs: bool,
    has_shape: bool,
    size: u32,
    depth: u8,
}

impl Value {
    pub const UNKNOWN: Value = Value::Plain(Number::UNKNOWN);

    pub fn integer(value: impl TryInto<i64>) -> Value {
        value.try_into().map_or(Value::UNKNOWN, |value| Value::Plain(Number::exactly(value)))
    }

    pub fn record(kind: Kind, fields: Vec<Value>) -> Value {
        let inner = || fields.iter().filter_map(Value::as_record);
        let is_unrolled = match (&kind, &fields[..]) {
            (Kind::Adapter(Adapter::Items), [items]) => items.is(&Kind::List),
            (Kind::Range, [start, end]) => is_short(start, end),
            _ => false,
        };
        let record = Record {
            holds: fields.iter().any(Value::holds),
            has_refs: fields.iter().any(Value::has_refs),
            has_shape: is_unrolled || fields.iter().any(Value::has_shape),
            size: inner().fold(1, |size, it| it.size.saturating_add(size)),
            depth: inner().map(|it| it.depth).max().unwrap_or(0).saturating_add(1),
            kind,
            fields,
        };
        // A loop can build a value of a recursive type without end.
        let is_huge = record.kind != Kind::Slots && (record.depth > 20 || record.size > 2_000);
        let is_variant = matches!(record.kind, Kind::Variant(_));
        let value = Value::Record(Rc::new(record));
        if is_huge && !is_variant { value.obscured(Doubt::ASSUMED) } else { value }
    }

    pub fn tuple(fields: Vec<Value>) -> Value {
        Value::record(Kind::Tuple, fields)
    }

    pub fn list(elements: Vec<Value>) -> Value {
        Value::record(Kind::List, elements)
    }

    pub fn variant(label: &str, fields: Vec<Value>) -> Value {
        Value::record(Kind::Enum(None), vec![Value::record(Kind::Variant(label.into()), fields)])
    }

    pub fn option(payload: Option<Value>) -> Value {
        match payload {
            Some(payload) => Value::variant("Some", vec![payload]),
            None => Value::variant("None", Vec::new()),
        }
    }

    pub fn as_record(&self) -> Option<&Record> {
        match self {
            Value::Record(record) => Some(record),
            _ => None,
        }
    }

    pub fn kind(&self) -> Option<&Kind> {
        self.as_record().map(|record| &record.kind)
    }

    pub fn is(&self, kind: &Kind) -> bool {
        self.kind() == Some(kind)
    }

    pub fn fields(&self) -> &[Value] {
        self.as_record().map_or(&[], |record| &record.fields)
    }

    pub fn label(&self) -> Option<&Label> {
        match self.kind()? {
            Kind::Variant(label) => Some(label),
            _ => None,
        }
    }

    pub fn address(&self) -> Option<&Address> {
        match self {
            Value::Ref(address, _) => Some(address),
            _ => None,
        }
    }

    pub fn number(&self) -> Number {
        match self {
            Value::Plain(number) => *number,
            Value::Constant(term) => Number::named(*term),
            _ => Number::UNKNOWN,
        }
    }

    /// Whether only its type can tell what is in it.
    pub fn is_unknown(&self) -> bool {
        matches!(self, Value::Plain(_)) || self.is(&Kind::Opaque)
    }

    /// Whether it owns an object.
    pub fn holds(&self) -> bool {
        matches!(self, Value::Object(_)) || self.as_record().is_some_and(|it| it.holds)
    }

    pub fn has_refs(&self) -> bool {
        matches!(self, Value::Ref(..)) || self.as_record().is_some_and(|it| it.has_refs)
    }

    /// Whether it can keep two paths apart: by an object, by a reference through which one could be
    /// taken, or as the iterator of a short loop, each of whose rounds is walked by itself.
    pub fn has_shape(&self) -> bool {
        matches!(self, Value::Object(_) | Value::Ref(_, Access::Mutable))
            || self.as_record().is_some_and(|it| it.has_shape)
    }

    pub fn child(&self, step: &Step) -> Value {
        let is_variant = |variant: &&Value| matches!(step, Step::Variant(label) if variant.label() == Some(label));
        match (self, self.kind(), step) {
            (Value::Nothing | Value::Constant(_), ..) => self.clone(),
            (_, Some(Kind::Enum(_)), Step::Variant(_)) => {
                self.fields().iter().find(is_variant).cloned().unwrap_or(Value::Nothing)
            }
            (_, Some(Kind::Opaque | Kind::Bag(_) | Kind::Enum(_)), _) | (.., Step::Variant(_)) => {
                Value::UNKNOWN
            }
            (.., Step::Field(index)) => {
                self.fields().get(*index).cloned().unwrap_or(Value::UNKNOWN)
            }
        }
    }

    pub fn field(&self, index: usize) -> Value {
        self.child(&Step::Field(index))
    }

    /// This value with another in the part that `steps` lead to.
    pub fn with(&self, steps: &[Step], new: Value) -> Value {
        let Some((step, rest)) = steps.split_first() else { return new };
        let child = self.child(step).with(rest, new);
        let kind = self.kind().filter(|kind| !matches!(kind, Kind::Opaque | Kind::Bag(_)));
        let mut fields = if kind.is_some() { self.fields().to_vec() } else { Vec::new() };
        match step {
            Step::Field(index) => {
                let filler = if *self == Value::Nothing { Value::Nothing } else { Value::UNKNOWN };
                fields.resize(fields.len().max(index + 1), filler);
                fields[*index] = child;
                Value::record(kind.cloned().unwrap_or(Kind::Tuple), fields)
            }
            Step::Variant(label) => {
                let kind = kind.filter(|kind| matches!(kind, Kind::Enum(_)));
                let variant = Value::record(Kind::Variant(label.clone()), child.fields().to_vec());
                Value::record(kind.cloned().unwrap_or(Kind::Enum(None)), vec![variant])
            }
        }
    }

    /// The same kind of record, with each field changed.
    pub fn map_fields(&self, change: impl FnMut(&Value) -> Value) -> Value {
        match self.as_record() {
            Some(it) => Value::record(it.kind.clone(), it.fields.iter().map(change).collect()),
            None => self.clone(),
        }
    }

    pub fn objects(&self) -> Vec<Object> {
        match self {
            Value::Object(object) => vec![**object],
            _ => self.fields().iter().filter(|it| it.holds()).flat_map(Value::objects).collect(),
        }
    }

    /// `change` is also told whether the object is optional.
    fn map_objects(&self, is_optional: bool, change: &impl Fn(Object, bool) -> Object) -> Value {
        match self {
            Value::Object(object) => Value::Object(Rc::new(change(**object, is_optional))),
            _ if !self.holds() => self.clone(),
            _ => {
                let is_optional = is_optional || self.is_optional();
                self.map_fields(|field| field.map_objects(is_optional, change))
            }
        }
    }

    /// Whether what it holds is optional.
    pub fn is_optional(&self) -> bool {
        matches!(self.kind(), Some(Kind::Enum(_) | Kind::List | Kind::Bag(_) | Kind::Opaque))
    }

    pub fn doubting_optional(&self, doubt: Doubt) -> Value {
        self.map_objects(false, &|it, is_optional| if is_optional { it.doubted(doubt) } else { it })
    }

    pub fn doubting_all(&self, doubt: Doubt) -> Value {
        self.map_objects(false, &|object, _| object.doubted(doubt))
    }

    /// The code has got hold of this value, so what it must hold is there.
    pub fn confirmed(&self) -> Value {
        self.map_objects(false, &|it, is_optional| Object {
            doubt: it.doubt.filter(|_| is_optional),
            ..it
        })
    }

    /// Forgets all but which objects may be in it.
    pub fn obscured(&self, doubt: Doubt) -> Value {
        let mut objects = self.objects();
        objects.sort_by_key(|object| object.state);
        objects.dedup_by_key(|object| object.state);
        let doubted = |object: Object| Value::Object(Rc::new(object.doubted(doubt)));
        match objects.is_empty() {
            true => Value::UNKNOWN,
            false => Value::record(Kind::Opaque, objects.into_iter().map(doubted).collect()),
        }
    }
}

impl Object {
    pub fn doubted(self, doubt: Doubt) -> Object {
        let is_kept = |old: &Doubt| match old.reason {
            // That alone is no reason to hold back an error, and a test is.
            Reason::Parameter(_) if doubt.reason == Reason::Condition => false,
            _ => old.is_contagious() || !doubt.is_contagious(),
        };
        Object { doubt: self.doubt.filter(is_kept).or(Some(doubt)), ..self }
    }
}

/// The most rounds of a loop that are walked one by one.
pub const MOST_ROUNDS: usize = 8;

fn is_short(start: &Value, end: &Value) -> bool {
    let bounds = start.number().exact().zip(end.number().exact());
    bounds.is_some_and(|(start, end)| end.saturating_sub(start) <= MOST_ROUNDS as i64)
}
