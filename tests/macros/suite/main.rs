//! `mool!` and `include_mool!`, and the Rust that they define.

mod api;
mod attribute;
#[allow(dead_code)]
#[path = "../../common/built.rs"]
mod built;
mod cases;
mod class_alone;
mod common;
mod crates;
mod editor;
mod externs;
mod hygiene;
mod marked;
mod marks;
mod no_std;
mod oldest_versions;
mod panics;
mod placement;
mod random_classes;
mod readme;
mod real_signatures;
mod refusals;
mod rust_classes;
mod rust_signatures;
mod rustc;
