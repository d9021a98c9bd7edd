//! The check of a certificate that claims an optimum, against the input and its weights.

mod graph;

use crate::objective::costs::halves;
use crate::objective::{Goal, Optimum, Size, Subject, Verdict, Weights};
use crate::{Certificate, Claim, Fingerprint, Problem, Question, Rejection};

impl Certificate {
    /// Makes the fingerprint of the input also cover `weights`, the goal and the capacity, as the
    /// check of a [`Claim::Optimum`] expects. A certificate with any other claim is unchanged.
    #[must_use]
    pub fn weighted(mut self, weights: &Weights) -> Self {
        if let Claim::Optimum(optimum) = &self.claim {
            self.input = fingerprint(self.input, &self.question, optimum.goal, weights);
        }
        self
    }

    /// Checks a [`Claim::Optimum`] whose question is [`Question::Instance`].
    pub fn check_optimum(
        &self,
        problem: &Problem,
        weights: &Weights,
    ) -> Result<Verdict, Rejection> {
        if self.question != Question::Instance {
            return Err(Rejection::OtherQuestion);
        }
        let optimum = self.expect_optimum(Fingerprint::of_problem(problem), weights)?;
        optimum.check(problem, &optimum.values, weights, Subject::Solution, |_| {
            false
        })
    }

    pub(crate) fn expect_optimum(
        &self,
        input: Fingerprint,
        weights: &Weights,
    ) -> Result<&Optimum, Rejection> {
        let Claim::Optimum(optimum) = &self.claim else {
            return Err(Rejection::NoOptimum);
        };
        self.expect_input(fingerprint(input, &self.question, optimum.goal, weights))?;
        Ok(optimum)
    }
}

/// Stored certificates hold this digest, so it may not change.
fn fingerprint(input: Fingerprint, asked: &Question, goal: Goal, weights: &Weights) -> Fingerprint {
    let capacity = match asked {
        Question::Matching(capacity) => *capacity as u64,
        _ => 0,
    };
    let size = match goal.size {
        Size::Any => 0,
        Size::Largest => 1,
        Size::Perfect => 2,
    };
    let settings = [weights.places.into(), goal.maximize.into(), size, capacity];
    let words = weights.units.iter().flat_map(halves).chain(settings);
    let words = words.chain(weights.costs.words());
    words.fold(input, Fingerprint::then)
}
