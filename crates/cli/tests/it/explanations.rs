//! `--explain`, `--svg` and `--dot`.

use serde_json::{Value, json};

use crate::certificates::scratch;
use crate::harness::Scratch;

const ORDER: usize = 13;
const GRAPHS: usize = 1500;

/// Sparse random graphs, which are also written to `random.g6`.
fn random_graphs(scratch: &Scratch) -> Vec<Vec<[usize; 2]>> {
    let mut random = fastrand::Rng::with_seed(3);
    let pairs: Vec<[usize; 2]> = (0..ORDER)
        .flat_map(|v| (0..v).map(move |u| [u, v]))
        .collect();
    let (mut graphs, mut text) = (Vec::new(), Vec::new());
    for _ in 0..GRAPHS {
        // A few popular vertices make barriers likely.
        let (sparse, popular) = (random.u8(3..22), random.usize(..5));
        let chance = |[u, _]: [usize; 2]| if u < popular { 60 } else { sparse };
        let edges = pairs.iter().copied();
        let edges: Vec<_> = edges.filter(|&e| random.u8(..100) < chance(e)).collect();
        text.push(63 + ORDER as u8);
        text.extend(pairs.chunks(6).map(|six| {
            63 + (six.iter()).fold(0, |bits, pair| 2 * bits + u8::from(edges.contains(pair)))
        }));
        text.push(b'\n');
        graphs.push(edges);
    }
    scratch.write("random.g6", text);
    graphs
}

