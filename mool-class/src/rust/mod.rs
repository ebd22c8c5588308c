//! Reads the user's Rust, with syn.
//!
//! | module | job |
//! |---|---|
//! | `tokens` | a piece of a program as tokens that remember their places |
//! | `rewrite` | small edits and searches of tokens |
//! | `blocks`, `mend` | `impl` blocks and their functions; signatures that syn cannot read as they stand |
//! | `signature`, `opaque` | what a result is made of; what an `impl Trait` may borrow |
//! | `attributes` | which attributes an item has |
//! | `block_type` | which block a type belongs to, and the parameters of its states |
//! | `fragments` | when a fragment of `macro_rules!` needs parentheses |
//! | `uses` | a `use` line as single imports |

pub mod attributes;
pub(crate) mod block_type;
pub(crate) mod blocks;
mod fragments;
mod mend;
pub(crate) mod opaque;
pub mod rewrite;
pub mod signature;
mod tokens;
pub mod uses;

pub use fragments::needs_parentheses;
pub use tokens::{DOLLAR_CRATE, is_too_deep, moved_piece, tokens};
