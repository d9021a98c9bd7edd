//! Values that a single constraint forces.
//!
//! A relaxation sees the far ports of a variable that occurs more than twice as other variables.
//! Fixing what is forced tells all of its ports at once, and costs no relaxation.

use std::collections::VecDeque;

use dmatroid::Relation;
use edgecsp_core::collections::Groups;
use edgecsp_core::{ConstraintId, Var};

use super::case::Case;

/// With the other value, and the values forced before, `reason` has no tuple.
pub(super) struct Forced {
    pub variable: Var,
    pub value: bool,
    pub reason: ConstraintId,
}

/// Fixes forced values until there are none, or until a constraint has no tuple.
pub(super) fn propagate(case: &mut Case, occurrences: &Groups<ConstraintId>) -> Vec<Forced> {
    let instance = case.instance;
    let mut queue: VecDeque<ConstraintId> = instance.constraints().collect();
    let mut is_queued = vec![true; queue.len()];
    let mut trail = Vec::new();
    while let Some(reason) = queue.pop_front() {
        is_queued[reason.index()] = false;
        let narrowed = case.narrowed(reason);
        let relation = narrowed.as_ref().unwrap_or(instance.relation(reason));
        if relation.is_empty() {
            break;
        }
        let scope = case.open_scope(reason).enumerate();
        let forced = scope.filter_map(|(i, lit)| Some((lit, only_value(relation, i)?)));
        for (lit, seen) in forced.collect::<Vec<_>>() {
            let (variable, value) = (lit.var(), seen != lit.is_negated());
            if !case.is_open(variable) {
                continue;
            }
            case.fix(variable, value);
            trail.push(Forced {
                variable,
                value,
                reason,
            });
            let woken = occurrences.get(variable.index()).iter();
            queue.extend(woken.filter(|c| !std::mem::replace(&mut is_queued[c.index()], true)));
        }
    }
    trail
}

/// The value that every tuple of `relation` has at `position`, if they agree.
pub(super) fn only_value(relation: &Relation, position: usize) -> Option<bool> {
    match relation {
        Relation::Table(table) => {
            let mut values = table.tuples().iter().map(|tuple| tuple.get(position));
            values
                .next()
                .filter(|&first| values.all(|value| value == first))
        }
        Relation::Parity(parity) => (parity.arity() == 1).then_some(parity.is_odd()),
        Relation::Count(count) => {
            let (allowed, negated) = (count.allowed(), count.negated().get(position));
            if allowed.at_or_above(1).is_none() {
                Some(negated)
            } else {
                (allowed.at_or_above(0) == Some(count.arity())).then_some(!negated)
            }
        }
    }
}