fn answers(scratch: &Scratch, command: &str) -> Vec<Value> {
    let line = format!("edgecsp {command} random.g6 --explain --json --certificate proof");
    let output = scratch.run(&line).exits(0).stdout;
    let answers: Vec<Value> = output.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!(answers.len(), GRAPHS);
    assert!(answers.iter().all(|answer| answer["certified"] == true));
    answers
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn vertices(names: &Value) -> Vec<usize> {
    let number = |name: &Value| name.as_str().unwrap().parse().unwrap();
    list(names).iter().map(number).collect()
}

#[test]
fn a_barrier_meets_the_tutte_berge_formula() {
    let scratch = Scratch::new();
    let graphs = random_graphs(&scratch);
    let mut with_barrier_and_blossom = 0;
    for (edges, answer) in graphs.iter().zip(answers(&scratch, "match")) {
        let barrier = vertices(&answer["explanation"]["barrier"]);
        let components = list(&answer["explanation"]["odd_components"]);
        let components: Vec<_> = components.iter().map(vertices).collect();
        let mut all = [components.concat(), barrier.clone()].concat();
        all.sort_unstable();
        assert!(all.windows(2).all(|pair| pair[0] != pair[1]));
        for members in &components {
            assert_eq!(members.len() % 2, 1);
            for edge in edges
                .iter()
                .filter(|e| !e.iter().any(|v| barrier.contains(v)))
            {
                assert_eq!(members.contains(&edge[0]), members.contains(&edge[1]));
            }
        }
        assert_eq!(
            answer["size"],
            (ORDER + barrier.len() - components.len()) / 2
        );
        with_barrier_and_blossom += usize::from(!barrier.is_empty() && components[0].len() > 1);
    }
    assert!(with_barrier_and_blossom > 30, "{with_barrier_and_blossom}");
}

#[test]
fn capacities_intervals_and_parities_always_have_a_barrier() {
    let scratch = Scratch::new();
    let graphs = random_graphs(&scratch);
    let mut with_every_part = 0;
    let mut deficiency = |answer: &Value| {
        let explanation = &answer["explanation"];
        assert_eq!(explanation["kind"], "barrier", "{answer}");
        let mut parts = ["barrier", "needy", "odd_components"].into_iter();
        with_every_part += usize::from(parts.all(|part| !list(&explanation[part]).is_empty()));
        explanation["deficiency"].as_u64().unwrap() as usize
    };
    for capacity in [2, 3] {
        let command = format!("match --capacity {capacity}");
        for (edges, answer) in graphs.iter().zip(answers(&scratch, &command)) {
            let degree = |v| edges.iter().filter(|edge| edge.contains(&v)).count();
            let wanted: usize = (0..ORDER).map(|v| degree(v).min(capacity)).sum();
            assert_eq!(answer["size"], (wanted - deficiency(&answer)) / 2);
        }
    }
    for degrees in ["1", "2", "1..2", "2..3", "1,3", "2,4"] {
        for answer in answers(&scratch, &format!("factor --degrees {degrees}")) {
            if answer["inconsistent"].as_u64() > Some(0) {
                assert_eq!(answer["inconsistent"], deficiency(&answer));
            }
        }
    }
    assert!(with_every_part > 30, "{with_every_part}");
}

#[test]
fn conflicts_leave_out_what_is_not_to_blame() {
    let scratch = Scratch::new();
    let text = "count 1: p q\nodd: a b\neven: a b\ncount 1: p q\ncount 1: x\ncount 0: x y\n";
    scratch.write("two.ecsp", text);
    let answer = scratch
        .run("edgecsp solve two.ecsp --explain --json")
        .json();
    let conflicts = json!([
        {"lower_bound": 1, "constraints": ["line 2", "line 3"], "variables": ["a", "b"]},
        {"lower_bound": 1, "constraints": ["line 5", "line 6"], "variables": ["x"]},
    ]);
    assert_eq!(answer["explanation"]["conflicts"], conflicts);
}

#[test]
fn a_large_explanation_is_whole_only_in_json() {
    let scratch = Scratch::new();
    let triangle = |i| format!("hub a{i}\na{i} b{i}\nb{i} c{i}\nc{i} a{i}\n");
    scratch.write("fan.txt", (0..700).map(triangle).collect::<String>());
    let text = scratch.run("edgecsp match fan.txt --explain | grep '^c'");
    assert!(text.prints("and 695 more").stdout.len() < 1000);
    let answer = scratch.run("edgecsp match fan.txt --explain --json").json();
    assert_eq!(list(&answer["explanation"]["odd_components"]).len(), 700);

    let run = scratch.run("edgecsp match fan.txt --svg fan.svg");
    run.exits(2).complains("at most 2000 nodes");
    assert!(!scratch.path("fan.svg").exists());
    scratch.run("edgecsp match fan.txt --dot fan.dot").exits(0);
    assert_eq!(scratch.read("fan.dot").matches(" -- ").count(), 2800);
}

#[test]
fn pictures_show_the_answer_and_are_repeatable() {
    let scratch = scratch();
    let run = |line| scratch.run(line).exits(0);
    run("edgecsp match club.csv --svg a.svg --dot a.dot");
    run("edgecsp match club.csv --svg b.svg --threads 1");
    let (svg, dot) = (scratch.read("a.svg"), scratch.read("a.dot"));
    assert_eq!(svg, scratch.read("b.svg"));
    // Five chosen edges, and one in the legend.
    assert_eq!(svg.matches("stroke-width='4'").count(), 6);
    assert_eq!(dot.matches("penwidth=4").count(), 5);
    assert!(svg.contains(">barrier<") && svg.contains(">odd component<"));

    run("edgecsp solve mixed.ecsp --svg a.svg --dot a.dot");
    assert_eq!(scratch.read("a.dot").matches("odot").count(), 4);
    assert!(!scratch.read("a.svg").contains("NaN"));
    run("edgecsp solve fixtures/instances/empty.ecsp --svg a.svg --dot a.dot");
}

#[test]
fn names_stay_text_in_pictures() {
    let scratch = Scratch::new();
    scratch.write("g.csv", "source,target\n<script>,\"a\"\"];\\\"\n");
    let line = "edgecsp match g.csv --svg g.svg --dot g.dot";
    scratch.run(line).exits(0);
    assert!(!scratch.read("g.svg").contains("<script"));
    assert!(scratch.read("g.svg").contains(">&lt;script&gt;<"));
    assert!(scratch.read("g.dot").contains(r#"label="a\"];\\""#));
}
