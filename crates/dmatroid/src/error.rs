//! What can go wrong when building a relation.

use crate::{CoverDefect, Tuple};

/// A tuple, table or operation that is not well formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A tuple was written with something other than 0 and 1.
    #[error("expected a tuple of the digits 0 and 1, found {0:?}")]
    NotADigit(char),
    /// Two things that must have the same number of variables do not.
    #[error("expected {expected} variables, found {found}")]
    ArityMismatch {
        /// The arity that was needed.
        expected: usize,
        /// The arity that was given.
        found: usize,
    },
    /// An item of a count set is neither a number nor a range.
    #[error("expected a count such as 2 or a range such as 1..3, 1.. or ..2, found {0:?}")]
    NotACount(String),
    /// A range of counts ends before it starts.
    #[error("the range {low}..{high} is empty: write the smaller count first")]
    BackwardRange {
        /// The count written first.
        low: usize,
        /// The count written second.
        high: usize,
    },
    /// A position is past the end of the relation.
    #[error("there is no position {position} among {arity} variables, counting from 0")]
    NoSuchPosition {
        /// The position that was given.
        position: usize,
        /// The number of variables.
        arity: usize,
    },
    /// A position was named twice where each may be named once.
    #[error("position {0} is named twice")]
    RepeatedPosition(usize),
    /// A tuple that must be in the relation is not.
    #[error("{} is not in the relation", .0.brief())]
    NotInRelation(Tuple),
    /// A relation, matrix or function lacks the property that a construction needs.
    #[error("expected {expected}, but {reason}")]
    NotInClass {
        /// The class that was needed.
        expected: &'static str,
        /// A witness that the input is outside it.
        reason: String,
    },
    /// A set offered as M_α breaks one of the three conditions.
    #[error("the cover of {} is wrong: {defect}", alpha.brief())]
    BadCover {
        /// The tuple that was to be covered.
        alpha: Tuple,
        /// The condition that fails.
        defect: Box<CoverDefect>,
    },
    /// The work asked for is exponential in a number of variables that is too large.
    #[error("{arity} variables are too many: the limit is {limit}")]
    TooLarge {
        /// The number of variables that was given.
        arity: usize,
        /// The most that is accepted.
        limit: usize,
    },
}

impl Error {
    pub(crate) fn not_in_class(expected: &'static str, reason: impl ToString) -> Self {
        let reason = reason.to_string();
        Self::NotInClass { expected, reason }
    }

    pub(crate) fn unless_arity(expected: usize, found: usize) -> Result<(), Self> {
        if expected == found {
            Ok(())
        } else {
            Err(Self::ArityMismatch { expected, found })
        }
    }

    pub(crate) fn unless_within(limit: usize, arity: usize) -> Result<(), Self> {
        if arity <= limit {
            Ok(())
        } else {
            Err(Self::TooLarge { arity, limit })
        }
    }
}
