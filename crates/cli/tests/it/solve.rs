//! `edgecsp solve` on instances, and the options of every solving command.

use std::fmt::Write;

use serde_json::json;

use crate::harness::{Scratch, without_times};

/// `count` rings of `length` constraints, each a perfect matching problem on a cycle.
pub fn rings(count: usize, length: usize) -> String {
    let mut text = String::new();
    for ring in 0..count {
        for i in 0..length {
            writeln!(text, "count 1: r{ring}x{i} r{ring}x{}", (i + 1) % length).unwrap();
        }
    }
    text
}

#[test]
fn json_has_the_keys_of_the_interface() {
    let scratch = Scratch::new();
    scratch.write("yes.ecsp", "count 2: a !b\nodd: b c\n");
    let yes = scratch.run("edgecsp solve yes.ecsp --json").exits(0).json();
    assert_eq!(yes["status"], "sat");
    assert_eq!(yes["method"], "blossom");
    assert_eq!(yes["inconsistent"], 0);
    assert_eq!(yes["assignment"], json!({"a": 1, "b": 0, "c": 1}));
    assert_eq!(yes["certified"], false);
    assert!(yes["seconds"]["read"].is_f64() && yes["seconds"]["solve"].is_f64());

    scratch.write("no.ecsp", rings(3, 5));
    let no = scratch.run("edgecsp solve no.ecsp --json").exits(0).json();
    assert_eq!(no["status"], "unsat");
    assert_eq!(no["inconsistent"], 3);
    assert!(no.get("assignment").is_none());
}

#[test]
fn exit_status_follows_the_answer() {
    let scratch = Scratch::new();
    scratch.write("yes", rings(1, 4)).write("no", rings(1, 3));
    scratch.write("outside", "odd: a\nodd: a\nodd: a\n");
    for (file, plain, sat_code) in [("yes", 0, 10), ("no", 0, 20), ("outside", 3, 0)] {
        let command = format!("edgecsp solve {file} --no-fallback");
        scratch.run(&command).exits(plain);
        scratch.run(&(command + " --sat-codes")).exits(sat_code);
    }
    (scratch.run("edgecsp solve missing --sat-codes").exits(1)).complains("missing");
    scratch.run("edgecsp solve .").exits(1);
}

#[test]
fn bad_usage_exits_with_2() {
    let scratch = Scratch::with_fixtures();
    for arguments in [
        "",
        "solve",
        "solve - --engine quick",
        "solve - --format png",
        "solve - --threads -1",
        "solve - --time-limit 0",
        "solve - --time-limit nan",
        "solve - --engine reference --trace t.html",
        "match - --capacity x",
        "match - --header --no-header",
        "match - --output -",
        "factor -",
        "factor - --degrees 1,x",
        "factor - --degrees 1 --degrees-file -",
    ] {
        let run = scratch.run(&format!("edgecsp {arguments}")).exits(2);
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn standard_input_is_read() {
    let scratch = Scratch::new();
    (scratch.run("echo 'count 2: a b' | edgecsp solve -")).prints("v a b\n");
    (scratch.run("edgecsp solve -").exits(0)).prints("s SATISFIABLE");
    (scratch.run("echo '# nothing' | edgecsp solve -")).prints("s SATISFIABLE");
    (scratch.run("echo 'count 2: a b\nnonsense: a' | edgecsp solve -"))
        .exits(1)
        .complains("standard input: line 2");
}

#[test]
fn a_file_for_another_command_is_pointed_there() {
    let scratch = Scratch::with_fixtures();
    (scratch.run("edgecsp solve fixtures/graphs/bowtie.col"))
        .exits(1)
        .complains("use `match` or `factor`");
    (scratch.run("edgecsp match fixtures/paper/x-and-y.ecsp"))
        .exits(1)
        .complains("use `solve`");
}

#[test]
fn threads_do_not_change_the_output() {
    let scratch = Scratch::new();
    scratch.write("rings.ecsp", rings(3000, 12));
    let [one, four] = [1, 4].map(|threads| {
        let command = format!("edgecsp solve rings.ecsp --start plain --json --threads {threads}");
        without_times(&scratch.run(&command).exits(0).stdout)
    });
    assert!(one.contains("\"sat\"") && one == four);
}

#[test]
fn logs_go_to_standard_error() {
    let scratch = Scratch::with_fixtures();
    let [quiet, phases, steps] = ["", "-v", "-vv"].map(|flag| {
        let file = "fixtures/blossoms/at-a-variable.ecsp";
        scratch.run(&format!("edgecsp solve {file} --start plain {flag}"))
    });
    assert!(quiet.stdout == phases.stdout && quiet.stdout == steps.stdout);
    assert_eq!(quiet.stderr, "");
    assert!(!phases.complains("engine").stderr.contains("Contract"));
    steps.complains("Contract");
}

#[test]
fn the_reference_algorithm_is_certified_too() {
    let scratch = Scratch::new();
    scratch.write("no.ecsp", rings(2, 5));
    let run = scratch.run("edgecsp solve no.ecsp --engine reference --certificate c --json");
    assert_eq!(run.json()["certified"], true);
    scratch.run("edgecsp check no.ecsp c").exits(0);
}

#[test]
fn what_only_the_reference_algorithm_cannot_list_does_not_fall_back() {
    let scratch = Scratch::new();
    let scope: String = (0..200).map(|i| format!(" x{i}")).collect();
    scratch.write("wide.ecsp", format!("odd:{scope}\neven:{scope}\n"));
    scratch.run("edgecsp solve wide.ecsp").prints("o 1\n");
    (scratch.run("edgecsp solve wide.ecsp --engine reference"))
        .exits(3)
        .prints("line 1 has too many tuples");
    let clause: String = (1..200).map(|i| format!("{i} ")).collect();
    scratch.write("wide.cnf", format!("p cnf 199 1\nx {clause}0\n"));
    (scratch.run("edgecsp solve wide.cnf --engine reference")).exits(3);
    let star: String = (1..200).map(|i| format!("0 {i}\n")).collect();
    scratch.write("star.txt", star);
    (scratch.run("edgecsp match star.txt --capacity 99 --engine reference"))
        .exits(3)
        .prints("vertex 0 has too many tuples");
}

#[test]
fn every_command_has_an_example_and_completions() {
    let scratch = Scratch::new();
    let help = scratch.run("edgecsp --help").exits(0).stdout;
    let listed = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let commands = listed.map_while(|line| line.split_whitespace().next());
    let commands: Vec<&str> = commands.filter(|&name| name != "help").collect();
    assert!(commands.contains(&"match"));
    let completions = scratch.run("edgecsp completions bash").exits(0).stdout;
    for command in commands {
        let help = scratch.run(&format!("edgecsp {command} --help")).stdout;
        let (_, examples) = help.split_once("\nExample").expect(command);
        assert!(examples.contains(&format!("edgecsp {command} ")), "{help}");
        assert!(completions.contains(&format!("edgecsp,{command})")));
    }
}
