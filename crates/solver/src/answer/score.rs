//! How good a solution is under an objective.

use edgecsp_core::objective::{Decimal, Objective, Sense};
use edgecsp_weighted::Outside;

/// What an answer says about its objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// Whether less or more is better.
    pub sense: Sense,
    /// The exact total weight of the solution, if there is one.
    pub value: Option<Decimal>,
    /// Whether no solution is better.
    pub is_optimal: bool,
    /// The best value that is not ruled out, if one is known. It is `value` if that is optimal.
    pub bound: Option<Decimal>,
    /// Whether every weight is 1, so that the objective is the solution's size.
    pub is_size: bool,
    /// Whether the request could not give a better subgraph than the empty one: that is a
    /// solution, and no edge improves on it. Such a request is seldom what was meant.
    pub is_trivial: bool,
    /// What had to be relaxed and split. Unless it is empty, the search can take exponential time.
    pub outside: Outside,
}

impl Score {
    /// The score of an answer that has found nothing yet.
    pub(crate) fn new(objective: &Objective) -> Self {
        Self {
            sense: objective.sense,
            value: None,
            is_optimal: false,
            bound: None,
            is_size: objective.weights.are_all_one(),
            is_trivial: false,
            outside: Outside::default(),
        }
    }

    /// This score, with `value` known to be the best.
    pub(crate) fn optimal(mut self, value: Decimal) -> Self {
        (self.value, self.bound, self.is_optimal) = (Some(value), Some(value), true);
        self
    }
}

impl<T> super::Answer<T> {
    /// This answer with another value and bound to show. It serves a caller who scaled the weights
    /// to integers, and wants text and pictures in the original unit.
    #[doc(hidden)]
    #[must_use]
    pub fn restated(mut self, value: Option<Decimal>, bound: Option<Decimal>) -> Self {
        if let Some(score) = &mut self.outcome.score {
            (score.value, score.bound, score.is_size) = (value, bound, false);
        }
        self
    }
}

/// Whether there are variables, and none of them improves `objective` by being true.
pub(crate) fn favours_nothing(objective: &Objective) -> bool {
    let count = objective.weights.len();
    count > 0 && (0..count).all(|variable| objective.cost(variable) >= 0)
}
