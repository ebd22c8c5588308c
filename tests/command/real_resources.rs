//! The word counter, on real files. The examples that are crates hold their own tests.

use crate::common::cases::{Case, Expectation};
use crate::common::sandbox::Sandbox;
use crate::common::{Ending, check_file, repository};

#[test]
fn the_word_counter_goes_on_past_files_that_it_cannot_read() {
    let sandbox = Sandbox::with(&[("a.txt", "one two\n\n three"), ("empty.txt", "")]);
    sandbox.write("binary", b"four\n\xff");
    let program = repository().join("examples/word_count/count.mool");
    let names = "a.txt\nmissing.txt\nbinary\nempty.txt\na.txt\n";
    let missing = std::fs::File::open(sandbox.path("missing.txt")).unwrap_err();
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
    let case = Case::read(repository().join("examples/word_count/misuse.mool"));
    let loaded = check_file(&case.path).loaded;
    let [error] = &loaded.diagnostics[..] else { panic!("{:?}", loaded.diagnostics) };
    assert!(case.expectation == Expectation::Error(vec![error.code.name().into()]), "{error:?}");
    assert_eq!(Some(loaded.sources[error.span.file].line(error.span.start)), case.marked_line);
}
