//! Without a process to end, a fault is a panic.

use core::fmt::Display;

#[cold]
pub fn fault(at: &str, message: impl Display) -> ! {
    panic!("{at}: {message}")
}
