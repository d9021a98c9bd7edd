//! The quick part of the soak, and tests of the soak's own oracle and shrinker.

use edgecsp_core::Labeling;

use super::*;

#[test]
fn exhaustive_search_agrees_with_trying_every_labeling() {
    let mut compared = 0;
    for seed in 0..1500 {
        let (instance, start) = draw(Family::of_seed(seed), seed).0.labeled();
        assert!(start.is_valid(&instance), "seed {seed}");
        if instance.port_count() > 12 {
            continue;
        }
        let labeling = |bits: u32| Labeling::from_fn(&instance, |p| bits >> p.index() & 1 == 1);
        let best = (0..1 << instance.port_count())
            .map(labeling)
            .filter(|f| f.is_valid(&instance))
            .map(|f| f.inconsistent_variables(&instance).len());
        assert_eq!(exhaustive::optimum(&instance), best.min(), "seed {seed}");
        compared += 1;
    }
    assert!(compared > 200, "only {compared} instances were small");
}

#[test]
fn shrinking_keeps_the_failure_and_drops_the_rest() {
    let unsatisfiable = |case: &Case, _: &[Run]| {
        let (instance, start) = case.labeled();
        assert!(start.is_valid(&instance));
        exhaustive::optimum(&instance).is_some_and(|best| best > 0)
    };
    let cases = (0..200).map(|seed| draw(Family::of_seed(seed), seed));
    let failing: Vec<_> = cases.filter(|(case, _)| unsatisfiable(case, &[])).collect();
    assert!(failing.len() > 20);
    for (mut case, mut runs) in failing {
        shrink::shrink(&mut case, &mut runs, unsatisfiable);
        assert!(unsatisfiable(&case, &runs));
        assert_eq!((case.variable_count(), runs.len()), (1, 0));
    }
}
