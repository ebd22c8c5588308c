//! Values. Strings, labels and collections share their memory until one of the copies is changed.
//!
//! An object is only a number here, so a value is nested no deeper than its type is.

use std::collections::BTreeMap;
use std::rc::Rc;

use mool_front::program::{CollectionId, EnumId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Value {
    /// Moved away, or never assigned.
    #[default]
    Gone,
    /// A call or a `for` has the value of this place, and will put it back.
    Lent,
    /// So many calls and loops are lent this value as `&`. Its place can be looked at meanwhile.
    Viewed(u32, Rc<Value>),
    Null,
    Unit,
    Int(i64),
    Bool(bool),
    String(Rc<String>),
    Label(Rc<Labelled>),
    List(CollectionId, Rc<Vec<Value>>),
    Map(Rc<BTreeMap<Key, Value>>),
    Object(ObjectId),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Labelled {
    pub id: EnumId,
    pub label: usize,
    pub values: Vec<Value>,
}

/// In the order that the language gives to the keys of one map.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Int(i64),
    Bool(bool),
    String(Rc<String>),
    Label(EnumId, usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ObjectId(pub u32);

impl Value {
    pub fn string(text: String) -> Self {
        Self::String(Rc::new(text))
    }

    pub fn label(id: EnumId, label: usize, values: Vec<Value>) -> Self {
        Self::Label(Rc::new(Labelled { id, label, values }))
    }

    pub fn count(count: usize) -> Self {
        Self::Int(count as i64)
    }

    /// What a place holds, whether or not it is lent as `&`.
    #[inline]
    pub fn unmarked(&self) -> &Self {
        if let Self::Viewed(_, value) = self { value } else { self }
    }

    /// The side of a choice that this result selects.
    pub fn side(&self) -> usize {
        match self {
            Self::Bool(false) => 1,
            Self::Label(labelled) => labelled.label,
            _ => 0,
        }
    }

    pub fn into_key(self) -> Option<Key> {
        match self {
            Self::Int(number) => Some(Key::Int(number)),
            Self::Bool(truth) => Some(Key::Bool(truth)),
            Self::String(text) => Some(Key::String(text)),
            Self::Label(labelled) => Some(Key::Label(labelled.id, labelled.label)),
            _ => None,
        }
    }
}

impl Key {
    pub fn to_value(&self) -> Value {
        match *self {
            Self::Int(number) => Value::Int(number),
            Self::Bool(truth) => Value::Bool(truth),
            Self::String(ref text) => Value::String(Rc::clone(text)),
            Self::Label(id, label) => Value::label(id, label, Vec::new()),
        }
    }
}
