//! `mool2rust audit` on real cargo projects. In their Rust, each line that loses an object ends in
//! `// lost`.

mod cargo_setups;
#[path = "../common/mod.rs"]
mod common;
mod disguises;
mod examples;
mod kinds_of_class;
mod labelled_callers;
mod project;
mod reports;
mod selection;
