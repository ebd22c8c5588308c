//! The kinds of place, each with the kind of method that it is in.
//!
//! `$BODY` is an operation in its frame, and `#` the number of that frame. `$FILL` gives `x` its
//! value, by the input `n`. `$FINISH` prints it and finishes it. The words that stand for a type
//! are in `types`.

/// What the declaration of a place allows it to hold.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Declared {
    /// `null`, and any state.
    Freely,
    /// One state, or with `?` also `null`.
    OneState,
    /// One state, and never `null`.
    Exactly,
}

/// The types that a kind of place can have.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Any,
    Linear,
    Copied,
    /// A class with a usage.
    Object,
}

pub struct Place {
    pub name: &'static str,
    pub declared: Declared,
    pub takes: Takes,
    pub is_field: bool,
    /// How the usage offers each method. Without it, the class has no usage.
    pub offer: Option<&'static str>,
    /// All that the class has beside those methods.
    pub members: &'static str,
    pub method: &'static str,
    /// What the caller does before the call, its arguments, and what it does afterwards.
    pub caller: [&'static str; 3],
}

const LOCAL: Place = Place {
    name: "a local",
    declared: Declared::Freely,
    takes: Takes::Any,
    is_field: false,
    offer: None,
    members: "",
    method: "void m#(int n) { $TYPE x = null; $FILL $BODY $FINISH }",
    caller: ["$CASE c = new $CASE();", "n", ""],
};

const LENT: Place = Place {
    name: "an `&mut` parameter",
    declared: Declared::Exactly,
    method: "void m#(int n, &mut $TYPE x) { $BODY }",
    caller: ["$CASE c = new $CASE(); $TYPE x = $NEW;", "n, x", "$FINISH"],
    ..LOCAL
};

const ELEMENT: Place = Place {
    name: "the variable of a `for` with `&mut`",
    method: "void m#(int n, &mut List<$TYPE> xs) { for (&mut $TYPE x : xs) { $BODY } }",
    caller: [
        "$CASE c = new $CASE(); List<$TYPE> xs = [$NEW, $NEW];",
        "n, xs",
        "for ($TYPE x : xs) { $FINISH }",
    ],
    ..LENT
};

const FIELD: Place = Place {
    name: "a field, in a step to another state",
    is_field: true,
    offer: Some("m#; Done"),
    members: "$TYPE x; $CASE(int n) { $FILL } void finish() { $FINISH }",
    method: "void m#(int n) { $BODY }",
    caller: ["$CASE c = new $CASE(n);", "n", "c.finish();"],
    ..LOCAL
};

const SELF_CALL: &str = "void m#(int n) { inner#(n); } void inner#(int n) { $BODY }";

/// Another call may store `null` after a test, so `finish` tests a copy.
const SHARED: Place = Place {
    name: "a field of a shared object",
    takes: Takes::Copied,
    offer: None,
    members: "$TYPE x; $CASE(int n) { $FILL } void finish() { $TYPE x = this.x; $FINISH }",
    ..FIELD
};

pub const PLACES: &[Place] = &[
    LOCAL,
    Place {
        name: "a parameter",
        declared: Declared::OneState,
        method: "void m#(int n, $TYPE$MAYBE x) { $BODY $FINISH }",
        caller: ["$CASE c = new $CASE(); $TYPE x = null; $FILL", "n, x", ""],
        ..LOCAL
    },
    LENT,
    Place {
        name: "an `&` parameter",
        takes: Takes::Linear,
        method: "void m#(int n, &$TYPE x) { $BODY }",
        ..LENT
    },
    Place {
        name: "a parameter that comes back",
        takes: Takes::Object,
        method: "void m#(int n, $TYPE[Capped -> Capped] x) { $BODY }",
        ..LENT
    },
    ELEMENT,
    Place {
        name: "the variable of a `for` with `&`",
        takes: Takes::Linear,
        method: "void m#(int n, &List<$TYPE> xs) { for (&$TYPE x : xs) { $BODY } }",
        ..ELEMENT
    },
    Place {
        name: "the variable of a plain `for`",
        method: "void m#(int n, List<$TYPE> xs) { for ($TYPE x : xs) { $BODY $FINISH } }",
        caller: ["$CASE c = new $CASE();", "n, [$NEW, $NEW]", ""],
        ..ELEMENT
    },
    FIELD,
    Place { name: "a field, in a step that keeps the state", offer: Some("m#; Start"), ..FIELD },
    Place { name: "a field, in a self call of a step", method: SELF_CALL, ..FIELD },
    Place { name: "a field, in an `&` method", offer: Some("&m#"), ..FIELD },
    Place { name: "a field, in an `&mut` method", offer: Some("&mut m#"), ..FIELD },
    Place {
        name: "a field, in a self call of an `&mut` method",
        offer: Some("&mut m#"),
        method: SELF_CALL,
        ..FIELD
    },
    SHARED,
    Place {
        name: "a field of a shared object, under `sync`",
        members: "$TYPE x; $CASE(int n) { $FILL } sync void finish() { $TYPE x = this.x; $FINISH }",
        method: "sync void m#(int n) { $BODY }",
        ..SHARED
    },
    Place {
        name: "a call-local field, in a self call",
        takes: Takes::Linear,
        is_field: true,
        members: "$TYPE x;",
        method: "void m#(int n) { $FILL inner#(n); $FINISH } void inner#(int n) { $BODY }",
        offer: Some(CALL_LOCAL),
        ..LOCAL
    },
];

/// Stands for the usage `*{m0 + m1 + …}`, which keeps the inner methods private.
pub const CALL_LOCAL: &str = "m#";
