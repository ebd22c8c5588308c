//! The limits on a Mool program, past which the answer is the error `limit`.

pub use mool_usage::limits::*;

/// Bytes in all the files of a program.
pub const PROGRAM_BYTES: usize = 16 << 20;
/// Tokens in one file.
pub const TOKENS: usize = 5_000_000;
/// Statements inside one another, without counting `else if` or a bare block. rustc's own stack
/// overflows at a few hundred.
pub const STATEMENT_DEPTH: usize = 200;
/// Statements in the second and later copies of one method's `finally` blocks. A block is checked
/// and compiled once for each kind of way out of its `try`.
pub const REPEATED_STATEMENTS: usize = 2_000;
/// Different field states in which one method is self-called.
pub const SPECIALISATIONS: usize = 1_024;
