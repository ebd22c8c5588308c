//! The runtime as text, joined from the files of this package and those of `mool-core`.

/// The runtime as the body of a module, for output that depends on no crate. That module may stand
/// anywhere, in edition 2021 or 2024, so these files name each other only through `super`.
pub const SOURCE: &str = match str::from_utf8(&JOINED) {
    Ok(text) => text,
    Err(_) => panic!("two strings make a string"),
};

const OWN: &str = concat!(
    "#![allow(dead_code, unused_imports, clippy::pedantic)]\n\n",
    include_str!("exports.rs"),
    mool_core::source_of_modules!("boxes" "cells" "collections" "fault" "guard" "input" "links" "locks" "output" "process" "role" "text" "threads"),
);

// `concat!` takes no constant, and a published package cannot read the files of another.
static JOINED: [u8; OWN.len() + mool_core::SHARED_SOURCE.len()] = {
    let mut bytes = [0; _];
    let (own, shared) = bytes.split_at_mut(OWN.len());
    own.copy_from_slice(OWN.as_bytes());
    shared.copy_from_slice(mool_core::SHARED_SOURCE.as_bytes());
    bytes
};
