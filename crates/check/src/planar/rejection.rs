//! Why a certificate for a planar CSP is refused.

/// The first condition that the certificate fails. Indices count from 0, as the certificate's do.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Rejection {
    /// The certificate is for something else, or its claim fails.
    #[error(transparent)]
    Claim(#[from] crate::Rejection),
    /// The claim holds, but does not settle whether the input has a solution.
    #[error("the claim does not settle whether the input has a solution")]
    Undecided,
    /// A refutation comes with a claim that nothing would check.
    #[error("a refutation is followed by a claim")]
    NeedlessClaim,
    /// A port does not exist, or is out of order or outside the constraint of its equation.
    #[error("port {port} does not exist or is out of place")]
    BadPort {
        /// The index that was given.
        port: usize,
    },
    /// An edge does not exist, or one of its ends does not.
    #[error("edge {edge} does not exist or does not join two variables")]
    BadEdge {
        /// The index that was given.
        edge: usize,
    },
    /// A constraint of the edge CSP does not follow from the input by its rule.
    #[error("constraint {constraint} of the edge CSP does not follow from the input")]
    NotDerived {
        /// Its index in the edge CSP.
        constraint: usize,
    },
    /// dR would have to be listed, and the relation has too many tuples.
    #[error("constraint {constraint} has too many tuples to list")]
    TooManyTuples {
        /// The constraint of the input.
        constraint: usize,
    },
    /// A forced value, an implication or an equation does not follow from its constraint.
    #[error("step {step} does not follow from its constraint")]
    NotImplied {
        /// The step.
        step: usize,
    },
    /// A variable is forced a second time, or an implication does not start where the last ended.
    #[error("step {step} does not continue from the steps before it")]
    OutOfSequence {
        /// The step.
        step: usize,
    },
    /// An optimum is proved through a reduction, which cannot see the weight of a variable.
    #[error("variable {variable} has a weight, which the reduction leaves out")]
    WeightedVariable {
        /// The variable.
        variable: usize,
    },
    /// Every step holds, but together they are no contradiction.
    #[error("the steps do not end in a contradiction")]
    NoContradiction,
}
