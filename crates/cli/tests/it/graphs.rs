//! `edgecsp match` and `edgecsp factor`.

use std::collections::HashMap;

use serde_json::{Value, json};

use crate::harness::{Scratch, without_times};

const VERTICES: usize = 6;

/// The pairs of vertices in the order of graph6.
fn pairs() -> impl Iterator<Item = [usize; 2]> {
    (1..VERTICES).flat_map(|high| (0..high).map(move |low| [low, high]))
}

/// A spread of graphs on six vertices, each as a set of `pairs`, and their graph6 file.
fn small_graphs() -> (Vec<u32>, String) {
    let graphs: Vec<u32> = (0..1 << 15).step_by(29).collect();
    let line = |&graph: &u32| {
        let bit = |index: u32| u8::from(graph >> index & 1 == 1);
        let group = |start: u32| (start..start + 6).fold(0, |bits, index| bits << 1 | bit(index));
        let groups = [VERTICES as u8, group(0), group(6), group(12)];
        String::from_iter(groups.map(|bits| char::from(bits + 63))) + "\n"
    };
    let text = graphs.iter().map(line).collect();
    (graphs, text)
}

fn degrees(edges: u32) -> [usize; VERTICES] {
    let mut degrees = [0; VERTICES];
    for (_, ends) in pairs().enumerate().filter(|(i, _)| edges >> i & 1 == 1) {
        ends.iter().for_each(|&end| degrees[end] += 1);
    }
    degrees
}

fn subgraphs(graph: u32) -> impl Iterator<Item = u32> {
    std::iter::successors(Some(graph), move |edges| {
        Some(edges.checked_sub(1)? & graph)
    })
}

/// The `subgraph` of `answer` as a set of `pairs`.
fn chosen(answer: &Value) -> u32 {
    let bit_of: HashMap<[String; 2], usize> = (pairs().enumerate())
        .map(|(bit, ends)| (ends.map(|end| end.to_string()), bit))
        .collect();
    let edges: Vec<[String; 2]> = serde_json::from_value(answer["subgraph"].clone()).unwrap();
    let chosen = edges.into_iter().fold(0u32, |chosen, mut ends| {
        ends.sort();
        chosen | 1 << bit_of[&ends]
    });
    assert_eq!(answer["size"], chosen.count_ones());
    chosen
}

/// Each small graph with what `command` answers for it.
fn answers(command: &str) -> Vec<(u32, Value)> {
    let (graphs, text) = small_graphs();
    let scratch = Scratch::new();
    scratch.write("small.g6", text);
    let run = scratch.run(&format!("edgecsp {command} small.g6 --json"));
    let printed = run.exits(0).stdout;
    assert_eq!(printed.lines().count(), graphs.len());
    let answers = printed.lines().map(|line| line.parse().unwrap());
    graphs.into_iter().zip(answers).collect()
}

#[test]
fn match_agrees_with_exhaustive_search() {
    for capacity in 0..=2 {
        let fits = |&edges: &u32| degrees(edges).iter().all(|&degree| degree <= capacity);
        for (graph, answer) in answers(&format!("match --capacity {capacity}")) {
            let largest = subgraphs(graph).filter(fits).map(u32::count_ones).max();
            let chosen = chosen(&answer);
            assert!(chosen & !graph == 0 && fits(&chosen));
            assert_eq!(Some(chosen.count_ones()), largest);
            assert_eq!(answer["vertices"], VERTICES);
            assert_eq!(answer["edges"], graph.count_ones());
        }
    }
}

#[test]
fn factor_agrees_with_exhaustive_search() {
    for (set, allowed, method) in [
        ("2", [2].as_slice(), "blossom"),
        ("1,3..4", &[1, 3, 4], "covers"),
        ("1,4", &[1, 4], "sat"),
    ] {
        let fits = |&edges: &u32| degrees(edges).iter().all(|degree| allowed.contains(degree));
        let answers = answers(&format!("factor --degrees {set}"));
        for (graph, answer) in &answers {
            if subgraphs(*graph).any(|edges| fits(&edges)) {
                let chosen = chosen(answer);
                assert!(answer["status"] == "sat" && chosen & !graph == 0 && fits(&chosen));
            } else {
                assert!(answer["status"] == "unsat" && answer.get("subgraph").is_none());
            }
        }
        for (key, value) in [("status", "sat"), ("status", "unsat"), ("method", method)] {
            assert!(answers.iter().any(|(_, answer)| answer[key] == value));
        }
    }
}

