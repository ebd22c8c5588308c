//! `mool2rust lsp`

use crate::failure::Outcome;

#[derive(clap::Args)]
pub struct Arguments {
    /// Some editors pass this, and there is no other way to connect
    #[arg(long, hide = true)]
    stdio: bool,
    /// Some editors pass this too. The server ends with its input, and so with the editor
    #[arg(long = "clientProcessId", hide = true, value_name = "ID")]
    client_process_id: Option<String>,
}

pub fn run(_: &Arguments) -> Outcome {
    crate::lsp::serve()
}
