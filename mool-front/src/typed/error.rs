//! What the compiler says when its own passes disagree.

use std::fmt;

use crate::program::{MethodId, Program};

/// A bug of the compiler: a program that the checker accepted could not be translated.
///
/// Going on would risk Rust that does something other than the Mool, so no code is generated.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct InternalError {
    /// Such as "`File.read`".
    site: String,
    problem: String,
}

impl InternalError {
    /// `method` is absent for the code that starts the program.
    pub(super) fn new(program: &Program, method: Option<MethodId>, problem: String) -> Self {
        let site = match method {
            Some(method) => format!("`{}`", program.qualified_name(method)),
            None => "the start of the program".to_owned(),
        };
        Self { site, problem }
    }
}

impl fmt::Display for InternalError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self { site, problem } = self;
        write!(out, "internal error while compiling {site}: {problem}. ")?;
        write!(out, "This is a bug in mool2rust, not in your program; please report it")
    }
}

impl std::error::Error for InternalError {}
