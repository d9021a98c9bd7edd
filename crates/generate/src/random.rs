//! Graphs whose edges are drawn at random, listed in the order they were drawn.

use hashbrown::HashSet;

use crate::graph::{SimpleGraph, pairs};
use crate::rng::Rng;

/// Edges that refuse loops and repeats. The set is never iterated, so its order cannot show.
#[derive(Default)]
struct DistinctEdges {
    list: Vec<[u32; 2]>,
    set: HashSet<[u32; 2]>,
}

impl DistinctEdges {
    fn insert(&mut self, u: u32, v: u32) -> bool {
        let edge = [u.min(v), u.max(v)];
        let new = u != v && self.set.insert(edge);
        if new {
            self.list.push(edge);
        }
        new
    }

    fn remove_random(&mut self, rng: &mut Rng) -> [u32; 2] {
        let edge = self.list.swap_remove(rng.index(&self.list));
        self.set.remove(&edge);
        edge
    }

    /// Adds uniform edges until there are `count`, or the graph is complete.
    fn fill(mut self, order: u32, count: u64, rng: &mut Rng) -> SimpleGraph {
        while (self.list.len() as u64) < count.min(pairs(order)) {
            self.insert(rng.below(order), rng.below(order));
        }
        let edges = self.list;
        SimpleGraph { order, edges }
    }
}

/// A uniform graph with `edges` edges, or the complete graph if that has fewer.
pub fn uniform(order: u32, edges: u64, rng: &mut Rng) -> SimpleGraph {
    DistinctEdges::default().fill(order, edges, rng)
}

/// A uniform graph of odd order with `edges` edges, which are about half of all pairs.
pub fn dense(edges: u32, rng: &mut Rng) -> SimpleGraph {
    uniform(2 * edges.isqrt() + 1, edges.into(), rng)
}

/// Pairs the vertices at random. Their number is even.
pub fn perfect_matching(order: u32, rng: &mut Rng) -> Vec<[u32; 2]> {
    let mut vertices: Vec<u32> = (0..order).collect();
    rng.shuffle(&mut vertices);
    let pairs = vertices.as_chunks().0.iter();
    pairs.map(|&[u, v]| [u.min(v), u.max(v)]).collect()
}

/// A random perfect matching, filled up to `edges` edges, which are then shuffled to hide it.
pub fn matchable(order: u32, edges: u64, rng: &mut Rng) -> SimpleGraph {
    let mut matching = DistinctEdges::default();
    for [u, v] in perfect_matching(order, rng) {
        matching.insert(u, v);
    }
    let mut graph = matching.fill(order, edges, rng);
    rng.shuffle(&mut graph.edges);
    graph
}

/// A random spanning tree, filled up to `edges` edges.
pub fn connected(order: u32, edges: u64, rng: &mut Rng) -> SimpleGraph {
    let mut tree = DistinctEdges::default();
    for vertex in 1..order {
        tree.insert(rng.below(vertex), vertex);
    }
    tree.fill(order, edges, rng)
}

/// Connected graphs of average degree 3 on 1,000 vertices each, and one on those left over.
pub fn components(order: u32, rng: &mut Rng) -> SimpleGraph {
    const PART: u32 = 1000;
    let mut edges = Vec::new();
    for first in (0..order).step_by(PART as usize) {
        let size = PART.min(order - first);
        let part = connected(size, u64::from(size) * 3 / 2, rng);
        edges.extend(part.edges.iter().map(|edge| edge.map(|end| first + end)));
    }
    SimpleGraph { order, edges }
}

/// A graph in which every vertex has `degree`, which is below `order`; not both are odd.
pub fn regular(order: u32, degree: u32, rng: &mut Rng) -> SimpleGraph {
    // Pairing stalls on a nearly complete graph, so there we draw the missing edges instead.
    let missing = order - 1 - degree;
    let edges = if missing < degree {
        let absent = pair_ends(order, missing, rng).set;
        let all = (0..order).flat_map(|u| (u + 1..order).map(move |v| [u, v]));
        all.filter(|edge| !absent.contains(edge)).collect()
    } else {
        pair_ends(order, degree, rng).list
    };
    SimpleGraph { order, edges }
}

/// Pairs `degree` loose ends at every vertex. Ends that would make a loop or a repeat are
/// paired again, together with those of one edge taken apart so that they cannot get stuck.
fn pair_ends(order: u32, degree: u32, rng: &mut Rng) -> DistinctEdges {
    let mut edges = DistinctEdges::default();
    let mut loose: Vec<u32> = (0..order * degree).map(|end| end / degree).collect();
    while !loose.is_empty() {
        if !edges.list.is_empty() {
            loose.extend(edges.remove_random(rng));
        }
        rng.shuffle(&mut loose);
        let refused = loose
            .chunks(2)
            .filter(|ends| !edges.insert(ends[0], ends[1]));
        loose = refused.flatten().copied().collect();
    }
    edges
}

/// A tenth of the vertices are a barrier. The others form triangles and single vertices in turn,
/// and each has two draws of a neighbour in the barrier, so about 35% stay unmatched.
pub fn unmatched(order: u32, rng: &mut Rng) -> SimpleGraph {
    let barrier = order.div_ceil(10);
    let mut edges = DistinctEdges::default();
    for vertex in barrier..order {
        let place = (vertex - barrier) % 4;
        if place < 3 {
            for earlier in vertex - place..vertex {
                edges.insert(earlier, vertex);
            }
        }
        for _ in 0..2 {
            edges.insert(rng.below(barrier), vertex);
        }
    }
    let edges = edges.list;
    SimpleGraph { order, edges }
}

/// Every vertex is joined to one of the first ten, on top of a random graph of average degree 2.
pub fn hubs(order: u32, rng: &mut Rng) -> SimpleGraph {
    const HUBS: u32 = 10;
    let mut edges = DistinctEdges::default();
    for vertex in HUBS..order {
        edges.insert(rng.below(HUBS), vertex);
    }
    let count = edges.list.len() as u64 + u64::from(order);
    edges.fill(order, count, rng)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_possible_degree_gives_a_simple_regular_graph() {
        let rng = &mut Rng::new(1);
        for order in 1..=30_u32 {
            for degree in (0..order).filter(|degree| (order * degree).is_multiple_of(2)) {
                let graph = regular(order, degree, rng);
                assert_eq!(graph.degrees(|| true), vec![degree; order as usize]);
                let mut distinct = DistinctEdges::default();
                assert!(graph.edges.iter().all(|&[u, v]| distinct.insert(u, v)));
            }
        }
    }
}
