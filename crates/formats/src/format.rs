//! The formats, by name and by extension.

use std::fmt;
use std::path::Path;
use std::str::FromStr;

use crate::{Error, ErrorKind, Result};

/// The advice for a mesh in a format that is not read.
pub(crate) const CONVERT_MESH: &str = "convert the mesh to OBJ or OFF";

/// In the text of a workbook, this opens a cell that has no value. The cell's address, the cause and
/// a closing quote follow.
pub(crate) const NO_VALUE: &str = "\"#NO VALUE! ";

/// A file format. It parses from, and prints as, its [`name`](Self::name).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// An instance, one constraint a line.
    Ecsp,
    /// A DIMACS CNF formula.
    Cnf,
    /// A pseudo-Boolean formula.
    Opb,
    /// A DIMACS graph.
    Dimacs,
    /// A sparse matrix in Matrix Market form.
    MatrixMarket,
    /// A METIS graph.
    Metis,
    /// One edge a line, as SNAP writes them.
    EdgeList,
    /// A table of edges, with any delimiter.
    Csv,
    /// A table of edges, separated by tabs.
    Tsv,
    /// Graphs in nauty's graph6, one a line.
    Graph6,
    /// A Wavefront mesh.
    Obj,
    /// A mesh in the Object File Format.
    Off,
    /// Graphs in nauty's sparse6, one a line. Lines of graph6 may stand among them.
    Sparse6,
    /// A graph in GraphML. Reading it needs the feature `graphml`.
    GraphMl,
    /// A graph in the Graph Modelling Language.
    Gml,
    /// A Pajek network.
    Pajek,
    /// A graph as JSON lists of nodes and links. Reading it needs the feature `json`.
    Json,
    /// A table in a workbook, which [`decode`](crate::decode) has turned into text. That needs the
    /// feature `xlsx`.
    Xlsx,
    /// An adjacency or weight matrix as a table, with or without labels.
    Matrix,
    /// A table in which each row is a vertex and its neighbours.
    AdjacencyList,
    /// Points or distances in TSPLIB's form, for [`costs::read`](crate::costs::read).
    Tsplib,
}

impl Format {
    /// Every format.
    pub const ALL: &'static [Self] = &[
        Self::Ecsp,
        Self::Cnf,
        Self::Opb,
        Self::Dimacs,
        Self::MatrixMarket,
        Self::Metis,
        Self::EdgeList,
        Self::Csv,
        Self::Tsv,
        Self::Graph6,
        Self::Obj,
        Self::Off,
        Self::Sparse6,
        Self::GraphMl,
        Self::Gml,
        Self::Pajek,
        Self::Json,
        Self::Xlsx,
        Self::Matrix,
        Self::AdjacencyList,
        Self::Tsplib,
    ];

    /// The short name, as `--format` takes it.
    pub fn name(self) -> &'static str {
        self.spellings()[0]
    }

    /// The name, then the other names and extensions.
    fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Ecsp => &["ecsp"],
            Self::Cnf => &["cnf"],
            Self::Opb => &["opb", "pb"],
            Self::Dimacs => &["dimacs", "col", "clq"],
            Self::MatrixMarket => &["mtx", "mm", "matrix-market", "matrixmarket"],
            Self::Metis => &["metis", "graph"],
            Self::EdgeList => &["edgelist", "edge-list", "edges", "el", "snap"],
            Self::Csv => &["csv"],
            Self::Tsv => &["tsv", "tab"],
            Self::Graph6 => &["graph6", "g6"],
            Self::Obj => &["obj"],
            Self::Off => &["off"],
            Self::Sparse6 => &["sparse6", "s6"],
            Self::GraphMl => &["graphml", "graphmlz"],
            Self::Gml => &["gml"],
            Self::Pajek => &["pajek", "net", "paj"],
            Self::Json => &["json", "cyjs", "node-link"],
            Self::Xlsx => &["xlsx", "xlsm"],
            Self::Matrix => &["matrix"],
            Self::AdjacencyList => &["adjlist"],
            Self::Tsplib => &["tsplib", "tsp", "atsp"],
        }
    }

    /// Whether [`graph::read`](crate::graph::read) takes this format.
    pub fn is_graph(self) -> bool {
        !self.is_mesh() && !matches!(self, Self::Ecsp | Self::Cnf | Self::Opb | Self::Tsplib)
    }

    /// Whether [`mesh::read`](crate::mesh::read) takes this format.
    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Obj | Self::Off)
    }

    /// The format that the extension of `path` stands for, in either case and under any extension
    /// for compression.
    pub fn from_path(path: &Path) -> Option<Self> {
        Self::extension(path)?.parse().ok()
    }

    /// The last extension that says what the file holds, in lower case.
    pub(crate) fn extension(path: &Path) -> Option<String> {
        const WRAPPERS: [&str; 8] = ["gz", "gzip", "bz2", "xz", "lzma", "zst", "zstd", "txt"];
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let (_, extensions) = name.split_once('.')?;
        let mut extensions = extensions.rsplit('.');
        extensions
            .find(|e| !WRAPPERS.contains(e))
            .map(str::to_owned)
    }
}

/// The error for a kind of file whose reader was left out of this build.
#[cfg(not(all(
    feature = "compression",
    feature = "graphml",
    feature = "json",
    feature = "xlsx"
)))]
pub(crate) fn needs_feature(kind: &str, feature: &str) -> Error {
    let message = format!("reading {kind} needs the feature `{feature}`");
    Error::new(ErrorKind::Unsupported, message)
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Format {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self> {
        let lower = name.to_ascii_lowercase();
        let mut all = Self::ALL.iter().copied();
        all.find(|format| format.spellings().contains(&lower.as_str()))
            .ok_or_else(|| {
                let names: Vec<&str> = Self::ALL.iter().map(|format| format.name()).collect();
                let message = format!("expected one of {}", names.join(", "));
                Error::new(ErrorKind::Unsupported, message)
            })
    }
}
