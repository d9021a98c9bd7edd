//! How the command reports a table's reading, and its options for two sides.

use serde_json::json;

use crate::harness::{Scratch, entries};

/// The options that follow `pass` and `, or` in `messages`, without the words that explain them.
fn advised_options(messages: &str) -> Vec<String> {
    let advice = messages
        .lines()
        .filter_map(|line| Some(line.split_once(" pass ")?.1));
    let options = advice.flat_map(|advice| advice.split(", or ")).map(|hint| {
        let words = hint
            .split(' ')
            .take_while(|word| !["to", "if"].contains(word));
        words.collect::<Vec<_>>().join(" ")
    });
    options.filter(|option| option != "--format").collect()
}

#[test]
fn every_advised_option_works_as_it_is_printed() {
    let scratch = Scratch::with_fixtures();
    scratch.write("fixtures/tables/marks.csv", "a,b;c,d\nc,d;e,f\n");
    let mut tried = 0;
    for path in entries(&scratch.path("fixtures/tables")) {
        let command = format!("edgecsp match {}", path.display());
        let run = scratch.run(&command);
        for option in advised_options(&(run.stderr + &run.stdout)) {
            scratch.run(&format!("{command} {option}")).exits(0);
            tried += 1;
        }
    }
    assert!(tried > 15, "{tried}");
}

#[test]
fn the_reading_is_reported() {
    let run =
        Scratch::with_fixtures().run("edgecsp match fixtures/tables/weights-ignored.csv --json");
    let expected = json!({
        "format": "csv", "shape": "edges", "separator": ",", "header": true,
        "columns": ["source", "target"], "weights": null, "left_out": ["weight"],
        "unused_weights": "weight", "bipartite": false,
    });
    assert_eq!(run.exits(0).json()["reading"], expected);
}

#[test]
fn each_side_has_its_degrees_and_the_certificate_records_the_sides() {
    let scratch = Scratch::new();
    scratch.write("g.csv", "student,project\n1,1\n2,1\n2,2\n");
    let factor = |options: &str| scratch.run(&format!("edgecsp factor g.csv {options}"));
    factor("--bipartite --degrees 1 --right-degrees 0,2 --certificate proof")
        .exits(0)
        .prints("e 1 1\ne 2 1\n");
    let check = |options: &str| scratch.run(&format!("edgecsp check g.csv proof {options}"));
    check("--degrees 1 --right-degrees 0,2")
        .exits(0)
        .prints("bipartite = true");
    check("--degrees 1 --right-degrees 1").exits(1);
    factor("--degrees 1 --right-degrees 1")
        .exits(2)
        .complains("--bipartite");

    scratch
        .write("left", "left:1 1\nleft:2 2\n")
        .write("plain", "1 1\n");
    factor("--bipartite --degrees-file left --right-degrees 1..")
        .exits(0)
        .prints("factor: 3 edges");
    factor("--bipartite --degrees-file left")
        .exits(2)
        .complains("has no degrees");
    factor("--bipartite --degrees 1 --degrees-file plain")
        .exits(1)
        .complains("both sides have");
}

#[test]
fn a_certificate_for_the_first_releases_misreading_is_verified_with_a_warning() {
    let scratch = Scratch::with_fixtures();
    let check = |file: &str| {
        let proof = "fixtures/tables/first-release/matrix-weighted.proof";
        scratch.run(&format!("edgecsp check fixtures/tables/{file} {proof}"))
    };
    check("matrix-weighted.txt")
        .exits(0)
        .prints("s VERIFIED")
        .complains("now read differently");
    check("matrix-labelled.csv")
        .exits(1)
        .complains("certificate rejected");
}
