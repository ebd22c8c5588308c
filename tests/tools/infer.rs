//! Inferred usages check, permit what they should, and are refused for a reason.

use std::fs;

use mool_front::check::Checked;
use mool_front::diagnostic::{Code, Diagnostic};
use mool_front::load::Disk;
use mool_front::load::{Loaded, Loader};
use mool_front::source::{FileId, Span};
use mool_front::syntax::ast::{Class, Item};

use crate::common::sandbox::Sandbox;
use crate::common::{Ending, assert_none, repository};
use crate::{mool_files, random_programs};

const CLASSES: &str = include_str!("inputs/owners.mool");

struct Subject {
    text: String,
    /// Where its imports start from.
    folder: std::path::PathBuf,
}

impl Subject {
    fn load(&self, text: &str) -> Loaded {
        let mut disk = Disk::at(&self.folder);
        let mut loader = Loader::new(&mut disk);
        loader.add_bytes("subject.mool", text.into());
        loader.finish()
    }

    fn with_usage(&self, class: &Class, clause: &str) -> String {
        let brace = class.name.span.end as usize
            + self.text[class.name.span.end as usize..].find('{').unwrap()
            + 1;
        let old = class.usage.as_ref().map_or(brace..brace, |usage| usage.span.range());
        [&self.text[..old.start], clause, &self.text[old.end..]].concat()
    }
}

#[derive(Debug, Default)]
struct Tally {
    classes: usize,
    /// Those with whose inferred usage the rest of the program still checks.
    suit_callers: usize,
    unsuited: Vec<String>,
    refused: Vec<String>,
    problems: Vec<String>,
}

/// Infers each class of each accepted program again, without its usage.
fn infer_all(subjects: impl Iterator<Item = Subject>) -> Tally {
    let mut tally = Tally::default();
    for subject in subjects {
        let Checked { loaded, .. } = Checked::new(subject.load(&subject.text));
        if loaded.diagnostics.iter().any(Diagnostic::is_error) {
            continue;
        }
        let is_in = |span: Span, class: Span| {
            span.file == FileId(0) && class.range().contains(&(span.start as usize))
        };
        for item in &loaded.files[0].items {
            let Item::Class(class @ Class { path: None, .. }) = item else { continue };
            if !class.blocks.is_empty() {
                continue;
            }
            tally.classes += 1;
            let mut bare = subject.load(&subject.with_usage(class, ""));
            let mut said = Vec::new();
            let Some(clause) =
                mool2rust::infer::infer(&mut bare.files, &bare.sources, &class.name, &mut said)
            else {
                assert!(
                    said.iter().any(Diagnostic::is_error),
                    "no reason given:\n{}",
                    subject.text
                );
                tally.refused.push(format!(
                    "{}: {} {:?}\n{}",
                    class.name.text, said[0].message, said[0].notes, subject.text
                ));
                continue;
            };
            let text = subject.with_usage(class, &clause);
            let Checked { loaded, program, .. } = Checked::new(subject.load(&text));
            let span =
                program.classes.iter().find(|it| it.name.span == class.name.span).unwrap().span;
            let faults = loaded
                .diagnostics
                .iter()
                .filter(|it| it.is_error() || it.code == Code::EndlessState);
            tally.suit_callers += usize::from(faults.clone().count() == 0);
            tally
                .unsuited
                .extend(faults.clone().next().map(|it| format!("{}\n{text}", it.message)));
            let own = faults.filter(|it| is_in(it.span, span));
            tally
                .problems
                .extend(own.map(|it| format!("{}: {}\n{text}", class.name.text, it.message)));
        }
    }
    println!(
        "{} classes, {} refused, {} suit their callers",
        tally.classes,
        tally.refused.len(),
        tally.suit_callers
    );
    tally
}

#[test]
fn every_class_of_the_examples_and_cases_gets_a_usage_that_checks() {
    let subjects =
        ["examples", "tests/cases"].into_iter().flat_map(mool_files).filter_map(|path| {
            Some(Subject {
                text: fs::read_to_string(&path).ok()?,
                folder: path.parent()?.to_owned(),
            })
        });
    let tally = infer_all(subjects);
    assert!(tally.classes > 100 && tally.suit_callers * 10 > tally.classes * 9, "{tally:?}");
    assert_none(tally.problems.into_iter().chain(tally.refused));
}

#[test]
#[ignore = "a long run"]
fn so_does_every_class_of_random_programs() {
    let tally = infer_all(
        random_programs(12).map(|text| Subject { text, folder: repository().to_owned() }),
    );
    assert!(tally.classes > 20, "{tally:?}");
    assert_none(tally.problems.into_iter().chain(tally.refused).take(3));
}

#[test]
fn clauses_and_refusals() {
    let (resources, owners) = CLASSES.split_once("// ---\n").unwrap();
    let report = report(resources, owners);
    insta::assert_snapshot!(report);
}

