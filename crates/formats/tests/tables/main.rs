//! Shapes of tables, weights and two sides, through the public API.

mod cases;
mod jumbles;
mod shapes;
mod sides;
mod signs;
mod weights;

use std::path::{Path, PathBuf};

use edgecsp_formats::graph::{self, NamedGraph, TableOptions};
use edgecsp_formats::{Format, Result, Setting};

fn project_file(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("../..")
        .join(path)
}

/// Reads `text` as a file with this `extension`, under `flags` as the command takes them.
fn read(extension: &str, text: &str, flags: &str) -> Result<NamedGraph> {
    let mut options = TableOptions::default();
    let mut format = None;
    for flag in flags
        .split("--")
        .map(str::trim)
        .filter(|flag| !flag.is_empty())
    {
        match flag.split_once(' ').unwrap_or((flag, "")) {
            ("format", name) => format = Some(name.parse()?),
            ("columns", columns) => options.columns = Some(columns.parse()?),
            ("delimiter", mark) => options.delimiter = Some(mark.parse()?),
            ("repeats", rule) => options.repeats = Some(rule.parse()?),
            ("weights", "") => options.weighting = graph::Weighting::IfPresent,
            ("weights", name) => options.weighting = graph::Weighting::Named(name.to_owned()),
            ("header" | "no-header", _) => options.header = Some(flag == "header"),
            ("bipartite" | "no-bipartite", _) => options.bipartite = Some(flag == "bipartite"),
            _ => panic!("unknown flag {flag}"),
        }
    }
    let path = PathBuf::from(format!("file.{extension}"));
    let format = format.map_or_else(|| Format::detect(Some(&path), text), Ok)?;
    graph::read(text, format, &options)
}

/// The flags that `read` takes for `settings`.
fn flags(settings: &[Setting]) -> String {
    let flag = |setting: &Setting| match setting.value().as_str() {
        "true" => format!("--{}", setting.name()),
        "false" => format!("--no-{}", setting.name()),
        value => format!("--{} {value}", setting.name()),
    };
    settings.iter().map(flag).collect::<Vec<_>>().join(" ")
}

/// The edges by their names, with their weights if any were read: `a-b b-c` or `a-b:2 b-c:0.5`.
fn edges(file: &NamedGraph) -> String {
    let edge = |(index, ends): (usize, &[u32; 2])| {
        let [u, v] = ends.map(|end| file.names.get(end as usize));
        match &file.weights {
            Some(weights) => format!("{u}-{v}:{}", weights.get(index)),
            None => format!("{u}-{v}"),
        }
    };
    let edges: Vec<_> = file.graph.edges().iter().enumerate().map(edge).collect();
    edges.join(" ")
}

/// Checks that each text is read as its edges with no warning, and reports all that are not.
#[track_caller]
fn assert_clean(examples: &[(&str, &str, &str, &str)]) {
    let mut faults = Vec::new();
    for &(extension, text, flags, expected) in examples {
        let found = read(extension, text, flags).map(|file| (edges(&file), file.warnings));
        if found != Ok((expected.to_owned(), Vec::new())) {
            faults.push(format!("{text:?} {flags}: {found:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
