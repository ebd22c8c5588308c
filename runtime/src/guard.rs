//! Catches, under debug assertions, a linear state that Rust code drops unfinished.

use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;

/// Gives up an object in the middle of its protocol, on purpose, and frees all that it holds.
///
/// With debug assertions, dropping a linear state in any other way panics, unless it may stop.
pub fn abandon<T>(object: T) {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            ABANDONING.set(self.0);
        }
    }

    let _restore = Restore(ABANDONING.replace(true));
    drop(object);
}

thread_local!(static ABANDONING: Cell<bool> = const { Cell::new(false) });

/// A state that must be finished, by its Mool names.
pub trait Linear {
    const CLASS: &'static str;
    const STATE: &'static str;
    const OFFERS: &'static str;
}

/// A zero-sized field of the state `S`. The state has no `Drop` of its own, so that its methods can
/// move its other fields out.
pub struct Guard<S: Linear>(PhantomData<fn() -> S>);

impl<S: Linear> Guard<S> {
    #[inline]
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        Self(PhantomData)
    }

    #[inline]
    pub fn disarm(self) {
        let _never_dropped = ManuallyDrop::new(self);
    }
}

#[cfg(debug_assertions)]
impl<S: Linear> Drop for Guard<S> {
    fn drop(&mut self) {
        dropped_unfinished(S::CLASS, S::STATE, S::OFFERS);
    }
}

#[cfg(debug_assertions)]
fn dropped_unfinished(class: &str, state: &str, offers: &str) {
    if !ABANDONING.get() && !std::thread::panicking() {
        panic!(
            "`{class}` was dropped unfinished in state `{state}`, which offers {offers}: \
             finish its protocol, or give it up with `mool::abandon`"
        );
    }
}
