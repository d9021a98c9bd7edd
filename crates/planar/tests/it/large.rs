//! Instances large enough that recursion, listing or quadratic growth would show.

use dmatroid::Relation;
use edgecsp_core::{Instance, Lit, Var};
use edgecsp_planar::{Class, Method, Refutation};
use fastrand::Rng;

use crate::agreement::solve_certified;
use crate::embedding::{embed, faces_of, on_faces};
use crate::shapes;

const SIZE: usize = 100_000;

fn add(
    instance: &mut Instance,
    relation: Relation,
    scope: impl IntoIterator<Item = (usize, bool)>,
) {
    let scope = scope
        .into_iter()
        .map(|(variable, negated)| Lit::new(Var::new(variable), negated));
    instance.add(relation, scope).unwrap();
}

fn refute(instance: &Instance, class: Class) -> Refutation {
    let answer = solve_certified(instance);
    assert_eq!(answer.method, Method::Schaefer(class));
    answer.refutation.unwrap()
}

#[test]
fn a_long_chain_of_triangles_that_meet_in_vertices() {
    let faces: shapes::Faces = (0..SIZE)
        .map(|i| vec![2 * i, 2 * i + 1, 2 * i + 2])
        .collect();
    assert_eq!(embed(&faces), Ok(()));
    assert!(solve_certified(&on_faces(&faces)).assignment.is_some());
}

#[test]
fn a_wide_face_stays_symbolic_in_the_solver_and_the_checker() {
    let rim = Vec::from_iter(0..SIZE / 10);
    for outside in [
        Relation::not_all_equal(rim.len()),
        Relation::parity(rim.len(), true),
    ] {
        let mut instance = on_faces(&[vec![0, SIZE, SIZE + 1]]);
        add(
            &mut instance,
            outside,
            rim.iter().map(|&vertex| (vertex, false)),
        );
        assert!(solve_certified(&instance).assignment.is_some());
        for pair in rim.windows(2) {
            add(
                &mut instance,
                Relation::parity(2, false),
                pair.iter().map(|&vertex| (vertex, false)),
            );
        }
        let answer = solve_certified(&instance);
        assert_eq!((answer.method, answer.assignment), (Method::Blossom, None));
    }
}

#[test]
fn the_obstacle_of_a_torus_grows_with_its_side() {
    let side = 100;
    let mut faces = shapes::grid(side, true);
    shapes::scramble(&mut Rng::with_seed(1), &mut faces);
    let named = faces_of(&embed(&faces).unwrap_err(), &faces);
    assert!(named.len() <= 6 * side, "{}", named.len());
    assert!(embed(&named).is_err());
}

#[test]
fn the_obstacle_of_a_local_flaw_is_local() {
    for seed in 0..8 {
        let mut rng = Rng::with_seed(seed);
        let mut faces = shapes::grid(60, false);
        faces[rng.usize(10..50) * 59 + rng.usize(10..50)].swap(0, 1);
        shapes::scramble(&mut rng, &mut faces);
        let obstacle = embed(&faces).unwrap_err();
        assert!(
            obstacle.minimal && obstacle.constraints.len() <= 16,
            "{obstacle:?}"
        );
    }
}

#[test]
fn horn_propagation_through_a_wide_clause_keeps_only_what_it_needs() {
    let mut instance = Instance::new();
    let clause = |arity| Relation::count(arity, &(1..=arity).into());
    add(
        &mut instance,
        clause(SIZE),
        (0..SIZE).map(|variable| (variable, true)),
    );
    for variable in (1..2 * SIZE).rev() {
        add(
            &mut instance,
            clause(2),
            [(variable / 2, true), (variable, false)],
        );
    }
    add(&mut instance, clause(1), [(0, false)]);
    let Refutation::Propagation { forced, .. } = refute(&instance, Class::Horn) else {
        panic!("not a propagation");
    };
    assert_eq!(forced.len(), SIZE);
}

#[test]
fn a_wide_at_most_one_is_not_split_into_pairs() {
    let mut instance = Instance::new();
    add(
        &mut instance,
        Relation::count(SIZE, &(0..=1).into()),
        (0..SIZE).map(|variable| (variable, false)),
    );
    for pair in [[0, SIZE - 1], [1, SIZE - 2]] {
        assert!(solve_certified(&instance).assignment.is_some());
        add(
            &mut instance,
            Relation::parity(2, true),
            pair.map(|variable| (variable, false)),
        );
    }
    assert!(
        matches!(refute(&instance, Class::Bijunctive), Refutation::Cycle(steps) if steps.len() <= 8)
    );
}

#[test]
fn parities_on_a_closed_surface_with_one_odd_face() {
    let mut rng = Rng::with_seed(1);
    let mut faces = shapes::grid(150, true);
    shapes::scramble(&mut rng, &mut faces);
    // Each vertex is on four faces, so the equations sum to 0, but only one is odd.
    let mut first = true;
    let instance = shapes::instance(&faces, |arity| {
        Relation::parity(arity, std::mem::take(&mut first))
    });
    assert!(matches!(
        refute(&instance, Class::Affine),
        Refutation::Sum(_)
    ));
}

#[test]
fn random_equations_on_both_sides_of_the_threshold() {
    let (mut rng, variables) = (Rng::with_seed(1), SIZE / 10);
    for (equations, satisfiable) in [(variables * 90 / 100, true), (variables * 95 / 100, false)] {
        let mut instance = Instance::new();
        for _ in 0..equations {
            let scope = [(); 3].map(|()| (rng.usize(..variables), rng.bool()));
            add(&mut instance, Relation::parity(3, false), scope);
        }
        assert_eq!(solve_certified(&instance).assignment.is_some(), satisfiable);
    }
}
