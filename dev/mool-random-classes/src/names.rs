//! Names, some of them awkward: keywords of Rust or of Mool, and names that generated code or the
//! prelude might use too.

use crate::model::{Class, Origin, State};

/// Each class, with the module that it gets.
pub const CLASSES: &[(&str, &str)] = &[
    ("Door", "door"),
    ("FileReader", "file_reader"),
    ("State", "state"),
    ("Guard", "guard"),
    ("Choice", "choice"),
    ("Arc", "arc"),
    ("Box", "r#box"),
    ("Match", "r#match"),
    ("Core", "core_"),
    ("Std", "std_"),
    ("Mool", "mool_"),
];

pub const TYPES: [&[&str]; 2] = [&["Bare", "Inner", "Linear"], &["Other", "Value"]];
pub const TYPE_PARAMETERS: &[&str] = &["T", "S", "E", "Item"];
pub const CONSTRUCTORS: &[&str] = &["new", "open", "with_size", "default", "r#try"];

pub const PARAMETERS: &[&str] =
    &["data", "this", "value", "state", "result", "guard", "next", "error", "inner", "r#type"];

pub const STATES: &[&str] = &["Idle", "Busy", "Ready", "Shut", "Held", "Done", "Live", "Spare"];

#[rustfmt::skip]
pub const AWKWARD_STATES: &[&str] = &[
    "Some", "Ok", "Err", "Option", "Result", "String", "Vec", "Send", "From", "Debug", "Guard",
    "Arc", "Choice", "State", "T", "S", "Bare", "Oops", "Door", "End",
];

#[rustfmt::skip]
pub const METHODS: &[&str] = &[
    "read", "write", "close", "flush", "begin", "send_all", "poll_once", "reset", "peek", "push",
    "pop", "seek", "lock", "start", "stop", "len", "is_ready", "finish",
];

#[rustfmt::skip]
pub const AWKWARD_METHODS: &[&str] = &[
    "r#match", "r#type", "r#loop", "r#move", "r#while", "spawn", "class", "throws", "sync", "lin",
    "rec", "end", "any", "int", "fmt", "drop", "next", "value", "guard", "disarm", "abandon",
];

/// A name without its `r#`.
pub fn unraw(name: &str) -> &str {
    name.trim_start_matches("r#")
}

/// `send_all` gives `SendAll`.
pub fn camel_case(name: &str) -> String {
    let capitalize = |word: &str| word[..1].to_uppercase() + &word[1..];
    unraw(name).split('_').map(capitalize).collect()
}

/// The name of a state that has none in the usage: `CanReadOrClose`.
pub fn for_its_methods(class: &Class, state: &State) -> String {
    let offers = state.offers.iter().filter(|offer| offer.origin == Origin::Written);
    let methods = Vec::from_iter(offers.map(|offer| camel_case(&class.methods[offer.method].name)));
    format!("Can{}", methods.join("Or"))
}
