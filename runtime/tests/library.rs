//! The runtime under a Rust caller.

use mool::{Cell, Chain, ExternLock, Guard, IntCell, Linear, Link, SyncLock};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::thread;

fn panic_message<T>(work: impl FnOnce() -> T) -> String {
    let panic = panic::catch_unwind(AssertUnwindSafe(work)).err().expect("no panic");
    *panic.downcast::<String>().unwrap()
}

#[test]
fn arithmetic_truncates_and_faults_with_its_line() {
    const AT: &str = "a.mool:3";
    assert_eq!([mool::div(-7, 2, AT), mool::rem(-7, 2, AT)], [-3, -1]);
    assert_eq!(mool::rem(i64::MIN, -1, AT), 0);
    let overflows: [fn() -> i64; 5] = [
        || mool::add(i64::MAX, 1, AT),
        || mool::sub(i64::MIN, 1, AT),
        || mool::mul(i64::MAX, 2, AT),
        || mool::div(i64::MIN, -1, AT),
        || mool::neg(i64::MIN, AT),
    ];
    for overflow in overflows {
        assert_eq!(panic_message(overflow), "a.mool:3: integer overflow");
    }
    assert_eq!(panic_message(|| mool::div(1, 0, AT)), "a.mool:3: division by zero");
    assert_eq!(panic_message(|| mool::rem(1, 0, AT)), "a.mool:3: division by zero");
}

#[test]
fn an_integer_that_does_not_fit_its_rust_type_is_a_fault() {
    const AT: &str = "a.mool:3";
    assert_eq!(mool::fit::<u8, i64>(255, AT), 255);
    assert_eq!(panic_message(|| mool::fit::<u8, i64>(-1, AT)), "a.mool:3: -1 does not fit in `u8`");
    assert_eq!(
        panic_message(|| mool::fit::<i64, u64>(1 << 63, AT)),
        "a.mool:3: 9223372036854775808 does not fit in `i64`"
    );
}

struct Node {
    _next: Link<Node>,
    _guard: Option<Guard<Node>>,
    _alive: Arc<()>,
}

impl Linear for Node {
    const CLASS: &str = "Node";
    const STATE: &str = "Full";
    const OFFERS: &str = "`pop`";
}

/// A list in which only the `guarded` nodes furthest from the head mind being dropped.
fn list(length: usize, guarded: usize, alive: &Arc<()>) -> Link<Node> {
    (0..length).fold(Link::optional(None), |next, index| {
        let guard = (index < guarded).then(Guard::new);
        Link::new(Box::new(Node { _next: next, _guard: guard, _alive: alive.clone() }))
    })
}

fn on_small_stack(work: impl FnOnce() + Send + 'static) {
    thread::Builder::new().stack_size(128 << 10).spawn(work).unwrap().join().unwrap();
}

#[test]
fn links_and_guards_add_no_size() {
    assert_eq!(size_of::<Link<Node>>(), size_of::<usize>());
    assert_eq!(size_of::<Guard<Node>>(), 0);
    assert_eq!(std::mem::needs_drop::<Guard<Node>>(), cfg!(debug_assertions));
}

#[test]
fn abandon_frees_a_long_list_in_bounded_stack() {
    on_small_stack(|| {
        let alive = Arc::new(());
        mool::abandon(list(200_000, 200_000, &alive));
        assert_eq!(Arc::strong_count(&alive), 1);
    });
}

#[test]
#[cfg(debug_assertions)]
fn an_unfinished_drop_panics_once_and_still_frees_everything() {
    let alive = Arc::new(());
    for guarded in [1_000, 500, 1] {
        mool::abandon(Guard::<Node>::new());
        let message = panic_message(|| drop(list(1_000, guarded, &alive)));
        assert!(message.starts_with("`Node` was dropped unfinished in state `Full`"), "{message}");
        assert!(message.contains("offers `pop`"), "{message}");
        assert_eq!(Arc::strong_count(&alive), 1);
    }
}

#[test]
fn a_long_shared_chain_is_freed_even_as_its_thread_ends() {
    struct Shared {
        _next: Chain<Cell<Option<Arc<Shared>>>>,
        _alive: Arc<()>,
    }
    thread_local!(static HEAD: Cell<Option<Arc<Shared>>> = Cell::new(None));

    let alive = Arc::new(());
    let witness = alive.clone();
    on_small_stack(move || {
        HEAD.with(|head| {
            for _ in 0..200_000 {
                let next = Chain::new(Cell::new(head.get()));
                head.set(Some(Arc::new(Shared { _next: next, _alive: witness.clone() })));
            }
        });
    });
    assert_eq!(Arc::strong_count(&alive), 1);
}

#[test]
fn the_sync_lock_is_held_until_the_outermost_call_ends() {
    let (lock, count) = (SyncLock::new(), IntCell::new(0));
    thread::scope(|scope| {
        for _ in 0..4 {
            scope.spawn(|| {
                for _ in 0..200 {
                    let _outer = lock.lock();
                    let seen = count.get_locked();
                    drop(lock.lock());
                    thread::yield_now();
                    let _inner = lock.lock();
                    count.set_locked(seen + 1);
                }
            });
        }
    });
    assert_eq!(count.get(), 800);
}

#[test]
fn locks_outlive_a_fault() {
    let (lock, object) = (SyncLock::new(), ExternLock::new(1));
    panic_message(|| {
        let _held = (lock.lock(), object.write());
        mool::fault("a.mool:1", "failed")
    });
    let _held = (lock.lock(), lock.lock());
    *object.write() += 1;
    assert_eq!(*object.read(), 2);
}

/// One test, because `join_all` sees the threads of the whole process.
#[test]
fn join_all_waits_for_every_thread_and_passes_on_a_panic() {
    let done = Arc::new(IntCell::new(0));
    let shared = done.clone();
    mool::spawn(move || {
        let inner = shared.clone();
        mool::spawn(move || {
            thread::sleep(std::time::Duration::from_millis(20));
            inner.set(1);
        });
        mool::join_all();
        shared.set(shared.get() * 2);
    });
    mool::join_all();
    assert_eq!(done.get(), 2);

    mool::spawn(|| mool::fault("a.mool:9", "failed"));
    assert_eq!(panic_message(mool::join_all), "a.mool:9: failed");
    mool::join_all();
}
