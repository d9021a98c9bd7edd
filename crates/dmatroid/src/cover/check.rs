//! The three conditions on a cover.

use std::fmt;

use hashbrown::HashSet;

use super::Covering;
use crate::{Error, ExchangeViolation, Table, Tuple};

/// Why a set is not a cover.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoverDefect {
    /// Condition 1: these two tuples of the cover differ in parity.
    NotEven(Tuple, Tuple),
    /// Condition 1: the cover breaks the exchange axiom.
    NotDeltaMatroid(ExchangeViolation),
    /// Condition 2: this tuple can be reached, and is not in the cover.
    Misses(Tuple),
    /// Condition 3: the cover adds a tuple with no way to it through the relation on both sides.
    Strays {
        /// A tuple that can be reached.
        from: Tuple,
        /// A tuple two flips away, in the cover and not in the relation.
        to: Tuple,
        /// A tuple between the two that is not in the relation.
        between: Tuple,
    },
}

impl fmt::Display for CoverDefect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotEven(a, b) => write!(f, "{} and {} differ in parity", a.brief(), b.brief()),
            Self::NotDeltaMatroid(violation) => violation.fmt(f),
            Self::Misses(tuple) => write!(f, "it must hold {}", tuple.brief()),
            Self::Strays { from, to, between } => write!(
                f,
                "it adds {}, two flips from {}, though {} between them is not in the relation",
                to.brief(),
                from.brief(),
                between.brief(),
            ),
        }
    }
}

/// Checks that `cover` can be M_α for the relation M in `table`:
///
/// 1. it is an even Δ-matroid on the same variables;
/// 2. it holds every tuple that can be [reached](Table::reachable) from α;
/// 3. if γ can be reached and γ ⊕ u ⊕ v is in the cover but not in M, then γ ⊕ u and γ ⊕ v are in M.
///
/// A broken condition is reported as [`Error::BadCover`].
pub fn check_cover(table: &Table, alpha: &Tuple, cover: &Table) -> Result<(), Error> {
    check_class(table, &table.reachable(alpha)?, alpha, cover)
}

/// Checks that `table` is a Δ-matroid, and [`check_cover`] for each of its tuples.
pub fn check_covering(table: &Table, covering: &(impl Covering + ?Sized)) -> Result<(), Error> {
    table.require_delta_matroid()?;
    for class in table.reachable_classes() {
        let mut accepted = HashSet::new();
        for alpha in class.tuples() {
            let cover = covering.cover(alpha)?;
            if !accepted.contains(&cover) {
                check_class(table, &class, alpha, &cover)?;
                accepted.insert(cover);
            }
        }
    }
    Ok(())
}

/// The three conditions, with `class` for the tuples that can be reached from `alpha`.
pub(super) fn check_class(
    table: &Table,
    class: &Table,
    alpha: &Tuple,
    cover: &Table,
) -> Result<(), Error> {
    Error::unless_arity(table.arity(), cover.arity())?;
    let missed = || class.tuples().iter().find(|tuple| !cover.contains(tuple));
    let added = cover.tuples().iter().filter(|tuple| !table.contains(tuple));
    let defect = (cover
        .parity_violation()
        .map(|(a, b)| CoverDefect::NotEven(a, b)))
    .or_else(|| cover.exchange_violation().map(CoverDefect::NotDeltaMatroid))
    .or_else(|| missed().cloned().map(CoverDefect::Misses))
    .or_else(|| added.clone().find_map(|to| stray(table, class, to)));
    defect.map_or(Ok(()), |defect| {
        Err(Error::BadCover {
            alpha: alpha.clone(),
            defect: Box::new(defect),
        })
    })
}

/// Why condition 3 bars `to`, a tuple outside `table`, from a cover of `class`.
pub(super) fn stray(table: &Table, class: &Table, to: &Tuple) -> Option<CoverDefect> {
    let neighbours = (0..table.arity()).map(|u| to.flipped(u));
    let mut holes = neighbours.filter(|between| !table.contains(between));
    holes.find_map(|between| {
        let mut beyond = (0..table.arity()).map(|v| between.flipped(v));
        let from = beyond.find(|from| class.contains(from))?;
        let to = to.clone();
        Some(CoverDefect::Strays { from, to, between })
    })
}
