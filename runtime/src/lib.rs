//! Write a class with a protocol in Mool, and call it from Rust as typestate.
#![cfg_attr(
    feature = "macros",
    doc = r#"
```
mool::mool! {
    class Letter {
        usage lin{Letter; Open} where
            Open = lin{write; Open + seal; Sealed}
            Sealed = lin{post; end};

        string text;

        Letter() { text = ""; }
        void write(string words) { text = text ++ words; }
        void seal() {}
        string post() { text; }
    }
}

let sealed: Letter<letter::Sealed> = Letter::new().write("Dear Ana").seal();
assert_eq!(sealed.post(), "Dear Ana");
```

Each state is a type, and a method takes the object in one state and gives it back in the next.
So writing in a sealed letter, or posting one twice, does not compile. Dropping a letter unposted
does compile, and panics under debug assertions: see [`abandon`].
"#
)]

mod cells;
mod fault;
mod guard;
mod links;
mod locks;
mod macros;
mod output;
mod process;
mod receivers;
mod role;
mod threads;
mod values;

include!("exports.rs");

#[doc(hidden)]
pub use macros::{Reachable, identity_for};
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use mool_macros::{expand_file, expand_program};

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
pub const SOURCE: &str = source_with_modules!("cells" "fault" "guard" "links" "locks" "output" "process" "receivers" "role" "threads" "values");
