//! How good a solution is under an objective.

use edgecsp_check::objective::Size;
use edgecsp_core::objective::{Decimal, Number, Objective, Sense};
use edgecsp_weighted::Outside;

use crate::error::Result;
use crate::question::{Goal, positions};
use crate::{Error, Outcome, Reason};

/// What an answer says about its objective.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Score {
    /// Whether less or more is better.
    pub sense: Sense,
    /// The exact total weight of the solution, if there is one and a decimal can hold it.
    pub value: Option<Decimal>,
    /// Whether no solution is better.
    pub is_optimal: bool,
    /// The best value that is not ruled out, if one is known. It is `value` if that is optimal.
    pub bound: Option<Decimal>,
    /// Whether every weight is 1, so that the objective is the solution's size.
    pub is_size: bool,
    /// Whether constraints or degrees have costs, which the value includes.
    pub has_costs: bool,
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
            is_size: objective.costs().is_none() && objective.weights.are_all_one(),
            has_costs: objective.costs().is_some(),
            is_trivial: false,
            outside: Outside::default(),
        }
    }
}

impl Outcome {
    /// Completes the score that the search left: totals the weights that are `counted` by the
    /// solution as they were given, and allows for rounding.
    pub(crate) fn finish_score(&mut self, goal: &Goal, counted: Option<&[bool]>) -> Result<()> {
        let (Some(score), weights) = (&mut self.score, &goal.objective.weights) else {
            return Ok(());
        };
        // Without a finished relaxation, the only bound is the total of all weights that improve
        // the value.
        let is_stopped = matches!(self.reason, Some(Reason::Stopped(..)));
        if is_stopped && counted.is_some() && goal.size != Size::Largest {
            let helping = (0..weights.len()).filter(|&index| goal.objective.cost(index) < 0);
            score.bound.get_or_insert_with(|| weights.total(helping));
        }
        // A bound on stand-ins is in no unit of the user's.
        score.bound =
            (score.bound.filter(|_| !weights.are_stand_ins())).map(|bound| goal.shifted(bound));
        let Some(counted) = counted else {
            return Ok(());
        };
        let total = weights.total(positions(counted));
        if score.value.is_some_and(|stated| stated != total) {
            return Err(Error::internal("the solution has another weight"));
        }
        let value = match weights.are_stand_ins() {
            true => weights.exact_total(positions(counted)),
            false => goal.shifted(total).into(),
        };
        score.value = value.to_decimal();
        if score.is_optimal && weights.are_rounded() {
            let bound = weights.error_bound(score.sense, |index| counted[index]);
            score.is_optimal = is_negligible(&bound, &value);
            self.error_bound = Some(bound);
        }
        if score.is_optimal {
            score.bound = score.value;
        }
        self.exact_value = Some(value);
        Ok(())
    }
}

/// Whether an error of at most `bound` is below what a 64-bit float can show of `value`.
pub(crate) fn is_negligible(bound: &Number, value: &Number) -> bool {
    bound * &Number::from_binary(1, 53) <= value.abs()
}

impl<T> super::Answer<T> {
    /// This answer with another value and bound to show. It serves a caller who scaled the weights
    /// to integers, and wants text and pictures in the original unit.
    #[doc(hidden)]
    #[must_use]
    pub fn restated(self, value: Option<Decimal>, bound: Option<Decimal>) -> Self {
        self.with_totals(value.map(Number::from), bound.map(Number::from), None)
    }

    /// The same for the costs that are [paid](Outcome::paid), in their order.
    #[doc(hidden)]
    #[must_use]
    pub fn with_paid(mut self, costs: Vec<Number>) -> Self {
        (self.outcome.paid.iter_mut().zip(costs)).for_each(|(paid, cost)| paid.1 = cost);
        self
    }

    /// The same for numbers of any size. The answer stays optimal only if `error_bound` is negligible.
    #[doc(hidden)]
    #[must_use]
    pub fn with_totals(
        mut self,
        value: Option<Number>,
        bound: Option<Number>,
        error_bound: Option<Number>,
    ) -> Self {
        if let Some(score) = &mut self.outcome.score {
            let short = |number: &Option<Number>| number.as_ref().and_then(Number::to_decimal);
            (score.value, score.bound, score.is_size) = (short(&value), short(&bound), false);
            let rounding = error_bound.as_ref().zip(value.as_ref());
            score.is_optimal &= rounding.is_none_or(|(bound, value)| is_negligible(bound, value));
            (self.outcome.exact_value, self.outcome.error_bound) = (value, error_bound);
        }
        self
    }
}
