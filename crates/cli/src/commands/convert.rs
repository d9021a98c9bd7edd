//! `edgecsp convert`.

use crate::error::{Error, Exit, Result};

/// Write an instance as .ecsp, CNF or OPB
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp convert")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("convert is not built yet"))
}
