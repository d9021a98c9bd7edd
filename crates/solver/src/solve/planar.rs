//! Planar CSPs: the dichotomy, or else the SAT solver.

use edgecsp_check::planar::Evidence;
use edgecsp_check::{Certificate, Question};
use edgecsp_core::{Instance, SolveError, certify};

use edgecsp_planar::Error as Refusal;

use super::instance::{check_solution, fingerprint};
use super::{Job, evidence};
use crate::answer::{Derived, Kind};
use crate::error::Result;
use crate::{Algorithm, Answer, Error, Explanation, Method, Reason, Solver};

impl Solver {
    /// Solves an instance whose constraints are faces in the plane. Each lists its variables in
    /// their order around its face, either way round, and a variable may occur any number of times.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] with [`Algorithm::Reference`].
    pub fn planar(&self, instance: &Instance) -> Result<Answer<Vec<bool>>> {
        if self.algorithm != Algorithm::Fast {
            return Err(Error::invalid("planar instances need the fast algorithm"));
        }
        let job = Job::new(self);
        let open = match edgecsp_planar::solve(instance, &job.engine_options()) {
            Ok(found) => return job.planar_answer(instance, found),
            Err(Refusal::Engine(SolveError::Stopped(stopped))) => job.stopped(stopped),
            Err(Refusal::Engine(SolveError::Internal(defect))) => {
                return Err(Error::internal(defect));
            }
            Err(Refusal::Engine(error @ SolveError::InvalidStart)) => {
                return Err(Error::invalid(error));
            }
            Err(Refusal::Engine(error)) => return Err(Error::internal(error)),
            Err(refusal @ Refusal::TooLarge) => return Err(Error::TooLarge(refusal.to_string())),
            Err(refusal) => Answer::unknown(Reason::Planar(refusal)),
        };
        let mut answer = job.fall_back(open, instance)?;
        let Answer { solution, outcome } = &mut answer;
        check_solution(instance, solution.as_deref())?;
        job.solved(outcome, Kind::Planar);
        job.certify(outcome, instance.into(), |outcome| {
            let claim = evidence::claim(outcome, solution.as_deref(), instance);
            Certificate::new(
                Question::Planar(Evidence::Direct),
                fingerprint(instance),
                claim,
            )
        })?;
        Ok(answer)
    }
}

impl Job<'_> {
    /// The answer for what the dichotomy `found`, whose solution it has checked.
    fn planar_answer(
        &self,
        instance: &Instance,
        found: edgecsp_planar::Answer,
    ) -> Result<Answer<Vec<bool>>> {
        let method = match found.method {
            edgecsp_planar::Method::Schaefer(class) => Method::Schaefer(class),
            _ => Method::Blossom,
        };
        let mut answer = Answer::decided(found.assignment.clone(), method);
        let outcome = &mut answer.outcome;
        self.solved(outcome, Kind::Planar);
        self.certify(outcome, instance.into(), |_| {
            edgecsp_planar::certify::certificate(&certify::problem(instance), &found)
        })?;
        if let Some(run) = found.run {
            outcome.run = Some(run.solution.into());
            self.explain(outcome, run.reduction.edge_csp(), |_, _| None)?;
            outcome.derived = Some(Derived::Reduced(run.reduction));
        } else if self.solver.explain {
            outcome.explanation = found.refutation.map(Explanation::Refutation);
        }
        Ok(answer)
    }
}
