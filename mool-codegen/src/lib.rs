//! Checked program to Rust.
