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
mod role;
mod source;
mod threads;

use mool_core::{arithmetic, receivers, values};

include!("exports.rs");

#[doc(hidden)]
pub use mool_core::{Reachable, identity_for, unlinted};
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use mool_macros::{expand_file, expand_program};
#[doc(hidden)]
pub use source::SOURCE;
