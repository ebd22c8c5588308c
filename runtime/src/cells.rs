//! The fields of shared objects: each read or write is atomic and sequentially consistent.

use super::locks::lock;
use std::sync::Mutex;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicBool, AtomicI64};

macro_rules! atomic_cell {
    ($cell:ident, $atomic:ty, $value:ty) => {
        pub struct $cell($atomic);

        impl $cell {
            #[inline]
            pub fn new(value: $value) -> Self {
                Self(<$atomic>::new(value))
            }

            #[inline]
            pub fn get(&self) -> $value {
                self.0.load(SeqCst)
            }

            #[inline]
            pub fn set(&self, value: $value) {
                self.0.store(value, SeqCst);
            }

            /// For a field that is only touched under the `sync` lock, which orders the accesses.
            #[inline]
            pub fn get_locked(&self) -> $value {
                self.0.load(Relaxed)
            }

            #[inline]
            pub fn set_locked(&self, value: $value) {
                self.0.store(value, Relaxed);
            }
        }
    };
}

atomic_cell!(IntCell, AtomicI64, i64);
atomic_cell!(BoolCell, AtomicBool, bool);

pub struct Cell<T>(Mutex<T>);

impl<T: Clone> Cell<T> {
    #[inline]
    pub fn new(value: T) -> Self {
        Self(Mutex::new(value))
    }

    #[inline]
    pub fn get(&self) -> T {
        lock(&self.0).clone()
    }

    /// Does `work` on the value where it is, as one atomic step.
    #[inline]
    pub fn with<R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        work(&mut lock(&self.0))
    }

    #[inline]
    pub fn set(&self, value: T) {
        // Dropping the old value may run an extern's code, so the lock is released first.
        let old = std::mem::replace(&mut *lock(&self.0), value);
        drop(old);
    }
}
