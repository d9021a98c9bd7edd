//! Any Boolean CSP, exactly: relax it to an edge CSP that has a polynomial method, and split what
//! the optimum of that breaks.
//!
//! [`repair`] draws regions around the broken constraints on a [`map`], and each [`region`] runs a
//! [`search`] through the [`case`]s of its own splits. If nothing is broken, as when nothing had to
//! be relaxed, the first relaxation is the whole run.

mod case;
mod choice;
mod dive;
mod map;
mod part;
mod propagate;
mod region;
mod repair;
mod run;
mod search;

use dmatroid::Valued;
use edgecsp_core::Instance;
use edgecsp_core::objective::{Objective, Weights};

use self::run::run;
use crate::cost::Cost;
use crate::relax::Method;
use crate::relax::hull::Hull;
use crate::{Error, Options, Outcome, Size, Status};

/// The best solution of `instance`, which may have any relations and any number of occurrences.
///
/// This takes polynomial time if no variable occurs more than twice, and every relation is a range
/// of counts, every second count of a range, a table with a [gadget](dmatroid::Table::gadget), or a
/// product of those, with any negations. Any costs on them must [have a gadget](has_gadget) too.
/// Anything else is [`Outside`](crate::Outside), and can take exponential time.
pub fn optimize(
    instance: &Instance,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    optimize_among(instance, Size::Any, objective, options)
}

/// As [`optimize`], but among the solutions of this `size`, counted in true variables.
pub(crate) fn optimize_among(
    instance: &Instance,
    size: Size,
    objective: &Objective,
    options: &Options,
) -> Result<Outcome, Error> {
    Error::unless_weights_fit(objective, instance.variable_count())?;
    if !objective.costs().is_none_or(|costs| costs.fits(instance)) {
        return Err(Error::OtherCosts);
    }
    let cost = Cost::new(objective, size);
    let mut absolute = cost.variables.iter().map(|cost| cost.unsigned_abs());
    let total = absolute.try_fold(0, u128::checked_add);
    total
        .filter(|&total| total <= Weights::LIMIT)
        .ok_or(Error::TooLarge)?;
    run(
        instance,
        Some((objective, size)),
        &cost,
        Method::Weighted,
        options,
    )
}

/// Whether [`optimize`] takes a constraint with these costs as it is, and never has to split it.
pub fn has_gadget(valued: &Valued) -> bool {
    Hull::with_costs(valued).is_none_or(|hull| hull.is_exact)
}

/// Some solution of `instance`, which may have any relations and any number of occurrences.
///
/// The engine solves each relaxation, so only relations that are no coverable Δ-matroids and
/// variables that occur more than twice are [`Outside`](crate::Outside). A variable's occurrences are relaxed in
/// pairs, in the order of the constraints, so those that form an edge CSP should come first.
pub fn decide(instance: &Instance, options: &Options) -> Result<Outcome, Error> {
    let free = Cost::default();
    let mut outcome = run(instance, None, &free, Method::Engine, options)?;
    if options.certificate && outcome.status == Status::Infeasible && outcome.claim.is_none() {
        // The engine's sets fell short on a relation with interference, so that is split too.
        outcome.claim = run(instance, None, &free, Method::EngineOnHulls, options)?.claim;
    }
    Ok(outcome)
}
