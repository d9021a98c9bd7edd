//! Costs on the tuples of constraints.

use std::borrow::Cow;

use dmatroid::Valued;

use super::Weights;
use crate::duals::in_range;
use crate::{Fingerprint, Problem, Rejection};

/// Valued relations, and the constraints that use them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Costs {
    relations: Vec<Valued>,
    /// A constraint, and a position in `relations`.
    uses: Vec<(usize, usize)>,
}

impl Weights {
    /// These weights with costs on constraints, in the same units. Each of `uses` is a constraint or
    /// a vertex, and the position in `relations` of its own relation with costs. A cost is added to
    /// the least weight, and subtracted from the greatest.
    ///
    /// # Panics
    ///
    /// If a position is not in `relations`.
    #[must_use]
    pub fn with_costs(mut self, relations: Vec<Valued>, uses: Vec<(usize, usize)>) -> Self {
        assert!(uses.iter().all(|&(_, at)| at < relations.len()));
        self.costs = Costs { relations, uses };
        self
    }
}

impl Costs {
    /// `problem` with these costs.
    pub fn applied_to<'a>(&self, problem: &'a Problem) -> Result<Cow<'a, Problem>, Rejection> {
        in_range(self.span())?;
        let mut valued = Cow::Borrowed(problem);
        // For each of the costs: the last relation that they were found to be on, and their index.
        let mut known = vec![None; self.relations.len()];
        for &(constraint, position) in &self.uses {
            let own = problem.relation_of.get(constraint);
            let own = *own.ok_or(Rejection::UnknownConstraint { constraint })?;
            let (costs, valued) = (&self.relations[position], valued.to_mut());
            let index = match known[position] {
                _ if valued.valued(constraint).is_some() => {
                    return Err(Rejection::MiscountedCosts { constraint });
                }
                Some((relation, index)) if relation == own => index,
                _ if costs.relation() == problem.relation(constraint) => {
                    valued.add_valued(costs.clone())
                }
                _ => return Err(Rejection::OtherCosts { constraint }),
            };
            known[position] = Some((own, index));
            valued.relation_of[constraint] = index as u32;
        }
        Ok(valued)
    }

    /// A number that the total costs of two solutions cannot differ by more than: twice the sum of
    /// each constraint's greatest absolute cost.
    pub fn span(&self) -> i128 {
        let greatest = |valued: &Valued| valued.costs().iter().map(|c| c.saturating_abs()).max();
        let greatest = Vec::from_iter(self.relations.iter().map(greatest));
        let each = self.uses.iter().filter_map(|&(_, at)| greatest[at]);
        each.fold(0, i128::saturating_add).saturating_mul(2)
    }

    /// Two words for each constraint with costs. Stored certificates depend on them.
    pub fn words(&self) -> impl Iterator<Item = u64> {
        let digest = |valued: &Valued| Fingerprint::of(valued.costs().iter().flat_map(halves)).0;
        let digests = Vec::from_iter(self.relations.iter().map(digest));
        (self.uses.iter()).flat_map(move |&(constraint, at)| [constraint as u64, digests[at]])
    }
}

/// The low and the high word of `number`.
pub(crate) fn halves(&number: &i128) -> [u64; 2] {
    [number as u64, (number >> 64) as u64]
}

/// Checks that each constraint with costs is `listed` exactly once. All that are listed exist.
pub(crate) fn check_counted_once(
    problem: &Problem,
    listed: impl Iterator<Item = u32>,
) -> Result<(), Rejection> {
    let mut times = vec![0_u8; problem.constraint_count()];
    listed.for_each(|c| times[c as usize] = times[c as usize].saturating_add(1));
    match problem
        .with_costs()
        .find(|&constraint| times[constraint] != 1)
    {
        Some(constraint) => Err(Rejection::MiscountedCosts { constraint }),
        None => Ok(()),
    }
}
