//! Why an instance cannot be built or solved.

use dmatroid::{Coverability, Covered, Table};

use crate::{ConstraintId, Stop, Stopped, Var};

/// An instance or graph that is not well formed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum BuildError {
    /// A scope does not have one variable for each position of its relation.
    #[error("the relation has {expected} variables, but {found} are listed")]
    ArityMismatch {
        /// The arity of the relation.
        expected: usize,
        /// The length of the scope.
        found: usize,
    },
    /// A relation identifier comes from another instance.
    #[error("the relation is not part of this instance")]
    UnknownRelation,
    /// An edge names a vertex that the graph does not have.
    #[error("vertex {vertex} is out of range for a graph of {vertex_count} vertices")]
    UnknownVertex {
        /// The vertex named.
        vertex: usize,
        /// The number of vertices.
        vertex_count: usize,
    },
    /// The variables, constraints or occurrences exceed [`Instance::LIMIT`](crate::Instance::LIMIT).
    #[error(
        "more than {} variables, constraints or occurrences",
        crate::Instance::LIMIT
    )]
    TooLarge,
}

/// Why no optimal labeling was returned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// A constraint allows no tuple: the instance is unsatisfiable and has no valid labeling.
    /// This is reported before any other error.
    #[error("constraint {} allows no tuple", constraint.index())]
    NoTuple {
        /// The first such constraint.
        constraint: ConstraintId,
    },
    /// A variable occurs more than twice, so this is not an edge CSP.
    #[error("variable {} occurs more than twice", variable.index())]
    TooManyOccurrences {
        /// The variable.
        variable: Var,
        /// The constraint that holds its third occurrence.
        constraint: ConstraintId,
    },
    /// A relation breaks the exchange axiom. `dmatroid` gives the counterexample.
    #[error("the relation of constraint {} is not a Δ-matroid", constraint.index())]
    NotDeltaMatroid {
        /// The first constraint with such a relation.
        constraint: ConstraintId,
    },
    /// A relation is a Δ-matroid that provably has no covering. `dmatroid` gives the proof.
    #[error("the relation of constraint {} is a Δ-matroid with no cover", constraint.index())]
    NotCoverable {
        /// The first constraint with such a relation.
        constraint: ConstraintId,
    },
    /// A relation is a Δ-matroid for which the search for a covering gave up.
    #[error("no cover is known for the relation of constraint {}", constraint.index())]
    CoverUndecided {
        /// The first constraint with such a relation.
        constraint: ConstraintId,
    },
    /// A covering supplied by the caller breaks the definition.
    #[error("the covering given for the relation of constraint {} is not one", constraint.index())]
    InvalidCovering {
        /// The first constraint with that relation.
        constraint: ConstraintId,
    },
    /// The algorithm lists tuples, and a relation has too many.
    #[error("the relation of constraint {} has too many tuples to list", constraint.index())]
    TooManyTuples {
        /// The first constraint with such a relation.
        constraint: ConstraintId,
    },
    /// The starting labeling has the wrong length or breaks a constraint.
    #[error("the starting labeling is not valid for this instance")]
    InvalidStart,
    /// A self-check failed. This is a defect of the solver; no answer is given in its place.
    #[error("internal error: {0}")]
    Internal(&'static str),
    /// The run was cancelled, or reached its time limit.
    #[error(transparent)]
    Stopped(#[from] Stopped),
}

/// A covering of the Δ-matroid `table`, or the error that blames `constraint` for having none.
pub(crate) fn find_covering(
    table: &Table,
    constraint: ConstraintId,
    stop: &Stop,
) -> Result<Covered, SolveError> {
    let found = dmatroid::find_covering_until(table, &|| stop.check().is_err());
    stop.check()?;
    match found {
        Some(Coverability::Covered(covered)) => Ok(covered),
        Some(Coverability::NotCoverable(_)) => Err(SolveError::NotCoverable { constraint }),
        _ => Err(SolveError::CoverUndecided { constraint }),
    }
}
