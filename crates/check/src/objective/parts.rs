//! Sharing the cost among parts of the problem.
//!
//! Each part has some constraints and its own cost for each of their variables. The parts' costs
//! for a variable add up to twice its true cost. Any solution is a solution of every part, so twice
//! its cost is the sum of its costs in the parts. If the claimed solution is the cheapest in each
//! part, it is therefore the cheapest of all. A variable in no part must have its cheaper value.
//! A constraint with costs must be in exactly one part, where they are doubled.

use crate::cases::{self, Step};
use crate::duals::{Target, check_free, in_range};
use crate::{Problem, Rejection};

/// Some constraints, and the proof that the claimed solution is their cheapest under `costs`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Part {
    /// The constraints, in increasing order. The steps number them from 0.
    pub constraints: Vec<u32>,
    /// A cost in halves for each variable of those constraints, in increasing order of the
    /// variables. The steps number the variables from 0 in that order.
    pub costs: Vec<i128>,
    /// The tree of cases.
    pub steps: Vec<Step>,
}

impl Part {
    /// A part from its pieces. Nothing is checked yet.
    pub fn new(constraints: Vec<u32>, costs: Vec<i128>, steps: Vec<Step>) -> Self {
        Self {
            constraints,
            costs,
            steps,
        }
    }

    /// Checks the part, and adds its costs to `shared`.
    fn check(
        &self,
        problem: &Problem,
        values: &[bool],
        shared: &mut [Option<i128>],
    ) -> Result<(), Rejection> {
        let (part, variables) = cases::restrict(problem, &self.constraints)?;
        let (expected, found) = (variables.len(), self.costs.len());
        if found != expected {
            return Err(Rejection::WeightCount { expected, found });
        }
        for (&variable, &cost) in variables.iter().zip(&self.costs) {
            let sum = shared[variable].unwrap_or(0) + in_range(cost)?;
            shared[variable] = Some(in_range(sum)?);
        }
        let values: Vec<bool> = variables.iter().map(|&variable| values[variable]).collect();
        let target = Target::new(&part, &self.costs, &values);
        cases::check_tree(&part, &self.steps, Some(target))
    }
}

pub(super) fn check(problem: &Problem, parts: &[Part], target: Target) -> Result<(), Rejection> {
    let mut shared = vec![None; problem.variable_count()];
    for (index, part) in parts.iter().enumerate() {
        let checked = part.check(problem, target.values, &mut shared);
        checked.map_err(|reason| Rejection::InPart {
            part: index,
            reason: Box::new(reason),
        })?;
    }
    let listed = parts.iter().flat_map(|part| &part.constraints);
    super::costs::check_counted_once(problem, listed.copied())?;
    for (variable, shared) in shared.into_iter().enumerate() {
        let cost = target.costs[variable];
        match shared {
            Some(sum) if sum != 2 * cost => return Err(Rejection::UnevenShares { variable }),
            Some(_) => {}
            None => check_free(variable, cost, target.values[variable])?,
        }
    }
    Ok(())
}
