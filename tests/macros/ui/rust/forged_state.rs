include!("../file.rs");

fn from_parts() -> file::Done {
    file::Done { guard: mool::Guard::new() }
}

fn wrapped(state: file::Done) -> File<file::Done> {
    File { state }
}

fn main() {}
