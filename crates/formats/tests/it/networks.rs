//! GraphML, GML, node-link JSON, Pajek and sparse6.

use edgecsp_formats::ErrorKind::{Ambiguous, Malformed, TooLarge, Truncated, Unsupported};
use edgecsp_formats::Format::{self, Gml, GraphMl, Json, Pajek, Sparse6};
use edgecsp_formats::graph::{self, NamedGraph, TableOptions, Weighting};
use edgecsp_formats::{Result, decode, limits};
use fastrand::Rng;

use crate::{assert_refused, edges, mutations, readers, seeds};

/// One graph in each format: two edges with weights, on two sides, and a vertex on no edge.
const SAMPLES: [(Format, &str); 4] = [
    (
        GraphMl,
        r#"<?xml version="1.0"?>
<graphml><key id="w" for="edge" attr.name="weight"><default>0.1</default></key>
<key id="b" for="node" attr.name="bipartite"/><graph edgedefault="undirected">
<node id="Zo&#233; &amp; Co"><data key="b">1</data></node><node id="b"><data key="b">0</data></node>
<node id="c"><data key="b">1</data></node><node id="d"><data key="b">1</data></node>
<edge source="Zoé &amp; Co" target="b"><data key="w"> <![CDATA[-2]]>&#46;5 </data></edge>
<!-- <edge source="c" target="d"/> --><edge source="b" target="c"/></graph></graphml>"#,
    ),
    (
        Gml,
        r#"Creator "a [ b" # a comment ]
graph [ node [ id 7 label "Zo&#xe9; &amp; Co" bipartite 1 graphics [ id 9 x [ ] ] ]
node [ id 3 label "b" bipartite 0 ] node [ id 4 label "c" bipartite 1 ]
node [ id 5 label "d" bipartite 1 ]
edge [ source 7 target 3 weight -2.5 ] edge [ weight 1e-1 target 4 source 3 ] ]"#,
    ),
    (
        Json,
        r#"{"links": [{"source": "Zo\u00e9 & Co", "target": "b", "weight": -2.5, "x": NaN},
{"source": "b", "target": "c", "weight": "0.1", "x": -Infinity}], "graph": {"note": "\"NaN ["},
"nodes": [{"id": "Zoé & Co", "bipartite": 1}, {"id": "b", "bipartite": 0},
{"id": "c", "bipartite": true}, {"id": "d", "bipartite": 1}]}"#,
    ),
    (
        Pajek,
        "% a comment\n*Network n\n*vertices 4\n1 \"Zoé & Co\" 0.0 0.0 ellipse\n3 c\n2 b\n4 \"d\"\n\
         *Arcs\n*Edges :1 \"likes\"\n1 2 -2.5 c Red\n1: 2 3 .1 [1-5, 7]\n\
         *Partition p\n*Vertices 4\n1\n2\n2\n1\n",
    ),
];

fn read_with(text: &str, change: impl FnOnce(&mut TableOptions)) -> Result<NamedGraph> {
    let mut options = TableOptions::default();
    change(&mut options);
    graph::read(text, Format::detect(None, text)?, &options)
}

fn read(text: &str) -> Result<NamedGraph> {
    read_with(text, |_| {})
}

fn weights(text: &str, name: &str) -> Result<String> {
    let file = read_with(text, |options| {
        options.weighting = Weighting::Named(name.into())
    })?;
    let weights = file.weights.unwrap();
    let shown = (0..weights.len()).map(|edge| weights.get(edge).to_string());
    Ok(Vec::from_iter(shown).join(" "))
}

#[test]
fn each_format_gives_the_same_graph_weights_and_sides() {
    for (format, text) in SAMPLES {
        assert_eq!(Format::detect(None, text), Ok(format));
        let file = read(text).unwrap();
        assert_eq!(edges(&file), "Zoé & Co-b b-c", "{format}");
        assert_eq!(
            (file.graph.vertex_count(), &file.warnings[..]),
            (4, &[][..])
        );
        assert_eq!(weights(text, "weight").unwrap(), "-2.5 0.1", "{format}");
        assert!(weights(text, "cost").is_err());

        let sided = read_with(text, |options| options.bipartite = Some(true)).unwrap();
        let expected = match format {
            Pajek => ("Zoé & Co-b c-b", 3),
            _ => ("b-Zoé & Co b-c", 1),
        };
        assert_eq!(
            (&*edges(&sided), sided.left_vertices.unwrap()),
            expected,
            "{format}"
        );
    }
}

