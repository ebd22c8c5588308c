//! The `mool2rust` command as its users meet it.

mod advice;
mod build;
mod cases;
mod check;
#[path = "../common/mod.rs"]
mod common;
mod docs;
mod encodings;
mod eval;
mod everyday_rules;
mod explore;
mod generated;
mod habits;
mod limits;
mod lints;
mod lsp;
mod monitor;
mod programs;
mod real_resources;
mod rechecked;
mod rules;
mod run;
mod runtime;
mod rust_classes;
#[cfg(unix)]
mod toolchains;
