//! The families of single graphs.

use crate::error::{Error, edges_for, size_from, within_limit};
use crate::graph::SimpleGraph;
use crate::plane::{self, Triangulation};
use crate::rng::Rng;
use crate::{patterns, random};

/// A kind of graph, with all its parameters but the size.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Family {
    /// A uniform random graph.
    Random {
        /// The average degree.
        degree: f64,
    },
    /// A random spanning tree plus random edges.
    Connected {
        /// The average degree.
        degree: f64,
    },
    /// A random graph with all degrees equal.
    Regular {
        /// The degree of every vertex.
        degree: u32,
    },
    /// A random graph of odd order with about half of all possible edges. The size counts edges.
    Dense,
    /// A square grid with some of its vertices removed. The size counts those too.
    Grid {
        /// How many vertices in a hundred to remove.
        removed: u32,
    },
    /// Random points in a square, joined when they are close.
    Geometric {
        /// The average degree away from the rim.
        degree: f64,
    },
    /// The Delaunay graph of at least three random points in a square.
    Delaunay,
    /// A chain of triangles, each joined to the next by an edge.
    Triangles,
    /// A cycle on at least three vertices, rounded up to odd order.
    OddCycle,
    /// Blossoms nested as deeply as they can be, rounded up to odd order.
    Nested,
    /// A graph in which about 35% of the vertices stay unmatched.
    Unmatched,
    /// A sparse random graph with ten vertices of huge degree.
    Hubs,
    /// One vertex joined to all the others.
    Star,
    /// Many components of 1,000 vertices each.
    Components,
}

impl Family {
    pub(crate) fn draw(self, size: u32, rng: &mut Rng) -> Result<SimpleGraph, Error> {
        let least = match self {
            Self::Delaunay | Self::OddCycle => 3,
            _ => 1,
        };
        size_from(least, size)?;
        Ok(match self {
            Self::Random { degree } => random::uniform(size, edges_for(size, degree)?, rng),
            Self::Connected { degree } => random::connected(size, edges_for(size, degree)?, rng),
            Self::Regular { degree } => regular(size, degree, rng)?,
            Self::Dense => random::dense(size, rng),
            Self::Grid { removed: 100.. } => return Err(Error::Removed),
            Self::Grid { removed } => patterns::grid(size, removed, rng),
            Self::Geometric { degree } => {
                edges_for(size, degree)?;
                plane::geometric(size, degree, rng)
            }
            Self::Delaunay => Triangulation::new(size, rng).graph(),
            Self::Triangles => patterns::triangles(size),
            Self::OddCycle => patterns::cycle(size | 1),
            Self::Nested => patterns::nested(size | 1),
            Self::Unmatched => random::unmatched(size, rng),
            Self::Hubs => random::hubs(size, rng),
            Self::Star => patterns::star(size),
            Self::Components => random::components(size, rng),
        })
    }
}

fn regular(vertices: u32, degree: u32, rng: &mut Rng) -> Result<SimpleGraph, Error> {
    let ends = u64::from(vertices) * u64::from(degree);
    if degree >= vertices || ends % 2 == 1 {
        return Err(Error::NotRegular { vertices, degree });
    }
    within_limit(ends / 2)?;
    Ok(random::regular(vertices, degree, rng))
}

#[cfg(test)]
mod tests {
    use std::io;

    use super::*;

    #[test]
    fn requests_that_the_command_never_passes_on_are_refused_too() {
        let refusal = |family: Family, size| family.draw(size, &mut Rng::new(1)).unwrap_err();
        assert_eq!(refusal(Family::Star, 0), Error::Size { size: 0, least: 1 });
        assert_eq!(
            refusal(Family::OddCycle, 2),
            Error::Size { size: 2, least: 3 }
        );
        assert_eq!(refusal(Family::Grid { removed: 100 }, 9), Error::Removed);
        let too_wide = patterns::star(63).write_graph6(&mut io::sink());
        assert_eq!(too_wide.unwrap_err().kind(), io::ErrorKind::InvalidInput);
    }
}
