//! Networks with hubs and ties, on which the trees alone would take quadratic work.

use edgecsp_testkit::seeds;
use fastrand::Rng;

use super::tests::{check_all_duals, random_costs, random_network, total};
use crate::blossom::{Counts, End, Network, Optimum, Options, Step, minimize};

fn solve(counts: Vec<Counts>, edges: &[([usize; 2], i128)]) -> Option<(i128, Optimum)> {
    let ends = edges
        .iter()
        .map(|(ends, _)| ends.map(|v| End::new(v, false)));
    let network = Network {
        counts,
        edges: ends.collect(),
    };
    let costs: Vec<_> = edges.iter().map(|edge| edge.1).collect();
    let optimum = minimize(&network, |edge| costs[edge], &Options::default()).unwrap()?;
    Some((total(&costs, &optimum.values), optimum))
}

#[test]
fn people_who_agree_are_placed_by_one_flow_or_found_not_to_fit() {
    const PEOPLE: usize = 2000;
    let rank = |person| (0..10).map(move |option| ([person, PEOPLE + option], option as i128));
    let edges: Vec<_> = (0..PEOPLE).flat_map(rank).collect();
    let with_room = |most| {
        let options = [Counts {
            least: 0,
            most,
            step: Step::One,
        }; 10];
        solve(
            [&[Counts::exactly(1); PEOPLE][..], &options].concat(),
            &edges,
        )
    };
    let (cost, optimum) = with_room(200).unwrap();
    assert_eq!((cost, optimum.statistics.flows), (200 * 45, 1));
    assert!(optimum.statistics.events < 20 * PEOPLE as u64);
    assert!(with_room(199).is_none());
}

#[test]
fn products_pair_the_least_number_with_the_greatest() {
    const ORDER: usize = 150;
    let from = |u| (0..u).map(move |v| ([u, v], (u * v) as i128));
    let edges: Vec<_> = (0..ORDER).flat_map(from).collect();
    let (cost, optimum) = solve(vec![Counts::exactly(1); ORDER], &edges).unwrap();
    let by_rearrangement: usize = (0..ORDER / 2).map(|u| u * (ORDER - 1 - u)).sum();
    assert_eq!(cost, by_rearrangement as i128);
    assert!(optimum.statistics.events < 50 * ORDER as u64);
}

#[test]
fn the_heaviest_cut_of_a_wheel_takes_linear_work() {
    const RIM: usize = 20_000;
    let mut rng = Rng::with_seed(1);
    let mut weight = || -rng.i128(1..1 << 20);
    let sides = |face| {
        [
            ([face, (face + 1) % RIM], weight()),
            ([face, RIM], weight()),
        ]
    };
    let edges: Vec<_> = (0..RIM).flat_map(sides).collect();
    let even = Counts {
        least: 0,
        most: u32::MAX,
        step: Step::Two,
    };
    let (cost, optimum) = solve(vec![even; RIM + 1], &edges).unwrap();

    // Independently: the choice of spokes decides the rest, so one sweep round the wheel is enough.
    let sweep = |last: usize| {
        let mut least = [i128::MAX / 2; 2];
        least[last] = 0;
        for face in edges.chunks(2) {
            let after = |spoke: usize| least[spoke].min(least[1 - spoke] + face[1].1);
            least = [after(0), after(1) + face[0].1];
        }
        least[last]
    };
    assert_eq!(cost, sweep(0).min(sweep(1)));
    assert!(optimum.statistics.events < 8 * RIM as u64);
}

#[test]
fn flows_agree_with_the_trees_where_vertices_are_wide() {
    let mut flows = 0;
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let (vertices, edges) = (rng.usize(3..16), rng.usize(300..600));
        let (network, costs) = (
            random_network(rng, vertices, edges),
            random_costs(rng, edges),
        );
        let [by_flows, by_trees] = [1, u64::MAX].map(|stretch| {
            let mut options = Options::default().duals(true);
            (options.tuning.stretch, options.tuning.most_stretches) = ([stretch; 2], 1);
            minimize(&network, |edge| costs[edge], &options).unwrap()
        });
        let cost = |found: &Option<Optimum>| Some(total(&costs, &found.as_ref()?.values));
        assert_eq!(cost(&by_flows), cost(&by_trees), "seed {seed}");
        if let Some(optimum) = by_flows {
            check_all_duals(&network, &costs, &optimum);
            flows += optimum.statistics.flows;
        }
    }
    assert!(flows > 10);
}
