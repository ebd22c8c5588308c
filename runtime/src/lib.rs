//! Write a class with a protocol in Mool, and call it from Rust as typestate.

mod cells;
mod guard;
mod links;
mod locks;
mod output;
mod process;
mod threads;
mod values;

include!("exports.rs");

macro_rules! source_with_modules {
    ($($name:literal)*) => {
        concat!(
            "#![allow(dead_code, unused_imports)]\n\n",
            include_str!("exports.rs"),
            $("\nmod ", $name, " {\n", include_str!(concat!($name, ".rs")), "}\n",)*
        )
    };
}

/// The runtime as the body of a module, for output that depends on no crate. That module may stand
/// anywhere, in edition 2021 or 2024, so these files name each other only through `super`.
#[doc(hidden)]
pub const SOURCE: &str =
    source_with_modules!("cells" "guard" "links" "locks" "output" "process" "threads" "values");
