//! The locks behind `sync`. None minds poison: the panic itself is what gets reported.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};
use std::sync::{RwLock, RwLockReadGuard, RwLockWriteGuard};

/// A re-entrant lock.
#[derive(Default)]
pub struct SyncLock {
    mutex: Mutex<()>,
    /// Relaxed will do: a thread can read its own number here only if it was the last to write.
    owner: AtomicUsize,
}

const NO_OWNER: usize = 0;

impl SyncLock {
    #[inline]
    pub fn new() -> Self {
        Self::default()
    }

    #[inline]
    pub fn lock(&self) -> SyncGuard<'_> {
        let outermost = match self.mutex.try_lock() {
            Ok(held) => held,
            Err(TryLockError::Poisoned(poisoned)) => poisoned.into_inner(),
            Err(TryLockError::WouldBlock) if self.owner.load(Relaxed) == this_thread() => {
                return SyncGuard { owner: &self.owner, outermost: None };
            }
            Err(TryLockError::WouldBlock) => lock(&self.mutex),
        };
        self.owner.store(this_thread(), Relaxed);
        SyncGuard { owner: &self.owner, outermost: Some(outermost) }
    }
}

#[must_use]
pub struct SyncGuard<'a> {
    owner: &'a AtomicUsize,
    outermost: Option<MutexGuard<'a, ()>>,
}

impl Drop for SyncGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.outermost.is_some() {
            self.owner.store(NO_OWNER, Relaxed);
        }
    }
}

/// A number that no other running thread has, and that is cheaper to get than a `ThreadId`.
#[inline]
fn this_thread() -> usize {
    thread_local!(static MARK: u8 = const { 0 });
    MARK.with(|mark| std::ptr::from_ref(mark).addr())
}

/// A shared extern object whose `sync` methods take `&mut self`.
pub struct ExternLock<T>(RwLock<T>);

impl<T> ExternLock<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(RwLock::new(value))
    }

    #[inline]
    pub fn read(&self) -> RwLockReadGuard<'_, T> {
        self.0.read().unwrap_or_else(PoisonError::into_inner)
    }

    #[inline]
    pub fn write(&self) -> RwLockWriteGuard<'_, T> {
        self.0.write().unwrap_or_else(PoisonError::into_inner)
    }
}

#[inline]
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
