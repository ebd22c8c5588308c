//! Reads the Rust in a Mool program: the `impl` blocks of extern classes.
//!
//! It is read twice. [`read`] describes it to the checker as plain data, and the generator then asks
//! for the same [`Blocks`] again, since syn's trees cannot leave the thread that made them.
//!
//! | module | job |
//! |---|---|
//! | `origins`, `tokens` | a piece of a program as tokens that remember their places |
//! | `rewrite` | small edits and searches of tokens |
//! | `parse`, `signature` | blocks and their functions; what a result is made of |
//! | `block_type` | which block a type belongs to, and the parameters of its states |
//! | `fragments` | when a fragment of `macro_rules!` needs parentheses |
//! | `uses` | a `use` line as single imports |
//! | `describe` | all that for the checker |
//!
//! This crate is an internal part of `mool2rust` and `mool-lang`, which pin its exact version.
//! Its items are not a stable interface.
#![doc(hidden)]

mod block_type;
mod describe;
mod fragments;
mod origins;
mod parse;
pub mod rewrite;
pub mod signature;
mod tokens;
pub mod uses;

pub use block_type::{BlockType, Instance, parameter_as_argument, parameter_name, single_bounds};
pub use describe::{label_values, read};
pub use fragments::needs_parentheses;
pub use origins::{Origin, Origins};
pub use parse::{Associated, Block, Blocks, Function};
pub use tokens::{DOLLAR_CRATE, tokens};
