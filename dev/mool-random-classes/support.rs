//! What every generated program uses. It is compiled with them, and not with this crate.
#![allow(dead_code)]

use std::fmt::{self, Debug, Display};
use std::future::Future;
use std::mem::take;
use std::sync::Mutex;
use std::task::{Context, Poll, Waker};

#[derive(Debug)]
pub enum Reply<A, B, C> {
    Data(A, B),
    Later(C),
    Eof,
}

#[derive(Debug)]
pub enum Flag {
    On,
    Off,
}

/// Its labels are named like those of `Result` and `Option`.
#[derive(Debug)]
pub enum Alike<A, B> {
    Ok(A),
    None(B),
}

#[derive(Debug)]
pub struct Oops(pub u8);

impl Display for Oops {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "oops {}", self.0)
    }
}

pub type OopsResult<T> = Result<T, Oops>;

static EVENTS: Mutex<Vec<String>> = Mutex::new(Vec::new());
static REPORTS: Mutex<Vec<String>> = Mutex::new(Vec::new());

/// Notes something that must be the same on the class and on the bare type.
pub fn saw(event: &dyn Debug) {
    EVENTS.lock().unwrap().push(format!("{event:?}"));
}

/// The part of each Rust type that knows its state, and how many calls it has had.
pub struct Record(Mutex<(&'static str, u8)>);

impl Record {
    pub fn new(state: &'static str) -> Self {
        Self(Mutex::new((state, 0)))
    }

    /// Checks and notes a call. `offers` has a row for each state that offers the method: that
    /// state, and then where each way leads.
    pub fn call(&self, method: &str, way: u8, argument: &dyn Debug, offers: &[&[&'static str]]) -> u8 {
        let (state, calls) = &mut *self.0.lock().unwrap();
        let Some(row) = offers.iter().find(|row| row[0] == *state) else {
            panic!("`{method}` was called in state `{state}`")
        };
        saw(&(*state, method, way, argument));
        *state = row[1 + usize::from(way)];
        *calls += 1;
        *calls
    }

    pub fn label(&self) -> &str {
        self.0.lock().unwrap().0
    }
}

impl Clone for Record {
    fn clone(&self) -> Self {
        panic!("the Rust value was cloned")
    }
}

impl Drop for Record {
    fn drop(&mut self) {
        saw(&("dropped", self.label()));
    }
}

/// What a walk sees, and what the guard reports meanwhile.
fn watch(walk: fn()) -> (Vec<String>, Vec<String>) {
    mool::on_unfinished(|class, state, _| REPORTS.lock().unwrap().push(format!("{class}[{state}]")));
    walk();
    (take(&mut *EVENTS.lock().unwrap()), take(&mut *REPORTS.lock().unwrap()))
}

/// A walk on the class must see what it sees on the bare type, and get just these reports.
#[track_caller]
pub fn compare(on_class: fn(), on_bare: fn(), expected_reports: &[&str]) {
    let (events, reports) = watch(on_class);
    assert_eq!(events, watch(on_bare).0, "the class (left) and the bare type (right) differ");
    assert_eq!(reports, expected_reports, "the guard's reports (left) are wrong");
}

/// Mool code may drop the value at any time after the last call, so that time is not compared.
#[track_caller]
pub fn compare_mool(in_mool: fn(), on_bare: fn()) {
    let [in_mool, on_bare] = [in_mool, on_bare].map(|walk| {
        let (mut events, reports) = watch(walk);
        events.retain(|event| !event.contains("gone"));
        events.sort_by_key(|event| event.contains("dropped"));
        (events, reports)
    });
    assert_eq!(in_mool, on_bare, "Mool code (left) and the bare type (right) differ");
}

#[track_caller]
pub fn astray() -> ! {
    panic!("a call did not end in the way that was asked for")
}

/// Is pending once, so that an `async` call can be cancelled after it has started.
pub struct Pause(pub bool);

impl Future for Pause {
    type Output = ();

    fn poll(mut self: std::pin::Pin<&mut Self>, _: &mut Context<'_>) -> Poll<()> {
        if take(&mut self.0) { Poll::Pending } else { Poll::Ready(()) }
    }
}

pub fn block_on<F: Future>(future: F) -> F::Output {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}

pub fn start_and_cancel(future: impl Future) {
    assert!(std::pin::pin!(future).poll(&mut Context::from_waker(Waker::noop())).is_pending());
}

pub fn is_state<T: Debug + Send + Sync + Unpin>() {}

pub fn is_clone<T: Clone>() {}

// Mool callers declare these as externs.

pub fn saw_int(value: i64) {
    saw(&value);
}

pub fn went_astray() {
    astray()
}

pub fn saw_string(value: &str) {
    saw(&value);
}

pub fn saw_list(value: &[i64]) {
    saw(&value);
}
