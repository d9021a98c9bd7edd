//! What is minimised.

use edgecsp_core::objective::{Costs, Objective};
use edgecsp_core::{ConstraintId, Instance};

use crate::Size;

/// Costs of variables and of constraints, in one unit.
#[derive(Clone, Default)]
pub(crate) struct Cost {
    /// A cost for each variable, or none at all. Any further variable costs 0.
    pub variables: Vec<i128>,
    pub constraints: Costs,
}

impl Cost {
    pub fn new(objective: &Objective, size: Size) -> Self {
        let variables = 0..objective.variable_count();
        Self {
            variables: variables.map(of_variables(objective, size)).collect(),
            constraints: objective.costs().cloned().unwrap_or_default(),
        }
    }

    /// What the true variables cost.
    pub fn of_variables(&self, values: &[bool]) -> i128 {
        let pairs = self.variables.iter().zip(values);
        pairs.filter(|pair| *pair.1).map(|pair| pair.0).sum()
    }

    /// What `constraint` costs under `values`, or 0 if it does not allow them.
    pub fn paid(&self, instance: &Instance, constraint: ConstraintId, values: &[bool]) -> i128 {
        *(self.constraints.paid(instance, constraint, values)).unwrap_or(&0)
    }

    /// What a solution of `instance` costs.
    pub fn of_solution(&self, instance: &Instance, values: &[bool]) -> i128 {
        let paid = (self.constraints.uses()).map(|(own, _)| self.paid(instance, own, values));
        self.of_variables(values) + paid.sum::<i128>()
    }
}

/// The cost of each variable. Among the largest solutions, each earns a bonus with which one more
/// outweighs any difference in value. The checker derives the same costs.
pub(crate) fn of_variables(objective: &Objective, size: Size) -> impl Fn(usize) -> i128 + Sync {
    let bonus = match size {
        Size::Largest => {
            let weights = (0..objective.variable_count()).map(|index| objective.cost(index).abs());
            let greatest = objective.costs().into_iter().flat_map(|costs| {
                let of = |at: usize| costs.relations()[at].costs().iter().map(|c| c.abs()).max();
                costs.uses().filter_map(move |(_, position)| of(position))
            });
            weights.sum::<i128>() + 2 * greatest.sum::<i128>() + 1
        }
        _ => 0,
    };
    move |index| objective.cost(index) - bonus
}
