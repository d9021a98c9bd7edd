//! One small network for each event of the search.

use edgecsp_core::{Stop, Stopped};

use crate::blossom::{Counts, End, Error, Network, Optimum, Options, Step, minimize};

const ONE: Counts = Counts {
    least: 1,
    most: 1,
    step: Step::One,
};

fn network(counts: &[Counts], edges: &[(usize, usize, i128)]) -> Network {
    let ends = |&(u, v, _): &(usize, usize, i128)| [u, v].map(|vertex| End::new(vertex, false));
    Network {
        counts: counts.to_vec(),
        edges: edges.iter().map(ends).collect(),
    }
}

fn solve(counts: &[Counts], edges: &[(usize, usize, i128)]) -> Option<Optimum> {
    let options = Options::default().duals(true);
    minimize(&network(counts, edges), |edge| edges[edge].2, &options).unwrap()
}

fn chosen(optimum: &Optimum) -> Vec<usize> {
    let edges = 0..optimum.values.len();
    edges.filter(|&edge| optimum.values[edge]).collect()
}

#[test]
fn a_tree_grows_through_the_cheap_edge_that_the_start_took() {
    let optimum = solve(&[ONE; 4], &[(0, 1, 5), (1, 2, 1), (2, 3, 5)]).unwrap();
    assert_eq!(chosen(&optimum), [0, 2]);
    let statistics = optimum.statistics;
    assert_eq!((statistics.grown, statistics.augmentations), (2, 1));
}

#[test]
fn a_triangle_shrinks_and_its_dual_pays_for_the_dear_edge() {
    let triangles = [
        (0, 1, 1),
        (1, 2, 1),
        (2, 0, 1),
        (3, 4, 1),
        (4, 5, 1),
        (5, 3, 1),
    ];
    let optimum = solve(&[ONE; 6], &[&triangles[..], &[(2, 3, 10)]].concat()).unwrap();
    assert_eq!(chosen(&optimum), [0, 4, 6]);
    let sets = optimum.duals.unwrap().sets;
    assert_eq!(sets.iter().map(|set| set.multiplier).sum::<i128>(), 2 * 9);
}

#[test]
fn a_blossom_expands_when_a_later_tree_takes_its_dual_away() {
    // The triangle first takes vertex 3 at a cost of 4. Vertex 4 needs it more.
    let edges = [
        (0, 1, 1),
        (1, 2, 1),
        (2, 0, 1),
        (2, 3, 4),
        (3, 4, 50),
        (0, 5, 20),
        (1, 4, 20),
        (3, 5, 50),
    ];
    let optimum = solve(&[ONE; 6], &edges).unwrap();
    assert_eq!(chosen(&optimum), [3, 5, 6]);
    assert_eq!(optimum.statistics.expansions, 1);
}

#[test]
fn an_odd_cycle_repairs_a_root_that_lacks_two_edges() {
    let counts = [Counts::exactly(2), ONE, ONE];
    let optimum = solve(&counts, &[(0, 1, 7), (1, 2, 1), (2, 0, 7)]).unwrap();
    assert_eq!(chosen(&optimum), [0, 2]);
    let statistics = optimum.statistics;
    assert_eq!((statistics.augmentations, statistics.blossoms), (1, 0));
}

#[test]
fn a_walk_passes_a_parity_as_a_blossom_of_one_vertex() {
    let even = Counts {
        least: 0,
        most: 2,
        step: Step::Two,
    };
    let optimum = solve(&[ONE, even, ONE], &[(0, 1, 3), (1, 2, 3), (0, 2, 7)]).unwrap();
    assert_eq!(chosen(&optimum), [0, 1]);
    assert!(optimum.statistics.blossoms > 0);
}

#[test]
fn a_tree_that_can_grow_for_ever_shows_that_there_is_no_solution() {
    assert!(solve(&[ONE; 3], &[(0, 1, 1), (1, 2, 2), (2, 0, 3)]).is_none());
}

#[test]
fn duals_that_outgrow_64_bits_are_computed_in_128() {
    // Along this path each dual differs from the last by a whole cost.
    let edges: Vec<_> = (0..99).map(|v| (v, v + 1, [1 << 56, 0][v % 2])).collect();
    let optimum = solve(&[ONE; 100], &edges).unwrap();
    assert!(chosen(&optimum).into_iter().eq((0..99).step_by(2)));
    assert_eq!(optimum.statistics.wide_parts, 1);
}

#[test]
fn the_work_at_hubs_is_far_from_quadratic() {
    const JOBS: usize = 4000;
    let mut counts = vec![ONE; JOBS];
    counts.extend([Counts::exactly(JOBS as u32 / 2); 2]);
    let mut rng = fastrand::Rng::with_seed(1);
    let choices = |job| {
        [
            (job, JOBS, rng.i128(0..1 << 20)),
            (job, JOBS + 1, rng.i128(0..1 << 21)),
        ]
    };
    let edges: Vec<_> = (0..JOBS).flat_map(choices).collect();
    let optimum = solve(&counts, &edges).unwrap();

    // Independently: the half of the jobs that gain most from the first hub go there.
    let mut gains: Vec<_> = edges.chunks(2).map(|pair| pair[1].2 - pair[0].2).collect();
    gains.sort_unstable();
    let at_first_hub: i128 = edges.iter().step_by(2).map(|edge| edge.2).sum();
    let found: i128 = chosen(&optimum).into_iter().map(|edge| edges[edge].2).sum();
    assert_eq!(found, at_first_hub + gains[..JOBS / 2].iter().sum::<i128>());
    assert!(optimum.statistics.events < 50 * JOBS as u64);
}

#[test]
fn two_hubs_that_share_edges_do_not_suspend_them_all_in_each_tree() {
    const SHARED: usize = 4000;
    let mut rng = fastrand::Rng::with_seed(1);
    let mut costs: Vec<i128> = (0..2 * SHARED).map(|_| rng.i128(0..1 << 20)).collect();
    let [first, second] = [0, 1].map(|hub| End::new(hub, false));
    let network = Network {
        counts: vec![Counts::exactly(2500), Counts::exactly(2000)],
        edges: [[[first, second]; SHARED], [[first, End::FREE]; SHARED]].concat(),
    };
    let optimum = minimize(&network, |edge| costs[edge], &Options::default());
    let optimum = optimum.unwrap().unwrap();
    let found: i128 = chosen(&optimum).into_iter().map(|edge| costs[edge]).sum();
    let (shared, free) = costs.split_at_mut(SHARED);
    shared.sort_unstable();
    free.sort_unstable();
    assert_eq!(found, shared[..2000].iter().chain(&free[..500]).sum());
    assert!(optimum.statistics.suspensions < 50 * SHARED as u64);
}

#[test]
fn a_cancelled_run_has_no_answer() {
    let stop = Stop::default();
    stop.cancel();
    let outcome = minimize(
        &network(&[ONE; 2], &[(0, 1, 1)]),
        |_| 1,
        &Options::default().stop(stop),
    );
    assert_eq!(outcome.unwrap_err(), Error::Stopped(Stopped::Cancelled));
}
