//! The arguments of a command on graphs, and what it asks of each graph.

use std::path::PathBuf;
use std::sync::Once;

use edgecsp_formats::graph::NamedGraph;
use edgecsp_solver::{Outcome, Question};

use crate::error::Result;
use crate::input::GraphOptions;
use crate::options::SolveOptions;
use crate::report::{Report, Stopwatch};
use crate::terminal::counted;
use crate::{files, terminal};

#[derive(clap::Args)]
pub struct GraphArgs {
    /// A table, a matrix or a graph file in any format that --format lists, or - for standard input
    pub(super) graph: PathBuf,
    #[command(flatten)]
    pub input: GraphOptions,
    #[command(flatten)]
    pub options: SolveOptions,

    /// Also write the chosen edges to this file as CSV
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,
}

impl GraphArgs {
    /// Checks the options, claims the output files and starts the clock.
    pub fn begin(&self) -> Result<Stopwatch> {
        let stopwatch = self.options.begin()?;
        self.output
            .as_deref()
            .map(files::claim_output)
            .transpose()?;
        if self.input.has_idle_repeats() {
            terminal::warn("--repeats has no effect, as no weights are read");
        }
        Ok(stopwatch)
    }
}

/// What a command asks of each graph of its file.
pub trait GraphQuestion: Sync {
    /// What a solution is called.
    const NOUN: &str = "subgraph";
    /// Whether a message about a file that looks like costs points to `assign` and `pair`.
    const MAY_MEAN_COSTS: bool = false;
    /// What to try instead of an objective under which choosing no edge is the best.
    const ADVICE_IF_TRIVIAL: &str;

    /// The question about one graph. Finding it counts as reading.
    fn about<'a>(&self, named: &'a NamedGraph) -> Result<Question<'a>>;
}

/// Adds the key `reading`, the size of the graph and what its reader dropped.
pub(super) fn describe(named: &NamedGraph, report: &mut Report) {
    let reading = serde_json::to_value(&named.reading);
    report.field("reading", reading.expect("a reading has only plain values"));
    report.field("dropped_loops", named.loops);
    report.field("dropped_repeats", named.repeats);
    report.comment(format!(
        "{}, {}",
        counted(named.graph.vertex_count(), "vertex", "vertices"),
        counted(named.graph.edges().len(), "edge", "edges")
    ));
    if named.loops + named.repeats > 0 {
        report.comment(format!(
            "dropped {} and {}",
            counted(named.loops, "loop", "loops"),
            counted(named.repeats, "repeated edge", "repeated edges")
        ));
    }
}

/// Warns if the objective of `answer` could only give the empty subgraph.
pub(super) fn warn_if_trivial<Q: GraphQuestion>(answer: &Outcome) {
    static ONCE: Once = Once::new();
    if answer.score().is_some_and(|score| score.is_trivial) {
        ONCE.call_once(|| {
            terminal::warn(format_args!(
                "no edge improves this objective, so choosing none is already the best; {}",
                Q::ADVICE_IF_TRIVIAL
            ));
        });
    }
}
