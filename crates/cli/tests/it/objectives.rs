//! Objectives: weighted matchings, best factors, cuts, and the objective line of an instance.

use serde_json::{Value, json};

use crate::harness::Scratch;

/// A folder with `g.csv`, whose heaviest matching is not among its largest.
fn scratch() -> Scratch {
    let scratch = Scratch::with_fixtures();
    let edges = "a,b,weight,cost\nAda,Ben,2,4\nBen,Cy,5.5,1\nCy,Di,2,3\nAda,Cy,0.25,2\n";
    scratch
        .write("g.csv", edges)
        .write("star.txt", "0 1 1\n0 2 2\n0 3 3\n");
    scratch
}

#[test]
fn each_objective_has_its_value_and_a_certificate_that_check_accepts() {
    let scratch = scratch();
    for (command, input, options, value) in [
        ("match", "g.csv", "--maximize weight", json!(5.5)),
        ("match", "g.csv", "--maximize weight --largest", json!(4)),
        ("match", "g.csv", "--minimize cost --perfect", json!(7)),
        ("match", "g.csv", "--maximize cost --capacity 2", json!(9)),
        (
            "match",
            "g.csv",
            "--minimize weight --capacity 2 --largest",
            json!(4.25),
        ),
        ("factor", "g.csv", "--degrees 1.. --minimize cost", json!(6)),
        ("factor", "g.csv", "--degrees 1.. --minimize size", json!(2)),
        (
            "factor",
            "g.csv",
            "--degrees 0,1,3 --maximize weight",
            json!(7.75),
        ),
        ("cut", "g.csv", "", json!(9.5)),
        ("cut", "g.csv", "--weights cost", json!(9)),
        ("cut", "g.csv", "--weights size", json!(3)),
        ("cut", "fixtures/graphs/bowtie.col", "", json!(4)),
        ("solve", "fixtures/instances/objective.ecsp", "", json!(1)),
    ] {
        let line = format!("edgecsp {command} {input} {options} --json --certificate proof");
        let answer = scratch.run(&line).exits(0).json();
        assert_eq!(answer["objective"]["value"], value, "{line}");
        assert_eq!(answer["objective"]["optimised"], true, "{line}");
        assert_eq!(answer["objective"].get("bound"), None, "{line}");
        assert_eq!(answer["certified"], true, "{line}");
        let claim = scratch.run(&format!("edgecsp check {input} proof --json"));
        assert_eq!(claim.exits(0).json()["objective"]["value"], value, "{line}");
    }
}

#[test]
fn the_output_names_the_objective_and_shows_the_weights() {
    let scratch = scratch();
    let options = "--maximize weight --largest --explain --svg g.svg -o pairs.csv";
    let run = (scratch
        .run(&format!("edgecsp match g.csv {options}"))
        .exits(0))
    .prints("c heaviest of the largest matchings: 2 edges, weight 4\n")
    .prints("c   Ada–Ben: 2\n")
    .prints("o 4\ns OPTIMUM FOUND\ne Ada Ben\ne Cy Di\n");
    assert_eq!(run.stderr, "");
    assert_eq!(
        scratch.read("pairs.csv"),
        "source,target,weight\nAda,Ben,2\nCy,Di,2\n"
    );
    let picture = scratch.read("g.svg");
    assert!(picture.contains("Heaviest of the largest") && picture.contains(">5.5<"));
}

#[test]
fn a_request_for_nothing_gets_a_warning_whose_advice_works() {
    let scratch = scratch();
    let run = scratch.run("edgecsp match g.csv --minimize cost --json");
    assert_eq!(run.exits(0).complains("--largest").json()["size"], 0);
    let run = scratch.run("edgecsp match g.csv --minimize cost --largest --json");
    assert_eq!((&run.json()["size"], &*run.stderr), (&json!(2), ""));
    (scratch.run("edgecsp factor g.csv --degrees 0,2 --minimize size")).complains("degree 0");
    (scratch.run("edgecsp match g.csv --repeats sum")).complains("no effect");
}

#[test]
fn without_a_perfect_matching_the_answer_is_the_barrier() {
    let scratch = scratch();
    for objective in ["", "--minimize weight"] {
        let options = format!("--perfect {objective}");
        let line = format!("edgecsp match star.txt {options} --json --certificate proof");
        let answer = scratch.run(&line).exits(0).json();
        assert_eq!(
            (&answer["status"], &answer["certified"]),
            (&json!("unsat"), &json!(true))
        );
        assert_eq!(answer["explanation"]["barrier"], json!(["0"]));
        assert_eq!(answer.get("subgraph"), None);
        assert!(scratch.read("proof").starts_with("edgecsp-certificate 1\n"));
        scratch
            .run(&format!("edgecsp check star.txt proof {options}"))
            .exits(0);
    }
    (scratch
        .run("edgecsp match g.csv --perfect --capacity 2 --sat-codes")
        .exits(20))
    .prints("vertex Di has no possible degree");
}

#[test]
fn an_edge_with_two_weights_needs_a_rule() {
    let scratch = Scratch::new();
    scratch.write("g.txt", "a b 1\nb c 2.5\nb a 2\n");
    let line = "edgecsp match g.txt --maximize weight";
    (scratch.run(line).exits(1))
        .complains("line 1")
        .complains("--repeats sum");
    for (rule, value) in [("sum", json!(3)), ("min", json!(2.5)), ("max", json!(2.5))] {
        let run = scratch.run(&format!(
            "{line} --repeats {rule} --json --certificate proof"
        ));
        assert_eq!(run.json()["objective"]["value"], value);
        scratch.run("edgecsp check g.txt proof").exits(0);
    }
}

