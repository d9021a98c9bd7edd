use edgecsp_formats::ErrorKind::{Ambiguous, Malformed};
use edgecsp_formats::graph::{self, TableOptions};
use edgecsp_formats::{Format, Names, Result};

use crate::assert_refused;

/// The listed vertices, as `name=set`.
fn read(text: &str, names: &Names) -> Result<String> {
    let degrees = graph::read_degrees(text, names)?;
    let listed =
        (0..names.len()).filter_map(|v| Some(format!("{}={}", names.get(v), degrees.get(v)?)));
    Ok(listed.collect::<Vec<_>>().join("; "))
}

fn people() -> Names {
    Names::from_iter(["Ann", "Ann Lee", "Room", "Room 1", "#tag", "Lee, Bo", "Zoé"])
}

#[test]
fn lines_read_the_same_however_they_are_saved() {
    for text in [
        "Ann 1\nAnn Lee 0,2..3\n",
        "# sets\n\n Ann\t1  # one\n\"Ann Lee\"  0, 2..3",
        "vertex,set\nAnn,1\nAnn Lee,\"0,2..3\"\n,\n",
        "Title\n\nDegrees,weight,Vertex\n1,5,Ann\n\"0,2,3\",6,Ann Lee\n",
        "Ann 1\nname,allowed degrees\nAnn Lee,0,2,3\n",
        "vertex set\nAnn 1\nAnn Lee 0,2,3\n",
        "Ann;1;\nAnn Lee;{0,2,3}\n",
        "Ann: 1\nAnn Lee,0,2,3\nAnn 1..1\n",
    ] {
        assert_eq!(
            read(text, &people()).unwrap(),
            "Ann=1; Ann Lee=0,2..3",
            "{text:?}"
        );
    }
}

#[test]
fn awkward_names_are_found() {
    let text = "Room 1 2\nRoom 1\n#tag ..2\nLee, Bo 1..\nZoe\u{301} none\n";
    let expected = "Room=1; Room 1=2; #tag=0..2; Lee, Bo=1..; Zoé=none";
    assert_eq!(read(text, &people()).unwrap(), expected);
}

#[test]
fn numbered_vertices_go_by_the_numbers_of_their_file() {
    let names = |format, text| {
        graph::read(text, format, &TableOptions::default())
            .unwrap()
            .names
    };
    assert_eq!(read("3 0\n", &Names::numbered(1, 3)).unwrap(), "3=0");
    assert_eq!(
        read("70 1\n", &names(Format::EdgeList, "5 70\n")).unwrap(),
        "70=1"
    );
    let bipartite = names(Format::MatrixMarket, "1 2 0\n");
    assert_eq!(read("c2 1\nr1 2\n", &bipartite).unwrap(), "r1=2; c2=1");
    assert_refused(
        read("0 1\n", &Names::numbered(1, 3)),
        Malformed,
        "no vertex \"0\"",
    );
}

#[test]
fn faults_are_placed() {
    for (text, kind, words) in [
        (
            "Ann 1\nBob Ray 1\n",
            Malformed,
            "line 2, column 1: expected `VERTEX SET`",
        ),
        ("Bob Ray 1\n", Malformed, "no vertex \"Bob Ray\""),
        ("Ann Ray 1\n", Malformed, "no vertex \"Ann Ray\""),
        ("Room 2 2\n", Malformed, "line 1"),
        ("Ann one\n", Malformed, "line 1, column 5: expected a count"),
        ("Ann\n", Malformed, "expected a count"),
        ("Ann 1\nAnn 2\n", Malformed, "line 2"),
        (
            "vertex,set,weight\nAnn,1,2,5\n",
            Malformed,
            "line 2: the row has more fields",
        ),
        (
            "vertex,set\nAnn,1\nBob,1\n",
            Malformed,
            "line 3: expected `VERTEX SET`",
        ),
        ("Room 1,2\n", Ambiguous, "quotes"),
    ] {
        assert_refused(read(text, &people()), kind, words);
    }
}
