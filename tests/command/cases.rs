//! The conformance cases and the examples: each gets its verdict, and the accepted ones compile
//! without a warning and print what they should.

use mool_codegen::print::{self, Form};
use mool_front::check::Checked;
use mool_front::diagnostic::has_errors;
use mool_front::limits::with_deep_stack;

use crate::common::batch::{Batch, Program, SHARED_RUNTIME};
use crate::common::cases::{self, Case, Expectation};
use crate::common::{assert_none, check_file, rendered, repository};

fn examples() -> Vec<Case> {
    cases::in_folder(&repository().join("examples"))
}

fn everything() -> impl Iterator<Item = (Case, Checked)> {
    cases::all().into_iter().chain(examples()).map(|case| {
        let checked = check_file(&case.path);
        (case, checked)
    })
}

pub fn for_batch(name: &str, checked: &Checked) -> Program {
    let form = Form::SelfContained { runtime: SHARED_RUNTIME };
    let rust = with_deep_stack(|| print::print(checked, form).unwrap().text).unwrap();
    Program { name: name.to_owned(), rust, has_main: checked.program.main.is_some() }
}

#[test]
fn each_gets_its_verdict() {
    assert_none(everything().filter_map(|(case, checked)| {
        let sources = &checked.loaded.sources;
        let mut errors = checked.loaded.diagnostics.iter().filter(|it| it.is_error());
        let is_right = match &case.expectation {
            Expectation::Error(codes) => errors.any(|error| {
                let line = sources[error.span.file].line(error.span.start);
                codes.iter().any(|code| code == error.code.name())
                    && case.marked_line.is_none_or(|marked| marked == line)
            }),
            _ => errors.next().is_none(),
        };
        (!is_right).then(|| format!("{} got:\n{}", case.name, rendered(&checked)))
    }));
}

#[test]
fn the_accepted_compile_and_run() {
    let accepted = everything().filter(|(_, checked)| !has_errors(&checked.loaded.diagnostics));
    let (cases, programs): (Vec<Case>, Vec<Program>) = accepted
        .map(|(case, checked)| {
            let program = for_batch(&case.name, &checked);
            (case, program)
        })
        .unzip();
    let compile = |flags| Batch::compile(&programs, flags).unwrap_or_else(|said| panic!("{said}"));
    compile(&["--edition=2024", "--emit=metadata"]);
    let batch = compile(&["--edition=2021"]);
    assert_none(cases.iter().enumerate().filter_map(|(number, case)| {
        if programs[number].has_main {
            case.problem_with(&batch.run(number))
        } else {
            (!case.output().is_empty()).then(|| format!("{} has no `Main`", case.name))
        }
    }));
}

#[test]
fn the_accepted_examples_get_no_warning() {
    let accepted = examples().into_iter().filter(Case::is_accepted);
    assert_none(accepted.map(|case| rendered(&check_file(&case.path))).filter(|it| !it.is_empty()));
}

#[test]
fn the_diagnostics_of_the_cases_read_as_reviewed() {
    for case in cases::all() {
        let report = rendered(&check_file(&case.path));
        if !report.is_empty() {
            let shown = format!("{}\n{}\n\n{report}", case.text.trim_end(), "─".repeat(40));
            insta::with_settings!({prepend_module_to_snapshot => false, omit_expression => true}, {
                insta::assert_snapshot!(case.name.replace('/', "-"), shown);
            });
        }
    }
}
