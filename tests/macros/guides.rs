//! Runs the Rust in the guides as doctests.
#![cfg(doctest)]

#[doc = include_str!("../../docs/protocols.md")]
mod protocols {}

#[doc = include_str!("../../docs/recipes.md")]
mod recipes {}

#[doc = include_str!("../../docs/rust.md")]
mod rust {}

#[doc = include_str!("../../docs/rust-classes.md")]
mod rust_classes {}
