//! What generated code uses to get on with rustc's lints and type errors.

/// Repeats an item. Lints pass over what another crate's macro writes, so the item needs no
/// `allow`, which a crate may forbid.
#[doc(hidden)]
#[macro_export]
macro_rules! unlinted {
    (use super::super::*;) => { use super::super::*; };
    (use ::std::{self, prelude::v1::*};) => { use ::std::{self, prelude::v1::*}; };
    (use ::core::prelude::v1::*;) => { use ::core::prelude::v1::*; };
    (use super::$module:ident::*;) => { use super::$module::*; };
    (pub(super) use $($path:ident ::)+ *;) => { pub(super) use $($path ::)+ *; };
    (pub(super) use :: $($path:ident ::)+ *;) => { pub(super) use :: $($path ::)+ *; };
    (pub(super) use $($path:ident)::+ $(as $name:tt)?;) => { pub(super) use $($path)::+ $(as $name)?; };
    (pub(super) use $(:: $path:ident)+ $(as $name:tt)?;) => { pub(super) use $(:: $path)+ $(as $name)?; };
    (pub $(($in:tt))? use self::$module:ident::{$($name:ident),* $(,)?};) => { pub $(($in))? use self::$module::{$($name),*}; };
    (pub $(($in:tt))? use self::$module:ident::$name:ident;) => { pub $(($in))? use self::$module::$name; };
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
