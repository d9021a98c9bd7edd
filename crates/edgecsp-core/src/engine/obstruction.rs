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
