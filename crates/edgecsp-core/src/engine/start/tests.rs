//! The greedy start. A poor one costs only time, so no test of the optimum would notice it.

use crate::engine::testing::parse;
use crate::engine::{Options, Start, solve};

fn initially_inconsistent(constraints: &[&str], start: Start) -> u64 {
    let solution = solve(&parse(constraints).0, &Options::default().start(start));
    solution.unwrap().statistics.initially_inconsistent
}

#[test]
fn forced_constraints_go_first() {
    // A path with its inner vertices listed first. Starting with them would take the edge b.
    let path = ["count 1: b a", "count 1: b c", "count 1: a", "count 1: c"];
    assert_eq!(initially_inconsistent(&path, Start::Plain), 2);
    assert_eq!(initially_inconsistent(&path, Start::Greedy), 0);
}

#[test]
fn a_count_adds_what_its_decided_ports_lack() {
    // With a decided as 1, the second constraint needs exactly one of b and c.
    let constraints = ["count 1: a", "count 0,2: a b c", "count 1: b c"];
    assert_eq!(initially_inconsistent(&constraints, Start::Greedy), 0);
}

#[test]
fn a_count_gives_up_as_few_decided_ports_as_it_can() {
    let constraints = ["count 1: a", "count 1: b", "count 1: c", "count 0,2: a b c"];
    assert_eq!(initially_inconsistent(&constraints, Start::Greedy), 1);
}

#[test]
fn a_table_keeps_its_decided_ports() {
    let constraints = [
        "count 1: a",
        "count 0: b",
        "table 000 110 101 011: a b c",
        "count 0,1: c",
    ];
    assert_eq!(initially_inconsistent(&constraints, Start::Greedy), 0);
}
