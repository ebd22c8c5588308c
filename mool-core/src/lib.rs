//! Mool's protocols as Rust typestate, without `std` or an allocator.
//!
//! Depend on it as `mool = { package = "mool-core", … }`. Every class whose states are all linear
//! works. Strings, recursive classes, shared states, threads, printing and the guard against
//! dropping an object unfinished need the package `mool-lang`, which builds on this one.
#![cfg_attr(
    feature = "macros",
    doc = r#"
```
# use mool_core as mool;
mool::mool! {
    class Timer {
        usage lin{Timer; Running} where
            Running = lin{tick; <Running + Expired>}
            Expired = lin{acknowledge; end};

        int left;

        Timer(int ticks) { left = ticks; }
        bool tick() { left = left - 1; left > 0; }
        void acknowledge() {}
    }
}

let mool::Choice::False(expired) = Timer::new(1).tick() else { panic!("it had one tick") };
expired.acknowledge();
```
"#
)]
#![no_std]

mod fault;
mod guard;
mod lints;
mod macros;

// `mool-lang` has these three as its own.
#[doc(hidden)]
pub mod arithmetic;
#[doc(hidden)]
pub mod receivers;
#[doc(hidden)]
pub mod values;

pub use guard::abandon;
#[doc(inline)]
pub use values::{Choice, Fallible};

// For generated code only.
#[doc(hidden)]
pub use self::{
    arithmetic::{add, div, fit, mul, neg, rem, sub},
    fault::fault,
    guard::Guard,
    lints::{Reachable, identity_for},
    receivers::{Passing, Receiver, any_value, receiver_kind},
    values::{Linear, Never, ResultProbe, known},
};
#[cfg(feature = "class")]
#[doc(hidden)]
pub use mool_macros::expand_core_class;
#[cfg(feature = "macros")]
#[doc(hidden)]
pub use mool_macros::{expand_core_file, expand_core_program};

/// Puts a usage on the Rust type of an `impl` block, and defines the class where the block stands.
///
/// The argument is `Name = usage`, with `pub(…)` before it and options after a `;` if you want
/// them. The block stays as it is, and its doc comments go to the class.
///
/// ```
/// # use mool_core as mool;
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

/// The text of these modules of the calling crate, each as `mod NAME { … }`.
#[doc(hidden)]
#[macro_export]
macro_rules! source_of_modules {
    ($($name:literal)*) => {
        concat!($("\nmod ", $name, " {\n", include_str!(concat!($name, ".rs")), "}\n",)*)
    };
}

/// This package's part of `mool::SOURCE`. These files name other modules only through `super`, so
/// that there they get the `fault` that ends a program.
#[doc(hidden)]
pub const SHARED_SOURCE: &str = source_of_modules!("arithmetic" "receivers" "values");
