//! Checks the invariants of a typed function, so that a pass which breaks one is caught at once,
//! and not by rustc or by a wrong result. It takes time in proportion to the function.
//!
//! - `structure`: each variable is defined once, and used only in its scope. Each block ends in its
//!   one terminator, and each jump has a target.
//! - `shapes`: each value fits where it goes: a variable, a join point, an interface or a layout.
//! - `uses`: a value that moves is not used again, and the marks of last uses are right.

mod shapes;
mod structure;
mod uses;

use super::error::Broken;
use super::{Function, InternalError, Layout, Pass};
use crate::program::Program;

/// `pass` is the latest that has run.
pub fn function(
    program: &Program,
    layouts: &[Layout],
    function: &Function,
    pass: Pass,
) -> Result<(), InternalError> {
    // The later checks rely on the structure.
    structure::check(function)
        .and_then(|()| shapes::check(program, layouts, function))
        .and_then(|()| uses::check(program, function, pass == Pass::LastUse))
        .map_err(|Broken(problem)| {
            let broken = Broken::new(format!("after the pass `{}`, {problem}", pass.name()));
            InternalError::new(program, function.role.method(), broken)
        })
}
