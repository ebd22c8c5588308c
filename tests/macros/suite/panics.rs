//! The drop guard, `abandon`, faults and `join_all`.

use std::panic::{AssertUnwindSafe, catch_unwind};

use mool::mool;

const DIVISION_LINE: u32 = line!() + 3;
mool! {
    class Sums {
        int divide(int a, int b) { a / b; }
        int double(int n) { n * 2; }
    }

    class Lease {
        usage Held where Held = lin{renew; Held + release; end + lend; Lent} Lent = lin{release; end + end};
        void renew() {}
        void lend() {}
        void release() {}
    }

    class Node {
        usage lin{Node; Full} where Full = lin{rest; end};
        Node next;
        Node(Node[Full]? tail) { next = tail; }
        Node[Full]? rest() { next; }
    }

    class Tenant {
        usage lin{Tenant; Living} where Living = lin{leave; end};
        Lease lease;
        Tenant() { lease = new Lease(); }
        void leave() { lease.release(); }
    }

    class Crowd {
        int arrived;
        Crowd() { arrived = 0; }
        void invite(int guests) {
            if (guests > 0) spawn { arrive(); invite(guests - 1); }
        }
        sync void arrive() { arrived = arrived + 1; }
        sync int share(int cake) { cake / arrived; }
        void shareLater(int cake) { spawn { int slice = share(cake); } }
    }
}

pub fn panic_message<T>(work: impl FnOnce() -> T) -> Option<String> {
    catch_unwind(AssertUnwindSafe(|| drop(work()))).err().map(|panic| *panic.downcast().unwrap())
}

#[test]
fn an_unfinished_drop_panics_with_debug_assertions_only() {
    let wanted = "`Lease` was dropped unfinished in state `Held`, which offers `renew`, `release` \
                  and `lend`: finish its protocol, or give it up with `mool::abandon`";
    let message = panic_message(|| Lease::new().renew());
    assert_eq!(message.as_deref(), cfg!(debug_assertions).then_some(wanted));
}

#[test]
#[cfg(debug_assertions)]
fn the_panic_names_the_object_that_was_dropped_and_not_one_inside_it() {
    assert!(panic_message(Tenant::new).unwrap().starts_with("`Tenant` was dropped unfinished"));
}

#[test]
fn finishing_stopping_and_abandoning_are_quiet() {
    assert_eq!(panic_message(|| Lease::new().renew().release()), None);
    assert_eq!(panic_message(|| Lease::new().lend()), None);
    assert_eq!(panic_message(|| mool::abandon((Lease::new(), Lease::new()))), None);
}

#[test]
fn a_long_list_is_abandoned_on_an_ordinary_stack() {
    let list = (0..1_000_000).fold(None, |tail, _| Some(Node::new(tail)));
    assert_eq!(panic_message(|| mool::abandon(list)), None);
}

#[test]
fn a_fault_is_a_panic_with_the_line_and_no_guard_adds_another() {
    let message = panic_message(|| (Lease::new(), Sums::new().divide(1, 0))).unwrap();
    assert_eq!(message, format!("{}:{DIVISION_LINE}: division by zero", file!()));
    assert!(panic_message(|| Sums::new().double(i64::MAX)).unwrap().ends_with("integer overflow"));
}

/// One test, since `join_all` is for the whole process.
#[test]
fn join_all_waits_for_threads_and_passes_on_their_faults() {
    let crowd = Crowd::new();
    crowd.share_later(1);
    assert!(panic_message(mool::join_all).unwrap().ends_with("division by zero"));

    crowd.invite(20);
    mool::join_all();
    assert_eq!(crowd.share(400), 20);
}
