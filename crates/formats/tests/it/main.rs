//! The readers and writers, through the public API.

mod costs;
mod decoding;
mod degree_sets;
mod degrees;
mod detection;
mod foreign;
mod graphs;
mod instances;
mod labels;
mod meshes;
mod mutations;
#[cfg(all(feature = "graphml", feature = "json"))]
mod networks;
mod objectives;
mod readers;
mod round_trips;
mod tables;
mod valued;
#[cfg(feature = "xlsx")]
mod workbooks;

use edgecsp_formats::graph::NamedGraph;
use edgecsp_formats::{ErrorKind, Result};
use edgecsp_testkit::seeds;

/// The edges by their names, as `a-b b-c`.
fn edges(file: &NamedGraph) -> String {
    let name = |vertex: u32| file.names.get(vertex as usize);
    let edges = file.graph.edges().iter();
    let edges: Vec<String> = edges
        .map(|&[u, v]| format!("{}-{}", name(u), name(v)))
        .collect();
    edges.join(" ")
}

/// Checks that `result` is an error of `kind`, whose text with its place holds `words`.
#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, kind: ErrorKind, words: &str) {
    let error = result.expect_err(words);
    assert!(
        error.to_string().contains(words),
        "{words:?} is not in {error}"
    );
    assert_eq!(error.kind(), kind, "{error}");
}
