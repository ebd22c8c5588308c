//! `mool2rust lsp`

use crate::failure::Outcome;

#[derive(clap::Args)]
pub struct Arguments {
    /// Some editors pass this, and there is no other way to connect
    #[arg(long, hide = true)]
    stdio: bool,
}

pub fn run(_: &Arguments) -> Outcome {
    crate::lsp::serve()
}
