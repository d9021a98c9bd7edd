//! Each condition of each definition, broken on its own.

use edgecsp_core::dmatroid::{Relation, Table};
use edgecsp_core::graph::Graph;
use edgecsp_core::paper::Violation::*;
use edgecsp_core::paper::*;
use edgecsp_core::{ConstraintId, Instance, Labeling, Var};

fn v(index: usize) -> Var {
    Var::new(index)
}

fn c(index: usize) -> ConstraintId {
    ConstraintId::new(index)
}

/// Variables and constraints in turn.
fn walk(nodes: &[usize]) -> Walk {
    let every_other = |first| nodes.iter().copied().skip(first).step_by(2);
    Walk::new(
        every_other(0).map(v).collect(),
        every_other(1).map(c).collect(),
    )
    .unwrap()
}

/// The matching instance of a cycle whose edge i joins vertices i and i + 1, with each vertex on
/// the edge that `picks` names.
fn cycle(picks: &[usize]) -> (EdgeCsp, Labeling) {
    let size = picks.len() as u32;
    let graph = Graph::new(
        picks.len(),
        (0..size).map(|i| [i, (i + 1) % size]).collect(),
    );
    let instance = graph.unwrap().matching_instance(1);
    let is_picked =
        |port| instance.literal(port).var() == v(picks[instance.constraint_of(port).index()]);
    (
        EdgeCsp::new(&instance).unwrap(),
        Labeling::from_fn(&instance, is_picked),
    )
}

/// Two constraints with one relation on the same variables, and the labeling of zeros.
fn twins(tuples: &str) -> (EdgeCsp, Labeling) {
    let table: Table = tuples.parse().unwrap();
    let mut instance = Instance::new();
    for _ in 0..2 {
        instance
            .add(table.clone(), (0..table.arity()).map(v))
            .unwrap();
    }
    (
        EdgeCsp::new(&instance).unwrap(),
        Labeling::from_fn(&instance, |_| false),
    )
}

#[test]
fn every_variable_lies_in_two_distinct_constraints() {
    for scopes in [&[&[0, 1][..], &[0]][..], &[&[1, 1]], &[&[1], &[1], &[1]]] {
        let mut instance = Instance::new();
        for scope in scopes {
            instance
                .add(
                    Relation::exactly(scope.len(), 1),
                    scope.iter().copied().map(v),
                )
                .unwrap();
        }
        assert_eq!(EdgeCsp::new(&instance).unwrap_err(), NotAnEdge(v(1)));
    }
}

#[test]
fn walks_follow_edges_and_repeat_none() {
    let (csp, _) = cycle(&[0, 0, 2]);
    assert_eq!(Walk::new(vec![], vec![]), Err(WrongShape));
    assert_eq!(Walk::new(vec![v(0)], vec![c(0), c(1)]), Err(WrongShape));
    assert_eq!(walk(&[0, 1, 1, 2, 2, 0, 0]).check(&csp), Ok(()));
    assert_eq!(walk(&[0, 1, 2]).check(&csp), Err(NotInScope(v(2), c(1))));
    assert_eq!(walk(&[7, 9]).check(&csp), Err(NotInScope(v(7), c(9))));
    assert_eq!(
        walk(&[0, 1, 1, 1, 0]).check(&csp),
        Err(RepeatedEdge(v(1), c(1)))
    );
    assert_eq!(walk(&[0, 1, 1, 2, 2]).subwalk(2, 1), Some(walk(&[2, 2, 1])));
    assert_eq!(walk(&[0, 1, 1, 2]).subwalk(0, 2), None);
}

#[test]
fn augmenting_walks_join_inconsistent_variables_by_allowed_steps() {
    let (csp, f) = cycle(&[0, 1, 1, 2]);
    let check = |nodes: &[usize]| walk(nodes).check_augmenting(&csp, &f);
    assert_eq!(check(&[0, 1, 1, 2, 2]), Ok(()));
    assert_eq!(check(&[0]), Err(WrongShape));
    assert_eq!(check(&[0, 1, 1, 2, 2, 3, 3, 0, 0]), Err(WrongShape));
    assert_eq!(check(&[0, 1, 1]), Err(Consistent(v(1))));
    assert_eq!(check(&[0, 1, 1, 2, 2, 3, 3]), Err(Inconsistent(v(2))));
    assert_eq!(check(&[0, 1]), Err(ForbiddenStep(c(1))));
    let zeros = Labeling::from_fn(csp.instance(), |_| false);
    assert_eq!(walk(&[0]).check_f_walk(&csp, &zeros), Err(InvalidLabeling));
    assert_eq!(
        walk(&[0]).flipped(&csp, &cycle(&[0, 0]).1),
        Err(InvalidLabeling)
    );
}

#[test]
fn every_prefix_of_an_f_walk_is_valid() {
    let (csp, f) = twins("00000 01100 11110 00011 10010");
    let (csp, f) = (&csp, &f);
    let there_and_back = walk(&[0, 0, 1, 1, 2, 0, 3]);
    assert!(
        there_and_back
            .flipped(csp, f)
            .unwrap()
            .is_valid(csp.instance())
    );
    assert_eq!(
        there_and_back.check_f_walk(csp, f),
        Err(ForbiddenStep(c(0)))
    );
}

