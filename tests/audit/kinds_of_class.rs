//! One workspace that gets its classes in every way.

use crate::project::{CORE, JOB, Project, RUNTIME, manifest};

/// A package outside the workspace. Its own leak is not the user's to repair.
const LIBRARY: &str = "
mod inner {
    mool::mool! { class Session { usage lin{logout; end}; void logout() {} } }
}
pub use inner::Session;

pub fn forgets() {
    let _session = Session::new();
}
";

const STORE: &str = r#"
pub struct Hinge(u32);

#[mool::class(pub Door = lin{new; Shut} where
    Shut = lin{open; Open + end}
    Open = lin{&mut pass + shut; Shut}
)]
impl Hinge {
    pub fn new() -> Self { Self(0) }
    pub fn open(&mut self) {}
    pub fn pass(&mut self) { self.0 += 1 }
    pub fn shut(&mut self) {}
}

pub fn from_the_attribute(is_early: bool) {
    let mut door = Door::new().open();
    door.pass();
    if is_early {
        return; // lost
    }
    let _may_stop = door.shut();
}
"#;

const APP: &str = r#"
include!(concat!(env!("OUT_DIR"), "/job.rs"));

fn from_the_build_script(other: Result<u8, ()>) -> Result<(), ()> {
    let job = Job::new();
    other?; // lost
    job.finish();
    Ok(())
}

fn from_another_member(other: Option<u8>) -> Option<()> {
    let door = store::Door::new().open();
    other?; // lost
    let _may_stop = door.shut();
    Some(())
}

fn from_a_dependency(is_early: bool) {
    let session = library::Session::new();
    if is_early {
        return; // lost
    }
    session.logout();
}

fn main() {
    let _ = (from_the_build_script(Ok(1)), from_another_member(None));
    from_a_dependency(false);
    Job::new().finish();
    library::Session::new().logout();
}
"#;

const FIRMWARE: &str = "#![no_std]
mool::mool! { class Timer { usage lin{stop; end}; void stop() {} } }

pub fn under_mool_core(is_early: bool) {
    let timer = Timer::new();
    if is_early {
        return; // lost
    }
    timer.stop();
}

pub fn gives_up() {
    mool::abandon(Timer::new());
}
";

#[test]
fn leaks_are_found_wherever_the_class_comes_from() {
    let of_app = format!("{RUNTIME}\nstore.path = \"../store\"\nlibrary.path = \"../library\"");
    let project = Project::with_macros(
        "members = [\"app\", \"store\", \"firmware\", \"alone\"]\nexclude = [\"library\"]",
        &[
            ("library/Cargo.toml", &manifest("library", RUNTIME)),
            ("library/src/lib.rs", LIBRARY),
            ("store/Cargo.toml", &manifest("store", RUNTIME)),
            ("store/src/lib.rs", STORE),
            ("app/Cargo.toml", &manifest("app", &of_app)),
            ("app/build.rs", r#"fn main() { mool_build::compile("job.mool"); }"#),
            ("app/job.mool", JOB),
            ("app/src/main.rs", APP),
            ("firmware/Cargo.toml", &manifest("firmware", CORE)),
            ("firmware/src/lib.rs", FIRMWARE),
            // The output of `build` holds its own runtime.
            ("alone/Cargo.toml", &manifest("alone", "")),
            (
                "alone/src/lib.rs",
                &format!("pub mod made;\nuse made::Job;\n{}", crate::project::LEAK),
            ),
        ],
    );
    assert_eq!(project.call(&["build", "app/job.mool", "-o", "alone/src/made.rs"]).status, Some(0));

    let files = ["store/src/lib.rs", "app/src/main.rs", "firmware/src/lib.rs", "alone/src/lib.rs"];
    project.audit(&["--workspace"]).assert_leaks(project.marked(&files));
    project.audit(&["-p", "app"]).assert_leaks(project.marked(&["app/src/main.rs"]));
}
