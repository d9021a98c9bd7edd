//! Algorithm 1: improving a labeling of an instance of even Δ-matroids.

use hashbrown::HashSet;

use super::violation::{Violation, require};
use super::{Blossom, Contraction, Counters, EdgeCsp, Forest, Growth, Walk};
use crate::Labeling;

/// Algorithm 1: a valid labeling with fewer inconsistent variables than `f`, or none if `f` is
/// optimal. Every relation must be an even Δ-matroid, which is checked.
pub fn improve(
    csp: &EdgeCsp,
    f: &Labeling,
    counters: &mut Counters,
) -> Result<Option<Labeling>, Violation> {
    let mut checked = HashSet::new();
    for constraint in csp.instance().constraints() {
        if checked.insert(csp.instance().relation_id(constraint)) {
            let table = csp.table(constraint);
            let is_even = table.is_even() && table.is_delta_matroid();
            require(is_even, Violation::NotEven(constraint))?;
        }
    }
    improve_even(csp, f, counters)
}

/// [`improve`] for relations known to be even. The paper's recursion in step 4d is a stack of
/// contractions here, as it can be as deep as the instance is large.
pub(super) fn improve_even(
    csp: &EdgeCsp,
    f: &Labeling,
    counters: &mut Counters,
) -> Result<Option<Labeling>, Violation> {
    let first_hub = csp.instance().constraint_count();
    let mut contractions: Vec<Contraction> = Vec::new();
    loop {
        let innermost = contractions.last();
        let (csp, f) = innermost.map_or((csp, f), |inner| (inner.csp(), inner.labeling()));
        let mut forest = Forest::new(csp, f)?;
        let (stem, blossom) = loop {
            match forest.grow() {
                Growth::Grown(larger) => forest = larger,
                Growth::Exhausted => return Ok(None),
                Growth::Augmenting(walk) => {
                    return lift(walk.flipped(csp, f)?, &contractions, counters);
                }
                Growth::Blossom { stem, blossom } => break (stem, blossom),
            }
        };
        count(&stem, &blossom, first_hub, counters);
        contractions.push(Contraction::new(csp, &stem.flipped(csp, f)?, blossom)?);
    }
}

/// The way back out of the recursion.
fn lift(
    better: Labeling,
    contractions: &[Contraction],
    counters: &mut Counters,
) -> Result<Option<Labeling>, Violation> {
    counters.augmentations += 1;
    counters.lifts += contractions.len() as u64;
    let mut innermost_first = contractions.iter().rev();
    (innermost_first.try_fold(better, |better, contraction| contraction.lift(&better))).map(Some)
}

fn count(stem: &Walk, blossom: &Blossom, first_hub: usize, counters: &mut Counters) {
    if stem.constraints().is_empty() {
        counters.variable_blossoms += 1;
    } else {
        counters.constraint_blossoms += 1;
    }
    let cycle = blossom.walk().constraints();
    let distinct: HashSet<_> = cycle.iter().collect();
    counters.nested_blossoms += u64::from(cycle.iter().any(|c| c.index() >= first_hub));
    counters.repeated_constraints += u64::from(distinct.len() < cycle.len());
}
