//! What can be claimed about a problem, and the check of each claim.

use crate::assignment::check_assignment;
use crate::cases::Cases;
use crate::objective::Optimum;
use crate::patched::PatchedBound;
use crate::{Bound, Problem, Rejection, Verdict, dense};

/// A statement about a problem, with its evidence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// These values, one for each variable, satisfy every constraint.
    Assignment(Vec<bool>),
    /// The fewest inconsistent variables lies between two numbers.
    Bound(Bound),
    /// The constraint with this index allows no tuple.
    EmptyConstraint(usize),
    /// Nothing is claimed about an edge CSP. This holds the place of a graph whose answer has no
    /// proof, and goes with a [`Question`](crate::Question) whose evidence is a proof by itself.
    Nothing,
    /// There is no solution, by a tree of cases.
    Cases(Cases),
    /// A solution is optimal. Its check needs the weights: see [`objective`](crate::objective).
    Optimum(Optimum),
    /// A labeling of Δ-matroids has the fewest inconsistent variables.
    Patched(PatchedBound),
    /// Pairs are the best, or there is no solution. Its check needs the costs: see [`dense`].
    Pairs(dense::Proof),
}

impl Claim {
    /// Returns what the claim proves about `problem`, or the first condition that fails.
    pub fn check(&self, problem: &Problem) -> Result<Verdict, Rejection> {
        match self {
            Self::Assignment(values) => check_assignment(problem, values),
            Self::Bound(bound) => bound.check(problem),
            &Self::EmptyConstraint(constraint) => check_empty(problem, constraint),
            Self::Nothing => Err(Rejection::NoClaim),
            Self::Patched(patched) => patched.check(problem),
            Self::Cases(cases) => cases.check(problem),
            Self::Optimum(_) | Self::Pairs(_) => Err(Rejection::NoObjective),
        }
    }
}

fn check_empty(problem: &Problem, constraint: usize) -> Result<Verdict, Rejection> {
    if constraint >= problem.constraint_count() {
        Err(Rejection::UnknownConstraint { constraint })
    } else if problem.relation(constraint).is_empty() {
        Ok(Verdict::EmptyConstraint(constraint))
    } else {
        Err(Rejection::NotEmpty { constraint })
    }
}
