//! `mool!` and `include_mool!`, and the Rust that they define.

mod api;
mod attribute;
mod cases;
mod common;
mod crates;
mod externs;
mod hygiene;
mod marks;
mod no_std;
mod panics;
mod placement;
mod random_classes;
mod readme;
mod real_signatures;
mod rust_classes;
mod rust_signatures;
mod rustc;

/// After a change of wording, run with `TRYBUILD=overwrite` and read the difference.
#[test]
fn refusals_read_as_recorded() {
    trybuild::TestCases::new().compile_fail("ui/*/*.rs");
}
