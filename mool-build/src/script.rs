//! What a build script does, apart from reading its environment, printing and exiting.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::{fs, io};

use mool_codegen::print::{self, Form};
use mool_files::Disk;
use mool_front::check::Checked;
use mool_front::diagnostic::has_errors;
use mool_front::limits;
use mool_front::load::{Loader, reason};
use mool_report::{Style, printable, render_all};

pub struct Script {
    crate_dir: PathBuf,
    out_dir: PathBuf,
    /// The files from which each output so far was made.
    made_from: HashMap<PathBuf, Vec<PathBuf>>,
}

impl Script {
    pub fn new(crate_dir: PathBuf, out_dir: PathBuf) -> Self {
        Self { crate_dir, out_dir, made_from: HashMap::new() }
    }

    /// Adds lines for cargo to `instructions`, and gives the output's path or the errors as text.
    pub fn compile(
        &mut self,
        files: &[PathBuf],
        instructions: &mut String,
    ) -> Result<PathBuf, String> {
        let output = self.claim_output(files)?;
        let rust = limits::with_deep_stack(|| self.translate(files, instructions))
            .map_err(|error| plain(&format!("cannot start a thread: {}", reason(&error))))??;
        fs::write(&output, rust).map_err(|error| cannot("write", &output, &error))?;
        Ok(output)
    }

    fn claim_output(&mut self, files: &[PathBuf]) -> Result<PathBuf, String> {
        let stem = files.first().and_then(|first| first.file_stem());
        let mut name = stem.ok_or_else(|| plain("no Mool file was named"))?.to_owned();
        name.push(".rs");
        let output = self.out_dir.join(&name);
        let earlier = self.made_from.entry(output.clone()).or_insert_with(|| files.to_vec());
        if earlier != files {
            let (first, second) = (earlier[0].display(), files[0].display());
            let name = name.display();
            return Err(plain(&format!("`{first}` and `{second}` would both become `{name}`")));
        }
        Ok(output)
    }

    fn translate(&self, files: &[PathBuf], instructions: &mut String) -> Result<String, String> {
        let mut disk = Disk::at(&self.crate_dir);
        let mut loader = Loader::new(&mut disk);
        for file in files {
            loader.add_file(file).map_err(|error| cannot("read", file, &error))?;
        }
        let checked = Checked::new(loader.finish());
        let loaded = &checked.loaded;
        // Cargo would take what follows a line end for another instruction.
        let watched = loaded.sources.iter().filter_map(|(_, file)| file.name.lines().next());
        instructions.extend(watched.map(|path| format!("cargo::rerun-if-changed={path}\n")));

        let report = render_all(&loaded.sources, &loaded.diagnostics, Style::Plain);
        if has_errors(&loaded.diagnostics) {
            return Err(report);
        }
        instructions.extend(report.lines().map(|line| format!("cargo::warning={line}\n")));
        let rust = print::print(&checked, Form::Included).map_err(|bug| plain(&bug.to_string()))?;
        Ok(rust.text)
    }
}

fn cannot(verb: &str, path: &Path, error: &io::Error) -> String {
    plain(&format!("cannot {verb} `{}`: {}", path.display(), reason(error)))
}

fn plain(message: &str) -> String {
    format!("error: {}\n", printable(message))
}
