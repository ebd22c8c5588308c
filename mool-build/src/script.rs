//! What a build script does, apart from reading its environment, printing and exiting.

use std::path::{Path, PathBuf};
use std::{fs, io};

use mool_codegen::print::{self, Form};
use mool_front::check::Checked;
use mool_front::diagnostic::has_errors;
use mool_front::limits;
use mool_front::load::Disk;
use mool_front::load::{Files, Loaded, Loader, reason};
use mool_report::{Style, printable, render_all};

pub struct Script {
    crate_dir: PathBuf,
    out_dir: PathBuf,
    /// Each output so far, with the files from which it was made.
    outputs: Vec<(PathBuf, Vec<PathBuf>)>,
}

impl Script {
    pub fn new(crate_dir: PathBuf, out_dir: PathBuf) -> Self {
        Self { crate_dir, out_dir, outputs: Vec::new() }
    }

    /// Adds lines for cargo to `instructions`, and gives the output's path or the errors as text.
    pub fn compile(
        &mut self,
        files: &[PathBuf],
        instructions: &mut String,
    ) -> Result<PathBuf, String> {
        let output = self.claim_output(files)?;
        let rust = limits::with_deep_stack(|| self.translate(files, &output, instructions))
            .map_err(|error| plain(&format!("cannot start a thread: {}", reason(&error))))??;
        fs::write(&output, rust).map_err(|error| cannot("write", &output, &error))?;
        Ok(output)
    }

    fn claim_output(&mut self, files: &[PathBuf]) -> Result<PathBuf, String> {
        let stem = files.first().and_then(|first| first.file_stem());
        let mut name = stem.ok_or_else(|| plain("no Mool file was named"))?.to_owned();
        name.push(".rs");
        let output = self.out_dir.join(&name);
        let earlier = self.outputs.iter().find(|(earlier, _)| is_same_file(earlier, &output));
        match earlier {
            None => self.outputs.push((output.clone(), files.to_vec())),
            Some((_, made_from)) if made_from == files => {}
            Some((_, made_from)) => {
                let first = made_from[0].display();
                let second = files[0].display();
                let name = name.display();
                return Err(plain(&format!("`{first}` and `{second}` would both become `{name}`")));
            }
        }
        Ok(output)
    }

    fn translate(
        &self,
        files: &[PathBuf],
        output: &Path,
        instructions: &mut String,
    ) -> Result<String, String> {
        let mut disk = Disk::at(&self.crate_dir);
        let mut loader = Loader::new(&mut disk);
        for file in files {
            loader.add_file(file).map_err(|error| cannot("read", file, &error))?;
        }
        let checked = Checked::new(loader.finish());
        let loaded = &checked.loaded;
        for path in self.watched(loaded) {
            // Cargo would take what follows a line end for another instruction.
            let path = path.lines().next().unwrap_or_default();
            *instructions += &format!("cargo::rerun-if-changed={path}\n");
        }
        if loaded.paths.iter().any(|(_, input)| is_same_file(input, output)) {
            let output = output.display();
            return Err(plain(&format!(
                "will not write over `{output}`, which is one of the program's own files"
            )));
        }

        let report = render_all(&loaded.sources, &loaded.diagnostics, Style::Plain);
        if has_errors(&loaded.diagnostics) {
            return Err(report);
        }
        instructions.extend(report.lines().map(|line| format!("cargo::warning={line}\n")));
        let rust = print::print(&checked, Form::Included).map_err(|bug| plain(&bug.to_string()))?;
        Ok(rust.text)
    }

    /// The paths at which a change must run the script again.
    fn watched(&self, loaded: &Loaded) -> Vec<String> {
        let out_dir = fs::canonicalize(&self.out_dir).unwrap_or_else(|_| self.out_dir.clone());
        let mut watched = Vec::new();
        for (file, real_path) in &loaded.paths {
            // The script itself writes what is there, so Cargo would always find it changed.
            if !real_path.starts_with(&out_dir) {
                watched.push(loaded.sources[*file].name.clone());
            }
        }
        // The output names imported Rust files by absolute paths, so it must be made again when
        // the crate moves. Cargo notices a move only if it watches an absolute path too.
        if !loaded.rust_modules.is_empty() {
            watched.push(self.crate_dir.join("Cargo.toml").display().to_string());
        }
        watched
    }
}

/// Two paths can lead to one file through a link, or on a disk that ignores case.
fn is_same_file(first: &Path, second: &Path) -> bool {
    let mut disk = Disk::default();
    first == second
        || matches!((disk.real_path(first), disk.real_path(second)), (Ok(a), Ok(b)) if a == b)
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    plain(&format!("cannot {verb} `{}`: {}", path.display(), reason(error)))
}

fn plain(message: &str) -> String {
    format!("error: {}\n", printable(message))
}
