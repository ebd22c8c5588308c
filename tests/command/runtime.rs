//! The runtime in built output: which parts of it are there, and how it frees and reuses memory.

use std::process::Command;

use crate::common::Ending;
use crate::common::sandbox::Sandbox;

/// The output for a program whose only use of the runtime is that of an imported file.
fn output_using(sandbox: &Sandbox, exports: &[&str]) -> String {
    let line = |name| format!("use super::mool::{name};\n");
    sandbox.write("user.rs", exports.iter().map(line).collect::<String>());
    let built = sandbox.call_with_input(&["build", "-"], "import \"user.rs\";");
    assert_eq!(built.status, Some(0), "{built:?}");
    built.stdout
}

/// The names in `module::{…}` and `module::name,` at the top of the runtime's source.
fn exports() -> Vec<&'static str> {
    let head = mool::SOURCE.split("\nmod ").next().unwrap();
    let lines = head.lines().filter(|line| line.starts_with("    "));
    let words =
        lines.flat_map(|line| line.rsplit("::").next().unwrap().split(['{', '}', ',', ' ']));
    words.filter(|word| !word.is_empty()).collect()
}

fn rustc(sandbox: &Sandbox, arguments: &[&str]) {
    let mut rustc = Command::new("rustc");
    rustc.arg(sandbox.path("root.rs")).arg("--out-dir").arg(sandbox.path(""));
    rustc.args(["--edition=2021", "-Dwarnings"]).args(arguments);
    assert_eq!(Ending::from(rustc.output().unwrap()), Ending::printing(""));
}

#[test]
fn output_has_only_the_runtime_that_it_uses() {
    let program = "class A { int m(List<int> xs) { xs.get(0) + 1; } }";
    let rust = Sandbox::with(&[]).call_with_input(&["build", "-"], program).stdout;
    for used in ["fn at<", "fn out_of_range(", "fn add(", "fn overflow(", "pub fn fault("] {
        assert!(rust.contains(used), "{used}");
    }
    for unused in ["fn mul(", "fn pop<", "mod links", "mod text", "SyncLock", "struct Guard"] {
        assert!(!rust.contains(unused), "{unused}");
    }
}

#[test]
fn each_export_compiles_alone_and_the_documented_ones_are_always_there() {
    let sandbox = Sandbox::with(&[]);
    let exports = exports();
    assert!(exports.len() > 40 && exports.contains(&"Guard"), "{exports:?}");
    sandbox.write("none.rs", output_using(&sandbox, &[]));
    let mut root = "pub use none::mool::{Choice, Fallible, abandon, join_all, on_unfinished};
        mod none;"
        .to_owned();
    for (number, export) in exports.iter().enumerate() {
        sandbox.write(&format!("only_{number}.rs"), output_using(&sandbox, &[export]));
        root += &format!("\nmod only_{number};");
    }
    sandbox.write("root.rs", root);
    rustc(&sandbox, &["--crate-type=lib", "--emit=metadata"]);
}

/// rustc would not miss an `impl Drop`, or a comment.
#[test]
fn the_exports_together_keep_every_line() {
    let rust = output_using(&Sandbox::with(&[]), &exports());
    let mut kept = rust.lines().map(str::trim);
    let modules = mool::SOURCE.split_once("\nmod ").unwrap().1.lines().skip(1);
    for line in modules.map(str::trim).filter(|it| !it.is_empty() && !it.starts_with("use super")) {
        assert!(kept.any(|kept| kept == line), "{line}");
    }
}

#[test]
#[ignore = "a long run"]
fn a_chain_of_a_million_objects_is_freed_on_an_ordinary_stack() {
    let sandbox = Sandbox::with(&[("chains.mool", include_str!("programs/chains.mool"))]);
    assert!(sandbox.call(&["build", "chains.mool"]).stdout.contains("mool::run_shallow_main("));
    assert_eq!(sandbox.call(&["run", "chains.mool"]), Ending::printing(&"1\n".repeat(8)));
}

/// Only a build without debug assertions reuses boxes.
#[test]
fn reused_boxes_hold_the_right_objects() {
    let sandbox = Sandbox::with(&[("boxes.mool", include_str!("programs/boxes.mool"))]);
    assert_eq!(sandbox.call(&["build", "boxes.mool", "-o", "root.rs"]), Ending::printing(""));
    assert!(sandbox.read("root.rs").contains("mool::unboxed::<NodeFullBoxes>("));
    rustc(&sandbox, &["-Cdebug-assertions=no"]);
    let printed = Ending::printing(
        "b1 true Big 11\nb0 false Small 11\nc2 false Big 11\nc1 true Big 11\nc0 false Small 11\n",
    );
    assert_eq!(Ending::from(Command::new(sandbox.path("root")).output().unwrap()), printed);
}

#[test]
fn counting_in_a_map_searches_once_and_copies_only_new_keys() {
    let sandbox = Sandbox::with(&[("counts.mool", include_str!("programs/counts.mool"))]);
    let rust = sandbox.call(&["build", "counts.mool"]).stdout;
    let (program, _) = rust.split_once("pub mod mool").unwrap();
    let calls = ["mool::update_text(", "mool::update(", "unwrap_or(", "clone", "mool::words("];
    assert_eq!(calls.map(|call| program.matches(call).count()), [3, 4, 2, 0, 0], "{program}");
    let ending = sandbox.call(&["run", "counts.mool"]);
    assert_eq!(ending.stdout, "a,b,c,d 15,13,4,5\n1,2,3 -6,2,3\n3\n");
    assert!(ending.stderr.ends_with("counts.mool:35: division by zero\n"), "{ending:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn only_a_thread_that_can_recurse_takes_a_deep_stack() {
    let sandbox = Sandbox::with(&[("stacks.mool", include_str!("programs/stacks.mool"))]);
    assert_eq!(sandbox.call(&["build", "stacks.mool", "-o", "root.rs"]), Ending::printing(""));
    let rust = sandbox.read("root.rs");
    let calls = ["mool::spawn(", "mool::spawn_shallow("];
    assert_eq!(calls.map(|call| rust.matches(call).count()), [1, 3], "{rust}");
    rustc(&sandbox, &[]);
    let mut capped = Command::new("sh");
    capped.args(["-c", r#"ulimit -v 8000000 && exec "$0""#]).arg(sandbox.path("root"));
    // Each of glibc's arenas takes address space too, and it makes eight for each core.
    capped.env("MALLOC_ARENA_MAX", "16");
    assert_eq!(Ending::from(capped.output().unwrap()), Ending::printing("100000\n"));
}

#[test]
fn a_thread_that_calls_rust_takes_a_deep_stack() {
    let program = r#"extern int larger(int a, int b) = "std::cmp::max";
        class Main { void main() { spawn println(larger(1, 2)); } }"#;
    let built = Sandbox::with(&[]).call_with_input(&["build", "-"], program);
    assert!(built.stdout.contains("mool::spawn("), "{built:?}");
}
