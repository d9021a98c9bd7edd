//! A scenario for each event of the forest. A capital letter is a port that starts with 1.

use crate::engine::testing::{Scenario, with_forest};

#[test]
fn two_trees_grow_until_they_meet() {
    // A path of six vertices, in which the ends want the edges a and e.
    let run = with_forest(&[
        "count 1: A",
        "count 1: a B",
        "count 1: B c",
        "count 1: c D",
        "count 1: D e",
        "count 1: E",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 4 by e; grow 5 by e; grow 2 by b; grow 3 by d; flip a b c d e"
    );
    assert_eq!(run.inconsistent, 0);
}

#[test]
fn a_walk_ends_where_a_port_may_flip_alone() {
    let run = with_forest(&["count 1: A", "count 1: a B", "count 0,1: B"]);
    assert_eq!(run.story, "grow 0 by a; grow 1 by a; grow 2 by b; flip a b");
    assert_eq!((run.inconsistent, run.statistics.exits), (0, 1));
}

#[test]
fn an_odd_cycle_through_the_root_is_contracted() {
    let run = with_forest(&["count 1: A b", "count 1: a C", "count 1: b C"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; contract c: 0 1 2"
    );
    assert_eq!((run.inconsistent, run.statistics.variable_blossoms), (1, 1));
}

/// The root a, its stem b, and the triangle c, d, e with its base at constraint 2.
const FLOWER: [&str; 4] = [
    "count 1: A",
    "count 1: a B",
    "count 1: B c d",
    "count 1: d E",
];

fn flower(rest: &[&str]) -> Scenario {
    with_forest(&[&FLOWER, rest].concat())
}

#[test]
fn an_odd_cycle_below_a_stem_is_contracted() {
    let run = flower(&["count 1: c E"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 4 by c; grow 3 by d; contract e: 2 3 4"
    );
    assert_eq!(
        (run.inconsistent, run.statistics.constraint_blossoms),
        (1, 1)
    );
}

#[test]
fn a_cycle_unlocks_a_child_and_the_walk_goes_round_to_it() {
    // Constraint 4 is entered by c, so f can flip only if the walk comes in by e instead.
    let run = flower(&["count 1: c E f", "count 0,1: f"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 4 by c; grow 3 by d; contract e: 2 3 4; \
         grow 5 by f; lift e; flip a b d e f"
    );
}

#[test]
fn a_cycle_unlocks_an_exit() {
    let run = flower(&["count 0,1: c E"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 4 by c; grow 3 by d; contract e: 2 3 4; \
         lift e; flip a b d e"
    );
}

#[test]
fn a_walk_goes_round_nested_blossoms() {
    let run = flower(&[
        "count 1: c E f g",
        "count 1: f H i",
        "count 1: g H",
        "count 0,1: i",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 4 by c; grow 3 by d; contract e: 2 3 4; \
         grow 5 by f; grow 6 by g; contract h: 2 5 6; \
         grow 7 by i; lift h; lift e; flip a b d e g h i"
    );
    assert_eq!(run.statistics.nested_blossoms, 1);
}

#[test]
fn a_waiting_tree_grows_on_when_the_other_is_removed() {
    // The tree of a takes constraint 1 first, and then finds an exit at constraint 0.
    let run = with_forest(&[
        "count 1: A d",
        "count 1: a b C",
        "count 1: B",
        "count 1: C e",
        "count 0,1: d",
        "count 0,1: e",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 4 by d; flip a d; \
         grow 1 by b; grow 3 by c; grow 5 by e; flip b c e"
    );
    assert_eq!(run.inconsistent, 0);
}

#[test]
fn a_trial_ends_a_walk_in_a_blossom() {
    // Constraint 2 must go from 0 to 3: by the stem b, and by both ends of the cycle.
    let run = with_forest(&[
        "count 1: A",
        "count 0,2: a b",
        "count 0,2,3: b c d",
        "count 0,2: c d",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; grow 3 by c; contract d: 2 3; \
         trial 2; flip a b c d"
    );
    assert_eq!(run.statistics.successful_trials, 1);
}

#[test]
fn a_trial_fails_if_the_blossom_cannot_give_the_count() {
    // Constraint 0 would need a, b and c, but constraint 1 takes c only without a and b.
    let run = with_forest(&[
        "count 0,2,3: a b c",
        "count 1: a D",
        "count 1: b E",
        "count 1: C f g",
        "count 1: D f",
        "count 1: E g",
    ]);
    assert_eq!(
        run.story,
        "grow 0 by c; grow 3 by c; grow 1 by a; grow 2 by b; grow 4 by f; grow 5 by g; \
         contract d: 0 1 3 4; contract e: 2 5; trial 0"
    );
    assert_eq!((run.inconsistent, run.statistics.refuted_trials), (1, 1));
}
