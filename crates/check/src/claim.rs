//! What can be claimed about a problem, and the check of each claim.

use dmatroid::Tuple;

use crate::cases::Cases;
use crate::objective::Optimum;
use crate::patched::PatchedBound;
use crate::{Problem, Rejection};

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
}

/// A labeling, which bounds the optimum from above, and sets, which bound it from below.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bound {
    /// The lower bound, which must be the number of root sets.
    pub lower: usize,
    /// The upper bound, which must be the number of variables whose labels disagree.
    pub upper: usize,
    /// The value that each port gives its variable, before the literal's negation is applied.
    pub labeling: Vec<bool>,
    /// Disjoint sets of variables.
    pub sets: Sets,
}

impl Bound {
    /// The claim that `labeling` has `inconsistent` inconsistent variables, and that no valid
    /// labeling has fewer than there are root sets.
    pub fn new(labeling: Vec<bool>, inconsistent: usize, sets: Sets) -> Self {
        Self {
            lower: sets.root_count(),
            upper: inconsistent,
            labeling,
            sets,
        }
    }
}

/// Sets of variables. Each is a *root* set or names a *base* constraint.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sets {
    bases: Vec<Option<u32>>,
    /// Where each set ends in `variables`.
    ends: Vec<usize>,
    variables: Vec<u32>,
}

impl Sets {
    /// Adds a set, which is a root set if it has no `base`.
    pub fn push(&mut self, base: Option<u32>, variables: impl IntoIterator<Item = u32>) {
        self.variables.extend(variables);
        self.ends.push(self.variables.len());
        self.bases.push(base);
    }

    /// Each set's base and variables, in the order of adding.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (Option<u32>, &[u32])> {
        (0..self.bases.len()).map(|set| (self.bases[set], self.variables(set as u32)))
    }

    /// The number of root sets.
    pub fn root_count(&self) -> usize {
        self.bases.iter().filter(|base| base.is_none()).count()
    }

    pub(crate) fn variables(&self, set: u32) -> &[u32] {
        let start = self.ends[..set as usize].last().copied().unwrap_or(0);
        &self.variables[start..self.ends[set as usize]]
    }

    pub(crate) fn base(&self, set: u32) -> Option<u32> {
        self.bases[set as usize]
    }
}

/// What an accepted claim proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// The problem has a solution.
    Satisfiable,
    /// Every valid labeling has at least `lower` inconsistent variables, and one has `upper`.
    /// There is no solution if `lower` is positive.
    Inconsistent {
        /// The lower bound.
        lower: usize,
        /// The upper bound, which is positive.
        upper: usize,
    },
    /// The constraint with this index allows no tuple, so there is no valid labeling.
    EmptyConstraint(usize),
    /// There is no solution, by a proof that does not count inconsistent variables.
    Refuted,
}

impl Verdict {
    /// Whether the problem has a solution, if that is proved either way.
    pub fn is_satisfiable(self) -> Option<bool> {
        match self {
            Self::Satisfiable => Some(true),
            Self::Inconsistent { lower: 0, .. } => None,
            Self::Inconsistent { .. } | Self::EmptyConstraint(_) | Self::Refuted => Some(false),
        }
    }

    /// The fewest inconsistent variables of any valid labeling, if the bounds meet.
    pub fn optimum(self) -> Option<usize> {
        match self {
            Self::Satisfiable => Some(0),
            Self::Inconsistent { lower, upper } => (lower == upper).then_some(lower),
            Self::EmptyConstraint(_) | Self::Refuted => None,
        }
    }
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
            Self::Optimum(_) => Err(Rejection::NoObjective),
        }
    }
}

pub(crate) fn check_assignment(problem: &Problem, values: &[bool]) -> Result<Verdict, Rejection> {
    let (expected, found) = (problem.variable_count(), values.len());
    if found != expected {
        return Err(Rejection::AssignmentLength { expected, found });
    }
    for constraint in 0..problem.constraint_count() {
        let scope = problem.scope(constraint);
        let value = |i: usize| values[scope[i].variable()] != scope[i].is_negated();
        let tuple = Tuple::from_fn(scope.len(), value);
        if !problem.relation(constraint).contains(&tuple) {
            return Err(Rejection::Violated { constraint });
        }
    }
    Ok(Verdict::Satisfiable)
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
