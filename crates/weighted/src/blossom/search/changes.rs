//! Random sequences of changes, against solving from nothing.

use edgecsp_core::{Stop, Stopped};
use edgecsp_testkit::seeds;
use fastrand::Rng;

use super::tests::{check_all_duals, random_costs, random_network, random_options, total};
use crate::blossom::{Counts, End, Error, Network, Options, Resumable, Statistics, Step, minimize};

/// Makes one change. Some of them return to the `original`, which keeps most networks solvable.
fn change(rng: &mut Rng, solver: &mut Resumable, original: &Network, costs: &[i128]) {
    let Network { counts, edges } = solver.network().clone();
    let (vertex, edge) = (rng.usize(..counts.len()), rng.usize(..edges.len()));
    let ends = [(); 2].map(|()| match rng.u8(..12) {
        0 => End::FREE,
        draw => End::new(rng.usize(..counts.len()), draw == 1),
    });
    let cost = costs[rng.usize(..costs.len())] << if rng.u8(..100) == 0 { 10 } else { 0 };
    let (least, step) = (rng.u32(..3), [Step::One, Step::Two][rng.usize(..2)]);
    let loose = Counts {
        least,
        most: (least + rng.u32(..7)).saturating_sub(1),
        step,
    };
    match rng.u8(..16) {
        0..3 => _ = solver.add_edge(ends, cost),
        3..8 => solver.set_edge(edge, edges[edge], cost),
        8 => solver.set_edge(edge, ends, cost),
        9 | 10 => solver.remove_edge(edge),
        11 => solver.set_counts(vertex, loose),
        12 => _ = solver.add_vertex(Counts { least: 0, ..loose }),
        _ => {
            for (vertex, &now) in counts.iter().enumerate() {
                let before = *original
                    .counts
                    .get(vertex)
                    .unwrap_or(&Counts { least: 0, ..now });
                if now != before {
                    solver.set_counts(vertex, before);
                }
            }
            for (edge, &before) in original.edges.iter().enumerate() {
                if edges[edge] != before {
                    solver.set_edge(edge, before, cost);
                }
            }
        }
    }
}

#[test]
fn resumed_searches_agree_with_fresh_ones_and_have_valid_duals() {
    let (mut reached, mut unsolvable, mut recovered) = (Statistics::default(), 0, 0);
    for seed in seeds(200) {
        let rng = &mut Rng::with_seed(seed);
        let vertices = rng.usize(2..30);
        let edges = rng.usize(vertices..3 * vertices);
        let (original, costs) = (
            random_network(rng, vertices, edges),
            random_costs(rng, edges),
        );
        let mut solver = Resumable::new(original.clone(), |edge| costs[edge]);
        let mut was_solved = true;
        for _ in 0..15 {
            let (network, before) = (solver.network().clone(), solver.values().to_vec());
            let now: Vec<_> = (0..before.len()).map(|edge| solver.cost(edge)).collect();
            let fresh = minimize(&network, |edge| now[edge], &Options::default()).unwrap();
            let options = random_options(rng);
            let is_solved = if rng.bool() {
                let changed = solver.update(&options).unwrap();
                let differing = (0..before.len()).filter(|&e| before[e] != solver.values()[e]);
                assert!(
                    differing.eq(changed.iter().flatten().copied()),
                    "seed {seed}"
                );
                changed.is_some()
            } else if let Some(optimum) = solver.minimize(&options).unwrap() {
                assert_eq!(optimum.values, solver.values(), "seed {seed}");
                check_all_duals(&network, &now, &optimum);
                reached += optimum.statistics;
                true
            } else {
                false
            };
            let found = is_solved.then(|| total(&now, solver.values()));
            assert_eq!(
                found,
                fresh.map(|fresh| total(&now, &fresh.values)),
                "seed {seed}"
            );
            assert!(!is_solved || network.allows(solver.values()), "seed {seed}");
            unsolvable += u32::from(!is_solved);
            recovered += u32::from(is_solved && !was_solved);
            was_solved = is_solved;
            (0..rng.u8(1..4)).for_each(|_| change(rng, &mut solver, &original, &costs));
        }
    }
    assert!(
        unsolvable > 100 && recovered > 50,
        "{unsolvable} {recovered}"
    );
    assert!(
        reached.nested_blossoms > 100 && reached.expansions > 50,
        "{reached:?}"
    );
    assert!(reached.flows > 20 && reached.wide_parts > 20, "{reached:?}");
}

/// A cycle of squares, which has a perfect matching without any one of its edges.
fn prism(rungs: usize) -> Resumable {
    let at = |vertex: usize| End::new(vertex % (2 * rungs), false);
    let three = |v| [[v, v + 1], [v, v + 2], [v + 1, v + 3]].map(|ends| ends.map(at));
    let edges: Vec<_> = (0..rungs).flat_map(|rung| three(2 * rung)).collect();
    let mut rng = Rng::with_seed(1);
    let costs: Vec<_> = edges.iter().map(|_| rng.i128(0..1000)).collect();
    let counts = vec![Counts::exactly(1); 2 * rungs];
    Resumable::new(Network { counts, edges }, |edge| costs[edge])
}

#[test]
fn the_work_follows_the_change() {
    let (mut solver, options) = (prism(5000), Options::default());
    let first = solver.minimize(&options).unwrap().unwrap();
    let chosen = first.values.iter().position(|&value| value).unwrap();
    solver.remove_edge(chosen);
    let second = solver.minimize(&options).unwrap().unwrap();
    assert!(!second.values[chosen]);
    assert!(50 * second.statistics.events < first.statistics.events);
}

#[test]
fn a_cancelled_search_can_be_asked_again() {
    let (mut solver, stop) = (prism(4), Stop::default());
    stop.cancel();
    let outcome = solver.update(&Options::default().stop(stop));
    assert_eq!(outcome, Err(Error::Stopped(Stopped::Cancelled)));
    assert_eq!(
        solver.update(&Options::default()).unwrap().unwrap().len(),
        4
    );
}
