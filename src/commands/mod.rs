//! A file for each command, with its `Arguments` and its `run`.

pub mod audit;
pub mod build;
pub mod check;
pub mod completions;
pub mod eval;
pub mod explain;
pub mod explore;
pub mod fmt;
pub mod graph;
pub mod infer;
pub mod lsp;
pub mod run;
