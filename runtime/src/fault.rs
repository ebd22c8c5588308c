//! A fault ends a Mool program, and is a panic in a Rust one.

use super::output;
use super::role::{Role, exit_with, role};
use std::fmt::Display;

#[cold]
pub fn fault(at: &str, message: impl Display) -> ! {
    // Showing an extern's error may itself print, so it is done before the output is closed.
    let report = format!("{at}: {message}");
    if role() == Role::Library {
        panic!("{report}");
    }
    let _closed = output::close();
    exit_with(format_args!("{report}"))
}
