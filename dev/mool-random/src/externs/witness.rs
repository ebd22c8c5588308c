//! Watches the values behind the externs, and panics if Mool mistreats one. Every random program
//! with externs imports this file.
//!
//! States are numbered as in the generator's model of the usage.

use std::cell::Cell;
use std::fmt::{Display, Write};
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::SeqCst};

const END: usize = 0;

/// The values that have been made and not dropped. Safe Rust cannot drop one twice.
static ALIVE: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// The values that this thread has brought to `end`, and has yet to drop.
    static ENDED: Cell<usize> = const { Cell::new(0) };
}

/// As a field, it keeps a type from being `Sync`.
pub type NotSync = std::marker::PhantomData<Cell<()>>;

/// The part of an extern value that follows its usage.
pub struct Witness {
    state: AtomicUsize,
    /// The states in which the value may not be dropped.
    unfinished: &'static [usize],
    /// The number from which the value's methods work out their results.
    turn: AtomicI64,
}

impl Witness {
    pub fn new(start: usize, unfinished: &'static [usize], turn: i64) -> Self {
        ALIVE.fetch_add(1, SeqCst);
        Self { state: AtomicUsize::new(start), unfinished, turn: AtomicI64::new(turn) }
    }

    pub fn turn(&self) -> i64 {
        self.turn.load(SeqCst)
    }

    pub fn next_turn(&self) -> i64 {
        self.turn.fetch_add(1, SeqCst) + 1
    }

    /// Follows a call. `offers` has each state that offers the method, with the next state for
    /// each outcome: the sides of the result, and then failure.
    pub fn step(&self, offers: &[(usize, &[usize])], outcome: usize) {
        let state = self.state.load(SeqCst);
        for &(from, next) in offers {
            if from == state {
                self.state.store(next[outcome], SeqCst);
                ENDED.set(ENDED.get() + usize::from(next[outcome] == END));
                return;
            }
        }
        panic!("witness: a method is called in state {state}, which does not offer it");
    }

    /// Checks an argument against the states that its parameter accepts, and gives its turn.
    pub fn lend(&self, accepted: &[usize]) -> i64 {
        let state = self.state.load(SeqCst);
        assert!(accepted.contains(&state), "witness: an argument is in the wrong state, {state}");
        self.turn()
    }

    /// The same for a linear argument, which this finishes.
    pub fn finish(mut self, accepted: &[usize]) -> i64 {
        self.unfinished = &[];
        self.lend(accepted)
    }
}

impl Drop for Witness {
    fn drop(&mut self) {
        let state = self.state.load(SeqCst);
        ALIVE.fetch_sub(1, SeqCst);
        ENDED.set(ENDED.get() - usize::from(state == END));
        let is_lost = self.unfinished.contains(&state) && !std::thread::panicking();
        assert!(!is_lost, "witness: a value is dropped unfinished, in state {state}");
    }
}

pub fn assert_all_dropped() {
    let alive = ALIVE.load(SeqCst);
    assert!(alive == 0, "witness: {alive} values are never dropped");
}

/// The line that a call prints: its name and its arguments.
pub struct Line(String);

impl Line {
    pub fn new(name: &str) -> Self {
        assert!(ENDED.get() == 0, "witness: a value in `end` lives on until another call");
        Self(name.to_owned())
    }

    pub fn add(&mut self, part: &dyn Display) {
        write!(self.0, " {part}").expect("a string takes any text");
    }

    pub fn print(self) {
        println!("{}", self.0);
    }
}
