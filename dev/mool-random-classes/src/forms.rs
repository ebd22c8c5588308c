//! The pieces of Rust from which signatures are made. A new row here is a new form under test.
//!
//! `$T` is the type parameter of the method's block, and `$S` the type that the method gives on
//! success. In a body, `_n` is a number that differs from call to call.

/// A value that a method gives.
pub struct Value {
    pub feature: &'static str,
    /// Its type in the signature.
    pub declared: &'static str,
    /// Its type as a caller spells it.
    pub concrete: &'static str,
    /// The expression that makes it.
    pub made: &'static str,
    pub needs: Needs,
}

/// What a method must be like to give a value.
#[derive(Clone, Copy, PartialEq)]
pub enum Needs {
    /// Nothing, and Mool has the type too, by this name.
    InMool(&'static str),
    Nothing,
    Lifetime,
    TypeParameter,
    ConstParameter,
    /// No generics are in scope, as `use<>` would have to list them.
    NoGenerics,
    /// It borrows the receiver, so the method can only have offers that stay in their state.
    BorrowOfSelf,
    /// It is in a trait's block.
    Trait,
    /// It takes the argument whose `echo` this is.
    Argument,
}

const fn value(
    feature: &'static str,
    [declared, concrete, made]: [&'static str; 3],
    needs: Needs,
) -> Value {
    Value { feature, declared, concrete, made, needs }
}

#[rustfmt::skip]
pub const VALUES: &[Value] = &[
    value("gives a number", ["u32", "u32", "u32::from(_n)"], Needs::InMool("int")),
    value("gives a string", ["String", "String", "_n.to_string()"], Needs::InMool("string")),
    value("gives a vector", ["Vec<u8>", "Vec<u8>", "vec![_n]"], Needs::InMool("List<int>")),
    value("gives a tuple", ["(u8, bool)", "(u8, bool)", "(_n, true)"], Needs::Nothing),
    value("gives a type with an arrow", ["fn(u8) -> Vec<Vec<u8>>", "fn(u8) -> Vec<Vec<u8>>", "|_| vec![]"], Needs::Nothing),
    value("gives a type by `self::`", ["self::Oops", "Oops", "Oops(_n)"], Needs::Nothing),
    value("gives a type by `super::`", ["super::super::support::Oops", "Oops", "Oops(_n)"], Needs::Nothing),
    value("gives the type's lifetime", ["&'a str", "&'static str", "\"kept\""], Needs::Lifetime),
    value("gives the type parameter", ["$T", "u16", "$T::from(_n)"], Needs::TypeParameter),
    value("gives the const parameter", ["[u8; N]", "[u8; 3]", "[_n; N]"], Needs::ConstParameter),
    value("gives `impl Trait`", ["impl std::fmt::Debug + use<>", "_", "_n"], Needs::NoGenerics),
    value("gives a borrow of `self`", ["&str", "&str", "self.record.label()"], Needs::BorrowOfSelf),
    value("gives an associated type", ["Self::Out", "i8", "_n as i8"], Needs::Trait),
];

/// What a method takes besides the way. `$x` is the parameter's name.
pub struct Argument {
    pub feature: &'static str,
    /// The method's own generics, and its `where` clause.
    pub generics: [&'static str; 2],
    pub declared: &'static str,
    /// What a Rust caller passes.
    pub given: &'static str,
    /// What a Mool caller passes, if Mool has the type.
    pub given_in_mool: Option<&'static str>,
    /// The result of a method that hands the argument back.
    pub echo: Option<Value>,
}

const fn argument(feature: &'static str, declared: &'static str, given: &'static str) -> Argument {
    Argument { feature, generics: ["", ""], declared, given, given_in_mool: None, echo: None }
}

pub const ARGUMENTS: &[Argument] = &[
    Argument { given_in_mool: Some("\"text\""), ..argument("takes a `&str`", "&str", "\"text\"") },
    Argument { given_in_mool: Some("[1, 2]"), ..argument("takes a slice", "&[u8]", "&[1, 2]") },
    Argument { given_in_mool: Some("7"), ..argument("takes an option", "Option<i16>", "Some(7)") },
    argument("takes a `&mut`", "&mut i32", "&mut 5"),
    argument("takes `impl Trait`", "impl std::fmt::Debug", "'c'"),
    Argument {
        generics: ["<U>", " where U: std::fmt::Debug"],
        echo: Some(value("gives its own type parameter", ["U", "i64", "$x"], Needs::Argument)),
        ..argument("a generic method", "U", "9i64")
    },
    Argument {
        generics: ["<'x>", ""],
        echo: Some(value(
            "gives a borrow of an argument",
            ["&'x str", "&str", "$x"],
            Needs::Argument,
        )),
        ..argument("a method with a lifetime", "&'x str", "\"lent\"")
    },
    Argument {
        generics: ["<const M: usize>", ""],
        ..argument("a method with a const parameter", "[u8; M]", "[4, 5]")
    },
];

/// An enum of `support.rs`. It has a type parameter for each value of each label, in their order.
pub struct Enum {
    pub name: &'static str,
    /// Each label, and how many values it has.
    pub labels: &'static [(&'static str, usize)],
}

pub const OPTION: &Enum = &Enum { name: "Option", labels: &[("Some", 1), ("None", 0)] };

pub const ENUMS: &[&Enum] = &[
    &Enum { name: "Reply", labels: &[("Data", 2), ("Later", 1), ("Eof", 0)] },
    &Enum { name: "Flag", labels: &[("On", 0), ("Off", 0)] },
    &Enum { name: "Alike", labels: &[("Ok", 1), ("None", 1)] },
];

/// A way to say that a method can fail.
pub struct Failure {
    pub feature: &'static str,
    /// The method's result.
    pub declared: &'static str,
    /// The type of the error, less the value that is given back, and an expression that makes one.
    pub reason: Option<[&'static str; 2]>,
    /// An error that holds the `$object` beside the `$reason`. It serves as a type, as an
    /// expression and as a pattern.
    pub with_object: &'static str,
}

impl Failure {
    pub fn gives_back(&self) -> bool {
        self.declared.contains("Self")
    }
}

const fn failure(feature: &'static str, declared: &'static str) -> Failure {
    Failure {
        feature,
        declared,
        reason: Some(["Oops", "Oops(_n)"]),
        with_object: "($object, $reason)",
    }
}

pub const FAILURES: &[Failure] = &[
    failure("fails with `Result`", "Result<$S, Oops>"),
    failure("fails with an alias", "OopsResult<$S>"),
    Failure {
        reason: Some(["std::io::Error", "std::io::Error::other(_n.to_string())"]),
        ..failure("fails with `io::Result`", "std::io::Result<$S>")
    },
    failure("gives back `(Self, E)`", "Result<$S, (Self, Oops)>"),
    Failure {
        with_object: "($reason, $object)",
        ..failure("gives back `(E, Self)`", "Result<$S, (Oops, Self)>")
    },
    Failure {
        reason: None,
        with_object: "$object",
        ..failure("gives back `Self`", "Result<$S, Self>")
    },
];
