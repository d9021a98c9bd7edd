//! A scenario for each event of the rounds. A capital letter is a port that starts with 1.

use dmatroid::Relation;

use crate::engine::obstruction::PatchEnding;
use crate::engine::testing::{parse, with_single_root};
use crate::engine::{Options, Solution, Start, solve};
use crate::{Instance, Labeling, Var};

const INTERFERENCE: &str = "table 000 110 101 011 111: a b c";

#[test]
fn a_walk_in_a_cover_is_cut_where_the_relation_lets_it_end() {
    // The cover lets a and b flip together. The relation does not, but lets a flip alone.
    let run = with_single_root(&[
        "count 1: A",
        "table 000 100 010 001 111: a b c",
        "count 0,1: b",
        "count 0: c",
    ]);
    assert_eq!(run.story, "grow 0 by a; grow 1 by a; grow 2 by b; flip a");
    assert_eq!(run.statistics.cut_walks, 1);
}

#[test]
fn a_trial_runs_in_its_blossom_and_then_in_all_sets() {
    let run = with_single_root(&["count 1: A", INTERFERENCE, "count 0,2: b c"]);
    assert_eq!(
        run.story,
        "grow 0 by a; grow 1 by a; grow 2 by b; contract c: 1 2; trial 1; trial 1; flip a b c"
    );
    assert_eq!(run.statistics.successful_trials, 1);
}

/// Solves `constraints`, in which the variable `from` leads through `length` equalities to a last
/// constraint that allows the counts `last` and starts with the least of them.
fn with_path(constraints: &[&str], from: char, length: usize, last: &str) -> Solution {
    let (mut instance, start): (Instance, Labeling) = parse(constraints);
    let mut variable = Var::new(from as usize - 'a' as usize);
    for next in (26..26 + length).map(Var::new) {
        instance
            .add(Relation::parity(2, false), [variable, next])
            .unwrap();
        variable = next;
    }
    instance
        .add(Relation::count(1, &last.parse().unwrap()), [variable])
        .unwrap();
    let start = Labeling::from_fn(&instance, |port| match port.index() {
        index if index < start.port_count() => start.get(port),
        index => index + 1 == instance.port_count() && last == "1",
    });
    let options = Options::default().start(Start::Given(start));
    solve(&instance, &options.obstruction(true)).unwrap()
}

#[test]
fn a_trial_far_from_its_root_waits_for_a_later_pass() {
    let solution = with_path(&[INTERFERENCE, "count 0,2: b c"], 'a', 30, "1");
    assert_eq!(solution.inconsistent, 0);
    // The first pass allows 16 visits, and the second 64.
    assert_eq!(solution.statistics.postponed_trials, 1);
}

#[test]
fn a_root_moves_past_the_table_that_blocked_the_forest() {
    // The forest visits the table only by a. The way on needs a second visit, by c.
    let constraints = [
        "count 1: A",
        "table 0000 1100 0011 1111: a b c d",
        "count 0,2: b c",
    ];
    let solution = with_path(&constraints, 'd', 100, "0,1");
    assert_eq!(
        (solution.inconsistent, solution.statistics.moved_roots),
        (0, 1)
    );
}

#[test]
fn a_refuted_trial_leaves_a_patch_that_keeps_to_its_blossom() {
    // Constraint 0 would need a, b and c, but constraint 3 takes c only without a and b. The long
    // path below the blossom has no part in that.
    let constraints = [
        "count 0,2,3: a b c",
        "count 1: a D",
        "count 1: b E",
        "count 1: C f g",
        "count 1: D f h",
        "count 1: E g",
    ];
    let solution = with_path(&constraints, 'h', 100, "0");
    let obstruction = solution.obstruction.unwrap();
    assert_eq!((solution.inconsistent, obstruction.lower_bound()), (1, 0));
    let patched = obstruction.patched.unwrap();
    assert_eq!((patched.sets.lower_bound(), patched.patches.len()), (1, 1));
    let patch = &patched.patches[0];
    assert_eq!(
        (patch.constraint.index(), &patch.ending),
        (0, &PatchEnding::Count(3))
    );
    let variables: usize = patch.sets.iter().map(|set| set.1.len()).sum();
    assert!(patch.within.is_some() && variables <= 7);
}
