//! What is asked of the costs, and why a question may be refused.

use super::Amount;
use crate::graph::Degrees;

/// How many pairs there are to be.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Count {
    /// As many as possible.
    #[default]
    Most,
    /// So many.
    Exactly(usize),
    /// Any number. Each place of a load that stays unused counts so much against the objective.
    Unmatched(Amount),
}

/// Which sets of pairs compete, and which is the best. No pair is taken twice.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rules {
    /// Whether to pair within one set, and not rows with columns. The costs must be symmetric.
    pub within: bool,
    /// Whether a greater total is better.
    pub maximize: bool,
    /// How many pairs there are to be.
    pub count: Count,
    /// A pair with a greater entry is forbidden.
    pub max_cost: Option<Amount>,
    /// A pair with this entry is forbidden.
    pub forbid: Option<Amount>,
    /// In how many pairs each row may be, and each column: one range for each, by default 0 to 1.
    /// Pairing within one set takes only the default.
    pub loads: [Degrees; 2],
}

impl Default for Rules {
    fn default() -> Self {
        Self {
            within: false,
            maximize: false,
            count: Count::Most,
            max_cost: None,
            forbid: None,
            loads: [(); 2].map(|()| Degrees::new((0..=1).into())),
        }
    }
}

impl Rules {
    /// The least and the greatest load of each vertex.
    pub(super) fn ranges(&self, shape: [usize; 2]) -> Result<Vec<[usize; 2]>, Invalid> {
        if self.loads.iter().any(|degrees| !degrees.costs.is_empty()) {
            return Err(Invalid::LoadCosts);
        }
        let mut loads = Vec::new();
        for (side, degrees) in self.loads.iter().enumerate() {
            if let Some((&index, _)) = degrees.overrides.range(shape[side] as u32..).next() {
                let index = index as usize;
                return Err(Invalid::Load { side, index });
            }
            for index in 0..shape[side] {
                let set = degrees.overrides.get(&(index as u32));
                let mut ranges = set.unwrap_or(&degrees.default).ranges();
                let load = ranges.next().map(|range| [*range.start(), *range.end()]);
                let load = load.filter(|&load| {
                    let is_endless =
                        load[1] == usize::MAX && matches!(self.count, Count::Unmatched(_));
                    ranges.next().is_none() && !is_endless && (!self.within || load == [0, 1])
                });
                loads.push(load.ok_or(Invalid::Load { side, index })?);
            }
        }
        loads.truncate(if self.within { shape[0] } else { usize::MAX });
        Ok(loads)
    }
}

/// Why costs and rules make no problem. Side 0 is the rows, and indices count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Invalid {
    /// The numbers do not fill the shape.
    #[error("the number of entries or coordinates does not fit the shape")]
    Shape,
    /// There are more than 2^28 rows or columns.
    #[error("there are too many rows or columns")]
    TooLarge,
    /// An entry is infinitely good.
    #[error("the entry in row {row} and column {column} is infinitely good")]
    Entry {
        /// Its row.
        row: usize,
        /// Its column.
        column: usize,
    },
    /// Pairing within one set was asked of two sets, or of a matrix that is not square.
    #[error("pairing within one set needs a square matrix, or one set of points")]
    NotSquare,
    /// Pairing within one set was asked of a matrix that differs from its transpose.
    #[error("the entry in row {row} and column {column} differs from its mirror image")]
    NotSymmetric {
        /// The first row with such an entry.
        row: usize,
        /// The entry's column.
        column: usize,
    },
    /// A coordinate is NaN or infinite.
    #[error("point {point} has a coordinate that is not a finite number")]
    Coordinate {
        /// The point's set.
        side: usize,
        /// The point.
        point: usize,
    },
    /// A latitude is beyond 90 degrees.
    #[error("point {point} has a latitude beyond 90 degrees")]
    Latitude {
        /// The point's set.
        side: usize,
        /// The point.
        point: usize,
    },
    /// The points have no coordinate, or lie on the Earth and do not have two.
    #[error("the points do not have the number of coordinates that the metric needs")]
    Dimensions,
    /// The covariance of the points has no inverse.
    #[error("the covariance has no inverse: a coordinate is constant, or follows from the others")]
    Singular,
    /// A distance may be too large for a float.
    #[error("the points are too far apart for their distances to be computed")]
    Overflow,
    /// A load has costs, which only a factor takes.
    #[error("loads cannot have costs here; a factor of the complete graph takes them")]
    LoadCosts,
    /// A load is not one that [`Rules::loads`] takes, or belongs to no row or column.
    #[error(
        "a load must be one range, with an upper end if unused places have a cost, and pairing \
         within one set takes none"
    )]
    Load {
        /// Its side.
        side: usize,
        /// The first row or column with that load.
        index: usize,
    },
    /// Text is no [`Amount`], or an unmatched cost has more than 37 digits in the matrix's unit.
    #[error("an amount is not a finite number, or has too many digits")]
    Amount,
}

impl Invalid {
    pub(super) fn unless_small(shape: [usize; 2]) -> Result<[usize; 2], Self> {
        (shape[0].max(shape[1]) <= 1 << 28)
            .then_some(shape)
            .ok_or(Self::TooLarge)
    }
}
