//! The arguments, and the command that each leads to.

use std::env;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use mool_front::limits;

use crate::audit::wrapper;
use crate::commands::{
    audit, build, check, completions, eval, explain, explore, fmt, graph, infer, lsp, run,
};
use crate::console::{Console, MessageFormat};
use crate::failure::{Failure, Outcome};

pub fn main() -> ExitCode {
    start(Cli::parse)
}

/// The program `cargo-mool`, which cargo starts for `cargo mool`.
pub fn cargo_main() -> ExitCode {
    start(|| {
        let CargoCli::Mool { command: CargoCommand::Audit(arguments), reporting } =
            CargoCli::parse();
        Cli { command: Command::Audit(arguments), reporting }
    })
}

fn start(parse: fn() -> Cli) -> ExitCode {
    // During an audit cargo starts us in place of rustc, but a build script may call a command.
    if wrapper::is_wanted() && !is_given_a_command() {
        return wrapper::run();
    }
    let Cli { command, reporting } = parse();
    let console = Console::new(reporting.message_format);
    limits::with_deep_stack(|| command.run(&console))
        .unwrap_or_else(|error| Err(Failure::io("cannot start a thread", &error)))
        .unwrap_or_else(|failure| console.finish(failure))
}

fn is_given_a_command() -> bool {
    let Some(first) = env::args_os().nth(1) else { return true };
    let first = first.to_string_lossy();
    first.starts_with('-') || first == "help" || Command::has_subcommand(&first)
}

/// Checks Mool programs against their protocols and compiles them to typestate Rust
#[derive(Parser)]
#[command(name = "mool2rust", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    reporting: Reporting,
}

#[derive(Parser)]
#[command(name = "cargo", bin_name = "cargo")]
enum CargoCli {
    /// Mool's checks for a cargo package or workspace
    #[command(version)]
    Mool {
        #[command(subcommand)]
        command: CargoCommand,
        #[command(flatten)]
        reporting: Reporting,
    },
}

#[derive(Subcommand)]
enum CargoCommand {
    /// Find where the Rust code of a cargo package leaves a protocol unfinished
    Audit(audit::Arguments),
}

#[derive(clap::Args)]
struct Reporting {
    /// How to write errors and warnings to standard error
    #[arg(long, global = true, value_enum, value_name = "FORMAT", default_value_t)]
    #[arg(display_order = 100)]
    message_format: MessageFormat,
}

#[derive(Subcommand)]
enum Command {
    /// Check a program, and print nothing but its errors and warnings
    Check(check::Arguments),
    /// Write a program as one self-contained Rust file
    Build(build::Arguments),
    /// Compile a program with rustc, and run it
    Run(run::Arguments),
    /// Find where the Rust code of a cargo package leaves a protocol unfinished
    Audit(audit::Arguments),
    /// Run a program on the reference semantics, without rustc
    Eval(eval::Arguments),
    /// Run a program under every thread schedule, and list the outcomes
    Explore(explore::Arguments),
    /// Draw the usages of a program, or of the macro calls in a Rust file
    Graph(graph::Arguments),
    /// Print a usage under which a class checks and can always finish
    Infer(infer::Arguments),
    /// Format files in place
    Fmt(fmt::Arguments),
    /// Explain an error or warning, with an example and its repair
    Explain(explain::Arguments),
    /// Serve an editor over standard input and output
    Lsp(lsp::Arguments),
    /// Print a script that completes these commands in a shell
    Completions(completions::Arguments),
}

impl Command {
    fn run(self, console: &Console) -> Outcome {
        match self {
            Self::Check(arguments) => check::run(&arguments, console),
            Self::Build(arguments) => build::run(&arguments, console),
            Self::Run(arguments) => run::run(&arguments, console),
            Self::Audit(arguments) => audit::run(&arguments, console),
            Self::Eval(arguments) => eval::run(&arguments, console),
            Self::Explore(arguments) => explore::run(&arguments, console),
            Self::Graph(arguments) => graph::run(&arguments, console),
            Self::Infer(arguments) => infer::run(&arguments, console),
            Self::Fmt(arguments) => fmt::run(&arguments, console),
            Self::Explain(arguments) => explain::run(&arguments),
            Self::Lsp(arguments) => lsp::run(&arguments),
            Self::Completions(arguments) => completions::run(&arguments, Cli::command()),
        }
    }
}
