//! Mool's threads. They are detached and counted, so one that has ended holds no memory.

use super::fault::fault;
use super::locks::lock;
use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread;

/// Only the pages that a thread touches take memory.
static STACK_MEBIBYTES: AtomicUsize = AtomicUsize::new(1 << 10);
const LARGEST_STACK: usize = 1 << if usize::BITS >= 64 { 34 } else { 26 };
const SMALLEST_STACK: usize = 1 << 20;
/// What Rust gives a thread by default. The compiler counts on a quarter of it.
const SHALLOW_STACK: usize = 2 << 20;

struct Census {
    running: usize,
    /// The running threads that are themselves in `join_all`, through an extern.
    joining: usize,
    first_panic: Option<Box<dyn Any + Send>>,
}

static CENSUS: Mutex<Census> = Mutex::new(Census { running: 0, joining: 0, first_panic: None });
static SETTLED: Condvar = Condvar::new();

thread_local!(static IS_MOOL_THREAD: Cell<bool> = const { Cell::new(false) });

pub(super) fn ask_for_stacks_of(mebibytes: usize) {
    STACK_MEBIBYTES.store(mebibytes, Relaxed);
}

pub fn spawn(work: impl FnOnce() + Send + 'static) {
    let stack = STACK_MEBIBYTES.load(Relaxed).saturating_mul(1 << 20).min(LARGEST_STACK);
    start(Box::new(work), stack);
}

/// For work that does not recurse. Deep stacks would soon fill an address space that has a limit.
pub fn spawn_shallow(work: impl FnOnce() + Send + 'static) {
    start(Box::new(work), SHALLOW_STACK);
}

/// Waits for all the threads that Mool code has spawned, anywhere in this process.
///
/// # Panics
///
/// As soon as one of those threads has panicked, with that panic. The others run on, since they
/// may be waiting for the one that failed.
pub fn join_all() {
    let own = usize::from(IS_MOOL_THREAD.get());
    let mut census = lock(&CENSUS);
    census.joining += own;
    census = SETTLED
        .wait_while(census, |census| {
            let awaited = if own == 0 { census.running } else { census.running - census.joining };
            awaited > 0 && census.first_panic.is_none()
        })
        .unwrap_or_else(PoisonError::into_inner);
    census.joining -= own;
    if let Some(panic) = census.first_panic.take() {
        drop(census);
        panic::resume_unwind(panic);
    }
}

fn start(work: Box<dyn FnOnce() + Send>, mut stack: usize) {
    // A refused thread drops its closure, and the next attempt still needs the work.
    let work = Arc::new(Mutex::new(Some(work)));
    lock(&CENSUS).running += 1;
    loop {
        let work = Arc::clone(&work);
        let started =
            thread::Builder::new().name("mool".into()).stack_size(stack).spawn(move || {
                IS_MOOL_THREAD.set(true);
                let work = lock(&work).take();
                end(work.and_then(|work| panic::catch_unwind(AssertUnwindSafe(work)).err()));
            });
        match started {
            Ok(_detached) => return,
            Err(_) if stack > SMALLEST_STACK => stack /= 4,
            Err(error) => {
                end(None);
                fault("spawn", format_args!("the system refused another thread: {error}"));
            }
        }
    }
}

fn end(panic: Option<Box<dyn Any + Send>>) {
    let mut census = lock(&CENSUS);
    census.running -= 1;
    if census.first_panic.is_none() {
        census.first_panic = panic;
    }
    if census.running == census.joining || census.first_panic.is_some() {
        SETTLED.notify_all();
    }
}
