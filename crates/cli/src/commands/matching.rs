//! `edgecsp match`.

use crate::error::{Error, Exit, Result};

/// Find a maximum matching
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp match")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("match is not built yet"))
}
