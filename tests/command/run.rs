//! `run`: its cache, its exit status, and what it makes of rustc's errors.

use std::fs::File;
use std::time::{Duration, SystemTime};

use serde_json::{Value, json};

use crate::check::records;
use crate::common::Ending;
use crate::common::sandbox::Sandbox;

const HELLO: &str = r#"class Main { void main() { println("hello"); } }"#;

fn run_without_rustc(sandbox: &Sandbox, arguments: &[&str]) -> Ending {
    let mut command = sandbox.command(arguments);
    command.env("PATH", sandbox.path("nowhere")).env_remove("RUSTC").output().unwrap().into()
}

fn cached(sandbox: &Sandbox) -> Vec<String> {
    let entries = sandbox.path("cache/mool2rust").read_dir().unwrap();
    entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect()
}

#[test]
fn rustc_is_needed_only_when_something_has_changed() {
    let sandbox = Sandbox::with(&[
        ("a.mool", r#"import "b.mool"; class Main { void main() { println(number()); } }"#),
        ("b.mool", r#"import "c.rs"; extern int number() = "c::number";"#),
        ("c.rs", "pub fn number() -> i64 { 1 }"),
    ]);
    assert_eq!(sandbox.call(&["run", "a.mool"]), Ending::printing("1\n"));
    assert_eq!(run_without_rustc(&sandbox, &["run", "a.mool"]), Ending::printing("1\n"));

    let wants_rustc = |arguments: &[&str]| {
        let ending = run_without_rustc(&sandbox, arguments);
        ending.status == Some(2) && ending.stderr.starts_with("error: cannot find `rustc`")
    };
    assert!(wants_rustc(&["run", "a.mool", "--release"]));
    for file in ["a.mool", "b.mool", "c.rs"] {
        let text = sandbox.read(file);
        sandbox.write(file, format!("\n{text}"));
        assert!(wants_rustc(&["run", "a.mool"]), "{file}");
        sandbox.write(file, text);
    }
    assert_eq!(cached(&sandbox).len(), 1);
}

#[test]
fn runs_at_once_share_the_cache_and_a_damaged_program_is_made_again() {
    let sandbox = Sandbox::with(&[("a.mool", HELLO)]);
    let runs = [(); 2].map(|()| sandbox.command(&["run", "a.mool"]).spawn().unwrap());
    for run in runs {
        assert_eq!(Ending::from(run.wait_with_output().unwrap()), Ending::printing("hello\n"));
    }
    let [program] = &cached(&sandbox)[..] else { panic!("{:?}", cached(&sandbox)) };
    sandbox.write(&format!("cache/mool2rust/{program}"), "damaged");
    assert_eq!(sandbox.call(&["run", "a.mool"]), Ending::printing("hello\n"));
}

#[test]
fn the_cache_drops_the_programs_that_were_used_longest_ago() {
    let sandbox = Sandbox::with(&[("a.mool", HELLO), ("cache/mool2rust/notes", "")]);
    for age in 1..=120 {
        let file = File::create(sandbox.path(&format!("cache/mool2rust/program-{age}"))).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(age * 60)).unwrap();
    }
    assert_eq!(sandbox.call(&["run", "a.mool"]), Ending::printing("hello\n"));
    let has = |name: &str| cached(&sandbox).iter().any(|other| other == name);
    assert!(has("notes") && has("program-99") && !has("program-100"));
    assert_eq!(cached(&sandbox).len(), 101);
}

#[test]
fn a_fault_is_status_101_even_with_no_cache() {
    let divides = "class Main { void main() {\nprintln(1);\nint n = 0; println(1 / n); } }";
    let sandbox = Sandbox::with(&[("cache", "a file where the folder would be")]);
    let ending = sandbox.call_with_input(&["run", "-", "--release"], divides);
    assert_eq!((ending.status, &*ending.stdout), (Some(101), "1\n"));
    assert!(ending.stderr.starts_with("fault: <stdin>:3: "), "{}", ending.stderr);
}

#[test]
fn the_program_gets_standard_input_and_a_panic_names_the_imported_file() {
    let rust = "pub fn echo() {\n    let line = std::io::stdin().lines().next();\n    \
                panic!(\"{}\", line.unwrap().unwrap());\n}";
    let mool = r#"import "src/main.rs"; extern void echo() = "main::echo";
        class Main { void main() { echo(); } }"#;
    let sandbox = Sandbox::with(&[("a.mool", mool), ("src/main.rs", rust)]);
    let ending = sandbox.call_with_input(&["run", "a.mool"], "typed\n");
    assert_eq!(
        (ending.status, &*ending.stderr),
        (Some(101), "fault: src/main.rs:3: panic: typed\n")
    );
}

#[test]
fn a_library_or_a_refused_program_is_not_compiled() {
    let sandbox = Sandbox::with(&[("library.mool", "class A {}"), ("bad.mool", "class Main {")]);
    let ending = run_without_rustc(&sandbox, &["run", "library.mool"]);
    assert!(ending.status == Some(2) && ending.stderr.contains("`Main`"), "{ending:?}");
    assert_eq!(run_without_rustc(&sandbox, &["run", "bad.mool"]).status, Some(1));
}

fn errors_of(mool: &str, rust: &str) -> Vec<Value> {
    let sandbox = Sandbox::with(&[("a.mool", mool), ("lib/net.rs", rust)]);
    let ending = sandbox.call(&["run", "--message-format=json", "a.mool"]);
    assert_eq!(ending.status, Some(1), "{ending:?}");
    records(&ending).iter().map(|it| json!([it["code"], it["file"], it["line"]])).collect()
}

#[test]
fn a_mismatch_is_reported_once_at_its_declaration() {
    let mool = r#"import "lib/net.rs";
        extern int port() = "net::port";
        extern bool host() = "net::host";
        extern class Socket = "net::Socket" {
            usage lin{Socket; lin{send; lin{close; end}}};
            Socket();
            void send(int byte);
            void close();
        }
        class Main {}"#;
    let rust = "pub fn port() -> i64 { 80 }
        pub fn host() -> String { String::new() }
        pub struct Socket;
        impl Socket { pub fn new() -> Self { Self } pub fn close(self) {} }";
    let at = |line| json!(["extern-mismatch", "a.mool", line]);
    assert_eq!(errors_of(mool, rust), [at(3), at(7)]);
}

#[test]
fn a_type_that_is_missing_or_not_send_is_reported_at_its_declaration() {
    for path in ["net::Missing", "std::rc::Rc<i64>"] {
        let mool = format!(
            "import \"lib/net.rs\";\nextern type Thing = \"{path}\";\n\
             class Main {{ void keep(Thing thing) {{ spawn {{ Thing mine = thing; }} }} }}"
        );
        assert_eq!(errors_of(&mool, ""), [json!(["extern-mismatch", "a.mool", 2])], "{path}");
    }
}

#[test]
fn an_error_in_an_imported_rust_file_is_reported_there() {
    let mool = r#"import "lib/net.rs"; class Main {}"#;
    for rust in
        ["// é\r\n\r\nfn f() -> i64 { \"\" }", "\n\nfn f() { println!(\"{}\", ()); }", "\n\n}"]
    {
        assert_eq!(errors_of(mool, rust), [json!(["bad-import", "lib/net.rs", 3])], "{rust}");
    }
}
