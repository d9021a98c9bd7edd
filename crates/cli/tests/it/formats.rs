//! One small file of each kind that needs more than a table reader, through the command.

use crate::harness::Scratch;

#[test]
fn each_graph_is_read_by_its_name_and_by_its_content_and_is_certified() {
    let scratch = Scratch::with_fixtures();
    let paths = ["gml", "graphml", "json", "net", "s6", "xlsx"]
        .map(|kind| (format!("path.{kind}"), [4, 3, 2]));
    for (name, expected) in paths
        .into_iter()
        .chain([("cycle60.txt".into(), [60, 60, 30])])
    {
        let path = format!("fixtures/formats/{name}");
        for input in [path.clone(), format!("- < {path}")] {
            let run = scratch.run(&format!("edgecsp match {input} --json --certificate proof"));
            let answer = run.json();
            let found = ["vertices", "edges", "size"].map(|key| answer[key].as_u64().unwrap());
            assert_eq!(found, expected, "{input}");
            assert_eq!(run.stderr, "");
            scratch.run(&format!("edgecsp check {path} proof")).exits(0);
        }
    }
}

#[test]
fn what_is_not_read_is_named() {
    let scratch = Scratch::new();
    scratch.write("new.wcnf", "c new\nh 1 2 0\n3 -1 0\n");
    scratch.write("hyper.hgr", "p hs 6 2\n1 2 3\n3 4 5 6\n");
    scratch
        .run("edgecsp solve new.wcnf")
        .exits(1)
        .complains("WCNF");
    scratch
        .run("edgecsp match hyper.hgr")
        .exits(1)
        .complains("hypergraph");
}

#[test]
fn an_empty_graph6_file_has_no_answers() {
    let scratch = Scratch::new();
    let run = scratch.run("edgecsp match - --format graph6 --json");
    assert_eq!(run.exits(0).complains("holds no graph").stdout, "");
}
