//! `edgecsp generate`.

use crate::error::{Error, Exit, Result};

/// Write a seeded graph or instance
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp generate")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("generate is not built yet"))
}
