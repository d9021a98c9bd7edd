//! `edgecsp solve`.

use crate::error::{Error, Exit, Result};

/// Solve an edge CSP
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp solve")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("solve is not built yet"))
}
