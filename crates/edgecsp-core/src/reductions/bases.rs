//! Matroids, given by their bases.

use dmatroid::Relation;

use super::ReductionError;

/// With the exchange axiom, which the engine checks, this makes `bases` a matroid.
pub(super) fn require_equal_sizes(bases: &Relation) -> Result<(), ReductionError> {
    let are_equal = match bases {
        Relation::Table(table) => table.size_violation().is_none(),
        Relation::Count(count) => {
            // With k counted positions, j of them negated, there are k − 2j ones more than in
            // `negated`. So j is forced for each k, and k − 2j must not depend on k.
            let negated = count.negated().count_ones();
            let plain = count.arity() - negated;
            let mut surpluses = count.allowed().ranges().flatten().flat_map(|k| {
                [k.saturating_sub(plain), k.min(negated)].map(|j| k as i64 - 2 * j as i64)
            });
            surpluses
                .next()
                .is_none_or(|first| surpluses.all(|surplus| surplus == first))
        }
        Relation::Parity(parity) => parity.arity() < 2 + usize::from(parity.is_odd()),
    };
    are_equal.then_some(()).ok_or(ReductionError::UnequalBases)
}
