pub use self::{
    guard::{abandon, on_unfinished},
    threads::join_all,
    values::{Choice, Fallible},
};

// For generated code only.
#[doc(hidden)]
pub use self::{
    arithmetic::{add, div, fit, mul, neg, rem, sub},
    boxes::{Pool, SpareBoxes, boxed, unboxed},
    cells::{BoolCell, Cell, IntCell},
    collections::{at, has, insert, join, keys, pop, put, remove, set, update, update_text, values},
    fault::fault,
    guard::Guard,
    input::{args, read_line},
    links::{Chain, Link},
    locks::{ExternLock, SyncGuard, SyncLock},
    output::{append, print, println, with_error_shown},
    process::{run_main, run_shallow_main},
    receivers::{Passing, Receiver, any_value, receiver_kind},
    text::{chars, index_of, length, lines, replace, split, substring, words},
    threads::{spawn, spawn_shallow},
    values::{Linear, Never, ResultProbe, known},
};
