use crate::{edges, read};

/// The names of each side, and the edges: `a b | c: a-c b-c`.
fn sides(extension: &str, text: &str, flags: &str) -> String {
    let file = read(extension, text, flags).unwrap();
    let left = file.left_vertices.unwrap();
    let is_left = |end: u32| (end as usize) < left;
    assert!(
        file.graph
            .edges()
            .iter()
            .all(|&[u, v]| is_left(u) && !is_left(v))
    );
    assert!(
        file.reading.bipartite && file.warnings.is_empty(),
        "{text:?}"
    );
    let names: Vec<String> = file.names.iter().map(|name| name.to_string()).collect();
    format!(
        "{} | {}: {}",
        names[..left].join(" "),
        names[left..].join(" "),
        edges(&file)
    )
}

#[test]
fn each_format_has_its_two_sides() {
    let skew = "%%MatrixMarket matrix coordinate real skew-symmetric\n2 2 1\n2 1 3\n";
    for (extension, text, flags, expected) in [
        (
            "csv",
            "from,to\n1,1\n2,1\n1,3\n",
            "",
            "1 2 | 1 3: 1-1 2-1 1-3",
        ),
        (
            "csv",
            "from,to,w\na,b,1\nb,a,2\n",
            "--weights w",
            "a b | a b: a-b:1 b-a:2",
        ),
        (
            "txt",
            "1 1 2\n2 2\n3\n",
            "--format adjlist",
            "1 2 3 | 1 2: 1-1 1-2 2-2",
        ),
        ("csv", ",b,a\na,1,0\nb,1,0\n", "", "a b | a b: a-b b-b"),
        (
            "col",
            "p edge 4 2\ne 1 3\ne 2 3\n",
            "",
            "1 2 4 | 3: 1-3 2-3",
        ),
        ("graph", "4 2\n2\n1 3\n2\n\n", "", "1 3 4 | 2: 1-2 3-2"),
        ("g6", "Bg\n", "", "0 2 | 1: 0-1 2-1"),
        (
            "mtx",
            skew,
            "--weights weight",
            "r1 r2 | c1 c2: r2-c1:3 r1-c2:-3",
        ),
    ] {
        let found = sides(extension, text, &format!("--bipartite {flags}"));
        assert_eq!(found, expected, "{text:?}");
    }
}

#[test]
fn a_file_may_declare_two_sides_and_a_user_may_overrule_it() {
    let konect = "% bip unweighted\n% 2 2 2\n1 2\n2 1\n";
    assert_eq!(sides("txt", konect, ""), "1 2 | 1 2: 1-2 2-1");
    let merged = read("txt", konect, "--no-bipartite").unwrap();
    assert_eq!(
        (edges(&merged).as_str(), merged.left_vertices),
        ("1-2", None)
    );
}

#[test]
fn an_undirected_odd_cycle_has_no_two_sides() {
    for (extension, triangle) in [("g6", "Bw\n"), ("graph", "3 3\n2 3\n1 3\n1 2\n")] {
        let error = read(extension, triangle, "--bipartite").unwrap_err();
        assert!(error.message().contains("not two-sided"), "{error}");
    }
}
