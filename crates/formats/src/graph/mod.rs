//! Graph files.
//!
//! Every reader gives a simple undirected graph. Its edges stand in the order of their first
//! appearance, each with its ends in the order given there. Vertices keep the order of their
//! numbers in the formats that number them, and the order of first appearance in edge lists and
//! tables. Certificates depend on these orders, so they never change.

use std::io::{self, Write};
use std::str::FromStr;

use dmatroid::CountSet;
use edgecsp_core::graph::Graph;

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

/// How to read an edge list or a table. What is `None` is worked out from the file. Error messages
/// call these fields by the flags of the `edgecsp` command.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct TableOptions {
    /// Whether the first row names the columns (`--header`, `--no-header`).
    pub header: Option<bool>,
    /// What separates the fields (`--delimiter`).
    pub delimiter: Option<Delimiter>,
    /// The columns that hold the ends of an edge (`--columns`).
    pub columns: Option<Columns>,
}

/// What separates fields. It parses from one ASCII character or from `tab`, `space`, `comma`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Delimiter(u8);

impl FromStr for Delimiter {
    type Err = Error;
    fn from_str(_: &str) -> Result<Self> {
        Err(pending())
    }
}

/// Two columns. It parses from `A,B`, each a number counted from 1 or a name in the header.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Columns([String; 2]);

impl FromStr for Columns {
    type Err = Error;
    fn from_str(_: &str) -> Result<Self> {
        Err(pending())
    }
}

fn pending() -> Error {
    Error::new(ErrorKind::Unsupported, "graph files are not read yet")
}

/// Reads a file that holds exactly one graph.
pub fn read(_text: &str, _format: Format, _options: &TableOptions) -> Result<NamedGraph> {
    Err(pending())
}

/// Reads a file of any number of graphs; only graph6 has other than one. The whole file is checked
/// first, and each graph is built when the iterator reaches it.
pub fn read_all<'a>(
    _text: &'a str,
    _format: Format,
    _options: &TableOptions,
) -> Result<Graphs<'a>> {
    Err(pending())
}

/// The graphs of a file.
#[derive(Debug)]
pub struct Graphs<'a>(&'a str);

impl Iterator for Graphs<'_> {
    type Item = NamedGraph;
    fn next(&mut self) -> Option<NamedGraph> {
        None
    }
}
impl ExactSizeIterator for Graphs<'_> {}

/// The degree sets that a file gives to some vertices.
#[derive(Clone, Debug, Default)]
pub struct Degrees(Vec<CountSet>);

impl Degrees {
    /// The set of `vertex`, if the file has one.
    pub fn get(&self, vertex: usize) -> Option<&CountSet> {
        self.0.get(vertex)
    }
}

/// Reads `VERTEX SET` lines for the vertices called `names`.
pub fn read_degrees(_text: &str, _names: &Names) -> Result<Degrees> {
    Err(pending())
}

/// Writes `edges` as CSV under the header `source,target`.
pub fn write_csv(
    _output: impl Write,
    _names: &Names,
    _edges: impl IntoIterator<Item = [u32; 2]>,
) -> io::Result<()> {
    Err(io::Error::other(pending()))
}
