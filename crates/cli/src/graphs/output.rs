//! `--output`: a solution as a table.

use std::io;
use std::path::Path;

use edgecsp_formats::graph::{NamedGraph, write_table};
use edgecsp_solver::{Decimal, Solution, Subgraph};

use crate::error::Result;
use crate::files;
use crate::terminal::{self, Output};

/// A solution that can be written as rows.
pub trait Table: Solution {
    /// What such a solution is called.
    const NOUN: &str;

    fn write(&self, named: &NamedGraph, separator: char, out: &mut Output) -> io::Result<()>;
}

impl Table for Subgraph {
    const NOUN: &str = "subgraph";

    fn write(&self, named: &NamedGraph, separator: char, out: &mut Output) -> io::Result<()> {
        let weights = named.weights.as_ref();
        let header = match weights {
            Some(_) => &["source", "target", "weight"][..],
            None => &["source", "target"],
        };
        let row = |(&ends, &edge)| (ends, weights.map(|weights| weights.get(edge)));
        let rows = self.ends().iter().zip(self.edges()).map(row);
        write_table(out, separator, header, &named.names, rows)
    }
}

/// The sides of a cut.
impl Table for Vec<bool> {
    const NOUN: &str = "cut";

    fn write(&self, named: &NamedGraph, separator: char, out: &mut Output) -> io::Result<()> {
        let row = |(vertex, &side)| ([vertex], Some(Decimal::from(i64::from(side))));
        write_table(
            out,
            separator,
            &["vertex", "side"],
            &named.names,
            (0..).zip(self).map(row),
        )
    }
}

/// Writes `solution` to `path`, as TSV if that is its extension and otherwise as CSV.
pub(super) fn write<T: Table>(path: &Path, named: &NamedGraph, solution: Option<&T>) -> Result<()> {
    let Some(solution) = solution else {
        let (noun, path) = (T::NOUN, path.display());
        terminal::warn(format_args!(
            "no {noun} was found, so {path} was not written"
        ));
        return Ok(());
    };
    let separator = match files::format_extension(path).as_deref() {
        Some("tsv" | "tab") => '\t',
        _ => ',',
    };
    files::expect_extension(path, "CSV", &["csv", "tsv", "tab"]);
    files::write(path, |out| solution.write(named, separator, out))
}
