//! What a run returns.

use edgecsp_check::Claim;
use edgecsp_core::objective::{Decimal, Objective};
use edgecsp_core::{BuildError, ConstraintId, SolveError, Stopped, Var};

use crate::blossom;

/// How a run ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// A solution was found. If there is an objective, no solution is better.
    Solved,
    /// There is no solution.
    Infeasible,
    /// The run was cancelled, or reached its time limit.
    Stopped(Stopped),
    /// The [budget](crate::Options::budget) was spent.
    OverBudget,
}

/// The answer, or as much of it as was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Outcome {
    /// How the run ended.
    pub status: Status,
    /// The best solution found, checked against the input: a value for each variable or edge.
    pub values: Option<Vec<bool>>,
    /// The total weight of that solution with its costs, if there is an objective.
    pub value: Option<Decimal>,
    /// The best total weight that is not ruled out, if one is known.
    pub bound: Option<Decimal>,
    /// The proof of a finished run, if it was asked for and the run was not stopped while building it.
    pub claim: Option<Claim>,
    /// What had to be relaxed.
    pub outside: Outside,
    /// How much work was done.
    pub statistics: Statistics,
}

impl Outcome {
    pub(crate) fn new(status: Status) -> Self {
        Self {
            status,
            values: None,
            value: None,
            bound: None,
            claim: None,
            outside: Outside::default(),
            statistics: Statistics::default(),
        }
    }

    /// Records a solution that has been checked, and its weight.
    pub(crate) fn set_solution(&mut self, values: Vec<bool>, value: Option<Decimal>) {
        (self.values, self.value) = (Some(values), value);
        if self.status == Status::Solved {
            self.bound = self.value;
        }
    }

    /// The true variables, or the chosen edges, in increasing order.
    pub fn chosen(&self) -> impl Iterator<Item = usize> + '_ {
        let values = self.values.iter().flatten().enumerate();
        values.filter_map(|(index, &value)| value.then_some(index))
    }
}

/// What lies outside the polynomial method. If anything does, a run can take exponential time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outside {
    /// The number of constraints whose relation had to be relaxed.
    pub constraints: usize,
    /// The number of variables that occur more than twice.
    pub variables: usize,
    /// The first of those constraints.
    pub first_constraint: Option<ConstraintId>,
    /// The first of those variables.
    pub first_variable: Option<Var>,
}

impl Outside {
    /// Whether the run was polynomial.
    pub fn is_empty(&self) -> bool {
        self.constraints == 0 && self.variables == 0
    }
}

/// How much work a run did. The counts are the same on every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// Relaxations solved.
    pub relaxations: u64,
    /// The size of those relaxations, in the steps of the [budget](crate::Options::budget).
    pub steps: u64,
    /// Cases that were split in two.
    pub splits: u64,
    /// Regions in which splits were searched apart from the rest.
    pub regions: u64,
    /// Regions that had to grow, since their optimum depended on what lay outside.
    pub grown_regions: u64,
    /// The counters of the primal-dual solver, over all relaxations that had a solution.
    pub blossom: blossom::Statistics,
}

/// Why a run has no outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There is not one weight for each variable or edge.
    #[error("there are {found} weights for {expected} variables or edges")]
    WeightCount {
        /// The number of variables or edges.
        expected: usize,
        /// The number of weights.
        found: usize,
    },
    /// The problem, or the span of its weights, is beyond exact arithmetic in 128 bits.
    #[error("the problem or its weights are too large; round the weights to fewer digits")]
    TooLarge,
    /// The objective has costs that are not on the relations of these constraints.
    #[error("the objective's costs belong to other constraints")]
    OtherCosts,
    /// A self-check failed. This is a defect of the solver; no answer is given in its place.
    #[error("internal error: {0}")]
    Internal(&'static str),
}

impl Error {
    pub(crate) fn unless_weights_fit(objective: &Objective, expected: usize) -> Result<(), Self> {
        match objective.variable_count() {
            found if found != expected => Err(Self::WeightCount { expected, found }),
            _ => Ok(()),
        }
    }
}

/// Why work ends early: with an unfinished outcome, or with none.
#[derive(Debug)]
pub(crate) enum Halt {
    Unfinished(Status),
    Failed(Error),
}

impl Halt {
    pub fn internal(message: &'static str) -> Self {
        Self::Failed(Error::Internal(message))
    }

    pub fn status(self) -> Result<Status, Error> {
        match self {
            Self::Unfinished(status) => Ok(status),
            Self::Failed(error) => Err(error),
        }
    }
}

impl From<Stopped> for Halt {
    fn from(stopped: Stopped) -> Self {
        Self::Unfinished(Status::Stopped(stopped))
    }
}

/// A relaxation is well formed, so only its size can be at fault.
impl From<BuildError> for Halt {
    fn from(_: BuildError) -> Self {
        Self::Failed(Error::TooLarge)
    }
}

impl From<SolveError> for Halt {
    fn from(error: SolveError) -> Self {
        match error {
            SolveError::Stopped(stopped) => stopped.into(),
            SolveError::Internal(message) => Self::internal(message),
            _ => Self::internal("the engine refused a relaxation"),
        }
    }
}

impl From<blossom::Error> for Halt {
    fn from(error: blossom::Error) -> Self {
        match error {
            blossom::Error::Stopped(stopped) => stopped.into(),
            blossom::Error::TooLarge => Self::Failed(Error::TooLarge),
            blossom::Error::Internal(message) => Self::internal(message),
        }
    }
}
