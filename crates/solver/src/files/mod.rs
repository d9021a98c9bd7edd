//! From a path to a problem with its names.

mod costs;
mod naming;
mod planar;
mod veripb;

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use costs::{CostFile, read_costs};
use edgecsp_formats::ecsp::{self, NamedInstance};
use edgecsp_formats::formula::{self, NamedFormula};
use edgecsp_formats::graph::{self, Graphs, NamedGraph, TableOptions};
use edgecsp_formats::{Decoded, Encoding, Format, Warning};
pub use planar::PlanarFile;

/// Reads the file at `path`, which may be compressed and in any encoding, and finds its format.
/// A method of the result then parses it.
///
/// ```no_run
/// let file = edgecsp_solver::read("network.csv.gz")?.graph()?;
/// let answer = edgecsp_solver::Solver::new().matching(&file.graph)?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn read(path: impl AsRef<Path>) -> Result<Document, ReadError> {
    let path = path.as_ref();
    let file = File::open(path).map_err(edgecsp_formats::Error::from)?;
    Document::read(file, Some(path), None, None)
}

/// The kind of problem that a format holds. It prints with its article, as "a graph".
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// One graph or several.
    Graph,
    /// An instance in the `.ecsp` format.
    Instance,
    /// A CNF or OPB formula.
    Formula,
    /// A polygon mesh.
    Mesh,
    /// Points or distances in TSPLIB's form, for [`read_costs`].
    Costs,
}

impl Content {
    fn of(format: Format) -> Self {
        match format {
            Format::Ecsp => Self::Instance,
            Format::Tsplib => Self::Costs,
            format if format.is_graph() => Self::Graph,
            format if format.is_mesh() => Self::Mesh,
            _ => Self::Formula,
        }
    }
}

impl fmt::Display for Content {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Graph => "a graph",
            Self::Instance => "an instance",
            Self::Formula => "a formula",
            Self::Mesh => "a mesh",
            Self::Costs => "points or distances",
        })
    }
}

/// Why a file gives no problem.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The file cannot be read, or breaks its format.
    #[error(transparent)]
    File(#[from] edgecsp_formats::Error),
    /// The file holds another kind of problem than was asked for.
    #[error("expected {expected}, found {found} ({format})")]
    #[non_exhaustive]
    OtherContent {
        /// What was asked for.
        expected: Content,
        /// What the file holds.
        found: Content,
        /// The format that it was taken to have.
        format: Format,
    },
    /// A relation for every face was given, and the file is an instance with relations of its own.
    #[error(
        "a relation for every face fits only a mesh or CNF; an .ecsp file names its own relations"
    )]
    NeedlessRelation,
}

/// The text of a file whose format is known, before it is parsed.
#[derive(Clone, Debug)]
pub struct Document {
    text: String,
    format: Format,
    warnings: Vec<Warning>,
}

impl Document {
    /// Reads `input` to its end. A `format` or `encoding` that is not given is detected, with the
    /// help of the `path` if there is one.
    pub fn read(
        input: impl Read,
        path: Option<&Path>,
        format: Option<Format>,
        encoding: Option<Encoding>,
    ) -> Result<Self, ReadError> {
        Self::of(edgecsp_formats::decode(input, encoding)?, path, format)
    }

    /// As [`read`](Self::read), for the `sheet` of a workbook that has this name.
    pub fn read_sheet(
        input: impl Read,
        sheet: &str,
        format: Option<Format>,
    ) -> Result<Self, ReadError> {
        Self::of(edgecsp_formats::decode_sheet(input, sheet)?, None, format)
    }

    fn of(
        decoded: Decoded,
        path: Option<&Path>,
        format: Option<Format>,
    ) -> Result<Self, ReadError> {
        let format = format.map_or_else(|| decoded.format(path), Ok)?;
        tracing::info!(%format, bytes = decoded.text.len(), "opened");
        Ok(Self {
            text: decoded.text,
            format,
            warnings: decoded.warnings,
        })
    }

    /// The format.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The kind of problem that the format holds.
    pub fn content(&self) -> Content {
        Content::of(self.format)
    }

    /// What had to be assumed to decode the file. A parsed problem has warnings of its own.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The one graph in the file, with every choice about its layout detected.
    pub fn graph(&self) -> Result<NamedGraph, ReadError> {
        self.expect(Content::Graph)?;
        Ok(graph::read(
            &self.text,
            self.format,
            &TableOptions::default(),
        )?)
    }

    /// The graphs in the file. Each is built when the iterator reaches it.
    pub fn graphs(&self, options: &TableOptions) -> Result<Graphs<'_>, ReadError> {
        self.expect(Content::Graph)?;
        Ok(graph::read_all(&self.text, self.format, options)?)
    }

    /// The `.ecsp` instance in the file. A file of nothing but comments is one, whatever its format
    /// was taken to be.
    pub fn instance(&self) -> Result<NamedInstance, ReadError> {
        let is_blank = |line: &str| line.trim_start().chars().next().is_none_or(|c| c == '#');
        if !self.text.lines().all(is_blank) {
            self.expect(Content::Instance)?;
        }
        Ok(ecsp::read(&self.text)?)
    }

    /// The CNF or OPB formula in the file.
    pub fn formula(&self) -> Result<NamedFormula, ReadError> {
        self.expect(Content::Formula)?;
        Ok(match self.format {
            Format::Opb => formula::read_opb(&self.text)?,
            _ => formula::read_cnf(&self.text)?,
        })
    }

    fn expect(&self, expected: Content) -> Result<(), ReadError> {
        match self.content() {
            found if found == expected => Ok(()),
            found => Err(ReadError::OtherContent {
                expected,
                found,
                format: self.format,
            }),
        }
    }
}
