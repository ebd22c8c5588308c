//! The methods of lists, maps and strings, and the functions for input.

use super::{Base, Program, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    // Of several types.
    Size,
    IsEmpty,
    Clear,
    // Of a list.
    Add,
    Insert,
    RemoveAt,
    Pop,
    Reverse,
    Get,
    Set,
    Contains,
    Sort,
    Join,
    // Of a map.
    ContainsKey,
    Lookup,
    GetOr,
    Put,
    RemoveKey,
    Keys,
    Values,
    // Of a string.
    Length,
    ContainsText,
    StartsWith,
    EndsWith,
    IndexOf,
    Substring,
    Trim,
    ToLowerCase,
    ToUpperCase,
    Replace,
    Split,
    Words,
    Lines,
    Chars,
    ToInt,
    // Without a receiver.
    Args,
    ReadLine,
}

/// A type in the signature of a built-in, in terms of its receiver's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sketch {
    Void,
    Int,
    Bool,
    Text,
    /// Of a list, or the value of a map.
    Element,
    Key,
    Maybe(&'static Sketch),
    ListOf(&'static Sketch),
}

#[derive(Debug)]
pub struct BuiltinEntry {
    pub name: &'static str,
    pub builtin: Builtin,
    pub params: &'static [Sketch],
    pub result: Sketch,
}

/// A built-in with the types that it has for one receiver.
#[derive(Debug, PartialEq, Eq)]
pub struct BuiltinUse {
    pub name: &'static str,
    pub builtin: Builtin,
    pub params: Vec<Type>,
    pub result: Type,
}

macro_rules! table {
    ($($name:literal $builtin:ident($($param:expr),*) -> $result:expr;)*) => {{
        use Sketch::*;
        &[$(BuiltinEntry { name: $name, builtin: Builtin::$builtin, params: &[$($param),*], result: $result },)*]
    }};
}

const OF_LISTS: &[BuiltinEntry] = table! {
    "size" Size() -> Int;
    "isEmpty" IsEmpty() -> Bool;
    "add" Add(Element) -> Void;
    "insert" Insert(Int, Element) -> Void;
    "remove" RemoveAt(Int) -> Element;
    "pop" Pop() -> Element;
    "reverse" Reverse() -> Void;
    "get" Get(Int) -> Element;
    "set" Set(Int, Element) -> Void;
    "clear" Clear() -> Void;
    "contains" Contains(Element) -> Bool;
    "sort" Sort() -> Void;
    "join" Join(Text) -> Text;
};

const OF_MAPS: &[BuiltinEntry] = table! {
    "size" Size() -> Int;
    "isEmpty" IsEmpty() -> Bool;
    "containsKey" ContainsKey(Key) -> Bool;
    "get" Lookup(Key) -> Maybe(&Element);
    "getOr" GetOr(Key, Element) -> Element;
    "put" Put(Key, Element) -> Void;
    "remove" RemoveKey(Key) -> Maybe(&Element);
    "clear" Clear() -> Void;
    "keys" Keys() -> ListOf(&Key);
    "values" Values() -> ListOf(&Element);
};

const OF_STRINGS: &[BuiltinEntry] = table! {
    "length" Length() -> Int;
    "isEmpty" IsEmpty() -> Bool;
    "contains" ContainsText(Text) -> Bool;
    "startsWith" StartsWith(Text) -> Bool;
    "endsWith" EndsWith(Text) -> Bool;
    "indexOf" IndexOf(Text) -> Int;
    "substring" Substring(Int, Int) -> Text;
    "trim" Trim() -> Text;
    "toLowerCase" ToLowerCase() -> Text;
    "toUpperCase" ToUpperCase() -> Text;
    "replace" Replace(Text, Text) -> Text;
    "split" Split(Text) -> ListOf(&Text);
    "words" Words() -> ListOf(&Text);
    "lines" Lines() -> ListOf(&Text);
    "chars" Chars() -> ListOf(&Text);
    "toInt" ToInt() -> Maybe(&Int);
};

impl Builtin {
    /// Those that are called by their bare name.
    pub const FUNCTIONS: &[BuiltinEntry] = table! {
        "args" Args() -> ListOf(&Text);
        "readLine" ReadLine() -> Maybe(&Text);
    };

    pub fn methods_of(receiver: Base) -> &'static [BuiltinEntry] {
        match receiver {
            Base::List(_) => OF_LISTS,
            Base::Map(_) => OF_MAPS,
            Base::String => OF_STRINGS,
            _ => &[],
        }
    }

    /// Whether it borrows its receiver as `&mut`.
    pub fn changes_receiver(self) -> bool {
        use Builtin::*;
        matches!(
            self,
            Add | Insert | RemoveAt | Pop | Reverse | Set | Clear | Sort | Put | RemoveKey
        )
    }

    /// Whether the receiver keeps the arguments.
    pub fn stores_arguments(self) -> bool {
        matches!(self, Self::Add | Self::Insert | Self::Set | Self::Put)
    }

    /// Whether leaving it out could be noticed, if its result is not used.
    pub fn has_effect(self) -> bool {
        use Builtin::*;
        self.changes_receiver()
            || matches!(self, Get | Join | Substring | Replace | Split | ReadLine)
    }
}

impl Program {
    /// Whether the elements of `receiver` are fit for one of its [methods](Builtin::methods_of).
    pub fn elements_allow(&self, receiver: Base, builtin: Builtin) -> bool {
        let (Base::List(_), Some(element)) = (receiver, self.element(receiver)) else {
            return true;
        };
        match builtin {
            Builtin::Get | Builtin::Set | Builtin::Clear => !self.is_linear_container(receiver),
            Builtin::Contains => self.can_compare(element.base),
            Builtin::Sort => matches!(element.base, Base::Int | Base::String),
            Builtin::Join => self.can_show(element.base),
            _ => true,
        }
    }

    /// Whether `==` takes two of these.
    pub(crate) fn can_compare(&self, ty: Base) -> bool {
        self.can_show(ty) && !matches!(ty, Base::Class(_))
    }

    /// Whether `++` and `println` take it.
    pub(crate) fn can_show(&self, ty: Base) -> bool {
        match ty {
            Base::Int | Base::Bool | Base::String | Base::Error => true,
            Base::Enum(id) => self[id].carries_nothing(),
            _ => self.is_extern_type(ty),
        }
    }
}
