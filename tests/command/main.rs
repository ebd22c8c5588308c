//! The `mool2rust` command as its users meet it.

mod check;
#[path = "../common/mod.rs"]
mod common;
mod encodings;
mod eval;
mod explore;
mod lsp;
