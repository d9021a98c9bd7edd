//! Formulas: the edge CSP that they encode, or else the SAT solver.

use edgecsp_check::Claim;
use edgecsp_check::formula::Evidence;
use edgecsp_formula::{Formula, recover_until};

use super::{Job, evidence};
use crate::answer::{Derived, Kind};
use crate::error::Result;
use crate::{Answer, Error, Phase, Reason, Solver};

impl Solver {
    /// Finds a model of `formula`, with a value for each of its variables.
    pub fn formula(&self, formula: &Formula) -> Result<Answer<Vec<bool>>> {
        let job = Job::new(self);
        job.enter(Phase::Recovering);
        let (answer, recovered) = match recover_until(formula, &job.stop) {
            Ok(Ok(recovered)) => {
                let mut answer = job.solve_within_theory(recovered.instance())?;
                // A solution that cannot be restored becomes one that fails the check below.
                let restore = |values: Vec<bool>| recovered.restore(&values).unwrap_or_default();
                answer.solution = answer.solution.take().map(restore);
                (answer, Some(recovered))
            }
            Ok(Err(obstacle)) => (Answer::unknown(Reason::NoEdgeCsp(obstacle)), None),
            Err(stopped) => (job.stopped(stopped), None),
        };
        let mut answer = job.fall_back(answer, || formula);
        let Answer { solution, outcome } = &mut answer;
        if solution
            .as_ref()
            .is_some_and(|model| !formula.is_model(model))
        {
            return Err(Error::internal("the solution breaks the formula"));
        }
        job.solved(outcome, Kind::Formula);

        job.certify(outcome, formula.into(), |outcome| {
            let (steps, claim) = match (&solution, &recovered) {
                (Some(model), _) => (Evidence::default(), Claim::Assignment(model.clone())),
                (None, Some(found)) => (
                    found.evidence(),
                    evidence::claim(outcome, None, found.instance()),
                ),
                (None, None) => (Evidence::default(), Claim::Nothing),
            };
            formula.certificate(steps, claim)
        })?;
        if let Some(recovered) = recovered {
            job.explain(outcome, recovered.instance(), |_, _| None)?;
            outcome.derived = Some(Derived::Recovered(recovered.instance().clone()));
        }
        Ok(answer)
    }
}
