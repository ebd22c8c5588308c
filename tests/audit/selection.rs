//! Cargo's ways to choose packages, features and targets.

use std::process::Command;

use crate::common::Ending;
use crate::project::{JOB, LEAK, Lines, Project, RUNTIME, Verdict, manifest};

#[test]
fn only_the_chosen_packages_get_findings() {
    let caller = format!("use pick_base::Job;\n{LEAK}");
    let project = Project::with(&[
        ("Cargo.toml", "[workspace]\nresolver = \"3\"\nmembers = [\"base\", \"top\", \"derive\"]\ndefault-members = [\"top\"]"),
        ("base/Cargo.toml", &manifest("pick-base", RUNTIME)),
        ("base/src/lib.rs", &format!("include!(\"job.rs\");\n{LEAK}")),
        ("top/Cargo.toml", &manifest("pick-top", "pick-base.path = \"../base\"\npick-derive.path = \"../derive\"")),
        ("top/src/lib.rs", &format!("pick_derive::nothing!();\n{caller}")),
        ("derive/Cargo.toml", &manifest("pick-derive", "[lib]\nproc-macro = true")),
        (
            "derive/src/lib.rs",
            "use proc_macro::TokenStream;
            #[proc_macro] pub fn nothing(none: TokenStream) -> TokenStream { println!(\"{{\"); none }",
        ),
    ]);
    project.generate("base/src/job.rs", JOB);
    let (base, top) = ("base/src/lib.rs", "top/src/lib.rs");
    // `base` is compiled as a dependency first, and is fresh when it is chosen.
    let choices: [(&[&str], &[&str]); 8] = [
        (&[], &[top]),
        (&["-p", "pick-base"], &[base]),
        (&["-p", "pick-base@0.1.0"], &[base]),
        (&["-p", "pick-derive"], &[]),
        (&["-p", "pick-base", "--package", "pick-top"], &[base, top]),
        (&["-p", "pick-*"], &[base, top]),
        (&["--workspace"], &[base, top]),
        (&["--manifest-path", "base/Cargo.toml"], &[base]),
    ];
    for (flags, files) in choices {
        project.audit(flags).assert_leaks(project.marked(files));
    }
    Verdict::of(project.audit_command(&[]).current_dir(project.path("base")))
        .assert_leaks([("src/lib.rs".to_owned(), 5)].into());
    project.audit(&["-p", "absent"]).assert_trouble("absent");
}

#[test]
fn features_and_targets_choose_the_code() {
    let gated =
        "#[cfg(feature = \"usual\")] pub mod usual;\n#[cfg(feature = \"extra\")] pub mod extra;";
    let project = Project::small("gated", gated);
    let features = "[features]\ndefault = [\"usual\"]\nusual = []\nextra = []";
    project.write("Cargo.toml", project.read("Cargo.toml") + features);
    let (usual, extra, test) = ("src/usual.rs", "src/extra.rs", "tests/test.rs");
    for (file, owner) in [(usual, "crate"), (extra, "crate"), (test, "gated")] {
        project.write(file, format!("use {owner}::Job;\n{LEAK}"));
    }
    let choices: [(&[&str], &[&str]); 6] = [
        (&[], &[usual]),
        (&["--no-default-features"], &[]),
        (&["--no-default-features", "--features", "extra"], &[extra]),
        (&["--all-features"], &[usual, extra]),
        (&["--all-targets"], &[usual, test]),
        (&["--target", "host-tuple"], &[usual]),
    ];
    for (flags, files) in choices {
        let verdict = project.audit(flags);
        verdict.assert_leaks(project.marked(files));
        assert_eq!(verdict.records.len(), files.len(), "a library and its tests share findings");
    }
    project.audit(&["--target", "no-such-target"]).assert_trouble("no-such-target");
}

#[test]
fn a_class_of_a_registry_is_known_through_a_crate_that_never_names_the_runtime() {
    let sources =
        "[source.crates-io]\nreplace-with = \"here\"\n[source.here]\ndirectory = \"vendor\"";
    let patch =
        format!("facade = \"0.1\"\nplain = \"0.1\"\n[patch.crates-io]\n{RUNTIME}\n[workspace]");
    let project = Project::with(&[
        (".cargo/config.toml", sources),
        ("Cargo.toml", &manifest("fetcher", &patch)),
        ("src/lib.rs", &format!("use facade::Job;\n{LEAK}")),
        ("vendor/facade/Cargo.toml", &manifest("facade", "jobs = \"0.1\"")),
        ("vendor/facade/src/lib.rs", "pub use jobs::Job;"),
        (
            "vendor/jobs/Cargo.toml",
            &manifest("jobs", "mool-lang = { version = \"0.1\", default-features = false }"),
        ),
        ("vendor/jobs/src/lib.rs", &format!("include!(\"job.rs\");\n{LEAK}")),
        ("vendor/plain/Cargo.toml", &manifest("plain", "")),
        ("vendor/plain/src/lib.rs", ""),
    ]);
    project.generate("vendor/jobs/src/job.rs", JOB);
    for name in ["facade", "jobs", "plain"] {
        project.write(&format!("vendor/{name}/.cargo-checksum.json"), r#"{"files":{}}"#);
    }
    Verdict::of(project.audit_command(&[]).env("CARGO_TARGET_DIR", project.path("out")))
        .assert_leaks(project.marked(&["src/lib.rs"]));

    let pattern = format!("{}/mool-audit/*/build/**/*.mir", project.path("out").display());
    let name =
        |path: std::path::PathBuf| path.file_name()?.to_str()?.split('-').next().map(str::to_owned);
    let mut printed: Vec<_> = glob::glob(&pattern).unwrap().flatten().filter_map(name).collect();
    printed.sort();
    assert_eq!(printed, ["facade", "fetcher", "jobs"]);
}

#[test]
fn cargo_mool_audit_is_the_same_command() {
    let project = Project::small("through-cargo", LEAK);
    let direct = project.audit_command(&[]);
    let programs = std::path::Path::new(env!("CARGO_BIN_EXE_cargo-mool")).parent().unwrap();
    // Cargo looks in its own `bin` first, unless that is on the `PATH`.
    let path = std::env::var_os("PATH").unwrap();
    let path = std::iter::once(programs.to_owned()).chain(std::env::split_paths(&path));
    let mut cargo = Command::new(env!("CARGO"));
    cargo.arg("mool").args(direct.get_args()).current_dir(project.path(""));
    cargo.envs(direct.get_envs().filter_map(|(name, value)| Some((name, value?))));
    cargo.env("PATH", std::env::join_paths(path).unwrap());
    Verdict::of(&mut cargo).assert_leaks(project.marked(&["src/lib.rs"]));
}

#[test]
fn a_project_without_mool_is_clean_and_a_folder_without_one_is_trouble() {
    let project = Project::with(&[("src/main.rs", "fn main() {}")]);
    let Ending { status, stderr, .. } = project.audit_as_text(&[]);
    assert!(status == Some(2) && stderr.contains("Cargo.toml"), "{stderr}");
    project.add("Cargo.toml", &manifest("no-mool", "[workspace]"));
    project.audit(&[]).assert_leaks(Lines::new());
}
