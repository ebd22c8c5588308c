pub use self::{guard::abandon, threads::join_all, values::Choice};

// For generated code only.
#[doc(hidden)]
pub use self::{
    cells::{BoolCell, Cell, IntCell},
    guard::{Guard, Linear},
    links::{Chain, Link},
    locks::{ExternLock, SyncGuard, SyncLock},
    output::{append, print, println},
    fault::fault,
    process::{run_main, run_shallow_main},
    receivers::{Passing, Receiver, any_value, receiver_kind, with_error_shown},
    threads::spawn,
    values::{Never, add, div, known, mul, neg, rem, sub},
};
