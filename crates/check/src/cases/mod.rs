//! Proofs by cases: a tree of splits, with a refutation or a bound on the cost at each leaf.
//!
//! A [`Split`] divides the solutions in two, so every solution obeys the splits on the path to
//! some leaf. It then extends to a solution of that leaf's problem, at the same cost. So if no
//! leaf's problem has a solution, or a cheaper one than is claimed, the whole problem has none.
//!
//! A leaf's problem is an edge CSP, however often the variables occur in the whole:
//!
//! 1. Each constraint keeps the tuples that obey the path, at their costs, and loses the ports of fixed variables.
//! 2. A variable keeps its first two ports. Its third and fourth go to a new variable of cost 0,
//!    and so on. The new variables follow the old ones, in the order of their first ports.
//! 3. Each fixed variable, in increasing order, gets a last constraint that holds it to its value.

mod branch;
mod part;

use branch::Branch;
pub(crate) use part::restrict;

use crate::duals::{Duals, Target};
use crate::{Bound, Problem, Rejection, Verdict};

/// Two cases that together cover every assignment.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Split {
    /// First this variable is false, and then it is true.
    Variable(u32),
    /// First a count constraint counts at most `at_most` of its ports, and then it counts more.
    Count {
        /// The constraint.
        constraint: u32,
        /// The greatest count of the first case. The ports of fixed variables count too.
        at_most: u32,
    },
}

/// A node of the tree. A list of steps gives a split, then all of its first case, then its second.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Step {
    /// An inner node.
    Split(Split),
    /// A leaf at which this constraint has no tuple left.
    Empty(u32),
    /// A leaf whose problem has no solution, since the sets have a root. The labeling need not be
    /// valid, as the proof of the lower bound does not use that.
    Bound(Bound),
    /// A leaf whose problem has no solution cheaper than the one claimed optimal.
    Duals(Duals),
}

/// The claim that some of the constraints have no solution.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cases {
    /// The constraints, in increasing order. The steps number them from 0, and number their
    /// variables from 0 in increasing order.
    pub constraints: Vec<u32>,
    /// The tree, which has no [`Step::Duals`].
    pub steps: Vec<Step>,
}

impl Cases {
    /// A claim from its parts. Nothing is checked yet.
    pub fn new(constraints: Vec<u32>, steps: Vec<Step>) -> Self {
        Self { constraints, steps }
    }

    pub(crate) fn check(&self, problem: &Problem) -> Result<Verdict, Rejection> {
        let (part, _) = restrict(problem, &self.constraints)?;
        check_tree(&part, &self.steps, None)?;
        Ok(Verdict::Refuted)
    }
}

/// Checks that `problem` has no solution cheaper than `target`, or none at all if there is no target.
pub(crate) fn check_tree(
    problem: &Problem,
    steps: &[Step],
    target: Option<Target>,
) -> Result<(), Rejection> {
    let mut branch = Branch::new(problem);
    for (index, step) in steps.iter().enumerate() {
        check_step(&mut branch, step, target).map_err(|reason| Rejection::AtStep {
            step: index,
            reason: Box::new(reason),
        })?;
        if !matches!(step, Step::Split(_)) && !branch.next_case() {
            let is_last = index + 1 == steps.len();
            return is_last.then_some(()).ok_or(Rejection::NeedlessSteps);
        }
    }
    Err(Rejection::OpenCase)
}

fn check_step(branch: &mut Branch, step: &Step, target: Option<Target>) -> Result<(), Rejection> {
    match step {
        &Step::Split(split) => branch.first_case(split),
        &Step::Empty(constraint) => branch.check_empty(constraint as usize),
        Step::Bound(bound) => bound.check_refutation(&*branch.leaf()?),
        Step::Duals(duals) => duals.check(&*branch.leaf()?, target.ok_or(Rejection::NoObjective)?),
    }
}
