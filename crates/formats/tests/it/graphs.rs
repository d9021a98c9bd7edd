use edgecsp_formats::ErrorKind::{Malformed, TooLarge, Truncated, Unsupported};
use edgecsp_formats::Format::{self, Dimacs, Graph6, MatrixMarket, Metis};
use edgecsp_formats::graph::{self, NamedGraph, TableOptions};
use edgecsp_formats::{Names, Result};

use crate::{assert_refused, edges};

const BANNER: &str = "%%MatrixMarket matrix coordinate real general\n";

fn read(format: Format, text: &str) -> Result<NamedGraph> {
    graph::read(text, format, &TableOptions::default())
}

#[test]
fn dimacs_drops_and_counts_loops_and_repeats() {
    let file = read(
        Dimacs,
        "c hi\np col 5 4\ne 2 1\ne 1 2\ne 3 3\n\na 2 3 7\nn 1 9\n",
    )
    .unwrap();
    assert_eq!(edges(&file), "2-1 2-3");
    assert_eq!(
        (file.graph.vertex_count(), file.loops, file.repeats),
        (5, 1, 1)
    );
    assert!(file.warnings.is_empty());
    assert_eq!(
        read(Dimacs, "p tw 3 1\n1 2\n2 3\n").unwrap().warnings.len(),
        1
    );
}

#[test]
fn a_rectangular_matrix_is_bipartite() {
    let file = read(MatrixMarket, &format!("{BANNER}2 3 2\n1 1 0\n2 3 -.5\n")).unwrap();
    assert_eq!(edges(&file), "r1-c1 r2-c3");
    let file = read(MatrixMarket, &format!("{BANNER}%\n2 2 2\n1 1 1\n2 1 0\n")).unwrap();
    assert_eq!((edges(&file).as_str(), file.loops), ("2-1", 1));
}

#[test]
fn metis_keeps_blank_lines_and_skips_weights() {
    for text in [
        "5 2\n3\n\n% note\n1 4\n3\n\n",
        "5 2 0\n3\n\n1 4\n3",
        "5 2 1\n3 9\n\n1 9 4 8\n3 8\n\n",
        "5 2 111 2\n1 7 7 3 9\n1 7 7\n1 7 7 1 9 4 8\n1 7 7 3 8\n1 7 7\n",
    ] {
        let file = read(Metis, text).unwrap();
        assert_eq!(edges(&file), "1-3 3-4", "{text:?}");
        assert_eq!((file.graph.vertex_count(), file.repeats), (5, 0));
    }
}

#[test]
fn graph6_holds_many_graphs() {
    let text = ">>graph6<<DQc\n\n?\nA_\n";
    let graphs = graph::read_all(text, Graph6, &TableOptions::default()).unwrap();
    assert_eq!(graphs.len(), 3);
    let graphs: Vec<String> = graphs.map(|file| edges(&file)).collect();
    assert_eq!(graphs, ["0-2 1-3 0-4 3-4", "", "0-1"]);
    assert_refused(read(Graph6, text), Unsupported, "holds 3");
}

#[test]
fn an_empty_file_is_an_empty_graph_unless_each_line_is_a_graph() {
    for &format in Format::ALL.iter().filter(|format| format.is_graph()) {
        if matches!(format, Graph6 | Format::Sparse6) {
            for text in [" \n", ">>graph6<<"] {
                assert_eq!(
                    graph::read_all(text, format, &TableOptions::default())
                        .unwrap()
                        .len(),
                    0
                );
            }
            continue;
        }
        let file = read(format, " \n").unwrap();
        assert_eq!((file.graph.vertex_count(), file.warnings.len()), (0, 1));
    }
}

