//! `--svg` and `--dot`.

pub mod canvas;
pub mod escape;
pub mod layout;

use crate::error::Result;
use crate::problem::Problem;
use crate::report::Report;
use crate::solver::Outcome;

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct PictureOptions {}

impl PictureOptions {
    /// The files to be written.
    pub fn paths(&self) -> impl Iterator<Item = &std::path::Path> {
        std::iter::empty()
    }

    /// Whether the solver must return its obstruction.
    pub fn wants_obstruction(&self) -> bool {
        false
    }

    /// Does what the options ask for, if anything.
    pub fn run(&self, _problem: &Problem, _outcome: &Outcome, _report: &mut Report) -> Result<()> {
        Ok(())
    }
}
