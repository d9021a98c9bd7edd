//! What the commands on graphs share: from a file of graphs to the answer for each.

mod args;
mod many;

use std::path::Path;

pub use args::{GraphArgs, GraphQuestion};
use edgecsp_formats::graph::{self, NamedGraph};
use edgecsp_solver::Subgraph;

use crate::error::{Exit, Result};
use crate::input::Source;
use crate::report::Stopwatch;
use crate::{files, terminal};

/// Asks `question` of each graph of the file.
pub fn run(args: &GraphArgs, stopwatch: Stopwatch, question: &impl GraphQuestion) -> Result<Exit> {
    let source = Source::open(&args.graph, &args.input.file)?;
    let graphs = source.graphs(&args.input)?;
    let mut graphs = graphs.inspect(|named| source.name.warn(&named.warnings));
    if graphs.len() > 1 {
        return many::run(args, graphs, stopwatch, question);
    }
    let Some(mut named) = graphs.next() else {
        source.name.warn_that("the file holds no graph");
        return Ok(Exit::Answered);
    };
    drop(graphs);
    drop(source);
    let goal = question.goal(&mut named)?;
    stopwatch.finish_reading();

    let options = &args.options;
    options.pictures.admit_graph(&named.graph)?;
    let answer = options.solve(|solver| question.solve(solver, &named.graph, &goal))?;
    options.finish(
        answer,
        &named,
        args.input.recorded(),
        &stopwatch,
        |report, subgraph| {
            args::describe(&named, report);
            (args.output.iter()).try_for_each(|path| write_edges(path, &named, subgraph))
        },
    )
}

fn write_edges(path: &Path, named: &NamedGraph, subgraph: Option<&Subgraph>) -> Result<()> {
    let Some(subgraph) = subgraph else {
        let path = path.display();
        terminal::warn(format_args!(
            "no subgraph was found, so {path} was not written"
        ));
        return Ok(());
    };
    let edges = subgraph.ends().iter().copied();
    if let Some("tsv" | "tab") = files::format_extension(path).as_deref() {
        return files::write(path, |out| graph::write_tsv(out, &named.names, edges));
    }
    files::expect_extension(path, "CSV", &["csv"]);
    files::write(path, |out| graph::write_csv(out, &named.names, edges))
}
