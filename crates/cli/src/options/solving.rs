//! The choice of algorithm.

use edgecsp_solver::{Algorithm, SatCommand, SatSolver, Solver, Start};

use crate::interrupt;

#[derive(clap::Args)]
#[command(next_help_heading = "Solving")]
pub struct SolvingOptions {
    /// The algorithm to run
    #[arg(long, value_enum, default_value_t = Engine::Fast)]
    engine: Engine,

    /// The labeling that the fast engine starts from
    #[arg(long, value_enum, default_value_t = FirstLabeling::Greedy)]
    start: FirstLabeling,

    /// Outside the theory, answer `s UNKNOWN` instead of calling the SAT solver
    #[arg(long)]
    no_fallback: bool,

    /// An installed SAT solver to call instead of the embedded one, such as 'kissat -q'
    #[arg(long, value_name = "COMMAND", conflicts_with = "no_fallback")]
    sat_solver: Option<SatCommand>,

    /// Give a formula straight to the SAT solver, as the benchmark does
    #[arg(long, hide = true, conflicts_with = "no_fallback")]
    fallback_alone: bool,
}

#[derive(clap::ValueEnum, Clone, Copy, PartialEq, Eq)]
enum Engine {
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

impl SolvingOptions {
    pub fn is_reference(&self) -> bool {
        self.engine == Engine::Reference
    }

    /// A solver with these settings.
    pub(super) fn solver(&self) -> Solver {
        let algorithm = match self.engine {
            Engine::Fast => Algorithm::Fast,
            Engine::Reference => Algorithm::Reference,
        };
        let start = match self.start {
            FirstLabeling::Greedy => Start::Greedy,
            FirstLabeling::Plain => Start::Plain,
        };
        let solver = (Solver::new().algorithm(algorithm).start(start))
            .fallback(!self.no_fallback)
            .fallback_alone(self.fallback_alone);
        match &self.sat_solver {
            Some(command) => solver
                .stop(interrupt::watch_children(command))
                .sat_solver(SatSolver::Installed(command.clone())),
            None => solver,
        }
    }
}
