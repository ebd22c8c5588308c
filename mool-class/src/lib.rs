//! Rust classes: usages on Rust's own `impl` blocks. It needs nothing of the Mool language, so the
//! attribute `#[mool::class]` builds little more than this crate.
//!
//! | step | from | to | in |
//! |---|---|---|---|
//! | read | the attribute's tokens, or Mool's `extern class` | a [`Declaration`] | `attribute` |
//! | describe | its blocks | a `Description` of their functions | `rust`, `describe` |
//! | check | that and the usage | a [`Class`]: its states, and the Rust type that each holds | `check` |
//! | write | that and the blocks | Rust tokens | `write` |
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface. It does no I/O.
#![doc(hidden)]

pub mod attribute;
mod check;
mod class;
mod describe;
pub mod description;
pub mod rust;
pub mod write;

pub use class::{Class, Declaration, Health, Label, Offer};
pub use describe::Reader;
