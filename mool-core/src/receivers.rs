//! Passes an extern's Rust value to a method in the way that the method takes it.
//!
//! A declaration does not say whether its Rust method takes `self`, `&self` or `&mut self`, and
//! `value.name()` prefers a trait's `self` method to the type's own `&self` one. So generated code
//! first asks rustc how the type's own method takes its receiver, with [`receiver_kind`], and then
//! calls on exactly that, with [`Passing`].

use super::values::known;

const BY_VALUE: u8 = 0;
const SHARED: u8 = 1;
const EXCLUSIVE: u8 = 2;

/// `T`, `&T` or `&mut T`.
pub trait Receiver<'a, T> {
    const KIND: u8;

    fn of(value: &'a mut Option<T>) -> Self;
}

impl<T> Receiver<'_, T> for T {
    const KIND: u8 = BY_VALUE;

    #[inline]
    fn of(value: &mut Option<T>) -> Self {
        known(value.take())
    }
}

impl<'a, T> Receiver<'a, T> for &'a T {
    const KIND: u8 = SHARED;

    #[inline]
    fn of(value: &'a mut Option<T>) -> Self {
        known(value.as_ref())
    }
}

impl<'a, T> Receiver<'a, T> for &'a mut T {
    const KIND: u8 = EXCLUSIVE;

    #[inline]
    fn of(value: &'a mut Option<T>) -> Self {
        known(value.as_mut())
    }
}

/// How `call`, which is never run, takes its `T`.
pub const fn receiver_kind<'a, T, R: Receiver<'a, T>>(_call: fn(R)) -> u8 {
    R::KIND
}

/// Stands for a value in code that is never run.
pub fn any_value<T>() -> T {
    unreachable!("only its type is needed")
}

/// Makes a receiver of the kind `KIND`.
pub struct Passing<const KIND: u8>;

macro_rules! passing {
    ($passing:ty: $owned:ty, $borrowed:ty) => {
        impl $passing {
            /// From a value that the caller is done with.
            #[inline]
            pub fn owned<T>(value: &mut Option<T>) -> $owned {
                Receiver::of(value)
            }

            /// From a value that the caller keeps.
            #[inline]
            pub fn borrowed<T>(value: &mut T) -> $borrowed {
                value
            }
        }
    };
}

passing!(Passing<BY_VALUE>: T, &mut T);
passing!(Passing<SHARED>: &T, &T);
passing!(Passing<EXCLUSIVE>: &mut T, &mut T);
