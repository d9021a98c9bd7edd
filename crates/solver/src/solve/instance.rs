//! Instances: relations on Boolean variables.

use edgecsp_check::{Certificate, Fingerprint, Question};
use edgecsp_core::{Instance, certify};

use super::{Job, evidence};
use crate::answer::Kind;
use crate::error::Result;
use crate::{Answer, Error, Solver};

impl Solver {
    /// Finds a value for each variable that satisfies every constraint. For an edge CSP with no
    /// solution, it finds the fewest [`inconsistent`](crate::Outcome::inconsistent) variables.
    pub fn instance(&self, instance: &Instance) -> Result<Answer<Vec<bool>>> {
        let job = Job::new(self);
        let mut answer = job.solve(instance)?;
        let Answer { solution, outcome } = &mut answer;
        let solution = solution.as_deref();
        check_solution(instance, solution)?;
        job.solved(outcome, Kind::Instance);
        job.certify(outcome, instance.into(), |outcome| {
            let claim = evidence::claim(outcome, solution, instance);
            Certificate::new(Question::Instance, fingerprint(instance), claim)
        })?;
        job.explain(outcome, instance, |_, _| None)?;
        Ok(answer)
    }
}

pub(super) fn check_solution(instance: &Instance, solution: Option<&[bool]>) -> Result<()> {
    match solution.is_none_or(|values| instance.is_solution(values)) {
        true => Ok(()),
        false => Err(Error::internal("the solution breaks a constraint")),
    }
}

pub(super) fn fingerprint(instance: &Instance) -> Fingerprint {
    Fingerprint::of_problem(&certify::problem(instance))
}
