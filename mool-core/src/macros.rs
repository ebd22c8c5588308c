//! The macros that differ from `mool-lang`'s.

/// Checks the Mool program between the braces, and defines its classes and enums where it stands.
///
/// What needs `std` or an allocator, such as a string or a shared state, is an error.
///
/// Imports are relative to the crate's folder. The Rust path of an extern is resolved in the
/// enclosing module, so it cannot name an item that is local to a function.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! mool {
    // `$crate` names this crate even where it is renamed, or reached through another.
    ($($program:tt)*) => { $crate::expand_core_program! { $crate $($program)* } };
}

/// Does what [`mool!`] does for the program in a file, whose path is from the crate's folder.
///
/// Editing that file, or one that it imports, rebuilds the crate.
#[cfg(feature = "macros")]
#[macro_export]
macro_rules! include_mool {
    ($($path:tt)*) => { $crate::expand_core_file! { $crate $($path)* } };
}

/// Stands in a build script's output if its program needs `std`, with the error for `mool-core`.
#[doc(hidden)]
#[macro_export]
macro_rules! needs_std {
    ($error:literal) => {
        ::core::compile_error! { $error }
    };
}

/// Gives `#[class]` the `$crate` that an attribute lacks.
#[cfg(feature = "class")]
#[doc(hidden)]
#[macro_export]
macro_rules! expand_class_here {
    ($($input:tt)*) => { $crate::expand_core_class! { $crate $($input)* } };
}
