//! A small subgraph that is not planar.
//!
//! A breadth-first tree has short paths, and with a handful of the other edges, the chords, it is
//! usually not planar already. The tree is grown from where the planarity test failed. Near chords
//! find a local flaw, and a thin sample of all chords finds a handle. Each trial runs on the tree
//! cut down to the ends of its chords, so it costs their number and not the size of the graph.

use super::{Crossing, is_planar};
use crate::groups::{NONE, adjacency};
use crate::shrink::shrink;

/// A tree whose root is node 0 and whose parents come before their children.
struct Skeleton {
    parents: Vec<u32>,
    /// For each chord of the whole graph, its two nodes; stale for a chord that was cut away.
    chords: Vec<[u32; 2]>,
}

/// A [`Skeleton`] cut down to some chords.
struct Trial {
    node_count: usize,
    /// The edge from each node but the root to its parent, and then the chords.
    edges: Vec<[u32; 2]>,
}

impl Skeleton {
    /// Keeps the root, the ends of `chords` and the nodes where the paths between those fork.
    fn restrict(&self, chords: &[u32]) -> Trial {
        const KEPT: u8 = 2;
        let ends = chords.iter().map(|&chord| self.chords[chord as usize]);
        let mut branches = vec![0u8; self.parents.len()];
        ends.clone()
            .flatten()
            .for_each(|end| branches[end as usize] = KEPT);
        for node in (1..branches.len()).rev() {
            let parent = self.parents[node] as usize;
            branches[parent] = KEPT.min(branches[parent] + branches[node].min(1));
        }
        // The new number of each node, or of its nearest kept ancestor.
        let mut numbers = vec![0u32; branches.len()];
        let mut edges = Vec::new();
        for node in 1..branches.len() {
            numbers[node] = numbers[self.parents[node] as usize];
            if branches[node] == KEPT {
                edges.push([edges.len() as u32 + 1, numbers[node]]);
                numbers[node] = edges.len() as u32;
            }
        }
        let node_count = edges.len() + 1;
        edges.extend(ends.map(|ends| ends.map(|end| numbers[end as usize])));
        Trial { node_count, edges }
    }

    /// Cuts the skeleton down to `chords` if it is not planar with them alone.
    fn narrow_to(&mut self, chords: &[u32]) -> bool {
        let trial = self.restrict(chords);
        if is_planar(trial.node_count, &trial.edges) {
            return false;
        }
        let (tree, ends) = trial.edges.split_at(trial.node_count - 1);
        self.parents.truncate(1);
        self.parents.extend(tree.iter().map(|edge| edge[1]));
        for (&chord, &ends) in chords.iter().zip(ends) {
            self.chords[chord as usize] = ends;
        }
        true
    }
}

/// The edges of a subgraph that is not planar, in a graph whose test ended in `crossing`.
pub(crate) fn nonplanar_subgraph(
    vertex_count: usize,
    edges: &[[u32; 2]],
    crossing: Crossing,
) -> Vec<u32> {
    let (mut skeleton, mut tree_edges, chord_edges) = grow(vertex_count, edges, crossing.vertex);
    let (parents, ends) = (skeleton.parents.clone(), skeleton.chords.clone());

    let total = chord_edges.len() as u64;
    // Multiples of the golden ratio spread the smallest ranks evenly over the chords.
    let rank = |chord: u64| ((chord.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) * total) >> 32;
    let mut size = 16;
    let mut chords = loop {
        // Far chords come first, since `shrink` prefers to drop what comes first.
        let chosen = (0..total)
            .rev()
            .filter(|&chord| chord.min(rank(chord)) < size);
        let chosen: Vec<u32> = chosen.map(|chord| chord as u32).collect();
        if skeleton.narrow_to(&chosen) || size >= total {
            break chosen;
        }
        size *= 4;
    };
    let budget = 32 * chords.len() + (1 << 20);
    shrink(&mut chords, budget, |rest| skeleton.narrow_to(rest));

    let mut subgraph = Vec::new();
    for chord in chords {
        subgraph.push(chord_edges[chord as usize]);
        for mut node in ends[chord as usize].map(|end| end as usize) {
            while tree_edges[node] != NONE {
                subgraph.push(std::mem::replace(&mut tree_edges[node], NONE));
                node = parents[node] as usize;
            }
        }
    }
    subgraph
}

/// The breadth-first tree from `root`, the edge above each node, and the edge of each chord.
fn grow(vertex_count: usize, edges: &[[u32; 2]], root: u32) -> (Skeleton, Vec<u32>, Vec<u32>) {
    let neighbours = adjacency(vertex_count, edges);
    let mut nodes = vec![NONE; vertex_count];
    let mut vertices = vec![root];
    nodes[root as usize] = 0;
    let mut skeleton = Skeleton {
        parents: vec![0],
        chords: Vec::new(),
    };
    let (mut tree_edges, mut chord_edges) = (vec![NONE], Vec::new());
    let mut node = 0;
    while let Some(&vertex) = vertices.get(node as usize) {
        for &(neighbour, dart) in neighbours.get(vertex) {
            let other = &mut nodes[neighbour as usize];
            if *other == NONE {
                *other = vertices.len() as u32;
                vertices.push(neighbour);
                skeleton.parents.push(node);
                tree_edges.push(dart / 2);
            } else if *other < node && tree_edges[node as usize] != dart / 2 {
                skeleton.chords.push([node, *other]);
                chord_edges.push(dart / 2);
            }
        }
        node += 1;
    }
    (skeleton, tree_edges, chord_edges)
}
