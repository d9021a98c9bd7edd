//! `assign` and `pair`.

use serde_json::json;

use crate::harness::Scratch;

const JOBS: &str = "fixtures/guide/jobs.csv";

/// Runs `command` with a certificate, and `check` on that. Both must state the `optimum`.
#[track_caller]
fn solves(scratch: &Scratch, command: &str, file: &str, options: &str, optimum: &str) {
    let solved = scratch.run(&format!(
        "edgecsp {command} {file} {options} --certificate proof"
    ));
    solved
        .exits(0)
        .prints(&format!("\no {optimum}\ns OPTIMUM FOUND\n"))
        .prints("c certified");
    let checked = scratch.run(&format!("edgecsp check {file} proof"));
    checked
        .exits(0)
        .prints(&format!("the total {optimum}"))
        .prints("s VERIFIED");
}

#[test]
fn every_rule_reaches_the_solver_and_the_certificate() {
    let scratch = Scratch::with_fixtures();
    scratch.write("loads", "Paint 2\nDi 0\n");
    for (options, optimum) in [
        ("", "3.5"),
        ("--maximize", "13"),
        ("--pairs 2", "1.5"),
        ("--max-cost 1.75", "1.5"),
        ("--unmatched-cost 0.8", "3.9"),
        ("--degrees 1 --right-degrees 0..2", "5.5"),
        ("--degrees-file loads", "6.5"),
        ("--forbid 0", "5.75"),
        ("--columns Weld,Drive", "1.5"),
    ] {
        solves(&scratch, "assign", JOBS, options, optimum);
    }
}

#[test]
fn points_have_the_distances_of_their_metric_or_their_file() {
    let scratch = Scratch::new();
    let places = "1 0 0\n2 3 4\n3 20 0\n4 21 1\n";
    scratch.write("points", format!("id x y\n{places}"));
    for (options, optimum) in [
        ("", "6.414213562373095"),
        ("--metric squared", "27"),
        ("--metric manhattan", "9"),
        ("--columns y", "3"),
    ] {
        solves(&scratch, "pair", "points", options, optimum);
    }
    for (formula, optimum) in [
        ("EUC_2D", "6"),
        ("CEIL_2D", "7"),
        ("MAN_2D", "9"),
        ("MAX_2D", "5"),
        ("ATT", "3"),
    ] {
        let header = format!("NAME: t\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: {formula}\n");
        scratch.write(
            "t.tsp",
            format!("{header}NODE_COORD_SECTION\n{places}EOF\n"),
        );
        solves(&scratch, "pair", "t.tsp", "", optimum);
    }
    scratch.write("others", "name,y,x\nfar,0,90\nnear,4,0\n");
    let both = "points --to others";
    solves(&scratch, "assign", both, "--metric manhattan", "73");
    (scratch.run("edgecsp check points proof").exits(2)).complains("--to");
    (scratch.run(&format!("edgecsp assign {both} --svg p.svg"))).prints("e 2 near\ne 4 far\n");
    assert_eq!(scratch.read("p.svg").matches("<title>").count(), 1 + 6);
}

#[test]
fn huge_costs_stay_exact() {
    let scratch = Scratch::new();
    scratch.write("m", "1e100,0.1,1e100\n0.2,1e100,1e100\n1e100,0.3,1e100\n");
    solves(
        &scratch,
        "assign",
        "m",
        "",
        &format!("1{}.3", "0".repeat(100)),
    );
    solves(&scratch, "assign", "m", "--max-cost 1000", "0.3");
    (scratch.run("edgecsp assign m --unmatched-cost 5").exits(1)).complains("too many digits");
}

#[test]
fn the_output_names_the_pairs_and_those_left_over() {
    let scratch = Scratch::with_fixtures();
    let answer = scratch
        .run(&format!("edgecsp assign {JOBS} --json -o pairs.csv"))
        .json();
    assert_eq!(
        answer["subgraph"],
        json!([["Ada", "Weld"], ["Ben", "Paint"], ["Di", "Drive"]])
    );
    assert_eq!(answer["costs"], json!([1.5, 2, 0]));
    assert_eq!(
        answer["left_over"],
        json!([{"name": "Cy", "side": "row", "reason": "outnumbered"}])
    );
    let rows = "source,target,weight\nAda,Weld,1.5\nBen,Paint,2\nDi,Drive,0\n";
    assert_eq!(scratch.read("pairs.csv"), rows);

    let refuted = scratch.run(&format!(
        "edgecsp assign {JOBS} --degrees 1 --certificate proof"
    ));
    refuted
        .exits(0)
        .prints("1 row short")
        .prints("s UNSATISFIABLE");
    (scratch.run(&format!("edgecsp check {JOBS} proof"))).prints("there is no solution");
}

#[test]
fn a_certificate_holds_only_for_its_own_costs_and_question() {
    let scratch = Scratch::with_fixtures();
    scratch
        .run(&format!(
            "edgecsp assign {JOBS} --pairs 2 --certificate proof"
        ))
        .exits(0);
    scratch
        .run(&format!("edgecsp check {JOBS} proof --pairs 2"))
        .exits(0);
    scratch.write("other.csv", scratch.read(JOBS).replace("Cy,3", "Cy,1"));
    scratch
        .run("edgecsp check other.csv proof")
        .exits(1)
        .complains("rejected");
    for demand in [
        "--pairs 3",
        "--maximize",
        "--largest",
        "--max-cost 9",
        "--degrees 1",
        "--perfect",
    ] {
        let checked = scratch.run(&format!("edgecsp check {JOBS} proof {demand}"));
        checked.exits(1).complains("rejected");
    }
}

#[test]
fn match_points_to_these_commands() {
    let scratch = Scratch::new();
    for (text, options, command) in [
        (
            "NAME: t\nDIMENSION: 1\nNODE_COORD_SECTION\n1 0 0\n",
            "",
            "`pair`",
        ),
        ("0.5,1.5\n2.5,3.5\n4.5,0.25\n", "", "`edgecsp pair`"),
        (
            ",a,b,c\np,8,0,7\nq,3,9,6\nr,5,8,2\n",
            "--minimize cost --perfect",
            "`edgecsp assign`",
        ),
        ("[[14, 11], [12, 19]]", "", "`edgecsp assign`"),
    ] {
        scratch
            .write("file", text)
            .run(&format!("edgecsp match file {options}"))
            .complains(command);
    }
}
