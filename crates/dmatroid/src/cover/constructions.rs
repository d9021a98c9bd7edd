//! The coverings of the paper's second appendix, and even-zebras. Each has one cover per parity.

use super::check::check_class;
use super::{Construction, Covered};
use crate::{Count, CountSet, Error, Table, Tuple};

/// The most variables on which a gc-function is checked, which takes 3^arity steps.
const COMPACT_ARITY: usize = 16;

impl Covered {
    /// Covers an interference-free Δ-matroid by its even and its odd tuples.
    ///
    /// Even, local and binary Δ-matroids are all interference-free.
    pub fn interference_free(table: &Table) -> Result<Self, Error> {
        table.require_delta_matroid()?;
        match table.interference_minor() {
            Some(minor) => Err(Error::not_in_class("no interference", minor)),
            None => Ok(Self::by_own_tuples(table)),
        }
    }

    /// Covers a co-independent Δ-matroid by all even and all odd tuples.
    pub fn co_independent(table: &Table) -> Result<Self, Error> {
        table.require_delta_matroid()?;
        match table.co_independence_violation() {
            Some((a, b)) => Err(Error::not_in_class(
                "a co-independent Δ-matroid",
                format!("both {} and {} are missing", a.brief(), b.brief()),
            )),
            None => Ok(Self::by_all_tuples(table)),
        }
    }

    /// The compact Δ-matroid of the tuples whose `count` is in `allowed`, with its covering.
    ///
    /// `count` must be a gc-function: every flip changes it by exactly 1, and of two tuples with
    /// different counts, each has a flip towards the other that brings its count closer. That is
    /// checked, so `arity` is at most 16. `allowed` must have no [long gap](CountSet::long_gap).
    pub fn compact(
        arity: usize,
        allowed: &CountSet,
        count: impl Fn(&Tuple) -> usize,
    ) -> Result<Self, Error> {
        Error::unless_within(COMPACT_ARITY, arity)?;
        let tuples = (0..1 << arity).map(|word| Tuple::from_word(arity, word));
        let counts: Vec<usize> = tuples.map(|tuple| count(&tuple)).collect();
        if let Some(reason) = gc_violation(arity, &counts) {
            return Err(Error::not_in_class("a gc-function", reason));
        }
        let table_of = |set: &CountSet| {
            let words = (0..1 << arity).filter(|&word| set.contains(counts[word as usize]));
            Table::from_words(arity, words)
        };
        let allowed: CountSet = counts
            .iter()
            .copied()
            .filter(|&c| allowed.contains(c))
            .collect();
        if let Some((below, above)) = allowed.long_gap() {
            let reason = format!("every count between {below} and {above} is missing");
            return Err(Error::not_in_class(
                "no two missing counts in a row",
                reason,
            ));
        }
        let table = table_of(&allowed);
        table.require_delta_matroid()?;
        let span = table_of(&span(&allowed));
        let cover = move |odd| span.with_parity(odd);
        Ok(Self::by_parity(&table, Construction::Compact, cover))
    }

    /// Covers an even-zebra by its representation: `even` for the even tuples, `odd` for the others.
    ///
    /// Each must meet the conditions of [`check_cover`](crate::check_cover) as if every tuple of its
    /// parity could be reached. It is ignored if `table` has no such tuple.
    pub fn zebra(table: &Table, even: &Table, odd: &Table) -> Result<Self, Error> {
        table.require_delta_matroid()?;
        let covers = [even.clone(), odd.clone()];
        for (cover, odd) in covers.iter().zip([false, true]) {
            let class = table.with_parity(odd);
            if let Some(alpha) = class.tuples().first() {
                check_class(table, &class, alpha, cover)?;
            }
        }
        let cover = move |odd| covers[usize::from(odd)].clone();
        Ok(Self::by_parity(table, Construction::Zebra, cover))
    }

    pub(super) fn by_parity(
        table: &Table,
        construction: Construction,
        cover: impl Fn(bool) -> Table + Send + Sync + 'static,
    ) -> Self {
        let covering = move |alpha: &Tuple| Ok(cover(alpha.is_odd()));
        Self::trusted(table.clone(), construction, covering)
    }

    pub(super) fn by_own_tuples(table: &Table) -> Self {
        let construction = match table.is_even() {
            true => Construction::Even,
            false => Construction::InterferenceFree,
        };
        let own = table.clone();
        Self::by_parity(table, construction, move |odd| own.with_parity(odd))
    }

    pub(super) fn by_all_tuples(table: &Table) -> Self {
        let all = Table::from_words(table.arity(), 0..1 << table.arity());
        Self::by_parity(table, Construction::CoIndependent, move |odd| {
            all.with_parity(odd)
        })
    }

    /// `count` is `table` in symbolic form.
    pub(super) fn by_counts(table: &Table, count: Count) -> Self {
        let cover = move |odd| count.even_cover(odd).expand();
        Self::by_parity(table, Construction::Compact, cover)
    }
}

impl Count {
    /// M_α in symbolic form, for the tuples α that are odd if `odd` is set and even otherwise.
    ///
    /// It allows every count of that parity from the least allowed to the greatest. It is a cover
    /// when the counts have no [long gap](CountSet::long_gap).
    #[must_use]
    pub fn even_cover(&self, odd: bool) -> Self {
        let parity = usize::from(odd != self.negated().is_odd());
        let span = span(self.allowed());
        let counts = span.ranges().flatten().filter(|count| count % 2 == parity);
        Self::with_negated(self.negated().clone(), &counts.collect())
    }
}

/// Every count from the least of `set` to the greatest.
fn span(set: &CountSet) -> CountSet {
    let ends = set.at_or_above(0).zip(set.at_or_below(usize::MAX));
    CountSet::from_ranges(ends.map(|(least, greatest)| least..=greatest))
}

/// Why `counts`, indexed by tuple, is not a gc-function.
fn gc_violation(arity: usize, counts: &[usize]) -> Option<String> {
    let describe = |word: usize| {
        let tuple = Tuple::from_word(arity, word as u64);
        format!("{tuple} counts {}", counts[word])
    };
    let flips = || (0..arity).map(|position| 1usize << position);
    for (from, &count) in counts.iter().enumerate() {
        if let Some(flip) = flips().find(|flip| counts[from ^ flip].abs_diff(count) != 1) {
            return Some(format!("{} and {}", describe(from), describe(from ^ flip)));
        }
    }
    for (from, &count) in counts.iter().enumerate() {
        let rising: usize = flips().filter(|flip| counts[from ^ flip] > count).sum();
        let falling = (counts.len() - 1) ^ rising;
        let lower = subsets(rising).find(|flips| counts[from ^ flips] < count);
        let higher = || subsets(falling).find(|flips| counts[from ^ flips] > count);
        if let Some(flips) = lower.or_else(higher) {
            let (from, to) = (describe(from), describe(from ^ flips));
            return Some(format!(
                "{from}, {to}, and no flip towards the second comes closer"
            ));
        }
    }
    None
}

fn subsets(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |subset| Some(subset.checked_sub(1)? & set))
}
