//! `edgecsp cut`.

use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::{Answer, Error, Graph, Solver, Weights};

use crate::error::{Exit, Result};
use crate::graphs::{self, GraphArgs, GraphQuestion};
use crate::options::weights_of;

/// Find a maximum cut of a planar graph, which is also the ground state of an Ising model
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp cut grid.csv --output sides.csv
  edgecsp cut grid.csv --weights coupling --certificate proof.txt")]
#[command(mut_arg("output", |arg| arg.help("Also write each vertex's side to this file as CSV")))]
pub struct Args {
    /// The column or attribute that holds the weights, or size for 1 on every edge [default: the
    /// file's weights, or 1 if it has none]
    #[arg(long, alias = "maximize", value_name = "WHAT")]
    weights: Option<String>,

    #[command(flatten)]
    common: GraphArgs,
}

pub fn run(mut args: Args) -> Result<Exit> {
    match &args.weights {
        Some(what) => args.common.input.weigh_by("--weights", what),
        None => args.common.input.weigh_if_present("--weights"),
    }
    graphs::run(&args.common, args.common.begin()?, &args)
}

impl GraphQuestion for Args {
    type Goal = Weights;
    type Solution = Vec<bool>;

    fn goal(&self, named: &NamedGraph) -> Result<Weights> {
        Ok(weights_of(named))
    }

    fn solve(
        &self,
        solver: &Solver,
        graph: &Graph,
        weights: &Weights,
    ) -> Result<Answer<Vec<bool>>, Error> {
        solver.cut(graph, weights)
    }
}
