//! What the fuzz targets check besides the absence of panics.

pub mod certificate;
pub mod formula;
#[path = "../../tests/it/readers.rs"]
pub mod readers;

use edgecsp_formats::Format;
use edgecsp_formats::graph::{self, TableOptions, Weighting};

/// Problems with more variables are not compared with exhaustive search.
const SEARCHED_VARIABLES: usize = 8;
/// A header may announce more than the fuzzer's time limit allows for; such input is only read.
const LARGEST_PROBLEM: usize = 1000;

/// Reads `text` as `format`, with no options, and a graph also with weights and two sides.
pub fn read(text: &str, format: Format) {
    readers::check(text, format, &TableOptions::default()).ok();
    let mut demanding = TableOptions::default();
    (demanding.weighting, demanding.bipartite) = (Weighting::IfPresent, Some(true));
    if let Ok(file) = graph::read(text, format, &demanding) {
        let edges = file.graph.edges();
        assert!(
            file.weights
                .is_none_or(|weights| weights.len() == edges.len())
        );
        let left = file.left_vertices.expect("two sides were asked for") as u32;
        assert!(edges.iter().all(|&[u, v]| u < left && left <= v));
    }
}

/// Every assignment, if there are few.
fn assignments(variables: usize) -> Option<impl Iterator<Item = Vec<bool>>> {
    let assignment = move |word: usize| (0..variables).map(|i| word >> i & 1 == 1).collect();
    (variables <= SEARCHED_VARIABLES).then(|| (0..1 << variables).map(assignment))
}

/// Panics if exhaustive search contradicts `claimed`.
fn compare(claimed: Option<bool>, variables: usize, is_solution: impl Fn(&[bool]) -> bool) {
    if let (Some(claimed), Some(mut all)) = (claimed, assignments(variables)) {
        assert_eq!(claimed, all.any(|values| is_solution(&values)));
    }
}
