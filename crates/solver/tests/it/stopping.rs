//! Cancellation and time limits give "unknown", and leave the process alone.

use std::time::Duration;

use edgecsp_solver::{Algorithm, Degrees, Formula, Graph, Instance, MatchingGoal, Objective};
use edgecsp_solver::{Outcome, Reason, Relation, Solver, Status, Stop, Stopped, Var, Weights};

/// The reason of each kind of problem under `solver`, all of which must be unknown.
fn reasons(solver: &Solver) -> Vec<Reason> {
    let triangle = Graph::from_edges([[0, 1], [1, 2], [2, 0]]).unwrap();
    let (degrees, weights) = (Degrees::new(1..=1), Weights::from(vec![1, 2, 3]));
    let objective = Objective::maximize(weights.clone());
    let goal = MatchingGoal::default().objective(objective.clone());
    let instance = triangle.matching_instance(1);
    let mut mesh = Instance::new();
    for face in [[0, 1, 2], [0, 3, 1], [1, 3, 2], [2, 3, 0]] {
        mesh.add(Relation::not_all_equal(3), face.map(Var::new))
            .unwrap();
    }
    let reason = |outcome: &Outcome| {
        assert_eq!(outcome.status(), Status::Unknown, "{outcome:?}");
        assert!(outcome.certificate().is_none() && !outcome.is_certified());
        outcome.reason().unwrap().clone()
    };
    vec![
        reason(&solver.matching(&triangle).unwrap()),
        reason(&solver.matching_with(&triangle, &goal).unwrap()),
        reason(&solver.factor(&triangle, &degrees).unwrap()),
        reason(&solver.best_factor(&triangle, &degrees, &objective).unwrap()),
        reason(&solver.cut(&triangle, &weights).unwrap()),
        reason(&solver.instance(&instance).unwrap()),
        reason(&solver.best_solution(&instance, &objective).unwrap()),
        reason(&solver.formula(&Formula::from_instance(&instance)).unwrap()),
        reason(&solver.planar(&mesh).unwrap()),
        reason(
            &solver
                .clone()
                .algorithm(Algorithm::Reference)
                .instance(&instance)
                .unwrap(),
        ),
    ]
}

#[test]
fn every_kind_of_problem_can_be_cancelled() {
    let stop = Stop::default();
    let solver = Solver::new().stop(stop.clone());
    stop.cancel();
    for reason in reasons(&solver) {
        assert_eq!(reason, Reason::Stopped(Stopped::Cancelled, None));
    }
}

#[test]
fn every_kind_of_problem_obeys_the_time_limit() {
    for reason in reasons(&Solver::new().time_limit(Duration::ZERO)) {
        assert_eq!(
            reason,
            Reason::Stopped(Stopped::TimeLimit, Some(Duration::ZERO))
        );
    }
}
