//! The lemma that turns a better labeling into an augmenting walk.

use super::{EdgeCsp, Violation, Walk};
use crate::{ConstraintId, Labeling, Var};

/// An augmenting f-walk, read off the difference between `f` and a `better` valid labeling.
///
/// The relations must be Δ-matroids. If they are even, the walk ends in a variable and there is
/// always one that does not start at `avoid`.
pub fn augmenting_walk(
    csp: &EdgeCsp,
    f: &Labeling,
    better: &Labeling,
    avoid: Option<Var>,
) -> Result<Walk, Violation> {
    csp.require_valid(f)?;
    csp.require_better(better, f)?;

    // Stage 1: move g towards f until it is consistent wherever f is. This costs it nothing.
    let mut g = better.clone();
    for start in csp.instance().variables() {
        let mut next = Some(start);
        while let Some(v) = next.filter(|&v| csp.is_consistent(f, v) && !csp.is_consistent(&g, v)) {
            next = step_towards(csp, &mut g, f, v)?.1;
        }
    }

    // Stage 2: move f towards g, from a variable that only g has consistent.
    let is_repaired = |&r: &Var| !csp.is_consistent(f, r) && csp.is_consistent(&g, r);
    let mut starts = csp.instance().variables().filter(is_repaired);
    let mut v = (starts.find(|&r| Some(r) != avoid)).ok_or(Violation::NoImprovement)?;
    let (mut walk, mut moved) = (Walk::at(v), f.clone());
    loop {
        let (constraint, next) = step_towards(csp, &mut moved, &g, v)?;
        walk.push(constraint, next);
        match next {
            Some(w) if csp.is_consistent(f, w) => v = w,
            _ => return Ok(walk),
        }
    }
}

/// Flips the one edge {v, C} at which `moving` differs from `goal`: alone if C allows that, and
/// otherwise with another such edge {w, C}, as the exchange axiom promises. Returns C and w.
fn step_towards(
    csp: &EdgeCsp,
    moving: &mut Labeling,
    goal: &Labeling,
    v: Var,
) -> Result<(ConstraintId, Option<Var>), Violation> {
    let differs = |var, c| (csp.edge(var, c)).is_ok_and(|port| moving.get(port) != goal.get(port));
    let constraint = csp.constraints_of(v).find(|&c| differs(v, c));
    let constraint = constraint.expect("v is consistent in just one of the labelings");
    if csp.allows(moving, constraint, &[v]) {
        csp.flip(moving, constraint, &[v])?;
        return Ok((constraint, None));
    }
    let mut exchanges = csp.exchanges(moving, constraint, v).into_iter();
    let w = exchanges.find(|&w| differs(w, constraint));
    let w = w.ok_or(Violation::NoExchange(constraint))?;
    csp.flip(moving, constraint, &[v, w])?;
    Ok((constraint, Some(w)))
}