#[test]
fn check_holds_a_certificate_to_its_weights_and_its_objective() {
    let scratch = scratch();
    scratch
        .run("edgecsp match g.csv --maximize weight --certificate proof")
        .exits(0);
    for (required, code) in [
        ("--maximize weight", 0),
        ("--maximize weight --capacity 1", 0),
        ("--capacity 1", 1),
        ("--minimize weight", 1),
        ("--maximize cost", 1),
        ("--maximize size", 1),
        ("--maximize weight --largest", 1),
    ] {
        scratch
            .run(&format!("edgecsp check g.csv proof {required}"))
            .exits(code);
    }
    scratch.write("other.csv", scratch.read("g.csv").replace("0.25", "9"));
    (scratch.run("edgecsp check other.csv proof").exits(1)).complains("other weights");

    scratch
        .run("edgecsp match g.csv --certificate proof")
        .exits(0);
    scratch
        .run("edgecsp check g.csv proof --maximize weight")
        .exits(1);
    scratch
        .run("edgecsp check g.csv proof --maximize size")
        .exits(0);
    scratch
        .run("edgecsp factor g.csv --degrees 1,2 --certificate proof")
        .exits(0);
    scratch
        .run("edgecsp check g.csv proof --degrees '{1,2}'")
        .exits(0);
    scratch
        .run("edgecsp check g.csv proof --degrees 1,2 --minimize cost")
        .exits(1);

    let instance = scratch.read("fixtures/instances/objective.ecsp");
    scratch
        .write("least.ecsp", &instance)
        .write("most.ecsp", instance.replace("minimize", "maximize"));
    scratch
        .run("edgecsp solve least.ecsp --certificate proof")
        .exits(0);
    (scratch.run("edgecsp check most.ecsp proof").exits(1)).complains("another objective");
}

#[test]
fn a_cut_gives_each_vertex_a_side_or_names_a_kuratowski_subgraph() {
    let scratch = scratch();
    let answer = scratch
        .run("edgecsp cut g.csv --json -o sides.tsv --svg cut.svg")
        .json();
    assert_eq!(
        answer["assignment"],
        json!({"Ada": 0, "Ben": 1, "Cy": 0, "Di": 1})
    );
    assert_eq!(
        scratch.read("sides.tsv"),
        "vertex\tside\nAda\t0\nBen\t1\nCy\t0\nDi\t1\n"
    );
    assert!(
        scratch
            .read("cut.svg")
            .contains("Maximum cut: 3 edges, weight 9.5")
    );

    let wells =
        ["ash", "elm", "oak"].map(|house| format!("{house} gas\n{house} oil\n{house} tea\n"));
    scratch.write("wells.txt", wells.concat() + "oak shed\n");
    (scratch.run("edgecsp cut wells.txt").exits(3))
        .prints("K3,3")
        .prints("s UNKNOWN");
    let obstacle = scratch.run("edgecsp cut wells.txt --json").json()["obstacle"].take();
    let edges = obstacle["edges"].as_array().unwrap();
    assert!(
        edges.len() == 9 && edges.contains(&json!(["elm", "tea"])),
        "{obstacle}"
    );

    let line = "edgecsp cut fixtures/graphs/connected-4.g6 --certificate proof";
    assert_eq!(
        scratch.run(line).stdout.matches("s OPTIMUM FOUND").count(),
        6
    );
    scratch
        .run("edgecsp check fixtures/graphs/connected-4.g6 proof")
        .exits(0);
}

#[test]
fn a_time_limit_returns_the_best_solution_and_the_bound() {
    // A heaviest independent set of a dense enough graph is far beyond splitting.
    let mut rng = fastrand::Rng::with_seed(1);
    let pairs = (0..600).map(|pair| (pair % 120, (pair + rng.usize(1..120)) % 120));
    let mut text: String = pairs
        .map(|(a, b)| format!("count ..1: x{a} x{b}\n"))
        .collect();
    let terms = Vec::from_iter((0..120).map(|i| format!("{} x{i}", rng.u32(90..100))));
    text += &format!("maximize: {}\n", terms.join(", "));
    let scratch = Scratch::new();
    scratch.write("hard.ecsp", text);
    // A slow machine needs longer for its first solution.
    let mut runs = [1, 4, 16].into_iter().map(|limit| {
        scratch.run(&format!(
            "edgecsp solve hard.ecsp --time-limit {limit} --json --certificate proof"
        ))
    });
    let run = runs.find(|run| run.json()["status"] == "sat").unwrap();
    let answer = run.exits(0).complains("no proof").json();
    let number = |key| Value::as_i64(&answer["objective"][key]).unwrap();
    assert!(number("value") < number("bound"), "{answer}");
    assert_eq!(
        (&answer["objective"]["optimised"], &answer["certified"]),
        (&json!(false), &json!(false))
    );
    assert_eq!(answer["assignment"].as_object().unwrap().len(), 120);
}

#[test]
fn other_commands_keep_an_objective_or_say_that_they_do_not() {
    let (scratch, file) = (scratch(), "fixtures/instances/objective.ecsp");
    scratch
        .run(&format!("edgecsp convert {file} copy.ecsp"))
        .exits(0);
    scratch
        .run("edgecsp solve copy.ecsp")
        .prints("o 1\ns OPTIMUM FOUND\n");
    (scratch.run(&format!("edgecsp convert {file} --to cnf"))).complains("left out");
    (scratch.run(&format!("edgecsp planar {file}"))).prints("o 1\ns OPTIMUM FOUND\n");
    (scratch.run(&format!("edgecsp planar {file} --classify"))).prints("a has a weight of its own");
    scratch
        .run(&format!("edgecsp solve {file} --engine reference"))
        .exits(2);
}
