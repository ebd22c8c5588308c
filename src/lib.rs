//! The `mool2rust` command. It is a library only so that its tests can call it in-process, and its
//! items are not a stable interface.
#![doc(hidden)]

mod audit;
mod cli;
mod commands;
pub mod console;
pub mod failure;
pub mod fmt;
mod graph;
pub mod infer;
pub mod input;
mod json;
mod lsp;
pub mod machine;
pub mod macro_calls;
mod output;

pub use cli::{cargo_main, main};