#[test]
fn faults_are_placed() {
    for (format, text, kind, words) in [
        (
            Dimacs,
            "e 1 2\n",
            Malformed,
            "line 1, column 1: expected the header",
        ),
        (
            Dimacs,
            "p edge 2 1\ne 1 3\n",
            Malformed,
            "line 2, column 5: expected a vertex from 1 to 2",
        ),
        (Dimacs, "p edge 2 1\ne 0 1\n", Malformed, "line 2, column 3"),
        (Dimacs, "p edge 2 1\ne 1 2x\n", Malformed, "found \"2x\""),
        (
            Dimacs,
            "p edge 2 1\ne 1",
            Malformed,
            "found the end of the line",
        ),
        (Dimacs, "p edge 2 1\né 1 2\n", Malformed, "line 2, column 1"),
        (Dimacs, "p cnf 2 1\n1 2 0\n", Malformed, "not a formula"),
        (Dimacs, "p edge 3 2\ne 1 2\n", Truncated, "2 edges"),
        (MatrixMarket, "2 2 1\n1 2\n2 1\n", Malformed, "line 3"),
        (MatrixMarket, "2 2 2\n1 2\n", Truncated, "2 entries"),
        (
            MatrixMarket,
            &format!("{BANNER}20 20 1\n2 1"),
            Truncated,
            "1 entries",
        ),
        (
            MatrixMarket,
            "%%MatrixMarket matrix array real general\n2 2\n0\n1\n",
            Truncated,
            "4 entries",
        ),
        (Metis, "3 2\n2\n1 3\n", Truncated, "3 vertices"),
        (
            Metis,
            "3 2\n2 3\n1\n2\n",
            Malformed,
            "line 2: vertex 1 lists 3",
        ),
        (Metis, "2 1\n2\n\n1\n", Malformed, "line 4"),
        (
            Metis,
            "2 1 1\n2\n1 5\n",
            Malformed,
            "the weight of the edge",
        ),
        (Metis, "2 1 7\n", Malformed, "line 1, column 5"),
        (Graph6, "A_\nDQ\n", Truncated, "line 2"),
        (Graph6, "A_?\n", Malformed, "expected 1 characters"),
        (Graph6, "A~\n", Malformed, "past the last pair"),
        (Graph6, "D 1\n", Malformed, "column 2"),
        (Graph6, "~?\n", Truncated, "number of vertices"),
        (Graph6, ":Fa@x^\n", Unsupported, "sparse6"),
    ] {
        assert_refused(read(format, text), kind, words);
    }
}

#[test]
fn a_header_alone_allocates_nothing() {
    assert_refused(read(Dimacs, "p edge 100000000 0\n"), TooLarge, "on no edge");
    for huge in ["1000000000000000000", &"9".repeat(40)] {
        for (format, text) in [
            (Dimacs, format!("p edge {huge} 0\n")),
            (Dimacs, format!("p edge 2 {huge}\n")),
            (MatrixMarket, format!("{huge} {huge} 0\n")),
            (Metis, format!("{huge} 0\n")),
            (Graph6, "~~~~~~~~\n".to_owned()),
        ] {
            assert_refused(read(format, &text), TooLarge, "the limit is");
        }
    }
    assert_refused(
        read(Dimacs, "p edge 100000000 400000000\n"),
        Truncated,
        "after 0",
    );
}

#[test]
fn written_names_are_no_formulas() {
    let names = Names::from_iter(["=1+1", "@a", "-2", "-2+3", "a,\"b\"", "Zoé", "\tx", " +x"]);
    let mut csv = Vec::new();
    graph::write_csv(&mut csv, &names, [[0, 1], [2, 3], [4, 5], [6, 7]]).unwrap();
    assert_eq!(
        String::from_utf8(csv).unwrap(),
        "source,target\n\"'=1+1\",\"'@a\"\n-2,\"'-2+3\"\n\"a,\"\"b\"\"\",Zoé\n\"'\tx\",\"' +x\"\n"
    );
    assert!(graph::write_csv(Vec::new(), &names, [[0, 8]]).is_err());
}
