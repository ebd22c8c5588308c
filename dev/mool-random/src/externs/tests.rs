//! The witness objects to each kind of mistreatment.

// Random programs use the rest of it.
#[allow(dead_code)]
#[path = "witness.rs"]
mod witness;

use witness::{Line, Witness};

/// In `lin{close; end}`, which is state 1.
fn open() -> Witness {
    Witness::new(1, &[1], 0)
}

fn close(value: &Witness) {
    value.step(&[(1, &[0])], 0);
}

#[test]
#[should_panic(expected = "does not offer it")]
fn a_call_out_of_order() {
    let value = open();
    close(&value);
    close(&value);
}

#[test]
#[should_panic(expected = "dropped unfinished")]
fn a_lost_value() {
    drop(open());
}

#[test]
#[should_panic(expected = "wrong state")]
fn an_argument_in_the_wrong_state() {
    open().finish(&[2]);
}

#[test]
#[should_panic(expected = "lives on")]
fn a_late_drop() {
    let value = open();
    close(&value);
    Line::new("next");
}

#[test]
#[should_panic(expected = "never dropped")]
fn a_leak() {
    std::mem::forget(open());
    witness::assert_all_dropped();
}
