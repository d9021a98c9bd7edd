//! Some constraints of an instance as a problem of their own.

use std::collections::HashMap;

use edgecsp_core::collections::Groups;
use edgecsp_core::objective::Costs;
use edgecsp_core::{BuildError, ConstraintId, Instance, Lit, Var};

use crate::cost::Cost;

/// The constraints and variables keep their order, and are numbered from 0.
pub(super) struct Part {
    pub instance: Instance,
    /// The whole instance's number for each constraint.
    pub constraints: Vec<ConstraintId>,
    /// The whole instance's number for each variable.
    pub variables: Vec<Var>,
    pub occurrences: Groups<ConstraintId>,
    /// Whether some variable occurs more than twice.
    pub is_crowded: bool,
    /// In halves.
    pub cost: Cost,
    /// The [hints](crate::relax::Subproblem::hints) of the first relaxation, doubled like the costs.
    pub hints: Vec<i128>,
}

impl Part {
    pub fn new(whole: &Instance, mut constraints: Vec<ConstraintId>) -> Result<Self, BuildError> {
        constraints.sort_unstable();
        let lits = constraints.iter().flat_map(|&c| whole.scope(c));
        let mut variables: Vec<Var> = lits.map(|lit| lit.var()).collect();
        variables.sort_unstable();
        variables.dedup();
        let renumber = |lit: &Lit| {
            let index = variables.partition_point(|&other| other < lit.var());
            Lit::new(Var::new(index), lit.is_negated())
        };
        let (mut instance, mut interned) = (Instance::new(), HashMap::new());
        for &constraint in &constraints {
            let relation = *interned
                .entry(whole.relation_id(constraint))
                .or_insert_with(|| instance.intern(whole.relation(constraint).clone()));
            instance.add_interned(relation, whole.scope(constraint).iter().map(renumber))?;
        }
        let occurrences = occurrences(&instance);
        let is_crowded = occurrences.iter().any(|list| list.len() > 2);
        Ok(Self {
            instance,
            constraints,
            variables,
            occurrences,
            is_crowded,
            cost: Cost::default(),
            hints: Vec::new(),
        })
    }

    /// Gives the constraints their costs in the `whole` instance.
    pub fn take_costs(&mut self, whole: &Costs) {
        let (costs, mut stored) = (&mut self.cost.constraints, HashMap::new());
        for (own, &constraint) in self.instance.constraints().zip(&self.constraints) {
            if let Some(position) = whole.position(constraint) {
                let store = || costs.store(whole.relations()[position].map(|cost| 2 * cost));
                let position = *stored.entry(position).or_insert_with(store);
                costs.assign(own, position);
            }
        }
    }

    /// The values that an assignment of the whole instance gives this part.
    pub fn values_from(&self, whole: &[bool]) -> Vec<bool> {
        self.variables
            .iter()
            .map(|var| whole[var.index()])
            .collect()
    }

    /// Puts this part's `values` into an assignment of the whole instance.
    pub fn write(&self, values: &[bool], whole: &mut [bool]) {
        (self.variables.iter().zip(values)).for_each(|(own, &value)| whole[own.index()] = value);
    }

    /// The constraints as a certificate lists them.
    pub fn numbers(&self) -> Vec<u32> {
        self.constraints.iter().map(|c| c.index() as u32).collect()
    }
}

/// For each variable, the constraint of each of its ports.
pub(super) fn occurrences(instance: &Instance) -> Groups<ConstraintId> {
    let ports = (0..instance.constraint_count()).flat_map(|index| {
        let constraint = ConstraintId::new(index);
        (instance.scope(constraint).iter()).map(move |lit| (lit.var().index(), constraint))
    });
    Groups::new(instance.variable_count(), ports)
}
