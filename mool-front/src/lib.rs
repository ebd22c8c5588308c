//! The front end of Mool: text to tokens, syntax tree, resolved program and checked program.
//!
//! | module | job |
//! |---|---|
//! | `syntax`, `load` | text to trees; the files of a program |
//! | `resolve`, `program` | names and types; what they give |
//! | `flow` | checks each method against the protocols |
//! | `typed` | makes explicit all that the generator needs |
//! | `check` | runs the passes up to `flow` |
//! | `limits`, `no_std` | bounds on a program's size; what in it needs `std` |
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface. Only `load::Disk` does any I/O.
#![doc(hidden)]

pub mod check;
pub mod flow;
pub mod limits;
pub mod load;
pub mod no_std;
pub mod program;
pub mod resolve;
pub mod syntax;
pub mod typed;

// So that those who work with a whole program need only this crate.
pub use mool_usage::{automaton as usage, diagnostic, graph, ordered, source, wording};