#[test]
fn f_dags_meet_six_conditions() {
    let (csp, f) = twins("0000 1100 1010 0110");
    // An edge is (variable, constraint, timestamp).
    let check = |entries: &[[usize; 3]], children: &[[usize; 3]]| {
        let visit = |edge: &[usize; 3]| Visit {
            constraint: c(edge[1]),
            time: edge[2],
        };
        let mut dag = Dag::default();
        entries
            .iter()
            .for_each(|edge| dag.add_entry(v(edge[0]), visit(edge)));
        children
            .iter()
            .for_each(|edge| dag.add_child(visit(edge), v(edge[0])));
        dag.check(&csp, &f)
    };
    assert_eq!(
        check(&[[0, 0, 1], [1, 1, 2]], &[[1, 0, 1], [2, 0, 1]]),
        Ok(())
    );
    assert_eq!(check(&[[4, 0, 1]], &[]), Err(NotInScope(v(4), c(0))));
    assert_eq!(
        check(&[[0, 0, 1]], &[[0, 0, 2]]),
        Err(RepeatedEdge(v(0), c(0)))
    );
    assert_eq!(check(&[], &[[1, 0, 1], [1, 1, 2]]), Err(TwoParents(v(1))));
    assert_eq!(check(&[[0, 0, 1], [0, 1, 1]], &[]), Err(OutOfOrder(1)));
    assert_eq!(check(&[[1, 1, 1]], &[[1, 0, 2]]), Err(OutOfOrder(1)));
    assert_eq!(check(&[[0, 0, 1]], &[[3, 0, 1]]), Err(ForbiddenStep(c(0))));
    assert_eq!(
        check(&[[0, 0, 1], [3, 0, 1]], &[]),
        Err(ForbiddenStep(c(0)))
    );
    assert_eq!(
        check(&[[0, 0, 1], [1, 0, 2]], &[]),
        Err(Shortcut(v(1), c(0)))
    );
    assert_eq!(check(&[[0, 0, 1]], &[[2, 0, 2]]), Err(Shortcut(v(2), c(0))));
}

#[test]
fn blossoms_are_two_paths_from_one_inconsistent_variable() {
    let (csp, f) = cycle(&[0, 0, 2, 2, 4]);
    let round = [4, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4];
    let check = |nodes: &[usize], times: &[usize], f| {
        Blossom::new(walk(nodes), times.to_vec())?.check(&csp, f)
    };
    assert_eq!(check(&round, &[1, 3, 5, 4, 2], &f), Ok(()));
    assert_eq!(check(&round, &[1, 3, 5], &f), Err(WrongShape));
    assert_eq!(check(&round[..5], &[1, 2], &f), Err(WrongShape));
    assert_eq!(check(&round, &[3, 1, 5, 4, 2], &f), Err(OutOfOrder(1)));
    assert_eq!(check(&round, &[1, 3, 5, 3, 2], &f), Err(OutOfOrder(3)));
    let (base_elsewhere, more) = (cycle(&[4, 1, 1, 2, 4]).1, cycle(&[0, 1, 2, 2, 4]).1);
    assert_eq!(
        check(&round, &[1, 3, 5, 4, 2], &base_elsewhere),
        Err(Consistent(v(4)))
    );
    assert_eq!(
        check(&round, &[1, 3, 5, 4, 2], &more),
        Err(Inconsistent(v(0)))
    );
}

#[test]
fn contraction_follows_the_paper_and_lifts_only_improvements() {
    let (csp, f) = cycle(&[0, 0, 2]);
    let blossom = Blossom::new(walk(&[2, 0, 0, 1, 1, 2, 2]), vec![1, 3, 2]).unwrap();
    let contraction = Contraction::new(&csp, &f, blossom).unwrap();
    let (inner, inner_f) = (contraction.csp(), contraction.labeling());
    assert_eq!(inner.table(c(0)), &"0".parse().unwrap());
    assert_eq!(inner.table(c(3)), &"100 010 001".parse().unwrap());
    assert_eq!(inner_f.inconsistent_variables(inner.instance()), [v(2)]);
    assert_eq!(contraction.lift(inner_f), Err(NoImprovement));
    let zeros = Labeling::from_fn(inner.instance(), |_| false);
    assert_eq!(contraction.lift(&zeros), Err(InvalidLabeling));
}

#[test]
fn the_algorithms_check_their_premises() {
    for tuples in ["00 01", "0000 1111"] {
        let (csp, f) = twins(tuples);
        assert_eq!(
            improve(&csp, &f, &mut Counters::default()),
            Err(NotEven(c(0)))
        );
        assert_eq!(Extension::new(&csp, &[]).unwrap_err(), NotCovered(c(0)));
    }
    let (csp, zeros) = twins("000 111");
    let split = Labeling::from_fn(csp.instance(), |port| port.index() < 3);
    assert_eq!(
        augmenting_walk(&csp, &split, &zeros, None),
        Err(NoExchange(c(0)))
    );
}
