//! Catches, under debug assertions, a linear state that Rust code drops unfinished.

use super::locks::lock;
use super::values::Linear;
use std::cell::Cell;
use std::marker::PhantomData;
use std::mem::ManuallyDrop;
use std::sync::{Arc, Mutex};

/// Gives up an object in the middle of its protocol, on purpose, and frees all that it holds.
///
/// With debug assertions, dropping a linear state in any other way panics, unless it may stop.
pub fn abandon<T>(object: T) {
    unguarded(|| drop(object));
}

/// Calls `hook` where dropping an unfinished object would panic, from now on and in every thread.
///
/// The hook is given the object's class, its state, and the methods that the state offers. It
/// replaces any earlier hook. Like the panic, it needs debug assertions, and is left out inside
/// [`abandon`] and while the thread is already panicking.
///
/// If the hook returns, the drop goes on, so each unfinished object in a field is reported too,
/// after the one that held it. What the hook itself drops is not reported.
///
/// ```
/// mool::on_unfinished(|class, state, methods| {
///     eprintln!("a {class} was left in state {state}, which offers {methods}");
/// });
/// ```
pub fn on_unfinished(
    hook: impl Fn(&'static str, &'static str, &'static str) + Send + Sync + 'static,
) {
    // The old hook may own guarded objects, so the lock is released before it is dropped.
    let old = lock(&HOOK).replace(Arc::new(hook));
    drop(old);
}

type Hook = dyn Fn(&'static str, &'static str, &'static str) + Send + Sync;

static HOOK: Mutex<Option<Arc<Hook>>> = Mutex::new(None);

thread_local!(static IS_UNGUARDED: Cell<bool> = const { Cell::new(false) });

/// Does `work` with this thread's guards turned off.
fn unguarded(work: impl FnOnce()) {
    struct Restore(bool);

    impl Drop for Restore {
        fn drop(&mut self) {
            IS_UNGUARDED.set(self.0);
        }
    }

    let _restore = Restore(IS_UNGUARDED.replace(true));
    work();
}

/// A zero-sized field of the state that `S` describes. The state has no `Drop` of its own, so that
/// its methods can move its other fields out.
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

#[cfg(debug_assertions)]
impl<S: Linear> Drop for Guard<S> {
    fn drop(&mut self) {
        dropped_unfinished(S::CLASS, S::STATE, S::OFFERS);
    }
}

#[cfg(debug_assertions)]
fn dropped_unfinished(class: &'static str, state: &'static str, offers: &'static str) {
    if IS_UNGUARDED.get() || std::thread::panicking() {
        return;
    }
    // The hook runs without the lock, so it may set another hook.
    let hook = lock(&HOOK).clone();
    match hook {
        // A hook that was told of its own drops could call itself without end.
        Some(hook) => unguarded(|| hook(class, state, offers)),
        None => panic!(
            "`{class}` was dropped unfinished in state `{state}`, which offers {offers}: \
             finish its protocol, or give it up with `mool::abandon`"
        ),
    }
}
