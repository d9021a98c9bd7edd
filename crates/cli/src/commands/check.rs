//! `edgecsp check`.

use crate::error::{Error, Exit, Result};

/// Verify a certificate against its input
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp check")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("check is not built yet"))
}
