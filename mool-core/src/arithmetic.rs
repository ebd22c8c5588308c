//! Checked arithmetic. `at` is the place in the Mool source that a fault names.

use super::fault::fault;
use core::any::type_name;
use core::fmt::Display;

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

/// Converts one integer type to another.
#[inline]
pub fn fit<T: TryFrom<F>, F: Copy + Display>(value: F, at: &'static str) -> T {
    match T::try_from(value) {
        Ok(converted) => converted,
        Err(_) => does_not_fit(value, type_name::<T>(), at),
    }
}

#[cold]
#[inline(never)]
fn does_not_fit(value: impl Display, rust_type: &str, at: &str) -> ! {
    fault(at, format_args!("{value} does not fit in `{rust_type}`"))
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
