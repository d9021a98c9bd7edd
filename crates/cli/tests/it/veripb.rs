//! `solve --veripb`, and the proof of the SAT solver's "no". `cargo xtask veripb` runs VeriPB.

use crate::harness::Scratch;

const END: &str = "end pseudo-Boolean proof;\n";

/// A formula that only the SAT solver answers.
const HARD: &str = "fixtures/formulas/unstructured.cnf";

#[test]
fn a_refutation_is_written_with_the_command_that_checks_it() {
    let scratch = Scratch::with_fixtures();
    let line = "edgecsp solve fixtures/formulas/pigeons.cnf --veripb proof.pbp";
    let run = scratch.run(line).exits(0).prints("s UNSATISFIABLE");
    let run = run.prints("veripb --cnf fixtures/formulas/pigeons.cnf proof.pbp\n");
    assert_eq!(run.stderr, "");
    let proof = scratch.read("proof.pbp");
    assert!(proof.starts_with("pseudo-Boolean proof version 3.0\nf 22;\n") && proof.ends_with(END));
    assert_eq!(
        scratch.run(&format!("{line} --json")).json()["veripb"],
        true
    );
}

#[test]
fn an_equation_counts_twice_and_an_objective_changes_the_conclusion() {
    let scratch = Scratch::new();
    scratch.write("a.opb", "min: +1 y1 ;\n+2 y1 +2 y2 = 3 ;\n");
    scratch
        .run("edgecsp solve a.opb --veripb proof.pbp")
        .exits(0)
        .prints("veripb --opb a.opb");
    let proof = scratch.read("proof.pbp");
    assert!(
        proof.contains("\nf 2;\n") && proof.contains("conclusion BOUNDS INF"),
        "{proof}"
    );
}

#[test]
fn where_there_is_no_proof_the_old_file_stays() {
    let scratch = Scratch::with_fixtures();
    scratch
        .write("proof.pbp", "old")
        .write("xor.cnf", "p cnf 2 2\nx1 2 0\nx1 -2 0\n");
    for (arguments, code, reason) in [
        (
            "fixtures/formulas/outside.opb",
            0,
            "the formula is satisfiable, so proof.pbp was not written",
        ),
        (
            &format!("{HARD} --no-fallback"),
            3,
            "there is no answer, so proof.pbp was not written",
        ),
        (
            "xor.cnf",
            0,
            "VeriPB cannot read the XOR on line 2, so proof.pbp will not be written",
        ),
    ] {
        let run = scratch.run(&format!(
            "edgecsp solve {arguments} --veripb proof.pbp --json"
        ));
        assert_eq!(run.exits(code).complains(reason).json()["veripb"], false);
        assert_eq!(scratch.read("proof.pbp"), "old");
    }
}

#[test]
fn the_conversion_that_is_advised_gives_a_proof() {
    let scratch = Scratch::new();
    scratch.write("old.opb", "+1*a +1*b >= 2;\n+1*a < 1;\n");
    let advice = "edgecsp convert old.opb plain.opb";
    scratch
        .run("edgecsp solve old.opb --veripb proof.pbp")
        .exits(0)
        .complains(advice);
    scratch
        .run(&format!(
            "{advice} && edgecsp solve plain.opb --veripb proof.pbp"
        ))
        .exits(0);
    assert!(scratch.read("proof.pbp").ends_with(END));
}

#[test]
fn a_file_that_needs_decoding_gets_its_proof_and_a_warning() {
    let scratch = Scratch::new();
    for text in ["\u{feff}p cnf 1 2\n1 0\n-1 0\n", "p cnf 1 2\r1 0\r-1 0\r"] {
        scratch.write("a.cnf", text).write("proof.pbp", "old");
        let run = scratch
            .run("edgecsp solve a.cnf --veripb proof.pbp")
            .exits(0);
        run.complains("VeriPB cannot read a.cnf")
            .prints("veripb --cnf plain.cnf");
        assert!(scratch.read("proof.pbp").ends_with(END));
    }
}

#[test]
fn the_option_is_refused_where_it_cannot_work() {
    let scratch = Scratch::with_fixtures();
    let run = scratch.run("edgecsp solve fixtures/certificates/pigeons.ecsp --veripb proof.pbp");
    run.exits(2).complains("edgecsp convert");
    let before = scratch.read(HARD);
    scratch
        .run(&format!("edgecsp solve {HARD} --veripb {HARD}"))
        .exits(2);
    scratch
        .run(&format!("edgecsp solve {HARD} --veripb a --certificate a"))
        .exits(2);
    assert_eq!(scratch.read(HARD), before);
    let run = scratch.run(&format!("edgecsp solve {HARD} --veripb missing/proof.pbp"));
    run.exits(1).complains("missing/proof.pbp");
}

#[test]
fn the_sat_solvers_no_is_certified() {
    let scratch = Scratch::with_fixtures();
    for file in [HARD, "fixtures/formulas/knapsacks.opb"] {
        let line = format!("edgecsp solve {file} --certificate proof --veripb proof.pbp --json");
        let json = scratch.run(&line).exits(0).json();
        assert!(
            json["method"] == "sat" && json["certified"] == true,
            "{json}"
        );
        assert!(scratch.read("proof.pbp").contains("% learnt clauses"));
        let check = format!("edgecsp check {file} proof");
        scratch
            .run(&check)
            .exits(0)
            .prints("the formula is unsatisfiable");
        let proof = scratch.read("proof");
        let kept = proof.lines().filter(|line| !line.starts_with("learn"));
        scratch.write("proof", Vec::from_iter(kept).join("\n"));
        scratch
            .run(&check)
            .exits(1)
            .complains("do not end in a conflict");
    }
}

#[test]
fn stored_learnt_clauses_are_accepted() {
    let line = format!("edgecsp check {HARD} fixtures/certificates/version-2/learnt.proof");
    Scratch::with_fixtures()
        .run(&line)
        .exits(0)
        .prints("the formula is unsatisfiable");
}
