//! Why an instance is not solved here.

use dmatroid::ExchangeViolation;
use edgecsp_core::{ConstraintId, SolveError, Var};

use crate::{Classification, Embedding, Obstacle, Reduction};

/// The instance is outside the theory, or beyond a limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The planar CSP of the instance's language is NP-hard.
    #[error("the language is NP-hard on planar instances")]
    NpHard(Classification),
    /// The constraints cannot be drawn as faces in the plane.
    #[error("the instance is not planar: {} of its constraints have no embedding", .0.constraints.len())]
    NotPlanar(Obstacle),
    /// The reduction was asked for, and would not be an equivalence.
    #[error("the relation of constraint {} is not self-complementary", constraint.index())]
    NotSelfComplementary {
        /// A constraint with such a relation.
        constraint: ConstraintId,
    },
    /// dR of a count has to be listed, and the count has more than [`Reduction::TUPLE_LIMIT`] tuples.
    #[error(
        "the relation of constraint {} has more than {} tuples, too many to list its dR",
        constraint.index(),
        Reduction::TUPLE_LIMIT
    )]
    TooManyTuples {
        /// A constraint with such a relation.
        constraint: ConstraintId,
    },
    /// The objective weighs a single variable, which the differences of neighbours cannot show.
    #[error("variable {} has a weight", variable.index())]
    WeightedVariable {
        /// The first such variable.
        variable: Var,
    },
    /// No gadget was found for dR of a constraint with its costs.
    #[error("dR of constraint {} has no known gadget", constraint.index())]
    NoGadget {
        /// A constraint with such a relation.
        constraint: ConstraintId,
        /// Tuples of dR that break the exchange rule, which proves that there is none.
        violation: Option<ExchangeViolation>,
    },
    /// The objective that was given is not for this instance.
    #[error("the objective belongs to another instance")]
    OtherObjective,
    /// The embedding that was given is not of this instance.
    #[error("the embedding belongs to another instance")]
    OtherEmbedding,
    /// The instance exceeds [`Embedding::LIMIT`].
    #[error("more than {} variables, constraints or occurrences", Embedding::LIMIT)]
    TooLarge,
    /// The engine gave no answer for the edge CSP, or a self-check failed.
    #[error(transparent)]
    Engine(#[from] SolveError),
}