#[test]
fn the_spellings_of_other_writers_are_read() {
    for (text, expected) in [
        // D3, with positions and with names.
        (
            r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0}]}"#,
            "b-a",
        ),
        (
            r#"{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":"b","target":"a"}]}"#,
            "b-a",
        ),
        (
            r#"{"nodes":[{"id":"a"},{"id":"b"}],"links":[{"source":1,"target":0}]}"#,
            "b-a",
        ),
        (
            r#"{"nodes":["a","b"],"links":[{"source":{"id":"a"},"target":{"id":"b"}}]}"#,
            "a-b",
        ),
        // Cytoscape, vis.js, pandas, and NetworkX with tuples.
        (
            r#"{"elements":{"edges":[{"data":{"id":"e","source":"a","target":"b"}}]}}"#,
            "a-b",
        ),
        (
            r#"{"nodes":[{"id":2},{"id":1}],"edges":[{"from":1,"to":2}]}"#,
            "1-2",
        ),
        (r#"[{"source":"a","target":"b"}]"#, "a-b"),
        (
            r#"{"nodes":[{"id":[0, 1]},{"id":[0,2]}],"edges":[[[0,1],[ 0,2 ]]]}"#,
            "[0,1]-[0,2]",
        ),
        (
            r#"{"nodes":[{"id":"(0,)","value":[0]},{"id":"(1,)","value":[1]}],"edges":[[[0],[1]]]}"#,
            "[0]-[1]",
        ),
        // igraph.
        (
            r#"<graphml><key id="v_name" attr.name="name"/><graph><node id="n0"><data key="v_name">a</data>
            </node><node id="n1"><data key="v_name">b</data></node><edge source="n0" target="n1"/></graph></graphml>"#,
            "a-b",
        ),
        (
            "graph\n[\nnode [ id 0 label \"x\" ] node [ id 1 label \"x\" ] edge [ source 0 target 1 ] ]",
            "0-1",
        ),
        (
            "*Vertices 3\n2 \"a \"b\"!\"\n*Arcslist\n1 2 3\n3\n",
            "1-a \"b\"! 1-3",
        ),
        ("*Vertices 3\n*Matrix\n0 1 0\n1 0 1\n0 1 0\n", "1-2 2-3"),
        ("*Vertices 3 1\n*Matrix\n0 2.5\n", "1-3"),
        // The example of nauty's description, and one that needs its special padding.
        (":Fa@x^\n", "0-1 0-2 1-2 5-6"),
        (">>sparse6<<:CoJ\n", "0-2 1-2"),
    ] {
        let file = read(text).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert_eq!(
            (&*edges(&file), &file.warnings[..]),
            (expected, &[][..]),
            "{text}"
        );
    }
    assert_eq!(
        weights("*Vertices 3\n*Edges\n1 2\n2 3 4\n", "weight").unwrap(),
        "1 4"
    );
    assert_eq!(
        read("*Vertices 3 1\n*Edges\n3 1\n").unwrap().left_vertices,
        Some(1)
    );
    let mixed = graph::read_all("A_\n:Cdv\n", Sparse6, &TableOptions::default()).unwrap();
    assert_eq!(
        Vec::from_iter(mixed.map(|file| edges(&file))),
        ["0-1", "0-1 1-2 2-3"]
    );
}

#[test]
fn doubts_are_warnings() {
    for (text, words) in [
        ("graph [ node [ id 1 ] node [ id 1 ] ]", "declared twice"),
        (
            "graph [ node [ id 1 ] edge [ source 1 target 2 ] ]",
            "\"2\", which is not among",
        ),
        (
            r#"{"nodes":[{"id":1},{"id":2}],"links":[{"source":0,"target":1}]}"#,
            "as positions",
        ),
        (
            r#"<graphml><graph><node id="a"><graph/></node></graph></graphml>"#,
            "holds a graph",
        ),
        (
            "*Vertices 2\n1 a\n2 a\n*Edges\n",
            "line 3: two vertices are called \"a\"",
        ),
        ("*Vertices 2\n1 a\n", "may be cut short"),
    ] {
        let warnings = read(text).unwrap().warnings;
        assert!(
            matches!(&warnings[..], [one] if one.to_string().contains(words)),
            "{warnings:?}"
        );
    }
}

