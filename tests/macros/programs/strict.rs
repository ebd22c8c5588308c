//! A library with strict lints, which uses little of what its macros define.
#![forbid(unsafe_code, unused_imports, unused_variables, missing_docs)]
#![forbid(dead_code, non_snake_case, deprecated)]
#![warn(missing_debug_implementations)]
#![forbid(clippy::unwrap_used, clippy::expect_used, clippy::panic)]
#![warn(unreachable_pub, unused_qualifications, unused_results, rust_2018_idioms)]
#![warn(clippy::pedantic, clippy::nursery)]

mool::mool! {
    /// What a queue has to give.
    enum Next { Job(string), Empty }

    /// Holds jobs until they are taken.
    class Queue {
        usage lin{Queue; Filling} where
            Filling = lin{add; Filling throws Filling + close; Draining}
            Draining = lin{take; <Job: Draining, Empty: Done>}
            Done = *{taken};

        string last;
        int waiting;
        int count;

        Queue() { last = ""; waiting = 0; count = 0; }

        /// Adds a job.
        ///
        /// ```
        /// queue.add("wash up") or else;
        /// ```
        void add(string job) throws string {
            if (job == "") throw "no job";
            last = job;
            waiting = waiting + 1;
        }

        void close() {}

        Next take() {
            if (waiting == 0) return Next.Empty;
            waiting = waiting - 1;
            count = count + 1;
            Next.Job(last);
        }

        sync int taken() { count; }
    }
}

/// Imports, externs and threads.
pub mod smtp {
    mool::include_mool!("../cases/mixed/smtp_client.mool");
}

mod auction {
    mool::include_mool!("../../examples/auction.mool");
}

/// Uses a class that is local to it.
#[must_use]
pub fn answer() -> i64 {
    mool::mool! {
        class Oracle { int answerNow() { 42; } }
    }
    Oracle::new().answer_now()
}

/// What a latch is made of.
#[derive(Debug, Clone, Copy)]
pub struct Bolt;

/// A protocol on a [`Bolt`].
#[mool::class(pub Latch = lin{make; lin{end}})]
impl Bolt {
    const fn make() -> Self {
        Self
    }
}
