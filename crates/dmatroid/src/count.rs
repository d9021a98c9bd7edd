//! Relations that restrict how many variables are true.

use crate::{CountSet, Tuple};

/// The tuples that differ from [`negated`](Self::negated) in an allowed number of positions.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    allowed: CountSet,
    negated: Tuple,
}

impl Count {
    /// `arity` variables, none negated. Counts above the arity are dropped.
    pub fn new(arity: usize, allowed: &CountSet) -> Self {
        Self::with_negated(Tuple::zeros(arity), allowed)
    }

    /// One variable for each position of `negated`, counted when false where that holds 1.
    pub fn with_negated(negated: Tuple, allowed: &CountSet) -> Self {
        Self {
            allowed: allowed.up_to(negated.len()),
            negated,
        }
    }

    /// The number of variables.
    pub fn arity(&self) -> usize {
        self.negated.len()
    }

    /// The allowed counts, none above the arity.
    pub fn allowed(&self) -> &CountSet {
        &self.allowed
    }

    /// The positions that count when they are false.
    pub fn negated(&self) -> &Tuple {
        &self.negated
    }

    /// Whether `tuple` is allowed.
    pub fn contains(&self, tuple: &Tuple) -> bool {
        let counted = tuple
            .iter()
            .zip(self.negated.iter())
            .filter(|(a, b)| a != b);
        tuple.len() == self.arity() && self.allowed.contains(counted.count())
    }

    /// The tuple in which the first `count` positions are counted, and no others.
    pub(crate) fn first_counted(&self, count: usize) -> Tuple {
        Tuple::from_fn(self.arity(), |i| (i < count) != self.negated.get(i))
    }

    /// The allowed counts, one by one.
    pub(crate) fn counts(&self) -> impl Iterator<Item = usize> + '_ {
        self.allowed.ranges().flatten()
    }
}
