//! The files in `fixtures/tables`, each of a kind that is easily taken for another graph.

use std::fs::read_to_string;

use edgecsp_formats::Result;
use edgecsp_formats::graph::NamedGraph;

use crate::{flags, project_file};

fn read(file: &str, flags: &str) -> Result<NamedGraph> {
    let text = read_to_string(project_file("fixtures/tables").join(file)).unwrap();
    crate::read(file.rsplit('.').next().unwrap(), &text, flags)
}

/// The numbers of vertices, of edges, and of edges in a maximum matching.
fn figures(file: &NamedGraph) -> String {
    let (graph, matching) = (&file.graph, file.graph.maximum_matching(1).unwrap());
    format!(
        "{} {} {}",
        graph.vertex_count(),
        graph.edges().len(),
        matching.len()
    )
}

/// The right figures of the files that the list gives none for, and that are read without a word.
const DECIDED: [(&str, &str); 2] = [
    ("matrix-of-grades.csv", "4 3 2"),
    ("names-then-edges.tgf", "3 2 1"),
];

#[test]
fn no_case_is_quietly_read_as_another_graph() {
    let list = read_to_string(project_file("fixtures/tables/graphs.tsv")).unwrap();
    let mut cases = 0;
    for line in list.lines().skip(1) {
        let [file, options, listed, _] = line.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{line} does not have four fields");
        };
        if listed != "-" {
            assert_eq!(figures(&read(file, options).unwrap()), listed, "{file}");
        }
        let right = DECIDED
            .iter()
            .find(|(name, _)| *name == file)
            .map_or(listed, |(_, figures)| figures);
        let hints = match read(file, "") {
            Ok(read) if read.warnings.is_empty() => {
                assert_eq!(figures(&read), right, "{file}");
                Vec::new()
            }
            Ok(read) => (read.warnings.iter())
                .flat_map(|warning| warning.hints().to_vec())
                .collect(),
            Err(error) => error.hints().to_vec(),
        };
        for hint in hints {
            assert!(
                read(file, &flags(&hint.settings)).is_ok(),
                "{file}: {hint:?}"
            );
        }
        cases += 1;
    }
    assert_eq!(cases, 33);
}

#[test]
fn unused_weights_are_recorded() {
    let reading = read("weights-ignored.csv", "").unwrap().reading;
    assert_eq!(reading.unused_weights.as_deref(), Some("weight"));
    assert_eq!(reading.columns, ["source", "target"]);
    assert_eq!(reading.left_out, ["weight"]);
}

#[test]
fn a_matrix_without_its_sizes_is_an_edge_list() {
    let error = read("size-line-commented.mtx", "").unwrap_err();
    assert_eq!(flags(&error.hints()[0].settings), "--format edgelist");
    let file = read("size-line-commented.mtx", "--format edgelist").unwrap();
    assert_eq!(figures(&file), "4 3 2");
}
