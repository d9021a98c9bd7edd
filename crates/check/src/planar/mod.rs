//! Claims about a planar CSP, through its edge CSP or a refutation in one of Schaefer's classes.
//!
//! Nothing here knows about the plane. A "yes" is an assignment, and a "no" derives a
//! contradiction from consequences of single constraints, which hold in any instance.

mod optimum;
mod reduction;
mod refutation;
mod rejection;
mod text;

use crate::{Certificate, Claim, Fingerprint, Problem, Question};

pub use optimum::check_optimum;
pub use reduction::{Reduction, Rule};
pub use refutation::{Equation, PortValue};
pub use rejection::Rejection;

/// What links the input to the claim.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Evidence {
    /// The claim is about the input itself.
    #[default]
    Direct,
    /// The claim is that this edge CSP, which follows from the input, has no solution, or none
    /// that is cheaper than an optimum.
    Reduction(Reduction),
    /// Values forced one after another leave a constraint without a tuple. There is no claim.
    Propagation {
        /// Each value is forced by the constraint of its port and the values before it.
        forced: Vec<PortValue>,
        /// The constraint that has no tuple with those values.
        conflict: u32,
    },
    /// A cycle of implications, each within one constraint, passes through both values of its
    /// first variable. There is no claim.
    Cycle(Vec<[PortValue; 2]>),
    /// Equations that each follow from one constraint add up to 0 = 1. There is no claim.
    Sum(Vec<Equation>),
}

/// Checks a certificate whose question is [`Question::Planar`]. Returns whether it proves that
/// `problem` has a solution (`true`) or that it has none (`false`).
pub fn check(problem: &Problem, certificate: &Certificate) -> Result<bool, Rejection> {
    let Question::Planar(evidence) = &certificate.question else {
        return Err(crate::Rejection::OtherQuestion.into());
    };
    certificate.expect_input(Fingerprint::of_problem(problem))?;
    let claim = &certificate.claim;
    match evidence {
        Evidence::Direct => {
            return claim
                .check(problem)?
                .is_satisfiable()
                .ok_or(Rejection::Undecided);
        }
        // A solution of the edge CSP would prove nothing about the input.
        Evidence::Reduction(reduction) => {
            match claim.check(&reduction.derive(problem)?)?.is_satisfiable() {
                Some(false) => Ok(()),
                _ => Err(Rejection::Undecided),
            }
        }
        _ if *claim != Claim::Nothing => Err(Rejection::NeedlessClaim),
        Evidence::Propagation { forced, conflict } => {
            refutation::check_propagation(problem, forced, *conflict)
        }
        Evidence::Cycle(steps) => refutation::check_cycle(problem, steps),
        Evidence::Sum(equations) => refutation::check_sum(problem, equations),
    }
    .map(|()| false)
}

/// The index of `constraint`, if `problem` has it.
fn known_constraint(problem: &Problem, constraint: u32) -> Result<usize, Rejection> {
    let constraint = constraint as usize;
    if constraint < problem.constraint_count() {
        Ok(constraint)
    } else {
        Err(crate::Rejection::UnknownConstraint { constraint }.into())
    }
}

/// Whether every variable is listed an even number of times.
fn cancels(variables: impl Iterator<Item = usize>) -> bool {
    let mut variables: Vec<usize> = variables.collect();
    variables.sort_unstable();
    variables
        .chunk_by(|a, b| a == b)
        .all(|run| run.len() % 2 == 0)
}
