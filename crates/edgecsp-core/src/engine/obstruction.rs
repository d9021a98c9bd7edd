//! The sets of variables that failed searches leave behind.

use crate::{ConstraintId, Var};

/// Disjoint sets of variables which, with the labeling, prove a lower bound on the optimum.
///
/// They generalise the barrier and odd components of the Tutte–Berge formula. No set holds a
/// variable that occurs only once. The crate `edgecsp-check` verifies them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Obstruction {
    /// Each set's base, and where its variables end in `variables`.
    sets: Vec<(Option<ConstraintId>, u32)>,
    variables: Vec<Var>,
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

impl Obstruction {
    /// Groups the variables by `set_of`, in which a number from `set_count` on means no set.
    pub(super) fn from_partition(
        set_of: &[u32],
        set_count: usize,
        base: impl Fn(usize) -> Option<ConstraintId>,
    ) -> Self {
        let sets = set_of.iter().map(|&set| set as usize).enumerate();
        let members = sets.filter(|&(_, set)| set < set_count);
        let mut sizes = vec![0_u32; set_count];
        members.clone().for_each(|(_, set)| sizes[set] += 1);
        let mut variables = vec![Var::new(0); sizes.iter().sum::<u32>() as usize];
        let mut sets: Vec<(Option<ConstraintId>, u32)> = Vec::new();
        let mut next_free = vec![None; set_count];
        for (variable, set) in members {
            let place = next_free[set].get_or_insert_with(|| {
                let start = sets.last().map_or(0, |previous| previous.1);
                sets.push((base(set), start + sizes[set]));
                start
            });
            variables[*place as usize] = Var::new(variable);
            *place += 1;
        }
        Self { sets, variables }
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
