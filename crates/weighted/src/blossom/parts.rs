//! Splits a network into groups of components, each renumbered in compact clusters.
//!
//! Neighbours then lie close together in memory, as far as the graph allows. The groups do not
//! depend on the number of threads, so neither does the answer.

use std::collections::VecDeque;

use edgecsp_core::collections::Groups;
use prefetch_index::prefetch_index;

use super::{End, Network};

/// Small components are grouped until they have this many vertices and edges together.
pub(super) const GROUP_SIZE: usize = 1 << 14;
/// A cluster has 2^this many vertices, and fits in a core's own cache.
pub(super) const CLUSTER_BITS: u32 = 12;
const UNSEEN: u32 = u32::MAX;
const QUEUED: u32 = u32::MAX - 1;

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

/// The incidences of each vertex.
struct Adjacency(Groups<Incidence>);

impl Adjacency {
    fn new(network: &Network) -> Self {
        let ends = network.edges.as_flattened();
        let vertex = |index: usize| ends[index].vertex();
        let incidence = |index: usize| Incidence {
            packed: (index as u32) << 1 | u32::from(ends[index].is_negated()),
            other: ends[index ^ 1],
        };
        let vertex_count = network.counts.len();
        Self(Groups::prefetching(
            vertex_count,
            ends.len(),
            vertex,
            incidence,
        ))
    }

    #[inline]
    fn prefetch(&self, queue: &VecDeque<u32>, renumbered: &[u32]) {
        if queue.len() > 12 {
            prefetch_index(self.0.starts(), queue[12] as usize);
            let start = self.0.starts()[queue[6] as usize] as usize;
            prefetch_index(self.0.items(), start);
            prefetch_index(self.0.items(), start + 7);
            for incidence in self.of(queue[2]).iter().take(16) {
                prefetch_index(renumbered, incidence.other.vertex().unwrap_or(0));
            }
        }
    }

    fn of(&self, vertex: u32) -> &[Incidence] {
        self.0.get(vertex as usize)
    }
}

/// Every vertex is in one part, and so is every edge that meets a vertex.
pub(super) fn split(network: &Network, group_size: usize) -> Vec<Part> {
    if network.counts.len() <= 1 << CLUSTER_BITS && network.edges.len() >= 4 * GROUP_SIZE {
        return vec![Part::whole(network)];
    }
    let adjacency = Adjacency::new(network);
    let mut renumbered = vec![UNSEEN; network.counts.len()];
    let (mut parts, mut part) = (Vec::new(), Part::default());
    for first in 0..network.counts.len() {
        if renumbered[first] != UNSEEN {
            continue;
        }
        if part.vertices.len() + part.edges.len() >= group_size {
            parts.push(std::mem::take(&mut part));
        }
        part.add_component(first as u32, &adjacency, &mut renumbered);
    }
    parts.push(part);
    for part in &mut parts {
        let vertices = part.vertices.iter();
        part.network.counts = vertices.map(|&v| network.counts[v as usize]).collect();
    }
    parts
}

impl Part {
    /// A dense network that is no larger than a cluster gains nothing from new numbers.
    fn whole(network: &Network) -> Self {
        let ends = |edge: &u32| network.edges[*edge as usize];
        let mut edges: Vec<u32> = (0..network.edges.len() as u32).collect();
        edges.retain(|edge| ends(edge) != [End::FREE; 2]);
        Self {
            network: Network {
                counts: network.counts.clone(),
                edges: edges.iter().map(ends).collect(),
            },
            vertices: (0..network.counts.len() as u32).collect(),
            edges,
        }
    }

    /// Grows one cluster after another, each from a vertex that an earlier one left on its rim.
    fn add_component(&mut self, first: u32, adjacency: &Adjacency, renumbered: &mut [u32]) {
        let (mut seeds, mut queue) = (VecDeque::from([first]), VecDeque::new());
        while let Some(seed) = seeds.pop_front() {
            if renumbered[seed as usize] == UNSEEN {
                queue.push_back(seed);
            }
            while let Some(vertex) = queue.pop_front() {
                adjacency.prefetch(&queue, renumbered);
                self.add_vertex(vertex, adjacency, renumbered, &mut queue);
                if self.vertices.len().is_multiple_of(1 << CLUSTER_BITS) {
                    queue.iter().for_each(|&v| renumbered[v as usize] = UNSEEN);
                    seeds.extend(queue.drain(..));
                }
            }
        }
    }

    /// Numbers `vertex`, lists its edges to the vertices before it, and queues its new neighbours.
    #[inline]
    fn add_vertex(
        &mut self,
        vertex: u32,
        adjacency: &Adjacency,
        renumbered: &mut [u32],
        queue: &mut VecDeque<u32>,
    ) {
        let number = self.vertices.len();
        renumbered[vertex as usize] = number as u32;
        self.vertices.push(vertex);
        for &Incidence { packed, other } in adjacency.of(vertex) {
            let is_second_end = packed & 2 != 0;
            let there = match other.vertex().map(|v| (v as u32, &mut renumbered[v])) {
                None => End::FREE,
                Some((neighbour, state @ &mut UNSEEN)) => {
                    *state = QUEUED;
                    queue.push_back(neighbour);
                    continue;
                }
                Some((_, &mut QUEUED)) => continue,
                Some((neighbour, _)) if neighbour == vertex && is_second_end => continue,
                Some((_, &mut earlier)) => End::new(earlier as usize, other.is_negated()),
            };
            let here = End::new(number, packed & 1 != 0);
            let ends = if is_second_end {
                [there, here]
            } else {
                [here, there]
            };
            self.network.edges.push(ends);
            self.edges.push(packed >> 2);
        }
    }
}
