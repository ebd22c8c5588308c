//! Programs on real files. The examples that are crates hold their own tests.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};

use crate::common::cases::{Case, Expectation};
use crate::common::sandbox::Sandbox;
use crate::common::{Ending, check_file, repository};

#[test]
fn the_example_prints_the_most_frequent_words_of_its_arguments() {
    let sandbox = Sandbox::with(&[("a.txt", "b a, B.\r\nc d e f"), ("é.txt", "(f) b")]);
    let program = repository().join("examples/word_count.mool");
    let ending = sandbox.call(&["run", program.to_str().unwrap(), "--", "a.txt", "no", "é.txt"]);
    let (skipped, report) = ending.stdout.split_once('\n').unwrap();
    assert!(skipped.starts_with("no: skipped: "), "{skipped}");
    assert_eq!(report, "3 b\n2 f\n1 a\n1 c\n1 d\n");
}

#[test]
fn the_word_counter_goes_on_past_files_that_it_cannot_read() {
    let sandbox = Sandbox::with(&[("a.txt", "one two\n\n three"), ("empty.txt", "")]);
    sandbox.write("binary", b"four\n\xff");
    let program = repository().join("tests/cases/mixed/word_count/count.mool");
    let names = "a.txt\nmissing.txt\nbinary\nempty.txt\na.txt\n";
    let missing = File::open(sandbox.path("missing.txt")).unwrap_err();
    assert_eq!(
        sandbox.call_with_input(&["run", program.to_str().unwrap()], names),
        Ending::printing(&format!(
            "a.txt: 3\n\
             missing.txt: skipped: {missing}\n\
             binary: skipped: stream did not contain valid UTF-8\n\
             empty.txt: 0\n\
             a.txt: 3\n\
             total: 6\n"
        ))
    );
}

#[test]
fn its_misuse_gets_its_one_error() {
    let case = Case::read(repository().join("tests/cases/mixed/word_count/misuse.mool"));
    let loaded = check_file(&case.path).loaded;
    let [error] = &loaded.diagnostics[..] else { panic!("{:?}", loaded.diagnostics) };
    assert!(case.expectation == Expectation::Error(vec![error.code.name().into()]), "{error:?}");
    assert_eq!(Some(loaded.sources[error.span.file].line(error.span.start)), case.marked_line);
}

#[test]
fn the_journal_keeps_a_file_that_another_process_has_locked() {
    let sandbox = Sandbox::with(&[
        ("disk.rs", include_str!("../cases/mixed/journal/disk.rs")),
        ("journal.mool", include_str!("../cases/mixed/journal/journal.mool")),
    ]);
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
