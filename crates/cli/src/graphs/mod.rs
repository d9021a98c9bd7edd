//! What `match` and `factor` share: from a file of graphs to the chosen edges of each.

mod goal;
mod many;

use std::path::{Path, PathBuf};

use edgecsp_formats::graph::{self, NamedGraph};
pub use goal::Goal;

use crate::error::{Exit, Result};
use crate::input::{GraphOptions, Source};
use crate::options::SolveOptions;
use crate::problem::Problem;
use crate::report::{Report, Stopwatch};
use crate::solver::Outcome;
use crate::{files, terminal};

/// The arguments of a command on graphs.
#[derive(clap::Args)]
pub struct GraphArgs {
    /// A DIMACS, Matrix Market, METIS, edge list, CSV, TSV or graph6 file, or - for standard input
    graph: PathBuf,
    #[command(flatten)]
    pub input: GraphOptions,
    #[command(flatten)]
    options: SolveOptions,

    /// Also write the chosen edges to this file as CSV
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

impl GraphArgs {
    /// Checks the options, claims the output files and starts the clock.
    pub fn begin(&self) -> Result<Stopwatch> {
        let stopwatch = self.options.begin()?;
        self.output
            .as_deref()
            .map(files::claim_output)
            .transpose()?;
        Ok(stopwatch)
    }

    /// Solves one graph, and hands the checked answer to `then`.
    fn solve<T>(
        &self,
        named: &NamedGraph,
        goal: &Goal,
        stopwatch: &Stopwatch,
        then: impl FnOnce(&Problem, &Outcome, Report) -> Result<T>,
    ) -> Result<T> {
        stopwatch.finish_reading();
        let instance = goal.instance(&named.graph);
        let problem = Problem {
            instance: &instance,
            names: named,
            origin: goal.origin(&named.graph),
            reading: &self.input.recorded(),
        };
        let outcome = self.options.solve(&problem)?;
        let report = goal.report(named, &instance, &outcome, stopwatch)?;
        then(&problem, &outcome, report)
    }
}

/// Answers `goal_for` each graph of the file.
pub fn run(
    args: &GraphArgs,
    stopwatch: Stopwatch,
    goal_for: impl Fn(&NamedGraph) -> Result<Goal> + Sync,
) -> Result<Exit> {
    let source = Source::open(&args.graph, &args.input.file)?;
    let graphs = source.graphs(&args.input)?;
    let mut graphs = graphs.inspect(|named| source.file.warn(&named.warnings));
    if graphs.len() > 1 {
        return many::run(args, graphs, stopwatch, goal_for);
    }
    let named = (graphs.next()).ok_or_else(|| source.file.error("the file holds no graph"))?;
    drop(graphs);
    drop(source);
    let goal = goal_for(&named)?;
    args.solve(&named, &goal, &stopwatch, |problem, outcome, report| {
        if let Some(path) = &args.output {
            write_edges(path, &named, &report)?;
        }
        args.options.finish(problem, outcome, report)
    })
}

fn write_edges(path: &Path, named: &NamedGraph, report: &Report) -> Result<()> {
    let Some(subgraph) = &report.subgraph else {
        let path = path.display();
        terminal::warn(format_args!(
            "no subgraph was found, so {path} was not written"
        ));
        return Ok(());
    };
    files::write(path, |out| {
        graph::write_csv(out, &named.names, subgraph.edges.iter().copied())
    })
}
