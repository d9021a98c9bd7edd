//! What the commands on graphs share: from a file of graphs to the answer for each.

mod args;
mod many;
pub mod output;

pub use args::{GraphArgs, GraphQuestion};

use crate::error::{Error, Exit, Result};
use crate::input::{Source, describe_reading};
use crate::report::Stopwatch;

/// Asks `question` of each graph of the file.
pub fn run<Q: GraphQuestion>(args: &GraphArgs, stopwatch: Stopwatch, question: &Q) -> Result<Exit> {
    let source = Source::open(&args.graph, &args.input.file)?;
    let advice = || {
        if Q::MAY_MEAN_COSTS {
            source.advice_on_costs()
        } else {
            ""
        }
    };
    let graphs = source.graphs(&args.input).map_err(|error| match error {
        Error::Message(exit, message) => Error::Message(exit, message + advice()),
        error => error,
    })?;
    let mut graphs = graphs.inspect(|named| source.name.warn_and_advise(&named.warnings, advice));
    if graphs.len() > 1 {
        return many::run(args, graphs, stopwatch, question);
    }
    let Some(named) = graphs.next() else {
        source.name.warn_that("the file holds no graph");
        return Ok(Exit::Answered);
    };
    drop(graphs);
    drop(source);
    let question = question.about(&named)?;
    stopwatch.finish_reading();

    let options = &args.options;
    options.pictures.admit_graph(&named.graph)?;
    let answer = options.solve(|solver| solver.answer(&question))?;
    args::warn_if_trivial::<Q>(&answer);
    options.finish(
        answer,
        &named,
        args.input.recorded_for(&named),
        &stopwatch,
        |report, solution| {
            report.comment(describe_reading(&named.reading));
            args::describe(&named, report);
            (args.output.iter()).try_for_each(|path| output::write(path, &named, solution, Q::NOUN))
        },
    )
}
