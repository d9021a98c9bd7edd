//! The families of single graphs, with their options.

use clap::builder::RangedI64ValueParser;

use super::graph::{SimpleGraph, pairs};
use super::plane::{self, Triangulation};
use super::rng::Rng;
use super::{patterns, random};
use crate::error::{Error, Result};

/// The largest size that can be asked for, and the most edges that a degree may ask for.
const LIMIT: u32 = 100_000_000;

/// Reads a size that is at least `least`.
pub fn size_from(least: u32) -> RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(i64::from(least)..=LIMIT.into())
}

#[derive(clap::Subcommand)]
pub enum GraphFamily {
    /// A uniform random graph
    Random(WithDegree<3>),
    /// A random spanning tree plus random edges
    Connected(WithDegree<4>),
    /// A random graph with all degrees 3
    Cubic(Vertices<4>),
    /// A random graph with all degrees equal
    Regular {
        #[command(flatten)]
        vertices: Vertices<1>,
        /// The degree of every vertex
        #[arg(long)]
        degree: u32,
    },
    /// A random graph of odd order that has about half of all possible edges
    Dense {
        /// The number of edges
        #[arg(value_parser = size_from(1))]
        edges: u32,
        #[command(flatten)]
        labels: Labels,
    },
    /// A square grid with some of its vertices removed
    Grid {
        #[command(flatten)]
        vertices: Vertices<1>,
        /// How many vertices in a hundred to remove
        #[arg(long, value_name = "PERCENT", default_value_t = 2)]
        #[arg(value_parser = clap::value_parser!(u32).range(..100))]
        removed: u32,
    },
    /// Random points in a square, joined when they are close
    Geometric(WithDegree<6>),
    /// The Delaunay graph of random points in a square
    Delaunay(Vertices<3>),
    /// A chain of triangles, each joined to the next by an edge
    Triangles(Vertices<1>),
    /// A cycle, rounded up to odd order
    OddCycle(Vertices<3>),
    /// Blossoms nested as deeply as they can be, rounded up to odd order
    Nested(Vertices<1>),
    /// A graph in which about 35% of the vertices stay unmatched
    Unmatched(Vertices<1>),
    /// A sparse random graph with ten vertices of huge degree
    Hubs(Vertices<1>),
    /// One vertex joined to all the others
    Star(Vertices<1>),
    /// Many components of 1,000 vertices each
    Components(Vertices<1>),
}

impl GraphFamily {
    pub fn draw(self, rng: &mut Rng) -> Result<SimpleGraph> {
        Ok(match self {
            Self::Random(options) => options.draw(rng, random::uniform)?,
            Self::Connected(options) => options.draw(rng, random::connected)?,
            Self::Cubic(vertices) => regular(&vertices, 3, rng)?,
            Self::Regular { vertices, degree } => regular(&vertices, degree, rng)?,
            Self::Dense { edges, labels } => labels.apply(random::dense(edges, rng), rng),
            Self::Grid { vertices, removed } => {
                vertices.draw(rng, |cells, rng| patterns::grid(cells, removed, rng))
            }
            Self::Geometric(options) => options.draw(rng, |order, _, rng| {
                plane::geometric(order, options.degree.degree, rng)
            })?,
            Self::Delaunay(vertices) => {
                vertices.draw(rng, |order, rng| Triangulation::new(order, rng).graph())
            }
            Self::Triangles(vertices) => vertices.draw(rng, |order, _| patterns::triangles(order)),
            Self::OddCycle(vertices) => vertices.draw(rng, |order, _| patterns::cycle(order | 1)),
            Self::Nested(vertices) => vertices.draw(rng, |order, _| patterns::nested(order | 1)),
            Self::Unmatched(vertices) => vertices.draw(rng, random::unmatched),
            Self::Hubs(vertices) => vertices.draw(rng, random::hubs),
            Self::Star(vertices) => vertices.draw(rng, |order, _| patterns::star(order)),
            Self::Components(vertices) => vertices.draw(rng, random::components),
        })
    }
}

fn regular<const LEAST: u32>(
    vertices: &Vertices<LEAST>,
    degree: u32,
    rng: &mut Rng,
) -> Result<SimpleGraph> {
    let order = vertices.vertices;
    let ends = u64::from(order) * u64::from(degree);
    if degree >= order || ends % 2 == 1 {
        return Err(Error::usage(format_args!(
            "no graph on {order} vertices has all degrees {degree}: the degree must be below \
             the number of vertices, and one of the two must be even"
        )));
    }
    within_limit(ends / 2)?;
    Ok(vertices.draw(rng, |order, rng| random::regular(order, degree, rng)))
}

fn within_limit(edges: u64) -> Result<u64> {
    if edges > LIMIT.into() {
        let message = format_args!("this degree gives {edges} edges, and the limit is {LIMIT}");
        return Err(Error::usage(message));
    }
    Ok(edges)
}

#[derive(clap::Args)]
pub struct Labels {
    /// Rename the vertices and reorder the edges at random
    #[arg(long)]
    shuffle: bool,
}

impl Labels {
    fn apply(&self, mut graph: SimpleGraph, rng: &mut Rng) -> SimpleGraph {
        if self.shuffle {
            graph.shuffle(rng);
        }
        graph
    }
}

// The options of a graph on at least `LEAST` vertices.
#[derive(clap::Args)]
pub struct Vertices<const LEAST: u32> {
    /// The number of vertices
    #[arg(value_parser = size_from(LEAST))]
    vertices: u32,
    #[command(flatten)]
    labels: Labels,
}

impl<const LEAST: u32> Vertices<LEAST> {
    /// Calls `family` with the number of vertices, and shuffles its graph if asked to.
    pub fn draw(
        &self,
        rng: &mut Rng,
        family: impl FnOnce(u32, &mut Rng) -> SimpleGraph,
    ) -> SimpleGraph {
        self.labels.apply(family(self.vertices, rng), rng)
    }
}

#[derive(clap::Args)]
pub struct AverageDegree<const DEFAULT: u32> {
    /// The average degree
    #[arg(long, default_value = DEFAULT.to_string())]
    degree: f64,
}

impl<const DEFAULT: u32> AverageDegree<DEFAULT> {
    /// The number of edges that gives this average, or that of the complete graph if it is less.
    pub fn edges(&self, order: u32) -> Result<u64> {
        if self.degree.is_nan() || self.degree < 0.0 {
            return Err(Error::usage("--degree must be a number that is at least 0"));
        }
        let edges = (f64::from(order) * self.degree / 2.0).round() as u64;
        within_limit(edges.min(pairs(order)))
    }
}

// The options of a graph whose average degree is `DEFAULT` unless another is given.
#[derive(clap::Args)]
pub struct WithDegree<const DEFAULT: u32> {
    #[command(flatten)]
    vertices: Vertices<1>,
    #[command(flatten)]
    degree: AverageDegree<DEFAULT>,
}

impl<const DEFAULT: u32> WithDegree<DEFAULT> {
    /// As [`Vertices::draw`], and `family` also gets the number of edges.
    fn draw(
        &self,
        rng: &mut Rng,
        family: impl FnOnce(u32, u64, &mut Rng) -> SimpleGraph,
    ) -> Result<SimpleGraph> {
        let edges = self.degree.edges(self.vertices.vertices)?;
        Ok((self.vertices).draw(rng, |order, rng| family(order, edges, rng)))
    }
}
