//! dR in the form that the engine is fastest on.

use dmatroid::{Count, CountSet, Relation, Table, Tuple, Valued};
use edgecsp_schaefer::{Form, allowed_counts};

use super::{Reduction, Style};

/// dR, for a self-complementary relation R.
pub(crate) struct Difference {
    /// The relation on all sides or, if `halved`, on every second side.
    pub relation: Relation,
    /// The sides whose edges that relation sees negated.
    pub negated: Tuple,
    /// R is a parity. The sum of its variables is the sum of the even-numbered sides, and also
    /// of the odd-numbered ones, and dR is the product of those two parities.
    pub halved: bool,
    /// The costs on that relation, if R has any.
    pub costs: Option<Valued>,
}

impl Difference {
    /// `None` if dR has no symbolic form and `relation` has too many tuples to list. If dR `may_be_split`,
    /// a list stays a table, since the checker splits only what it takes for a count.
    pub fn of(relation: &Relation, style: Style, may_be_split: bool) -> Option<Self> {
        let of_table = |table: &Table| match may_be_split {
            true => Self::plain(table.cyclic_differences().into()),
            false => Self::listed(table),
        };
        let count = match Form::of(relation) {
            Form::Table(table) => return Some(of_table(table)),
            Form::Count(count) => count,
        };
        let (arity, allowed) = (count.arity(), allowed_counts(&count));
        let symbolic = |relation, halved| Self {
            relation,
            negated: cyclic_differences(count.negated()),
            halved,
            costs: None,
        };
        let listed = || Some(of_table(&relation.to_table(Reduction::TUPLE_LIMIT)?));
        let is_parity = |first: usize| allowed.iter().copied().eq((first..=arity).step_by(2));
        let whole = if allowed.is_empty() {
            Relation::count(arity, &CountSet::default())
        } else if allowed.len() > arity {
            Relation::parity(arity, false)
        } else if allowed == [0, arity] {
            Relation::exactly(arity, 0)
        } else if allowed.iter().copied().eq(1..arity) {
            Relation::count(arity, &(2..=arity).step_by(2).collect())
        } else if let Some(first) = (0..2).find(|&first| is_parity(first)) {
            let table = if style == Style::Paper {
                listed()
            } else {
                None
            };
            return table.or_else(|| Some(symbolic(Relation::parity(arity / 2, first == 1), true)));
        } else {
            return listed();
        };
        Some(symbolic(whole, false))
    }

    fn listed(table: &Table) -> Self {
        let (arity, table) = (table.arity(), table.cyclic_differences());
        let is_even_parity =
            (1..usize::BITS as usize).contains(&arity) && table.len() == 1 << (arity - 1);
        let (relation, negated) = match table.as_count() {
            _ if is_even_parity => (Relation::parity(arity, false), Tuple::zeros(arity)),
            Some(count) => (
                Relation::count(arity, count.allowed()),
                count.negated().clone(),
            ),
            None => (table.into(), Tuple::zeros(arity)),
        };
        Self {
            negated,
            ..Self::plain(relation)
        }
    }

    fn plain(relation: Relation) -> Self {
        Self {
            negated: Tuple::zeros(relation.arity()),
            relation,
            halved: false,
            costs: None,
        }
    }

    /// dR of any relation, in which a tuple costs the least of those that it comes from. The costs
    /// are dropped unless they `are_wanted`. The checker gives dR the same form.
    pub fn with_costs(valued: &Valued, are_wanted: bool) -> Option<Self> {
        let arity = valued.relation().arity();
        let on_sides = match valued.relation() {
            // All that matters is then whether any side differs.
            Relation::Count(count) if (2..arity).all(|total| valued.at(total) == valued.at(1)) => {
                let constant = valued.at(0).into_iter().chain(valued.at(arity)).min();
                let cost = |sides: usize| if sides == 0 { constant } else { valued.at(1) };
                let allowed = (0..=arity)
                    .step_by(2)
                    .filter(|&sides| cost(sides).is_some());
                let count =
                    Count::with_negated(cyclic_differences(count.negated()), &allowed.collect());
                Valued::from_fn(count, |sides| cost(sides).copied().unwrap_or(0))
            }
            _ => {
                let table = valued.to_table(Reduction::TUPLE_LIMIT.max(valued.costs().len()))?;
                let rows = table
                    .rows()
                    .map(|(tuple, &cost)| (cyclic_differences(tuple), cost));
                Valued::table(arity, rows).ok()?
            }
        };
        let plain = Self::plain(on_sides.relation().clone());
        Some(Self {
            costs: are_wanted.then_some(on_sides),
            ..plain
        })
    }
}

/// The paper's dT: position `i` says whether positions `i` and `i + 1` differ, cyclically.
pub(crate) fn cyclic_differences(tuple: &Tuple) -> Tuple {
    Tuple::from_fn(tuple.len(), |i| {
        tuple.get(i) != tuple.get((i + 1) % tuple.len())
    })
}
