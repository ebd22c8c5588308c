//! All the checks, in order, on a program that has been loaded.

use crate::diagnostic;
use crate::flow::{self, Analysis};
use crate::load::Loaded;
use crate::program::Program;
use crate::resolve::resolve;

/// Code may be generated from it only if its diagnostics hold no error.
pub struct Checked {
    /// With the diagnostics of every pass, [arranged](diagnostic::arrange).
    pub loaded: Loaded,
    pub program: Program,
    pub analysis: Analysis,
}

impl Checked {
    pub fn new(mut loaded: Loaded) -> Self {
        let program = resolve(&loaded.files, &loaded.sources, &mut loaded.diagnostics);
        let analysis = flow::check(&program, &mut loaded.diagnostics);
        diagnostic::arrange(&mut loaded.diagnostics);
        Self { loaded, program, analysis }
    }
}

/// Runs the same checks for their diagnostics alone, which takes less memory.
pub fn diagnose(loaded: &mut Loaded) -> Program {
    let program = resolve(&loaded.files, &loaded.sources, &mut loaded.diagnostics);
    flow::diagnose(&program, &mut loaded.diagnostics);
    diagnostic::arrange(&mut loaded.diagnostics);
    program
}
