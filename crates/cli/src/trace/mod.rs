//! `--trace`: one self-contained page that steps through the engine's run.
//!
//! The constraint graph is drawn once. Each step becomes a caption and a list of the parts whose
//! look changes, so the page's script knows nothing of the algorithm.

mod caption;
mod drawing;
mod page;
mod replay;

use std::path::{Path, PathBuf};

use edgecsp_core::engine::Step;

use crate::error::{Error, Result};
use crate::pictures::scene::Scene;
use crate::problem::Problem;
use crate::report::Report;
use crate::solver::Outcome;
use crate::{files, terminal};

const MAX_CONSTRAINTS: usize = 150;
const MAX_VARIABLES: usize = 400;

/// The options of this module.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct TraceOptions {
    #[arg(long, value_name = "FILE.html", help = help())]
    trace: Option<PathBuf>,
}

fn help() -> String {
    format!(
        "Write a page that steps through the run, for at most {MAX_CONSTRAINTS} constraints and \
         {MAX_VARIABLES} variables; --start plain gives it more to show"
    )
}

impl TraceOptions {
    /// The files to be written.
    pub fn paths(&self) -> impl Iterator<Item = &Path> {
        self.trace.as_deref().into_iter()
    }

    /// Whether the engine must return its steps.
    pub fn wants_steps(&self) -> bool {
        self.trace.is_some()
    }

    /// Refuses, before it is solved, a problem that is too large to trace.
    pub fn admit(&self, problem: &Problem) -> Result<()> {
        let constraints = problem.instance.constraint_count();
        let variables = problem.instance.variable_count();
        if self.wants_steps() && (constraints > MAX_CONSTRAINTS || variables > MAX_VARIABLES) {
            let (nodes, links) = match problem.origin.graph() {
                Some(_) => ("vertices", "edges"),
                None => ("constraints", "variables"),
            };
            return Err(Error::usage(format_args!(
                "--trace shows at most {MAX_CONSTRAINTS} {nodes} and {MAX_VARIABLES} {links}, and \
                 this input has {constraints} and {variables}; -vv logs the steps of any run"
            )));
        }
        Ok(())
    }

    /// Writes the page, if it was asked for and the engine ran.
    pub fn run(&self, problem: &Problem, outcome: &Outcome, _report: &mut Report) -> Result<()> {
        let Some(path) = &self.trace else {
            return Ok(());
        };
        let Some(steps @ [Step::Start { .. }, ..]) = outcome.optimum().map(|o| &o.steps[..]) else {
            terminal::warn("no trace was written, as the blossom algorithm did not run");
            return Ok(());
        };
        self.admit(problem)?;
        let scene = Scene::with(problem, outcome, None);
        files::write(path, |out| page::write(problem, &scene, steps, out))
    }
}
