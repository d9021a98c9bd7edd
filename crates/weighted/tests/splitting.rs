//! Scenarios of relaxing and splitting. `cargo xtask weighted-soak` has the random tests.

use std::sync::Arc;

use dmatroid::{CountSet, Relation};
use edgecsp_check::{Certificate, CertificateFile, Claim, Fingerprint, Question, Verdict};
use edgecsp_core::graph::Graph;
use edgecsp_core::objective::{Objective, Weights};
use edgecsp_core::{ConstraintId, Instance, Lit, Stop, Stopped, Var, certify};
use edgecsp_weighted::{Error, Options, Outcome, Progress, Size, Status};
use edgecsp_weighted::{checker_weights, decide, matching, optimize};

fn certified() -> Options {
    Options::default().certificate(true)
}

fn counts(arity: usize, allowed: &str) -> Relation {
    Relation::count(arity, &allowed.parse().unwrap())
}

fn certificate(instance: &Instance, outcome: &Outcome) -> Certificate {
    let input = Fingerprint::of_problem(&certify::problem(instance));
    Certificate::new(Question::Instance, input, outcome.claim.clone().unwrap())
}

fn verdict(instance: &Instance, outcome: &Outcome) -> Verdict {
    let problem = certify::problem(instance);
    certificate(instance, outcome).check(&problem).unwrap()
}

/// Each pigeon is in a hole, and there is one hole too few.
fn pigeons(holes: usize) -> Instance {
    let mut instance = Instance::new();
    let sits = |pigeon, hole| Var::new(pigeon * holes + hole);
    for pigeon in 0..=holes {
        let scope = (0..holes).map(|hole| sits(pigeon, hole));
        instance.add(counts(holes, "1.."), scope).unwrap();
    }
    for hole in 0..holes {
        let scope = (0..=holes).map(|pigeon| sits(pigeon, hole));
        instance.add(counts(holes + 1, "..1"), scope).unwrap();
    }
    instance
}

/// A long ring of costly variables. Now and then a constraint has three more, which cost −3, 1 and
/// 0, and it may not take just one or two.
fn ring_with_gaps(gaps: usize) -> (Instance, Objective) {
    const SPACING: usize = 200;
    let length = gaps * SPACING;
    let (mut instance, mut weights) = (Instance::new(), vec![10; length]);
    for index in 0..length {
        let mut scope = vec![index, (index + 1) % length];
        let mut allowed = "0..";
        if index % SPACING == 0 {
            scope.extend(weights.len()..weights.len() + 3);
            weights.extend([-3, 1, 0]);
            allowed = "0,3..";
        }
        let relation = counts(scope.len(), allowed);
        instance
            .add(relation, scope.into_iter().map(Var::new))
            .unwrap();
    }
    (instance, Objective::minimize(weights.into()))
}

#[test]
fn gaps_that_are_far_apart_take_one_split_each() {
    let (instance, objective) = ring_with_gaps(40);
    let outcome = optimize(&instance, &objective, &certified()).unwrap();
    assert_eq!(outcome.value, Some((-80).into()));
    assert_eq!(outcome.outside.constraints, 40);
    // Each region is searched with its border pinned, and then free.
    assert_eq!(
        (outcome.statistics.regions, outcome.statistics.splits),
        (40, 80)
    );
    let weights = checker_weights(&objective.weights);
    let certificate = certificate(&instance, &outcome).weighted(&weights);
    let verdict = certificate.check_optimum(&certify::problem(&instance), &weights);
    assert_eq!(verdict.unwrap().value, -80);
}

#[test]
fn a_spent_budget_leaves_the_solution_and_bound_that_progress_shows() {
    let (instance, objective) = ring_with_gaps(2);
    let (mut stages, mut budget) = (Vec::new(), 0);
    loop {
        let progress = Arc::new(Progress::default());
        let options = certified().progress(Arc::clone(&progress)).budget(budget);
        let outcome = optimize(&instance, &objective, &options).unwrap();
        let shown = [progress.best(), progress.bound()];
        assert_eq!(shown, [outcome.value, outcome.bound]);
        assert_eq!(progress.relaxations(), outcome.statistics.relaxations);
        stages.push(shown.map(|number| number.map(|number| number.units())));
        if outcome.status != Status::OverBudget {
            break;
        }
        assert_eq!(outcome.claim, None);
        budget = outcome.statistics.steps + 1;
    }
    assert!(stages.iter().all(|stage| stage[0].is_some()), "{stages:?}");
    assert_eq!([stages[0][1], stages[1][1]], [None, Some(-6)]);
    assert!(stages.contains(&[Some(-4), Some(-5)]));
    assert_eq!(stages.last(), Some(&[Some(-4), Some(-4)]));
}

