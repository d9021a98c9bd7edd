//! Algorithm 1: improving a labeling of an instance of even Δ-matroids.

use hashbrown::HashSet;

use super::stack::Stack;
use super::violation::{Violation, require};
use super::{Blossom, Counters, EdgeCsp, Forest, Growth, Walk};
use crate::{Labeling, Stop};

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
    improve_even(csp, f, counters, &Stop::default())
}

/// [`improve`] for relations known to be even. It also returns none once `stop` says so.
pub(super) fn improve_even(
    csp: &EdgeCsp,
    f: &Labeling,
    counters: &mut Counters,
    stop: &Stop,
) -> Result<Option<Labeling>, Violation> {
    let first_hub = csp.instance().constraint_count();
    let mut calls = Stack::new(csp, f);
    loop {
        let (csp, f) = calls.top();
        let mut forest = Forest::new(csp, f)?;
        let (stem, blossom) = loop {
            match forest.grow() {
                _ if stop.check().is_err() => return Ok(None),
                Growth::Grown(larger) => forest = larger,
                Growth::Exhausted => return Ok(None),
                Growth::Augmenting(walk) => {
                    counters.augmentations += 1;
                    counters.lifts += calls.depth() as u64;
                    let better = walk.flipped(csp, f)?;
                    return calls.unwind(better).map(Some);
                }
                Growth::Blossom { stem, blossom } => break (stem, blossom),
            }
        };
        count(&stem, &blossom, first_hub, counters);
        calls.push(stem, blossom)?;
    }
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
