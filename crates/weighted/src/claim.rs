//! From the solver's weights and duals to the checker's.

use edgecsp_check::Claim;
use edgecsp_check::cases::Step;
use edgecsp_check::objective::{self as check, Goal, Optimum, Proof, Size};
use edgecsp_core::objective::{Objective, Sense, Weights};

use crate::blossom;

/// The checker's copy of `weights`.
pub fn checker_weights(weights: &Weights) -> check::Weights {
    let units = (0..weights.len()).map(|index| weights.units(index));
    check::Weights::new(units.collect(), weights.places())
}

/// The checker's copy of the weights of `objective`, with its costs on constraints.
pub fn checker_objective(objective: &Objective) -> check::Weights {
    let units = (0..objective.variable_count()).map(|index| objective.weights.units(index));
    let weights = check::Weights::new(units.collect(), objective.weights.places());
    let Some(costs) = objective.costs() else {
        return weights;
    };
    let uses = costs
        .uses()
        .map(|(constraint, at)| (constraint.index(), at));
    weights.with_costs(costs.relations().to_vec(), uses.collect())
}

pub(crate) fn optimum(objective: &Objective, size: Size, values: &[bool], proof: Proof) -> Claim {
    Claim::Optimum(Optimum::new(goal(objective, size), values.to_vec(), proof))
}

fn goal(objective: &Objective, size: Size) -> Goal {
    Goal::new(objective.sense == Sense::Maximize, size)
}

/// The proof of an optimum that needed no split.
pub(crate) fn unsplit(duals: check::Duals) -> Proof {
    Proof::Whole(vec![Step::Duals(duals)])
}

/// The duals of a network as those of the problem in which each vertex is a constraint. Edges beyond
/// `values` are left out, and so are the sets that hold no other.
pub(crate) fn duals(values: &[bool], mut duals: blossom::Duals) -> check::Duals {
    duals.prices.truncate(values.len());
    duals.innermost.truncate(values.len());
    let mut is_kept = vec![false; duals.sets.len()];
    for &innermost in &duals.innermost {
        let mut next = innermost;
        while let Some(set) = next.filter(|&set| !is_kept[set as usize]) {
            is_kept[set as usize] = true;
            next = duals.sets[set as usize].parent;
        }
    }
    let (mut sets, mut numbers) = (Vec::new(), Vec::new());
    for (set, is_kept) in duals.sets.iter().zip(is_kept) {
        numbers.push(sets.len() as u32);
        if is_kept {
            let parent = set.parent.map(|parent| numbers[parent as usize]);
            sets.push(check::Set::new(parent, set.base, set.multiplier, vec![]));
        }
    }
    for (edge, set) in (0..).zip(duals.innermost) {
        if let Some(set) = set {
            sets[numbers[set as usize] as usize].variables.push(edge);
        }
    }
    check::Duals::new(values.to_vec(), duals.prices, duals.shifts, sets)
}
