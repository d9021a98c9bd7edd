//! Graph files.
//!
//! Every reader gives an undirected graph, which is simple unless [`Repeats::Keep`] is asked for.
//! Its edges stand in the order of their first appearance,
//! each with its ends in the order given there. Vertices keep the order of their
//! numbers in the formats that number them, and the order of first appearance in edge lists and
//! tables. Certificates depend on these orders, so they never change.

mod advice;
mod attributes;
pub(crate) mod builder;
pub(crate) mod cell;
mod degrees;
mod dimacs;
pub(crate) mod graph6;
pub(crate) mod matrix_market;
pub(crate) mod metis;
mod no_edge;
pub(crate) mod node_link;
mod options;
pub(crate) mod pajek;
mod reading;
mod sheet;
mod sides;
mod simplify;
mod sparse6;
pub(crate) mod table;
pub(crate) mod weights;
mod write;

use edgecsp_core::graph::Graph;
use edgecsp_core::objective::Weights;

pub use crate::moved::graph::*;
pub use degrees::{parse_degree_costs, parse_degree_set, read_degrees, read_degrees_of_sides};
pub use no_edge::{Aim, Doubts, Entry, Listing, Zeros, common_weight};
pub use options::{Columns, Delimiter, Repeats, TableOptions, Weighting};
pub use reading::{Reading, Shape};
pub use write::{write_csv, write_rows, write_table};

use crate::{Error, ErrorKind, Format, Names, Result, Warning};
use advice::Attempt;
use builder::{Builder, Sides};

/// A graph with the names that its file gave the vertices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NamedGraph {
    /// The graph.
    pub graph: Graph,
    /// The name of each vertex.
    pub names: Names,
    /// The weight of each edge, if [`TableOptions::weighting`] asked for them.
    pub weights: Option<Weights>,
    /// In a two-sided graph, the number of vertices on the first side. They come before the others,
    /// and each edge has its first end among them. Both sides may use the same name.
    pub left_vertices: Option<usize>,
    /// How the file was taken.
    pub reading: Reading,
    /// How many entries joined a vertex to itself and were dropped.
    pub loops: usize,
    /// How many entries repeated an earlier edge, in either direction, and were dropped.
    pub repeats: usize,
    /// What was assumed. If [`TableOptions::aim`] was given, those that matter are in `warnings`.
    pub doubts: Doubts,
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

/// Reads all the graphs of a file. Only graph6 and sparse6 may hold several, or none. The whole
/// file is checked first, and each graph is built when the iterator reaches it.
///
/// In every other format, a file with nothing but blank lines is one graph with no vertex.
///
/// Each hint of an error or a warning has been tried on the text, unless that is longer than 8 MiB.
pub fn read_all<'a>(text: &'a str, format: Format, options: &TableOptions) -> Result<Graphs<'a>> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    let attempt = Attempt {
        text,
        format,
        options,
    };
    let mut graphs =
        read_unadvised(text, format, options).map_err(|error| attempt.advise(error))?;
    if let Source::One(Some(graph)) = &mut graphs.0 {
        for warning in &mut graph.warnings {
            attempt.vet(warning.hints_mut());
        }
    }
    Ok(graphs)
}

fn read_unadvised<'a>(text: &'a str, format: Format, options: &TableOptions) -> Result<Graphs<'a>> {
    let graph = match format {
        Format::Graph6 | Format::Sparse6 => {
            let lines = graph6::Lines::check(text, format, options)?;
            return Ok(Graphs(Source::Many(lines)));
        }
        _ if format.is_graph() && text.trim_start().is_empty() => {
            let mut builder = Builder::new(text, format, options);
            builder.warn(Warning::new("the file is empty"));
            builder.finish(Names::default(), Sides::Ordered)?
        }
        Format::Dimacs => dimacs::read(text, options)?,
        Format::MatrixMarket => matrix_market::read(text, options)?,
        Format::Metis => metis::read(text, options)?,
        Format::EdgeList | Format::Csv | Format::Tsv | Format::Matrix | Format::AdjacencyList => {
            table::read(text, format, options)?
        }
        Format::Xlsx => sheet::read(text, options)?,
        Format::Gml => node_link::gml::read(text, options)?,
        Format::Pajek => pajek::read(text, options)?,
        #[cfg(feature = "graphml")]
        Format::GraphMl => node_link::graphml::read(text, options)?,
        #[cfg(not(feature = "graphml"))]
        Format::GraphMl => return Err(crate::format::needs_feature("GraphML", "graphml")),
        #[cfg(feature = "json")]
        Format::Json => node_link::json::read(text, options)?,
        #[cfg(not(feature = "json"))]
        Format::Json => return Err(crate::format::needs_feature("JSON", "json")),
        Format::Ecsp | Format::Cnf | Format::Opb | Format::Obj | Format::Off | Format::Tsplib => {
            let message = format!("expected a graph, but the format is {format}");
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
    };
    Ok(Graphs(Source::One(Some(Box::new(graph)))))
}

/// The graphs of a file, in order.
#[derive(Debug)]
pub struct Graphs<'a>(Source<'a>);

#[derive(Debug)]
enum Source<'a> {
    One(Option<Box<NamedGraph>>),
    Many(graph6::Lines<'a>),
}

impl Iterator for Graphs<'_> {
    type Item = NamedGraph;

    fn next(&mut self) -> Option<NamedGraph> {
        match &mut self.0 {
            Source::One(graph) => graph.take().map(|graph| *graph),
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
