//! The requests that cannot be met, and the checks that find them.

use crate::graph::pairs;

/// The largest size that can be asked for, and the most edges that a degree may ask for.
pub const MAX_SIZE: u32 = 100_000_000;

/// A family has no member with these arguments, or the member would be too large.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The size is below the family's least or above [`MAX_SIZE`].
    #[error("the size {size} is not in {least}..={MAX_SIZE}")]
    Size {
        /// The size that was asked for.
        size: u32,
        /// The family's least size.
        least: u32,
    },
    /// An average degree is negative or not a number.
    #[error("the average degree must be a number that is at least 0")]
    AverageDegree,
    /// No graph of this order is regular of this degree.
    #[error(
        "no graph on {vertices} vertices has all degrees {degree}: the degree must be below the \
         number of vertices, and one of the two must be even"
    )]
    NotRegular {
        /// The number of vertices.
        vertices: u32,
        /// The degree.
        degree: u32,
    },
    /// The degree asks for this many edges, which is more than [`MAX_SIZE`].
    #[error("this degree gives {0} edges, and the limit is {MAX_SIZE}")]
    TooManyEdges(u64),
    /// The share of a grid to remove is not below 100 percent.
    #[error("the share of vertices to remove must be below 100 percent")]
    Removed,
}

/// `size`, if it is at least `least` and within the limit.
pub fn size_from(least: u32, size: u32) -> Result<u32, Error> {
    match (least..=MAX_SIZE).contains(&size) {
        true => Ok(size),
        false => Err(Error::Size { size, least }),
    }
}

pub fn within_limit(edges: u64) -> Result<u64, Error> {
    match edges <= MAX_SIZE.into() {
        true => Ok(edges),
        false => Err(Error::TooManyEdges(edges)),
    }
}

/// The number of edges that gives this average degree, or that of the complete graph if it is less.
pub fn edges_for(order: u32, degree: f64) -> Result<u64, Error> {
    if degree.is_nan() || degree < 0.0 {
        return Err(Error::AverageDegree);
    }
    let edges = (f64::from(order) * degree / 2.0).round() as u64;
    within_limit(edges.min(pairs(order)))
}
