//! The one kind of statement that formulas and lemmas are made of.

use dmatroid::{CountSet, Relation, Table};

use crate::{Fingerprint, Literal};

/// The widest table that a row may stand for.
const TABLE_ARITY: usize = 16;

/// The sums that a [`Row`] allows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Allowed {
    /// The sums in this set.
    Sums(CountSet),
    /// The odd sums if this is true, and the even ones otherwise.
    Parity(bool),
}

/// The weights of the true literals add up to an allowed sum.
///
/// A clause has weights 1 and allows the sums from 1. A table has the weights 1, 2, 4, … and
/// allows its tuples, read as binary numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    /// No variable is here twice, no weight is 0, and the total is far from overflow.
    pub(super) terms: Vec<(Literal, usize)>,
    pub(super) allowed: Allowed,
}

impl Allowed {
    /// False only if no sum in `low..=high` is allowed.
    pub(super) fn meets(&self, low: usize, high: usize) -> bool {
        match self {
            Self::Sums(sums) => sums.at_or_above(low).is_some_and(|sum| sum <= high),
            Self::Parity(odd) => low < high || (low % 2 == 1) == *odd,
        }
    }

    /// Whether every sum in `low..=high` is allowed.
    pub(super) fn covers(&self, low: usize, high: usize) -> bool {
        match self {
            Self::Sums(sums) => (sums.ranges()).any(|r| r.contains(&low) && r.contains(&high)),
            Self::Parity(_) => low == high && self.contains(low),
        }
    }

    pub(super) fn contains(&self, sum: usize) -> bool {
        self.meets(sum, sum)
    }

    /// The value that a literal of this `weight` must take, where the sum will be in
    /// `low..=high` and that literal is still open.
    pub(super) fn forces(&self, weight: usize, low: usize, high: usize) -> Option<bool> {
        if self.meets(low, high - weight) {
            (!self.meets(low + weight, high)).then_some(false)
        } else {
            Some(true)
        }
    }
}

impl Row {
    /// The row with these literals and weights. There is none if a variable is repeated, a
    /// weight is 0, or the weights add up to more than `isize::MAX`.
    pub fn new(terms: Vec<(Literal, usize)>, allowed: Allowed) -> Option<Self> {
        let mut variables: Vec<usize> = terms.iter().map(|term| term.0.variable()).collect();
        variables.sort_unstable();
        let distinct = variables.windows(2).all(|pair| pair[0] != pair[1]);
        let total = (terms.iter()).try_fold(0isize, |sum, term| sum.checked_add_unsigned(term.1));
        let positive = terms.iter().all(|term| term.1 > 0);
        (distinct && positive && total.is_some()).then_some(Self { terms, allowed })
    }

    /// The row with no terms that allows no sum.
    pub(super) fn contradiction() -> Self {
        let (terms, allowed) = (Vec::new(), Allowed::Sums(CountSet::default()));
        Self { terms, allowed }
    }

    /// The literals with their weights.
    pub fn terms(&self) -> &[(Literal, usize)] {
        &self.terms
    }

    /// The sums that the row allows.
    pub fn allowed(&self) -> &Allowed {
        &self.allowed
    }

    pub(super) fn literals(&self) -> impl Iterator<Item = Literal> + '_ {
        self.terms.iter().map(|term| term.0)
    }

    pub(super) fn total(&self) -> usize {
        self.terms.iter().map(|term| term.1).sum()
    }

    /// Whether every weight is 1.
    pub(super) fn is_count(&self) -> bool {
        self.total() == self.terms.len()
    }

    pub(super) fn fits(&self, variable_count: usize) -> bool {
        (self.literals()).all(|literal| literal.variable() < variable_count)
    }

    pub(super) fn holds(&self, values: &[bool]) -> bool {
        let is_true = |literal: Literal| values[literal.variable()] != literal.is_negated();
        let counted = self.terms.iter().filter(|term| is_true(term.0));
        self.allowed.contains(counted.map(|term| term.1).sum())
    }

    /// What the row says about its other variables when some are `fixed`.
    pub(super) fn given(&self, fixed: &[Option<bool>]) -> Self {
        let (mut terms, mut sum) = (Vec::new(), 0);
        for &(literal, weight) in &self.terms {
            match fixed[literal.variable()] {
                None => terms.push((literal, weight)),
                Some(value) if value != literal.is_negated() => sum += weight,
                Some(_) => {}
            }
        }
        let allowed = match &self.allowed {
            Allowed::Parity(odd) => Allowed::Parity(*odd != (sum % 2 == 1)),
            Allowed::Sums(sums) => Allowed::Sums(CountSet::from_ranges(
                (sums.ranges().filter(|range| *range.end() >= sum))
                    .map(|range| range.start().saturating_sub(sum)..=range.end() - sum),
            )),
        };
        Self { terms, allowed }
    }

    /// Literals that are true wherever the row holds.
    pub(super) fn forced(&self) -> Vec<Literal> {
        let total = self.total();
        let forced = self.terms.iter().filter_map(|&(literal, weight)| {
            let negated = literal.is_negated() == self.allowed.forces(weight, 0, total)?;
            Some(Literal::new(literal.variable(), negated))
        });
        forced.collect()
    }

    /// The row that holds exactly where this one does not.
    pub(super) fn negation(&self) -> Self {
        let allowed = match &self.allowed {
            Allowed::Parity(odd) => Allowed::Parity(!odd),
            Allowed::Sums(sums) => {
                let (mut gaps, mut next) = (Vec::new(), 0);
                for range in sums.up_to(self.total()).ranges() {
                    gaps.extend(range.start().checked_sub(1).map(|last| next..=last));
                    next = range.end() + 1;
                }
                gaps.push(next..=self.total());
                Allowed::Sums(CountSet::from_ranges(gaps))
            }
        };
        let terms = self.terms.clone();
        Self { terms, allowed }
    }

    /// The relation that the row puts on its literals, if it is a count, a parity or a table.
    pub(super) fn relation(&self) -> Option<Relation> {
        let arity = self.terms.len();
        let is_binary = || (self.terms.iter().enumerate()).all(|(i, term)| term.1 == 1 << i);
        match &self.allowed {
            Allowed::Sums(sums) if self.is_count() => Some(Relation::count(arity, sums)),
            Allowed::Parity(odd) if self.is_count() => Some(Relation::parity(arity, *odd)),
            Allowed::Sums(sums) if arity <= TABLE_ARITY && is_binary() => {
                let sums = sums.up_to(self.total());
                let words = sums.ranges().flatten().map(|word| word as u64);
                Some(Table::from_words(arity, words).into())
            }
            _ => None,
        }
    }

    /// The row's share of the formula's fingerprint. Stored certificates depend on it.
    pub(super) fn digest(&self) -> u64 {
        let start = match &self.allowed {
            Allowed::Parity(odd) => Fingerprint::of([u64::from(*odd)]),
            Allowed::Sums(sums) => {
                let ends = sums.ranges().flat_map(|r| [*r.start(), *r.end()]);
                Fingerprint::of(ends.map(|end| end as u64))
            }
        };
        let digest = self.terms.iter().fold(start, |digest, &(literal, weight)| {
            let word = 2 * literal.variable() as u64 + u64::from(literal.is_negated());
            digest.then(word).then(weight as u64)
        });
        digest.0
    }
}
