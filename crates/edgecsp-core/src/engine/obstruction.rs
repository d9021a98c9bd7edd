//! The sets of variables that failed searches leave behind.

use dmatroid::Tuple;

use super::sets::{SetId, SetList};
use crate::collections::{Id, IdVec};
use crate::{ConstraintId, Port, Var};

/// Disjoint sets of variables which, with the labeling, prove a lower bound on the optimum.
///
/// They generalise the barrier and odd components of the Tutte–Berge formula. No set holds a
/// variable that occurs only once. Where a relation has interference the sets alone may prove less
/// than the optimum. The obstruction then holds a longer proof as well, which
/// [`certify::claim`](crate::certify::claim) hands to the checker.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Obstruction {
    /// Each set's base, and where its variables end in `variables`.
    sets: Vec<(Option<ConstraintId>, u32)>,
    variables: Vec<Var>,
    pub(crate) patched: Option<Box<Patched>>,
}

/// One set of an [`Obstruction`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariableSet<'a> {
    /// The base constraint; none for a root set, which holds an inconsistent variable.
    pub base: Option<ConstraintId>,
    /// The variables, in increasing order.
    pub variables: &'a [Var],
}

/// A root set for every inconsistent variable, and a patch for each ending that violates the sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Patched {
    pub sets: Obstruction,
    /// In the order of their constraints.
    pub patches: Vec<Patch>,
}

/// What a refuted trial leaves: the proof that no augmenting walk gives `constraint` the `ending`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Patch {
    pub constraint: ConstraintId,
    pub ending: PatchEnding,
    /// A port of the blossom that the trial kept to.
    pub within: Option<Port>,
    /// The ports at which the trial's last labeling differs from the optimal one.
    pub flips: Vec<Port>,
    pub sets: SetList,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PatchEnding {
    Count(u32),
    Tuple(Tuple),
}

impl Obstruction {
    /// Groups the variables by their sets, which have these `bases`.
    pub(super) fn from_partition(
        set_of_variable: impl Iterator<Item = Option<SetId>> + Clone,
        bases: &IdVec<SetId, Option<ConstraintId>>,
    ) -> Self {
        let members =
            (set_of_variable.enumerate()).filter_map(|(variable, set)| Some((variable, set?)));
        let mut sizes = vec![0_u32; bases.len()];
        members.clone().for_each(|(_, set)| sizes[set.index()] += 1);
        let mut variables = vec![Var::new(0); sizes.iter().sum::<u32>() as usize];
        let mut sets: Vec<(Option<ConstraintId>, u32)> = Vec::new();
        let mut next_free = IdVec::filled(None, bases.len());
        for (variable, set) in members {
            let place = next_free[set].get_or_insert_with(|| {
                let start = sets.last().map_or(0, |previous| previous.1);
                sets.push((bases[set], start + sizes[set.index()]));
                start
            });
            variables[*place as usize] = Var::new(variable);
            *place += 1;
        }
        Self {
            sets,
            variables,
            patched: None,
        }
    }

    /// The sets, ordered by their first variable.
    pub fn sets(&self) -> impl ExactSizeIterator<Item = VariableSet<'_>> {
        self.sets.iter().enumerate().map(|(index, &(base, end))| {
            let start = self.sets[..index].last().map_or(0, |previous| previous.1);
            VariableSet {
                base,
                variables: &self.variables[start as usize..end as usize],
            }
        })
    }

    /// The number of root sets: no valid labeling has fewer inconsistent variables. It can fall
    /// short of the optimum where a relation has interference.
    pub fn lower_bound(&self) -> usize {
        self.sets.iter().filter(|set| set.0.is_none()).count()
    }
}