#[test]
fn a_stop_is_an_outcome() {
    let stop = Stop::default();
    stop.cancel();
    let options = Options::default().stop(stop);
    let (instance, objective) = ring_with_gaps(1);
    let edge = Graph::new(2, vec![[0, 1]]).unwrap();
    let size = Objective::maximize(Weights::ones(1));
    for outcome in [
        optimize(&instance, &objective, &options),
        decide(&instance, &options),
        matching(&edge, 1, Size::Any, &size, &options),
    ] {
        let Outcome { status, values, .. } = outcome.unwrap();
        assert_eq!(
            (status, values),
            (Status::Stopped(Stopped::Cancelled), None)
        );
    }
}

#[test]
fn there_must_be_a_weight_for_each_variable() {
    let objective = Objective::minimize(Weights::ones(5));
    let refused = optimize(&pigeons(2), &objective, &Options::default()).unwrap_err();
    assert_eq!(
        refused.to_string(),
        "there are 5 weights for 6 variables or edges"
    );
    let refused = matching(
        &Graph::default(),
        1,
        Size::Any,
        &objective,
        &Options::default(),
    );
    assert!(matches!(refused, Err(Error::WeightCount { .. })));
}

#[test]
fn a_refutation_that_needs_no_new_rule_has_version_1() {
    let instance = pigeons(4);
    let objective = Objective::minimize(Weights::ones(instance.variable_count()));
    let outcome = optimize(&instance, &objective, &certified()).unwrap();
    assert_eq!(verdict(&instance, &outcome).is_satisfiable(), Some(false));
    assert_eq!(
        CertificateFile::from(certificate(&instance, &outcome)).version(),
        1
    );
}

#[test]
fn stray_clauses_after_a_refutable_edge_csp_need_no_split() {
    let mut instance = pigeons(13);
    for index in 0..30 {
        let clause = [0, 40, 90].map(|start| Lit::new(Var::new(start + index), index % 2 == 0));
        instance.add(counts(3, "1.."), clause).unwrap();
    }
    let outcome = decide(&instance, &certified()).unwrap();
    assert_eq!(
        (outcome.outside.variables, outcome.statistics.splits),
        (90, 0)
    );
    assert_eq!(verdict(&instance, &outcome), Verdict::Refuted);
}

#[test]
fn a_long_gap_is_relaxed_to_its_parity() {
    let edges = (0..301).flat_map(|v| [[v, (v + 1) % 301], [v, (v + 7) % 301]]);
    let graph = Graph::new(301, edges.collect()).unwrap();
    let [one, gap]: [CountSet; 2] = ["1", "0,4"].map(|text| text.parse().unwrap());
    let instance = graph.factor_instance(|vertex| if vertex % 200 == 5 { &gap } else { &one });
    let outcome = decide(&instance, &certified()).unwrap();
    assert_eq!(outcome.outside.first_constraint, Some(ConstraintId::new(5)));
    assert_eq!(outcome.statistics.relaxations, 1);
    assert_eq!(verdict(&instance, &outcome), Verdict::Refuted);
}

#[test]
fn a_refutation_names_only_the_component_that_has_no_solution() {
    let (mut instance, _) = ring_with_gaps(2);
    let first = instance.constraint_count() as u32;
    let scope = [0, 1, 2].map(|index| Var::new(instance.variable_count() + index));
    instance.add(counts(3, "0,3"), scope).unwrap();
    instance.add(counts(3, "1"), scope).unwrap();
    let outcome = decide(&instance, &certified()).unwrap();
    assert_eq!(verdict(&instance, &outcome), Verdict::Refuted);
    let Some(Claim::Cases(cases)) = outcome.claim else {
        panic!("the refutation is by cases");
    };
    assert_eq!(cases.constraints, [first, first + 1]);
}

#[test]
fn interference_is_split_only_for_the_sake_of_the_proof() {
    let mut instance = Instance::new();
    instance
        .add(counts(3, "0,2,3"), [0, 1, 2].map(Var::new))
        .unwrap();
    for scope in [&[0, 3][..], &[1, 4], &[2, 5, 6], &[3, 5], &[4, 6]] {
        let variables = scope.iter().map(|&index| Var::new(index));
        instance.add(counts(scope.len(), "1"), variables).unwrap();
    }
    let outcome = decide(&instance, &certified()).unwrap();
    assert!(outcome.outside.is_empty() && outcome.statistics.splits == 0);
    assert_eq!(verdict(&instance, &outcome).is_satisfiable(), Some(false));
}

#[test]
fn the_largest_matching_of_a_star_takes_weights_up_to_the_limit() {
    const LEAVES: u32 = 3_000;
    let star = Graph::from_edges((1..=LEAVES).map(|leaf| [0, leaf])).unwrap();
    let mut units = vec![(Weights::LIMIT / u128::from(LEAVES)) as i128; LEAVES as usize];
    units[7] = 1;
    let objective = Objective::minimize(Weights::from_units(units, 0).unwrap());
    let outcome = matching(&star, 1, Size::Largest, &objective, &certified()).unwrap();
    assert_eq!(Vec::from_iter(outcome.chosen()), [7]);
}