/// What `infer` says about the first class of each part of `owners`.
fn report(resources: &str, owners: &str) -> String {
    let sandbox = Sandbox::with(&[]);
    let mut report = String::new();
    for owner in owners.split("// ---\n") {
        sandbox.write("a.mool", format!("{owner}{resources}"));
        let class = owner.split("class ").nth(1).unwrap().split(' ').next().unwrap();
        let ending = sandbox.call(&["infer", "a.mool", "--class", class]);
        assert_eq!(ending.status, Some(i32::from(ending.stdout.is_empty())), "{ending:?}");
        report += &format!("{}\n\n{}{}\n---\n", owner.trim_end(), ending.stdout, ending.stderr);
    }
    report
}

#[test]
fn the_docs_show_what_is_printed() {
    let page = fs::read_to_string(repository().join("docs/tools.md")).unwrap();
    let fenced = |start: &str| page.split(start).nth(1).unwrap().split("```").next().unwrap();
    let program = [fenced("```mool\n"), fenced("```mool,fragment\n")].concat();
    let (command, printed) = fenced("```console\n$ mool2rust ").split_once('\n').unwrap();
    let arguments: Vec<&str> = command.split(' ').collect();
    assert_eq!(
        Sandbox::with(&[("file.mool", &program)]).call(&arguments),
        Ending::printing(printed)
    );
}

#[test]
fn too_many_combinations_still_give_a_usage() {
    let members: String =
        (0..14).map(|n| format!("Token t{n}; void make{n}() {{ t{n} = new Token(); }} ")).collect();
    let spends: String = (0..14).map(|n| format!("void spend{n}() {{ t{n}.spend(); }} ")).collect();
    let program = |usage: &str| {
        format!(
            "class Token {{ usage lin{{spend; end}}; void spend() {{}} }} class Purse {{ {usage} {members}{spends} }}"
        )
    };
    let sandbox = Sandbox::with(&[("a.mool", &program(""))]);
    let ending = sandbox.call(&["infer", "a.mool", "--class", "Purse"]);
    assert!(ending.stderr.contains("permits less than it could"), "{ending:?}");
    assert!(ending.stdout.contains("make13;") && ending.stdout.contains("spend13;"), "{ending:?}");
    let checked = sandbox.call_with_input(&["check", "-"], program(&ending.stdout));
    assert_eq!((checked.status, &*checked.stderr), (Some(0), ""));
}

#[test]
#[ignore = "a long run"]
fn giving_up_is_not_blamed_on_a_field() {
    let states: String = (0..2_100).map(|n| format!("S{n} = lin{{step; S{}}} ", n + 1)).collect();
    let text = format!(
        "class Long {{ usage S0 where {states} S2100 = end; void step() {{}} }}
         class Owner {{ Long long; Owner() {{ long = new Long(); }} void step() {{ long.step(); }} }}"
    );
    let ending = Sandbox::with(&[]).call_with_input(&["infer", "-", "--class", "Owner"], text);
    assert!(ending.status == Some(1) && ending.stderr.starts_with("error[limit]"), "{ending:?}");
}

#[test]
fn a_field_may_be_of_a_rust_class_with_offers_that_borrow() {
    let text = "extern class Log {
            usage lin{create; Open} where
                * = lin{&mut touch} Open = lin{&mut write + seal; Sealed} Sealed = lin{close; end};
            impl T {
                fn create() -> Self; fn touch(&mut self); fn write(&mut self);
                fn seal(&mut self); fn close(self);
            }
        }
        class A {
            Log log;
            A() { log = new Log.create(); }
            void touch() { log.touch(); } void write() { log.write(); }
            void seal() { log.seal(); } void close() { log.close(); }
        }";
    let ending = Sandbox::with(&[]).call_with_input(&["infer", "-", "--class", "A"], text);
    assert_eq!((ending.status, &*ending.stderr), (Some(0), ""));
    let states = ending.stdout.lines().skip(1);
    let offers = |state: &str| ["touch;", "write;", "seal;", "close;"].map(|it| state.contains(it));
    let wanted = [[true, true, true, false], [true, false, false, true]];
    assert_eq!(Vec::from_iter(states.map(offers)), wanted, "{}", ending.stdout);
}

#[test]
fn a_wrong_call_or_program_gives_no_clause() {
    let sandbox = Sandbox::with(&[]);
    for (text, status) in [
        ("class B {}", 2),
        ("extern class A = \"A\" {}", 2),
        ("extern class A { usage lin{new; lin{end}}; impl T { fn new() -> Self; } }", 2),
        ("class A { int }", 1),
        ("class A { B b; }", 1),
    ] {
        let ending = sandbox.call_with_input(&["infer", "-", "--class", "A"], text);
        assert_eq!((ending.status, &*ending.stdout), (Some(status), ""), "{ending:?}");
    }
}

#[test]
fn the_callers_of_the_everyday_cases_check_with_every_inferred_usage() {
    let subjects = mool_files("tests/cases/everyday").into_iter().map(|path| Subject {
        text: fs::read_to_string(&path).unwrap(),
        folder: repository().to_owned(),
    });
    let tally = infer_all(subjects);
    assert!(tally.classes > 20, "{tally:?}");
    assert_none(tally.unsuited);
}

#[test]
fn offers_borrow_where_the_usage_a_type_or_a_caller_asks_for_it() {
    let (resources, owners) = include_str!("inputs/borrowers.mool").split_once("// ---\n").unwrap();
    insta::assert_snapshot!(report(resources, owners));
}
