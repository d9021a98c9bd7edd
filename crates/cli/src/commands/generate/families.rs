//! The arguments of the families of single graphs.

use clap::builder::RangedI64ValueParser;
use edgecsp_generate::{Error, Family, Generator, MAX_SIZE, SimpleGraph};

/// Reads a size that is at least `least`.
pub fn size_from(least: u32) -> RangedI64ValueParser<u32> {
    clap::value_parser!(u32).range(i64::from(least)..=MAX_SIZE.into())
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
    pub fn draw(self, generator: Generator) -> Result<SimpleGraph, Error> {
        let (family, (size, shuffle)) = match self {
            Self::Random(with) => with.parts(|degree| Family::Random { degree }),
            Self::Connected(with) => with.parts(|degree| Family::Connected { degree }),
            Self::Geometric(with) => with.parts(|degree| Family::Geometric { degree }),
            Self::Cubic(vertices) => (Family::Regular { degree: 3 }, vertices.parts()),
            Self::Regular { vertices, degree } => (Family::Regular { degree }, vertices.parts()),
            Self::Dense { edges, labels } => (Family::Dense, (edges, labels.shuffle)),
            Self::Grid { vertices, removed } => (Family::Grid { removed }, vertices.parts()),
            Self::Delaunay(vertices) => (Family::Delaunay, vertices.parts()),
            Self::Triangles(vertices) => (Family::Triangles, vertices.parts()),
            Self::OddCycle(vertices) => (Family::OddCycle, vertices.parts()),
            Self::Nested(vertices) => (Family::Nested, vertices.parts()),
            Self::Unmatched(vertices) => (Family::Unmatched, vertices.parts()),
            Self::Hubs(vertices) => (Family::Hubs, vertices.parts()),
            Self::Star(vertices) => (Family::Star, vertices.parts()),
            Self::Components(vertices) => (Family::Components, vertices.parts()),
        };
        generator.shuffle(shuffle).graph(family, size)
    }
}

#[derive(clap::Args)]
pub struct Labels {
    /// Rename the vertices and reorder the edges at random
    #[arg(long)]
    shuffle: bool,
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
    /// The number of vertices, and whether to shuffle them.
    pub fn parts(&self) -> (u32, bool) {
        (self.vertices, self.labels.shuffle)
    }
}

#[derive(clap::Args)]
pub struct AverageDegree<const DEFAULT: u32> {
    /// The average degree
    #[arg(long, default_value = DEFAULT.to_string())]
    pub degree: f64,
}

// The options of a graph whose average degree is `DEFAULT` unless another is given.
#[derive(clap::Args)]
pub struct WithDegree<const DEFAULT: u32> {
    #[command(flatten)]
    vertices: Vertices<1>,
    #[command(flatten)]
    average: AverageDegree<DEFAULT>,
}

impl<const DEFAULT: u32> WithDegree<DEFAULT> {
    fn parts(&self, family: fn(f64) -> Family) -> (Family, (u32, bool)) {
        (family(self.average.degree), self.vertices.parts())
    }
}
