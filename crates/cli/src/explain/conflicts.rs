//! An obstruction, split into the parts that share no constraint.
//!
//! The checker's condition at a constraint involves only the sets that have a port there, so each
//! part is a proof by itself, and its constraints alone have no solution.

use edgecsp_core::engine::Obstruction;
use edgecsp_core::{ConstraintId, Instance, Var};

use super::{Partition, set_of_each_variable};

/// Constraints that cannot agree on some variables, whatever they do with the others.
#[derive(Default)]
pub struct Conflict {
    /// At least this many of the variables are inconsistent in every valid labeling.
    pub lower_bound: usize,
    pub constraints: Vec<ConstraintId>,
    pub variables: Vec<Var>,
}

/// The conflicts of `obstruction`, smallest first.
pub(super) fn find(instance: &Instance, obstruction: &Obstruction) -> Vec<Conflict> {
    let set_of = set_of_each_variable(instance, obstruction);
    let sets_at = |constraint| {
        let scope = instance.scope(constraint).iter();
        scope.filter_map(|lit| Some(set_of[lit.var().index()]? as usize))
    };
    let mut parts = Partition::new(obstruction.sets().len());
    for constraint in instance.constraints() {
        let mut sets = sets_at(constraint);
        if let Some(first) = sets.next() {
            sets.for_each(|set| parts.join(first, set));
        }
    }

    let mut conflicts = Vec::new();
    let mut conflict_of = Vec::new();
    for (index, set) in obstruction.sets().enumerate() {
        let leader = parts.leader(index);
        if leader == index {
            conflict_of.push(conflicts.len());
            conflicts.push(Conflict::default());
        } else {
            conflict_of.push(conflict_of[leader]);
        }
        let conflict = &mut conflicts[conflict_of[index]];
        conflict.lower_bound += usize::from(set.base.is_none());
        conflict.variables.extend(set.variables);
    }
    for constraint in instance.constraints() {
        if let Some(set) = sets_at(constraint).next() {
            conflicts[conflict_of[set]].constraints.push(constraint);
        }
    }
    conflicts.retain(|conflict| conflict.lower_bound > 0);
    (conflicts.iter_mut()).for_each(|conflict| conflict.variables.sort_unstable());
    conflicts.sort_by_key(|conflict| conflict.constraints.len());
    conflicts
}
