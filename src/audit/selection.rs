//! Cargo's flags that say what to check, and the packages that they choose.

use std::collections::HashSet;
use std::ffi::OsString;
use std::path::PathBuf;

use glob::Pattern;

use super::cargo::{Cargo, Workspace};
use crate::failure::Outcome;

#[derive(clap::Args, Default)]
#[command(next_help_heading = "As for cargo")]
pub struct Selection {
    /// Audit this package
    #[arg(short, long, value_name = "SPEC")]
    pub package: Vec<String>,
    /// Audit all the packages of the workspace
    #[arg(long)]
    pub workspace: bool,
    /// The path of Cargo.toml
    #[arg(long, value_name = "PATH", value_hint = clap::ValueHint::FilePath)]
    pub manifest_path: Option<PathBuf>,
    /// Turn on these features, separated by commas or spaces
    #[arg(short = 'F', long)]
    pub features: Vec<String>,
    /// Turn on all features
    #[arg(long)]
    pub all_features: bool,
    /// Do not turn on the feature `default`
    #[arg(long)]
    pub no_default_features: bool,
    /// Audit tests, examples and benchmarks too
    #[arg(long)]
    pub all_targets: bool,
    /// Audit the code for this platform
    #[arg(long, value_name = "TRIPLE")]
    pub target: Vec<String>,
    /// Fail rather than change Cargo.lock
    #[arg(long)]
    pub locked: bool,
    /// Do not use the network
    #[arg(long)]
    pub offline: bool,
}

impl Selection {
    /// The flags that every command of cargo takes.
    pub fn manifest_flags(&self) -> Vec<OsString> {
        let mut flags = switches([("--locked", self.locked), ("--offline", self.offline)]);
        if let Some(path) = &self.manifest_path {
            flags.extend(["--manifest-path".into(), path.into()]);
        }
        flags
    }

    /// The other flags, for `cargo check`.
    pub fn check_flags(&self) -> Vec<OsString> {
        let mut flags = switches([
            ("--workspace", self.workspace),
            ("--all-features", self.all_features),
            ("--no-default-features", self.no_default_features),
            ("--all-targets", self.all_targets),
        ]);
        let lists =
            [("package", &self.package), ("features", &self.features), ("target", &self.target)];
        for (name, values) in lists {
            flags.extend(values.iter().map(|value| format!("--{name}={value}").into()));
        }
        flags
    }

    /// The ids of the chosen packages. Cargo's messages do not tell them from their dependencies.
    pub fn packages(&self, workspace: &Workspace, cargo: &Cargo) -> Outcome<HashSet<String>> {
        let members = workspace.packages.iter();
        if self.workspace {
            return Ok(members.map(|member| member.id.clone()).collect());
        }
        if self.package.is_empty() {
            return Ok(workspace.workspace_default_members.iter().cloned().collect());
        }
        let mut ids = HashSet::new();
        for spec in &self.package {
            let pattern = Pattern::new(spec).unwrap_or_default();
            let mut named = members.clone().filter(|it| pattern.matches(&it.name)).peekable();
            if named.peek().is_none() {
                ids.insert(cargo.package_id(spec, self)?);
            }
            ids.extend(named.map(|member| member.id.clone()));
        }
        Ok(ids)
    }
}

fn switches<const N: usize>(all: [(&str, bool); N]) -> Vec<OsString> {
    all.into_iter().filter(|(_, is_on)| *is_on).map(|(flag, _)| flag.into()).collect()
}
