//! The syntax of usages.
//!
//! The rules of the grammar are in `rules.lalrpop`. Mool's parser has them inside its own, and
//! [`parse_clause`] has them alone, so that `#[mool::class]` needs nothing of the language. Both
//! build the tree through [`actions::Actions`], and both explain a mistake through [`advice`].

pub mod actions;
pub mod advice;
pub mod ast;
mod clause;
#[allow(clippy::all, unused_imports, reason = "generated")]
#[rustfmt::skip]
mod grammar;
pub mod lexeme;
pub mod literal;
pub mod marks;
mod mistakes;
mod token;

pub use clause::parse_clause;
