use std::sync::Arc;
use std::time::Duration;

use edgecsp_core::dmatroid::{Relation, Table, Tuple, find_covering_until};
use edgecsp_core::engine::{self, Options, Start};
use edgecsp_core::graph::Graph;
use edgecsp_core::{Instance, Labeling, RelationId, SolveError, Stop, Stopped, Var, paper};

#[test]
fn both_solvers_say_why_they_stopped() {
    let triangle = Graph::new(3, vec![[0, 1], [1, 2], [2, 0]]).unwrap();
    let instance = triangle.matching_instance(1);
    let (late, cancelled) = (Stop::default().after(Duration::ZERO), Stop::default());
    cancelled.cancel();
    for (stop, why) in [(late, Stopped::TimeLimit), (cancelled, Stopped::Cancelled)] {
        let reference = paper::solve_with_stop(&instance, &stop);
        assert_eq!(reference.unwrap_err(), SolveError::Stopped(why));
        let fast = engine::solve(&instance, &Options::default().stop(stop));
        assert_eq!(fast.unwrap_err(), SolveError::Stopped(why));
    }
}

/// The covering is first asked for inside a search, which then has a long path ahead of it.
#[test]
fn a_search_under_way_is_stopped() {
    let mut instance = Instance::new();
    let table: Table = "000 110 101 011 111".parse().unwrap();
    instance.add(table, [0, 1, 2].map(Var::new)).unwrap();
    for (variable, value) in [(0, 1), (1, 0)] {
        instance
            .add(Relation::exactly(1, value), [Var::new(variable)])
            .unwrap();
    }
    for first in 2..5000 {
        instance
            .add(Relation::parity(2, false), [first, first + 1].map(Var::new))
            .unwrap();
    }
    instance
        .add(Relation::exactly(1, 0), [Var::new(5000)])
        .unwrap();
    let stop = Stop::default();
    let canceller = stop.clone();
    let covering = move |_: &Tuple| {
        canceller.cancel();
        "000 110 101 011".parse()
    };
    let options = Options::default()
        .start(Start::Given(Labeling::from_fn(&instance, |port| {
            port.index() == 3
        })))
        .covering(RelationId::new(0), Arc::new(covering))
        .stop(stop);
    let error = engine::solve(&instance, &options).unwrap_err();
    assert_eq!(error, SolveError::Stopped(Stopped::Cancelled));
}

#[test]
fn the_search_for_a_cover_is_stopped() {
    let table: Table = "0000 0001 0010 0110 0111 1010 1011 1100 1101"
        .parse()
        .unwrap();
    assert!(find_covering_until(&table, &|| true).is_none());
    let finished = find_covering_until(&table, &|| false);
    assert_eq!(finished.unwrap().verdict(), Some(false));
}
