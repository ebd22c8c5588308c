//! rustc refuses each program in a folder of `ui`, in the words of the `.stderr` file beside it.
//!
//! After a change of wording, run with `UPDATE_REFUSALS=1` and read the difference.

use std::path::Path;
use std::{env, fs};

use crate::common::{files_in, repository};
use crate::rustc::{here, scratch, tool};

/// How the lines begin with which rustc sums up.
const SUMMARIES: [&str; 3] =
    ["error: aborting due to", "Some errors have detailed", "For more information about"];

#[test]
fn refusals_read_as_recorded() {
    let out = scratch("refusals");
    let entries = here().join("ui").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let folders = entries.filter(|path| path.is_dir());
    let programs: Vec<_> = folders.flat_map(|folder| files_in(&folder, "rs")).collect();
    assert!(!programs.is_empty());

    let mut problems = Vec::new();
    for program in programs {
        let said = portable(&refusal(&program, &out));
        let record = program.with_extension("stderr");
        if env::var_os("UPDATE_REFUSALS").is_some() {
            fs::write(&record, &said).unwrap();
        }
        let recorded = fs::read_to_string(&record).unwrap_or_default();
        if !said.lines().eq(recorded.lines()) {
            problems.push(format!("{} has:\n{recorded}\nrustc says:\n{said}", record.display()));
        }
    }
    let problems = problems.join("\n");
    assert!(problems.is_empty(), "{problems}\nTo record this, run with `UPDATE_REFUSALS=1`.");
}

/// Each program has a call of its own, since an early error would hide the later ones of others.
fn refusal(program: &Path, out: &Path) -> String {
    let mut rustc = tool("rustc", here());
    // The runtime knows its files by their paths from here, and rustc quotes them.
    rustc.current_dir(repository());
    rustc.args(["--edition=2024", "--emit=metadata", "-Adead_code"]);
    // Otherwise rustc shortens long lines and long types to fit the terminal.
    rustc.args(["--verbose", "--diagnostic-width=140"]);
    let output = rustc.arg(program).arg("--out-dir").arg(out).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1), "{}\n{said}", program.display());
    said
}

/// What rustc said, less all that depends on the machine, or on the lines of other files.
fn portable(said: &str) -> String {
    let said = said.replace(here().to_str().unwrap(), "$DIR");

    let mut diagnostics: Vec<Vec<&str>> = vec![Vec::new()];
    for line in said.lines().filter(|line| !SUMMARIES.iter().any(|it| line.starts_with(it))) {
        if line.starts_with("error") || line.starts_with("warning") {
            diagnostics.push(Vec::new());
        }
        diagnostics.last_mut().unwrap().push(line);
    }
    let lines = diagnostics.iter().flat_map(|lines| with_narrow_margin(without_other_lines(lines)));
    format!("{}\n", lines.collect::<Vec<_>>().join("\n").trim_end())
}

/// Keeps line numbers only where a diagnostic quotes the program itself.
fn without_other_lines(diagnostic: &[&str]) -> Vec<String> {
    let mut quotes_other_file = false;
    let mut lines = Vec::new();
    for &line in diagnostic {
        if let Some((arrow, place)) = split_place(line) {
            let place = place.replace('\\', "/");
            let place = place.strip_prefix("$DIR/").unwrap_or(&place);
            quotes_other_file = !place.starts_with("ui/") || place.contains("/../");
            let shown = if quotes_other_file { portable_file(place) } else { place.to_owned() };
            lines.push(format!("{arrow}{shown}"));
            continue;
        }
        // A suggestion, which follows such a heading, is about the program again.
        if line.starts_with("help") {
            quotes_other_file = false;
        }
        match line_number(line) {
            Some(number) if quotes_other_file => {
                lines.push(line.replacen(number, &" ".repeat(number.len()), 1));
            }
            _ => lines.push(line.to_owned()),
        }
    }
    lines
}

/// Splits ` --> a.rs:1:2` after its arrow.
fn split_place(line: &str) -> Option<(&str, &str)> {
    let rest = line.trim_start();
    let place = rest.strip_prefix("--> ").or(rest.strip_prefix("::: "))?;
    Some(line.split_at(line.len() - place.len()))
}

/// The file of `FILE:LINE:COLUMN`. One of the standard library begins with `$RUST`.
fn portable_file(place: &str) -> String {
    let file = place.rsplitn(3, ':').last().unwrap();
    match file.split_once("/library/") {
        Some((_, in_library)) => format!("$RUST/{in_library}"),
        None => file.to_owned(),
    }
}

/// The `12` of `12 | let a = b;`, or of `12 + let a = b;` in a suggestion.
fn line_number(line: &str) -> Option<&str> {
    let mut words = line.split_whitespace();
    let number = words.next().filter(|word| word.parse::<u32>().is_ok())?;
    words.next().filter(|mark| ["|", "+", "-", "~"].contains(mark))?;
    Some(number)
}

/// rustc makes its margin as wide as the longest line number, which may have been taken out.
fn with_narrow_margin(diagnostic: Vec<String>) -> Vec<String> {
    let Some(first_place) = diagnostic.iter().position(|line| split_place(line).is_some()) else {
        return diagnostic;
    };
    let width = diagnostic[first_place].len() - diagnostic[first_place].trim_start().len();
    let needed = diagnostic.iter().filter_map(|line| line_number(line)).map(str::len).max();
    let spare = " ".repeat(width - needed.unwrap_or(1));
    let (heading, rest) = diagnostic.split_at(first_place);
    let narrowed = |line: &String| match line.strip_prefix("...") {
        Some(after_gap) => format!("...{}", after_gap.strip_prefix(&spare).unwrap_or(after_gap)),
        None => line.strip_prefix(&spare).unwrap_or(line).to_owned(),
    };
    heading.iter().cloned().chain(rest.iter().map(narrowed)).collect()
}
