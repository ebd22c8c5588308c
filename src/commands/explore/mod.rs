//! `mool2rust explore`

mod graph;
mod report;

use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use super::eval::{Checking, machine};
use crate::console::Console;
use crate::failure::{Failure, Outcome};
use crate::input::{Input, is_standard_stream};
use crate::machine::{Options, Outputs};
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    checking: Checking,
    /// Print the outcomes as one JSON object
    #[arg(long)]
    json: bool,
    /// Write the reduction graph to this file, for Graphviz
    #[arg(long, value_name = "OUT.dot")]
    graph: Option<PathBuf>,
    /// Give up after this many configurations
    #[arg(long, value_name = "N", default_value = "1000000")]
    max_states: NonZeroUsize,
}

pub fn run(arguments: &Arguments, console: &Console) -> Outcome {
    let prints_graph = arguments.graph.as_deref().is_some_and(is_standard_stream);
    if prints_graph && arguments.json {
        return Err(Failure::Trouble("`--json` and `--graph -` both need standard output".into()));
    }
    let checked = arguments.checking.check(&arguments.input, console)?;
    let sources = &checked.loaded.sources;
    let max_states = arguments.max_states.get();
    let graph = arguments.graph.is_some();
    let options = Options { max_states, graph, outputs: Outputs::All };
    let mut progress = Progress::new(console);
    let found = machine(&checked)?.explore(&options, &mut |found, left| progress.tell(found, left));
    progress.clear();

    let all_finish = found.limit.is_none() && found.outcomes.iter().all(|it| it.failure.is_none());
    let mut written = Ok(());
    if let Some(path) = &arguments.graph {
        written = output::write_product(path, graph::dot(sources, &found), &checked.loaded);
    }
    if !prints_graph {
        let report = if arguments.json { report::json } else { report::text };
        written = written.and(output::print(report(sources, &found)));
    }
    match written {
        Ok(()) | Err(Failure::ClosedPipe) => Ok(ExitCode::from(u8::from(!all_finish))),
        Err(failure) => Err(failure),
    }
}

/// A line on standard error, rewritten in place on a terminal and seldom repeated elsewhere.
struct Progress {
    /// Absent if standard error is kept for JSON.
    due: Option<Instant>,
    in_place: bool,
    is_shown: bool,
}

impl Progress {
    const FIRST: Duration = Duration::from_secs(2);
    const ON_A_TERMINAL: Duration = Duration::from_millis(250);
    const IN_A_LOG: Duration = Duration::from_secs(10);
    const ERASE: &str = "\r\x1b[K";

    fn new(console: &Console) -> Self {
        let due = (!console.is_json()).then(|| Instant::now() + Self::FIRST);
        Self { due, in_place: io::stderr().is_terminal(), is_shown: false }
    }

    fn tell(&mut self, found: usize, left: usize) {
        if self.due.is_some_and(|due| due <= Instant::now()) {
            let (start, end, pause) = match self.in_place {
                true => (Self::ERASE, "", Self::ON_A_TERMINAL),
                false => ("", "\n", Self::IN_A_LOG),
            };
            let _ = write!(io::stderr(), "{start}exploring: {found} states, {left} to try{end}");
            (self.due, self.is_shown) = (Some(Instant::now() + pause), true);
        }
    }

    fn clear(&self) {
        if self.in_place && self.is_shown {
            let _ = write!(io::stderr(), "{}", Self::ERASE);
        }
    }
}
