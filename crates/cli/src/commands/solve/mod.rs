//! `edgecsp solve`.

mod formula;

use std::path::PathBuf;

use edgecsp_formats::Format;

use crate::error::{Error, Exit, Result};
use crate::input::{InputOptions, Source};
use crate::options::SolveOptions;
use crate::problem::{Origin, Problem, name_of};
use crate::report::{Assignment, Report, Stopwatch};
use crate::terminal::counted;

/// Solve an instance or formula, or find its fewest inconsistent variables
#[derive(clap::Args)]
#[command(after_help = "Examples:
  edgecsp solve instance.ecsp --explain
  edgecsp solve pigeons.cnf.xz --certificate proof.txt")]
pub struct Args {
    /// An .ecsp, DIMACS CNF or OPB file, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    input: InputOptions,
    #[command(flatten)]
    options: SolveOptions,
}

pub fn run(args: Args) -> Result<Exit> {
    let stopwatch = args.options.begin()?;
    let source = Source::open(&args.file, &args.input)?;
    match source.format {
        Format::Cnf | Format::Opb => formula::run(&args, source, &stopwatch),
        _ => solve_instance(&args, source, &stopwatch),
    }
}

fn solve_instance(args: &Args, source: Source, stopwatch: &Stopwatch) -> Result<Exit> {
    let named = source.instance()?;
    stopwatch.finish_reading();
    let instance = &named.instance;
    let problem = Problem {
        instance,
        names: &named,
        origin: Origin::Instance,
        reading: &args.input.recorded(),
    };
    let outcome = args.options.solve(&problem)?;
    let solution = outcome.solution(instance);
    if (solution.as_ref()).is_some_and(|values| !instance.is_solution(values)) {
        return Err(Error::internal("the solution breaks a constraint"));
    }

    let mut report = Report::of(&outcome, stopwatch);
    report.comment(format!(
        "{}, {}",
        counted(instance.variable_count(), "variable", "variables"),
        counted(instance.constraint_count(), "constraint", "constraints"),
    ));
    report.assignment = solution.map(|values| Assignment {
        values: values.into(),
        name: Box::new(|variable| name_of(&named.names, variable)),
        closing_zero: false,
    });
    args.options.finish(&problem, &outcome, report)
}
