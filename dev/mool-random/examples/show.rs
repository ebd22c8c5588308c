//! Prints the files of a random program, and then those of its twin, if it has externs:
//! `cargo run -p mool-random --example show 7`.

use mool_random::{File, Project};

fn main() {
    for seed in std::env::args().skip(1) {
        let project = Project::new(seed.parse().expect("a seed is a number"));
        print!("{project}");
        for File { path, text } in project.twin_files().unwrap_or_default() {
            print!("// ---- the twin of {path}\n{text}");
        }
    }
}
