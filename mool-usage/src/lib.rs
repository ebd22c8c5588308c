//! Usages: the layer on which Rust classes and the Mool language both stand.
//!
//! | module | job |
//! |---|---|
//! | `syntax` | the grammar and the tree of a usage, and advice on its mistakes |
//! | `build` | from that tree to states, with the rules that a usage must keep |
//! | `automaton` | states and transitions; ways through them; subtyping |
//! | `warnings`, `no_std` | states that are never reached or never finish; those that need `std` |
//! | the rest | what every later layer needs too: places, diagnostics, names, maps and limits |
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface. It does no I/O.
#![doc(hidden)]

pub mod automaton;
pub mod build;
pub mod diagnostic;
pub mod graph;
pub mod limits;
pub mod names;
pub mod no_std;
pub mod ordered;
pub mod source;
pub mod syntax;
pub mod warnings;
pub mod wording;
