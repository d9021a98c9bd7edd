//! The names of the weighted families.

use edgecsp_generate::WeightedFamily;

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Kind {
    /// Average degree 9 with a perfect matching, and uniform weights
    Random,
    /// SIZE edges, a fifth of all pairs, with a perfect matching and uniform weights
    Dense,
    /// A Delaunay graph with its lengths
    Delaunay,
    /// The same with many ties
    Coarse,
    /// Eight nearest neighbours and a random perfect matching, with their lengths
    Neighbours,
    /// Ten nearest neighbours with their lengths, and degree 2
    Cycles,
    /// A square grid with Gaussian weights, for `cut`
    SpinGlass,
    /// Kasteleyn's graph of that grid
    Kasteleyn,
    /// SIZE jobs that take 3 of 50 candidates, and workers who take at most 16
    Assignment,
    /// A torus with odd degrees at half of its vertices
    Join,
    /// A Delaunay graph with ranges and parity ranges of degrees
    Ranges,
    /// The same with gaps at 20 vertices
    Gaps,
}

impl From<Kind> for WeightedFamily {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Random => Self::Random,
            Kind::Dense => Self::Dense,
            Kind::Delaunay => Self::Delaunay,
            Kind::Coarse => Self::Coarse,
            Kind::Neighbours => Self::Neighbours,
            Kind::Cycles => Self::Cycles,
            Kind::SpinGlass => Self::SpinGlass,
            Kind::Kasteleyn => Self::Kasteleyn,
            Kind::Assignment => Self::Assignment,
            Kind::Join => Self::Join,
            Kind::Ranges => Self::Ranges,
            Kind::Gaps => Self::Gaps,
        }
    }
}
