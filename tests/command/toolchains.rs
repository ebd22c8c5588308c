//! `run` uses the user's toolchain, and never a program that another one compiled.

use std::fs::{self, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::{env, process};

use crate::common::Ending;
use crate::common::sandbox::Sandbox;

/// Stands in for rustc. Its program prints the number of that compilation, and its folder.
const RUSTC: &str = r#"#!/bin/sh
while [ "$1" != --out-dir ]; do shift; done
echo >> "$SANDBOX/calls"
printf '#!/bin/sh\necho %s %s\n' $(wc -l < "$SANDBOX/calls") "${PWD##*/}" > "$2/program"
chmod +x "$2/program"
if [ -n "$SAVED_MEANWHILE" ]; then
    sleep 0.05
    touch "$SAVED_MEANWHILE"
    echo "$SAVED_MEANWHILE:" > "$2/program.d"
fi
"#;

fn install(sandbox: &Sandbox, name: &str, script: &str) {
    // A file that this process had open for writing could be busy in a child of another test.
    sandbox.write("draft", script);
    let path = sandbox.path(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    assert!(
        process::Command::new("cp")
            .arg(sandbox.path("draft"))
            .arg(&path)
            .status()
            .unwrap()
            .success()
    );
    fs::set_permissions(path, Permissions::from_mode(0o755)).unwrap();
}

/// Runs `a.mool` from a folder of the sandbox, and gives what it prints.
fn run_in(sandbox: &Sandbox, folder: &str, variables: &[(&str, &str)]) -> String {
    let path = format!("{}:{}", sandbox.path("bin").display(), env::var("PATH").unwrap());
    fs::create_dir_all(sandbox.path(folder)).unwrap();
    let mut command = sandbox.command(&["run", "../a.mool"]);
    command.current_dir(sandbox.path(folder)).env_remove("RUSTC").env_remove("RUSTUP_TOOLCHAIN");
    command.env("PATH", path).env("SANDBOX", sandbox.path(""));
    command.env("RUSTUP_HOME", sandbox.path("rustup")).envs(variables.iter().copied());
    let ending = Ending::from(command.output().unwrap());
    assert_eq!(ending.status, Some(0), "{ending:?}");
    ending.stdout.trim().to_owned()
}

#[test]
fn whatever_changes_the_toolchain_compiles_again() {
    let sandbox = Sandbox::with(&[("a.mool", "class Main {}")]);
    install(&sandbox, "bin/rustc", RUSTC);
    let run = |folder| run_in(&sandbox, folder, &[]);
    assert_eq!([run("one"), run("one"), run("two")], ["1 one"; 3]);
    assert_eq!(run_in(&sandbox, "one", &[("RUSTUP_TOOLCHAIN", "beta")]), "2 one");

    let changes = [
        ("two/rust-toolchain.toml", "[toolchain]\nchannel = \"beta\""),
        ("two/rust-toolchain.toml", "[toolchain]\nchannel = \"nightly\""),
        ("rust-toolchain", "beta"),
        ("rustup/settings.toml", "default_toolchain = \"beta\"\n[overrides]\n"),
        ("rustup/toolchains/beta/bin/rustc", "installed"),
        ("rustup/toolchains/beta/bin/rustc", "updated"),
    ];
    for (count, (file, text)) in (3..).zip(changes) {
        sandbox.write(file, text);
        let wanted = format!("{count} two");
        assert_eq!([run("two"), run("two")], [&*wanted; 2], "{file}");
    }
    install(&sandbox, "bin/rustc", &format!("{RUSTC}# newer\n"));
    assert_eq!(run("two"), "9 two");

    let overridden = format!("[overrides]\n{:?} = \"beta\"\n", sandbox.path("three"));
    sandbox.write("rustup/settings.toml", overridden);
    assert_eq!([run("one"), run("three")], ["10 one", "11 three"]);
}

#[test]
fn a_program_is_not_kept_if_a_file_was_saved_while_it_was_compiled() {
    let sandbox = Sandbox::with(&[("a.mool", "import \"b.rs\"; class Main {}"), ("b.rs", "")]);
    install(&sandbox, "bin/rustc", RUSTC);
    let saved = sandbox.path("data.txt");
    let run = || run_in(&sandbox, "one", &[("SAVED_MEANWHILE", saved.to_str().unwrap())]);
    assert_eq!([run(), run()], ["1 one", "2 one"]);
}
