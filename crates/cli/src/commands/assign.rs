//! `edgecsp assign`.

use std::path::PathBuf;

use edgecsp_solver::CountCosts;

use crate::costs::{CostArgs, Task};
use crate::error::{Exit, Result};
use crate::input::{DegreeSets, parse_degrees};

/// Assign the rows of a cost matrix to its columns, or points to points, at the least cost
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp assign costs.csv --output pairs.csv
  edgecsp assign scores.xlsx --maximize --right-degrees 0..4
  edgecsp assign cases.csv --to controls.csv --metric mahalanobis --degrees 3")]
pub struct Args {
    /// The second set of points; FILE then holds the first
    #[arg(long, value_name = "FILE")]
    to: Option<PathBuf>,

    /// How many pairs each row has, as a number or a range: 3 or 1..2 or 1.. [default: 0..1]
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    degrees: Option<CountCosts>,

    /// How many pairs each column has [default: 0..1]
    #[arg(long, value_name = "SET", value_parser = parse_degrees)]
    right_degrees: Option<CountCosts>,

    /// A file of `NAME SET` lines that override these two
    #[arg(long, value_name = "FILE")]
    degrees_file: Option<PathBuf>,

    #[command(flatten)]
    common: CostArgs,
}

pub fn run(args: Args) -> Result<Exit> {
    let (stopwatch, input) = (args.common.begin()?, &args.common.input);
    let file = args.degrees_file.as_deref();
    let degrees = DegreeSets::open(args.degrees, args.right_degrees, file, &input.file)?;
    let task = Task::Assign(args.to.as_deref(), &degrees);
    args.common.run(task, input.recorded(), stopwatch)
}
