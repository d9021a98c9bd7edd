//! From the bytes of a file to its problems.

use std::collections::HashMap;
use std::fmt::Display;
use std::path::PathBuf;
use std::str::FromStr;
use std::sync::Arc;

use edgecsp_solver::formats::graph::{TableOptions, Weighting};
use edgecsp_solver::formats::{Setting, Warning};
use edgecsp_solver::{Content, Document, Objective, ReadError};
use pyo3::prelude::*;

use crate::call::{in_background, invalid};
use crate::problem::Problem;

/// A problem, with the number of vertices on its first side and how it was read if it is a graph.
type Entry = (Problem, Option<usize>, Option<String>);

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
    bytes: Vec<u8>,
    path: Option<PathBuf>,
    options: HashMap<String, String>,
) -> PyResult<(&'static str, Vec<Entry>, Vec<String>)> {
    let options = Options(options);
    in_background(py, move |_| {
        let (format, encoding) = (options.get("format")?, options.get("encoding")?);
        let document = Document::read(&bytes[..], path.as_deref(), format, encoding);
        let document = document.map_err(refusal)?;
        let mut warnings = document.warnings().to_vec();
        let (kind, entries) = match document.content() {
            Content::Graph => ("graph", graphs(&document, &options, &mut warnings)?),
            Content::Formula => {
                let named = document.formula().map_err(refusal)?;
                warnings.extend_from_slice(&named.warnings);
                let linear = named.objective.clone().map(Arc::new);
                let mut problem = Problem::new(named);
                problem.linear = linear;
                ("formula", vec![(problem, None, None)])
            }
            Content::Instance => {
                let named = document.instance().map_err(refusal)?;
                warnings.extend_from_slice(&named.warnings);
                let objective = named.objective.clone().map(Arc::new);
                let mut problem = Problem::new(named);
                problem.objective = objective;
                ("instance", vec![(problem, None, None)])
            }
            _ => {
                let mesh = document.planar(options.get("relation")?.as_ref());
                let problem = Problem::new(mesh.map_err(refusal)?);
                ("mesh", vec![(problem, None, None)])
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
        let objective = named.weights.clone().map(Objective::maximize);
        let mut problem = Problem::new(named);
        problem.objective = objective.map(Arc::new);
        (problem, left, Some(reading))
    });
    Ok(entries.collect())
}

fn refusal(error: ReadError) -> PyErr {
    match error {
        ReadError::File(error) => invalid(error.to_string_with(keyword)),
        _ => invalid(error),
    }
}

/// A setting as a keyword argument of `edgecsp.read`.
fn keyword(setting: &Setting) -> String {
    let name = setting.name();
    match setting {
        Setting::Header(true) | Setting::Bipartite(true) => format!("{name}=True"),
        Setting::Header(false) | Setting::Bipartite(false) => format!("{name}=False"),
        _ => format!("{name}={:?}", setting.value()),
    }
}
