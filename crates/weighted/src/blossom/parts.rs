//! Splits a network into groups of components, each renumbered breadth first.
//!
//! Neighbours then lie close together in memory, as far as the graph allows. The groups do not
//! depend on the number of threads, so neither does the answer.

use prefetch_index::prefetch_index;

use super::{End, Network};

/// Small components are grouped until they have this many vertices and edges together.
const GROUP_SIZE: usize = 1 << 14;
const UNSEEN: u32 = u32::MAX;

/// Some components as a network of their own, with the original number of each vertex and edge.
#[derive(Default)]
pub(super) struct Part {
    pub network: Network,
    pub vertices: Vec<u32>,
    pub edges: Vec<u32>,
}

/// One end of an edge, seen from its vertex.
#[derive(Clone, Copy)]
struct Incidence {
    /// The edge, then a bit for which of its ends this is, then a bit for a negated end.
    packed: u32,
    other: End,
}

/// The incidences of vertex `v` are `incidences[starts[v]..starts[v + 1]]`.
struct Adjacency {
    starts: Vec<u32>,
    incidences: Vec<Incidence>,
}

impl Adjacency {
    fn new(network: &Network) -> Self {
        let ends = network.edges.as_flattened();
        // A counting sort: `starts[v + 1]` is in turn the degree, the first and the last place of v.
        let mut starts = vec![0_u32; network.counts.len() + 1];
        for vertex in ends.iter().filter_map(|end| end.vertex()) {
            starts[vertex + 1] += 1;
        }
        let mut total = 0;
        for start in &mut starts[1..] {
            total += std::mem::replace(start, total);
        }
        let (packed, other) = (0, End::FREE);
        let mut incidences = vec![Incidence { packed, other }; total as usize];
        for (index, end) in ends.iter().enumerate() {
            let ahead = |distance: usize| ends.get(index + distance)?.vertex();
            if let (Some(near), Some(far)) = (ahead(24), ahead(48)) {
                prefetch_index(&starts, far + 1);
                prefetch_index(&incidences, starts[near + 1] as usize);
            }
            if let Some(vertex) = end.vertex() {
                incidences[starts[vertex + 1] as usize] = Incidence {
                    packed: (index as u32) << 1 | u32::from(end.is_negated()),
                    other: ends[index ^ 1],
                };
                starts[vertex + 1] += 1;
            }
        }
        Self { starts, incidences }
    }

    fn of(&self, vertex: u32) -> &[Incidence] {
        let vertex = vertex as usize;
        &self.incidences[self.starts[vertex] as usize..self.starts[vertex + 1] as usize]
    }
}

/// Every vertex is in one part, and so is every edge that meets a vertex.
pub(super) fn split(network: &Network) -> Vec<Part> {
    let adjacency = Adjacency::new(network);
    let mut renumbered = vec![UNSEEN; network.counts.len()];
    let (mut parts, mut part) = (Vec::new(), Part::default());
    for first in 0..network.counts.len() {
        if renumbered[first] != UNSEEN {
            continue;
        }
        if part.vertices.len() + part.edges.len() >= GROUP_SIZE {
            parts.push(std::mem::take(&mut part));
        }
        part.add_component(first, &adjacency, &mut renumbered);
    }
    parts.push(part);
    for part in &mut parts {
        let vertices = part.vertices.iter();
        part.network.counts = vertices.map(|&v| network.counts[v as usize]).collect();
    }
    parts
}

impl Part {
    fn add_component(&mut self, first: usize, adjacency: &Adjacency, renumbered: &mut [u32]) {
        let mut current = self.vertices.len();
        self.number(first, renumbered);
        while let Some(&vertex) = self.vertices.get(current) {
            if let Some(&[near, _, _, _, middle, .., far]) =
                self.vertices.get(current + 4..current + 16)
            {
                prefetch_index(&adjacency.starts, far as usize);
                let start = adjacency.starts[middle as usize] as usize;
                prefetch_index(&adjacency.incidences, start);
                prefetch_index(&adjacency.incidences, start + 7);
                for incidence in adjacency.of(near).iter().take(16) {
                    prefetch_index(&*renumbered, incidence.other.vertex().unwrap_or(0));
                }
            }
            for &Incidence { packed, other } in adjacency.of(vertex) {
                let is_second_end = packed & 2 != 0;
                let neighbour = other.vertex().map(|v| self.number(v, renumbered));
                // Each edge is listed once, from the end that is reached first.
                if neighbour.is_some_and(|v| v < current || (v == current && is_second_end)) {
                    continue;
                }
                let here = End::new(current, packed & 1 != 0);
                let there = neighbour.map_or(End::FREE, |v| End::new(v, other.is_negated()));
                let ends = if is_second_end {
                    [there, here]
                } else {
                    [here, there]
                };
                self.network.edges.push(ends);
                self.edges.push(packed >> 2);
            }
            current += 1;
        }
    }

    /// The number of `vertex` in this part, which it joins if it is new.
    #[inline]
    fn number(&mut self, vertex: usize, renumbered: &mut [u32]) -> usize {
        if renumbered[vertex] == UNSEEN {
            renumbered[vertex] = self.vertices.len() as u32;
            self.vertices.push(vertex as u32);
        }
        renumbered[vertex] as usize
    }
}
