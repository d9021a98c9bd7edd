//! Matchings and degree-constrained subgraphs as edge CSPs.
//!
//! In every instance built here, variable `i` is edge `i`, constraint `v` is vertex `v`, and a
//! vertex lists its edges in increasing order. [`Labeling::assignment`](crate::Labeling::assignment)
//! gives the chosen edges.

use dmatroid::{CountSet, Relation};

use crate::{BuildError, Instance, Var};

/// An undirected graph on the vertices `0..vertex_count`. A loop adds 2 to its vertex's degree.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    vertex_count: usize,
    edges: Vec<[u32; 2]>,
}

impl Graph {
    /// The graph with these edges, which keep their order.
    pub fn new(vertex_count: usize, edges: Vec<[u32; 2]>) -> Result<Self, BuildError> {
        if vertex_count.max(2 * edges.len()) > Instance::LIMIT {
            return Err(BuildError::TooLarge);
        }
        let mut ends = edges.as_flattened().iter().map(|&vertex| vertex as usize);
        match ends.find(|&vertex| vertex >= vertex_count) {
            Some(vertex) => Err(BuildError::UnknownVertex {
                vertex,
                vertex_count,
            }),
            None => Ok(Self {
                vertex_count,
                edges,
            }),
        }
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The edges.
    pub fn edges(&self) -> &[[u32; 2]] {
        &self.edges
    }

    /// The instance whose optimal labelings give the largest subgraphs with degrees at most
    /// `capacity`; a capacity of 1 gives the maximum matchings.
    ///
    /// Each vertex takes exactly `min(capacity, degree)` of its ports. The sum of those numbers is
    /// twice the chosen edges plus the inconsistent ones.
    pub fn matching_instance(&self, capacity: usize) -> Instance {
        self.instance(|_, degree| Relation::exactly(degree, capacity.min(degree)))
    }

    /// The instance whose solutions are the subgraphs in which each vertex `v` has a degree in
    /// `degrees(v)`.
    pub fn factor_instance<'a>(&self, mut degrees: impl FnMut(usize) -> &'a CountSet) -> Instance {
        self.instance(|vertex, degree| Relation::count(degree, degrees(vertex)))
    }

    fn instance(&self, mut relation: impl FnMut(usize, usize) -> Relation) -> Instance {
        let mut scopes = vec![Vec::new(); self.vertex_count];
        for (edge, ends) in self.edges.iter().enumerate() {
            ends.iter()
                .for_each(|&end| scopes[end as usize].push(Var::new(edge)));
        }
        let mut instance = Instance::new();
        for (vertex, scope) in scopes.into_iter().enumerate() {
            instance
                .add(relation(vertex, scope.len()), scope)
                .expect("sizes were checked");
        }
        instance
    }
}
