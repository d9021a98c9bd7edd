//! Graphs from the `petgraph` crate.

use petgraph::visit::{EdgeRef, IntoEdgeReferences, NodeIndexable};

use super::Graph;
use crate::BuildError;

impl Graph {
    /// The same graph, with direction ignored. Vertex `v` is `graph.from_index(v)`, and edge `i` is
    /// the `i`th of `graph.edge_references()`. Needs the feature `petgraph`.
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
        graph: impl IntoEdgeReferences + NodeIndexable,
    ) -> Result<Self, BuildError> {
        // A graph with an index that does not fit is refused for its size.
        let edges = graph.edge_references();
        let edges =
            edges.map(|edge| [edge.source(), edge.target()].map(|v| graph.to_index(v) as u32));
        Self::new(graph.node_bound(), edges.collect())
    }
}
