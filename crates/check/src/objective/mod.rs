//! The claim that a solution is optimal for weights on variables and costs on constraints.
//!
//! Everything is checked as a least cost: to maximise, the weights are negated. [`Duals`] bound the
//! cost of an edge CSP from below. [`cases`] lead from any problem to edge CSPs, and
//! [`Part`]s let independent cases be proved side by side instead of in every combination.

pub(crate) mod costs;
mod parts;

use std::fmt;

pub use parts::Part;

use crate::assignment::check_assignment;
use crate::cases::{self, Step};
pub use crate::duals::{Duals, Set};
use crate::duals::{Target, in_range};
use crate::{Problem, Rejection};

/// A weight for each variable or edge, in units of 10^−`places`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Weights {
    pub(crate) units: Vec<i128>,
    pub(crate) places: u32,
    pub(crate) costs: costs::Costs,
}

impl Weights {
    /// The weights `units[i]` / 10^`places`.
    pub fn new(units: Vec<i128>, places: u32) -> Self {
        Self {
            units,
            places,
            costs: Default::default(),
        }
    }

    /// A number that the values of two solutions cannot differ by more than.
    fn span(&self) -> Result<i128, Rejection> {
        let absolute = self.units.iter().map(|units| units.saturating_abs());
        in_range(absolute.fold(self.costs.span(), i128::saturating_add))
    }
}

/// Which matchings compete. Factors take all but [`Perfect`](Self::Perfect), and other problems
/// only [`Any`](Self::Any).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Size {
    /// All of them.
    #[default]
    Any,
    /// Those with the most edges.
    Largest,
    /// Those in which every vertex has as many edges as the capacity.
    Perfect,
}

/// What it means to be optimal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Goal {
    /// Whether more weight is better.
    pub maximize: bool,
    /// Which matchings compete.
    pub size: Size,
}

impl Goal {
    /// The greatest weight if `maximize` is set and the least otherwise, among those of this `size`.
    pub fn new(maximize: bool, size: Size) -> Self {
        Self { maximize, size }
    }

    /// The factor that turns a weight into a cost, and back.
    fn sign(self) -> i128 {
        if self.maximize { -1 } else { 1 }
    }

    /// The words of the file format for the sense, and for the size with a space before it.
    pub(crate) fn words(self) -> (&'static str, &'static str) {
        let size = match self.size {
            Size::Any => "",
            Size::Largest => " largest",
            Size::Perfect => " perfect",
        };
        (if self.maximize { "greatest" } else { "least" }, size)
    }
}

/// A solution, and the proof that none is better.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Optimum {
    /// What is optimised.
    pub goal: Goal,
    /// A value for each variable or edge. For a cut, the side of each vertex.
    pub values: Vec<bool>,
    /// Why no solution is better.
    pub proof: Proof,
}

impl Optimum {
    /// A claim from its parts. Nothing is checked yet.
    pub fn new(goal: Goal, values: Vec<bool>, proof: Proof) -> Self {
        Self {
            goal,
            values,
            proof,
        }
    }
}

/// Why no solution costs less than a given one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proof {
    /// A tree of cases for the whole problem. Most often it is a single [`Step::Duals`].
    Whole(Vec<Step>),
    /// The cost is shared among parts, in each of which the solution is the cheapest.
    Parts(Vec<Part>),
}

/// What an accepted [`Optimum`] proves: its solution is valid, and none is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// What is optimised.
    pub goal: Goal,
    /// The total weight of the solution with its costs, in the units of the weights.
    pub value: i128,
    /// The unit is 10^−`places`.
    pub places: u32,
    /// The number of true variables, of chosen edges, or of edges across the cut.
    pub size: usize,
    subject: Subject,
}

/// What the solutions are, for the words of a verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Solution,
    Matching(usize),
    Factor,
    Cut,
}

