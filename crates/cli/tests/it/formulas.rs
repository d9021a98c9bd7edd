//! `solve` and `convert` on CNF and OPB, and the fallback.

use crate::harness::Scratch;

/// Unsatisfiable, and no edge CSP, as `x` is in every constraint.
const OUTSIDE: &str =
    "x +a +b = 1; x +c +d = 1; x +e +f = 1; x +a +c +e +g = 3; x +b +d +f +g = 3;";

#[test]
fn a_refutation_reaches_back_to_the_file() {
    let scratch = Scratch::with_fixtures();
    let solve =
        "edgecsp solve fixtures/formulas/pigeons.cnf --no-fallback --certificate proof --json";
    let answer = scratch.run(solve).exits(0).json();
    assert_eq!(
        (&answer["status"], &answer["method"]),
        (&"unsat".into(), &"blossom".into())
    );
    assert_eq!(answer["certified"], true);
    scratch
        .run("edgecsp check fixtures/formulas/pigeons.cnf proof")
        .exits(0);

    scratch.write(
        "forged",
        scratch.read("proof").replacen("from 4 5", "from 4 4", 1),
    );
    (scratch
        .run("edgecsp check fixtures/formulas/pigeons.cnf forged")
        .exits(1))
    .complains("not shown to follow");
}

#[test]
fn auxiliary_variables_get_their_values() {
    let scratch = Scratch::with_fixtures();
    let answer = scratch.run("edgecsp solve fixtures/formulas/counter.cnf --no-fallback --json");
    let values = &answer.exits(0).json()["assignment"];
    let is_true = |lit: i32| values[lit.abs().to_string()] == i32::from(lit > 0);
    let text = scratch.read("fixtures/formulas/counter.cnf");
    for clause in text
        .lines()
        .filter(|line| !line.starts_with(['c', 'p', 'x']))
    {
        assert!(
            clause
                .split(' ')
                .map(|lit| lit.parse().unwrap())
                .any(is_true),
            "{clause}"
        );
    }
}

#[test]
fn xor_lines_reach_the_engine() {
    let scratch = Scratch::new();
    scratch.write("odd.cnf", "p cnf 3 3\nx1 2 0\nx2 3 0\nx 1 3 0\n");
    (scratch.run("edgecsp solve odd.cnf --no-fallback").exits(0)).prints("s UNSATISFIABLE");
}

#[test]
fn the_fallback_says_why_and_certifies_only_models() {
    let scratch = Scratch::with_fixtures();
    scratch.write("no.opb", OUTSIDE);
    for (file, status) in [
        ("no.opb", "unsat"),
        ("fixtures/formulas/outside.opb", "sat"),
    ] {
        let run = scratch.run(&format!("edgecsp solve {file} --json --certificate proof"));
        let answer = run.exits(0).prints("constraints after grouping").json();
        assert_eq!(
            (&answer["status"], &answer["method"]),
            (&status.into(), &"sat".into())
        );
        assert_eq!(answer["certified"], status == "sat");
        (scratch
            .run(&format!("edgecsp solve {file} --no-fallback"))
            .exits(3))
        .prints("s UNKNOWN");
        (scratch
            .run(&format!("edgecsp convert {file} out.ecsp"))
            .exits(3))
        .complains("no edge CSP");
        assert!(!scratch.path("out.ecsp").exists());
    }
}

#[test]
fn an_objective_is_never_passed_over_in_silence() {
    let scratch = Scratch::with_fixtures();
    let run = scratch.run("edgecsp solve fixtures/formulas/objective.opb --json");
    let answer = run.exits(0).complains("not optimised").json();
    assert_eq!(answer["objective"]["optimised"], false);
    (scratch
        .run("edgecsp convert fixtures/formulas/objective.opb")
        .exits(0))
    .complains("left out");
}

#[test]
fn a_bad_token_is_located() {
    let scratch = Scratch::new();
    scratch.write("bad.cnf", "p cnf 2 2\n1 2 0\n-1 two 0\n");
    (scratch.run("edgecsp solve bad.cnf").exits(1))
        .complains("line 3")
        .complains("\"two\"");
}

#[test]
fn conversions_keep_the_status() {
    let scratch = Scratch::with_fixtures();
    let status = |file: &str| {
        let run = scratch.run(&format!("edgecsp solve {file} --json"));
        run.exits(0).json()["status"].clone()
    };
    for file in [
        "formulas/pigeons.cnf",
        "formulas/counter.cnf",
        "instances/interference.ecsp",
        "instances/loop-unsat.ecsp",
        "instances/names.ecsp",
        "instances/no-tuple.ecsp",
        "paper/x-and-y.ecsp",
        "paper/x-and-y-unsat.ecsp",
    ] {
        let file = format!("fixtures/{file}");
        for written in ["out.ecsp", "out.cnf", "OUT.OPB"] {
            scratch
                .run(&format!("edgecsp convert {file} {written}"))
                .exits(0);
            assert_eq!(status(written), status(&file), "{file} as {written}");
        }
    }
    (scratch.run("edgecsp convert out.cnf out.cnf.gz").exits(2)).complains("--to");
    let before = scratch.read("out.cnf");
    assert_ne!(scratch.run("edgecsp convert out.cnf out.cnf").code, 0);
    assert_eq!(scratch.read("out.cnf"), before);
}
