//! A quick soak. Here, unlike in `cargo xtask soak`, the invariants are checked after every step.

use fastrand::Rng;

use super::proved_optimum;
use super::random::Draft;
use crate::engine::{Options, Start, Statistics, solve};

/// Holds each answer against exhaustive search and the checker, and returns the counters.
fn soak(has_tables: bool, uneven_share: f32, single_root: bool) -> Statistics {
    let seeds = std::env::var("EDGECSP_ENGINE_SEEDS").map_or(700, |seeds| seeds.parse().unwrap());
    let mut total = Statistics::default();
    for seed in 0..seeds {
        let rng = &mut Rng::with_seed(seed).fork();
        let draft = Draft::random(rng.usize(2..=12), has_tables, uneven_share, rng);
        let (instance, given) = draft.build();
        let start = match seed % 8 {
            0 => Start::Greedy,
            1 => Start::Plain,
            _ => Start::Given(given),
        };
        let options = Options::default()
            .start(start)
            .single_root(single_root)
            .always_reroute(seed % 3 == 0);
        let solution = solve(&instance, &options).unwrap();
        let certified = solve(&instance, &options.obstruction(true)).unwrap();
        assert_eq!(
            solution.inconsistent,
            proved_optimum(&instance, &certified),
            "seed {seed}"
        );
        if draft.0.len() <= 6 {
            assert_eq!(
                solution.inconsistent,
                draft.exhaustive_optimum(),
                "seed {seed}"
            );
        }
        total += solution.statistics;
    }
    total
}

fn assert_reached(statistics: Statistics, counters: &str) {
    for name in counters.split(' ') {
        let (_, count) = statistics
            .counters()
            .find(|counter| counter.0 == name)
            .unwrap();
        assert!(count > 0, "{name} is not reached: {statistics:?}");
    }
}

const BLOSSOMS: &str = "variable_blossoms constraint_blossoms nested_blossoms";
const TRIALS: &str = "exits refuted_trials successful_trials";

#[test]
fn the_forest_on_counts() {
    assert_reached(soak(false, 0.0, false), BLOSSOMS);
    assert_reached(soak(false, 0.3, false), TRIALS);
}

#[test]
fn the_forest_and_the_rounds_on_tables() {
    assert_reached(soak(true, 0.2, false), TRIALS);
}

#[test]
fn single_roots_on_counts() {
    let statistics = soak(false, 0.3, true);
    [BLOSSOMS, TRIALS, "reroutes"]
        .into_iter()
        .for_each(|names| assert_reached(statistics, names));
}

#[test]
fn single_roots_on_even_tables() {
    let statistics = soak(true, 0.0, true);
    assert_reached(statistics, BLOSSOMS);
    assert_reached(statistics, "repeated_constraints moved_ports reroutes");
}

#[test]
fn single_roots_on_tables_with_interference() {
    assert_reached(soak(true, 0.3, true), TRIALS);
}
