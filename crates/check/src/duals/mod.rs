//! A lower bound on the cost of an edge CSP.
//!
//! The evidence is an assignment f; a price p for each port, where the prices of a variable add up
//! to twice its cost; and nested or disjoint sets of variables that have two ports each. Every set
//! has a base constraint and a multiplier z ≥ 0. A set is *odd* for a tuple t of constraint C if t
//! differs from f on an odd number of the set's ports at C. The *slack* of t is
//!
//! ```text
//! Σ p·(t − f) over the ports of C  −  Σ z of odd sets not based at C  +  Σ z of odd sets based at C
//! ```
//!
//! and no allowed tuple may have a negative slack. Then no solution g costs less than f. Add up
//! the slacks of g's tuples. The prices give twice cost(g) − cost(f). A variable on which f and g
//! differ does so at both ports, so each set is odd at an even number of constraints. If it is odd
//! at its base it is odd elsewhere too, and so the sets add at most 0.
//!
//! A constraint may have a cost φ(t) on each tuple. The evidence then says what f is taken to have
//! *paid* there, a number ψ, and the slack has the further term 2·(φ(t) − ψ). The bound is the cost
//! of f's variables plus each ψ. Any ψ is sound, since the terms add up to just that difference.

mod nesting;
mod number;
mod slack;

use nesting::{Nesting, SetId};
use number::add_below;
pub(crate) use number::in_range;
use slack::{Port, Slack};

use crate::{Problem, Rejection};

/// The solution to be proved cheapest, the cost of each variable, and what the constraints cost.
#[derive(Clone, Copy)]
pub(crate) struct Target<'a> {
    pub costs: &'a [i128],
    pub values: &'a [bool],
    pub paid: i128,
}

impl<'a> Target<'a> {
    /// `values` must be a solution of `problem`.
    pub fn new(problem: &Problem, costs: &'a [i128], values: &'a [bool]) -> Self {
        let paid = problem.paid(values);
        Self {
            costs,
            values,
            paid,
        }
    }
}

/// The proof that no solution of an edge CSP costs less than `values`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Duals {
    /// The assignment f, which need not be a solution.
    pub values: Vec<bool>,
    /// For each variable with two ports, the price of its first port. The second has the rest of
    /// twice the cost, and a lone port has all of it.
    pub prices: Vec<i128>,
    /// For each constraint, a number that lets a count be checked in linear time. Any number is
    /// sound, but only a good one lets the check pass. A table ignores it.
    pub shifts: Vec<i128>,
    /// The sets, each after the set that holds it.
    pub sets: Vec<Set>,
    /// For each constraint that has costs, in order, what f is taken to pay there.
    pub paid: Vec<i128>,
    /// Whether a count that fails with its shift is checked count by count, in quadratic time.
    pub has_gaps: bool,
}

/// One of the sets of [`Duals`]. It holds its own `variables` and all the sets below it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Set {
    /// The smallest other set that holds this one.
    pub parent: Option<u32>,
    /// The base constraint.
    pub base: u32,
    /// The multiplier, which is not negative.
    pub multiplier: i128,
    /// The variables that lie in this set and in no smaller one.
    pub variables: Vec<u32>,
}

impl Set {
    /// A set from its parts. Nothing is checked yet.
    pub fn new(parent: Option<u32>, base: u32, multiplier: i128, variables: Vec<u32>) -> Self {
        Self {
            parent,
            base,
            multiplier,
            variables,
        }
    }
}

impl Duals {
    /// Duals from their parts. Nothing is checked yet.
    pub fn new(values: Vec<bool>, prices: Vec<i128>, shifts: Vec<i128>, sets: Vec<Set>) -> Self {
        Self {
            values,
            prices,
            shifts,
            sets,
            paid: Vec::new(),
            has_gaps: false,
        }
    }

