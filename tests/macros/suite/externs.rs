//! Protocols on Rust types.

use std::cell::RefCell;
use std::num::ParseIntError;
use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use mool::{Choice, mool};

use crate::panics::panic_message;

thread_local!(static EVENTS: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) });

fn note(event: &str) {
    EVENTS.with_borrow_mut(|events| events.push(event.to_owned()));
}

pub struct Valve {
    name: String,
    flow: i64,
}

impl Valve {
    fn new(name: &str) -> Self {
        Self { name: name.to_owned(), flow: 0 }
    }

    fn turn(&mut self, by: &str) -> Result<i64, ParseIntError> {
        self.flow += by.parse::<i64>()?;
        Ok(self.flow)
    }

    fn is_shut(&self) -> bool {
        self.flow == 0
    }

    fn burst(&self) {
        panic!("{} burst", self.name);
    }

    fn remove(self) {
        note("removing");
    }
}

impl Drop for Valve {
    fn drop(&mut self) {
        note(&format!("dropped {}", self.name));
    }
}

#[derive(Default)]
pub struct Meter(AtomicI64);

impl Meter {
    fn bump(&self) -> i64 {
        self.0.fetch_add(1, Relaxed) + 1
    }
}

fn bump_twice(meter: &Meter) -> i64 {
    meter.bump();
    meter.bump()
}

fn scrap(valve: Valve) -> i64 {
    valve.flow
}

fn sign(number: i64) -> Sign {
    if number < 0 { Sign::Below(-number) } else { Sign::Other }
}

mool! {
    enum Sign { Below(int), Other }

    extern type BadNumber = "ParseIntError";
    extern void note(string event) = "self::note";
    extern int bumpTwice(Gauge gauge) = "bump_twice";
    extern int scrap(Tap[Open] tap) = "crate::externs::scrap";
    extern Sign sign(int n) = "super::externs::sign";

    extern class Tap = "Valve" {
        usage lin{Tap; Open} where
            Open = lin{turn; Open + retry; Open throws Open + isShut; <Shut + Open> + burst; end}
            Shut = lin{remove; end + end};
        Tap(string name);
        int turn(string by) throws BadNumber;
        int retry(string by) throws string = "turn";
        bool isShut();
        void burst();
        void remove();
    }

    extern class Gauge = "Meter" {
        Gauge() = "default";
        int bump();
    }

    extern class Stack = "Vec<i64>" {
        Stack();
        sync void push(int n);
        sync int? pop();
        bool isEmpty();
    }

    class Plumber {
        void fit(string by) {
            Tap tap = new Tap("spare");
            try {
                tap.turn(by);
                note("scrapped at " ++ scrap(tap));
            } catch (BadNumber why) {
                note("failed: " ++ why);
            }
        }
        int read(Gauge gauge) { bumpTwice(gauge) + gauge.bump(); }
        int distance(int n) { switch (sign(n)) { case Below(by) -> by; case Other -> n; } }
    }
}

#[test]
fn a_linear_wrapper_has_the_size_of_the_rust_type() {
    assert_eq!(size_of::<Tap<tap::Open>>(), size_of::<Valve>());
    assert_eq!(size_of::<Option<Tap<tap::Shut>>>(), size_of::<Option<Valve>>());
}

#[test]
fn calls_reach_the_rust_methods() -> Result<(), ParseIntError> {
    let (tap, flow) = Tap::new("main").turn("3")?;
    let (tap, why) = tap.retry("x").unwrap_err();
    assert_eq!((flow, &*why), (3, "invalid digit found in string"));
    let Choice::True(shut) = tap.turn("-3")?.0.is_shut() else { panic!("the flow is 0") };
    shut.remove();
    assert_eq!(EVENTS.take(), ["removing", "dropped main"]);
    Ok(())
}

#[test]
fn a_value_is_dropped_once_where_its_protocol_ends() {
    Plumber::new().fit("7");
    assert_eq!(EVENTS.take(), ["dropped spare", "scrapped at 7"]);
    Plumber::new().fit("");
    assert_eq!(EVENTS.take(), ["dropped spare", "failed: cannot parse integer from empty string"]);
    mool::abandon(Tap::new("abandoned"));
    assert_eq!(EVENTS.take(), ["dropped abandoned"]);
    assert_eq!(panic_message(|| Tap::new("old").burst()).unwrap(), "old burst");
    assert_eq!(EVENTS.take(), ["dropped old"]);
}

#[test]
fn a_shared_extern_is_one_object_and_is_lent() {
    let gauge = Gauge::new();
    assert_eq!(Plumber::new().read(gauge.clone()), 2 + 3);
    assert_eq!(gauge.bump(), 4);
}

#[test]
fn sync_methods_get_the_object_to_themselves() {
    let stack = Stack::new();
    std::thread::scope(|threads| {
        for _ in 0..3 {
            threads.spawn(|| (1..=100).for_each(|number| stack.push(number)));
        }
    });
    assert_eq!(std::iter::from_fn(|| stack.pop()).sum::<i64>(), 3 * 5050);
    assert!(stack.is_empty());
}

#[test]
fn rust_can_answer_with_a_mool_enum() {
    assert_eq!([-4, 5].map(|number| Plumber::new().distance(number)), [4, 5]);
}
