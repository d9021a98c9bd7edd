//! `edgecsp factor`.

use std::path::PathBuf;

use dmatroid::CountSet;
use edgecsp_formats::ecsp::parse_count_set;
use edgecsp_formats::graph::{self, read_degrees};

use crate::degrees::Degrees;
use crate::error::{Exit, Result};
use crate::graphs::{self, Goal, GraphArgs};
use crate::input::TextFile;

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

fn parse_degrees(text: &str) -> Result<CountSet, String> {
    parse_count_set(text).map_err(|error| error.message().to_owned())
}

pub fn run(args: Args) -> Result<Exit> {
    let stopwatch = args.common.begin()?;
    let open = |path| TextFile::open(path, args.common.input.file.encoding());
    let file = args.degrees_file.as_deref().map(open).transpose()?;
    graphs::run(&args.common, stopwatch, |named| {
        let overrides = match &file {
            Some(file) => file.parse(|text| read_degrees(text, &named.names))?,
            None => graph::Degrees::default(),
        };
        Ok(Goal::Factor(Degrees {
            default: args.degrees.clone(),
            overrides,
        }))
    })
}
