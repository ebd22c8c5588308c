//! The files that a command is given, read as one program.

use std::ffi::OsString;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use mool_front::check::Checked;
use mool_front::limits;
use mool_front::load::Disk;
use mool_front::load::{Loaded, Loader};
use mool_front::program::{Builtin, Callee, ClassId, ExprKind, Method, Program};
use mool_front::wording;

use crate::console::Console;
use crate::failure::{Failure, Outcome};

/// What diagnostics and faults call standard input.
pub const STDIN_NAME: &str = "<stdin>";

#[derive(clap::Args)]
pub struct Input {
    /// The files of one program; `-` is standard input
    #[arg(value_name = "FILE", required = true, value_hint = clap::ValueHint::FilePath)]
    pub files: Vec<PathBuf>,
}

impl Input {
    /// Reports all that the checker finds, and fails if there is an error.
    pub fn check(&self, console: &Console) -> Outcome<Checked> {
        let mut checked = Checked::new(self.load()?);
        console.report(&checked.loaded.sources, &mut checked.loaded.diagnostics)?;
        Ok(checked)
    }

    /// The Mool files, if there are any, and the Rust files, in which each macro call stands alone.
    pub fn without_rust_files(&self) -> (Option<Self>, Vec<PathBuf>) {
        let is_rust = |path: &PathBuf| path.extension().is_some_and(|suffix| suffix == "rs");
        let (rust_files, files): (Vec<_>, Vec<_>) = self.files.iter().cloned().partition(is_rust);
        ((!files.is_empty()).then_some(Self { files }), rust_files)
    }

    /// Reads and parses the files and all that they import. Reports nothing.
    pub fn load(&self) -> Outcome<Loaded> {
        let mut disk = Disk::default();
        let mut loader = Loader::new(&mut disk);
        let mut stdin_is_read = false;
        for path in &self.files {
            if !is_standard_stream(path) {
                loader.add_file(path).map_err(|error| Failure::unreadable(path, &error))?;
            } else if !std::mem::replace(&mut stdin_is_read, true) {
                loader.add_bytes(STDIN_NAME, read_stdin()?);
            }
        }
        Ok(loader.finish())
    }

    /// Standard input can be read only once, so a program that comes from there is taken to.
    fn may_call_args(&self) -> Outcome<bool> {
        if self.files.iter().any(|path| is_standard_stream(path)) {
            return Ok(true);
        }
        let program = Checked::new(self.load()?).program;
        let mut is_called = false;
        for body in program.methods.iter().filter_map(Method::body) {
            body.block.walk_exprs(&mut |expr| {
                if let ExprKind::Call(call) = &expr.kind
                    && let Callee::Builtin(_, used) = &call.callee
                {
                    is_called |= used.builtin == Builtin::Args;
                }
            });
        }
        Ok(is_called)
    }
}

/// The files of a program that is to be run, and its own arguments.
#[derive(clap::Args)]
pub struct Invocation {
    /// The files of one program; `-` is standard input
    #[arg(value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    #[arg(required_unless_present = "words")]
    files: Vec<PathBuf>,
    /// What `args()` gives the program
    #[arg(value_name = "WORD", last = true)]
    words: Vec<OsString>,
}

impl Invocation {
    /// A `--` before the first file only ends the options, as in the other commands, and the words
    /// then follow a second one.
    pub fn files_and_words(&self) -> Outcome<(Input, &[OsString])> {
        if !self.files.is_empty() {
            let mut input = Input { files: self.files.clone() };
            // `run a.mool -- b.mool` has always named two files.
            let is_mool = |word| Path::new(word).extension().is_some_and(|it| it == "mool");
            if !self.words.is_empty() && self.words.iter().all(is_mool) && !input.may_call_args()? {
                input.files.extend(self.words.iter().map(PathBuf::from));
                return Ok((input, &[]));
            }
            return Ok((input, &self.words));
        }
        let mut parts = self.words.splitn(2, |word| word == "--");
        let files: Vec<_> = parts.next().into_iter().flatten().map(PathBuf::from).collect();
        if files.is_empty() {
            return Err(Failure::Trouble("name the program's files before its arguments".into()));
        }
        Ok((Input { files }, parts.next().unwrap_or_default()))
    }
}

/// The class that `--class` names.
pub fn find_class(program: &Program, name: &str) -> Outcome<ClassId> {
    let name = mool_usage::names::normal_form(name);
    let names: Vec<&str> = program.classes.iter().map(|class| &*class.name.text).collect();
    let found = program.class_ids().find(|&class| *program[class].name.text == name);
    found.ok_or_else(|| no_such_class(&name, &names))
}

pub fn no_such_class(name: &str, known: &[&str]) -> Failure {
    let advice = match wording::closest(name, known.iter().map(|&known| (known, ()))) {
        Some((meant, ())) => format!("did you mean `{meant}`?"),
        None => format!("it declares {}", wording::list(known, "and")),
    };
    Failure::Trouble(format!("the program has no class `{name}`: {advice}"))
}

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// Stops one byte past the limit on a program's size, so that an endless input ends.
pub fn read_stdin() -> Outcome<Vec<u8>> {
    let mut bytes = Vec::new();
    let read = io::stdin().take(limits::PROGRAM_BYTES as u64 + 1).read_to_end(&mut bytes);
    read.map(|_| bytes).map_err(|error| Failure::io("cannot read standard input", &error))
}
