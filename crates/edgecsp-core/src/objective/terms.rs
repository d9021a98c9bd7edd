//! Costs on constraints as further weights of an objective.
//!
//! Each constraint gets one weight, a *term*, for each distinct cost of its tuples other than 0. A
//! solution counts at most one of them. So its value is a sum of distinct weights, and the limit,
//! the stand-ins and the error bound of [`Weights`](super::Weights) cover the costs too.

use super::{Costs, Objective};
use crate::{ConstraintId, Instance};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Terms {
    /// For each tuple, which of its constraint's terms it counts.
    terms: Costs<Option<u32>>,
    /// For each constraint with costs in order, the position of its first term among the weights.
    starts: Vec<usize>,
    /// The number of terms.
    count: usize,
    costs: Costs,
    #[cfg(feature = "big-numbers")]
    given: Costs<super::Number>,
}

#[cfg(feature = "big-numbers")]
impl Objective {
    /// This objective with `costs` on constraints, in place of any that it has. They are added to a
    /// value that is minimised, and subtracted from one that is maximised.
    ///
    /// # Errors
    ///
    /// As [`Weights::from_numbers`](super::Weights::from_numbers), on the weights and costs together.
    pub fn with_costs(&self, costs: Costs<super::Number>) -> Result<Self, super::TooManyDigits> {
        let mut distinct = Vec::new();
        let terms = costs.map(|_, valued| {
            let mut own = Vec::from_iter(valued.costs().iter().filter(|c| !c.is_zero()).cloned());
            own.sort_unstable();
            own.dedup();
            let terms = valued.map(|cost| own.binary_search(cost).ok().map(|term| term as u32));
            if self.sense == super::Sense::Maximize {
                own.iter_mut().for_each(|cost| *cost = -&*cost);
            }
            distinct.push(own);
            terms
        });
        let variables = 0..self.variable_count();
        let mut numbers = Vec::from_iter(variables.map(|index| self.weights.exact(index)));
        let (mut starts, mut start_of_a_use) = (Vec::new(), vec![None; distinct.len()]);
        for (_, position) in costs.uses() {
            starts.push(numbers.len());
            start_of_a_use[position] = Some(numbers.len());
            numbers.extend_from_slice(&distinct[position]);
        }
        let count = numbers.len() - self.variable_count();
        let weights = super::Weights::from_numbers(numbers)?.refined_to(self.weights.places());
        let mut objective = Self::new(self.sense, weights);
        // Equal numbers have equal stand-ins, so one use speaks for all.
        let in_units = terms.map(|position, valued| {
            let cost = |term: u32| Some(objective.cost(start_of_a_use[position]? + term as usize));
            valued.map(|term| term.and_then(cost).unwrap_or(0))
        });
        let terms = Terms {
            terms,
            starts,
            count,
            costs: in_units,
            given: costs,
        };
        objective.terms = (!terms.given.is_empty()).then(|| terms.into());
        Ok(objective)
    }

    /// The `linear` objective [with `costs`](Self::with_costs). Without one, the costs are minimised,
    /// and each of the `variables` weighs 0.
    pub fn of_costs(
        linear: Option<&Self>,
        variables: usize,
        costs: Costs<super::Number>,
    ) -> Result<Self, super::TooManyDigits> {
        match linear {
            Some(linear) => linear.with_costs(costs),
            None => Self::minimize(vec![0; variables].into()).with_costs(costs),
        }
    }

    /// The costs on constraints as they were given, if there are any.
    pub fn exact_costs(&self) -> Option<&Costs<super::Number>> {
        self.terms.as_ref().map(|terms| &terms.given)
    }
}

impl Objective {
    /// The number of variables or edges that have a weight.
    pub fn variable_count(&self) -> usize {
        let terms = self.terms.as_ref().map_or(0, |terms| terms.count);
        self.weights.len().saturating_sub(terms)
    }

    /// The costs on constraints, if there are any, in [units](super::Weights::units). Less is better.
    pub fn costs(&self) -> Option<&Costs> {
        self.terms.as_ref().map(|terms| &terms.costs)
    }

    /// The constraints of `instance` whose tuple under `values` has a cost other than 0, each with
    /// the position of that among the [`weights`](Self::weights).
    pub fn paid<'a>(
        &'a self,
        instance: &'a Instance,
        values: &'a [bool],
    ) -> impl Iterator<Item = (ConstraintId, usize)> {
        self.terms.iter().flat_map(move |own| {
            let uses = own.terms.uses().zip(&own.starts);
            uses.filter_map(move |((constraint, _), start)| {
                let term = (*own.terms.paid(instance, constraint, values)?)?;
                Some((constraint, start + term as usize))
            })
        })
    }

    /// For each of the [`weights`](Self::weights), whether it counts under `values`: those of the
    /// true variables, and those of the costs that are [`paid`](Self::paid).
    pub fn counted(&self, instance: &Instance, values: &[bool]) -> Vec<bool> {
        let mut counted = values.to_vec();
        counted.resize(self.weights.len(), false);
        (self.paid(instance, values)).for_each(|(_, term)| counted[term] = true);
        counted
    }
}
