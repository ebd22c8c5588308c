//! The fields through which a class contains itself. Rust's own drop recurses, which a long list
//! does not survive; these stop at a fixed depth and leave the rest to the outermost drop.

use super::values::known;
use std::any::Any;
use std::cell::{Cell, RefCell};
use std::mem::{self, ManuallyDrop};
use std::ops::{Deref, DerefMut};

/// The boxed field of a recursive linear class.
pub struct Link<T: 'static>(Option<Box<T>>);

// These are named as the methods of the `Option` that a link stands for.
#[allow(clippy::should_implement_trait)]
impl<T> Link<T> {
    #[inline]
    pub fn new(target: Box<T>) -> Self {
        Self(Some(target))
    }

    #[inline]
    pub fn optional(target: Option<Box<T>>) -> Self {
        Self(target)
    }

    #[inline]
    pub fn as_ref(&self) -> Option<&T> {
        self.0.as_deref()
    }

    #[inline]
    pub fn as_mut(&mut self) -> Option<&mut T> {
        self.0.as_deref_mut()
    }

    #[inline]
    pub fn is_some(&self) -> bool {
        self.0.is_some()
    }

    #[inline]
    pub fn is_none(&self) -> bool {
        self.0.is_none()
    }

    /// The target of a link that `new` made.
    #[inline]
    pub fn open(self) -> Box<T> {
        known(self.open_optional())
    }

    #[inline]
    pub fn open_optional(self) -> Option<Box<T>> {
        ManuallyDrop::new(self).0.take()
    }
}

impl<T> Drop for Link<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(target) = self.0.take() {
            free(target, |target| target);
        }
    }
}

/// A field that can lead to another object of its class, and needs no box: a list, or any field of
/// a shared object.
pub struct Chain<T: 'static>(Option<T>);

impl<T> Chain<T> {
    #[inline]
    pub fn new(field: T) -> Self {
        Self(Some(field))
    }

    #[inline]
    pub fn open(self) -> T {
        known(ManuallyDrop::new(self).0.take())
    }
}

impl<T> Deref for Chain<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        known(self.0.as_ref())
    }
}

impl<T> DerefMut for Chain<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        known(self.0.as_mut())
    }
}

impl<T> Drop for Chain<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(field) = self.0.take() {
            free(field, |field| Box::new(field));
        }
    }
}

const MAX_DEPTH: u32 = 48;

// Neither has a destructor, so both still work while a thread's other locals are being dropped.
thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static POSTPONED: RefCell<ManuallyDrop<Vec<Box<dyn Any>>>> =
        const { RefCell::new(ManuallyDrop::new(Vec::new())) };
}

fn free<T>(value: T, erase: impl FnOnce(T) -> Box<dyn Any>) {
    let depth = DEPTH.get();
    if depth == MAX_DEPTH {
        return postpone(erase(value));
    }
    DEPTH.set(depth + 1);
    let _leave = ReturnTo(depth);
    drop(value);
}

/// Leaves a level, even when a drop panics.
struct ReturnTo(u32);

impl Drop for ReturnTo {
    #[inline]
    fn drop(&mut self) {
        if self.0 == 0 {
            free_postponed();
        }
        DEPTH.set(self.0);
    }
}

#[cold]
fn postpone(value: Box<dyn Any>) {
    POSTPONED.with_borrow_mut(|postponed| postponed.push(value));
}

fn free_postponed() {
    while let Some(value) = POSTPONED.with_borrow_mut(|postponed| postponed.pop()) {
        let finish_after_panic = ReturnTo(0);
        drop(value);
        mem::forget(finish_after_panic);
    }
    POSTPONED.with_borrow_mut(|postponed| postponed.shrink_to_fit());
}
