//! Keeps the boxes that objects are moved out of, for the next objects of their type. That is
//! quicker than the allocator, above all in a process with several threads.
//!
//! A build with debug assertions keeps none: it is seldom optimised, and then this is slower.

use std::cell::RefCell;
use std::mem;
use std::thread::LocalKey;

/// About the most memory that one thread keeps for one type, until it ends.
const MAX_BYTES: usize = 8 << 20;
/// What a box takes beside its object: the allocator's share, and its place in the list.
const OVERHEAD_BYTES: usize = 24;

/// The spare boxes for one type. It is not on that type itself, so that no caller can make a blank.
pub trait Pool {
    type Object: 'static;

    fn spare() -> &'static LocalKey<SpareBoxes<Self::Object>>;

    /// What a spare box holds. It owns nothing, and is never used or dropped.
    fn blank() -> Self::Object;
}

pub struct SpareBoxes<T>(RefCell<Vec<Box<T>>>);

impl<T> SpareBoxes<T> {
    #[allow(clippy::new_without_default)]
    pub const fn new() -> Self {
        Self(RefCell::new(Vec::new()))
    }
}

impl<T> Drop for SpareBoxes<T> {
    fn drop(&mut self) {
        self.0.get_mut().drain(..).for_each(|spare| mem::forget(*spare));
    }
}

// These two are always inlined, since a call would copy the object through the stack.
#[inline(always)]
pub fn boxed<P: Pool>(object: P::Object) -> Box<P::Object> {
    if cfg!(debug_assertions) {
        return Box::new(object);
    }
    let mut boxed = with_blank::<P>();
    mem::forget(mem::replace(&mut *boxed, object));
    boxed
}

#[inline(always)]
pub fn unboxed<P: Pool>(mut boxed: Box<P::Object>) -> P::Object {
    if cfg!(debug_assertions) {
        return *boxed;
    }
    let object = mem::replace(&mut *boxed, P::blank());
    keep::<P>(boxed);
    object
}

#[inline]
fn with_blank<P: Pool>() -> Box<P::Object> {
    let spare = P::spare().try_with(|spare| spare.0.borrow_mut().pop());
    spare.ok().flatten().unwrap_or_else(|| Box::new(P::blank()))
}

#[inline]
fn keep<P: Pool>(emptied: Box<P::Object>) {
    let mut emptied = Some(emptied);
    // This fails only while the thread ends.
    let _ = P::spare().try_with(|spare| {
        let mut spare = spare.0.borrow_mut();
        let has_room = spare.len() < MAX_BYTES / (size_of::<P::Object>() + OVERHEAD_BYTES);
        if let Some(emptied) = emptied.take_if(|_| has_room) {
            spare.push(emptied);
        }
    });
    if let Some(unwanted) = emptied {
        mem::forget(*unwanted);
    }
}
