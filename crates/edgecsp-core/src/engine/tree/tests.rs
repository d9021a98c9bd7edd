//! A scenario for each event of a search. A capital letter is a port that starts with 1.

use crate::engine::Options;
use crate::engine::testing::{run, with_single_root};

/// Two pairs, each of which flips only as a whole.
const TWO_PAIRS: &str = "table 0000 1100 0011 1111";

#[test]
fn a_table_is_visited_once_for_each_entry() {
    let table = format!("{TWO_PAIRS}: a b c d");
    let run = with_single_root(&["count 1: A", &table, "count 0,2: b c", "count 0,1: d"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 1 by c; grow 3 by d; flip a b c d"
    );
}

#[test]
fn a_cycle_through_the_root_is_contracted() {
    let run = with_single_root(&["table 10 01: A b", "table 10 01: a C", "table 10 01: b C"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; contract c: 0 1 2"
    );
    assert_eq!((run.inconsistent, run.statistics.variable_blossoms), (1, 1));
}

#[test]
fn a_merged_port_reaches_a_new_child_and_the_lift_crosses_the_bridge() {
    // At constraint 2, d reaches e but b does not. Merged with d, b does.
    let run = with_single_root(&[
        "count 1: A",
        "table 000 110 101 011: a b c",
        "table 000 110 011: b d e",
        "count 0,2: c d",
        "count 0,1: e",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 3 by c; contract d: 1 2 3; \
         grow 4 by e; lift d; flip a c d e"
    );
}

#[test]
fn a_walk_takes_the_whole_cycle_at_the_base() {
    // The example of the manual: a and e flip together only if b and c flip as well.
    let run = with_single_root(&[
        "count 1: A",
        "table 0000 1100 1010 0101 0011 1111: a b c e",
        "count 0,2: b d",
        "count 0,2: c d",
        "count 0,1: e",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 3 by c; contract d: 1 2 3; \
         grow 4 by e; lift d; flip a b c d e"
    );
    assert_eq!(run.statistics.constraint_blossoms, 1);
}

#[test]
fn a_walk_that_leaves_a_blossom_by_a_first_child_goes_straight_up() {
    let run = with_single_root(&[
        "count 1: A",
        "count 0,2: a b c",
        "table 000 110 101 011: b c d",
        "count 0,2: d e",
        "count 0,2: e f",
        "count 0,1: f",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; contract c: 1 2; \
         grow 3 by d; grow 4 by e; grow 5 by f; lift c; flip a b d e f"
    );
}

#[test]
fn a_cycle_unlocks_the_other_class_of_a_count() {
    let run = with_single_root(&[
        "count 1: A",
        "count 0,2: a b c",
        "count 1: b D e",
        "count 1: c D",
        "count 0,1: e",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 3 by c; contract d: 1 2 3; \
         grow 4 by e; lift d; flip a c d e"
    );
}

#[test]
fn a_cycle_passes_a_table_twice() {
    let table = format!("{TWO_PAIRS}: b d c e");
    let run = with_single_root(&["count 1: A", "count 0,2: a b c", &table, "count 0,2: d e"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 2 by c; grow 3 by d; contract e: 1 2 3"
    );
    assert_eq!(run.statistics.repeated_constraints, 1);
}

#[test]
fn the_papers_lift_gives_the_same_walk_where_an_arc_fits() {
    let constraints = [
        "count 1: A",
        "count 0,2: a b c",
        "count 1: b D e",
        "count 1: c D",
        "count 0,1: e",
    ];
    let forced = run(
        &constraints,
        Options::default().single_root(true).always_reroute(true),
    );
    assert_eq!(forced.story, with_single_root(&constraints).story);
    assert_eq!(forced.statistics.reroutes, 1);
}

#[test]
fn a_search_stops_at_the_ports_of_a_closed_tree() {
    // The tree of b enters the table too, but does not follow c again.
    let run = with_single_root(&[
        "count 1: A",
        "count 1: B",
        "table 100 010 001: a b C",
        "count 1: C",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 2 by a; grow 3 by c; grow 1 by b; grow 2 by b"
    );
    assert_eq!(run.inconsistent, 2);
}

#[test]
fn a_port_moves_to_an_earlier_visit() {
    // At constraint 2, f is first a child of the visit by d. Then b and e merge, and as e reaches
    // f, so does the earlier visit by b. The walk takes that way.
    let run = with_single_root(&[
        "count 1: A",
        "count 0,2: a b c d",
        "table 0000 1100 0110 0011 1111: b e f d",
        "count 0,2: c e",
        "count 0,1: f",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 3 by c; grow 2 by d; contract e: 1 2 3; \
         grow 4 by f; lift e; flip a c e f"
    );
    assert_eq!(run.statistics.moved_ports, 1);
}

#[test]
fn the_papers_lift_takes_over_where_no_arc_fits() {
    // The smallest case that a random search has found.
    let first = "table 100110 010110 111110 101010 011010 100000 010000 111000 \
                 100101 010101 111101 101001 011001: g F D b c A";
    let run = with_single_root(&[
        first,
        "table 0101 1001 0011 0110 1010: e F D a",
        "table 0: c",
        "table 01 10: B e",
    ]);
    assert_eq!(run.statistics.reroutes, 1);
}
