//! The two macros for users, and those that generated code uses to get on with rustc.

/// Checks the Mool program between the braces, and defines its classes and enums where it stands.
///
/// Imports are relative to the crate's folder. The Rust path of an extern is resolved in the
/// enclosing module, so it cannot name an item that is local to a function.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! mool {
    // `$crate` names this crate even where it is renamed, or reached through another.
    ($($program:tt)*) => { $crate::expand_program! { $crate $($program)* } };
}

/// Does what [`mool!`] does for the program in a file, whose path is from the crate's folder.
///
/// Editing that file, or one that it imports, rebuilds the crate.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! include_mool {
    ($($path:tt)*) => { $crate::expand_file! { $crate $($path)* } };
}

/// Repeats an item. Lints pass over what another crate's macro writes, so the item needs no
/// `allow`, which a crate may forbid.
#[doc(hidden)]
#[macro_export]
macro_rules! unlinted {
    (use super::super::*;) => { use super::super::*; };
    (use ::std::{self, prelude::v1::*};) => { use ::std::{self, prelude::v1::*}; };
    (pub use self::$module:ident::{$($name:ident),* $(,)?};) => { pub use self::$module::{$($name),*}; };
    (pub use self::$module:ident::$name:ident;) => { pub use self::$module::$name; };
    ($(#[$doc:meta])* pub type $name:ident = $ty:ty;) => { $(#[$doc])* pub type $name = $ty; };
    ($(#[$doc:meta])* pub mod $name:ident { $($items:tt)* }) => { $(#[$doc])* pub mod $name { $($items)* } };
}

/// rustc counts the types in `Items` as part of a crate's API, so it does not call their methods
/// dead or needlessly `pub`, however little of them the crate uses. `Local` is any private type,
/// without which the crate could not implement this for `()`.
pub trait Reachable<Local> {
    type Items;
}

/// Lets generated code compare the type of a value with another as types of functions.
#[inline]
pub fn identity_for<T>(_: &T) -> fn(T) -> T {
    |value| value
}
