//! Prints the typed form of a program: `cargo run --example dump -- FILE.mool [PASS]`.
//!
//! With a pass, it shows the form as that pass leaves it.

use std::process::ExitCode;

use mool_front::check::Checked;
use mool_front::diagnostic::has_errors;
use mool_front::limits::with_deep_stack;
use mool_front::load::Disk;
use mool_front::load::Loader;
use mool_front::typed::{self, Pass};
use mool_report::{Style, render_all};

fn main() -> std::io::Result<ExitCode> {
    let args: Vec<String> = std::env::args().skip(1).collect();
    match with_deep_stack(|| dump(&args))? {
        Ok(text) => {
            print!("{text}");
            Ok(ExitCode::SUCCESS)
        }
        Err(problem) => {
            eprintln!("{problem}");
            Ok(ExitCode::FAILURE)
        }
    }
}

fn dump(args: &[String]) -> Result<String, String> {
    let usage = || format!("usage: dump FILE.mool [{}]", Pass::ALL.map(Pass::name).join(" | "));
    let (file, pass) = match args {
        [file] => (file, Pass::LastUse),
        [file, name] => {
            (file, Pass::ALL.into_iter().find(|it| it.name() == name).ok_or_else(usage)?)
        }
        _ => return Err(usage()),
    };
    let mut disk = Disk::at(".");
    let mut loader = Loader::new(&mut disk);
    loader.add_file(file.as_ref()).map_err(|error| format!("cannot read `{file}`: {error}"))?;
    let Checked { loaded, program, analysis } = Checked::new(loader.finish());
    if has_errors(&loaded.diagnostics) {
        return Err(render_all(&loaded.sources, &loaded.diagnostics, Style::Plain));
    }
    typed::dump(&program, &analysis, pass).map_err(|bug| bug.to_string())
}
