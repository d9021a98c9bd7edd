//! `edgecsp solve` on CNF and OPB.

use super::Args;
use crate::error::{Exit, Result};
use crate::input::Source;
use crate::report::Stopwatch;

/// The options that only formulas have.
#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub struct FormulaOptions {}

pub fn run(_args: &Args, source: Source, _stopwatch: &Stopwatch) -> Result<Exit> {
    Err(source.file.error("formulas are not read yet"))
}
