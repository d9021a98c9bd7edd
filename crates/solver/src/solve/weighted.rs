//! What the problems with an objective share: the way to the primal-dual solver, and back.

use std::sync::Arc;

use edgecsp_check::cases::Step;
use edgecsp_check::objective::Proof;
use edgecsp_check::{Certificate, Claim, Fingerprint, Question};
use edgecsp_core::objective::{Objective, Weights};
use edgecsp_weighted::{self as weighted, Status as Ending};

use super::Job;
use crate::error::Result;
use crate::progress::Counters;
use crate::{
    Algorithm, Answer, Error, Explanation, Method, Outcome, Phase, Problem, Reason, Score,
};
use crate::{Status, verify};

impl From<weighted::Error> for Error {
    fn from(error: weighted::Error) -> Self {
        match error {
            weighted::Error::WeightCount { .. } => Self::invalid(error),
            weighted::Error::TooLarge => Self::TooLarge(error.to_string()),
            weighted::Error::Internal(defect) => Self::internal(defect),
            _ => Self::internal(error),
        }
    }
}

impl Job<'_> {
    /// The options for a run of the weighted solver that starts now.
    pub(super) fn weighted_options(&self) -> Result<weighted::Options> {
        if self.solver.algorithm != Algorithm::Fast {
            return Err(Error::invalid("the reference algorithm takes no objective"));
        }
        let counters = Arc::default();
        self.enter_counted(Phase::Optimising, Counters::Weighted(Arc::clone(&counters)));
        Ok(weighted::Options::default()
            .stop(self.stop.clone())
            .certificate(self.wants_evidence())
            .progress(counters))
    }

    /// The answer for what the weighted solver `found` under `objective`.
    pub(super) fn weighted_answer(
        &self,
        found: weighted::Outcome,
        objective: &Objective,
    ) -> Result<Answer<Vec<bool>>> {
        let (method, reason) = match found.outside.is_empty() {
            true => (Method::Blossom, None),
            false => (Method::Splitting, Some(Reason::Relaxed(found.outside))),
        };
        let mut answer = Answer::decided(found.values, method);
        let outcome = &mut answer.outcome;
        match found.status {
            Ending::Solved | Ending::Infeasible => outcome.reason = reason,
            Ending::Stopped(stopped) => {
                outcome.reason = Some(self.reason_for(stopped));
                if answer.solution.is_none() {
                    (outcome.status, outcome.method) = (Status::Unknown, None);
                }
            }
            _ => return Err(Error::internal("a search without a budget ran out of it")),
        }
        outcome.claim = found.claim;
        outcome.score = Some(Score {
            value: found.value,
            is_optimal: found.status == Ending::Solved,
            bound: found.bound,
            outside: found.outside,
            ..Score::new(objective)
        });
        Ok(answer)
    }

    /// Certifies and explains a weighted `outcome`, whose claim answers `question` about `problem`.
    pub(super) fn prove_weighted(
        &self,
        outcome: &mut Outcome,
        problem: Problem,
        weights: &Weights,
        question: impl FnOnce() -> (Question, Fingerprint),
    ) -> Result<()> {
        if !self.wants_evidence() {
            return Ok(());
        }
        let ((question, input), claim) = (question(), outcome.claim.take());
        let certificate = Certificate::new(question, input, claim.unwrap_or(Claim::Nothing));
        self.prove_optimum(
            outcome,
            problem,
            certificate.weighted(&weighted::checker_weights(weights)),
        )
    }

    /// Runs the checker on `certificate`, and explains the optimum by it.
    pub(super) fn prove_optimum(
        &self,
        outcome: &mut Outcome,
        problem: Problem,
        certificate: Certificate,
    ) -> Result<()> {
        if let Claim::Optimum(optimum) = &certificate.claim
            && self.solver.explain
        {
            if !self.solver.certify {
                self.enter(Phase::Checking);
                verify::check(problem, &certificate).map_err(Error::refused)?;
            }
            outcome.explanation = Some(match &optimum.proof {
                Proof::Whole(steps) if let [Step::Duals(duals)] = &steps[..] => {
                    Explanation::Prices {
                        odd_sets: duals.sets.len(),
                    }
                }
                _ => Explanation::Cases,
            });
        }
        self.certify(outcome, problem, |_| certificate)
    }
}

/// Whether the polynomial method found that there is no solution. The engine then has the better
/// answer, with the fewest inconsistent variables and an explanation.
pub(super) fn is_plainly_infeasible(found: &weighted::Outcome) -> bool {
    found.status == Ending::Infeasible && found.outside.is_empty()
}
