//! Graphs from the `petgraph` crate.

use petgraph::visit::{
    EdgeRef, GraphProp, IntoEdgeReferences, IntoNeighbors, IntoNodeIdentifiers, NodeIndexable,
};

use super::Graph;
use crate::{BuildError, Instance};

impl Graph {
    /// The same graph, with direction ignored. Needs the feature `petgraph`.
    ///
    /// Vertices are the nodes in the order of their indices, so vertex `v` is `graph.from_index(v)`
    /// unless removed nodes have left holes. Edges are in the order of `graph.edge_references()`.
    /// An undirected `Csr` lists each edge from both ends, and it is taken from the lower one.
    ///
    /// ```
    /// use edgecsp_core::graph::Graph;
    /// use petgraph::graph::UnGraph;
    ///
    /// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
    /// assert_eq!(Graph::from_petgraph(&path)?.maximum_matching(1)?, [0, 2]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn from_petgraph(
        graph: impl IntoEdgeReferences + IntoNodeIdentifiers + IntoNeighbors + NodeIndexable + GraphProp,
    ) -> Result<Self, BuildError> {
        if graph.node_bound() > Instance::LIMIT {
            return Err(BuildError::TooLarge);
        }
        let mut indices = Vec::from_iter(graph.node_identifiers().map(|node| graph.to_index(node)));
        indices.sort_unstable();
        // An edge to a node that is not listed is refused as an unknown vertex.
        let mut vertex_of = vec![u32::MAX; graph.node_bound()];
        for (&index, vertex) in indices.iter().zip(0..) {
            vertex_of[index] = vertex;
        }
        let ends = graph
            .edge_references()
            .map(|edge| [edge.source(), edge.target()]);
        let mut edges = Vec::from_iter(ends.map(|ends| ends.map(|v| vertex_of[graph.to_index(v)])));

        // Loops aside, an undirected graph has two neighbour entries for each edge. If it has as
        // many edge references as that, it lists each edge twice.
        let others = |node| graph.neighbors(node).filter(|&other| other != node).count();
        let entries = || graph.node_identifiers().map(others).sum::<usize>();
        if !graph.is_directed() && entries() == edges.iter().filter(|[a, b]| a != b).count() {
            edges.retain(|[a, b]| a <= b);
        }
        Self::new(indices.len(), edges)
    }
}
