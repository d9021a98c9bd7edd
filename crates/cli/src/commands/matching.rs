//! `edgecsp match`.

use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::{Answer, Error, Graph, MatchingGoal, Solver, Subgraph};

use crate::error::{Exit, Result};
use crate::graphs::{self, GraphArgs, GraphQuestion};

/// Find a maximum matching, or a largest subgraph with bounded degrees
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp match network.csv --output pairs.csv
  edgecsp match roads.mtx.gz --capacity 2 --certificate proof.txt")]
pub struct Args {
    /// The most chosen edges at any vertex
    #[arg(long, value_name = "B", default_value_t = 1)]
    capacity: usize,
    #[command(flatten)]
    common: GraphArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    graphs::run(&args.common, args.common.begin()?, &args)
}

impl GraphQuestion for Args {
    type Goal = MatchingGoal;

    fn goal(&self, _: &mut NamedGraph) -> Result<MatchingGoal> {
        Ok(MatchingGoal::default().capacity(self.capacity))
    }

    fn solve(
        &self,
        solver: &Solver,
        graph: &Graph,
        goal: &MatchingGoal,
    ) -> Result<Answer<Subgraph>, Error> {
        solver.matching_with(graph, goal)
    }
}
