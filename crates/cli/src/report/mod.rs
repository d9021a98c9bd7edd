//! The answer of `solve`, `match`, `factor` and `planar`, and how it is printed.
//!
//! A report borrows names from the input and is streamed, so it costs no memory per value.

mod json;
mod stopwatch;
mod text;

use std::borrow::Cow;
use std::io;

use serde_json::Value;
pub use stopwatch::Stopwatch;

use crate::error::{Error, Exit, Result};
use crate::terminal::{self, Output};
use crate::{interrupt, solver::Outcome};

/// Whether the problem has a solution. Of several, the greatest gives the exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Satisfiable,
    Unsatisfiable,
    Unknown,
}

/// The name of the variable or vertex with an index.
pub type NameOf<'a> = Box<dyn Fn(usize) -> Cow<'a, str> + Send + Sync + 'a>;

/// A solution, which must have been checked against the input.
pub struct Assignment<'a> {
    pub values: Cow<'a, [bool]>,
    pub name: NameOf<'a>,
    /// Whether the `v` lines end with `0`, as they do for DIMACS.
    pub closing_zero: bool,
}

/// The chosen edges of a graph, which must have been checked against the input.
pub struct Subgraph<'a> {
    pub edges: Vec<[u32; 2]>,
    pub name: NameOf<'a>,
}

/// One answer. What is left at its default is not printed.
#[derive(Default)]
pub struct Report<'a> {
    pub status: Option<Status>,
    /// The JSON `method`.
    pub method: Option<&'static str>,
    /// The fewest inconsistent variables: the `o` line.
    pub inconsistent: Option<usize>,
    /// Why the engine did not answer: a `c` line, and `reason` in JSON.
    pub reason: Option<String>,
    /// The `c` lines, which JSON leaves out. Control characters are escaped in printing.
    pub comments: Vec<String>,
    /// Further JSON keys, which text leaves out.
    pub fields: Vec<(&'static str, Value)>,
    pub assignment: Option<Assignment<'a>>,
    pub subgraph: Option<Subgraph<'a>>,
    /// Whether the independent checker accepted this answer in this run.
    pub certified: bool,
    /// The time of each phase.
    pub seconds: Vec<(&'static str, f64)>,
}

impl Report<'_> {
    /// An empty report with the times so far. Make it once the answer is known and checked, for
    /// that ends `seconds.solve`.
    pub fn new(stopwatch: &Stopwatch) -> Self {
        Self {
            seconds: stopwatch.seconds(),
            ..Self::default()
        }
    }

    /// As [`new`](Self::new), with the status, method, optimum and reason of `outcome`.
    pub fn of(outcome: &Outcome, stopwatch: &Stopwatch) -> Self {
        Self {
            status: Some(outcome.status()),
            method: outcome.method(),
            inconsistent: outcome.optimum().map(|optimum| optimum.inconsistent),
            reason: outcome.reason().map(str::to_owned),
            ..Self::new(stopwatch)
        }
    }

    /// Adds a `c` line.
    pub fn comment(&mut self, line: impl Into<String>) {
        self.comments.push(line.into());
    }

    /// Adds a JSON key.
    pub fn field(&mut self, key: &'static str, value: impl Into<Value>) {
        self.fields.push((key, value.into()));
    }
}

/// How a report is printed.
#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Output")]
pub struct ReportOptions {
    /// Print one JSON object on one line
    #[arg(long)]
    pub json: bool,

    /// Exit with 10 for satisfiable, 20 for unsatisfiable and 0 for unknown, as SAT solvers do
    #[arg(long)]
    pub sat_codes: bool,
}

impl ReportOptions {
    /// Starts the clock, and makes `--time-limit` end with `s UNKNOWN` in this format.
    pub fn begin(self) -> Stopwatch {
        let stopwatch = Stopwatch::start();
        let at_limit = stopwatch.clone();
        interrupt::on_time_limit(move |reason| {
            self.print_unguarded(&Report {
                status: Some(Status::Unknown),
                reason: Some(reason),
                ..Report::new(&at_limit)
            })
        });
        stopwatch
    }

    /// Prints the run's last report and returns its exit status.
    pub fn print(self, report: &Report) -> Result<Exit> {
        interrupt::answering(true, || self.print_unguarded(report))
    }

    /// Writes `report` as text or as JSON.
    pub fn write(self, report: &Report, out: &mut Output) -> io::Result<()> {
        match self.json {
            true => json::write(report, out),
            false => text::write(report, out),
        }
    }

    /// The exit status for `status`.
    pub fn exit(self, status: Option<Status>) -> Exit {
        match (status, self.sat_codes) {
            (Some(Status::Satisfiable), true) => Exit::Satisfiable,
            (Some(Status::Unsatisfiable), true) => Exit::Unsatisfiable,
            (Some(Status::Unknown), false) => Exit::NoAnswer,
            _ => Exit::Answered,
        }
    }

    fn print_unguarded(self, report: &Report) -> Result<Exit> {
        match terminal::print(|out| self.write(report, out)) {
            // `| head` has read enough, and the status still tells the answer.
            Ok(()) | Err(Error::ClosedPipe) => Ok(self.exit(report.status)),
            Err(error) => Err(error),
        }
    }
}
