#![doc = include_str!("../README.md")]

mod constraints;
mod crowded;
mod error;
mod family;
mod graph;
mod nearest;
mod patterns;
mod plane;
mod planted;
mod random;
mod rng;
mod weighted;

pub use constraints::{Parity, Tables};
pub use error::{Error, MAX_SIZE};
pub use family::Family;
pub use graph::SimpleGraph;
pub use plane::Triangulation;
pub use planted::{DegreeSets, Shape};
pub use weighted::{WeightedFamily, WeightedGraph};

use error::{edges_for, size_from};
use rng::Rng;

/// A seed, and the options that all families share. Every call starts from the seed afresh.
#[derive(Clone, Copy, Debug)]
pub struct Generator {
    seed: u64,
    shuffle: bool,
}

impl Generator {
    /// The generator with this seed.
    pub fn new(seed: u64) -> Self {
        Self {
            seed,
            shuffle: false,
        }
    }

    /// Whether [`graph`](Self::graph) and [`planted`](Self::planted) rename the vertices and
    /// reorder the edges at random. They do not by default.
    #[must_use]
    pub fn shuffle(self, shuffle: bool) -> Self {
        Self { shuffle, ..self }
    }

    /// A graph of `family`. `size` is its number of vertices, unless the family says otherwise.
    pub fn graph(&self, family: Family, size: u32) -> Result<SimpleGraph, Error> {
        self.draw(family, size, &mut Rng::new(self.seed))
    }

    /// A Delaunay graph, and degree sets of the given shape that some subgraph meets.
    pub fn planted(&self, vertices: u32, shape: Shape) -> Result<(SimpleGraph, DegreeSets), Error> {
        let rng = &mut Rng::new(self.seed);
        let graph = self.draw(Family::Delaunay, vertices, rng)?;
        let sets = DegreeSets::new(&graph, shape, rng);
        Ok((graph, sets))
    }

    /// A graph of `family` with its weights. The size is at least 16.
    pub fn weighted(&self, family: WeightedFamily, size: u32) -> Result<WeightedGraph, Error> {
        family.draw(size, &mut Rng::new(self.seed))
    }

    /// An endless sequence of uniform random graphs with the given average degree.
    pub fn random_graphs(
        &self,
        vertices: u32,
        degree: f64,
    ) -> Result<impl Iterator<Item = SimpleGraph> + use<>, Error> {
        let edges = edges_for(size_from(1, vertices)?, degree)?;
        let mut rng = Rng::new(self.seed);
        Ok(std::iter::repeat_with(move || {
            random::uniform(vertices, edges, &mut rng)
        }))
    }

    /// A Delaunay triangulation with its faces in random order.
    pub fn mesh(&self, vertices: u32) -> Result<Triangulation, Error> {
        let rng = &mut Rng::new(self.seed);
        let mut mesh = Triangulation::new(size_from(3, vertices)?, rng);
        mesh.shuffle_faces(rng);
        Ok(mesh)
    }

    /// An edge CSP on random even tables. With `planted` it has a solution.
    pub fn tables(&self, constraints: u32, planted: bool) -> Result<Tables, Error> {
        let count = size_from(1, constraints)?;
        Ok(Tables::new(count, 3..=8, planted, &mut Rng::new(self.seed)))
    }

    /// The same with tables of arity 4 and 5, which all have gadgets, and with a linear objective.
    pub fn weighted_tables(&self, constraints: u32, planted: bool) -> Result<Tables, Error> {
        let (count, rng) = (size_from(1, constraints)?, &mut Rng::new(self.seed));
        Ok(Tables::new(count, 4..=5, planted, rng).with_weights(rng))
    }

    fn draw(&self, family: Family, size: u32, rng: &mut Rng) -> Result<SimpleGraph, Error> {
        let mut graph = family.draw(size, rng)?;
        if self.shuffle {
            graph.shuffle(rng);
        }
        Ok(graph)
    }
}
