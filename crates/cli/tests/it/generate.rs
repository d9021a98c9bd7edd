//! `edgecsp generate`.

use std::collections::HashSet;

use crate::harness::Scratch;

// Each family with the `cksum` of its output at size 2500 and seed 7. Users store command lines in
// place of files, so these numbers must never change.

/// Without `--shuffle` and with it.
const GRAPHS: [(&str, [u32; 2]); 15] = [
    ("random", [615897946, 1918956229]),
    ("connected", [1632819184, 2903484258]),
    ("cubic", [1943291939, 1853056025]),
    ("regular --degree 5", [4144280523, 140338143]),
    ("dense", [1875844630, 3358004109]),
    ("grid", [3676070079, 3514474357]),
    ("geometric", [132546257, 3805166913]),
    ("delaunay", [3291027286, 1375008461]),
    ("triangles", [4260368628, 1015088182]),
    ("odd-cycle", [2622694186, 3870188313]),
    ("nested", [3391619072, 524842728]),
    ("unmatched", [375911769, 3625684021]),
    ("hubs", [1299671614, 9933768]),
    ("star", [3079590711, 1005238878]),
    ("components", [2129824091, 1826046838]),
];
/// The graph followed by its degree sets.
const SHAPES: [(&str, u32); 5] = [
    ("exact", 283403124),
    ("pair", 629888286),
    ("above", 3128725245),
    ("below", 382916784),
    ("mixed", 4055561638),
];
const OTHERS: [(&str, u32); 5] = [
    ("graph6", 3644882810),
    ("mesh", 1573281878),
    ("tables", 1100556457),
    ("tables --planted", 1908433203),
    ("parity", 3152054178),
];

#[test]
fn a_seed_gives_the_same_bytes_forever() {
    let assert_checksum = |family: &str, checksum: u32| {
        let line = format!(": > sets; edgecsp generate {family} 2500 --seed 7 > main");
        let run = Scratch::new().run(&format!("{line} && cat main sets | cksum"));
        run.exits(0).prints(&checksum.to_string());
    };
    for (family, [plain, shuffled]) in GRAPHS {
        assert_checksum(family, plain);
        assert_checksum(&format!("{family} --shuffle"), shuffled);
    }
    for (shape, checksum) in SHAPES {
        assert_checksum(
            &format!("planted --shape {shape} --degrees-file sets"),
            checksum,
        );
    }
    for (family, checksum) in OTHERS {
        assert_checksum(family, checksum);
    }
}

#[test]
fn graphs_are_simple_and_match_their_header_at_every_size() {
    let scratch = Scratch::new();
    for (family, size) in GRAPHS
        .into_iter()
        .flat_map(|(family, _)| [6, 8, 1002].map(|size| (family, size)))
    {
        let run = scratch
            .run(&format!("edgecsp generate {family} {size}"))
            .exits(0);
        let mut pairs = run.stdout.lines().map(|line| {
            let mut numbers = line
                .split(' ')
                .filter_map(|word| word.parse::<usize>().ok());
            (numbers.next().unwrap(), numbers.next().unwrap())
        });
        let (order, edges) = pairs.next().unwrap();
        let distinct: HashSet<_> = pairs.map(|(u, v)| (u.min(v), u.max(v))).collect();
        assert_eq!(distinct.len(), edges, "{}", run.line);
        let proper = |&(u, v): &(usize, usize)| 1 <= u && u < v && v <= order;
        assert!(distinct.iter().all(proper), "{}", run.line);
    }
}

#[test]
fn patterns_have_their_known_matchings_under_any_labels() {
    let sizes = [
        ("triangles", 500),
        ("odd-cycle", 500),
        ("nested", 500),
        ("star", 1),
        ("unmatched", 325),
    ];
    for (family, size) in sizes {
        let line = format!("edgecsp generate {family} 1000 --shuffle | edgecsp match - --json");
        assert_eq!(Scratch::new().run(&line).json()["size"], size, "{family}");
    }
}

#[test]
fn planted_degree_sets_have_a_factor() {
    for (shape, _) in SHAPES {
        let line = format!(
            "edgecsp generate planted 300 --shape {shape} --shuffle --output g.col --degrees-file g.deg \
             && edgecsp factor g.col --degrees 0 --degrees-file g.deg --json"
        );
        assert_eq!(Scratch::new().run(&line).json()["status"], "sat", "{shape}");
    }
}

#[test]
fn instances_have_the_promised_answers_without_covers() {
    let cases = [
        ("tables --planted 1", "sat"),
        ("tables --planted 100", "sat"),
        ("tables 100", "unsat"),
        ("parity 10", "unsat"),
        ("parity 11", "unsat"),
    ];
    for (family, status) in cases {
        let line = format!("edgecsp generate {family} | edgecsp solve - --engine reference --json");
        let answer = Scratch::new().run(&line).json();
        assert_eq!(answer["status"], status, "{family}");
        assert_eq!(answer["method"], "blossom", "{family}");
    }
}

#[test]
fn the_first_line_of_graph6_is_the_random_graph_of_the_same_seed() {
    let scratch = Scratch::new();
    let solve = |family: &str| {
        let line = format!("edgecsp generate {family} --degree 1.5 | edgecsp match - --json");
        let answer = scratch.run(&line).json();
        ["vertices", "edges", "size"].map(|key| answer[key].as_u64().unwrap())
    };
    assert_eq!(solve("graph6 1 --vertices 62"), solve("random 62"));
}

#[test]
fn impossible_requests_are_usage_errors() {
    let cases = [
        ("cubic 7", "one of the two must be even"),
        ("regular 4 --degree 4", "must be below"),
        ("random 10 --degree NaN", "at least 0"),
        ("geometric 1000000 --degree 1e9", "the limit is 100000000"),
        ("star 100000001", "not in 1..=100000000"),
        ("mesh 2", "not in 3..="),
        ("graph6 1 --vertices 63", "not in 1..=62"),
    ];
    for (request, message) in cases {
        let run = Scratch::new().run(&format!("edgecsp generate {request}"));
        assert_eq!(run.exits(2).complains(message).stdout, "");
    }
}
