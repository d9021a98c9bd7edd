//! Costs on constraints, degrees and faces, from the file to the checked certificate.

use serde_json::json;

use crate::harness::Scratch;

#[test]
fn every_kind_of_input_gives_its_optimum_and_a_certificate_that_check_accepts() {
    let scratch = Scratch::with_fixtures();
    scratch
        .write("star.txt", "h a 1\nh b 2\nh c 4\n")
        .write("loads.txt", "h 0=0,1=1,2=3,3=8\n");
    scratch.write("odd.cnf", "1 2 0\n2 3 0\n3 1 0\n");
    scratch.write(
        "twice.cnf",
        "1 2 0\n-2 -1 0\n2 3 0\n2 3 0\n2 3 0\n3 1 0\n-1 -3 0\n",
    );
    for (command, file, options, value, method) in [
        ("solve", "fixtures/costs/shifts.ecsp", "", 5, "blossom"),
        ("solve", "fixtures/costs/ising.ecsp", "", 4, "split"),
        ("planar", "fixtures/costs/ising.ecsp", "", 4, "blossom"),
        (
            "planar",
            "fixtures/planar/cube.off",
            "--relation 'even else 2'",
            0,
            "blossom",
        ),
        (
            "planar",
            "fixtures/planar/cube.off",
            "--relation 'nae else -1'",
            -6,
            "split",
        ),
        (
            "planar",
            "fixtures/planar/torus.obj",
            "--relation 'odd else 1'",
            3,
            "split",
        ),
        ("planar", "odd.cnf", "--relation 'nae else 7'", 7, "blossom"),
        (
            "planar",
            "twice.cnf",
            "--relation 'nae else 7'",
            14,
            "blossom",
        ),
        ("factor", "star.txt", "--degrees '1 else 2'", 2, "blossom"),
        (
            "factor",
            "star.txt",
            "--degrees 0..1 --degrees-file loads.txt --maximize weight",
            3,
            "blossom",
        ),
    ] {
        let line = format!(
            "edgecsp {command} {file} {options} --json --certificate p --svg s.svg --dot d.dot"
        );
        let answer = scratch.run(&line).exits(0).json();
        assert_eq!(
            (&answer["objective"]["value"], &answer["method"]),
            (&json!(value), &json!(method)),
            "{line}"
        );
        assert_eq!(
            scratch.read("s.svg").contains("paid for"),
            value != 0,
            "{line}"
        );
        assert!(scratch.read("p").starts_with("edgecsp-certificate 3"));
        let checked = scratch
            .run(&format!("edgecsp check {file} p --json"))
            .exits(0)
            .json();
        assert_eq!(checked["objective"]["value"], value, "{line}");
    }
}

#[test]
fn stored_certificates_with_costs_and_orders_verify_and_only_for_their_own_costs() {
    let scratch = Scratch::with_fixtures();
    for (input, proof, claim) in [
        ("costs/shifts.ecsp", "shifts", "solution is 5"),
        ("costs/ising.ecsp", "ising", "solution is 4"),
        ("costs/ising.ecsp", "ising-by-parts", "solution is 4"),
        ("certificates/scores.csv", "loads", "degrees 0=3,1=0,2=1"),
        ("costs/no-order.ecsp", "reordered", "there is no solution"),
    ] {
        let check = |input| {
            scratch.run(&format!(
                "edgecsp check {input} fixtures/certificates/version-3/{proof}.proof"
            ))
        };
        check(format!("fixtures/{input}")).exits(0).prints(claim);
    }
    scratch.write(
        "cheaper.ecsp",
        scratch
            .read("fixtures/costs/shifts.ecsp")
            .replace("3=9", "3=8"),
    );
    let other =
        scratch.run("edgecsp check cheaper.ecsp fixtures/certificates/version-3/shifts.proof");
    other.exits(1).complains("another objective");
}

#[test]
fn a_cost_that_could_be_read_in_two_ways_is_refused() {
    let scratch = Scratch::new();
    for (line, complaint) in [
        ("count 1=2,5: a b", "decimal comma"),
        ("count 0=-3,5 ,1=2: a b", "decimal comma"),
        ("table 00= 11: a b", "as the cost"),
    ] {
        scratch.write("costs.ecsp", line);
        scratch
            .run("edgecsp solve costs.ecsp")
            .exits(1)
            .complains(complaint);
    }
    for line in [
        "count 1=2, 0: a b",
        "count 1=2.5,0: a b",
        "table 00 = 11 01: a b",
    ] {
        scratch.write("costs.ecsp", line);
        scratch
            .run("edgecsp solve costs.ecsp")
            .exits(0)
            .prints("\no 0\n");
    }
}

#[test]
fn costs_on_degrees_make_the_zeros_of_a_matrix_matter() {
    let scratch = Scratch::new();
    scratch.write("m.csv", ",A,B,C\nr,0,3,1\ns,2,0,4\nt,2,5,0\n");
    let line = "edgecsp factor m.csv --format matrix --maximize weight --degrees '3 else 10'";
    scratch.run(line).complains("--zeros");
    scratch
        .run(&format!("{line} --zeros cost"))
        .prints("\no 17\n");
}

