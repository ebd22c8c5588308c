//! Values as text, and standard output as the process's [`Role`] asks.

use super::locks::lock;
use super::role::{Role, exit_with, role};
use std::fmt::{Arguments, Display, Write as _};
use std::io::{self, Write};
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::thread;
use std::time::Duration;

const BUFFER_BYTES: usize = 32 << 10;

/// The longest that printed text waits in the buffer.
const FLUSH_INTERVAL: Duration = Duration::from_millis(25);

static BUFFER: Mutex<String> = Mutex::new(String::new());

pub fn print(value: impl Display) {
    emit(format_args!("{value}"));
}

pub fn println(value: impl Display) {
    emit(format_args!("{value}\n"));
}

#[inline]
pub fn append(text: &mut String, value: impl Display) {
    write!(text, "{value}").expect("a Display implementation returned an error");
}

/// The result of an extern that is declared with `throws string`.
#[inline]
pub fn with_error_shown<T>(result: Result<T, impl ToString>) -> Result<T, String> {
    result.map_err(|error| error.to_string())
}

fn emit(text: Arguments<'_>) {
    match role() {
        Role::Library => {
            // Only the macro is captured by `cargo test`.
            print!("{text}");
            io::stdout().flush().expect("failed printing to stdout");
        }
        Role::Program => {
            let mut stdout = io::stdout().lock();
            stop_if_failed(stdout.write_fmt(text).and_then(|()| stdout.flush()));
        }
        Role::BufferedProgram => {
            let mut buffer = lock(&BUFFER);
            append(&mut buffer, text);
            if buffer.len() >= BUFFER_BYTES || !is_flushed_in_time() {
                stop_if_failed(write_out(&mut buffer));
            }
        }
    }
}

/// Starts the thread that does so, at the first print.
fn is_flushed_in_time() -> bool {
    static IS_RUNNING: OnceLock<bool> = OnceLock::new();
    let flush = || loop {
        thread::sleep(FLUSH_INTERVAL);
        flush_buffer();
    };
    *IS_RUNNING.get_or_init(|| thread::Builder::new().spawn(flush).is_ok())
}

pub(super) fn flush_buffer() {
    let mut buffer = lock(&BUFFER);
    stop_if_failed(write_out(&mut buffer));
}

/// Writes out all that was printed. No thread can print more while the result lives.
pub(super) fn close() -> (Option<MutexGuard<'static, String>>, io::StdoutLock<'static>) {
    // Unbuffered, an extern may fail while it holds stdout, and must not then wait for the buffer.
    let mut buffer = (role() == Role::BufferedProgram).then(|| lock(&BUFFER));
    let stdout = io::stdout().lock();
    // The caller has a fault to report, which matters more than a failure here.
    let _ = write_out(buffer.as_deref_mut().unwrap_or(&mut String::new()));
    (buffer, stdout)
}

fn write_out(buffer: &mut String) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(buffer.as_bytes());
    buffer.clear();
    written.and_then(|()| stdout.flush())
}

fn stop_if_failed(written: io::Result<()>) {
    match written {
        Ok(()) => {}
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => exit_with(format_args!("cannot write the output: {error}")),
    }
}
