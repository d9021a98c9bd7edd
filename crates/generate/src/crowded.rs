//! Weighted graphs in which many edges compete for the same few vertices, or tie.

use crate::error::{Error, within_limit};
use crate::graph::SimpleGraph;
use crate::rng::Rng;
use crate::weighted::WeightedGraph;

/// Each of `takers` vertices takes `demand` of the `options` that follow them. The options have the
/// least equal capacity that is enough.
fn choices(
    [takers, options]: [u32; 2],
    demand: u32,
    mut weight: impl FnMut(usize, usize) -> i64,
) -> Result<WeightedGraph, Error> {
    within_limit(u64::from(takers) * u64::from(options))?;
    let order = takers + options;
    let pairs = (0..takers).flat_map(|taker| (takers..order).map(move |option| [taker, option]));
    let edges = pairs.collect();
    let graph = WeightedGraph::new(SimpleGraph { order, edges }, |&[taker, option]| {
        weight(taker as usize, (option - takers) as usize)
    });
    let loads = (0..options).map(|_| (0..=(takers * demand).div_ceil(options)).collect());
    Ok(graph.with_degrees((0..takers).map(|_| vec![demand]).chain(loads)))
}

/// Option k costs k times `step`, plus up to `noise`.
pub(crate) fn ranks(
    sizes: [u32; 2],
    step: i64,
    noise: u32,
    rng: &mut Rng,
) -> Result<WeightedGraph, Error> {
    choices(sizes, 1, |_, option| {
        step * option as i64 + i64::from(rng.below(noise + 1))
    })
}

/// Papers and reviewers have interests in eight topics, and a pair costs less the more they share.
pub(crate) fn reviews(papers: u32, rng: &mut Rng) -> Result<WeightedGraph, Error> {
    let reviewers = papers * 2 / 5;
    within_limit(u64::from(papers) * u64::from(reviewers))?;
    let interests = |_| [(); 8].map(|()| i64::from(rng.below(32)));
    let interests: Vec<_> = (0..papers + reviewers).map(interests).collect();
    choices([papers, reviewers], 3, |paper, reviewer| {
        let topics = interests[paper]
            .iter()
            .zip(interests[papers as usize + reviewer]);
        8000 - topics.map(|(first, second)| first * second).sum::<i64>()
    })
}

/// Vertex 0 is the hub.
pub(crate) fn wheel(order: u32) -> SimpleGraph {
    let edges = (1..order)
        .flat_map(|rim| [[0, rim], [rim, rim % (order - 1) + 1]])
        .collect();
    SimpleGraph { order, edges }
}

/// The weight is a function of the ends, numbered from 1.
pub(crate) fn complete(order: u32, weight: fn(i64, i64) -> i64) -> Result<WeightedGraph, Error> {
    within_limit(u64::from(order) * u64::from(order - 1) / 2)?;
    let edges = (0..order)
        .flat_map(|u| (u + 1..order).map(move |v| [u, v]))
        .collect();
    Ok(WeightedGraph::new(
        SimpleGraph { order, edges },
        |&[u, v]| weight(i64::from(u) + 1, i64::from(v) + 1),
    ))
}

/// Each link is a path of three edges between two of eleven hubs. Its inner vertices have degree 1,
/// so it is a variable that both hubs count or neither. The hubs have the degrees of a hidden
/// solution, in which the later ones are busier.
pub(crate) fn wide_counts(links: u32, rng: &mut Rng) -> Result<WeightedGraph, Error> {
    const HUBS: u32 = 11;
    within_limit(3 * u64::from(links))?;
    let (mut edges, mut degrees) = (Vec::new(), [0; HUBS as usize]);
    for link in 0..links {
        let first = rng.below(HUBS);
        let second = (first + 1 + rng.below(HUBS - 1)) % HUBS;
        let is_chosen = rng.below(2 * HUBS) < first + second;
        edges.push([2 * link, 2 * link + 1]);
        for (inner, hub) in [(2 * link, first), (2 * link + 1, second)] {
            edges.push([inner, 2 * links + hub]);
            degrees[hub as usize] += u32::from(is_chosen);
        }
    }
    let order = 2 * links + HUBS;
    let graph = WeightedGraph::new(SimpleGraph { order, edges }, |_| {
        i64::from(rng.below(2)) + 1
    });
    let degrees = (0..2 * links).map(|_| 1).chain(degrees);
    Ok(graph.with_degrees(degrees.map(|degree| vec![degree])))
}

#[cfg(test)]
mod tests {
    use crate::{Error, Generator, MAX_SIZE, WeightedFamily};

    #[test]
    fn each_kind_is_a_simple_graph_of_its_size_within_the_limit() {
        use WeightedFamily::*;
        let sizes = [
            (Ranks, 200),
            (FineRanks, 200),
            (ManyRanks, 400),
            (Reviews, 160),
            (WideCounts, 60),
            (Wheel, 38),
            (Differences, 190),
            (Products, 190),
        ];
        for (kind, edges) in sizes {
            let drawn = Generator::new(1).weighted(kind, 20).unwrap();
            let pairs = drawn.graph.edges.iter().filter(|[u, v]| u != v);
            let pairs: hashbrown::HashSet<_> = pairs.map(|&[u, v]| [u.min(v), u.max(v)]).collect();
            assert_eq!(
                (pairs.len(), drawn.weights.len()),
                (edges, edges),
                "{kind:?}"
            );
            let huge = Generator::new(1).weighted(kind, MAX_SIZE);
            assert!(matches!(huge, Err(Error::TooManyEdges(_))), "{kind:?}");
        }
    }
}
