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
    pub(super) fn new(program: &Program, method: Option<MethodId>, broken: Broken) -> Self {
        let site = match method {
            Some(method) => format!("`{}`", program.qualified_name(method)),
            None => "the start of the program".to_owned(),
        };
        Self { site, problem: broken.0 }
    }

    /// For what the generator finds wrong with a typed function.
    pub fn in_generator(program: &Program, method: Option<MethodId>, problem: &str) -> Self {
        Self::new(program, method, Broken::new(problem))
    }
}

/// An invariant that does not hold. It becomes an [`InternalError`] where the method is known.
#[derive(Debug)]
pub(super) struct Broken(pub String);

impl Broken {
    pub fn new(problem: impl Into<String>) -> Self {
        Self(problem.into())
    }
}

pub(super) fn ensure(invariant: bool, otherwise: &str) -> Result<(), Broken> {
    if invariant { Ok(()) } else { Err(Broken::new(otherwise)) }
}

pub(super) trait OrBroken<T> {
    /// For an option that the earlier passes have ruled out to be `None`.
    fn or_broken(self, problem: &str) -> Result<T, Broken>;
}

impl<T> OrBroken<T> for Option<T> {
    fn or_broken(self, problem: &str) -> Result<T, Broken> {
        self.ok_or_else(|| Broken::new(problem))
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
