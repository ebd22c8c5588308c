//! What all the commands share, seen through `check`: input, exit statuses and message formats.

use serde_json::{Value, json};

use crate::common::Ending;
use crate::common::sandbox::Sandbox;

const MISSPELT: &str = "class Door {}\nclass Hall {\n    /* é𝄞 */ Doro door;\n}\n";

/// The lines of `--message-format json`.
pub fn records(ending: &Ending) -> Vec<Value> {
    ending.stderr.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

#[test]
fn several_files_and_standard_input_form_one_program() {
    let sandbox = Sandbox::with(&[("a.mool", "class A { B b; }"), ("b.mool", "class B { C c; }")]);
    let all = ["check", "a.mool", "-", "b.mool", "./a.mool", "-"];
    assert_eq!(sandbox.call_with_input(&all, "class C {}"), Ending::printing(""));
    assert_eq!(sandbox.call(&["check", "a.mool"]).status, Some(1));
}

#[test]
fn an_error_is_plain_text_in_a_pipe_and_points_to_explain() {
    let ending = Sandbox::with(&[]).call_with_input(&["check", "-"], MISSPELT);
    assert_eq!((ending.status, &*ending.stdout), (Some(1), ""));
    assert!(ending.stderr.contains("--> <stdin>:3:14\n"), "{}", ending.stderr);
    assert!(ending.stderr.ends_with("`mool2rust explain unknown-name`.\n"));
    assert!(!ending.stderr.contains('\u{1B}'));
}

#[test]
fn colour_can_be_forced() {
    let sandbox = Sandbox::with(&[("a.mool", MISSPELT)]);
    let mut command = sandbox.command(&["check", "a.mool"]);
    let output = command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output().unwrap();
    assert!(output.stderr.contains(&0x1B));
}

#[test]
fn json_has_the_documented_fields() {
    let sandbox = Sandbox::with(&[("a \"b\".mool", MISSPELT)]);
    let ending = sandbox.call(&["check", "--message-format", "json", "a \"b\".mool"]);
    let [record] = &records(&ending)[..] else { panic!("{ending:?}") };
    let fields = ["severity", "code", "file", "line", "column", "end_line", "end_column"];
    let values = Value::from_iter(fields.map(|field| record[field].clone()));
    assert_eq!(values, json!(["error", "unknown-name", "a \"b\".mool", 3, 14, 3, 18]));
    assert_eq!(record["fix"]["replacement"], "Door");
    assert!(record["message"].as_str().unwrap().contains("`Doro`"));
    assert!(record["rendered"].as_str().unwrap().starts_with("error[unknown-name]"));
}

#[test]
fn an_unreadable_file_is_status_2_in_either_format() {
    let sandbox = Sandbox::with(&[("folder/a.mool", "")]);
    for file in ["missing.mool", "folder"] {
        let ending = sandbox.call(&["check", file]);
        assert_eq!((ending.status, ending.stderr.lines().count()), (Some(2), 1));
        assert!(ending.stderr.starts_with(&format!("error: cannot read `{file}`: ")));

        let ending = sandbox.call(&["--message-format=json", "check", file]);
        assert_eq!((ending.status, &records(&ending)[0]["severity"]), (Some(2), &json!("error")));
    }
}

#[test]
fn a_wrong_call_is_status_2() {
    let calls: [&[&str]; 5] =
        [&[], &["check"], &["chekc", "a"], &["check", "--fast", "a"], &["explain", "nothing"]];
    for arguments in calls {
        let ending = Sandbox::with(&[]).call(arguments);
        assert_eq!((ending.status, &*ending.stdout), (Some(2), ""), "{arguments:?}");
    }
}

#[test]
fn a_closed_standard_error_leaves_the_status() {
    let sandbox = Sandbox::with(&[("a.mool", MISSPELT)]);
    let (_, closed) = std::io::pipe().map(|(reader, writer)| (drop(reader), writer)).unwrap();
    let status = sandbox.command(&["check", "a.mool"]).stderr(closed).status().unwrap();
    assert_eq!(status.code(), Some(1));
}

#[test]
fn completions_know_the_commands_and_the_codes() {
    for shell in ["bash", "zsh"] {
        let script = Sandbox::with(&[]).call(&["completions", shell]).stdout;
        assert!(script.contains("message-format") && script.contains("untested-choice"), "{shell}");
    }
}

#[test]
fn a_rust_file_has_its_attributes_and_macros_checked() {
    let door = "struct Hinge;
#[mool::class(Door = lin{new; lin{shut; end}})]
impl Hinge { fn new() -> Self { Hinge } fn shut(self) {} }
mod hall { mool::mool! { class Hall { int size() { 1; } } } }";
    // A body is not read, so one with many `<<` does not seem to be nested deeply.
    let door = &door.replace("(self) {}", &format!("(self) {{ [{}]; }}", "1 << n, ".repeat(2_000)));
    let wrong = door.replace("lin{shut", "lin{shtu").replace("{ 1; }", "{ true; }");
    let sandbox = Sandbox::with(&[("door.rs", door), ("wrong.rs", &wrong)]);
    assert_eq!(sandbox.call(&["check", "door.rs"]), Ending::printing(""));

    let ending = sandbox.call(&["check", "--message-format", "json", "door.rs", "wrong.rs"]);
    assert_eq!(ending.status, Some(1));
    let place = |it: &Value| json!([it["file"], it["line"], it["code"]]);
    let places: Vec<Value> = records(&ending).iter().map(place).collect();
    assert_eq!(
        places,
        [json!(["wrong.rs", 2, "bad-usage"]), json!(["wrong.rs", 4, "type-mismatch"])]
    );
}
