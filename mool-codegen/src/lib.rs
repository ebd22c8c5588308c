//! The Rust generator of Mool: a checked program to Rust tokens.
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface.
#![doc(hidden)]

#[cfg(feature = "print")]
pub mod print;

use mool_front::source::Span;
use proc_macro2::{Ident, TokenStream};

/// The Rust for one program, in the pieces that each shell wraps its own way.
pub struct Expansion {
    /// A name for the private module of `items`, which no other program in its scope has.
    pub module: Ident,
    /// These expect `mool` to name the runtime, and `externs` to be a child module.
    pub items: Vec<TokenStream>,
    /// The items of `externs`, which sees the user's scope, each with its declaration.
    pub bindings: Vec<(Span, TokenStream)>,
    /// The public items among `items`.
    pub exports: Vec<Ident>,
    /// The `fn()` among `items` that runs `Main`. It is visible to the module's parent.
    pub entry: Option<Ident>,
    /// What the crate's `recursion_limit` must be, if the default will not do.
    pub recursion_limit: Option<usize>,
}

/// The lints that judge the user's Mool rather than the generated code, or that depend on how much
/// of a program its caller uses.
pub const ALLOWED_LINTS: &[&str] = &[
    "dead_code",
    "nonstandard_style",
    "unconditional_recursion",
    "clippy::all",
    "clippy::pedantic",
    "clippy::nursery",
    "clippy::restriction",
];
