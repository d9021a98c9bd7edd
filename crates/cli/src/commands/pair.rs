//! `edgecsp pair`.

use crate::costs::{CostArgs, Task};
use crate::error::{Exit, Result};

/// Pair up points, or the members of a square matrix of distances, at the least cost
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp pair points.csv --svg pairs.svg
  edgecsp pair towns.csv --metric haversine --max-cost 50
  edgecsp pair distances.csv --repeats min --output pairs.csv")]
pub struct Args {
    #[command(flatten)]
    common: CostArgs,

    /// The distance of two members whose two directions differ
    #[arg(long, value_name = "RULE", value_parser = ["min", "max", "sum"], help_heading = "Input")]
    repeats: Option<String>,
}

pub fn run(args: Args) -> Result<Exit> {
    let stopwatch = args.common.begin()?;
    let mut recorded = args.common.input.recorded();
    recorded.extend(args.repeats.map(|rule| ("repeats".to_owned(), rule)));
    args.common.run(Task::Pair, recorded, stopwatch)
}
