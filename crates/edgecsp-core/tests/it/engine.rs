use std::sync::Arc;

use edgecsp_core::dmatroid::{Covering, Error, Relation, Table, Tuple};
use edgecsp_core::engine::{self, Method, Options, Progress, Start};
use edgecsp_core::{ConstraintId, Instance, Labeling, RelationId, SolveError, Var};

fn table(tuples: &str) -> Relation {
    tuples.parse::<Table>().unwrap().into()
}

fn count(arity: usize, allowed: &str) -> Relation {
    Relation::count(arity, &allowed.parse().unwrap())
}

fn instance<const N: usize>(constraints: [(Relation, &[usize]); N]) -> Instance {
    let mut instance = Instance::new();
    for (relation, scope) in constraints {
        instance
            .add(relation, scope.iter().copied().map(Var::new))
            .unwrap();
    }
    instance
}

fn error(instance: &Instance) -> SolveError {
    engine::solve(instance, &Options::default()).unwrap_err()
}

#[test]
fn an_empty_relation_is_reported_before_what_is_outside_the_theory() {
    let instance = instance([(table("000 111"), &[0, 0, 0]), (count(1, "2"), &[1])]);
    assert_eq!(
        error(&instance),
        SolveError::NoTuple {
            constraint: ConstraintId::new(1)
        }
    );
}

#[test]
fn a_third_occurrence_is_named() {
    let instance = instance([(count(2, "1"), &[0, 1]), (count(2, "1"), &[1, 1])]);
    let (variable, constraint) = (Var::new(1), ConstraintId::new(1));
    assert_eq!(
        error(&instance),
        SolveError::TooManyOccurrences {
            variable,
            constraint
        }
    );
}

#[test]
fn the_first_relation_outside_the_theory_is_named() {
    let constraint = ConstraintId::new(1);
    let with_second = |relation: Relation| {
        let scope: Vec<usize> = (0..relation.arity()).collect();
        error(&instance([
            (count(1, "1"), &[0]),
            (relation, &scope),
            (count(3, "0,3"), &[5, 6, 7]),
        ]))
    };
    assert_eq!(
        with_second(table("000 111")),
        SolveError::NotDeltaMatroid { constraint }
    );
    assert_eq!(
        with_second(count(4, "1,4")),
        SolveError::NotDeltaMatroid { constraint }
    );
    let uncoverable = table("0000 0001 0010 0110 0111 1010 1011 1100 1101");
    assert_eq!(
        with_second(uncoverable),
        SolveError::NotCoverable { constraint }
    );
}

#[test]
fn a_relation_that_no_constraint_uses_is_ignored() {
    let mut instance = instance([(count(1, "1"), &[0])]);
    instance.intern(table("000 111"));
    instance.intern(count(1, "2"));
    let solution = engine::solve(&instance, &Options::default()).unwrap();
    assert_eq!(
        (solution.inconsistent, solution.method),
        (0, Method::Blossom)
    );
}

#[test]
fn a_starting_labeling_is_checked_and_an_optimal_one_is_kept() {
    let instance = instance([(count(3, "1"), &[0, 1, 2]), (count(3, "1"), &[0, 1, 2])]);
    let from =
        |labeling| engine::solve(&instance, &Options::default().start(Start::Given(labeling)));
    for variable in 0..3 {
        let start = Labeling::from_fn(&instance, |port| port.index() % 3 == variable);
        assert_eq!(from(start.clone()).unwrap().labeling, start);
    }
    let zeros = Labeling::from_fn(&instance, |_| false);
    assert_eq!(from(zeros).unwrap_err(), SolveError::InvalidStart);
    let foreign = Labeling::from_fn(&Instance::new(), |_| false);
    assert_eq!(from(foreign).unwrap_err(), SolveError::InvalidStart);
}

/// The interference Δ-matroid at 000, whose only solution is 111: the three ports must move at
/// once, one towards the root and two into a blossom.
fn needs_the_other_parity() -> (Instance, Options) {
    let interference = table("000 110 101 011 111");
    let instance = instance([
        (interference, &[0, 1, 2]),
        (count(1, "1"), &[0]),
        (count(2, "0,2"), &[1, 2]),
    ]);
    let start = Labeling::from_fn(&instance, |port| port.index() == 3);
    (instance, Options::default().start(Start::Given(start)))
}

#[test]
fn a_trial_finds_what_the_covers_hide() {
    let (instance, options) = needs_the_other_parity();
    let solution = engine::solve(&instance, &options).unwrap();
    assert_eq!(solution.labeling.assignment(&instance), [true; 3]);
    assert_eq!(
        (solution.method, solution.statistics.successful_trials),
        (Method::Covers, 1)
    );
}

/// Covers each even tuple by the table given, and 111 by itself.
struct EvenCover(&'static str);

impl Covering for EvenCover {
    fn cover(&self, alpha: &Tuple) -> Result<Table, Error> {
        if alpha.is_odd() { "111" } else { self.0 }.parse()
    }
}

#[test]
fn a_callers_covering_is_used_and_checked() {
    let (instance, options) = needs_the_other_parity();
    let with = |cover| {
        let options = options
            .clone()
            .covering(RelationId::new(0), Arc::new(EvenCover(cover)));
        engine::solve(&instance, &options).map(|solution| solution.inconsistent)
    };
    assert_eq!(with("000 110 101 011"), Ok(0));
    let constraint = ConstraintId::new(0);
    assert_eq!(
        with("000 110"),
        Err(SolveError::InvalidCovering { constraint })
    );
}

#[test]
fn progress_counts_what_is_repaired() {
    let instance = instance([(count(3, "1"), &[0, 1, 2]), (count(3, "2"), &[2, 1, 0])]);
    let progress = Arc::new(Progress::default());
    let options = Options::default()
        .start(Start::Plain)
        .progress(Arc::clone(&progress));
    assert_eq!(engine::solve(&instance, &options).unwrap().inconsistent, 1);
    assert_eq!((progress.initial(), progress.repaired()), (3, 2));
}

/// One parity constraint on every variable, and a unit constraint on each that breaks its link.
#[test]
fn a_wide_constraint_is_not_scanned_once_for_each_root() {
    let width = 20_001;
    let mut instance = Instance::new();
    instance
        .add(Relation::parity(width, false), (0..width).map(Var::new))
        .unwrap();
    for variable in 0..width {
        instance
            .add(Relation::exactly(1, 1), [Var::new(variable)])
            .unwrap();
    }
    for single_root in [false, true] {
        let options = Options::default()
            .start(Start::Plain)
            .single_root(single_root);
        let solution = engine::solve(&instance, &options).unwrap();
        assert_eq!(solution.inconsistent, 1);
        assert!(
            solution.statistics.visits <= 40 * width as u64,
            "{:?}",
            solution.statistics
        );
    }
}
