//! `on_unfinished`, in a process of its own and in one test, because a hook is the whole process's.
#![cfg(debug_assertions)]

use mool::{Guard, Linear, on_unfinished};
use std::sync::Mutex;
use std::{panic, thread};

enum Open {}

impl Linear for Open {
    const CLASS: &str = "File";
    const STATE: &str = "Open";
    const OFFERS: &str = "`close`";
}

enum Busy {}

impl Linear for Busy {
    const CLASS: &str = "Reader";
    const STATE: &str = "Busy";
    const OFFERS: &str = "`stop`";
}

const FILE: &str = "File Open `close`";

const fn file() -> Guard<Open> {
    Guard::new()
}

static REPORTS: Mutex<Vec<String>> = Mutex::new(Vec::new());

fn record(class: &str, state: &str, methods: &str) {
    REPORTS.lock().unwrap().push(format!("{class} {state} {methods}"));
}

fn reports() -> Vec<String> {
    std::mem::take(&mut REPORTS.lock().unwrap())
}

#[test]
fn a_hook_takes_the_place_of_the_panic() {
    assert!(panic::catch_unwind(|| drop(file())).is_err());

    on_unfinished(record);
    thread::spawn(|| drop((Guard::<Busy>::new(), file()))).join().unwrap();
    assert_eq!(reports(), ["Reader Busy `stop`", FILE], "in any thread, and the holder first");

    file().disarm();
    mool::abandon(file());
    let failed = panic::catch_unwind(|| {
        let _held = file();
        panic!("something else");
    });
    assert!(failed.is_err());
    assert_eq!(reports(), [""; 0], "only where the guard would panic");

    on_unfinished(|class, state, methods| {
        record(class, state, methods);
        drop(Guard::<Busy>::new());
        on_unfinished(|_, _, _| panic!("the next hook"));
    });
    drop(file());
    assert_eq!(reports(), [FILE], "not what the hook drops");

    for _ in 0..2 {
        let failure = panic::catch_unwind(|| drop((file(), file()))).unwrap_err();
        assert_eq!(failure.downcast_ref(), Some(&"the next hook"));
    }

    let owned = file();
    on_unfinished(move |_, _, _| assert_eq!(size_of_val(&owned), 0));
    on_unfinished(record);
    assert_eq!(reports(), [FILE], "what a replaced hook owned");
}
