//! `--explain`.

use crate::error::Result;
use crate::problem::Problem;
use crate::report::Report;
use crate::solver::Outcome;

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct ExplainOptions {}

impl ExplainOptions {
    /// Whether the solver must return its obstruction.
    pub fn wants_obstruction(&self) -> bool {
        false
    }

    /// Does what the options ask for, if anything.
    pub fn run(&self, _problem: &Problem, _outcome: &Outcome, _report: &mut Report) -> Result<()> {
        Ok(())
    }
}
