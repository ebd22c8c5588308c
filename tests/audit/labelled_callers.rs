//! The model-labelled callers in `callers/`. A function `ok_…` is correct, and a function
//! `bad_…` loses an object on each marked line.

use std::collections::BTreeMap;
use std::fs;
use std::ops::RangeInclusive;

use crate::common::{assert_none, files_in, repository};
use crate::project::{Lines, Project, RUNTIME, manifest};

/// A future that is cancelled drops its objects where no MIR of the caller shows it.
const UNSEEN: &str = "bad_timeout_cancels_the_work";

/// The name and the lines of each public function.
fn functions(text: &str) -> Vec<(&str, RangeInclusive<u64>)> {
    let mut functions = Vec::new();
    let mut lines = (1..).zip(text.lines());
    while let Some((first, line)) = lines.next() {
        if let Some(rest) = line.strip_prefix("pub fn ").or(line.strip_prefix("pub async fn ")) {
            let (last, _) = lines.find(|(_, line)| line.starts_with('}')).unwrap();
            functions.push((rest.split(['(', '<']).next().unwrap(), first..=last));
        }
    }
    functions
}

#[test]
fn no_correct_caller_is_refused_and_no_leak_passes_but_a_cancelled_one() {
    let folder = repository().join("tests/audit/callers");
    let project = Project::with_macros(
        &manifest("callers", RUNTIME),
        &[("src/protocols.mool", &fs::read_to_string(folder.join("protocols.mool")).unwrap())],
    );
    let mut root =
        "pub mod protocols { mool::include_mool!(\"src/protocols.mool\"); }\n".to_owned();
    let mut files = Vec::new();
    for path in files_in(&folder, "rs") {
        let module = path.file_stem().unwrap().to_str().unwrap();
        root += &format!("pub mod {module};\n");
        let file = format!("src/{module}.rs");
        project.write(&file, fs::read(&path).unwrap());
        files.push(file);
    }
    project.write("src/lib.rs", root);

    let verdict = project.audit(&[]);
    assert_eq!(verdict.status, Some(1), "{}", verdict.rendered());
    let mut problems = Vec::new();
    let mut leaks = 0;
    let mut only_warned = Vec::new();
    let mut scores = BTreeMap::new();
    for file in &files {
        for (name, lines) in functions(&project.read(file)) {
            let within = |all: Lines| {
                Vec::from_iter(all.into_iter().filter(|it| it.0 == *file && lines.contains(&it.1)))
            };
            let (marked, errors) =
                (within(project.marked(&[file])), within(verdict.lines("unfinished")));
            let is_leak = name.starts_with("bad_");
            leaks += usize::from(is_leak);
            let is_warned = !within(verdict.lines("untracked")).is_empty();
            if file != "src/idioms.rs" {
                let label = if is_leak { "leak" } else { "correct" };
                let found = match (errors.is_empty(), is_warned) {
                    (false, _) => "error",
                    (true, true) => "warning only",
                    (true, false) => "nothing",
                };
                *scores.entry((label, found)).or_insert(0) += 1;
            }
            if name == UNSEEN {
                assert_eq!(errors, [], "the audit's page says that it cannot see this");
            } else if is_leak && errors.is_empty() && is_warned {
                only_warned.push(name.to_owned());
            } else if errors != marked || is_leak == errors.is_empty() {
                problems.push(format!("{name} loses at {marked:?}, and has errors at {errors:?}"));
            }
        }
    }
    // The figures on the audit's page.
    println!("{scores:?}");
    assert_none(problems);
    assert!(leaks >= 81 && only_warned.len() * 10 <= leaks, "of {leaks}: {only_warned:?}");
}
