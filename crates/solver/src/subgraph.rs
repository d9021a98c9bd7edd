//! The chosen edges of a graph.

use std::fmt;
use std::sync::OnceLock;

use edgecsp_core::collections::Groups;
use edgecsp_core::graph::{Graph, count_degrees};

/// A matching or a factor: some edges of a graph, with all its vertices.
#[derive(Clone)]
pub struct Subgraph {
    vertex_count: usize,
    edges: Vec<usize>,
    ends: Vec<[u32; 2]>,
    /// Built at the first question about a vertex.
    neighbours: OnceLock<Groups<u32>>,
}

impl Subgraph {
    /// The edges of `graph` whose values are true.
    pub(crate) fn new(graph: &Graph, values: &[bool]) -> Self {
        let edges = Vec::from_iter((0..values.len()).filter(|&edge| values[edge]));
        Self {
            vertex_count: graph.vertex_count(),
            ends: edges.iter().map(|&edge| graph.edges()[edge]).collect(),
            edges,
            neighbours: OnceLock::new(),
        }
    }

    /// Chosen pairs, which are edges of no stored graph.
    pub(crate) fn of_pairs(vertex_count: usize, ends: Vec<[u32; 2]>) -> Self {
        Self {
            vertex_count,
            edges: (0..ends.len()).collect(),
            ends,
            neighbours: OnceLock::new(),
        }
    }

    /// The chosen edges, as increasing indices into [`Graph::edges`], or for an assignment or a
    /// pairing into [`Pairing::pairs`](crate::Pairing::pairs).
    pub fn edges(&self) -> &[usize] {
        &self.edges
    }

    /// The two ends of each chosen edge.
    pub fn ends(&self) -> &[[u32; 2]] {
        &self.ends
    }

    /// The number of chosen edges.
    pub fn len(&self) -> usize {
        self.edges.len()
    }

    /// Whether no edge is chosen.
    pub fn is_empty(&self) -> bool {
        self.edges.is_empty()
    }

    /// The other end of each chosen edge at `vertex`. A loop counts twice.
    ///
    /// # Panics
    ///
    /// If the graph has no such vertex.
    pub fn neighbours(&self, vertex: usize) -> impl ExactSizeIterator<Item = usize> {
        assert!(vertex < self.vertex_count, "there is no vertex {vertex}");
        let neighbours = self.neighbours.get_or_init(|| {
            let ends = self.ends.as_flattened();
            let pairs = (0..ends.len()).map(|end| (ends[end] as usize, ends[end ^ 1]));
            Groups::new(self.vertex_count, pairs)
        });
        neighbours.get(vertex).iter().map(|&other| other as usize)
    }

    /// The vertex that `vertex` is matched to, if any.
    ///
    /// # Panics
    ///
    /// If the graph has no such vertex, or it has several [`neighbours`](Self::neighbours).
    pub fn mate(&self, vertex: usize) -> Option<usize> {
        let mut neighbours = self.neighbours(vertex);
        assert!(neighbours.len() <= 1, "vertex {vertex} has several mates");
        neighbours.next()
    }

    /// Whether `allows(vertex, degree)` holds at every vertex.
    pub(crate) fn has_degrees(&self, allows: impl Fn(usize, usize) -> bool) -> bool {
        let degrees = count_degrees(self.vertex_count, &self.ends);
        (degrees.iter().enumerate()).all(|(vertex, &degree)| allows(vertex, degree as usize))
    }
}

/// Prints the ends of the chosen edges.
impl fmt::Debug for Subgraph {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.ends.fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn edges_that_break_a_degree_are_noticed() {
        let path = Graph::from_edges([[0, 1], [1, 2]]).unwrap();
        let [one, both] = [false, true].map(|second| Subgraph::new(&path, &[true, second]));
        assert!(one.has_degrees(|_, degree| degree <= 1));
        assert!(!both.has_degrees(|_, degree| degree <= 1));
        assert!(!one.has_degrees(|_, degree| degree >= 1));
    }
}
