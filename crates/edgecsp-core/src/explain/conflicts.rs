//! An obstruction, split into the parts that share no constraint.
//!
//! The checker's condition at a constraint involves only the sets that have a port there, so each
//! part is a proof by itself, and its constraints alone have no solution.

use super::set_of_each_variable;
use crate::collections::UnionFind;
use crate::engine::Obstruction;
use crate::{ConstraintId, Instance, Var};

/// Constraints that cannot agree on some variables, whatever they do with the others.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// At least this many of the variables are inconsistent in every valid labeling.
    pub lower_bound: usize,
    /// The constraints, in increasing order.
    pub constraints: Vec<ConstraintId>,
    /// The variables, in increasing order.
    pub variables: Vec<Var>,
}

/// The conflicts of `obstruction`, which the engine gave for `instance`, smallest first.
///
/// # Panics
///
/// If the obstruction has a variable that `instance` lacks.
pub fn conflicts(instance: &Instance, obstruction: &Obstruction) -> Vec<Conflict> {
    let set_of = set_of_each_variable(instance, obstruction);
    let sets_at = |constraint| {
        let scope = instance.scope(constraint).iter();
        scope.filter_map(|lit| Some(set_of[lit.var().index()]? as usize))
    };
    let mut parts = UnionFind::new(obstruction.sets().len());
    for constraint in instance.constraints() {
        let mut sets = sets_at(constraint);
        if let Some(first) = sets.next() {
            for set in sets {
                parts.union(first, set);
            }
        }
    }

    let mut conflicts = Vec::new();
    let mut conflict_of = Vec::new();
    for (index, set) in obstruction.sets().enumerate() {
        let leader = parts.find(index);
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
