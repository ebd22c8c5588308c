//! A cargo project in a sandbox, and the audit's verdict on it.

use std::collections::BTreeSet;
use std::ops::Deref;
use std::path::Path;
use std::process::Command;
use std::time::UNIX_EPOCH;

use mool_codegen::print::{self, Form};
use serde_json::Value;

use crate::common::built;
use crate::common::sandbox::Sandbox;
use crate::common::{Ending, check_file, rendered, repository};

pub const JOB: &str =
    "class Job { usage lin{Job; Open} where Open = lin{finish; end}; Job() {} void finish() {} }";

/// A function that loses a `Job`, and one that does not.
pub const LEAK: &str = "
pub fn leaks(other: Result<u8, ()>) -> Result<u8, ()> {
    let job = Job::new();
    let number = other?; // lost
    job.finish();
    Ok(number)
}

pub fn finishes() {
    Job::new().finish();
}
";

/// A file of the project, and a line.
pub type Lines = BTreeSet<(String, u64)>;

/// Projects share a target folder, so that the runtime is checked once. There cargo tells their
/// packages apart only by name, so no two tests may use the same one.
pub struct Project {
    sandbox: Sandbox,
    /// For every crate of the project, in place of `RUSTFLAGS`.
    rustc_flags: Vec<String>,
}

impl Deref for Project {
    type Target = Sandbox;

    fn deref(&self) -> &Sandbox {
        &self.sandbox
    }
}

impl Project {
    /// In each text, `REPOSITORY` stands for the folder of this repository.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let project = Self { sandbox: Sandbox::with(&[]), rustc_flags: Vec::new() };
        for (name, text) in files {
            project.add(name, text);
        }
        project
    }

    pub fn add(&self, name: &str, text: &str) {
        let folder = repository().to_str().unwrap().replace('\\', "/");
        self.write(name, text.replace("REPOSITORY", &folder));
    }

    /// One package that has the class `Job` without the macros, and so is quick to build.
    pub fn small(name: &str, code: &str) -> Self {
        let project = Self::with(&[
            ("Cargo.toml", &format!("[workspace]\n{}", manifest(name, RUNTIME))),
            ("src/lib.rs", &format!("include!(\"job.rs\");\n{code}")),
        ]);
        project.generate("src/job.rs", JOB);
        project
    }

    /// A workspace in which [`RUNTIME`] and [`CORE`] have their macros, and a build script has
    /// `mool_build`. Cargo does not build those: rustc is given the ones that are built already.
    pub fn with_macros(workspace: &str, files: &[(&str, &str)]) -> Self {
        Self { rustc_flags: flags_for_built_macros(), ..Self::workspace(workspace, files) }
    }

    /// `workspace` goes on from the heading `[workspace]`.
    pub fn workspace(workspace: &str, files: &[(&str, &str)]) -> Self {
        let project = Self::with(files);
        let profile = "[profile.dev]\ndebug = false\nincremental = false";
        project
            .add("Cargo.toml", &format!("{profile}\n[workspace]\nresolver = \"3\"\n{workspace}"));
        project
    }

    /// Writes the Rust that a build script would.
    pub fn generate(&self, name: &str, mool: &str) {
        let source = Sandbox::with(&[("protocol.mool", mool)]);
        let checked = check_file(&source.path("protocol.mool"));
        assert_eq!(rendered(&checked), "");
        self.write(name, print::print(&checked, Form::Included).unwrap().text);
    }

    pub fn audit_command(&self, flags: &[&str]) -> Command {
        let mut command = self.command(&["audit", "--offline"]);
        command
            .args(flags)
            .env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("audit"));
        command.env("CARGO_TERM_COLOR", "never");
        if !self.rustc_flags.is_empty() {
            command.env("CARGO_ENCODED_RUSTFLAGS", self.rustc_flags.join("\x1f"));
        }
        command
    }

    pub fn audit_as_text(&self, flags: &[&str]) -> Ending {
        self.audit_command(flags).output().unwrap().into()
    }

    pub fn audit(&self, flags: &[&str]) -> Verdict {
        Verdict::of(&mut self.audit_command(flags))
    }

    /// The lines of these files that end in `// lost`.
    pub fn marked(&self, files: &[&str]) -> Lines {
        let mut marked = Lines::new();
        for file in files {
            for (number, line) in (1..).zip(self.read(file).lines()) {
                if line.ends_with("// lost") {
                    marked.insert((file.to_string(), number));
                }
            }
        }
        marked
    }
}

/// The dependency on `mool-lang` without its macros.
pub const RUNTIME: &str =
    r#"mool-lang = { path = "REPOSITORY/runtime", default-features = false }"#;

/// The same for `mool-core`, under the name `mool`.
pub const CORE: &str =
    r#"mool = { package = "mool-core", path = "REPOSITORY/mool-core", default-features = false }"#;

/// What cargo would pass to rustc for the runtime's default features, and for `mool-build`.
fn flags_for_built_macros() -> Vec<String> {
    let runtime = built::library("mool");
    let mut flags = vec![runtime.search_flag()];
    for feature in &runtime.features {
        flags.push(format!("--cfg=feature={feature:?}"));
    }
    let macros = built::libraries().iter().filter(|library| library.is_proc_macro);
    for library in macros.chain([built::library("mool_build")]) {
        flags.push(library.extern_flag(&library.name));
        // Cargo does not watch this file, but it compiles again when a flag changes.
        let modified = library.file.metadata().unwrap().modified().unwrap();
        let time = modified.duration_since(UNIX_EPOCH).unwrap().as_millis();
        flags.push(format!("--cfg={}_built_at_{time}", library.name));
    }
    flags
}

/// `rest` begins with the dependencies.
pub fn manifest(name: &str, rest: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nversion = \"0.1.0\"\nedition = \"2024\"\n[dependencies]\n{rest}\n"
    )
}

#[derive(Debug, PartialEq)]
pub struct Verdict {
    pub status: Option<i32>,
    pub records: Vec<Value>,
}

impl Verdict {
    /// Each line of standard error must be JSON.
    pub fn of(audit: &mut Command) -> Self {
        let ending = Ending::from(audit.arg("--message-format=json").output().unwrap());
        assert_eq!(ending.stdout, "");
        let parse = |line| serde_json::from_str(line).unwrap_or_else(|_| panic!("{ending:?}"));
        Self { status: ending.status, records: ending.stderr.lines().map(parse).collect() }
    }

    pub fn lines(&self, code: &str) -> Lines {
        let place = |it: &Value| {
            (it["file"].as_str().unwrap().replace('\\', "/"), it["line"].as_u64().unwrap())
        };
        self.records.iter().filter(|it| it["code"] == code).map(place).collect()
    }

    pub fn rendered(&self) -> String {
        let text = |it: &Value| {
            format!("{}\n", it["rendered"].as_str().or(it["message"].as_str()).unwrap())
        };
        self.records.iter().map(text).collect()
    }

    /// There is an error on each of these lines, and no other finding.
    #[track_caller]
    pub fn assert_leaks(&self, lines: Lines) {
        let wanted = (Some(i32::from(!lines.is_empty())), lines, Lines::new());
        let found = (self.status, self.lines("unfinished"), self.lines("untracked"));
        assert_eq!(found, wanted, "\n{}", self.rendered());
    }

    /// The audit could not run, and says this.
    #[track_caller]
    pub fn assert_trouble(&self, words: &str) {
        assert!(self.status == Some(2) && self.rendered().contains(words), "{self:?}");
    }
}
