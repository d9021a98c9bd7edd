//! Relations whose tuples have costs.

mod exchange;

use crate::{Count, CountSet, Error, Relation, Table, Tuple};

/// The most variables of a table that can be made [soft](Valued::or_else), since that lists every tuple.
pub const SOFT_ARITY: usize = 16;

/// A relation with a cost for each tuple that it allows.
///
/// The costs are listed by *entry*: a table has one for each row, and a count has one for each
/// number from 0 to its arity. A parity is kept as a count.
///
/// ```
/// use dmatroid::{Relation, Valued};
///
/// let soft = Valued::free(Relation::not_all_equal(3)).or_else(5).unwrap();
/// assert_eq!(soft.cost(&"111".parse()?), Some(&5));
/// assert_eq!(soft.cost(&"011".parse()?), Some(&0));
/// # Ok::<(), dmatroid::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Valued<C = i128> {
    relation: Relation,
    /// A count that is not allowed has the default.
    costs: Vec<C>,
}

impl<C: Clone + Default> Valued<C> {
    /// The tuples of `relation`, each at the `cost` of its entry.
    pub fn from_fn(relation: impl Into<Relation>, mut cost: impl FnMut(usize) -> C) -> Self {
        let count = match relation.into() {
            Relation::Table(table) => {
                let costs = (0..table.len()).map(cost).collect();
                let relation = table.into();
                return Self { relation, costs };
            }
            Relation::Count(count) => count,
            Relation::Parity(parity) => parity.to_count(),
        };
        let mut costs = vec![C::default(); count.arity() + 1];
        count.counts().for_each(|total| costs[total] = cost(total));
        let relation = count.into();
        Self { relation, costs }
    }

    /// The tuples of `relation`, at no cost.
    pub fn free(relation: impl Into<Relation>) -> Self {
        Self::from_fn(relation, |_| C::default())
    }

    /// The table of `rows`, each of which must have `arity` positions. A repeated tuple has the
    /// least of its costs.
    pub fn table(arity: usize, rows: impl IntoIterator<Item = (Tuple, C)>) -> Result<Self, Error>
    where
        C: Ord,
    {
        let mut rows = Vec::from_iter(rows);
        rows.sort_unstable();
        rows.dedup_by(|next, kept| next.0 == kept.0);
        let (tuples, costs): (Vec<Tuple>, _) = rows.into_iter().unzip();
        let relation = Table::new(arity, tuples)?.into();
        Ok(Self { relation, costs })
    }

    /// The soft form, which also allows every other tuple, at `cost`. A table of more than
    /// [`SOFT_ARITY`] variables has none.
    pub fn or_else(&self, cost: C) -> Option<Self> {
        let arity = self.relation.arity();
        let or_cost = |own: Option<&C>| own.unwrap_or(&cost).clone();
        if let Relation::Count(count) = &self.relation {
            let all = Count::with_negated(count.negated().clone(), &CountSet::from(0..=arity));
            return Some(Self::from_fn(all, |total| or_cost(self.at(total))));
        }
        let all = (arity <= SOFT_ARITY).then(|| Table::from_words(arity, 0..1 << arity))?;
        let cost_of = |row| or_cost(self.cost(&all.tuples()[row]));
        Some(Self::from_fn(all.clone(), cost_of))
    }

    /// These costs on `minor`: tuples of this relation in the same form, without the positions that
    /// `fixed` gives values to. Those are in increasing order.
    ///
    /// # Panics
    ///
    /// If `minor` is no such relation.
    #[must_use]
    pub fn on_minor(&self, minor: Relation, fixed: &[(usize, bool)]) -> Self {
        let entry = |entry: usize| match (&self.relation, &minor) {
            (Relation::Count(count), Relation::Count(_)) => {
                let is_counted = |&&(i, value): &&(usize, bool)| value != count.negated().get(i);
                Some(entry + fixed.iter().filter(is_counted).count())
            }
            (Relation::Table(table), Relation::Table(minor)) => {
                let mut values = Vec::from_iter(minor.tuples()[entry].iter());
                (fixed.iter()).for_each(|&(i, value)| values.insert(i, value));
                table.row_of(&values.into_iter().collect())
            }
            _ => None,
        };
        let cost = |own| entry(own).and_then(|entry| self.at(entry)).cloned();
        Self::from_fn(minor.clone(), |own| cost(own).expect("a minor's entry"))
    }

    /// The same tuples, each at what `convert` makes of its cost.
    pub fn map<D: Clone + Default>(&self, mut convert: impl FnMut(&C) -> D) -> Valued<D> {
        Valued::from_fn(self.relation.clone(), |entry| convert(&self.costs[entry]))
    }

    /// The same as a table, if it has at most `limit` tuples.
    pub fn to_table(&self, limit: usize) -> Option<Self> {
        let table = self.relation.to_table(limit)?;
        let cost = |row| self.cost(&table.tuples()[row]).cloned().unwrap_or_default();
        Some(Self::from_fn(table.clone(), cost))
    }
}

impl<C> Valued<C> {
    /// The tuples that are allowed.
    pub fn relation(&self) -> &Relation {
        &self.relation
    }

    /// The cost of each entry. A count that is not allowed has the default.
    pub fn costs(&self) -> &[C] {
        &self.costs
    }

    /// The cost of `entry`, if that is allowed.
    #[inline]
    pub fn at(&self, entry: usize) -> Option<&C> {
        match &self.relation {
            Relation::Count(count) if !count.allowed().contains(entry) => None,
            _ => self.costs.get(entry),
        }
    }

    /// The cost of `tuple`, if that is allowed.
    pub fn cost(&self, tuple: &Tuple) -> Option<&C> {
        match &self.relation {
            Relation::Table(table) => self.at(table.row_of(tuple)?),
            Relation::Count(count) if tuple.len() == count.arity() => {
                self.at(tuple.differences(count.negated()).count())
            }
            _ => None,
        }
    }

    /// The tuples of a table with their costs. A count lists none.
    pub fn rows(&self) -> impl Iterator<Item = (&Tuple, &C)> + Clone {
        let tuples = match &self.relation {
            Relation::Table(table) => table.tuples(),
            _ => &[],
        };
        tuples.iter().zip(&self.costs)
    }

    /// An allowed tuple whose complement is forbidden, or has another cost.
    pub fn complement_violation(&self) -> Option<Tuple>
    where
        C: PartialEq,
    {
        if let Relation::Count(count) = &self.relation {
            let differs = |&total: &usize| self.at(total) != self.at(count.arity() - total);
            return Some(count.first_counted(count.counts().find(differs)?));
        }
        let differs = |&(tuple, cost): &(&Tuple, &C)| self.cost(&tuple.complement()) != Some(cost);
        self.rows().find(differs).map(|row| row.0.clone())
    }

    /// Whether every tuple keeps its cost when position `i` takes the value of position `order[i]`.
    /// `order` must name each position once.
    pub fn is_kept_by(&self, order: &[usize]) -> bool
    where
        C: PartialEq,
    {
        match &self.relation {
            Relation::Count(count) => count.negated().select(order) == *count.negated(),
            _ => (self.rows()).all(|(tuple, cost)| self.cost(&tuple.select(order)) == Some(cost)),
        }
    }
}
