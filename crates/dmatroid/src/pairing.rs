//! The pairing test of the paper's first appendix, a necessary condition for matching realizability.

use crate::lookup::Lookup;
use crate::{Table, Tuple};

/// The most steps of one [pairing test](Table::pairing_test). A step reads one position of two
/// tuples, or tries one pair.
pub const PAIRING_STEPS: u64 = 1 << 26;

/// The outcome of [`Table::pairing_test`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pairing {
    /// Every two tuples can be paired. This does not prove the relation matching realizable.
    Passed,
    /// These two tuples cannot be paired, so the relation is not matching realizable.
    Failed(Tuple, Tuple),
    /// The test stopped after [`PAIRING_STEPS`] steps.
    Undecided,
}

impl Table {
    /// Tests whether, for every two tuples, the positions where they differ split into pairs such
    /// that flipping any one pair in either tuple gives a tuple of the table.
    ///
    /// Every relation that the perfect matchings of a graph realise passes.
    pub fn pairing_test(&self) -> Pairing {
        if let Some((a, b)) = self.parity_violation() {
            return Pairing::Failed(a, b);
        }
        let lookup = Lookup::new(self);
        let mut steps = PAIRING_STEPS;
        for (row, a) in self.tuples().iter().enumerate() {
            for (other, b) in self.tuples().iter().enumerate().skip(row + 1) {
                steps = steps.saturating_sub(self.arity() as u64);
                let can_flip = |u: usize, v: usize| {
                    lookup.stays_inside(row, &[u, v]) && lookup.stays_inside(other, &[u, v])
                };
                match splits_into_pairs(a.differences(b).collect(), can_flip, &mut steps) {
                    Some(true) => {}
                    Some(false) => return Pairing::Failed(a.clone(), b.clone()),
                    None => return Pairing::Undecided,
                }
            }
        }
        Pairing::Passed
    }
}

/// Backtracks over the pairings of an even number of `items`, unless `steps` run out.
///
/// The items before `2 * partners.len()` are paired in order. `partners` holds the index from which
/// the second of each pair was swapped in.
fn splits_into_pairs(
    mut items: Vec<usize>,
    can_pair: impl Fn(usize, usize) -> bool,
    steps: &mut u64,
) -> Option<bool> {
    let mut partners: Vec<usize> = Vec::new();
    let mut candidate = 1;
    while 2 * partners.len() < items.len() {
        *steps = steps.checked_sub(1)?;
        let first = 2 * partners.len();
        if candidate == items.len() {
            let Some(partner) = partners.pop() else {
                return Some(false);
            };
            items.swap(first - 1, partner);
            candidate = partner + 1;
        } else if can_pair(items[first], items[candidate]) {
            items.swap(first + 1, candidate);
            partners.push(candidate);
            candidate = first + 3;
        } else {
            candidate += 1;
        }
    }
    Some(true)
}