#[test]
fn faults_are_placed() {
    for (text, kind, words) in [
        (
            "graph [\n edge [ source 1 ] ]",
            Malformed,
            "line 2, column 2: this edge needs",
        ),
        (
            "graph [ ]\ngraph [ ]",
            Unsupported,
            "line 2, column 1: a second graph",
        ),
        (
            "<graphml><graph>\n<node/>",
            Malformed,
            "line 2, column 1: this `node` has no `id`",
        ),
        (
            "<graphml><graph><node id='&own;'/>",
            Malformed,
            "the XML is damaged",
        ),
        (
            "<graphml><graph></graphml>",
            Malformed,
            "the XML is damaged",
        ),
        ("<graphml><graph><hyperedge/>", Unsupported, "hypergraphs"),
        ("<graphml><graph/><graph/>", Unsupported, "a second graph"),
        (
            "{\"links\": [\n {\"source\": 1}]}",
            Malformed,
            "line 2, column 2: expected a link",
        ),
        (
            "{\"links\": [\n 1,]}",
            Malformed,
            "line 2, column 4: the JSON is damaged",
        ),
        (
            "```json\n{\"nodes\": []}",
            Malformed,
            "line 1, column 1: the JSON is damaged",
        ),
        (r#"{"links": [[null, 1]]}"#, Malformed, "id is empty"),
        (r#"{"links": [], "edges": []}"#, Ambiguous, "keep one"),
        (
            r#"{"nodes": [], "adjacency": []}"#,
            Unsupported,
            "not in node-link form",
        ),
        ("[[0, 1], [1, 0]]", Unsupported, "not in node-link form"),
        (
            "*Vertices 2\n*Edges\n1 3\n",
            Malformed,
            "line 3, column 3: expected a vertex from 1 to 2",
        ),
        ("*Vertices 3\n1 a\n1 2\n", Malformed, "is `*Edges` missing"),
        ("*Vertices 2\n*Matrix\n0 1\n", Truncated, "2 rows"),
        (
            "*Vertices 99000000\n1 a\n*Edges\n",
            TooLarge,
            "vertices on no edge",
        ),
        (":B~~~\n", Malformed, "more than 3 vertices"),
        (":~~?D|]B?\n", TooLarge, "vertices"),
        ("&DI?AO?\n", Unsupported, "digraph6"),
    ] {
        assert_refused(read(text), kind, words);
    }
    let twice = "graph [ edge [ source 1 target 2 weight 1\nweight 2 ] ]";
    assert_refused(
        weights(twice, "weight"),
        Malformed,
        "line 2, column 1: the edge has two",
    );
    let missing = "graph [ edge [ source 1 target 2 weight 1 ]\nedge [ source 2 target 3 ] ]";
    assert_eq!(weights(missing, "weight").unwrap_err().line(), Some(2));
}

#[test]
fn nesting_is_limited() {
    for (start, open, close, end) in [
        ("graph [ ", "a [ ", "] ", "]"),
        ("<graphml><graph/>", "<a>", "</a>", "</graphml>"),
        (r#"{"links":[],"a":"#, "[", "]", "}"),
    ] {
        let nested =
            |depth| read(&[start, &open.repeat(depth), &close.repeat(depth), end].concat());
        nested(limits::NESTING - 1).unwrap();
        assert_refused(nested(limits::NESTING), TooLarge, "nesting");
    }
}

#[test]
fn a_bracketed_file_cannot_lose_its_end() {
    for (format, text) in SAMPLES.into_iter().filter(|sample| sample.0 != Pajek) {
        for (end, _) in text.char_indices().skip(1) {
            let cut = readers::check(&text[..end], format, &TableOptions::default());
            assert!(cut.is_err(), "{:?}", &text[..end]);
        }
    }
}

#[test]
fn no_reader_panics() {
    let mut demanding = TableOptions::default();
    (demanding.weighting, demanding.bipartite) = (Weighting::IfPresent, Some(true));
    for (format, sample) in SAMPLES.into_iter().chain([(Sparse6, ":Fa@x^\n:Cdv\n")]) {
        let mut outcomes = [0; 2];
        for seed in seeds(600) {
            let (mut rng, mut bytes) = (Rng::with_seed(seed), sample.as_bytes().to_vec());
            (0..rng.usize(1..4)).for_each(|_| mutations::mutate(&mut rng, &mut bytes));
            if let Ok(decoded) = decode(bytes.as_slice(), None) {
                decoded.format(None).ok();
                graph::read(&decoded.text, format, &demanding).ok();
                let read = readers::check(&decoded.text, format, &TableOptions::default());
                outcomes[usize::from(read.is_ok())] += 1;
            }
        }
        assert!(
            outcomes.iter().all(|&count| count > 10),
            "{format}: {outcomes:?}"
        );
    }
}
