//! `edgecsp match`.

use edgecsp_formats::graph::{Aim, NamedGraph};
use edgecsp_solver::Question;

use crate::error::{Exit, Result};
use crate::graphs::{self, GraphArgs, GraphQuestion};
use crate::options::ObjectiveOptions;

/// Find a maximum, heaviest or lightest matching, or such a subgraph with bounded degrees
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp match network.csv --output pairs.csv
  edgecsp match scores.csv --maximize weight
  edgecsp match costs.csv --minimize cost --perfect
  edgecsp match roads.mtx.gz --capacity 2 --certificate proof.txt")]
pub struct Args {
    /// The most chosen edges at any vertex
    #[arg(long, value_name = "B", default_value_t = 1)]
    capacity: usize,

    #[command(flatten)]
    objective: ObjectiveOptions,

    /// Take as many edges as possible first, and apply the objective among those matchings
    #[arg(long)]
    largest: bool,

    /// Demand that every vertex is full, and give the barrier if that cannot be
    #[arg(long)]
    perfect: bool,

    #[command(flatten)]
    common: GraphArgs,
}

pub fn run(mut args: Args) -> Result<Exit> {
    args.objective.apply_to(&mut args.common.input);
    let needs_edges = args.largest || args.perfect;
    let aim = Aim::matching(args.objective.sense(), args.capacity, needs_edges);
    args.common.input.aim_at(aim);
    graphs::run(&args.common, args.common.begin()?, &args)
}

impl GraphQuestion for Args {
    const MAY_MEAN_COSTS: bool = true;
    const ADVICE_IF_TRIVIAL: &str =
        "add --largest to take as many edges as possible first, or --perfect to match every vertex";

    fn about<'a>(&self, named: &'a NamedGraph) -> Result<Question<'a>> {
        Ok(Question::matching(&named.graph, self.capacity)
            .objective(self.objective.of(named))
            .largest(self.largest)
            .perfect(self.perfect))
    }
}
