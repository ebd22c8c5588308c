//! What an audit shows, and its exit status.

use std::fs;

use crate::common::{Ending, repository};
use crate::project::{LEAK, Lines, Project, RUNTIME, manifest};

const SESSION: &str =
    "class Session { usage Open where Open = lin{logout; end}; void logout() {} }";

/// The text of each code fence of a page that has exactly these words.
fn fences(page: &str, words: &str) -> Vec<String> {
    let text = fs::read_to_string(repository().join("docs").join(page)).unwrap();
    let starts =
        text.split(&format!("```{words}\n")).skip(1).map(str::to_owned).collect::<Vec<_>>();
    starts.iter().map(|rest| rest.split("```").next().unwrap().to_owned()).collect()
}

fn with_macros(name: &str, files: &[(&str, &str)]) -> Project {
    Project::with_macros(&manifest(name, RUNTIME), files)
}

#[test]
fn the_readme_shows_what_the_audit_says() {
    let fence = |words| fences("../README.md", words).remove(0);
    let class = fence("rust,ignore,file=upload.rs");
    let save = fence("rust,ignore,file=save.rs");
    let root = "mod upload; use upload::Upload; pub mod save;";
    let project = with_macros(
        "readme",
        &[("src/lib.rs", root), ("src/upload.rs", &class), ("src/save.rs", &save)],
    );
    let Ending { status, stdout, stderr } = project.audit_as_text(&[]);
    assert_eq!((status, &*stdout), (Some(1), ""), "{stderr}");
    assert!(stderr.contains("Checking readme"), "{stderr}");
    assert!(stderr.contains(&fence("text,from=audit")), "{stderr}");
}

#[test]
fn the_guides_leak_is_found_and_its_repair_is_clean() {
    let leaking = fences("protocols.md", "rust").pop().unwrap();
    let leaking = leaking.replace("as_bytes())?;", "as_bytes())?; // lost");
    let project = with_macros("guide", &[("src/main.rs", &leaking)]);
    project.audit(&[]).assert_leaks(project.marked(&["src/main.rs"]));

    let report = leaking.find("fn report").unwrap()..leaking.find("fn main").unwrap();
    let mut mended = leaking;
    mended.replace_range(report, &fences("protocols.md", "rust,ignore")[0]);
    project.write("src/main.rs", mended);
    project.audit(&["--deny-warnings"]).assert_leaks(Lines::new());
}

#[test]
fn a_warning_fails_only_if_denied_and_a_comment_silences_it() {
    let project = Project::small("warned", "pub mod serve;");
    project.generate("src/job.rs", SESSION);
    let write = |code: &str| project.write("src/serve.rs", format!("use crate::*;\n{code}"));

    write(&fences("errors.md", "rust,warning=untracked")[0]);
    let (allowed, denied) = (project.audit(&[]), project.audit(&["--deny-warnings"]));
    assert_eq!(allowed.lines("untracked"), [("src/serve.rs".to_owned(), 3)].into());
    assert_eq!((allowed.status, denied.status), (Some(0), Some(1)));
    assert_eq!(allowed.records, denied.records);

    write(fences("errors.md", "rust").last().unwrap());
    project.audit(&["--deny-warnings"]).assert_leaks(Lines::new());
}

#[test]
fn each_run_reports_the_code_as_it_is_then() {
    let project = Project::small("edited", LEAK);
    let first = project.audit(&[]);
    first.assert_leaks(project.marked(&["src/lib.rs"]));
    assert_eq!(project.audit(&[]), first);

    let leaking = project.read("src/lib.rs");
    let edit = |old, new| project.write("src/lib.rs", leaking.replace(old, new));
    edit("    let job", "\n\n    let job");
    project.audit(&[]).assert_leaks(project.marked(&["src/lib.rs"]));
    edit("    let number", "    // mool: allow(unfinished) it is only a test\n    let number");
    project.audit(&[]).assert_leaks(Lines::new());

    edit("other?;", "other;");
    project.audit(&[]).assert_trouble("error[E0308]");
    let Ending { status, stderr, .. } = project.audit_as_text(&[]);
    assert!(status == Some(2) && stderr.contains("error[E0308]"), "{stderr}");
}

#[test]
fn a_finding_marks_its_place_however_the_file_is_saved() {
    let function = "use crate::Job; pub fn f(größe: Option<u8>) -> Option<()> { let job = Job::new();\n\
        \t/* 漢字 🦀 */\tgröße?; job.finish(); None }\n";
    let one_line = function.replace('\n', " ");
    let forms = [
        ("plain", function.to_owned(), (2, 18)),
        ("crlf", function.replace('\n', "\r\n"), (2, 18)),
        ("lone_cr", function.replacen(' ', "\r", 1), (2, 18)),
        ("bom", format!("\u{feff}{one_line}"), (1, 100)),
    ];
    let module = |name| format!("#[path = \"a folder/{name} (é).rs\"] pub mod {name};\n");
    let project = Project::small("saved", &String::from_iter(forms.iter().map(|it| module(it.0))));
    for (name, text, _) in &forms {
        project.write(&format!("src/a folder/{name} (é).rs"), text);
    }
    let verdict = project.audit(&[]);
    assert_eq!(verdict.records.len(), forms.len(), "{}", verdict.rendered());
    for (name, _, (line, column_of_mark)) in forms {
        let is_in_file = |it: &&serde_json::Value| {
            it["file"].as_str().unwrap().ends_with(&format!("{name} (é).rs"))
        };
        let record = verdict.records.iter().find(is_in_file).expect(name);
        assert_eq!(record["end_line"], line, "{name}");
        assert_eq!(record["end_column"], column_of_mark + 1, "{name}");
        assert!(record["rendered"].as_str().unwrap().contains("größe?;"), "{record}");
    }
}

#[test]
fn a_finding_names_the_field_and_needs_no_constructor_of_its_struct() {
    let code = "
        pub struct Pair { first: Job<job::Open>, second: Job<job::Open> }
        pub fn pair() -> Pair { Pair { first: Job::new(), second: Job::new() } }
        pub fn close(pair: Pair, step: Option<u8>) -> Option<()> {
            pair.first.finish();
            step?; // lost
            pair.second.finish();
            None
        }
        pub struct BuiltElsewhere { pub name: String, pub job: Job<job::Open> }
        pub fn end(given: BuiltElsewhere, step: Option<u8>) -> Option<()> {
            step?; // lost
            given.job.finish();
            None
        }";
    let project = Project::small("fields", code);
    let verdict = project.audit(&[]);
    verdict.assert_leaks(project.marked(&["src/lib.rs"]));
    assert!(verdict.rendered().contains("in `pair.second` is lost"), "{}", verdict.rendered());
}

#[test]
fn every_finding_is_shown_however_many_there_are() {
    let leak = |number| format!("pub fn leak_{number}() {{ let _job = Job::new(); }} // lost\n");
    let project = Project::small("many", &(0..120).map(leak).collect::<String>());
    project.audit(&[]).assert_leaks(project.marked(&["src/lib.rs"]));
}
