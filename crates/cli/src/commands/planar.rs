//! `edgecsp planar`.

use crate::error::{Error, Exit, Result};

/// Solve a planar CSP from an .ecsp file or a mesh
#[derive(clap::Args)]
#[command(after_help = "Example:\n  edgecsp planar")]
pub struct Args {}

pub fn run(_args: Args) -> Result<Exit> {
    Err(Error::no_answer("planar is not built yet"))
}
