//! `run`: its cache, its exit status, and what it makes of rustc's errors.

use std::fs::File;
use std::time::{Duration, SystemTime};

use mool_front::load::Encoding;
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

    // Running a program counts as a use.
    let name = cached(&sandbox).into_iter().max_by_key(String::len).unwrap();
    let program = sandbox.path(&format!("cache/mool2rust/{name}"));
    let long_ago = SystemTime::now() - Duration::from_secs(1_000_000);
    let opened = File::options().read(true).write(cfg!(windows)).open(&program);
    opened.unwrap().set_modified(long_ago).unwrap();
    assert_eq!(run_without_rustc(&sandbox, &["run", "a.mool"]), Ending::printing("hello\n"));
    assert!(program.metadata().unwrap().modified().unwrap() > long_ago);
}

#[test]
fn the_programs_status_is_passed_on_with_no_cache() {
    let sandbox = Sandbox::with(&[
        ("cache", "a file where the folder would be"),
        (
            "a.mool",
            r#"import "b.rs"; extern void stop() = "b::stop";
            class Main { void main() { stop(); } }"#,
        ),
        ("b.rs", "pub fn stop() { std::process::exit(300) }"),
    ]);
    let status = if cfg!(windows) { 300 } else { 300 % 256 };
    assert_eq!(sandbox.call(&["run", "a.mool"]).status, Some(status));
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
    errors_in(&Sandbox::with(&[("a.mool", mool), ("lib/net.rs", rust)]))
}

fn errors_in(sandbox: &Sandbox) -> Vec<Value> {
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
fn an_error_in_the_rust_of_a_mool_file_is_reported_at_its_line() {
    let mool = include_str!("../macros/programs/wrong_rust.txt");
    let marked = (1..).zip(mool.lines()).filter(|(_, line)| line.ends_with("//~"));
    let wanted = marked.map(|(line, _)| json!(["extern-mismatch", "a.mool", line]));
    assert_eq!(errors_of(mool, ""), Vec::from_iter(wanted));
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

#[test]
fn what_an_imported_file_draws_in_is_found_and_is_part_of_the_key() {
    let mool = r#"import "../a lib/help.rs"; extern string text() = "help::text";
        class Main { void main() { println(text()); } }"#;
    let help = r#"mod inner;
        pub fn text() -> String {
            let mood = option_env!("MOOL_TEST_MOOD").unwrap_or("calm");
            format!("{} {} {mood}", inner::FILE, include_str!("../data.txt"))
        }"#;
    let sandbox = Sandbox::with(&[
        ("app/a.mool", mool),
        ("a lib/help.rs", help),
        ("a lib/inner.rs", "pub const FILE: &str = file!();"),
        ("data.txt", "one"),
    ]);
    let arguments = ["run", "app/a.mool"];
    let printed = Ending::printing("a lib/inner.rs one calm\n");
    assert_eq!(sandbox.call(&arguments), printed);
    assert_eq!(run_without_rustc(&sandbox, &arguments), printed);

    let wants_rustc = |folder: &str, variable: &str| {
        let mut command = sandbox.command(&arguments);
        command.current_dir(sandbox.path(folder)).env(variable, "set");
        let ending = Ending::from(command.env("PATH", "").env_remove("RUSTC").output().unwrap());
        ending.stderr.starts_with("error: cannot find `rustc`")
    };
    assert!(!wants_rustc("", "UNUSED") && wants_rustc("", "MOOL_TEST_MOOD"));
    for file in ["a lib/inner.rs", "data.txt"] {
        let text = sandbox.read(file);
        sandbox.write(file, format!("\n{text}"));
        assert!(wants_rustc("", "UNUSED"), "{file}");
        sandbox.write(file, text);
    }
    sandbox.write("copy/app/a.mool", mool);
    sandbox.write("copy/a lib/help.rs", help);
    assert!(wants_rustc("copy", "UNUSED"));

    sandbox.write("data.txt", "two");
    assert_eq!(sandbox.call(&arguments), Ending::printing("a lib/inner.rs two calm\n"));
}

#[test]
fn an_error_is_located_in_every_rust_file_however_it_is_saved() {
    // The error ends its line, so a position that counts the mark would be on the next one.
    let wrong = "const N: i64 =\n\"\"\n;\n\n\n";
    let sandbox = Sandbox::with(&[
        (
            "a.mool",
            r#"import "lib/marked.rs"; import "wide.rs"; import "a=b/odd.rs"; class Main {}"#,
        ),
        ("lib/marked.rs", &format!("\u{FEFF}{wrong}mod inner;")),
        ("lib/inner.rs", &format!("\u{FEFF}{}", wrong.replace('\n', "\r\n"))),
        ("a=b/odd.rs", wrong),
    ]);
    sandbox.write("wide.rs", Encoding::Utf16Little.encode(wrong));
    let files = ["lib/marked.rs", "wide.rs", "a=b/odd.rs", "lib/inner.rs"];
    assert_eq!(errors_in(&sandbox), files.map(|file| json!(["bad-import", file, 2])));
}

#[test]
fn a_missing_module_is_told_where_it_should_lie() {
    let sandbox = Sandbox::with(&[
        ("a.mool", r#"import "help.rs"; class Main {}"#),
        ("help.rs", "mod inner;"),
    ]);
    let stderr = sandbox.call(&["run", "a.mool"]).stderr;
    assert!(stderr.contains("--> help.rs:1:1") && stderr.contains("lie beside it"), "{stderr}");
}
