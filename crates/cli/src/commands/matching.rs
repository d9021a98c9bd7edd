//! `edgecsp match`.

use crate::error::{Exit, Result};
use crate::graphs::{self, Goal, GraphArgs};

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

pub fn run(Args { capacity, common }: Args) -> Result<Exit> {
    let stopwatch = common.begin()?;
    graphs::run(&common, stopwatch, |_| Ok(Goal::Matching { capacity }))
}
