//! Text and tokens to a syntax tree.

pub mod ast;
