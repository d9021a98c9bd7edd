//! `edgecsp factor`.

use crate::error::{Error, Exit, Result};

/// Find a factor
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp factor")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("factor is not built yet"))
}
