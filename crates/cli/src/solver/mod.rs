//! The one way from an instance to its outcome: engine, reference algorithm or SAT fallback.

mod outcome;
mod reason;

use std::sync::Arc;

use edgecsp_core::engine::{self, Progress, Start};
use edgecsp_core::{Instance, SolveError, paper};
pub use outcome::{Optimum, Outcome};

use crate::error::{Error, Result};
use crate::problem::Problem;
use crate::{fallback, progress};

/// The choice of algorithm.
#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub struct SolverOptions {
    /// The algorithm to run
    #[arg(long, value_enum, default_value_t = Engine::Fast)]
    pub engine: Engine,

    /// The labeling that the fast engine starts from
    #[arg(long, value_enum, default_value_t = FirstLabeling::Greedy)]
    start: FirstLabeling,

    /// Outside the theory, answer `s UNKNOWN` instead of calling the SAT solver
    #[arg(long)]
    pub no_fallback: bool,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
pub enum Engine {
    /// One search through all its blossoms, contracted in place
    Fast,
    /// The algorithm as the paper prints it; for small instances
    Reference,
}

#[derive(clap::ValueEnum, Clone, Copy)]
enum FirstLabeling {
    /// Propagate forced values, then choose greedily
    Greedy,
    /// Give each constraint any tuple, and leave the rest to the searches
    Plain,
}

/// What is wanted besides the labeling.
#[derive(Clone, Copy, Default)]
pub struct Wanted {
    pub obstruction: bool,
    pub steps: bool,
}

impl SolverOptions {
    /// Solves `problem`, by the SAT solver if it is outside the theory.
    pub fn solve(&self, problem: &Problem, wanted: Wanted) -> Result<Outcome> {
        match self.optimise(problem, wanted)? {
            Outcome::Unknown { reason } => {
                self.fall_back(reason, || fallback::solve(problem.instance))
            }
            outcome => Ok(outcome),
        }
    }

    /// Solves `problem` within the theory only; outside it the outcome is `Unknown`.
    pub fn optimise(&self, problem: &Problem, wanted: Wanted) -> Result<Outcome> {
        let optimum = match self.engine {
            Engine::Fast => run_engine(problem.instance, self.engine_options(wanted)),
            Engine::Reference => run_reference(problem.instance, wanted),
        };
        match optimum {
            Ok(optimum) => Ok(Outcome::Optimal(Box::new(optimum))),
            Err(error) => reason::outcome_of(&error, problem),
        }
    }

    /// Answers by `sat_solver` what is outside the theory for `reason`, unless that is forbidden.
    pub fn fall_back(
        &self,
        reason: String,
        sat_solver: impl FnOnce() -> Result<Option<Vec<bool>>>,
    ) -> Result<Outcome> {
        if self.no_fallback {
            return Ok(Outcome::Unknown { reason });
        }
        let _span = tracing::info_span!("fallback").entered();
        let model = progress::spin("outside the theory; running the SAT solver", sat_solver)?;
        Ok(Outcome::Fallback { reason, model })
    }

    /// These options for a library that calls the engine itself.
    pub fn engine_options(&self, wanted: Wanted) -> engine::Options {
        let start = match self.start {
            FirstLabeling::Greedy => Start::Greedy,
            FirstLabeling::Plain => Start::Plain,
        };
        engine::Options::default()
            .start(start)
            .obstruction(wanted.obstruction)
            .steps(wanted.steps)
    }

    /// Refuses what the chosen algorithm cannot give.
    pub fn check(&self, wanted: Wanted) -> Result<()> {
        if wanted.steps && self.engine == Engine::Reference {
            return Err(Error::usage(
                "--trace shows the fast engine; it does not go with --engine reference",
            ));
        }
        Ok(())
    }
}

/// Runs `work`, which calls the engine with the options it is handed, under a progress bar.
pub fn with_progress<T>(options: engine::Options, work: impl FnOnce(&engine::Options) -> T) -> T {
    let counters = Arc::new(Progress::default());
    let options = options.progress(Arc::clone(&counters));
    let position = || (counters.repaired() as u64, counters.initial() as u64);
    progress::show("repairing variables", position, || work(&options))
}

fn run_engine(instance: &Instance, options: engine::Options) -> Result<Optimum, SolveError> {
    with_progress(options, |options| engine::solve(instance, options)).map(Optimum::from)
}

fn run_reference(instance: &Instance, wanted: Wanted) -> Result<Optimum, SolveError> {
    let solution = progress::spin("running the reference algorithm", || paper::solve(instance))?;
    let mut optimum = Optimum {
        labeling: solution.labeling,
        inconsistent: solution.inconsistent,
        method: solution.method,
        obstruction: None,
        steps: Vec::new(),
    };
    if wanted.obstruction {
        // The paper gives no obstruction. The engine's searches from an optimum all fail, and leave one.
        let start = Start::Given(optimum.labeling.clone());
        let options = engine::Options::default().start(start).obstruction(true);
        let proof = run_engine(instance, options)?;
        if proof.inconsistent != optimum.inconsistent {
            return Err(SolveError::Internal("the two algorithms disagree"));
        }
        (optimum.labeling, optimum.obstruction) = (proof.labeling, proof.obstruction);
    }
    Ok(optimum)
}
