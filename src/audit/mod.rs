//! Gets the MIR of a cargo project for the crate `mool-audit`, and shows what that finds.
//!
//! An audit runs `cargo check` in a [`folder`] of its own, with this program as the [`wrapper`] of
//! rustc. It does so first for the [`probe`], which has a known leak, and then for the user's
//! [`selection`]. The MIR of the [`crates`] is analysed, and the findings become a [`report`].

pub mod cargo;
pub mod crates;
pub mod folder;
pub mod probe;
pub mod report;
pub mod selection;
pub mod wrapper;
