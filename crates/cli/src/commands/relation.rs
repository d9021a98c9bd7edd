//! `edgecsp relation`.

use crate::error::{Error, Exit, Result};

/// Say what kind of relation this is, with witnesses
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp relation")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("relation is not built yet"))
}
