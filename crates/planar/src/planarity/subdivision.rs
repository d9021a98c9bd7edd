//! From any subgraph that is not planar to a subdivision of K₅ or K₃,₃.
//!
//! By Kuratowski's theorem, that is what remains when no further edge can be dropped. A path
//! through vertices of degree 2 is kept or dropped as a whole, so the trials run on the paths.

use edgecsp_core::graph::Graph;
use edgecsp_core::{Stop, Stopped};

use super::{Crossing, is_planar, nonplanar_subgraph};
use crate::groups::adjacency;
use crate::shrink::shrink;

/// The two smallest graphs that are not planar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KuratowskiKind {
    /// Five vertices, each joined to all the others.
    K5,
    /// Three vertices, each joined to the same three others.
    K33,
}

/// A subgraph that proves a graph not planar: K₅ or K₃,₃, with paths in the place of its edges.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Kuratowski {
    /// Which of the two it is.
    pub kind: KuratowskiKind,
    /// The five or six vertices that the paths join. For K₃,₃, one side comes before the other.
    pub branch_vertices: Vec<u32>,
    /// The edges of all the paths, as increasing indices into the graph's edges.
    pub edges: Vec<usize>,
}

/// A graph in which no vertex has a degree below 3, and each edge stands for a path.
struct Paths {
    /// The graph's own number for each vertex, in increasing order.
    vertices: Vec<u32>,
    ends: Vec<[u32; 2]>,
    edges: Vec<Vec<u32>>,
}

impl Paths {
    /// The paths of the subgraph with these `edges`, without the trees that hang from it.
    fn new(graph: &Graph, edges: &[u32]) -> Self {
        let ends: Vec<[u32; 2]> = edges.iter().map(|&e| graph.edges()[e as usize]).collect();
        let around = adjacency(graph.vertex_count(), &ends);
        let all = 0..graph.vertex_count() as u32;
        let mut degrees: Vec<usize> = all.clone().map(|v| around.get(v).len()).collect();
        let mut is_used = vec![false; edges.len()];
        // Leaves `vertex` by an edge that has not been used, and returns the far end and the edge.
        let mut leave = |vertex: u32| {
            let mut darts = around.get(vertex).iter();
            let &(far, dart) = darts.find(|(_, dart)| !is_used[*dart as usize / 2])?;
            is_used[dart as usize / 2] = true;
            Some((far, edges[dart as usize / 2]))
        };
        for mut leaf in all.clone() {
            while degrees[leaf as usize] == 1
                && let Some((far, _)) = leave(leaf)
            {
                degrees[leaf as usize] = 0;
                degrees[far as usize] -= 1;
                leaf = far;
            }
        }

        let vertices: Vec<u32> = all.filter(|&v| degrees[v as usize] > 2).collect();
        let (mut ends, mut edges) = (Vec::new(), Vec::new());
        for (start, &vertex) in (0..).zip(&vertices) {
            let (mut at, mut path) = (vertex, Vec::new());
            while let Some((far, edge)) = leave(at) {
                path.push(edge);
                at = far;
                if let Ok(end) = vertices.binary_search(&far) {
                    ends.push([start, end as u32]);
                    edges.push(std::mem::take(&mut path));
                    at = vertex;
                }
            }
        }
        Self {
            vertices,
            ends,
            edges,
        }
    }

    /// Drops paths while `budget` lasts. Returns the edges left, and whether each path is needed.
    fn thin(&self, budget: usize) -> (Vec<u32>, bool) {
        let mut kept: Vec<usize> = (0..self.ends.len()).collect();
        let is_minimal = shrink(&mut kept, budget, |rest| {
            let ends: Vec<[u32; 2]> = rest.iter().map(|&path| self.ends[path]).collect();
            !is_planar(self.vertices.len(), &ends)
        });
        let edges = kept.iter().flat_map(|&path| &self.edges[path]);
        (edges.copied().collect(), is_minimal)
    }
}

impl Kuratowski {
    /// The subgraph of `graph`, whose planarity test ended in `crossing`.
    pub(crate) fn find(graph: &Graph, crossing: Crossing, stop: &Stop) -> Result<Self, Stopped> {
        let mut edges = nonplanar_subgraph(graph.vertex_count(), graph.edges(), crossing);
        // Each round joins the paths that the last one left in series, which makes trials cheaper.
        for effort in 5.. {
            stop.check()?;
            let paths = Paths::new(graph, &edges);
            let is_minimal;
            (edges, is_minimal) = paths.thin(paths.ends.len() << effort);
            if is_minimal {
                break;
            }
        }
        let paths = Paths::new(graph, &edges);
        let mut order: Vec<u32> = (0..paths.vertices.len() as u32).collect();
        order.sort_by_key(|&vertex| paths.ends.contains(&[0, vertex]));
        edges.sort_unstable();
        Ok(Self {
            kind: match order.len() {
                5 => KuratowskiKind::K5,
                _ => KuratowskiKind::K33,
            },
            branch_vertices: order.iter().map(|&v| paths.vertices[v as usize]).collect(),
            edges: edges.into_iter().map(|edge| edge as usize).collect(),
        })
    }
}
