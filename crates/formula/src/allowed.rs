//! The sums that a row allows.

use dmatroid::CountSet;

/// A set of sums. Nearly every row has one range, which needs no allocation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Allowed {
    /// From the first sum to the second, which is not smaller.
    Between(usize, usize),
    /// The odd sums if this is true, and the even ones otherwise.
    Parity(bool),
    /// No range, or several.
    Ranges(Box<CountSet>),
}

impl From<CountSet> for Allowed {
    fn from(sums: CountSet) -> Self {
        let first_two = {
            let mut ranges = sums.ranges();
            (ranges.next(), ranges.next())
        };
        match first_two {
            (Some(only), None) => Self::Between(*only.start(), *only.end()),
            _ => Self::Ranges(Box::new(sums)),
        }
    }
}

impl Allowed {
    /// What a clause allows, before it is normalised.
    pub(crate) const CLAUSE: Self = Self::Between(1, usize::MAX);

    pub(crate) fn nothing() -> Self {
        CountSet::default().into()
    }

    /// The counts of `arity` literals that pass `is_allowed`, as a parity if they alternate.
    pub(crate) fn counts(arity: usize, is_allowed: impl Fn(usize) -> bool) -> Self {
        if arity > 2 && (0..arity).all(|count| is_allowed(count) != is_allowed(count + 1)) {
            return Self::Parity(is_allowed(1));
        }
        CountSet::from_iter((0..=arity).filter(|&count| is_allowed(count))).into()
    }

    /// The allowed sums up to `total`.
    pub(crate) fn up_to(&self, total: usize) -> CountSet {
        match self {
            Self::Between(low, high) => (*low..=total.min(*high)).into(),
            Self::Parity(odd) => (usize::from(*odd)..=total).step_by(2).collect(),
            Self::Ranges(sums) => sums.up_to(total),
        }
    }

    #[inline]
    pub(crate) fn contains(&self, sum: usize) -> bool {
        self.meets(sum, sum)
    }

    /// Whether some sum in `low..=high` is allowed.
    #[inline]
    pub(crate) fn meets(&self, low: usize, high: usize) -> bool {
        match self {
            Self::Between(first, last) => *first <= high && low <= *last,
            Self::Parity(odd) => low < high || (low % 2 == 1) == *odd,
            Self::Ranges(sums) => sums.at_or_above(low).is_some_and(|sum| sum <= high),
        }
    }

    /// Whether every sum in `low..=high` is allowed.
    #[inline]
    pub(crate) fn covers(&self, low: usize, high: usize) -> bool {
        match self {
            Self::Between(first, last) => *first <= low && high <= *last,
            Self::Parity(_) => low == high && self.contains(low),
            Self::Ranges(sums) => (sums.ranges()).any(|r| r.contains(&low) && r.contains(&high)),
        }
    }

    /// The value that an open literal of this `weight` must take, where the sum can still be
    /// anything in `low..=high` and some of that is allowed.
    #[inline]
    pub(crate) fn forces(&self, weight: usize, low: usize, high: usize) -> Option<bool> {
        match (
            self.meets(low, high - weight),
            self.meets(low + weight, high),
        ) {
            (true, true) => None,
            (may_be_false, _) => Some(!may_be_false),
        }
    }

    /// What literals of weight `rest` in all may add to `sum`.
    pub(crate) fn after(&self, sum: usize, rest: usize) -> Self {
        match self {
            Self::Parity(odd) => Self::Parity(*odd != (sum % 2 == 1)),
            Self::Between(low, high) if self.meets(sum, sum + rest) => {
                Self::Between(low.saturating_sub(sum), rest.min(high - sum))
            }
            _ => {
                let sums = self.up_to(sum + rest);
                let kept = sums.ranges().filter(|range| *range.end() >= sum);
                let shifted = kept.map(|r| r.start().saturating_sub(sum)..=r.end() - sum);
                CountSet::from_ranges(shifted).into()
            }
        }
    }

    /// The same condition on the negated literals, whose weights add up to `total`.
    pub(crate) fn mirrored(&self, total: usize) -> Self {
        match self {
            Self::Parity(odd) => Self::Parity(*odd != (total % 2 == 1)),
            _ => {
                let sums = self.up_to(total);
                let mirrored = sums.ranges().map(|r| total - r.end()..=total - r.start());
                CountSet::from_ranges(mirrored).into()
            }
        }
    }
}
