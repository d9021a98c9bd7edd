//! Graphs with integer weights, some of them with degree sets.
//!
//! No weight passes through floating point, so every platform writes the same bytes.

use std::io::{self, Write};

use crate::error::{Error, size_from, within_limit};
use crate::graph::SimpleGraph;
use crate::plane::{self, Point, SIDE, Triangulation};
use crate::planted::DegreeSets;
use crate::rng::Rng;
use crate::{crowded, nearest, random};

/// A family of weighted graphs. The size counts vertices, unless the family says otherwise.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "clap", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum WeightedFamily {
    /// Average degree 9 with a perfect matching, and uniform weights.
    Random,
    /// A fifth of all pairs with a perfect matching, and uniform weights. The size counts edges.
    Dense,
    /// A Delaunay graph with its lengths.
    Delaunay,
    /// The same, with lengths rounded so coarsely that most are ties.
    Coarse,
    /// Eight nearest neighbours and a random perfect matching, with their lengths.
    Neighbours,
    /// Ten nearest neighbours with their lengths, and degree 2.
    Cycles,
    /// A square grid with Gaussian weights.
    SpinGlass,
    /// Kasteleyn's graph of that grid: four mutually adjacent vertices for each of its vertices.
    Kasteleyn,
    /// Jobs that take 3 of 50 candidates, and a fifth as many workers who take at most 16. The
    /// size counts jobs.
    Assignment,
    /// A torus with uniform weights, and odd degrees at half of its vertices.
    Join,
    /// A Delaunay graph with its lengths, and ranges and parity ranges that have a solution.
    Ranges,
    /// The same, with a gap in the sets of 20 vertices.
    Gaps,
    /// People who take one of ten options of equal capacity. Option k costs k plus 0 to 2. The size
    /// counts people.
    Ranks,
    /// The same, where option k costs 100 k plus 0 to 300.
    FineRanks,
    /// As `ranks`, with as many options as people.
    ManyRanks,
    /// Papers that take 3 reviewers, who are two fifths as many and score them all. The size counts
    /// papers.
    Reviews,
    /// Eleven vertices of exact degree, which share links of three edges with weights 1 and 2. The
    /// size counts links.
    WideCounts,
    /// A wheel with uniform weights.
    Wheel,
    /// A complete graph with the weights |u − v|.
    Differences,
    /// A complete graph with the weights u·v.
    Products,
}

/// A graph with a weight for each edge.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WeightedGraph {
    /// The vertices and edges.
    pub graph: SimpleGraph,
    /// The weights, in the order of the edges.
    pub weights: Vec<i64>,
    /// The degrees that a factor may have, if the family says.
    pub degrees: Option<DegreeSets>,
}

/// Lengths are measured in this many units along a side of the square, unless they are coarse.
const FINE: u32 = 10_000_000;

impl WeightedFamily {
    pub(crate) fn draw(self, size: u32, rng: &mut Rng) -> Result<WeightedGraph, Error> {
        let even = size_from(16, size)?.next_multiple_of(2);
        let edges = |per_vertex: u64| within_limit(per_vertex * u64::from(even));
        Ok(match self {
            Self::Random => uniform(random::matchable(even, edges(9)? / 2, rng), 1_000_000, rng),
            Self::Dense => {
                let order = (10 * size).isqrt().next_multiple_of(2);
                uniform(random::matchable(order, size.into(), rng), 1_000_000, rng)
            }
            Self::Delaunay => delaunay(even, FINE, rng),
            Self::Coarse => delaunay(even, 4 * even.isqrt(), rng),
            Self::Neighbours => edges(8).map(|_| neighbours(even, 8, true, rng))?,
            Self::Cycles => {
                let graph = edges(10).map(|_| neighbours(even, 10, false, rng))?;
                graph.with_degrees((0..even).map(|_| vec![2]))
            }
            Self::SpinGlass => spin_glass(size.isqrt(), rng),
            Self::Kasteleyn => kasteleyn(&spin_glass((size / 4).isqrt(), rng)),
            Self::Assignment => edges(50).map(|_| assignment(size, rng))?,
            Self::Join => join(size.isqrt(), rng),
            Self::Ranges => with_ranges(delaunay(even, FINE, rng), 0, rng),
            Self::Gaps => with_ranges(delaunay(even, FINE, rng), 20, rng),
            Self::Ranks => crowded::ranks([size, 10], 1, 2, rng)?,
            Self::FineRanks => crowded::ranks([size, 10], 100, 300, rng)?,
            Self::ManyRanks => crowded::ranks([size, size], 1, 2, rng)?,
            Self::Reviews => crowded::reviews(size, rng)?,
            Self::WideCounts => crowded::wide_counts(size, rng)?,
            Self::Wheel => edges(2).map(|_| uniform(crowded::wheel(size), 1_000_000, rng))?,
            Self::Differences => crowded::complete(even, |u, v| v - u)?,
            Self::Products => crowded::complete(even, |u, v| u * v)?,
        })
    }
}

impl WeightedGraph {
    pub(crate) fn new(graph: SimpleGraph, weight: impl FnMut(&[u32; 2]) -> i64) -> Self {
        Self {
            weights: graph.edges.iter().map(weight).collect(),
            graph,
            degrees: None,
        }
    }

    pub(crate) fn with_degrees(mut self, sets: impl IntoIterator<Item = Vec<u32>>) -> Self {
        self.degrees = Some(DegreeSets(sets.into_iter().collect()));
        self
    }

