//! Random networks against exhaustive search, and their duals against the definition.

use edgecsp_testkit::{assignments, seeds};
use fastrand::Rng;

use crate::blossom::options::{Pass, Tuning};
use crate::blossom::{Counts, Duals, End, Network, Optimum, Options, Statistics, Step, minimize};

pub fn random_network(rng: &mut Rng, vertices: usize, edges: usize) -> Network {
    let is_plain = rng.bool();
    let mut end = || match (rng.u8(..16), rng.usize(..vertices)) {
        (0, _) if !is_plain => End::FREE,
        (draw, vertex) => End::new(vertex, draw < 4 && !is_plain),
    };
    let edges: Vec<_> = (0..edges).map(|_| [end(), end()]).collect();
    // Counts around a planted solution, so that most networks have one.
    let mut planted = vec![0_u32; vertices];
    for ends in &edges {
        let is_open = |end: &End| end.vertex().is_none_or(|vertex| planted[vertex] == 0);
        let value = if is_plain {
            ends.iter().all(is_open)
        } else {
            rng.bool()
        };
        let counted = ends.iter().filter(|end| end.is_negated() != value);
        counted
            .filter_map(|end| end.vertex())
            .for_each(|vertex| planted[vertex] += 1);
    }
    let looseness = rng.u32(1..12);
    let counts = planted.into_iter().map(|count| match rng.u32(..looseness) {
        0 if looseness > 1 => Counts {
            least: count.saturating_sub(rng.u32(..2)),
            most: count + rng.u32(..3),
            step: Step::One,
        },
        1 | 2 if !is_plain => Counts {
            least: count - 2 * rng.u32(..=count / 2),
            most: count + rng.u32(..6),
            step: Step::Two,
        },
        _ if rng.usize(..8 * vertices) == 0 => Counts::exactly(count + 1),
        _ => Counts::exactly(count),
    });
    let counts = counts.collect();
    Network { counts, edges }
}

pub fn random_costs(rng: &mut Rng, edges: usize) -> Vec<i128> {
    let most = [1, 3, 20, 1000, 1 << 56, 1 << 100][rng.usize(..6)];
    let least = if rng.bool() { 0 } else { -most };
    (0..edges).map(|_| rng.i128(least..=most)).collect()
}

pub fn random_options(rng: &mut Rng) -> Options {
    let mut options = Options::default().duals(true);
    options.tuning = Tuning {
        scan_limit: [0, 6, 64][rng.usize(..3)],
        hub_limit: [0, 4, 512][rng.usize(..3)],
        stretch: [[1, 30, 300, 8000][rng.usize(..4)]; 2],
        most_stretches: 1,
        idle_at_hubs: [1, 1000][rng.usize(..2)],
        first_passes: [0, 3].map(|block_bits| Pass {
            block_bits,
            idle_events: [0, 0, 5, 1000][rng.usize(..4)],
            enters_hubs: false,
        }),
    };
    options
}

fn solve(rng: &mut Rng, network: &Network, costs: &[i128]) -> Option<Optimum> {
    let optimum = minimize(network, |edge| costs[edge], &random_options(rng)).unwrap()?;
    check_all_duals(network, costs, &optimum);
    Some(optimum)
}

pub fn check_all_duals(network: &Network, costs: &[i128], optimum: &Optimum) {
    let duals = optimum.duals.as_ref().unwrap();
    (0..network.counts.len()).for_each(|v| check_duals(network, costs, &optimum.values, duals, v));
}

pub fn total(costs: &[i128], values: &[bool]) -> i128 {
    let chosen = costs.iter().zip(values).filter(|(_, value)| **value);
    chosen.map(|(cost, _)| cost).sum()
}

/// No tuple that `vertex` allows gains more from the prices than the sets charge for it.
fn check_duals(network: &Network, costs: &[i128], values: &[bool], duals: &Duals, vertex: usize) {
    let ends = network.edges.as_flattened();
    let ports: Vec<_> = (0..ends.len())
        .filter(|&i| ends[i].vertex() == Some(vertex))
        .collect();
    for flips in 0..1_u32 << ports.len().min(10) {
        let (mut count, mut paid, mut odd) = (0, 0, vec![false; duals.sets.len()]);
        for (position, &port) in ports.iter().enumerate() {
            let (edge, is_flipped) = (port / 2, position < 10 && flips >> position & 1 == 1);
            if (values[edge] != is_flipped) != ends[port].is_negated() {
                count += 1;
            }
            if is_flipped {
                let price = [duals.prices[edge], 2 * costs[edge] - duals.prices[edge]][port % 2];
                paid += if values[edge] { -price } else { price };
                let parent = |&set: &u32| duals.sets[set as usize].parent;
                for set in std::iter::successors(duals.innermost[edge], parent) {
                    odd[set as usize] ^= true;
                }
            }
        }
        let odd_sets = duals.sets.iter().zip(odd).filter(|(_, odd)| *odd);
        let sign = |base: u32| if base as usize == vertex { -1 } else { 1 };
        let charged: i128 = odd_sets
            .map(|(set, _)| sign(set.base) * set.multiplier)
            .sum();
        assert!(!network.counts[vertex].contains(count) || paid >= charged);
    }
}

#[test]
fn small_networks_agree_with_exhaustive_search() {
    let mut unsolvable = 0;
    for seed in seeds(800) {
        let rng = &mut Rng::with_seed(seed);
        let (vertices, edges) = (rng.usize(1..8), rng.usize(..11));
        let (network, costs) = (
            random_network(rng, vertices, edges),
            random_costs(rng, edges),
        );
        let solutions = assignments(edges).filter(|values| network.allows(values));
        let least = solutions.map(|values| total(&costs, &values)).min();
        let found = solve(rng, &network, &costs).map(|optimum| total(&costs, &optimum.values));
        assert_eq!(found, least, "seed {seed}");
        unsolvable += least.map_or(1, |_| 0);
    }
    assert!(unsolvable > 10);
}

#[test]
fn larger_networks_have_valid_duals_and_reach_every_event() {
    let mut reached = Statistics::default();
    for seed in seeds(500) {
        let rng = &mut Rng::with_seed(seed);
        let vertices = rng.usize(8..50);
        let edges = rng.usize(vertices..3 * vertices);
        let (network, costs) = (
            random_network(rng, vertices, edges),
            random_costs(rng, edges),
        );
        let optimum = solve(rng, &network, &costs).inspect(|found| reached += found.statistics);
        // These networks are too small for a flow under the default thresholds.
        let by_trees = minimize(&network, |edge| costs[edge], &Options::default()).unwrap();
        assert_eq!(optimum.is_some(), by_trees.is_some(), "seed {seed}");
    }
    assert!(reached.nested_blossoms > 100, "{reached:?}");
    assert!(reached.expansions > 100, "{reached:?}");
    assert!(reached.flows > 50, "{reached:?}");
    assert!(reached.wide_parts > 10, "{reached:?}");
}
