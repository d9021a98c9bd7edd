//! `--output`: a solution as a table.

use std::path::Path;

use edgecsp_formats::graph::{NamedGraph, write_rows};
use edgecsp_solver::Found;

use crate::error::Result;
use crate::{files, terminal};

/// The separator for a table at `path`: a tab if its extension says so, and otherwise a comma.
/// Without a `solution`, which is called `noun`, there is a warning instead.
pub fn begin<T>(path: &Path, solution: Option<T>, noun: &str) -> Option<(T, char)> {
    let Some(solution) = solution else {
        let path = path.display();
        terminal::warn(format_args!(
            "no {noun} was found, so {path} was not written"
        ));
        return None;
    };
    files::expect_extension(path, "CSV", &["csv", "tsv", "tab"]);
    Some(match files::format_extension(path).as_deref() {
        Some("tsv" | "tab") => (solution, '\t'),
        _ => (solution, ','),
    })
}

/// Writes `solution` to `path`.
pub(super) fn write(
    path: &Path,
    named: &NamedGraph,
    solution: Option<&Found>,
    noun: &str,
) -> Result<()> {
    let Some((solution, separator)) = begin(path, solution, noun) else {
        return Ok(());
    };
    files::write(path, |out| {
        let Some(subgraph) = solution.subgraph() else {
            let sides = (0..).zip(solution.values().unwrap_or_default());
            let rows = sides.map(|(vertex, &side)| ([vertex], Some(u8::from(side))));
            return write_rows(out, separator, &["vertex", "side"], &named.names, rows);
        };
        let weights = named.weights.as_ref();
        let header = &["source", "target", "weight"][..2 + weights.iter().len()];
        let row = |(&ends, &edge)| (ends, weights.map(|weights| weights.exact(edge)));
        let rows = subgraph.ends().iter().zip(subgraph.edges()).map(row);
        write_rows(out, separator, header, &named.names, rows)
    })
}
