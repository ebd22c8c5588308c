//! The embedded runtime as a whole program, compiled by bare `rustc`.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::LazyLock;

const MODES: [&str; 2] = ["buffered", "direct"];

fn compile(name: &str, main: &str, flags: &[&str]) -> PathBuf {
    let program = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    let source = program.with_extension("rs");
    let runtime = mool::SOURCE;
    std::fs::write(&source, format!("mod outer {{ pub mod mool {{ {runtime} }} }}\n{main}"))
        .unwrap();
    let mut rustc = Command::new("rustc");
    rustc.arg("-Dwarnings").args(flags).arg(&source).arg("-o").arg(&program);
    assert!(rustc.status().unwrap().success());
    program
}

fn scenario(name: &str, mode: &str) -> Command {
    static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| {
        compile("scenarios", include_str!("programs/scenarios.rs"), &["--edition=2021"])
    });
    let mut command = Command::new(&*PROGRAM);
    command.args([name, mode]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn ending(output: Output) -> (Option<i32>, String, String) {
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code(), text(output.stdout), text(output.stderr))
}

#[test]
fn an_unused_runtime_gives_no_warning() {
    compile(
        "unused",
        "fn main() {}",
        &["--edition=2024", "-Cdebug-assertions=no", "--emit=metadata"],
    );
}

#[test]
fn every_thread_recurses_deeply() {
    let output = scenario("deep", "buffered").output().unwrap();
    assert_eq!(ending(output), (Some(0), "100000\n100000\n".into(), String::new()));
}

#[test]
#[cfg(target_os = "linux")]
fn a_refused_stack_is_replaced_by_a_smaller_one() {
    let program = scenario("prompt", "buffered");
    let mut capped = Command::new("sh");
    capped.args(["-c", r#"ulimit -v 400000 && exec "$0" "$@""#]);
    let output = capped.arg(program.get_program()).args(program.get_args()).output().unwrap();
    assert_eq!(ending(output), (Some(0), "name? ".into(), String::new()));
}

#[test]
fn many_threads_all_end_and_print_whole_lines() {
    let (status, stdout, _) = ending(scenario("threads", "buffered").output().unwrap());
    let mut numbers: Vec<u32> = stdout.lines().map(|line| line.parse().unwrap()).collect();
    numbers.sort_unstable();
    assert_eq!(status, Some(0));
    assert!(numbers.into_iter().eq(0..20_000));
}

#[test]
fn a_fault_or_panic_stops_every_thread_and_keeps_the_output() {
    for mode in MODES {
        let report = "fault: a.mool:7: division by zero\n".into();
        let output = scenario("fault", mode).output().unwrap();
        assert_eq!(ending(output), (Some(101), "before".into(), report));

        let (status, stdout, stderr) = ending(scenario("panic", mode).output().unwrap());
        assert_eq!((status, stdout.as_str()), (Some(101), "before"));
        assert!(stderr.contains("scenarios.rs:") && stderr.ends_with("broken 1\n"), "{stderr}");
    }
}

#[test]
fn a_prompt_appears_while_the_program_waits() {
    for mode in MODES {
        let mut child = scenario("prompt", mode).spawn().unwrap();
        let mut prompt = [0; 6];
        child.stdout.as_mut().unwrap().read_exact(&mut prompt).unwrap();
        assert_eq!(&prompt, b"name? ");
        assert!(child.wait().unwrap().success());
    }
}

#[test]
#[cfg(unix)]
fn a_closed_pipe_is_a_quiet_exit() {
    for (name, mode) in
        [("endless", "buffered"), ("endless", "direct"), ("endless-extern", "direct")]
    {
        let mut child = scenario(name, mode).spawn().unwrap();
        drop(child.stdout.take());
        let output = child.wait_with_output().unwrap();
        assert_eq!(ending(output), (Some(0), String::new(), String::new()));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn output_that_cannot_be_written_is_a_fault() {
    for mode in MODES {
        let full = std::fs::File::create("/dev/full").unwrap();
        let (status, _, stderr) = ending(scenario("prompt", mode).stdout(full).output().unwrap());
        assert_eq!(status, Some(101));
        assert!(stderr.starts_with("fault: cannot write the output"), "{stderr}");
    }
}

#[test]
fn a_line_of_input_loses_only_its_end() {
    let mut child = scenario("echo", "buffered").args(["", "a b"]).spawn().unwrap();
    child.stdin.take().unwrap().write_all(b"a\r\n\n\r\r\n\xffb \nlast\r").unwrap();
    let lines = ["|a b", r#""a""#, r#""""#, r#""\r""#, "\"\u{FFFD}b \"", r#""last\r""#, ""];
    let output = child.wait_with_output().unwrap();
    assert_eq!(ending(output), (Some(0), lines.join("\n"), String::new()));
}

#[test]
#[cfg(unix)]
fn an_odd_argument_is_text_and_unreadable_input_a_fault() {
    use std::os::unix::ffi::OsStrExt;
    let (word, folder) = (std::ffi::OsStr::from_bytes(b"a\xff"), std::fs::File::open(".").unwrap());
    let output = scenario("echo", "buffered").arg(word).stdin(folder).output().unwrap();
    let (status, stdout, stderr) = ending(output);
    assert_eq!((status, stdout.as_str()), (Some(101), "a\u{FFFD}\n"));
    assert!(stderr.starts_with("fault: a.mool:2: cannot read the input"), "{stderr}");
}

#[test]
fn spare_boxes_are_reused_up_to_a_bound() {
    let flags = ["--edition=2021", "-Cdebug-assertions=no"];
    let program = compile("spare_boxes", include_str!("programs/spare_boxes.rs"), &flags);
    let output = Command::new(program).output().unwrap();
    assert_eq!(ending(output), (Some(0), String::new(), String::new()));
}
