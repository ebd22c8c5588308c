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

mod boxes;
mod cells;
mod collections;
mod fault;
mod guard;
mod input;
mod links;
mod locks;
mod macros;
mod output;
mod process;
mod role;
mod source;
mod text;
mod threads;

use mool_core::{arithmetic, receivers, values};

include!("exports.rs");

#[doc(hidden)]
pub use mool_core::{Reachable, identity_for, unlinted};
#[cfg(feature = "class")]
#[doc(hidden)]
pub use mool_macros::expand_class;
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use mool_macros::{expand_file, expand_program};
#[doc(hidden)]
pub use source::SOURCE;

/// Puts a usage on the Rust type of an `impl` block, and defines the class where the block stands.
///
/// The argument is `Name = usage`, with `pub(…)` before it and options after a `;` if you want
/// them. The block stays as it is, and its doc comments go to the class.
///
/// ```
/// struct Hinge(u32);
///
/// #[mool::class(Door = lin{new; Shut} where
///     Shut = lin{open; Open + end}
///     Open = lin{&mut pass + shut; Shut}
/// )]
/// impl Hinge {
///     fn new() -> Self { Self(0) }
///     fn open(&mut self) {}
///     fn pass(&mut self) { self.0 += 1 }
///     fn shut(&mut self) -> u32 { self.0 }
/// }
///
/// fn main() {
///     let mut door: Door<door::Open> = Door::new().open();
///     door.pass();
///     let (_shut, visitors) = door.shut();
///     assert_eq!(visitors, 1);
/// }
/// ```
#[cfg(feature = "class")]
pub use mool_macros::class;

/// The attribute finds this crate by its own path, which also leads to this module.
#[cfg(feature = "class")]
#[doc(hidden)]
pub mod class {
    pub use crate::expand_class_here as expand;
}
