//! The exchange rule for costs.
//!
//! Take two tuples and a position where they differ. An *exchange* swaps their values there and at
//! one more such position, or there alone if they differ in an odd number of positions. The rule
//! asks for an exchange that leaves two allowed tuples, at no greater total cost. Two matchings
//! differ by paths, so whatever has a gadget obeys it.

use super::Valued;
use crate::{Count, ExchangeViolation, Relation, Tuple};

/// The most pairs of rows that are compared.
const PAIRS: usize = 1 << 20;

impl Valued {
    /// A failure of the exchange rule, which proves that there is no [gadget](Self::gadget). In a
    /// table of over 1,024 tuples, only some pairs are tried.
    pub fn exchange_violation(&self) -> Option<ExchangeViolation> {
        if let Relation::Count(count) = &self.relation {
            return self.count_violation(count);
        }
        let pairs = (self.rows()).flat_map(|from| self.rows().map(move |to| (from, to)));
        pairs.take(PAIRS).find_map(|((from, first), (to, second))| {
            let differences = Vec::from_iter(from.differences(to));
            let is_exchange = |i: usize, j: usize| {
                let swap = |tuple: &Tuple| match i == j {
                    true => tuple.flipped(i),
                    false => tuple.flipped(i).flipped(j),
                };
                let after = [from, to].map(|tuple| self.cost(&swap(tuple)));
                (i != j || differences.len() % 2 == 1) && is_no_dearer(after, [first, second])
            };
            let fails = |&&i: &&usize| !differences.iter().any(|&j| is_exchange(i, j));
            Some(ExchangeViolation {
                from: from.clone(),
                to: to.clone(),
                position: *differences.iter().find(fails)?,
            })
        })
    }

    /// An exchange moves two counts towards each other. If any pair fails, a near one does.
    fn count_violation(&self, count: &Count) -> Option<ExchangeViolation> {
        let counts = Vec::from_iter(count.counts());
        let near = |(index, &low): (usize, &usize)| {
            (counts[index + 1..].iter().take(4)).map(move |&high| (low, high))
        };
        let fails = |&(low, high): &(usize, usize)| {
            let before = [&self.costs[low], &self.costs[high]];
            let is_exchange = |by| is_no_dearer([self.at(low + by), self.at(high - by)], before);
            high - low > 2 && !is_exchange(2) && !((high - low) % 2 == 1 && is_exchange(1))
        };
        let (low, high) = counts.iter().enumerate().flat_map(near).find(fails)?;
        Some(ExchangeViolation {
            from: count.first_counted(low),
            to: count.first_counted(high),
            position: low,
        })
    }
}

fn is_no_dearer(after: [Option<&i128>; 2], [first, second]: [&i128; 2]) -> bool {
    matches!(after, [Some(a), Some(b)] if a.saturating_add(*b) <= first.saturating_add(*second))
}