    /// Checks that no solution of `problem` costs less than `target`. No variable of `problem` has
    /// more than two ports, and those that `target` lacks cost 0.
    pub(crate) fn check(&self, problem: &Problem, target: Target) -> Result<(), Rejection> {
        let (variables, constraints) = (problem.variable_count(), problem.constraint_count());
        let lengths = [self.values.len(), self.prices.len(), self.shifts.len()];
        if lengths != [variables, variables, constraints] {
            return Err(Rejection::DualsLength {
                variables,
                constraints,
            });
        }
        let (expected, found) = (problem.with_costs().count(), self.paid.len());
        if found != expected {
            return Err(Rejection::PaidLength { expected, found });
        }
        let cost = |variable: usize| target.costs.get(variable).copied().unwrap_or(0);
        let mut port_counts = vec![0_u8; variables];
        (problem.literals.iter()).for_each(|literal| port_counts[literal.variable()] += 1);
        for variable in (0..variables).filter(|&variable| port_counts[variable] == 0) {
            check_free(variable, cost(variable), self.values[variable])?;
        }

        let innermost = self.innermost_sets(&port_counts)?;
        let nesting = Nesting::new(&self.sets, constraints)?;
        let mut slack = Slack::new(&nesting);
        let mut is_priced = vec![false; variables];
        let (mut ports, mut all_paid) = (Vec::new(), self.paid.iter());
        for constraint in 0..constraints {
            ports.clear();
            for literal in problem.scope(constraint) {
                let variable = literal.variable();
                let (whole, first) = (2 * cost(variable), in_range(self.prices[variable])?);
                let price = match std::mem::replace(&mut is_priced[variable], true) {
                    true => whole - first,
                    false if port_counts[variable] == 1 => whole,
                    false => first,
                };
                let value = self.values[variable];
                ports.push(Port {
                    seen: value != literal.is_negated(),
                    flip_price: in_range(if value { -price } else { price })?,
                    set: innermost[variable],
                });
            }
            let (relation, shift) = (problem.relation(constraint), self.shifts[constraint]);
            let valued = problem.valued(constraint);
            let paid = in_range(*valued.and_then(|_| all_paid.next()).unwrap_or(&0))?;
            let extra =
                |entry: usize| valued.map_or(0, |valued| 2 * (valued.costs()[entry] - paid));
            let holds = slack.holds(constraint, relation, &ports, in_range(shift)?, extra)
                || (self.has_gaps && slack.holds_for_each_count(relation, &ports, extra));
            if !holds {
                return Err(Rejection::NegativeSlack { constraint });
            }
        }
        self.check_not_cheaper(target)
    }

    /// The smallest set that holds each variable.
    fn innermost_sets(&self, port_counts: &[u8]) -> Result<Vec<SetId>, Rejection> {
        let mut innermost = vec![SetId::ALL; port_counts.len()];
        for (set, members) in self.sets.iter().enumerate() {
            for variable in members.variables.iter().map(|&variable| variable as usize) {
                match port_counts.get(variable) {
                    None => return Err(Rejection::UnknownVariable { set, variable }),
                    Some(2) if innermost[variable] == SetId::ALL => {}
                    Some(2) => return Err(Rejection::Overlap { set, variable }),
                    Some(_) => return Err(Rejection::NotAnEdge { set, variable }),
                }
                innermost[variable] = SetId::of(set);
            }
        }
        Ok(innermost)
    }

    fn check_not_cheaper(&self, target: Target) -> Result<(), Rejection> {
        let pairs = target.values.iter().zip(&self.values).zip(target.costs);
        let changes = pairs.map(|((&claimed, &own), &cost)| match (claimed, own) {
            (false, true) => cost,
            (true, false) => -cost,
            _ => 0,
        });
        let changes = changes.chain(self.paid.iter().copied());
        if changes.fold(-target.paid, add_below) >= 0 {
            Ok(())
        } else {
            Err(Rejection::WeakBound)
        }
    }
}

/// Checks that a variable in no constraint has its cheaper value.
pub(crate) fn check_free(variable: usize, cost: i128, value: bool) -> Result<(), Rejection> {
    if cost == 0 || value == (cost < 0) {
        Ok(())
    } else {
        Err(Rejection::FreeVariable { variable })
    }
}
