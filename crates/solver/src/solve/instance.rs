//! Instances: relations on Boolean variables.

use edgecsp_check::{Certificate, Fingerprint, Question};
use edgecsp_core::objective::Objective;
use edgecsp_core::{Instance, certify};

use super::weighted::is_plainly_infeasible;
use super::{Job, evidence};
use crate::answer::Kind;
use crate::error::Result;
use crate::{Answer, Error, Score, Solver};

impl Solver {
    /// Finds a value for each variable that satisfies every constraint. For an edge CSP with no
    /// solution, it finds the fewest [`inconsistent`](crate::Outcome::inconsistent) variables.
    pub fn instance(&self, instance: &Instance) -> Result<Answer<Vec<bool>>> {
        Job::new(self).any_solution(instance)
    }

    /// Finds the best solution under `objective`, which has a weight for each variable.
    ///
    /// That takes polynomial time for an edge CSP of ranges, parity ranges and their products.
    /// Anything else is solved exactly by relaxing and splitting, and a time limit then leaves the
    /// best solution so far, with a bound in its [`score`](crate::Outcome::score).
    pub fn best_solution(
        &self,
        instance: &Instance,
        objective: &Objective,
    ) -> Result<Answer<Vec<bool>>> {
        let job = Job::new(self);
        let found = edgecsp_weighted::optimize(instance, objective, &job.weighted_options()?)?;
        if is_plainly_infeasible(&found) {
            let mut answer = job.any_solution(instance)?;
            answer.outcome.score = Some(Score::new(objective));
            return answer.without_solution();
        }
        let mut answer = job.weighted_answer(found, objective)?;
        check_solution(instance, answer.solution.as_deref())?;
        job.solved(&mut answer.outcome, Kind::Instance);
        let problem = (instance, objective).into();
        job.prove_weighted(&mut answer.outcome, problem, &objective.weights, || {
            (Question::Instance, fingerprint(instance))
        })?;
        Ok(answer)
    }
}

impl Job<'_> {
    fn any_solution(&self, instance: &Instance) -> Result<Answer<Vec<bool>>> {
        let mut answer = self.solve(instance)?;
        let Answer { solution, outcome } = &mut answer;
        let solution = solution.as_deref();
        check_solution(instance, solution)?;
        self.solved(outcome, Kind::Instance);
        self.certify(outcome, instance.into(), |outcome| {
            let claim = evidence::claim(outcome, solution, instance);
            Certificate::new(Question::Instance, fingerprint(instance), claim)
        })?;
        self.explain(outcome, instance, |_, _| None)?;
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
