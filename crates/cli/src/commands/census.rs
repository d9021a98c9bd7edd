//! `edgecsp census`.

use crate::error::{Error, Exit, Result};

/// Count the classes of Δ-matroids on N elements
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp census")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("census is not built yet"))
}
