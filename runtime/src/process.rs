//! How a Mool program starts and stops.

use super::fault::fault;
use super::role::{self, Role};
use super::{output, threads};
use std::io::{self, IsTerminal};
use std::panic::{self, PanicHookInfo};

/// Runs a Mool program as the whole process, until all its threads have ended. `buffered` promises
/// that nothing else in the process writes to stdout.
pub fn run_main(entry: fn(), buffered: bool, stack_mebibytes: usize) {
    threads::ask_for_stacks_of(stack_mebibytes);
    run_shallow_main(|| threads::spawn(entry), buffered);
}

/// The same on this thread's own stack, for a program that does not recurse.
pub fn run_shallow_main(entry: impl FnOnce(), buffered: bool) {
    let buffered = buffered && !io::stdout().is_terminal();
    role::assume(if buffered { Role::BufferedProgram } else { Role::Program });
    panic::set_hook(Box::new(stop_at_panic));
    entry();
    threads::join_all();
    if buffered {
        output::flush_buffer();
    }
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
