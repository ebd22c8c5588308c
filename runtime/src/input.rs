//! The program's arguments, and standard input.

use super::fault::fault;
use super::output::flush_buffer;
use super::role::{Role, role};
use std::io::{self, BufRead};

pub fn args() -> Vec<String> {
    std::env::args_os().skip(1).map(|word| word.to_string_lossy().into_owned()).collect()
}

pub fn read_line(place: &'static str) -> Option<String> {
    // A prompt must show before its answer is waited for.
    if role() == Role::BufferedProgram {
        flush_buffer();
    }
    let mut bytes = Vec::new();
    match io::stdin().lock().read_until(b'\n', &mut bytes) {
        Ok(0) => return None,
        Ok(_) => {}
        Err(error) => fault(place, format_args!("cannot read the input: {error}")),
    }
    let line = bytes.strip_suffix(b"\r\n").or(bytes.strip_suffix(b"\n")).unwrap_or(&bytes);
    Some(String::from_utf8_lossy(line).into_owned())
}
