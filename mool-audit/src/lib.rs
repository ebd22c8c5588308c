//! Finds where Rust code leaves a protocol unfinished, by reading the MIR that rustc prints.
//!
//! | module | job |
//! |---|---|
//! | `mir` | reads the text |
//! | `program` | learns the states, what each type holds, and which body a call runs |
//! | `flow` | follows the objects through each function, and notes where one is lost |
//! | `findings` | puts those notes into words |

mod findings;
mod flow;
mod mir;
mod program;
#[cfg(test)]
mod tests;

/// One compiled crate.
pub struct Crate {
    pub name: String,
    pub mir: String,
    /// Findings are given only for these. The others are dependencies that use Mool, read for their
    /// states, types and callees.
    pub is_local: bool,
}

/// As MIR prints it; lines and columns count from 1, columns in characters.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    pub file: String,
    pub start: (u32, u32),
    pub end: (u32, u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A path through the code loses an object in the middle of its protocol.
    Unfinished,
    /// An object goes where the audit cannot follow it.
    Untracked,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub kind: Kind,
    pub place: Place,
    /// The place is a block, and its last call of a macro is meant. MIR does not say where that is.
    pub is_at_last_macro: bool,
    pub message: String,
    pub label: Option<String>,
    pub related: Vec<(Place, String)>,
    pub notes: Vec<String>,
    pub help: Option<String>,
}

/// The findings of the local crates, sorted and without repeats.
///
/// Crates come in dependency order. One name may come several times, as a library, its tests and a
/// binary do.
pub fn audit(crates: &[Crate]) -> Vec<Finding> {
    let mut program = program::Program::new(crates);
    let report = flow::follow_all(&mut program);
    findings::findings(&program, report)
}
