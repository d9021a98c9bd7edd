//! Relations that fix the parity of the number of true variables.

use crate::{Count, Tuple};

/// The tuples with an even, or with an odd, number of ones. Negating a variable swaps the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parity {
    arity: usize,
    odd: bool,
}

impl Parity {
    /// `arity` variables whose sum is odd if `odd` is set, and even otherwise.
    pub fn new(arity: usize, odd: bool) -> Self {
        Self { arity, odd }
    }

    /// The number of variables.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// Whether the sum is odd.
    pub fn is_odd(&self) -> bool {
        self.odd
    }

    /// Whether `tuple` is allowed.
    pub fn contains(&self, tuple: &Tuple) -> bool {
        tuple.len() == self.arity && (tuple.count_ones() % 2 == 1) == self.odd
    }

    pub(crate) fn to_count(self) -> Count {
        let counts = (usize::from(self.odd)..=self.arity).step_by(2);
        Count::new(self.arity, &counts.collect())
    }
}
