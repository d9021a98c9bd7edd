//! Degree sets around a hidden subgraph, so that a factor exists.

use std::io::{self, Write};

use super::graph::SimpleGraph;
use super::rng::Rng;

/// The degrees that a vertex may have, given its degree d in the hidden subgraph.
#[derive(Clone, Copy, Debug, clap::ValueEnum)]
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

/// Hides each edge in the subgraph with probability 1/2, and writes a `VERTEX SET` line for each
/// vertex. Degrees that the vertex cannot have are left out.
pub fn write_degree_sets(
    graph: &SimpleGraph,
    shape: Shape,
    rng: &mut Rng,
    out: &mut dyn Write,
) -> io::Result<()> {
    let hidden = graph.degrees(|| rng.below(2) == 0);
    for (vertex, (hidden, most)) in hidden.into_iter().zip(graph.degrees(|| true)).enumerate() {
        let offsets = shape.offsets(rng).iter();
        let degrees = offsets.filter_map(|&offset| hidden.checked_add_signed(offset));
        let possible = degrees.filter(|&degree| degree <= most);
        let set: Vec<String> = possible.map(|degree| degree.to_string()).collect();
        writeln!(out, "{} {}", vertex + 1, set.join(","))?;
    }
    Ok(())
}
