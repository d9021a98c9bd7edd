//! Runs that are stopped, and inputs on which plain pricing would take very many rounds.

use std::sync::Arc;

use edgecsp_dense::edgecsp_core::{Stop, Stopped};
use edgecsp_dense::{
    Costs, Count, Matrix, Metric, Options, Points, Problem, Progress, Reason, Rules, Status, solve,
};

fn on_a_line(coordinates: &[f64]) -> (Costs<'static>, Rules) {
    let mut rules = Rules::default();
    rules.within = true;
    (
        Points::new(Metric::Euclidean, 1, coordinates)
            .unwrap()
            .into(),
        rules,
    )
}

#[test]
fn a_stopped_run_claims_nothing() {
    let (costs, rules) = on_a_line(&[0.0, 1.0]);
    let stop = Stop::default();
    stop.cancel();
    let options = Options::default().stop(stop).certificate(true);
    let outcome = solve(&Problem::new(&costs, &rules).unwrap(), &options).unwrap();
    assert_eq!(outcome.status, Status::Stopped(Stopped::Cancelled));
    assert!(outcome.pairs.is_none() && outcome.certificate.is_none());
}

#[test]
fn each_one_left_over_has_its_reason() {
    let (costs, mut rules) = on_a_line(&[0.0, 1.0, 3.0, 50.0]);
    rules.max_cost = Some(10.into());
    for (count, reason) in [
        (Count::Most, Reason::Outnumbered),
        (Count::Exactly(1), Reason::Enough),
        (Count::Unmatched(1.into()), Reason::TooDear),
    ] {
        rules.count = count;
        let outcome = solve(&Problem::new(&costs, &rules).unwrap(), &Options::default()).unwrap();
        let left = outcome
            .left_over
            .iter()
            .map(|left| (left.index, left.reason));
        assert_eq!(Vec::from_iter(left), [(2, reason), (3, Reason::NoPartner)]);
    }
}

#[test]
fn coinciding_points_do_not_all_take_the_same_partners() {
    let (costs, mut rules) =
        on_a_line(&Vec::from_iter((0..3000).map(|index| f64::from(index % 3))));
    rules.within = false;
    rules.loads[0].default = "0..2".parse().unwrap();
    let progress = Arc::new(Progress::default());
    let options = Options::default().progress(Arc::clone(&progress));
    let outcome = solve(&Problem::new(&costs, &rules).unwrap(), &options).unwrap();
    assert!(outcome.value.unwrap().is_zero() && outcome.pairs.unwrap().len() == 3000);
    assert!((1..10).contains(&progress.rounds()) && progress.candidates() < 60_000);
}

#[test]
fn one_more_pair_is_worth_any_number_of_dearer_ones() {
    // Only the diagonal has 100 pairs. The tiny costs beside it leave no bits for a sure bonus at first.
    let entry = |at: usize| match at % 101 {
        0 => 1.0,
        1 => 0.5_f64.powi(95),
        _ => f64::INFINITY,
    };
    let costs = Matrix::new(100, 100, Vec::from_iter((0..10_000).map(entry)))
        .unwrap()
        .into();
    let mut rules = Rules::default();
    for count in [Count::Exactly(100), Count::Unmatched(1000.into())] {
        rules.count = count;
        let problem = Problem::new(&costs, &rules).unwrap();
        let outcome = solve(&problem, &Options::default().certificate(true)).unwrap();
        assert_eq!(
            (outcome.value.unwrap(), outcome.statistics.restarts),
            (100.into(), 1)
        );
        outcome.certificate.unwrap().check_pairs(&problem).unwrap();
    }
}

#[test]
fn a_refutation_may_need_costs_far_above_those_of_the_kernels_pairs() {
    let costs = Matrix::new(1, 3, vec![1.0, 1e6, 1e6]).unwrap().into();
    let mut rules = Rules::default();
    rules.loads[1].overrides = [1, 2].map(|column| (column, (1..=1).into())).into();
    let problem = Problem::new(&costs, &rules).unwrap();
    let outcome = solve(&problem, &Options::default().certificate(true)).unwrap();
    let verdict = outcome.certificate.unwrap().check_pairs(&problem).unwrap();
    assert_eq!((outcome.status, verdict.pairs), (Status::Infeasible, None));
}
