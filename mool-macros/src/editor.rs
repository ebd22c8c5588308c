//! rust-analyzer needs other spans than rustc does.
//!
//! For rustc, a generated name is shown at the user's token but stays the macro's own, so that lints
//! pass over it. rust-analyzer takes such a name for the whole call of the macro: it offers that as a
//! second definition, and a rename replaces all of it. So there a generated name either is the user's
//! token, or has nothing to do with it.

use std::sync::LazyLock;

/// Whether the macro runs in rust-analyzer, or in its server for macros.
pub fn is_host() -> bool {
    static IS_HOST: LazyLock<bool> = LazyLock::new(|| {
        let program = std::env::current_exe().unwrap_or_default();
        program.file_name().is_some_and(|name| name.to_string_lossy().starts_with("rust-analyzer"))
    });
    *IS_HOST
}
