//! `build`: the file that it makes, and how that is written.

use std::process::Command;

use crate::common::Ending;
use crate::common::sandbox::Sandbox;

const HELLO: &str = r#"class Main { void main() { println("hello"); } }"#;

/// Has an import, an extern, names outside ASCII, and text that would be code if it were copied.
const AWKWARD: &str = "import \"net.rs\";
extern int port() = \"net::port\";
/// Ends */ a \"comment\" {} \u{202E}
/**/ class Tür {
    usage lin{öffne; end};
    /** Two
     * /* lines */
    void öffne() { int π = port(); int ор = 1; println(\"{} \\\" */ \u{202E}\" ++ π ++ ор); }
}
class Main { void main() { new Tür().öffne(); } }";
const NET: &str = "//! A file.\npub fn port() -> i64 { 80 }\nfn unused() {} // no line end";

fn rustc(sandbox: &Sandbox, file: &str, flags: &[&str]) {
    let mut rustc = Command::new("rustc");
    rustc.arg(sandbox.path(file)).arg("--out-dir").arg(sandbox.path("")).arg("-Dwarnings");
    let ending = Ending::from(rustc.args(flags).output().unwrap());
    assert_eq!(ending, Ending::printing(""), "{file} {flags:?}");
}

#[test]
fn the_output_is_a_program_a_library_and_a_module_in_both_editions() {
    let name = if cfg!(unix) { "a \"{}\"\n.mool" } else { "a {}.mool" };
    let sandbox = Sandbox::with(&[(name, AWKWARD), ("net.rs", NET), ("empty.mool", "")]);
    assert_eq!(sandbox.call(&["build", name, "-o", "out.rs"]), Ending::printing(""));
    assert_eq!(sandbox.call(&["build", "empty.mool", "-o", "empty.rs"]), Ending::printing(""));
    sandbox.write("net.rs", "the output must not need this file");
    sandbox.write("user.rs", "mod empty;\nmod out;\nfn main() {}");
    for edition in ["--edition=2021", "--edition=2024"] {
        rustc(&sandbox, "user.rs", &[edition, "--emit=metadata"]);
        rustc(&sandbox, "out.rs", &[edition, "--emit=metadata", "--crate-type=lib"]);
    }
    rustc(&sandbox, "out.rs", &["--edition=2021"]);
    let ending = Ending::from(Command::new(sandbox.path("out")).output().unwrap());
    assert_eq!(ending, Ending::printing("{} \" */ \u{202E}801\n"));
}

#[test]
fn a_crate_root_allows_names_that_look_alike() {
    let sandbox =
        Sandbox::with(&[("a.mool", "class A { int m(int a, int α, int µ) { a + α + µ; } }")]);
    assert_eq!(sandbox.call(&["build", "a.mool", "-o", "out.rs"]), Ending::printing(""));
    rustc(&sandbox, "out.rs", &["--edition=2021", "--emit=metadata", "--crate-type=lib"]);
}

#[test]
fn standard_output_gets_what_the_file_would() {
    let sandbox = Sandbox::with(&[("a.mool", AWKWARD), ("net.rs", NET), ("out.rs", "old")]);
    sandbox.call(&["build", "a.mool", "-o", "out.rs"]);
    assert_eq!(sandbox.call(&["build", "a.mool"]), Ending::printing(&sandbox.read("out.rs")));
}

#[test]
fn a_failed_build_leaves_the_folder_as_it_was() {
    let sandbox = Sandbox::with(&[("bad.mool", "class {"), ("a.mool", HELLO), ("out.rs", "old")]);
    assert_eq!(sandbox.call(&["build", "bad.mool", "-o", "out.rs"]).status, Some(1));
    assert_eq!(sandbox.call(&["build", "none.mool", "-o", "out.rs"]).status, Some(2));
    for output in ["none/out.rs", ".", "out.rs/"] {
        let ending = sandbox.call(&["build", "a.mool", "-o", output]);
        assert!(ending.status == Some(2) && ending.stderr.contains("cannot write"), "{ending:?}");
    }
    assert_eq!(sandbox.read("out.rs"), "old");
    assert_eq!(sandbox.path("").read_dir().unwrap().count(), 3);
}

#[test]
#[cfg(unix)]
fn an_input_is_never_written_over() {
    let files = [("a.mool", "import \"b.mool\"; import \"c.rs\";"), ("b.mool", ""), ("c.rs", "")];
    let sandbox = Sandbox::with(&files);
    std::os::unix::fs::symlink("a.mool", sandbox.path("soft.rs")).unwrap();
    std::fs::hard_link(sandbox.path("b.mool"), sandbox.path("hard.rs")).unwrap();
    for output in ["a.mool", "./b.mool", "c.rs", "soft.rs", "hard.rs"] {
        let ending = sandbox.call(&["build", "a.mool", "-o", output]);
        assert!(ending.status == Some(2) && ending.stderr.contains("own files"), "{ending:?}");
    }
    let redirected = std::fs::File::open(sandbox.path("a.mool")).unwrap();
    let mut command = sandbox.command(&["build", "-", "-o", "a.mool"]);
    assert_eq!(command.stdin(redirected).output().unwrap().status.code(), Some(2));
    for (name, text) in files {
        assert_eq!(sandbox.read(name), text);
    }
}

#[test]
#[cfg(unix)]
fn an_output_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let sandbox = Sandbox::with(&[("a.mool", HELLO), ("real/out.rs", "old")]);
    symlink("real/out.rs", sandbox.path("link.rs")).unwrap();
    std::fs::set_permissions(sandbox.path("link.rs"), PermissionsExt::from_mode(0o640)).unwrap();
    assert_eq!(sandbox.call(&["build", "a.mool", "-o", "link.rs"]), Ending::printing(""));
    assert!(sandbox.path("link.rs").is_symlink() && sandbox.read("real/out.rs").contains("hello"));
    assert_eq!(sandbox.path("link.rs").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn a_closed_pipe_is_a_quiet_exit() {
    let sandbox = Sandbox::with(&[("a.mool", HELLO)]);
    for arguments in [["build", "a.mool"], ["explain", "limit"], ["completions", "fish"]] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox.command(&arguments).stdout(writer).output().unwrap();
        assert_eq!(Ending::from(output), Ending::printing(""), "{arguments:?}");
    }
}
