//! What protocols cost, beside plain Rust: `cargo bench`, or `cargo bench -- ROW…` for the rows
//! whose names begin so. The rows of [`LONG_ROWS`] run only when they are named in full.

mod audit;
mod building;
mod checking;
mod inputs;
mod measure;
mod run_time;
mod table;
mod testing;

use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use building::{ATTRIBUTE, LANGUAGE};
use table::Goal;

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Each is measured in a scratch folder of its own, and prints its lines of the table.
type Row = (&'static str, fn(&Bench) -> Result);

const ROWS: &[Row] = &[
    ("choices", |bench| run_time::compare(bench, "choices", 1.05)),
    ("owner", |bench| run_time::compare(bench, "owner", 1.05)),
    ("large-state", |bench| run_time::compare(bench, "ledger", 1.05)),
    ("list", |bench| run_time::compare(bench, "list", 1.0)),
    ("tree", |bench| run_time::compare(bench, "tree", 1.0)),
    ("tree-from-rust", |bench| run_time::called_from_rust(bench, "tree", 1.0)),
    ("sieve", |bench| run_time::compare(bench, "sieve", 1.05)),
    ("sort", |bench| run_time::compare(bench, "sort", 1.05)),
    ("graph", |bench| run_time::compare(bench, "graph", 1.05)),
    ("search-tree", |bench| run_time::compare(bench, "search_tree", 1.05)),
    ("words", |bench| run_time::compare(bench, "words", 1.1)),
    ("strings", |bench| run_time::compare(bench, "strings", 1.1)),
    ("counter-1-thread", |bench| run_time::compare(bench, "counter", 1.1)),
    ("counter-4-threads", |bench| run_time::compare(bench, "counter", 1.1)),
    ("constant", |bench| run_time::compare(bench, "constant", 1.05)),
    ("externs", |bench| run_time::compare(bench, "externs", 1.0)),
    ("externs-large", |bench| run_time::compare(bench, "externs", 1.0)),
    ("class-borrowing", |bench| run_time::rust_class(bench, 1.02)),
    ("class-consuming", |bench| run_time::rust_class(bench, 1.05)),
    ("printing", run_time::printing),
    ("check", checking::beside_rustc),
    ("growth-classes", |bench| checking::growth(bench, inputs::classes, 200)),
    ("growth-states", |bench| checking::growth(bench, inputs::states, 1000)),
    ("growth-fields", |bench| checking::growth(bench, inputs::fields, 1000)),
    ("growth-statements", |bench| checking::growth(bench, inputs::statements, 500)),
    ("growth-chain", |bench| checking::growth(bench, inputs::chain, 1000)),
    ("growth-lists", |bench| checking::growth_of_check(bench, inputs::lists, 500)),
    ("growth-for", |bench| checking::growth_of_check(bench, inputs::for_loops, 500)),
    ("growth-lending", |bench| checking::growth_of_check(bench, inputs::lending, 500)),
    ("growth-finally", |bench| checking::growth_of_check(bench, inputs::finally_blocks, 95)),
    ("cold-build", |bench| building::cold(bench, LANGUAGE, 1, Goal::Faster)),
    ("ten-classes-cold", |bench| building::cold(bench, ATTRIBUTE, 10, Goal::AtMost(1.25))),
    ("ten-classes-edit", |bench| building::after_edit(bench, ATTRIBUTE, 10, Goal::AtMost(1.0))),
    ("audit-beside-check", audit::beside_cargo_check),
    ("audit-growth-code", |bench| audit::growth(bench, audit::callers, 1500)),
    ("audit-growth-branches", |bench| audit::growth(bench, audit::branches, 100)),
];

const LONG_ROWS: &[Row] = &[("test-suite", |bench| testing::beside_first_build(bench, 4.0))];

struct Bench {
    name: &'static str,
    scratch: PathBuf,
}

fn main() -> ExitCode {
    // Cargo adds `--bench`, except when it runs every target as a test.
    let (flags, wanted): (Vec<_>, Vec<_>) =
        std::env::args().skip(1).partition(|argument| argument.starts_with('-'));
    if !flags.iter().any(|flag| flag == "--bench") {
        return ExitCode::SUCCESS;
    }
    let rows = || ROWS.iter().chain(LONG_ROWS);
    if let Some(unknown) = wanted.iter().find(|want| !rows().any(|row| chooses(want, row.0))) {
        let names: Vec<_> = rows().map(|row| row.0).collect();
        eprintln!("no row `{unknown}`; the rows are {}", names.join(", "));
        return ExitCode::from(2);
    }
    // Every name begins with the empty word.
    let wanted = if wanted.is_empty() { vec![String::new()] } else { wanted };

    table::heading();
    let mut status = ExitCode::SUCCESS;
    for &(name, measure) in rows() {
        if wanted.iter().any(|want| chooses(want, name))
            && let Err(error) = Bench::new(name).and_then(|bench| measure(&bench))
        {
            eprintln!("{name}: {error}");
            status = ExitCode::FAILURE;
        }
    }
    status
}

/// Whether a word of the command line asks for the row of that name.
fn chooses(word: &str, name: &str) -> bool {
    let is_long = LONG_ROWS.iter().any(|row| row.0 == name);
    if is_long { name == word } else { name.starts_with(word) }
}

impl Bench {
    fn new(name: &'static str) -> Result<Self> {
        let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join("costs").join(name);
        std::fs::create_dir_all(&scratch)?;
        Ok(Self { name, scratch })
    }

    fn mool2rust(&self, command: &str, program: &Path) -> Command {
        let mut tool = Command::new(env!("CARGO_BIN_EXE_mool2rust"));
        tool.arg(command).arg(program).env("XDG_CACHE_HOME", &self.scratch);
        tool
    }
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}
