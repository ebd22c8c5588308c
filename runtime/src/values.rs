//! Choices and checked arithmetic.

use super::fault::fault;

/// The result of a `bool` method that decides the object's next state.
///
/// Each side holds the object in the state that follows, or `()` if its protocol has ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the object is inside: `match` on the choice to go on with its protocol"]
pub enum Choice<T, F> {
    /// The method answered `true`.
    True(T),
    /// The method answered `false`.
    False(F),
}

/// The type of what the checker proved cannot happen. The field is private so that rustc does not
/// call the code around one unreachable.
#[derive(Clone, Copy, Debug)]
pub struct Never(std::convert::Infallible);

impl Never {
    pub fn absurd(self) -> ! {
        match self.0 {}
    }
}

#[inline]
pub fn add(a: i64, b: i64, at: &'static str) -> i64 {
    match a.checked_add(b) {
        Some(sum) => sum,
        None => overflow(at),
    }
}

#[inline]
pub fn sub(a: i64, b: i64, at: &'static str) -> i64 {
    match a.checked_sub(b) {
        Some(difference) => difference,
        None => overflow(at),
    }
}

#[inline]
pub fn mul(a: i64, b: i64, at: &'static str) -> i64 {
    match a.checked_mul(b) {
        Some(product) => product,
        None => overflow(at),
    }
}

#[inline]
pub fn div(a: i64, b: i64, at: &'static str) -> i64 {
    match a.checked_div(b) {
        Some(quotient) => quotient,
        None if b == 0 => division_by_zero(at),
        None => overflow(at),
    }
}

#[inline]
pub fn rem(a: i64, b: i64, at: &'static str) -> i64 {
    if b == 0 {
        division_by_zero(at);
    }
    a.wrapping_rem(b)
}

#[inline]
pub fn neg(a: i64, at: &'static str) -> i64 {
    sub(0, a, at)
}

#[cold]
#[inline(never)]
fn overflow(at: &str) -> ! {
    fault(at, "integer overflow")
}

#[cold]
#[inline(never)]
fn division_by_zero(at: &str) -> ! {
    fault(at, "division by zero")
}

/// Unwraps what the checker proved is set, where no type can carry that proof.
#[inline]
pub fn known<T>(value: Option<T>) -> T {
    value.expect("the Mool checker proved that this field is set")
}
