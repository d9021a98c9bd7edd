//! `edgecsp factor`.

use std::path::PathBuf;

use dmatroid::CountSet;
use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::{Answer, Degrees, Error, Graph, Solver, Subgraph};

use crate::error::{Exit, Result};
use crate::graphs::{self, GraphArgs, GraphQuestion};
use crate::input::{DegreeSets, parse_degrees};

/// Find a subgraph in which every vertex has one of its allowed degrees
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp factor network.csv --degrees 2
  edgecsp factor network.csv --degrees 0,2..3 --degrees-file exceptions.txt --explain")]
pub struct Args {
    /// The allowed degrees, as numbers and ranges: 2 or 1,3 or 0,2..4 or 1..
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    degrees: CountSet,

    /// A file of `VERTEX SET` lines that override --degrees
    #[arg(long, value_name = "FILE")]
    degrees_file: Option<PathBuf>,

    #[command(flatten)]
    common: GraphArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let stopwatch = args.common.begin()?;
    let file = args.degrees_file.as_deref();
    let degrees = DegreeSets::open(args.degrees, file, &args.common.input.file)?;
    graphs::run(&args.common, stopwatch, &Factor { degrees })
}

struct Factor {
    degrees: DegreeSets,
}

impl GraphQuestion for Factor {
    type Goal = Degrees;

    fn goal(&self, named: &mut NamedGraph) -> Result<Degrees> {
        self.degrees.of(named)
    }

    fn solve(
        &self,
        solver: &Solver,
        graph: &Graph,
        degrees: &Degrees,
    ) -> Result<Answer<Subgraph>, Error> {
        solver.factor(graph, degrees)
    }
}