#[test]
fn a_claim_about_a_formula_names_the_relation_that_replaced_its_clauses() {
    let scratch = Scratch::new();
    scratch.write("units.cnf", "1 0\n2 0\n");
    scratch.run("edgecsp planar units.cnf --relation nae --certificate p");
    let checked = scratch.run("edgecsp check units.cnf p");
    checked
        .exits(0)
        .prints("no solution with nae on every clause");
}

#[test]
fn the_explanation_names_what_was_paid_for() {
    let answer = Scratch::with_fixtures()
        .run("edgecsp solve fixtures/costs/shifts.ecsp --explain --json")
        .json();
    let load = |job: &str| answer["assignment"][job].as_i64().unwrap();
    let ann = load("ann1") + load("ann2") + load("ann3");
    let squares = json!([["line 5", ann.pow(2)], ["line 6", (3 - ann).pow(2)]]);
    assert_eq!(answer["explanation"]["costs"], squares);
}

#[test]
fn the_emitted_edge_csp_and_the_converted_files_keep_the_optimum() {
    let scratch = Scratch::with_fixtures();
    scratch.write(
        "linear.ecsp",
        "count 1: a b\nnae: b c\nmaximize: 2 a, 3 b, -4 c\n",
    );
    for (line, value) in [
        ("planar fixtures/costs/ising.ecsp --emit-edge-csp -", "4"),
        ("convert fixtures/costs/ising.ecsp --to ecsp", "4"),
        ("convert linear.ecsp --to opb", "3"),
        (
            "convert linear.ecsp --to opb | edgecsp convert - --to opb",
            "3",
        ),
    ] {
        let solved = scratch.run(&format!("edgecsp {line} | edgecsp solve - --optimize"));
        assert_eq!(solved.exits(0).prints(&format!("\no {value}\n")).stderr, "");
    }
    scratch.write("tenths.ecsp", "count 1: a b\nminimize: 0.5 a, 2 b\n");
    scratch
        .run("edgecsp convert tenths.ecsp --to opb")
        .prints("min: +5 x1 +20 x2 ;")
        .complains("by 10^1");
    for target in ["cnf", "opb"] {
        let refused = scratch.run(&format!(
            "edgecsp convert fixtures/costs/shifts.ecsp out.{target}"
        ));
        refused.exits(1).complains("can hold costs");
        assert!(!scratch.path(&format!("out.{target}")).exists());
    }
}

/// A square with diagonal and four-spin terms has one if the two least of |A|, |B| and |K| are equal, and A·B·K ≤ 0.
#[test]
fn classify_finds_a_gadget_for_a_square_exactly_under_the_stated_condition() {
    let scratch = Scratch::new();
    for [a, b, k] in [
        [0, 0, 3],
        [2, 0, 0],
        [1, 1, -2],
        [1, -2, 1],
        [1, 1, 2],
        [1, 2, 0],
        [1, 2, -3_i32],
    ] {
        let row = |word: u32| {
            let spin = |i: u32| if word >> i & 1 == 1 { -1 } else { 1 };
            let [first, second] = [spin(0) * spin(2), spin(1) * spin(3)];
            format!(
                "{word:04b}={}",
                -a * first - b * second - k * first * second
            )
        };
        scratch.write(
            "square.ecsp",
            format!(
                "table {}: p q r s",
                Vec::from_iter((0..16).map(row)).join(" ")
            ),
        );
        let mut sizes = [a, b, k].map(i32::abs);
        sizes.sort_unstable();
        let verdict = scratch
            .run("edgecsp planar square.ecsp --classify --json")
            .json();
        let expected = if sizes[0] == sizes[1] && a * b * k <= 0 {
            "polynomial"
        } else {
            "unknown"
        };
        assert_eq!(verdict["complexity"], expected, "{a} {b} {k}");
    }
}

#[test]
fn relation_shows_the_gadget_of_the_costs_or_the_failed_exchange() {
    let scratch = Scratch::new();
    let found = scratch
        .run("edgecsp relation 00=1 11=4 --svg a.svg")
        .exits(0);
    found.prints("by the constant 4 and the edges 1–2=-3");
    assert!(scratch.read("a.svg").contains(">-3<"));
    let failed = scratch
        .run("edgecsp relation count 0=0,2=1,4=0 --arity 4 --json")
        .json();
    assert_eq!(
        (&failed["matching_realizable"], &failed["costs_realizable"]),
        (&json!(true), &json!(false))
    );
}

#[test]
fn weights_on_a_planar_instance_without_a_solution_are_left_out_of_its_picture() {
    let scratch = Scratch::with_fixtures();
    let text = scratch.read("fixtures/costs/no-order.ecsp") + "minimize: a\n";
    scratch
        .write("no.ecsp", text)
        .run("edgecsp planar no.ecsp --dot a.dot --svg a.svg")
        .prints("s UNSATISFIABLE");
}
