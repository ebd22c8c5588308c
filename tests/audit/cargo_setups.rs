//! The user's profiles, flags, wrappers and folders.

use std::collections::BTreeSet;
use std::process::Command;

use crate::project::{LEAK, Project, Verdict};

/// Fails if it, or the compiler that it tries, could take the compiler for a nightly.
const BUILD_SCRIPT: &str = r#"
use std::{env, fs, process::Command};

fn main() {
    let out = env::var("OUT_DIR").unwrap();
    let probe = format!("{out}/probe.rs");
    fs::write(&probe, "\u{23}![feature(never_type)]").unwrap();
    let accepts = |mut rustc: Command| {
        rustc.args(["--emit=dep-info,metadata", "--crate-type=lib", "-C", "extra-filename=-1"]);
        rustc.args(["--out-dir", &out, &probe]).output().unwrap().status.success()
    };
    let mut wrapped = Command::new(env::var("RUSTC_WRAPPER").unwrap());
    wrapped.arg(env::var("RUSTC").unwrap());
    assert_eq!(accepts(wrapped), accepts(Command::new(env::var("RUSTC").unwrap())));

    // The wrapper is `mool2rust`, whose commands a build script may call.
    let explain = Command::new(env::var("RUSTC_WRAPPER").unwrap()).args(["explain", "limit"]).output();
    assert!(explain.unwrap().stdout.starts_with(b"limit"));
}
"#;

#[test]
fn no_profile_or_flag_hides_a_leak() {
    let project = Project::small(
        "tuned",
        &format!("fn unused() {{}}\n#[cfg(from_flags)] pub mod flagged;{LEAK}"),
    );
    project.write("src/flagged.rs", format!("use crate::Job;{LEAK}"));
    project.write("build.rs", BUILD_SCRIPT);
    let profile =
        "[profile.dev]\npanic = \"abort\"\nopt-level = 3\ndebug-assertions = false\ndebug = false";
    project.write("Cargo.toml", project.read("Cargo.toml") + profile);
    let flags = "--cfg from_flags -Dunused -Cdebug-assertions=off --remap-path-prefix src=hidden";
    Verdict::of(project.audit_command(&[]).env("RUSTFLAGS", flags))
        .assert_leaks(project.marked(&["src/lib.rs", "src/flagged.rs"]));
}

#[test]
fn only_its_own_folder_is_written_and_a_cargo_check_before_it_hides_nothing() {
    let project = Project::small("tidy", LEAK);
    project
        .write(".cargo/config.toml", "[build]\ntarget-dir = \"out put\"\nbuild-dir = \"between\"");
    let unset = |command: &mut Command| {
        _ = command.env_remove("CARGO_TARGET_DIR").env_remove("CARGO_BUILD_BUILD_DIR")
    };
    let audit = |flags| {
        let mut command = project.audit_command(flags);
        unset(&mut command);
        Verdict::of(&mut command)
    };
    audit(&["--locked"]).assert_trouble("--locked");
    assert!(!project.path("Cargo.lock").exists());

    let mut check = Command::new(env!("CARGO"));
    unset(check.args(["check", "--offline", "--quiet"]).current_dir(project.path("")));
    assert!(check.status().unwrap().success());
    let other_files = || -> BTreeSet<_> {
        let all = glob::glob(&format!("{}/**/*", project.path("").display())).unwrap().flatten();
        let others =
            all.filter(|it| it.is_file() && !it.starts_with(project.path("out put/mool-audit")));
        others.map(|it| (it.metadata().unwrap().modified().unwrap(), it)).collect()
    };
    let before = other_files();
    audit(&[]).assert_leaks(project.marked(&["src/lib.rs"]));
    assert_eq!(other_files(), before);
}

#[cfg(unix)]
mod wrappers {
    use super::*;

    /// Installs a shell script as `bin/wrapper`.
    fn install(project: &Project, script: &str) {
        // A file that this process had open for writing could be busy in a child of another test.
        project.write("bin/draft", format!("#!/bin/sh\n{script}\n"));
        let mut install = Command::new("install");
        assert!(
            install
                .args(["draft", "wrapper"])
                .current_dir(project.path("bin"))
                .status()
                .unwrap()
                .success()
        );
    }

    fn audit(project: &Project) -> Command {
        let mut command = project.audit_command(&[]);
        command.env("CARGO_TARGET_DIR", project.path("out")).env_remove("RUSTC_WRAPPER");
        command
    }

    #[test]
    fn the_users_wrapper_still_runs_whether_a_variable_or_the_configuration_names_it() {
        let project = Project::small("wrapped", "#[cfg(wrapped)] pub mod inner;");
        project.write("src/inner.rs", format!("use crate::Job;{LEAK}"));
        install(&project, r#"exec "$@" --cfg wrapped"#);
        let leak = project.marked(&["src/inner.rs"]);
        Verdict::of(audit(&project).env("RUSTC_WRAPPER", "bin/wrapper")).assert_leaks(leak);

        project.write(".cargo/config.toml", "build.rustc-wrapper = \"bin/wrapper\"");
        Verdict::of(audit(&project).current_dir(project.path("src")))
            .assert_leaks([("inner.rs".to_owned(), 4)].into());
    }

    #[test]
    fn a_compiler_that_hides_the_known_leak_is_refused() {
        let project = Project::small("blinded", LEAK);
        let audit =
            || Verdict::of(audit(&project).env("RUSTC_WRAPPER", project.path("bin/wrapper")));
        let without = |flag| {
            format!(
                r#"for it; do shift; case "$it" in {flag}) ;; *) set -- "$@" "$it";; esac; done; exec "$@""#
            )
        };
        for (script, words) in [
            (without("-Zmir-opt-level=0"), "known leak"),
            (without("-Zmir-include-spans=*"), "known leak"),
            (without("--emit=mir"), "printed no MIR"),
            (r#"RUSTC_BOOTSTRAP=-1 exec "$@""#.to_owned(), "does not compile"),
        ] {
            install(&project, &script);
            audit().assert_trouble(words);
        }
        install(&project, r#"exec "$@""#);
        audit().assert_leaks(project.marked(&["src/lib.rs"]));
    }
}
