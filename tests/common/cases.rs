//! Programs whose comments say what to expect of them.
//!
//! - `// expect: ok`, which is the default: it is accepted, and prints the `//>` lines.
//! - `// expect: ok unordered`: the same, with the lines in any order.
//! - `// expect: fault`: it prints the `//>` lines, then faults at the line that ends in `//~`.
//! - `// expect: error CODE…`: it gets one of these errors, on the `//~` line if there is one.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Ending, files_in, repository};

pub struct Case {
    /// `folder/stem`
    pub name: String,
    pub path: PathBuf,
    pub text: String,
    pub expectation: Expectation,
    pub marked_line: Option<u32>,
}

#[derive(PartialEq, Eq)]
pub enum Expectation {
    Output,
    UnorderedOutput,
    Fault,
    Error(Vec<String>),
}

/// The files in the folders of `tests/cases`. Deeper ones are there to be imported.
pub fn all() -> Vec<Case> {
    let folders = repository().join("tests/cases").read_dir().unwrap();
    let mut cases: Vec<Case> = folders.flat_map(|it| in_folder(&it.unwrap().path())).collect();
    cases.sort_by(|a, b| a.name.cmp(&b.name));
    cases
}

pub fn in_folder(folder: &Path) -> Vec<Case> {
    files_in(folder, "mool").into_iter().map(Case::read).collect()
}

impl Case {
    pub fn read(path: PathBuf) -> Self {
        let text = fs::read_to_string(&path).unwrap();
        let expect = text.lines().find_map(|line| line.strip_prefix("// expect:"));
        let words: Vec<&str> = expect.unwrap_or("ok").split_whitespace().collect();
        let expectation = match words[..] {
            ["ok"] => Expectation::Output,
            ["ok", "unordered"] => Expectation::UnorderedOutput,
            ["fault"] => Expectation::Fault,
            ["error", ref codes @ ..] => {
                Expectation::Error(codes.iter().map(|&code| code.to_owned()).collect())
            }
            _ => panic!("{}: cannot expect {words:?}", path.display()),
        };
        let marked_line = (1..).zip(text.lines()).find(|(_, line)| line.ends_with("//~"));
        let marked_line = marked_line.map(|(number, _)| number);
        let folder = path.parent().and_then(Path::file_name).unwrap().display();
        let name = format!("{folder}/{}", path.file_stem().unwrap().display());
        Self { name, path, text, expectation, marked_line }
    }

    pub fn is_accepted(&self) -> bool {
        !matches!(self.expectation, Expectation::Error(_))
    }

    /// Whether the reference machine takes seconds for it, where most cases take milliseconds.
    pub fn is_long(&self) -> bool {
        self.name == "mixed/long_list_is_freed"
    }

    pub fn output(&self) -> String {
        let lines = self.text.lines().filter_map(|line| line.strip_prefix("//>"));
        lines.map(|line| format!("{}\n", line.strip_prefix(' ').unwrap_or(line))).collect()
    }

    /// What is wrong with a run of this case, if anything is.
    pub fn problem_with(&self, ending: &Ending) -> Option<String> {
        let lines = |text: &str| {
            let mut lines: Vec<String> = text.split_inclusive('\n').map(str::to_owned).collect();
            if self.expectation == Expectation::UnorderedOutput {
                lines.sort();
            }
            lines
        };
        let ends_well = if self.expectation == Expectation::Fault {
            let place = format!(".mool:{}:", self.marked_line.unwrap());
            ending.status == Some(101) && ending.stderr.contains(&place)
        } else {
            ending.status == Some(0)
        };
        let wanted = self.output();
        (!ends_well || lines(&ending.stdout) != lines(&wanted))
            .then(|| format!("{}: wanted {wanted:?}, got {ending:?}", self.name))
    }
}
