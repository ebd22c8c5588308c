//! How a program starts and stops. A fault ends a Mool program, and is a panic in a Rust one.

use super::{output, threads};
use std::fmt::{Arguments, Display};
use std::io::{self, IsTerminal, Write};
use std::panic::{self, PanicHookInfo};
use std::sync::OnceLock;

const FAULT_STATUS: i32 = 101;

/// What the Mool code is to the process that it runs in.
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

/// Runs a Mool program as the whole process, until all its threads have ended. `buffered` promises
/// that nothing else in the process writes to stdout.
pub fn run_main(entry: fn(), buffered: bool, stack_mebibytes: usize) {
    threads::ask_for_stacks_of(stack_mebibytes);
    run_shallow_main(|| threads::spawn(entry), buffered);
}

/// The same on this thread's own stack, for a program that does not recurse.
pub fn run_shallow_main(entry: impl FnOnce(), buffered: bool) {
    let buffered = buffered && !io::stdout().is_terminal();
    ROLE.get_or_init(|| if buffered { Role::BufferedProgram } else { Role::Program });
    panic::set_hook(Box::new(stop_at_panic));
    entry();
    threads::join_all();
    if buffered {
        output::flush_buffer();
    }
}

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

fn stop_at_panic(panic: &PanicHookInfo<'_>) {
    let payload = panic.payload();
    let formatted = payload.downcast_ref::<String>().map(String::as_str);
    let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message");
    // An extern's own `println!` met a closed pipe.
    if message.starts_with("failed printing to stdout: Broken pipe") {
        std::process::exit(0);
    }
    match panic.location() {
        Some(at) => {
            fault(&format!("{}:{}", at.file(), at.line()), format_args!("panic: {message}"))
        }
        None => fault("panic", message),
    }
}

pub(super) fn exit_with(report: Arguments<'_>) -> ! {
    // With stderr gone too, the status is all that is left to say.
    let _ = writeln!(io::stderr(), "fault: {report}");
    std::process::exit(FAULT_STATUS)
}
