use std::path::Path;

use edgecsp_formats::ErrorKind::{Ambiguous, Unsupported};
use edgecsp_formats::Format;

use crate::assert_refused;
use crate::readers::SAMPLES;

#[test]
fn content_alone_tells_the_formats_apart() {
    let others = [
        (Format::Ecsp, "Y: a b c\n"),
        (Format::Ecsp, "# a comment\nEVEN: a b\n"),
        (Format::Opb, "* a comment\n+1 x1 >= 1;\n"),
        (Format::Graph6, "DQc\nA_\n"),
        (Format::Obj, "mtllib a.mtl\no cube\nv 0 0 0\n"),
        (Format::Off, "# a comment\nCOFF 0 0 0\n"),
        (Format::EdgeList, "1 0\n"),
        (Format::EdgeList, "v f\nf g\n"),
        (Format::EdgeList, "OFF ON\n"),
        (Format::EdgeList, "even odd\nc p\n"),
        (Format::EdgeList, "a\tb\n"),
        (Format::EdgeList, "graph theory {}\ngraph paper {}\n"),
        (Format::EdgeList, "h 1 0\ng 2 5\n"),
        (Format::Csv, "Title: my graph\nfrom;to\na;b\n"),
        (Format::Csv, "Table 1: my graph\nfrom,to\na,b\n"),
    ];
    for (format, text) in SAMPLES.into_iter().chain(others) {
        assert_eq!(Format::detect(None, text), Ok(format), "{text:?}");
    }
}

#[test]
fn a_header_outweighs_the_name_and_the_name_other_content() {
    let detect = |name, text| Format::detect(Some(Path::new(name)), text).unwrap();
    assert_eq!(detect("a.dimacs", "p cnf 1 1\n1 0\n"), Format::Cnf);
    assert_eq!(detect("a.graph", "p edge 1 0\n"), Format::Dimacs);
    assert_eq!(detect("a.b/C.GRAPH.GZ", "1 2\n"), Format::Metis);
    assert_eq!(detect("a.csv.txt", "1 2\n"), Format::Csv);
    assert_eq!(detect("a.g6", "A_\n:Cdv\n"), Format::Sparse6);
    for name in ["roads.net", "a.json", "a.gml", "a.xlsx"] {
        assert_eq!(detect(name, "1 2\n"), Format::EdgeList);
    }
    assert_eq!(detect("graph", "1 2\n"), Format::EdgeList);
}

#[test]
fn names_parse_back() {
    for &format in Format::ALL {
        assert_eq!(format.to_string().to_uppercase().parse(), Ok(format));
    }
}

#[test]
fn two_readings_or_a_foreign_format_are_refused() {
    assert_refused(
        Format::detect(None, "3 3\n2 3\n1 3\n1 2\n"),
        Ambiguous,
        "both a METIS graph and an edge list",
    );
    for (text, name) in [
        ("<?xml version=\"1.0\"?>\n", "XML"),
        ("graph G {\na -- b\n}\n", "DOT"),
        ("/* by\nhand */\n// x\nstrict digraph\n{ a -> b }\n", "DOT"),
        ("graph G {}\n", "DOT"),
        ("#header\nLEDA.GRAPH\nstring\nint\n-1\n", "LEDA"),
        ("dl n=4\nformat=edgelist1\ndata:\n1 2\n", "UCINET"),
        ("p hs 6 2\n1 2 3\n3 4 5 6\n", "hypergraph"),
        ("e1(a,b,c),\ne2(c,d).\n", "hypergraph"),
        ("solid\n facet normal 0 0 1\n", "STL"),
        ("ply\nformat ascii 1.0\n", "PLY"),
        ("p wcnf 2 1 9\n9 1 0\n", "WCNF"),
        ("c new\nh 1 2 0\n3 -1 0\n", "WCNF"),
        ("p inccnf\n1 2 0\na 1 0\n", "iCNF"),
    ] {
        for path in [None, Some(Path::new("a.graph"))] {
            assert_refused(Format::detect(path, text), Unsupported, name);
        }
    }
    for (path, name) in [("a.hgr", "hypergraph"), ("a.WCNF.xz", "WCNF")] {
        assert_refused(
            Format::detect(Some(Path::new(path)), "3 1 0\n"),
            Unsupported,
            name,
        );
    }
}

#[test]
fn graph6_may_start_with_a_bracket() {
    for (mark, order) in [('[', 28_usize), ('{', 60)] {
        let line = format!("{mark}{}\n", "{".repeat(order * (order - 1) / 12));
        assert_eq!(Format::detect(None, &line), Ok(Format::Graph6));
    }
}

#[test]
fn lists_of_neighbours_after_colons_are_no_instance() {
    for text in ["1: 2 3 0\n2: 1 0\n3: 1 0\n", "Ann: Bob, Cy\nBob: Ann\n"] {
        assert!(Format::detect(None, text).unwrap().is_graph());
    }
    for text in ["Y: a b\nY: a b\n", "Y: a b\nodd: a b\n"] {
        assert_eq!(Format::detect(None, text), Ok(Format::Ecsp));
    }
}
