//! Certificates and explanations. Neither is handed out before it has been checked.

use edgecsp_check::{Certificate, Claim};
use edgecsp_core::engine::Obstruction;
use edgecsp_core::explain::{Barrier, conflicts};
use edgecsp_core::{Instance, Labeling, certify};

use super::Job;
use crate::answer::{Kind, is_placeholder};
use crate::error::Result;
use crate::{Error, Explanation, Outcome, Phase, Problem, Proved, Reason, Status, verify};

/// What `outcome` and its `solution` claim about `instance`, the edge CSP. It is nothing where the
/// SAT solver says no, or where nobody answers.
pub(super) fn claim(
    outcome: &mut Outcome,
    solution: Option<&[bool]>,
    instance: &Instance,
) -> Claim {
    let empty = outcome.reason().and_then(Reason::empty_constraint);
    if let Some(claim) = outcome.claim.take() {
        claim
    } else if let Some(run) = &outcome.run {
        let obstruction = run.obstruction.as_ref();
        certify::labeling_claim(instance, &run.labeling, run.inconsistent, obstruction)
    } else if let Some(values) = solution {
        Claim::Assignment(values.to_vec())
    } else {
        empty.map_or(Claim::Nothing, |empty| {
            Claim::EmptyConstraint(empty.index())
        })
    }
}

impl Job<'_> {
    /// If the solver is to certify, builds the `certificate` of `outcome` and runs the checker.
    pub(super) fn certify(
        &self,
        outcome: &mut Outcome,
        problem: Problem,
        certificate: impl FnOnce(&mut Outcome) -> Certificate,
    ) -> Result<()> {
        if !self.solver.certify {
            return Ok(());
        }
        let _span = tracing::info_span!("certify").entered();
        self.enter(Phase::Checking);
        let certificate = certificate(outcome);
        outcome.certified = Some(false);
        if !is_placeholder(&certificate) {
            let proved = verify::check(problem, &certificate).map_err(Error::refused)?;
            outcome.certified = Some(proves(&proved, outcome)?);
            outcome.proved = Some(proved);
        }
        outcome.certificate = Some(certificate);
        Ok(())
    }

    /// If the solver is to explain, says why `outcome` has no solution or no larger matching.
    /// `barrier` looks for a barrier, and conflicts are given where it finds none.
    pub(super) fn explain(
        &self,
        outcome: &mut Outcome,
        instance: &Instance,
        barrier: impl FnOnce(&Labeling, &Obstruction) -> Option<Barrier>,
    ) -> Result<()> {
        if !self.solver.explain {
            return Ok(());
        }
        let _span = tracing::info_span!("explain").entered();
        if let Some(constraint) = outcome.reason().and_then(Reason::empty_constraint) {
            outcome.explanation = Some(Explanation::EmptyConstraint(constraint));
            return Ok(());
        }
        let is_matching = matches!(outcome.kind, Kind::Matching { perfect: false, .. });
        let is_explained = is_matching || outcome.status == Status::Unsatisfiable;
        let Some(run) = outcome.run.as_ref().filter(|_| is_explained) else {
            return Ok(());
        };
        let missing = || Error::internal("the solver returned no obstruction");
        let obstruction = run.obstruction.as_ref().ok_or_else(missing)?;
        // A barrier is counted on the graph itself, so only conflicts need the checker.
        if let Some(barrier) = barrier(&run.labeling, obstruction) {
            outcome.explanation = Some(Explanation::Barrier(barrier));
            return Ok(());
        }
        let found = conflicts(instance, obstruction);
        if outcome.proved.is_none() {
            let checked = claim(outcome, None, instance).check(&certify::problem(instance));
            checked.map_err(Error::refused)?;
        }
        outcome.explanation = Some(Explanation::Conflicts(found));
        Ok(())
    }
}

/// Whether `proved` is all that `outcome` says. It is an error if the two contradict each other.
fn proves(proved: &Proved, outcome: &Outcome) -> Result<bool> {
    match proved {
        Proved::Matching(verdict) => return Ok(verdict.size == verdict.at_most),
        Proved::Optimum(optimum) if outcome.value() != Some(optimum.value) => {
            return Err(Error::refused("the certificate is for another value"));
        }
        _ => {}
    }
    if (proved.status() == Status::Satisfiable) != (outcome.status == Status::Satisfiable) {
        return Err(Error::refused("the certificate is for the opposite answer"));
    }
    Ok(match (outcome.inconsistent, proved.verdict()) {
        (Some(stated), Some(verdict)) => verdict.optimum() == Some(stated),
        _ => proved.status() != Status::Unknown,
    })
}
