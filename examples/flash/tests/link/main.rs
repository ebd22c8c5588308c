//! Links the driver into a static library that has its own panic handler.

use std::path::Path;
use std::process::Command;

fn run(command: &mut Command) -> Result<(), String> {
    let output = command.current_dir(env!("CARGO_MANIFEST_DIR")).output().unwrap();
    if output.status.success() { Ok(()) } else { Err(String::from_utf8(output.stderr).unwrap()) }
}

#[test]
#[ignore = "builds the macros again, with the features of this crate alone"]
fn the_driver_links_without_std() {
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let target = scratch.parent().unwrap();
    // Built alone, its dependencies get no features from the rest of the workspace.
    let build = ["build", "--offline", "--package=flash", "--target-dir"];
    run(Command::new(env!("CARGO")).args(build).arg(target)).unwrap();

    let link = |flags: &[&str]| {
        let mut rustc = Command::new("rustc");
        rustc.args(["tests/link/firmware.rs", "--edition=2024", "--crate-type=staticlib"]);
        rustc.arg(format!("--extern=flash={}", target.join("debug/libflash.rlib").display()));
        rustc.arg(format!("-Ldependency={}", target.join("debug/deps").display()));
        run(rustc.args(["-Cpanic=abort", "--out-dir"]).arg(scratch).args(flags))
    };
    assert_eq!(link(&[]), Ok(()));
    let errors = link(&["--cfg=with_std"]).unwrap_err();
    assert!(errors.contains("duplicate lang item `panic_impl`"), "{errors}");
}
