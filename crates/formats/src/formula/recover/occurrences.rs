//! Where each literal occurs.

use edgecsp_core::{Lit, Var};

use super::ledger::Ledger;
use crate::formula::rows::RowId;

/// A variable in more pieces than this is not followed by the steps that compare its pieces in
/// pairs. That keeps their time linear.
pub(super) const CROWDED: usize = 64;

/// For each literal, the positions in some list of the items that hold it, in increasing order.
pub(super) struct Occurrences {
    starts: Vec<u32>,
    positions: Vec<u32>,
}

pub(super) fn slot(lit: Lit) -> usize {
    2 * lit.var().index() + usize::from(lit.is_negated())
}

impl Occurrences {
    pub(super) fn of_rows(ledger: &Ledger, rows: &[RowId]) -> Self {
        Self::new(
            ledger.variable_count,
            rows.iter().map(|&id| ledger.row(id).lits),
        )
    }

    pub(super) fn new<'a>(
        variable_count: usize,
        items: impl DoubleEndedIterator<Item = &'a [Lit]> + ExactSizeIterator + Clone,
    ) -> Self {
        let mut starts = vec![0u32; 2 * variable_count + 1];
        items
            .clone()
            .flatten()
            .for_each(|&lit| starts[slot(lit)] += 1);
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        let mut positions = vec![0; end as usize];
        for (position, lits) in items.enumerate().rev() {
            for &lit in lits {
                starts[slot(lit)] -= 1;
                positions[starts[slot(lit)] as usize] = position as u32;
            }
        }
        Self { starts, positions }
    }

    pub(super) fn of_literal(&self, lit: Lit) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.between(slot(lit), slot(lit) + 1)
    }

    /// The occurrences of both literals of `var`.
    pub(super) fn of(&self, var: Var) -> impl ExactSizeIterator<Item = usize> + '_ {
        self.between(2 * var.index(), 2 * var.index() + 2)
    }

    /// Whether `var` occurs more often than an edge CSP allows.
    pub(super) fn is_overused(&self, var: Var) -> bool {
        self.of(var).len() > 2
    }

    pub(super) fn is_crowded(&self, var: Var) -> bool {
        self.of(var).len() > CROWDED
    }

    fn between(&self, first: usize, end: usize) -> impl ExactSizeIterator<Item = usize> + '_ {
        let range = self.starts[first] as usize..self.starts[end] as usize;
        self.positions[range]
            .iter()
            .map(|&position| position as usize)
    }
}
