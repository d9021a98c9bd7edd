//! From symbolic relations to tables, and back.

use crate::{Count, CountSet, Relation, Table, Tuple};

/// `n` choose `k`, for `k` at most `n`, if it fits.
fn binomial(n: usize, k: usize) -> Option<usize> {
    (0..k.min(n - k)).try_fold(1usize, |so_far, i| {
        usize::try_from(so_far as u128 * (n - i) as u128 / (i as u128 + 1)).ok()
    })
}

impl Count {
    fn tuple_count(&self) -> Option<usize> {
        let mut counts = self.counts();
        counts.try_fold(0, |sum: usize, k| {
            sum.checked_add(binomial(self.arity(), k)?)
        })
    }

    /// Every tuple, however many there are.
    pub(crate) fn expand(&self) -> Table {
        let arity = self.arity();
        let mut tuples = Vec::new();
        for count in self.counts() {
            let mut chosen: Vec<usize> = (0..count).collect();
            loop {
                let mut tuple = self.negated().clone();
                chosen.iter().for_each(|&position| tuple.flip(position));
                tuples.push(tuple);
                let Some(last) = (0..count).rfind(|&i| chosen[i] < arity - count + i) else {
                    break;
                };
                let start = chosen[last] + 1;
                (last..count).for_each(|i| chosen[i] = start + i - last);
            }
        }
        Table::from_checked(arity, tuples)
    }
}

impl Relation {
    /// The number of tuples, if it fits a `usize`.
    pub fn tuple_count(&self) -> Option<usize> {
        match self {
            Self::Table(table) => Some(table.len()),
            Self::Count(count) => count.tuple_count(),
            Self::Parity(parity) => match parity.arity().checked_sub(1) {
                Some(free) => 1usize.checked_shl(free.try_into().ok()?),
                None => Some(usize::from(!parity.is_odd())),
            },
        }
    }

    /// The relation as a table, if it has at most `limit` tuples.
    pub fn to_table(&self, limit: usize) -> Option<Table> {
        self.tuple_count().filter(|&tuples| tuples <= limit)?;
        Some(match self {
            Self::Table(table) => table.clone(),
            Self::Count(count) => count.expand(),
            Self::Parity(parity) => parity.to_count().expand(),
        })
    }
}

impl Table {
    /// The same relation as a count, if it is symmetric once some variables are negated.
    ///
    /// At most half of the variables are negated in the result.
    pub fn as_count(&self) -> Option<Count> {
        let mut negated = self.only_possible_negation()?;
        if 2 * negated.count_ones() > self.arity() {
            negated = negated.complement();
        }
        let mut rows_with = vec![0; self.arity() + 1];
        for tuple in self.tuples() {
            rows_with[tuple.xor(&negated).count_ones()] += 1;
        }
        let allowed = || (0..rows_with.len()).filter(|&count| rows_with[count] > 0);
        allowed()
            .all(|count| binomial(self.arity(), count) == Some(rows_with[count]))
            .then(|| Count::with_negated(negated, &allowed().collect::<CountSet>()))
    }

    /// The negation that makes the table symmetric, if any does; up to its complement.
    ///
    /// The bias of a set of positions is the number of rows that are even on it, less the others.
    /// In a symmetric table it depends only on the size of the set, and negating a member changes
    /// its sign. So one biased set, with one member swapped at a time, shows every negation.
    fn only_possible_negation(&self) -> Option<Tuple> {
        let rows = self.tuples();
        let mut odd_on_prefix = vec![false; rows.len()];
        for size in 1..self.arity() {
            for (odd, row) in odd_on_prefix.iter_mut().zip(rows) {
                *odd ^= row.get(size - 1);
            }
            let bias_after_swap = |out: usize, into: usize| -> isize {
                let signs = odd_on_prefix.iter().zip(rows);
                let odd = signs.filter(|&(&odd, row)| odd ^ row.get(out) ^ row.get(into));
                rows.len() as isize - 2 * odd.count() as isize
            };
            let bias = bias_after_swap(0, 0);
            if bias == 0 {
                continue;
            }
            let differ = |out: usize, into: usize| {
                let swapped = bias_after_swap(out, into);
                (swapped.abs() == bias.abs()).then_some(swapped != bias)
            };
            let next_is_negated = differ(0, size)?;
            let is_negated = |position: usize| match position < size {
                true => Some(differ(position, size)? != next_is_negated),
                false => differ(0, position),
            };
            return (0..self.arity()).map(is_negated).collect();
        }
        // Only the full, empty and parity relations are symmetric with no biased proper subset.
        Some(Tuple::zeros(self.arity()))
    }
}
