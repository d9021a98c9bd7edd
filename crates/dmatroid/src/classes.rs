//! The classes that a short witness refutes: even, matroid, self-complementary, co-independent.

use std::ops::ControlFlow;

use crate::{Count, Relation, Table, Tuple};

impl Table {
    /// Two tuples of different parity.
    pub fn parity_violation(&self) -> Option<(Tuple, Tuple)> {
        self.unequal_pair(Tuple::is_odd)
    }

    /// Whether all tuples have the same parity, be it even or odd. This does not test the axiom.
    pub fn is_even(&self) -> bool {
        self.parity_violation().is_none()
    }

    /// Two tuples with different numbers of ones.
    pub fn size_violation(&self) -> Option<(Tuple, Tuple)> {
        self.unequal_pair(Tuple::count_ones)
    }

    /// Whether the tuples are the bases of a matroid: a Δ-matroid with a fixed number of ones.
    pub fn is_matroid(&self) -> bool {
        self.size_violation().is_none() && self.is_delta_matroid()
    }

    fn unequal_pair<T: Eq>(&self, measure: impl Fn(&Tuple) -> T) -> Option<(Tuple, Tuple)> {
        let (first, rest) = self.tuples().split_first()?;
        let expected = measure(first);
        let other = rest.iter().find(|tuple| measure(tuple) != expected)?;
        Some((first.clone(), other.clone()))
    }

    /// A tuple of the table whose complement is not in it.
    pub fn complement_violation(&self) -> Option<Tuple> {
        let mut tuples = self.tuples().iter();
        tuples
            .find(|tuple| !self.contains(&tuple.complement()))
            .cloned()
    }

    /// Whether flipping every position of a tuple always gives a tuple of the table.
    pub fn is_self_complementary(&self) -> bool {
        self.complement_violation().is_none()
    }

    /// Two tuples outside the table that differ in one position.
    pub fn co_independence_violation(&self) -> Option<(Tuple, Tuple)> {
        let with_missing_neighbour = |missing: Tuple| {
            let mut neighbours = (0..self.arity()).map(|i| missing.flipped(i));
            let other = neighbours.find(|tuple| !self.contains(tuple))?;
            Some((missing, other))
        };
        if self.is_empty() {
            return with_missing_neighbour(Tuple::zeros(self.arity()));
        }
        // The cube is connected, so if there is such a pair, there is one beside the table.
        let hole = self.find_in_holes(|around| {
            if around.len() < self.arity() {
                ControlFlow::Break(around[0].target(self))
            } else {
                ControlFlow::Continue(())
            }
        });
        with_missing_neighbour(hole?)
    }

    /// Whether the table is non-empty, and any flip of a tuple outside it leads inside.
    ///
    /// Such a table is always a Δ-matroid.
    pub fn is_co_independent(&self) -> bool {
        let has_half_the_cube = !self.is_empty() && self.len().ilog2() as usize + 1 >= self.arity();
        has_half_the_cube && self.co_independence_violation().is_none()
    }
}

impl Count {
    /// Counting negated positions first gives the fewest ones, and counting them last the most.
    /// Three counts are enough to try: one of them leaves a choice of positions.
    fn size_violation(&self) -> Option<(Tuple, Tuple)> {
        let mut order: Vec<usize> = (0..self.arity()).collect();
        order.sort_by_key(|&position| self.negated().get(position));
        let counting = |positions: &[usize]| {
            let mut tuple = self.negated().clone();
            positions.iter().for_each(|&position| tuple.flip(position));
            tuple
        };
        let extremes =
            |count: usize| [&order[..count], &order[order.len() - count..]].map(counting);
        let samples = self.counts().take(3).flat_map(extremes);
        Table::from_checked(self.arity(), samples.collect()).size_violation()
    }
}

impl Relation {
    /// Two tuples of different parity.
    pub fn parity_violation(&self) -> Option<(Tuple, Tuple)> {
        match self {
            Self::Table(table) => table.parity_violation(),
            Self::Count(count) => {
                let first = count.counts().next()?;
                let other = count.counts().find(|other| other % 2 != first % 2)?;
                Some((count.first_counted(first), count.first_counted(other)))
            }
            Self::Parity(_) => None,
        }
    }

    /// Whether all tuples have the same parity, be it even or odd. This does not test the axiom.
    pub fn is_even(&self) -> bool {
        match self {
            Self::Count(count) => {
                let first = count.counts().next().unwrap_or(0);
                count.counts().all(|other| other % 2 == first % 2)
            }
            _ => self.parity_violation().is_none(),
        }
    }

    /// Two tuples with different numbers of ones.
    pub fn size_violation(&self) -> Option<(Tuple, Tuple)> {
        match self {
            Self::Table(table) => table.size_violation(),
            Self::Count(count) => count.size_violation(),
            Self::Parity(parity) => parity.to_count().size_violation(),
        }
    }

    /// Whether the tuples are the bases of a matroid: a Δ-matroid with a fixed number of ones.
    pub fn is_matroid(&self) -> bool {
        self.size_violation().is_none() && self.is_delta_matroid()
    }

    /// Two tuples outside the relation that differ in one position.
    pub fn co_independence_violation(&self) -> Option<(Tuple, Tuple)> {
        match self {
            Self::Table(table) => table.co_independence_violation(),
            Self::Count(count) => {
                let is_missing = |ones: usize| !count.allowed().contains(ones);
                let low = (0..count.arity()).find(|&low| is_missing(low) && is_missing(low + 1))?;
                Some((count.first_counted(low), count.first_counted(low + 1)))
            }
            Self::Parity(_) => None,
        }
    }

    /// Whether the relation is non-empty, and any flip of a tuple outside it leads inside.
    pub fn is_co_independent(&self) -> bool {
        !self.is_empty() && self.co_independence_violation().is_none()
    }

    /// A tuple of the relation whose complement is not in it.
    pub fn complement_violation(&self) -> Option<Tuple> {
        match self {
            Self::Table(table) => table.complement_violation(),
            Self::Count(count) => {
                let is_mirrored = |ones: usize| count.allowed().contains(count.arity() - ones);
                let unmatched = count.counts().find(|&ones| !is_mirrored(ones))?;
                Some(count.first_counted(unmatched))
            }
            Self::Parity(parity) => (parity.arity() % 2 == 1)
                .then(|| Tuple::from_word(parity.arity(), parity.is_odd().into())),
        }
    }

    /// Whether flipping every position of a tuple always gives a tuple of the relation.
    pub fn is_self_complementary(&self) -> bool {
        self.complement_violation().is_none()
    }
}
