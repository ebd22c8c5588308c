//! What the Mool code is to the process that it runs in.

use std::fmt::Arguments;
use std::io::{self, Write};
use std::sync::OnceLock;

const FAULT_STATUS: i32 = 101;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Library,
    Program,
    BufferedProgram,
}

static ROLE: OnceLock<Role> = OnceLock::new();

pub(super) fn role() -> Role {
    ROLE.get().copied().unwrap_or(Role::Library)
}

/// Only the first call counts.
pub(super) fn assume(role: Role) {
    ROLE.get_or_init(|| role);
}

/// Ends a process that is a Mool program.
pub(super) fn exit_with(report: Arguments<'_>) -> ! {
    // With stderr gone too, the status is all that is left to say.
    let _ = writeln!(io::stderr(), "fault: {report}");
    std::process::exit(FAULT_STATUS)
}
