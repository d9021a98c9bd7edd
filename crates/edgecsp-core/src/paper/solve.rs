//! The whole reference algorithm, from an instance to an optimal labeling.

use dmatroid::Covered;
use hashbrown::HashSet;

use super::improve::improve_even;
use super::normal_form::normal_form;
use super::{Counters, EdgeCsp, Extension, Violation};
use crate::engine::Method;
use crate::error::find_covering;
use crate::{ConstraintId, Instance, Labeling, SolveError, Stop};

/// An optimal labeling, checked against the instance.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// A valid labeling with the fewest inconsistent variables.
    pub labeling: Labeling,
    /// How many variables are inconsistent; 0 exactly when the instance is satisfiable.
    pub inconsistent: usize,
    /// The class of the relations, as the engine reports it. Here every relation that is not even
    /// goes through the [`Extension`], whether or not it has interference.
    pub method: Method,
    /// How often each kind of step happened.
    pub counters: Counters,
}

/// Finds a valid labeling with the fewest inconsistent variables, by Algorithm 1 if every relation
/// is an even Δ-matroid and by its extension otherwise.
///
/// Loops and free variables are allowed. Counts and parities are expanded to their tuples, up to
/// [`EdgeCsp::LISTING_LIMIT`].
pub fn solve(instance: &Instance) -> Result<Solution, SolveError> {
    solve_with_stop(instance, &Stop::default())
}

/// As [`solve`], but gives up with [`SolveError::Stopped`] once `stop` says so.
pub fn solve_with_stop(instance: &Instance, stop: &Stop) -> Result<Solution, SolveError> {
    if let Some(constraint) = (instance.constraints()).find(|&c| instance.relation(c).is_empty()) {
        return Err(SolveError::NoTuple { constraint });
    }
    let normal = normal_form(instance)?;
    let relations = || first_uses(&normal).map(|c| (c, normal.relation(c)));
    if let Some((constraint, _)) = relations().find(|(_, r)| !r.is_delta_matroid()) {
        return Err(SolveError::NotDeltaMatroid { constraint });
    }
    let csp = EdgeCsp::new(&normal).map_err(solve_error)?;

    let mut counters = Counters::default();
    let optimal = if relations().all(|(_, relation)| relation.is_even()) {
        optimize(&csp, |f| improve_even(&csp, f, &mut counters, stop))?
    } else {
        let coverings = coverings(&csp, stop)?;
        let extension = Extension::new(&csp, &coverings).map_err(solve_error)?;
        optimize(&csp, |f| {
            let walk = extension.find_walk_until(f, &mut counters, stop)?;
            walk.map(|walk| walk.flipped(&csp, f)).transpose()
        })?
    };
    // A search that was stopped looks like one that found nothing better.
    stop.check()?;

    let labeling = Labeling::from_fn(instance, |port| optimal.get(port));
    if !labeling.is_valid(instance) {
        return Err(SolveError::Internal("the reference labeling is not valid"));
    }
    let has_interference = relations().any(|(_, r)| r.interference_minor().is_some());
    Ok(Solution {
        inconsistent: labeling.inconsistent_variables(instance).len(),
        labeling,
        method: if has_interference {
            Method::Covers
        } else {
            Method::Blossom
        },
        counters,
    })
}

/// Starts each constraint at its first tuple and improves for as long as that is possible.
fn optimize(
    csp: &EdgeCsp,
    mut improve: impl FnMut(&Labeling) -> Result<Option<Labeling>, Violation>,
) -> Result<Labeling, SolveError> {
    let instance = csp.instance();
    let seen = instance
        .constraints()
        .flat_map(|c| csp.table(c).tuples()[0].iter());
    let seen: Vec<bool> = seen.collect();
    let mut f = Labeling::from_fn(instance, |p| {
        seen[p.index()] != instance.literal(p).is_negated()
    });
    while let Some(better) = improve(&f).map_err(solve_error)? {
        csp.require_better(&better, &f).map_err(solve_error)?;
        tracing::trace!(inconsistent = csp.inconsistent_count(&better), "improved");
        f = better;
    }
    Ok(f)
}

/// The first constraint with each relation.
fn first_uses(instance: &Instance) -> impl Iterator<Item = ConstraintId> {
    let mut seen = HashSet::new();
    (instance.constraints()).filter(move |&c| seen.insert(instance.relation_id(c)))
}

fn coverings(csp: &EdgeCsp, stop: &Stop) -> Result<Vec<Covered>, SolveError> {
    let find = |constraint| find_covering(csp.table(constraint), constraint, stop);
    first_uses(csp.instance()).map(find).collect()
}

fn solve_error(violation: Violation) -> SolveError {
    match violation {
        Violation::TooManyTuples(constraint) => SolveError::TooManyTuples { constraint },
        _ => {
            tracing::error!(%violation, "a self-check failed");
            SolveError::Internal("the reference algorithm broke one of its invariants")
        }
    }
}
