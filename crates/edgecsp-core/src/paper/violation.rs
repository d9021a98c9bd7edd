//! The ways in which an object can fail its definition.

use crate::{ConstraintId, Var};

/// The first condition of a definition, or premise of a lemma, that does not hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// A variable that is used does not lie in exactly two distinct constraints.
    #[error("variable {} is not in exactly two constraints", .0.index())]
    NotAnEdge(Var),
    /// A count or parity has too many tuples to list.
    #[error("constraint {} has too many tuples to list", .0.index())]
    TooManyTuples(ConstraintId),
    /// A relation is not an even Δ-matroid, where one is needed.
    #[error("constraint {} is not an even Δ-matroid", .0.index())]
    NotEven(ConstraintId),
    /// A relation lacks an exchange that a Δ-matroid would have.
    #[error("constraint {} breaks the exchange axiom", .0.index())]
    NoExchange(ConstraintId),
    /// What was given as a cover of this constraint's relation is not one.
    #[error("constraint {} is not covered", .0.index())]
    NotCovered(ConstraintId),
    /// A labeling has the wrong length or breaks a constraint.
    #[error("the labeling is not valid")]
    InvalidLabeling,
    /// A labeling that should have fewer inconsistent variables than another does not.
    #[error("the labeling is no improvement")]
    NoImprovement,
    /// The variable is not in the scope of the constraint.
    #[error("variable {} is not in constraint {}", .0.index(), .1.index())]
    NotInScope(Var, ConstraintId),
    /// An edge of the constraint graph is used twice.
    #[error("the edge from variable {} to constraint {} is used twice", .0.index(), .1.index())]
    RepeatedEdge(Var, ConstraintId),
    /// Variables and constraints do not alternate, or the ends are not as the definition asks.
    #[error("the walk has the wrong shape")]
    WrongShape,
    /// The variable should be consistent.
    #[error("variable {} is inconsistent", .0.index())]
    Inconsistent(Var),
    /// The variable should be inconsistent.
    #[error("variable {} is consistent", .0.index())]
    Consistent(Var),
    /// A step through this constraint gives a tuple that it does not allow.
    #[error("a step through constraint {} is not allowed", .0.index())]
    ForbiddenStep(ConstraintId),
    /// A variable of an f-DAG has two incoming edges.
    #[error("variable {} has two parents", .0.index())]
    TwoParents(Var),
    /// This timestamp is used by two constraints, or is not later than one that leads to it.
    #[error("timestamp {0} is out of order")]
    OutOfOrder(usize),
    /// An earlier visit to the constraint could have reached the variable.
    #[error("constraint {} has a shortcut to variable {}", .1.index(), .0.index())]
    Shortcut(Var, ConstraintId),
}

/// `Ok` if the condition holds.
pub(super) fn require(holds: bool, otherwise: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(otherwise) }
}
