//! Which constraints the optimum of a relaxation breaks, and how to split one of them.

use dmatroid::{Count, Relation, Table, Tuple};
use edgecsp_check::cases::Split;
use edgecsp_core::{ConstraintId, Instance, Lit, Var};

use super::case::Case;
use crate::cost::Cost;
use crate::relax::Relaxed;

/// A split, and whether its second case looks the more promising.
pub(super) type Choice = (Split, bool);

/// The constraints of `instance` that forbid the `relaxed` values, or cost more than they paid.
pub(super) fn broken(instance: &Instance, cost: &Cost, relaxed: &Relaxed) -> Vec<ConstraintId> {
    let is_broken = |&constraint: &ConstraintId| {
        !allows(instance, constraint, &relaxed.values)
            || cost.paid(instance, constraint, &relaxed.values) > relaxed.paid_at(constraint)
    };
    instance.constraints().filter(is_broken).collect()
}

pub(super) fn allows(instance: &Instance, constraint: ConstraintId, values: &[bool]) -> bool {
    (instance.relation(constraint)).contains(&tuple(instance.scope(constraint), values))
}

fn tuple(scope: &[Lit], values: &[bool]) -> Tuple {
    Tuple::from_fn(scope.len(), |i| {
        values[scope[i].var().index()] != scope[i].is_negated()
    })
}

/// A split of the broken `constraint`, where `values` solve the relaxation of `edge_csp`, the edge
/// CSP of `case`. There is one unless the relaxation was solved wrongly.
pub(super) fn split(
    case: &Case,
    edge_csp: &Instance,
    constraint: ConstraintId,
    values: &[bool],
) -> Option<Choice> {
    let value = |lit: Lit| values[lit.var().index()];
    let mut pairs = case.open_scope(constraint).zip(edge_csp.scope(constraint));
    if let Some((own, &copy)) = pairs.find(|&(own, &copy)| value(own) != value(copy)) {
        return Some((on_variable(own.var()), value(copy)));
    }
    match (
        case.instance.relation(constraint),
        edge_csp.relation(constraint),
    ) {
        (Relation::Count(count), _) => {
            let current = tuple(case.instance.scope(constraint), values);
            at_gap(count, &current, constraint)
        }
        (_, Relation::Table(table)) => {
            let scope: Vec<Lit> = case.open_scope(constraint).collect();
            let lit = scope[rarest_position(table, &tuple(&scope, values))?];
            Some((on_variable(lit.var()), !value(lit)))
        }
        _ => None,
    }
}

fn on_variable(variable: Var) -> Split {
    Split::Variable(variable.index() as u32)
}

/// Splits into the counts up to the current one and those above, and prefers the nearer. An allowed
/// count is broken only inside its range, since the envelope of the costs meets both ends.
fn at_gap(count: &Count, current: &Tuple, constraint: ConstraintId) -> Option<Choice> {
    let own = current.differences(count.negated()).count();
    let (below, above) = (
        count.allowed().at_or_below(own)?,
        count.allowed().at_or_above(own)?,
    );
    let split = Split::Count {
        constraint: constraint.index() as u32,
        at_most: below as u32,
    };
    Some((split, above - own < own - below))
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
