// Compiled by `standalone.rs` after the embedded runtime, without debug assertions.

use outer::mool;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

static DROPS: AtomicUsize = AtomicUsize::new(0);

/// One mebibyte, less a little.
struct Object([u8; (1 << 20) - 100]);

impl Drop for Object {
    fn drop(&mut self) {
        assert_ne!(self.0[0], 0, "a blank was dropped");
        DROPS.fetch_add(1, Relaxed);
    }
}

struct Boxes;

impl mool::Pool for Boxes {
    type Object = Object;

    fn spare() -> &'static std::thread::LocalKey<mool::SpareBoxes<Object>> {
        thread_local!(static SPARE: mool::SpareBoxes<Object> = const { mool::SpareBoxes::new() });
        &SPARE
    }

    fn blank() -> Object {
        Object([0; _])
    }
}

fn boxed(mark: u8) -> Box<Object> {
    mool::boxed::<Boxes>(Object([mark; _]))
}

/// Uses the pool after its thread has freed it.
struct Late;

impl Drop for Late {
    fn drop(&mut self) {
        assert_eq!(mool::unboxed::<Boxes>(boxed(99)).0[0], 99);
    }
}

fn work() {
    thread_local!(static LATE: Late = const { Late });
    LATE.with(|_| ());

    let first: Vec<_> = (1..=12).map(boxed).collect();
    let addresses: Vec<*const Object> = first.iter().map(|it| &raw const **it).collect();
    for (mark, object) in (1..).zip(first) {
        assert_eq!(mool::unboxed::<Boxes>(object).0[0], mark);
    }
    // The last one in is the first one out, and only eight fit.
    let second: Vec<_> = (21..=28).map(boxed).collect();
    assert!(second.iter().map(|it| &raw const **it).eq(addresses[..8].iter().rev().copied()));
    for (mark, object) in (21..).zip(second) {
        assert_eq!(mool::unboxed::<Boxes>(object).0[0], mark);
    }
}

fn main() {
    std::thread::Builder::new().stack_size(64 << 20).spawn(work).unwrap().join().unwrap();
    assert_eq!(DROPS.load(Relaxed), 12 + 8 + 1);
}
