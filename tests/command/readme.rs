//! The README's journal does what the README says.

use std::fs::{self, File};
use std::io::{BufRead, BufReader, Write};

use crate::common::repository;
use crate::common::sandbox::Sandbox;

/// The text of the first code fence that has these words.
fn fence(words: &str) -> String {
    let readme = fs::read_to_string(repository().join("README.md")).unwrap();
    let (_, rest) = readme.split_once(&format!("```{words}\n")).unwrap();
    rest.split("```").next().unwrap().to_owned()
}

fn journal() -> Sandbox {
    Sandbox::with(&[
        ("disk.rs", &fence("rust,file=disk.rs")),
        ("journal.mool", &fence("mool,file=journal.mool")),
    ])
}

#[test]
fn the_signatures_in_the_readme_are_the_generated_ones() {
    let squeeze = |text: &str| {
        text.split_whitespace().collect::<String>().replace(",)", ")").replace(",>", ">")
    };
    let rust = squeeze(&journal().call(&["build", "journal.mool"]).stdout);
    let signatures = fence("rust,ignore");
    let shown: Vec<&str> = signatures.lines().filter(|line| line.len() > 1).collect();
    assert_eq!(shown.len(), 6);
    for line in shown {
        assert!(rust.contains(&squeeze(line.trim_end_matches(';'))), "{line}");
    }
}

#[test]
fn the_journal_keeps_a_file_that_another_process_has_locked() {
    let sandbox = journal();
    sandbox.write(
        "main.mool",
        r#"import "journal.mool";
        class Main { void main() throws IoError {
            Journal journal = new Journal("notes.txt");
            println("opened");
            journal.lock();
            try { journal.add("third"); } catch (IoError error) { println(error); }
            journal.unlock();
        } }"#,
    );
    let mut notes = File::create(sandbox.path("notes.txt")).unwrap();
    notes.lock().unwrap();
    writeln!(notes, "first").unwrap();

    let mut program = sandbox.command(&["run", "main.mool"]).spawn().unwrap();
    let mut printed = BufReader::new(program.stdout.take().unwrap()).lines();
    assert_eq!(printed.next().unwrap().unwrap(), "opened");
    writeln!(notes, "second").unwrap();
    notes.unlock().unwrap();

    assert!(program.wait().unwrap().success());
    assert_eq!(sandbox.read("notes.txt"), "first\nsecond\nthird\n");
}
