//! Graph files.
//!
//! Every reader gives a simple undirected graph. Its edges stand in the order of their first
//! appearance, each with its ends in the order given there. Vertices keep the order of their
//! numbers in the formats that number them, and the order of first appearance in edge lists and
//! tables. Certificates depend on these orders, so they never change.

mod degrees;
mod dimacs;
pub(crate) mod graph6;
pub(crate) mod matrix_market;
pub(crate) mod metis;
mod simplify;
pub(crate) mod table;
mod write;

use edgecsp_core::graph::Graph;

pub use degrees::{Degrees, read_degrees};
pub use table::{Columns, Delimiter, TableOptions};
pub use write::write_csv;

use crate::{Error, ErrorKind, Format, Names, Result, Warning};

/// A simple graph with the names that its file gave the vertices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedGraph {
    /// The graph.
    pub graph: Graph,
    /// The name of each vertex.
    pub names: Names,
    /// How many entries joined a vertex to itself and were dropped.
    pub loops: usize,
    /// How many entries repeated an earlier edge, in either direction, and were dropped.
    pub repeats: usize,
    /// What was odd about the file.
    pub warnings: Vec<Warning>,
}

/// Reads a file that holds exactly one graph.
pub fn read(text: &str, format: Format, options: &TableOptions) -> Result<NamedGraph> {
    let mut graphs = read_all(text, format, options)?;
    let count = graphs.len();
    graphs.next().filter(|_| count == 1).ok_or_else(|| {
        let message = format!("expected one graph, but the file holds {count}");
        Error::new(ErrorKind::Unsupported, message)
    })
}

/// Reads a file of one or more graphs; only graph6 has more than one. The whole file is checked
/// first, and each graph is built when the iterator reaches it.
///
/// In every format, a file with nothing but blank lines is one graph with no vertex.
pub fn read_all<'a>(text: &'a str, format: Format, options: &TableOptions) -> Result<Graphs<'a>> {
    let graph = match format {
        _ if format.is_graph() && text.trim_start().is_empty() => {
            let mut graph = NamedGraph::from_entries(Vec::new(), Names::default())?;
            graph.warnings.push(Warning::new("the file is empty"));
            graph
        }
        Format::Graph6 => return Ok(Graphs(Source::Many(graph6::Lines::check(text)?))),
        Format::Dimacs => dimacs::read(text)?,
        Format::MatrixMarket => matrix_market::read(text)?,
        Format::Metis => metis::read(text)?,
        Format::EdgeList | Format::Csv | Format::Tsv => table::read(text, format, options)?,
        Format::Ecsp | Format::Cnf | Format::Opb | Format::Obj | Format::Off => {
            let message = format!("expected a graph, but the format is {format}");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
    };
    Ok(Graphs(Source::One(Some(graph))))
}

/// The graphs of a file, in order.
#[derive(Debug)]
pub struct Graphs<'a>(Source<'a>);

#[derive(Debug)]
enum Source<'a> {
    One(Option<NamedGraph>),
    Many(graph6::Lines<'a>),
}

impl Iterator for Graphs<'_> {
    type Item = NamedGraph;

    fn next(&mut self) -> Option<NamedGraph> {
        match &mut self.0 {
            Source::One(graph) => graph.take(),
            Source::Many(lines) => lines.next_graph(),
        }
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let len = match &self.0 {
            Source::One(graph) => usize::from(graph.is_some()),
            Source::Many(lines) => lines.remaining(),
        };
        (len, Some(len))
    }
}

impl ExactSizeIterator for Graphs<'_> {}
