//! `--trace`.

use crate::error::Result;
use crate::problem::Problem;
use crate::report::Report;
use crate::solver::Outcome;

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TraceOptions {}

impl TraceOptions {
    /// The files to be written.
    pub fn paths(&self) -> impl Iterator<Item = &std::path::Path> {
        std::iter::empty()
    }

    /// Whether the engine must return its steps.
    pub fn wants_steps(&self) -> bool {
        false
    }

    /// Refuses, before it is solved, a problem that is too large to trace.
    pub fn admit(&self, _problem: &Problem) -> Result<()> {
        Ok(())
    }

    /// Does what the options ask for, if anything.
    pub fn run(&self, _problem: &Problem, _outcome: &Outcome, _report: &mut Report) -> Result<()> {
        Ok(())
    }
}
