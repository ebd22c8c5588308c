//! `mool2rust audit`

use std::process::ExitCode;

use crate::audit::cargo::Cargo;
use crate::audit::folder::Folder;
use crate::audit::selection::Selection;
use crate::audit::{crates, probe, report};
use crate::console::Console;
use crate::failure::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Arguments {
    /// Exit with status 1 if there is a warning
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    selection: Selection,
}

pub fn run(Arguments { deny_warnings, selection }: &Arguments, console: &Console) -> Outcome {
    let cargo = Cargo::find()?;
    let workspace = cargo.workspace(selection, console)?;
    let folder = Folder::open(&workspace.target_directory, &cargo, console)?;
    probe::require_known_leak(&cargo, &folder, &selection.target)?;

    let checked = cargo.check(selection, &folder.build(), console)?;
    let chosen = selection.packages(&workspace, &cargo)?;
    let findings = mool_audit::audit(&crates::read(&checked, |id| chosen.contains(id))?);

    let (sources, diagnostics) = report::diagnostics(findings, &workspace.workspace_root);
    // No finding follows from another, so there is no reason to stop at the first hundred.
    console.report_all(&sources, &diagnostics)?;
    if *deny_warnings && !diagnostics.is_empty() {
        console.progress("The audit fails because of `--deny-warnings`.");
        return Err(Failure::Refused);
    }
    Ok(ExitCode::SUCCESS)
}
