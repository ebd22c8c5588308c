//! The feature `class` gives the attribute, and builds nothing of the Mool language.

use std::fs;
use std::process::Command;

use crate::common::repository;
use crate::rustc::{scratch, succeed};

#[test]
#[ignore = "builds the macros again"]
fn both_runtimes_have_the_attribute_without_the_language() {
    let folder = scratch("class_alone");
    let mut manifest =
        "[workspace]\n[package]\nname = 'alone'\nedition = '2024'\n[dependencies]\n".to_owned();
    let mut root = "#![deny(warnings)] struct Hinge;".to_owned();
    for (name, package, path) in
        [("with_std", "mool-lang", "runtime"), ("bare", "mool-core", "mool-core")]
    {
        let path = repository().join(path);
        let features = "default-features = false, features = ['class']";
        manifest += &format!("{name} = {{ package = '{package}', path = {path:?}, {features} }}\n");
        root += &format!(
            "pub mod {name}_door {{
                #[{name}::class(Door = lin{{{name}; lin{{end}}}})]
                impl crate::Hinge {{ fn {name}() -> Self {{ Self }} }}
                pub fn make() {{ _ = Door::{name}(); }}
            }}"
        );
    }
    fs::create_dir(folder.join("src")).unwrap();
    fs::write(folder.join("src/lib.rs"), root).unwrap();
    fs::write(folder.join("Cargo.toml"), manifest).unwrap();

    let cargo = |command: &str| {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(&folder).env("CARGO_TARGET_DIR", folder.join("target"));
        // Our own crates must have no dead code without the other features.
        succeed(cargo.env("RUSTFLAGS", "-Dwarnings").args([command, "--offline"]))
    };
    cargo("check");
    let tree = cargo("tree");
    assert!(tree.contains("mool-class") && !tree.contains("mool-front"), "{tree}");
}