impl Optimum {
    /// Checks that `values` are a solution of `problem`, and that none is better. The proof gives
    /// the cost 0 to each variable that the caller knows to have one value in all solutions.
    pub(crate) fn check(
        &self,
        problem: &Problem,
        values: &[bool],
        weights: &Weights,
        subject: Subject,
        is_fixed: impl Fn(usize) -> bool,
    ) -> Result<Verdict, Rejection> {
        let problem = weights.costs.applied_to(problem)?;
        let verdict = self.verdict(&problem, values, weights, subject)?;
        let mut costs = self.costs(weights)?;
        let fixed = (0..costs.len()).filter(|&variable| is_fixed(variable));
        fixed.for_each(|variable| costs[variable] = 0);
        self.prove(&problem, Target::new(&problem, &costs, values))?;
        Ok(verdict)
    }

    /// Checks that `values` are a solution of `problem`, which has its costs, and finds their value.
    pub(crate) fn verdict(
        &self,
        problem: &Problem,
        values: &[bool],
        weights: &Weights,
        subject: Subject,
    ) -> Result<Verdict, Rejection> {
        match (self.goal.size, subject) {
            (Size::Any, _) | (_, Subject::Matching(_)) | (Size::Largest, Subject::Factor) => {}
            _ => return Err(Rejection::OtherQuestion),
        }
        let (expected, found) = (problem.variable_count(), weights.units.len());
        if found != expected {
            return Err(Rejection::WeightCount { expected, found });
        }
        check_assignment(problem, values)?;
        weights.span()?;
        let chosen = weights.units.iter().zip(values).filter(|pair| *pair.1);
        let total: i128 = chosen.clone().map(|pair| pair.0).sum();
        Ok(Verdict {
            goal: self.goal,
            value: total + self.goal.sign() * problem.paid(values),
            places: weights.places,
            size: chosen.count(),
            subject,
        })
    }

    /// Checks that no solution of `problem` costs less than `target`, which is one.
    pub(crate) fn prove(&self, problem: &Problem, target: Target) -> Result<(), Rejection> {
        match &self.proof {
            Proof::Whole(steps) => cases::check_tree(problem, steps, Some(target)),
            Proof::Parts(parts) => parts::check(problem, parts, target),
        }
    }

    /// Whether the proof has duals with costs on constraints, or with gaps.
    pub(crate) fn has_costs_or_gaps(&self) -> bool {
        let is_new = |step: &Step| matches!(step, Step::Duals(duals) if duals.has_gaps || !duals.paid.is_empty());
        match &self.proof {
            Proof::Whole(steps) => steps.iter().any(is_new),
            Proof::Parts(parts) => parts.iter().flat_map(|part| &part.steps).any(is_new),
        }
    }

    /// The costs of the variables, to be minimised. Among the largest, each edge earns a bonus, so
    /// that one edge more outweighs any difference in value.
    fn costs(&self, weights: &Weights) -> Result<Vec<i128>, Rejection> {
        let bonus = match self.goal.size {
            Size::Largest => weights.span()? + 1,
            Size::Any | Size::Perfect => 0,
        };
        let sign = self.goal.sign();
        let costs = weights.units.iter().map(|units| sign * units - bonus);
        Ok(costs.collect())
    }
}

impl Verdict {
    /// What the value is, in words, such as "the greatest weight of a perfect matching".
    pub fn quantity(&self) -> String {
        let (best, size) = self.goal.words();
        let subject = match self.subject {
            Subject::Solution => "solution",
            Subject::Matching(1) => "matching",
            Subject::Matching(capacity) => &format!("matching with capacity {capacity}"),
            Subject::Factor => "factor",
            Subject::Cut => "cut",
        };
        format!("the {best} weight of a{size} {subject}")
    }
}

/// The claim in words, such as "the greatest weight of a perfect matching is 12.5".
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} is {}",
            self.quantity(),
            decimal(self.value, self.places)
        )
    }
}

/// The digits of `units` / 10^`places`, with no zero at the end of the fraction.
fn decimal(units: i128, places: u32) -> String {
    let (digits, places) = (units.unsigned_abs().to_string(), places as usize);
    let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = padded.split_at(padded.len() - places);
    let sign = if units < 0 { "-" } else { "" };
    match fraction.trim_end_matches('0') {
        "" => format!("{sign}{whole}"),
        fraction => format!("{sign}{whole}.{fraction}"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_keep_their_digits() {
        let written = [(1250, 2), (-5, 3), (0, 2), (100, 0)].map(|(u, p)| decimal(u, p));
        assert_eq!(written, ["12.5", "-0.005", "0", "100"]);
    }
}
