//! `edgecsp factor`.

use std::path::PathBuf;

use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::{CountCosts, Question};

use crate::error::{Exit, Result};
use crate::graphs::{self, GraphArgs, GraphQuestion};
use crate::input::{DegreeSets, parse_degrees};
use crate::options::ObjectiveOptions;

/// Find a subgraph in which every vertex has one of its allowed degrees, or the best one
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp factor network.csv --degrees 2
  edgecsp factor wishes.csv --bipartite --degrees 1 --right-degrees 2..4
  edgecsp factor roads.csv --degrees 1.. --minimize length
  edgecsp factor network.csv --degrees 0,2..3 --degrees-file exceptions.txt --explain")]
pub struct Args {
    /// The allowed degrees, as numbers and ranges: 2 or 1,3 or 0,2..4 or 1.., or odd or even; with
    /// costs, 0=0,1=1,2=4 or "1..2 else 5"
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    #[arg(required_unless_present = "degrees_file")]
    degrees: Option<CountCosts>,

    /// The allowed degrees on the second side of a two-sided graph [default: those of --degrees]
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    right_degrees: Option<CountCosts>,

    /// A file of `VERTEX SET` lines that override --degrees, or replace it if they cover every vertex
    #[arg(long, value_name = "FILE")]
    degrees_file: Option<PathBuf>,

    #[command(flatten)]
    objective: ObjectiveOptions,

    /// Take as many edges as possible first, and apply any objective among those subgraphs
    #[arg(long)]
    largest: bool,

    #[command(flatten)]
    common: GraphArgs,
}

pub fn run(mut args: Args) -> Result<Exit> {
    args.objective.apply_to(&mut args.common.input);
    let stopwatch = args.common.begin()?;
    let file = args.degrees_file.as_deref();
    let degrees = DegreeSets::open(
        args.degrees,
        args.right_degrees,
        file,
        &args.common.input.file,
    )?;
    let (objective, largest) = (args.objective, args.largest);
    (args.common.input).aim_at(degrees.aim(objective.sense(), largest));
    graphs::run(
        &args.common,
        stopwatch,
        &Factor {
            degrees,
            objective,
            largest,
        },
    )
}

struct Factor {
    degrees: DegreeSets,
    objective: ObjectiveOptions,
    largest: bool,
}

impl GraphQuestion for Factor {
    const ADVICE_IF_TRIVIAL: &str =
        "every vertex allows degree 0, so leave that out of some sets, or add --largest";

    fn about<'a>(&self, named: &'a NamedGraph) -> Result<Question<'a>> {
        Ok(Question::factor(&named.graph, self.degrees.of(named)?)
            .objective(self.objective.of(named))
            .largest(self.largest))
    }
}
