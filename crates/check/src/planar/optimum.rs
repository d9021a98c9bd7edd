//! The claim that a solution of a planar CSP is optimal.
//!
//! Every solution gives one of the edge CSP, which costs no more. So a solution is optimal if it
//! costs what its edges do, and those are the cheapest in the edge CSP.

use super::{Evidence, Rejection, Rule};
use crate::duals::Target;
use crate::objective::costs::check_counted_once;
use crate::objective::{Subject, Verdict, Weights};
use crate::{Certificate, Fingerprint, Problem, Question};

/// Checks a [`Claim::Optimum`](crate::Claim::Optimum) whose question is [`Question::Planar`]. Through
/// a reduction, only constraints may have costs, and every variable must weigh 0.
pub fn check_optimum(
    problem: &Problem,
    weights: &Weights,
    certificate: &Certificate,
) -> Result<Verdict, Rejection> {
    let Question::Planar(Evidence::Reduction(reduction)) = &certificate.question else {
        return Err(crate::Rejection::OtherQuestion.into());
    };
    let optimum = certificate.expect_optimum(Fingerprint::of_problem(problem), weights)?;
    if let Some(variable) = weights.units.iter().position(|&units| units != 0) {
        return Err(Rejection::WeightedVariable { variable });
    }
    let (problem, values) = (weights.costs.applied_to(problem)?, &optimum.values);
    let verdict = optimum.verdict(&problem, values, weights, Subject::Solution)?;
    let derived = reduction.derive(&problem)?;
    let faces = reduction.constraints().filter_map(|(rule, _)| match rule {
        Rule::Face(face) => Some(face),
        _ => None,
    });
    check_counted_once(&problem, faces)?;
    let differs = |&[from, to]: &[u32; 2]| values[from as usize] != values[to as usize];
    let differences = Vec::from_iter(reduction.edges().iter().map(differs));
    let costs = vec![0; differences.len()];
    let target = Target::new(&derived, &costs, &differences);
    if target.paid != problem.paid(values) {
        return Err(crate::Rejection::WeakBound.into());
    }
    optimum.prove(&derived, target)?;
    Ok(verdict)
}
