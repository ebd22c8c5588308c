//! What only a whole crate shows: editions, lints, rebuilds, documentation and printed output.

use std::fs;
use std::path::Path;
use std::process::Command;

use crate::rustc::{here, scratch, succeed, tool};

#[test]
fn strict_lints_are_quiet_in_both_editions() {
    let out = scratch("lints");
    for edition in ["--edition=2021", "--edition=2024"] {
        for assertions in ["-Cdebug-assertions=yes", "-Cdebug-assertions=no"] {
            let mut clippy = tool("clippy-driver", here());
            clippy.args([edition, assertions, "-Dwarnings", "--crate-type=lib", "--emit=metadata"]);
            succeed(clippy.arg(here().join("programs/strict.rs")).arg("--out-dir").arg(&out));
        }
    }
}

#[test]
fn rustdoc_shows_doc_comments_and_the_protocol() {
    let out = scratch("rustdoc");
    let mut rustdoc = tool("rustdoc", here());
    rustdoc.args(["--edition=2024", "-Dwarnings"]).arg(here().join("programs/strict.rs"));
    succeed(rustdoc.arg("--out-dir").arg(&out));
    let page = fs::read_to_string(out.join("strict/struct.Queue.html")).unwrap();
    for wanted in ["Holds jobs until they are taken.", "Adds a job.", "<table>", "Draining"] {
        assert!(page.contains(wanted), "the page lacks {wanted:?}");
    }
    let page = fs::read_to_string(out.join("strict/struct.Latch.html")).unwrap();
    assert!(page.contains("A protocol on a <a href=\"struct.Bolt.html\""), "{page}");
}

#[test]
fn code_in_a_doc_comment_is_no_doctest() {
    let mut rustdoc = tool("rustdoc", here());
    rustdoc.args(["--edition=2024", "--test"]).arg(here().join("programs/strict.rs"));
    assert!(succeed(&mut rustdoc).contains("running 0 tests"));
}

#[test]
fn the_dependency_may_be_renamed_or_reached_through_another_crate() {
    let files = [("lib.rs", "pub use mool::{include_mool, mool};"), ("a.mool", "class A {}")];
    let mut facade = library("facade", &files);
    succeed(facade.arg("--crate-name=facade"));
    let folder = Path::new(facade.get_envs().next().unwrap().1.unwrap());
    let user = "facade::include_mool!(\"a.mool\");
                facade::mool! { class B { usage lin{ask; <end + end>}; bool ask() { 1 + 1 > 1; } } }";
    fs::write(folder.join("user.rs"), user).unwrap();
    let mut rustc = Command::new("rustc");
    rustc.env("CARGO_MANIFEST_DIR", folder).arg(folder.join("user.rs"));
    // All the arguments of the facade that find crates, but the one that names `mool`.
    rustc.args(facade.get_args().filter(|it| it.to_string_lossy().starts_with("-L")));
    rustc.args(["--edition=2021", "--crate-type=lib", "--emit=metadata", "--extern=facade"]);
    succeed(rustc.arg("-L").arg(folder).arg("--out-dir").arg(folder));
}

/// rust-analyzer would look for the file under the folder of that module.
#[test]
fn the_module_around_an_imported_file_has_no_folder() {
    let files = [("lib.rs", r#"mool::mool! { import "help.rs"; }"#), ("help.rs", "")];
    let mut rustc = library("no_folder", &files);
    let expanded = succeed(rustc.env("RUSTC_BOOTSTRAP", "1").arg("-Zunpretty=expanded"));
    assert!(expanded.contains("#[path = \"\"]\nmod __mool_"), "{expanded}");
}

#[test]
fn mool_and_rust_print_in_program_order() {
    let program = scratch("order").join("order");
    let mut rustc = tool("rustc", here());
    succeed(
        rustc.arg("--edition=2021").arg(here().join("programs/order.rs")).arg("-o").arg(&program),
    );
    assert_eq!(succeed(&mut Command::new(program)), "1 2 3 4\n5\n6\n7\n");
}

/// Cargo rebuilds a crate when a file in this list changes.
#[test]
fn every_file_that_was_read_is_a_dependency() {
    let files = [
        ("lib.rs", r#"mool::include_mool!("a.mool"); mool::mool! { import "c.mool"; }"#),
        ("a.mool", r#"import "b.mool"; class A {}"#),
        ("b.mool", r#"import "helper.rs"; class B {}"#),
        ("c.mool", "class C {}"),
        ("helper.rs", ""),
    ];
    let list = succeed(library("rebuild", &files).arg("--emit=dep-info=-"));
    for (name, _) in files {
        assert!(list.lines().any(|line| line.ends_with(&format!("{name}:"))), "{name}: {list}");
    }
}

#[test]
fn an_error_in_a_file_gives_its_name_line_and_column() {
    let files = [
        ("lib.rs", r#"mool::include_mool!("a.mool"); pub fn make() -> B { B::new() }"#),
        ("a.mool", r#"import "b.mool";"#),
        ("b.mool", "class B {\n    int size() { lenght; }\n}"),
    ];
    let errors = refusal(library("file_error", &files));
    let quote = "b.mool:2:18\n         | int size() { lenght; }\n         |              ^^^^^^";
    assert!(errors.starts_with("error: [unknown-name]") && errors.contains(quote), "{errors}");
    assert!(errors.contains("due to 1 previous error"), "{errors}");
}

#[test]
fn a_mismatched_extern_in_a_file_gives_its_name_and_line() {
    let files = [
        ("lib.rs", r#"mool::include_mool!("ids.mool");"#),
        ("ids.mool", "\n\nextern bool id() = \"std::process::id\";"),
    ];
    let errors = refusal(library("file_mismatch", &files));
    assert!(errors.contains("found `u32`") && errors.contains("ids_mool_line_3"), "{errors}");
}

#[test]
fn nesting_is_limited_by_mool_and_not_by_the_stack() {
    succeed(&mut sum(900));
    let errors = refusal(sum(2_000));
    assert!(errors.starts_with("error: [limit]"), "{errors:.500}");
}

#[test]
#[ignore = "a long run"]
fn nesting_far_past_the_limit_does_not_overflow_the_stack() {
    let errors = refusal(sum(20_000));
    assert!(errors.starts_with("error: [limit]"), "{errors:.500}");
}

/// The command that checks `n + n + …`, in which each term is a level of nesting.
fn sum(terms: usize) -> Command {
    let sum = vec!["n"; terms].join(" + ");
    let source = format!("mool::mool! {{ class Sum {{ int of(int n) {{ {sum}; }} }} }}");
    library(&format!("sum_{terms}"), &[("lib.rs", &source)])
}

/// The command that checks a crate of these files.
fn library(name: &str, files: &[(&str, &str)]) -> Command {
    let folder = scratch(name);
    for (name, text) in files {
        fs::write(folder.join(name), text).unwrap();
    }
    let mut rustc = tool("rustc", &folder);
    rustc.args(["--edition=2024", "--crate-type=lib", "--emit=metadata", "--out-dir"]);
    rustc.arg(&folder).arg(folder.join("lib.rs"));
    rustc
}

fn refusal(mut rustc: Command) -> String {
    let output = rustc.output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stderr).unwrap()
}
