//! Which constraints the optimum of a relaxation breaks, and how to split one of them.

use dmatroid::{Count, Relation, Table, Tuple};
use edgecsp_check::cases::Split;
use edgecsp_core::{ConstraintId, Instance, Lit, Var};

use super::case::Case;
use crate::cost::Cost;
use crate::outcome::Halt;
use crate::relax::{Relaxed, tuple};

/// A split, and whether its second case looks the more promising.
pub(super) type Choice = (Split, bool);

/// The constraints of `instance` that forbid the `relaxed` values, or cost more than they paid.
pub(super) fn broken(instance: &Instance, cost: &Cost, relaxed: &Relaxed) -> Vec<ConstraintId> {
    let is_broken = |&own: &ConstraintId| relaxed.breaks(instance, &cost.constraints, own);
    instance.constraints().filter(is_broken).collect()
}

pub(super) fn allows(instance: &Instance, constraint: ConstraintId, values: &[bool]) -> bool {
    (instance.relation(constraint)).contains(&tuple(instance, constraint, values))
}

/// How many ports a count `constraint` counts under `values`.
pub(super) fn count(instance: &Instance, constraint: ConstraintId, values: &[bool]) -> usize {
    match instance.relation(constraint) {
        Relation::Count(count) => {
            (tuple(instance, constraint, values).differences(count.negated())).count()
        }
        _ => 0,
    }
}

/// A split of the broken `constraint`, where `values` solve the relaxation of `edge_csp`, the edge
/// CSP of `case`.
pub(super) fn split(
    case: &Case,
    edge_csp: &Instance,
    constraint: ConstraintId,
    values: &[bool],
) -> Result<Choice, Halt> {
    let value = |lit: Lit| values[lit.var().index()];
    let mut pairs = case.open_scope(constraint).zip(edge_csp.scope(constraint));
    if let Some((own, &copy)) = pairs.find(|&(own, &copy)| value(own) != value(copy)) {
        return Ok((on_variable(own.var()), value(copy)));
    }
    let choice = match edge_csp.relation(constraint) {
        Relation::Count(open) => {
            let counts = [case.instance, edge_csp].map(|own| count(own, constraint, values));
            at_count(open, counts, constraint)
        }
        Relation::Table(table) => rarest_position(table, &tuple(edge_csp, constraint, values))
            .and_then(|position| case.open_scope(constraint).nth(position))
            .map(|lit| (on_variable(lit.var()), !value(lit))),
        Relation::Parity(_) => None,
    };
    choice.ok_or(Halt::internal("a relaxation broke its own hull"))
}

fn on_variable(variable: Var) -> Split {
    Split::Variable(variable.index() as u32)
}

/// Splits as near the current count as leaves each case an allowed one, and prefers the nearer
/// case. The count is `whole` on all ports, and `own` on the `open` ones.
fn at_count(open: &Count, [whole, own]: [usize; 2], constraint: ConstraintId) -> Option<Choice> {
    let allowed = open.allowed();
    let (least, most) = (allowed.at_or_above(0)?, allowed.at_or_below(usize::MAX)?);
    let below = allowed.at_or_below(own.max(least).min(most.checked_sub(1)?))?;
    let above = allowed.at_or_above(below + 1)?;
    let split = Split::Count {
        constraint: constraint.index() as u32,
        at_most: (whole - own + below) as u32,
    };
    Some((split, above.abs_diff(own) < below.abs_diff(own)))
}

/// Among the positions where the tuples differ, the one at which the fewest agree with `current`.
fn rarest_position(table: &Table, current: &Tuple) -> Option<usize> {
    let agreeing = |i: usize| {
        let tuples = table.tuples().iter();
        tuples
            .filter(|tuple| tuple.get(i) == current.get(i))
            .count()
    };
    let counts = (0..table.arity()).map(|position| (agreeing(position), position));
    Some(counts.filter(|&(count, _)| count < table.len()).min()?.1)
}
