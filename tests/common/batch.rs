//! Many generated programs in one call of rustc, which must not warn.

use std::fs;
use std::process::{Command, Stdio};

use tempfile::TempDir;

use super::Ending;

/// The runtime to print a program with, so that a batch compiles the real one only once.
pub const SHARED_RUNTIME: &str = "#[allow(unused_imports)]\npub use crate::mool::*;\n";

pub struct Program {
    /// For the file, so that rustc's errors say which program they are about.
    pub name: String,
    pub rust: String,
    pub has_main: bool,
}

pub struct Batch {
    folder: TempDir,
}

impl Batch {
    /// Makes each program a module of one crate. The error is what rustc said.
    pub fn compile(programs: &[Program], flags: &[&str]) -> Result<Self, String> {
        let folder = tempfile::tempdir().unwrap();
        let mut modules = String::new();
        let mut arms = String::new();
        for (number, Program { name, rust, has_main }) in programs.iter().enumerate() {
            let file = format!("{number}-{}.rs", name.replace(['/', '\\', ':'], "-"));
            fs::write(folder.path().join(&file), rust).unwrap();
            modules += &format!("#[path = {file:?}]\nmod program_{number};\n");
            if *has_main {
                arms += &format!("\"{number}\" => program_{number}::main(),\n");
            }
        }
        let root = format!(
            "#![allow(confusable_idents, mixed_script_confusables, uncommon_codepoints)]\n\
             #![recursion_limit = \"4096\"]\n\
             {modules}\n\
             fn main() {{ match &*std::env::var(\"PROGRAM\").unwrap() {{ {arms} _ => panic!() }} }}\n\
             mod mool {{ {} }}",
            mool::SOURCE
        );
        fs::write(folder.path().join("batch.rs"), root).unwrap();
        let mut rustc = Command::new("rustc");
        // The repository's folder picks the toolchain.
        rustc.arg(folder.path().join("batch.rs")).arg("--out-dir").arg(folder.path());
        rustc.args(["-Dwarnings", "-Funsafe_code", "-Cstrip=debuginfo"]).args(flags);
        let ending = Ending::from(rustc.output().unwrap());
        if ending.status == Some(0) { Ok(Self { folder }) } else { Err(ending.stderr) }
    }

    pub fn command(&self, number: usize) -> Command {
        let mut command = Command::new(self.folder.path().join("batch"));
        command.env("PROGRAM", number.to_string()).stdin(Stdio::null());
        command
    }

    pub fn run(&self, number: usize) -> Ending {
        self.command(number).output().unwrap().into()
    }
}
