//! A usage as Rust types. Every kind of class gets its states from here, and brings only what they
//! hold and their methods.
//!
//! | module | job |
//! |---|---|
//! | `states` | the class's struct, and each state's struct, guard and conversions |
//! | `any` | the enum `Any` |
//! | `docs`, `markdown`, `protocol_docs` | doc comments, and a description of each protocol |
//! | `names` | Rust names for a class and its states |
//! | `setting`, `origins` | what the Rust is for, and the place that each token stands for |
//! | `tokens` | small pieces of Rust |
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface.
#![doc(hidden)]

mod any;
pub mod docs;
mod markdown;
pub mod names;
mod origins;
mod protocol_docs;
mod setting;
mod states;
pub mod tokens;

pub use any::Variant;
pub use origins::{Origin, Origins};
pub use setting::{Exports, Output, Setting};
pub use states::{Field, Home, Parameters, StateType, Typestate, declare_fields, disarm};
