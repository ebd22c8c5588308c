//! A configuration: the heap and the threads.

use std::rc::Rc;

use mool_front::program::Lending;

use super::Failure;
use super::code::Address;
use super::heap::Heap;
use super::value::{ObjectId, Value};

pub struct Config {
    pub heap: Heap,
    pub threads: Vec<Thread>,
    pub next_thread: ThreadName,
}

/// Threads are numbered as they start, from 0.
pub type ThreadName = u32;

#[derive(Default)]
pub struct Thread {
    pub name: ThreadName,
    pub at: Address,
    pub values: Vec<Value>,
    pub frame: Frame,
    pub callers: Vec<Frame>,
    /// Stopping the program is a step of its own, so other threads can move before it.
    pub failure: Option<Rc<Failure>>,
}

#[derive(Clone, Copy, Default)]
pub struct Frame {
    /// The call that made this frame.
    pub call: Address,
    /// Where its locals start among the thread's values.
    pub base: u32,
    /// `this`, if it is in a shared state.
    pub shared: Option<ObjectId>,
    /// Holds the fields that only this thread can reach: it is a linear `this`, or else a record of
    /// call-local fields or of those that a `spawn` took.
    pub private: Option<ObjectId>,
    /// How the fields are borrowed, if the method runs for an offer that borrows.
    pub borrowing: Option<Lending>,
    /// The frame is an outside call's, or counts as one.
    pub outside: bool,
    /// The frame is a `spawn`'s own.
    pub spawned: bool,
    /// The frame took the lock of `shared`, rather than entering it again.
    pub locked: bool,
}

impl Config {
    pub fn start() -> Self {
        Self { heap: Heap::default(), threads: vec![Thread::default()], next_thread: 1 }
    }
}

impl Thread {
    pub fn frames(&self) -> impl Iterator<Item = &Frame> {
        self.callers.iter().chain([&self.frame])
    }

    pub fn pop(&mut self) -> Value {
        self.values.pop().unwrap_or_default()
    }

    pub fn top(&self) -> &Value {
        self.values.last().unwrap_or(&Value::Gone)
    }
}
