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
        "--format",
    );
    for (text, name) in [
        ("<?xml version=\"1.0\"?>\n", "XML"),
        ("{\"nodes\": []}\n", "JSON"),
        ("graph G {\na -- b\n}\n", "DOT"),
        ("graph [\nnode [\n", "GML"),
        ("*Vertices 2\n", "Pajek"),
    ] {
        assert_refused(Format::detect(None, text), Unsupported, name);
    }
}
