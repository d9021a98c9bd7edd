//! What `assign` and `pair` share: from a file of costs or points to the answer.

use std::path::{Path, PathBuf};

use edgecsp_formats::graph::write_rows;
use edgecsp_solver::dense::{Amount, Count};
use edgecsp_solver::{Question, Rules};
use serde_json::json;

use crate::error::{Exit, Result};
use crate::files;
use crate::graphs::output;
use crate::input::{CostInput, CostReading, DegreeSets, Recorded};
use crate::options::SolveOptions;
use crate::report::Stopwatch;

/// Which pairs are allowed, and how many are wanted.
#[derive(clap::Args)]
pub struct Limits {
    /// Forbid the pairs that cost more than C
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    max_cost: Option<Amount>,

    /// Leaving one out costs C, and the number of pairs is free
    #[arg(long, value_name = "C", allow_hyphen_values = true)]
    unmatched_cost: Option<Amount>,

    /// Choose exactly K pairs [default: as many as possible]
    #[arg(long, value_name = "K", conflicts_with = "unmatched_cost")]
    pairs: Option<usize>,
}

impl Limits {
    /// `rules` with those of the limits that were given.
    pub fn applied(&self, mut rules: Rules) -> Rules {
        let count = self
            .pairs
            .map(Count::Exactly)
            .or(self.unmatched_cost.map(Count::Unmatched));
        rules.count = count.unwrap_or(rules.count);
        rules.max_cost = self.max_cost.or(rules.max_cost);
        rules
    }
}

#[derive(clap::Args)]
#[command(mut_arg("svg", |arg| arg.help("Draw the points or the members with their pairs")))]
#[command(mut_arg("dot", |arg| arg.help("Write the members and their pairs for Graphviz")))]
#[command(mut_args(|arg| {
    let is_idle = ["engine", "start", "no_fallback", "sat_solver", "trace"].contains(&arg.get_id().as_str());
    if is_idle { arg.hide(true) } else { arg }
}))]
pub struct CostArgs {
    /// A table, JSON, Matrix Market or TSPLIB, or - for standard input
    file: PathBuf,

    /// Find the greatest total, and not the least
    #[arg(long, alias = "maximise")]
    maximize: bool,

    #[command(flatten)]
    limits: Limits,
    #[command(flatten)]
    pub input: CostInput,
    #[command(flatten)]
    options: SolveOptions,

    /// Also write the chosen pairs to this file as CSV
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    output: Option<PathBuf>,
}

/// What one of the two commands adds.
pub enum Task<'a> {
    /// With the file of the second set of points, and the loads.
    Assign(Option<&'a Path>, &'a DegreeSets),
    Pair,
}

impl CostArgs {
    /// Checks the options, claims the output files and starts the clock.
    pub fn begin(&self) -> Result<Stopwatch> {
        let stopwatch = self.options.begin()?;
        self.output
            .as_deref()
            .map(files::claim_output)
            .transpose()?;
        Ok(stopwatch)
    }

    /// Reads the input under the `recorded` options, and answers.
    pub fn run(&self, task: Task, recorded: Recorded, stopwatch: Stopwatch) -> Result<Exit> {
        let mut rules = self.limits.applied(Rules::default());
        (rules.maximize, rules.within) = (self.maximize, matches!(task, Task::Pair));
        let to = if let Task::Assign(to, _) = task {
            to
        } else {
            None
        };
        let CostReading {
            file,
            lines,
            format,
        } = CostReading::open(&self.file, to, &recorded, &rules)?;
        let question = match &task {
            Task::Assign(_, degrees) => {
                degrees.load(&file, &mut rules)?;
                Question::assign(&file.costs, rules)
            }
            Task::Pair => Question::pair(&file.costs, rules),
        };
        stopwatch.finish_reading();

        self.options.pictures.admit_members(file.names.len())?;
        let answer = self.options.solve(|solver| solver.answer(&question))?;
        self.options
            .finish(answer, &file, recorded, &stopwatch, |report, solution| {
                report.field(
                    "reading",
                    json!({"format": format, "description": lines.join("; ")}),
                );
                report.comments.extend(lines);
                let Some(path) = &self.output else {
                    return Ok(());
                };
                let found = solution
                    .and_then(|found| found.subgraph())
                    .zip(report.answer.outcome().pairing());
                let Some(((chosen, pairing), separator)) = output::begin(path, found, "solution")
                else {
                    return Ok(());
                };
                let costs = pairing.costs.iter().map(|cost| Some(pairing.shown(cost)));
                let rows = chosen.ends().iter().copied().zip(costs);
                let header = ["source", "target", "weight"];
                files::write(path, |out| {
                    write_rows(out, separator, &header, &file.names, rows)
                })
            })
    }
}
