//! From the bytes of a file to its problems.

use std::collections::HashMap;
use std::fmt::Display;
use std::io::{self, Read};
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use edgecsp_solver::formats::graph::{TableOptions, Weighting};
use edgecsp_solver::formats::{ErrorKind, Format, Setting, Warning};
use edgecsp_solver::{Content, Document, Objective, ReadError, Stop};
use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

use crate::call::{in_background, invalid};
use crate::no_edge::{Doubts, entries};
use crate::problem::Problem;

/// A problem. A graph has the number of vertices on its first side, how it was read, and the doubts.
type Entry = (Problem, Option<(Option<usize>, String, Doubts)>);

/// Bytes that end in an error once the call is cancelled, so that unpacking stops too.
struct Stoppable<'a>(&'a [u8], Stop);

impl Read for Stoppable<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1.check().map_err(io::Error::other)?;
        self.0.read(buffer)
    }
}

/// The keyword arguments of `edgecsp.read` that were given, as text.
struct Options(HashMap<String, String>);

impl Options {
    fn get<T: FromStr<Err: Display>>(&self, name: &str) -> PyResult<Option<T>> {
        let value = self.0.get(name).map(|text| text.parse()).transpose();
        value.map_err(|error| invalid(format_args!("{name}: {error}")))
    }

    fn table(&self) -> PyResult<TableOptions> {
        let mut table = TableOptions::default();
        table.header = self.get("header")?;
        table.delimiter = self.get("delimiter")?;
        table.columns = self.get("columns")?;
        table.bipartite = self.get("bipartite")?;
        table.repeats = self.get("repeats")?;
        table.zeros = self.get("zeros")?;
        let forbid = self.0.get("forbid").map_or("", String::as_str);
        table.forbid = entries(forbid.split_whitespace())?;
        // Only the call that solves knows the question.
        table.defers_aim = true;
        table.weighting = match self.get("weights")? {
            Some(name) => Weighting::Named(name),
            None if self.0.contains_key("unweighted") => Weighting::Ignore,
            None => Weighting::IfPresent,
        };
        Ok(table)
    }
}

/// Returns the kind of the problems, the problems, and the warnings.
#[pyfunction]
pub fn read(
    py: Python,
    bytes: PyBackedBytes,
    path: Option<PathBuf>,
    options: HashMap<String, String>,
) -> PyResult<(&'static str, Vec<Entry>, Vec<String>)> {
    let options = Options(options);
    in_background(py, move |stop| {
        let (format, encoding) = (options.get("format")?, options.get("encoding")?);
        let input = Stoppable(&bytes, stop);
        let document = match options.0.get("sheet") {
            Some(sheet) => Document::read_sheet(input, sheet, format),
            None => Document::read(input, path.as_deref(), format, encoding),
        };
        let document = document.map_err(refusal)?;
        let mut warnings = document.warnings().to_vec();
        let (kind, entries) = match document.content() {
            Content::Graph => ("graph", graphs(&document, &options, &mut warnings)?),
            Content::Formula
                if !(document.format() == Format::Cnf && options.0.contains_key("relation")) =>
            {
                let named = document.formula().map_err(refusal)?;
                warnings.extend_from_slice(&named.warnings);
                let linear = named.objective.clone().map(Arc::new);
                let mut problem = Problem::new(named);
                problem.linear = linear;
                ("formula", vec![(problem, None)])
            }
            Content::Instance => {
                let named = document.instance().map_err(refusal)?;
                warnings.extend_from_slice(&named.warnings);
                let objective = named.objective.clone().map(Arc::new);
                let mut problem = Problem::new(named);
                problem.objective = objective;
                ("instance", vec![(problem, None)])
            }
            Content::Costs => {
                return Err(invalid(
                    "the file holds points or distances: use the command `edgecsp pair`",
                ));
            }
            _ => {
                let file = document
                    .planar(options.get("relation")?.as_ref())
                    .map_err(refusal)?;
                warnings.extend_from_slice(&file.warnings);
                let objective = file.objective.clone().map(Arc::new);
                (
                    "mesh",
                    vec![(
                        Problem {
                            objective,
                            ..Problem::new(file)
                        },
                        None,
                    )],
                )
            }
        };
        let warnings = warnings.iter().map(|found| found.to_string_with(keyword));
        Ok((kind, entries, warnings.collect()))
    })
}

fn graphs(
    document: &Document,
    options: &Options,
    warnings: &mut Vec<Warning>,
) -> PyResult<Vec<Entry>> {
    let graphs = document.graphs(&options.table()?).map_err(refusal)?;
    let entries = graphs.map(|named| {
        warnings.extend_from_slice(&named.warnings);
        let (left, reading) = (named.left_vertices, named.reading.to_string());
        let doubts = named.doubts.clone().into();
        let objective = named.weights.clone().map(Objective::maximize);
        let mut problem = Problem::new(named);
        problem.objective = objective.map(Arc::new);
        (problem, Some((left, reading, doubts)))
    });
    Ok(entries.collect())
}

fn refusal(error: ReadError) -> PyErr {
    match error {
        ReadError::File(error)
            if error.kind() == ErrorKind::TooLarge
                && error.message().starts_with("out of memory") =>
        {
            PyMemoryError::new_err(error.to_string())
        }
        ReadError::File(error) => invalid(error.to_string_with(keyword)),
        _ => invalid(error),
    }
}

/// A setting as a keyword argument.
pub fn keyword(setting: &Setting) -> String {
    let name = setting.name();
    match setting {
        Setting::Header(true) | Setting::Bipartite(true) => format!("{name}=True"),
        Setting::Header(false) | Setting::Bipartite(false) => format!("{name}=False"),
        Setting::Forbid(value) if value.ends_with(|last: char| last.is_ascii_digit()) => {
            format!("{name}={value}")
        }
        _ => format!("{name}={:?}", setting.value()),
    }
}
