//! A plane graph as a planar instance with no constraint, so that every face is a gap.

use edgecsp_core::graph::Graph;
use edgecsp_core::{BuildError, Var};

use super::Reduction;
use crate::GraphEmbedding;
use crate::groups::NONE;

impl Reduction {
    /// The edges keep their numbers, and the root of each component is its first vertex.
    pub(crate) fn of_graph(graph: &Graph, embedding: &GraphEmbedding) -> Result<Self, BuildError> {
        let mut reduction = Self::empty(graph.vertex_count());
        let ends = |ends: &[u32; 2]| ends.map(|end| Var::new(end as usize));
        reduction.edges.extend(graph.edges().iter().map(ends));
        for darts in embedding.faces() {
            reduction.add_even(&Vec::from_iter(darts.iter().map(|dart| Var::new(dart / 2))))?;
        }

        // A dart at each vertex, until the vertex is reached.
        let (vertices, mut waiting) = (
            graph.edges().as_flattened(),
            vec![NONE; graph.vertex_count()],
        );
        (0..)
            .zip(vertices)
            .for_each(|(dart, &vertex)| waiting[vertex as usize] = dart);
        let mut reach = |vertex: usize| {
            Some(std::mem::replace(&mut waiting[vertex], NONE)).filter(|&dart| dart != NONE)
        };
        for root in 0..graph.vertex_count() {
            let mut pending = Vec::from_iter(reach(root));
            while let Some(first) = pending.pop().map(|dart| dart as usize) {
                let next = |&dart: &usize| {
                    Some(embedding.next_around_vertex(dart)).filter(|&next| next != first)
                };
                for dart in std::iter::successors(Some(first), next) {
                    if let Some(onward) = reach(vertices[dart ^ 1] as usize) {
                        reduction.forest.push(dart as u32);
                        pending.push(onward);
                    }
                }
            }
        }
        Ok(reduction)
    }
}
