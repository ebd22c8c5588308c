//! The place of `mool-lang`'s drop guard. A guard must keep quiet while its thread panics or
//! abandons an object, and only `std` can tell either, so this one checks nothing.

use crate::values::Linear;
use core::marker::PhantomData;
use core::mem::ManuallyDrop;

/// Gives up an object in the middle of its protocol, on purpose, and frees all that it holds.
///
/// This package has no drop guard, so this is `drop` under a name that says what is meant. It does
/// not quiet the guard of a class that was made with `mool-lang`, whose own `abandon` does.
#[inline]
pub fn abandon<T>(object: T) {
    drop(object);
}

/// A zero-sized field of the state that `S` describes.
pub struct Guard<S: Linear>(PhantomData<fn() -> S>);

impl<S: Linear> Guard<S> {
    #[inline]
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(PhantomData)
    }

    #[inline]
    pub const fn disarm(self) {
        let _never_dropped = ManuallyDrop::new(self);
    }
}

/// Makes each place where an unfinished state is dropped show as a drop in rustc's MIR.
#[cfg(mool_audit)]
impl<S: Linear> Drop for Guard<S> {
    fn drop(&mut self) {}
}
