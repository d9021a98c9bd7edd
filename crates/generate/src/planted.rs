//! Degree sets around a hidden subgraph, so that a factor exists.

use std::io::{self, Write};

use crate::graph::SimpleGraph;
use crate::rng::Rng;

/// The degrees that a vertex may have, given its degree d in the hidden subgraph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shape {
    /// {d}
    Exact,
    /// {d, d+2}
    Pair,
    /// {d, d+2, d+3}
    Above,
    /// {d-3, d-1, d}
    Below,
    /// One of the other four at each vertex
    Mixed,
}

impl Shape {
    fn offsets(self, rng: &mut Rng) -> &'static [i32] {
        match self {
            Self::Exact => &[0],
            Self::Pair => &[0, 2],
            Self::Above => &[0, 2, 3],
            Self::Below => &[-3, -1, 0],
            Self::Mixed => {
                let shapes = [Self::Exact, Self::Pair, Self::Above, Self::Below];
                rng.choose(&shapes).offsets(rng)
            }
        }
    }
}

/// The degrees that each vertex of a graph may have.
#[derive(Clone, Debug)]
pub struct DegreeSets(pub(crate) Vec<Vec<u32>>);

impl DegreeSets {
    pub(crate) fn new(graph: &SimpleGraph, shape: Shape, rng: &mut Rng) -> Self {
        Self::around_hidden(graph, |_, rng| shape.offsets(rng), rng)
    }

    /// Hides each edge in a subgraph with probability 1/2, and adds each vertex's `offsets` to its
    /// hidden degree. Degrees that a vertex cannot have are left out.
    pub(crate) fn around_hidden(
        graph: &SimpleGraph,
        offsets: impl Fn(usize, &mut Rng) -> &'static [i32],
        rng: &mut Rng,
    ) -> Self {
        let (hidden, most) = (graph.degrees(|| rng.below(2) == 0), graph.degrees(|| true));
        let set = |vertex: usize| {
            let offsets = offsets(vertex, rng).iter();
            let degrees = offsets.filter_map(|&offset| hidden[vertex].checked_add_signed(offset));
            degrees.filter(|&degree| degree <= most[vertex]).collect()
        };
        Self((0..hidden.len()).map(set).collect())
    }

    /// The set of each vertex, in increasing order.
    pub fn iter(&self) -> impl Iterator<Item = &[u32]> {
        self.0.iter().map(Vec::as_slice)
    }

    /// Writes a `VERTEX SET` line for each vertex, numbered from 1.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        for (set, vertex) in self.iter().zip(1_u32..) {
            let set: Vec<String> = set.iter().map(u32::to_string).collect();
            writeln!(out, "{vertex} {}", set.join(","))?;
        }
        Ok(())
    }
}
