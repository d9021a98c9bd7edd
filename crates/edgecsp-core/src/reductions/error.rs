//! Why a problem cannot be reduced or solved.

use super::TERMINAL_LIMIT;
use crate::{BuildError, SolveError};

/// A problem that is not well formed, or lies outside the theory.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ReductionError {
    /// The pairs do not partition the elements.
    #[error("element {element} is out of range or not in exactly one pair")]
    NotAPairing {
        /// The first such element.
        element: usize,
    },
    /// The tuples of what should be a matroid differ in their number of ones.
    #[error("the bases of a matroid must all have the same size")]
    UnequalBases,
    /// A terminal is no vertex of the graph, or is listed twice.
    #[error("terminal {vertex} is out of range or repeated")]
    BadTerminal {
        /// The first such terminal.
        vertex: usize,
    },
    /// There are more than [`TERMINAL_LIMIT`] terminals.
    #[error("more than {TERMINAL_LIMIT} terminals")]
    TooManyTerminals,
    /// The instance cannot be built: the sizes of its parts disagree or are too large.
    #[error(transparent)]
    Build(#[from] BuildError),
    /// The instance cannot be solved. Constraint 0 is the given relation.
    #[error(transparent)]
    Solve(#[from] SolveError),
}
