//! The front end of Mool: text to tokens, syntax tree, resolved program and checked program.
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface. It does no I/O.
#![doc(hidden)]

pub mod check;
pub mod diagnostic;
pub mod flow;
pub mod graph;
pub mod limits;
pub mod load;
pub mod no_std;
pub mod ordered;
pub mod program;
pub mod resolve;
pub mod rust;
pub mod source;
pub mod syntax;
pub mod typed;
pub mod usage;
pub mod wording;