#[test]
fn many_graphs_give_the_same_output_and_certificate_on_any_threads() {
    let scratch = Scratch::new();
    scratch.write("small.g6", small_graphs().1);
    let [one, three] = [1, 3].map(|threads| {
        let options = format!("--json --threads {threads} --certificate {threads}.txt");
        without_times(
            &scratch
                .run(&format!("edgecsp match small.g6 {options}"))
                .stdout,
        )
    });
    assert!(one == three && scratch.read("1.txt") == scratch.read("3.txt"));
    assert_eq!(
        one.matches("\"certified\":true").count(),
        small_graphs().0.len()
    );
    scratch.run("edgecsp check small.g6 3.txt").exits(0);
}

#[test]
fn many_graphs_exit_with_their_worst_answer_and_take_no_single_output() {
    let scratch = Scratch::with_fixtures();
    let factor = "edgecsp factor fixtures/graphs/connected-4.g6";
    for (options, code) in [
        ("--degrees 1.. --sat-codes", 10),
        ("--degrees 2 --sat-codes", 20),
        ("--degrees 0,3 --no-fallback", 3),
        ("--degrees 1 --output edges.csv", 2),
    ] {
        scratch.run(&format!("{factor} {options}")).exits(code);
    }
}

#[test]
fn the_summary_counts_what_was_dropped() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "1 2\n2 1\n1 2\n3 3\n");
    (scratch.run("edgecsp match g.txt")).prints("c dropped 1 loop and 2 repeated edges\n");
    let answer = scratch.run("edgecsp match g.txt --json").json();
    assert_eq!(answer["dropped_loops"], 1);
    assert_eq!(answer["dropped_repeats"], 2);
    assert_eq!(answer["subgraph"], json!([["1", "2"]]));
    assert_eq!(scratch.run("edgecsp match - --json").json()["size"], 0);
}

#[test]
fn a_degrees_file_overrides_the_common_set() {
    let scratch = Scratch::with_fixtures();
    let factor = "edgecsp factor fixtures/graphs/bowtie.col --degrees 2";
    let without = scratch.run(&format!("{factor} --json")).json();
    assert_eq!(without["status"], "unsat");
    let with = |degrees: &str| {
        scratch.write("degrees.txt", degrees);
        scratch.run(&format!("{factor} --degrees-file degrees.txt"))
    };
    with("3 4..99\n").prints("c factor: 6 edges\n");
    with("5 3\n")
        .exits(0)
        .prints("vertex 5 has no possible degree");
    with("3 4\n6 1\n").exits(1).complains("degrees.txt: line 2");
}

#[test]
fn a_long_gap_is_named_and_left_to_the_fallback() {
    let scratch = Scratch::with_fixtures();
    let factor = "edgecsp factor fixtures/graphs/bowtie.col --degrees 1,4";
    (scratch.run(&format!("{factor} --no-fallback")).exits(3))
        .prints("vertex 3")
        .prints("NP-hard")
        .prints("s UNKNOWN");
    (scratch.run(factor).exits(0))
        .prints("c method: sat")
        .prints("c factor: 4 edges");
}

#[test]
fn the_chosen_edges_can_be_read_back() {
    let scratch = Scratch::with_fixtures();
    let first = scratch.run("edgecsp match fixtures/graphs/partners.csv --json -o pairs.csv");
    let second = scratch.run("edgecsp match pairs.csv --json");
    assert_eq!(first.json()["size"], 3);
    assert_eq!(first.json()["subgraph"], second.json()["subgraph"]);
    (scratch.run("edgecsp factor pairs.csv --degrees 2 -o none.csv")).complains("not written");
    assert!(!scratch.path("none.csv").exists());
}

#[test]
fn names_stay_text() {
    let scratch = Scratch::new();
    let names = [
        ["a \"b\" \\", "\u{1b}[2J\u{9b}"],
        ["=1+1", "x\ns UNKNOWN"],
        ["-1", "007"],
    ];
    let quoted = |name: &str| format!("\"{}\"", name.replace('"', "\"\""));
    let rows = names.map(|ends| ends.map(quoted).join(",") + "\n").concat();
    scratch.write("names.csv", format!("source,target\n{rows}"));

    let text = scratch.run("edgecsp match names.csv -o out.csv").stdout;
    let edges: Vec<&str> = text.lines().filter(|line| !line.starts_with('c')).collect();
    let expected = [
        r#"e "a \"b\" \\" "\u001b[2J\u009b""#,
        r#"e =1+1 "x\u000as UNKNOWN""#,
        r#"e "-1" 007"#,
    ];
    assert_eq!(edges, expected);
    let run = scratch.run("edgecsp match names.csv --json");
    assert_eq!(run.json()["subgraph"], json!(names));
    assert!(!run.stdout.trim_end().contains(char::is_control));
    assert!(scratch.read("out.csv").contains("'=1+1"));
}