    /// Writes a DIMACS file with an `e U V WEIGHT` line for each edge.
    pub fn write_dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "p edge {} {}", self.graph.order, self.weights.len())?;
        for ([u, v], weight) in self.graph.edges.iter().zip(&self.weights) {
            writeln!(out, "e {} {} {weight}", u + 1, v + 1)?;
        }
        Ok(())
    }
}

fn uniform(graph: SimpleGraph, most: u32, rng: &mut Rng) -> WeightedGraph {
    WeightedGraph::new(graph, |_| i64::from(rng.below(most)) + 1)
}

fn with_lengths(graph: SimpleGraph, points: &[Point], units: u32) -> WeightedGraph {
    WeightedGraph::new(graph, |ends| {
        let [a, b] = ends.map(|vertex| points[vertex as usize]);
        let length = plane::squared_distance(a, b).isqrt();
        ((length * u64::from(units) + u64::from(SIDE / 2)) / u64::from(SIDE)) as i64
    })
}

fn delaunay(order: u32, units: u32, rng: &mut Rng) -> WeightedGraph {
    let mesh = Triangulation::new(order, rng);
    with_lengths(mesh.graph(), &mesh.points, units)
}

fn neighbours(order: u32, count: usize, add_matching: bool, rng: &mut Rng) -> WeightedGraph {
    let points = plane::points(order, rng);
    let mut edges = nearest::edges(&points, count);
    if add_matching {
        edges.extend(random::perfect_matching(order, rng));
    }
    edges.sort_unstable();
    edges.dedup();
    with_lengths(SimpleGraph { order, edges }, &points, FINE)
}

/// Each vertex is joined to the next in its row and in its column, round the end if `wrap` is set.
fn lattice(side: u32, wrap: bool) -> SimpleGraph {
    let order = side * side;
    let next = |place: u32| (wrap || place + 1 < side).then_some((place + 1) % side);
    let edges = (0..order).flat_map(|vertex| {
        let (row, column) = (vertex / side, vertex % side);
        let right = next(column).map(|column| [vertex, row * side + column]);
        right
            .into_iter()
            .chain(next(row).map(|row| [vertex, row * side + column]))
    });
    let edges = edges.collect();
    SimpleGraph { order, edges }
}

/// The sum of twelve uniform numbers is close to Gaussian. Its deviation here is 100,000.
fn spin_glass(side: u32, rng: &mut Rng) -> WeightedGraph {
    WeightedGraph::new(lattice(side, false), |_| {
        (0..12)
            .map(|_| i64::from(rng.below(100_001)) - 50_000)
            .sum()
    })
}

/// A perfect matching uses an even number of the grid's edges at each vertex of the grid.
fn kasteleyn(grid: &WeightedGraph) -> WeightedGraph {
    let leaves = |&[u, v]: &[u32; 2]| {
        if v == u + 1 {
            [4 * u, 4 * v + 1]
        } else {
            [4 * u + 2, 4 * v + 3]
        }
    };
    let mut edges: Vec<_> = grid.graph.edges.iter().map(leaves).collect();
    let city = [[0, 1], [0, 2], [0, 3], [1, 2], [1, 3], [2, 3]];
    let cities = (0..grid.graph.order).flat_map(|v| city.map(|ends| ends.map(|end| 4 * v + end)));
    edges.extend(cities);
    let (order, mut weights) = (4 * grid.graph.order, grid.weights.iter().copied());
    WeightedGraph::new(SimpleGraph { order, edges }, |_| {
        weights.next().unwrap_or(0)
    })
}

fn assignment(jobs: u32, rng: &mut Rng) -> WeightedGraph {
    let mut workers: Vec<u32> = (jobs..jobs + jobs.div_ceil(5)).collect();
    let mut edges = Vec::new();
    for job in 0..jobs {
        for taken in 0..workers.len().min(50) {
            let chosen = taken + rng.index(&workers[taken..]);
            workers.swap(taken, chosen);
            edges.push([job, workers[taken]]);
        }
    }
    let order = jobs + workers.len() as u32;
    let set = |vertex| {
        if vertex < jobs {
            vec![3]
        } else {
            (0..=16).collect()
        }
    };
    uniform(SimpleGraph { order, edges }, 10_000, rng).with_degrees((0..order).map(set))
}

fn join(side: u32, rng: &mut Rng) -> WeightedGraph {
    let order = side * side;
    let set = |vertex| {
        if vertex < order / 4 * 2 {
            vec![1, 3]
        } else {
            vec![0, 2, 4]
        }
    };
    let mut sets: Vec<_> = (0..order).map(set).collect();
    rng.shuffle(&mut sets);
    uniform(lattice(side, true), 1_000, rng).with_degrees(sets)
}

/// Sets around the degree d of a hidden subgraph. The first `gaps` vertices get {d−3, d−1, d}.
fn with_ranges(weighted: WeightedGraph, gaps: usize, rng: &mut Rng) -> WeightedGraph {
    const RANGES: [&[i32]; 4] = [&[-1, 0], &[-1, 0, 1], &[0, 2], &[-2, 0, 2]];
    let offsets = |vertex: usize, rng: &mut Rng| {
        let range = *rng.choose(&RANGES);
        if vertex < gaps { &[-3, -1, 0] } else { range }
    };
    WeightedGraph {
        degrees: Some(DegreeSets::around_hidden(&weighted.graph, offsets, rng)),
        ..weighted
    }
}
