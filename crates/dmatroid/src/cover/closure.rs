//! The paper's closure theorem: a gadget is covered by the same gadget made of covers.

use hashbrown::HashMap;

use super::{Construction, Covered, Covering};
use crate::{Error, Table, Tuple};

impl Covered {
    /// The [product](Table::product), covered by the products of the covers.
    #[must_use]
    pub fn product(&self, other: &Self) -> Self {
        let table = self.table.product(&other.table);
        let (left, right) = (self.clone(), other.clone());
        Self::trusted(table, Construction::Closure, move |alpha: &Tuple| {
            let split = left.table.arity();
            let left_cover = left.cover(&alpha.iter().take(split).collect())?;
            Ok(left_cover.product(&right.cover(&alpha.iter().skip(split).collect())?))
        })
    }

    /// [Identifies](Table::identify) two positions. It is an error if no tuple remains.
    pub fn identify(&self, first: usize, second: usize) -> Result<Self, Error> {
        let kept = self.table.other_positions([first, second])?;
        let tuples = self.table.tuples().iter();
        let agreeing = tuples.filter(|tuple| tuple.get(first) == tuple.get(second));
        let witnesses = agreeing.map(|tuple| (tuple.select(&kept), tuple.clone()));
        let inner = self.clone();
        Self::by_witness(kept.len(), witnesses.collect(), move |witness| {
            inner.cover(witness)?.identify(first, second)
        })
    }

    /// The [composition](Table::compose) along `shared`. It is an error if no tuple remains.
    pub fn compose(&self, other: &Self, shared: &[(usize, usize)]) -> Result<Self, Error> {
        let mut witnesses = HashMap::new();
        let arity = self.table.join(&other.table, shared, |tuple, rows| {
            witnesses.entry(tuple).or_insert(rows);
        })?;
        let (left, right, shared) = (self.clone(), other.clone(), shared.to_vec());
        Self::by_witness(arity, witnesses, move |&[left_row, right_row]| {
            let left_cover = left.cover(&left.table.tuples()[left_row])?;
            left_cover.compose(&right.cover(&right.table.tuples()[right_row])?, &shared)
        })
    }

    /// The table of the keys of `witnesses`, each covered through the tuples that it comes from.
    fn by_witness<W: Send + Sync + 'static>(
        arity: usize,
        witnesses: HashMap<Tuple, W>,
        cover: impl Fn(&W) -> Result<Table, Error> + Send + Sync + 'static,
    ) -> Result<Self, Error> {
        if witnesses.is_empty() {
            return Err(Error::not_in_class("a Δ-matroid", "no tuple remains"));
        }
        let table = Table::from_checked(arity, witnesses.keys().cloned().collect());
        let covering = move |alpha: &Tuple| cover(&witnesses[alpha]);
        Ok(Self::trusted(table, Construction::Closure, covering))
    }

    /// Covers `table`, the direct product of `factors`, each of which lies at its own positions.
    pub(super) fn by_factors(table: &Table, factors: Vec<(Vec<usize>, Self)>) -> Self {
        let arity = table.arity();
        Self::trusted(
            table.clone(),
            Construction::Closure,
            move |alpha: &Tuple| {
                let mut tuples = vec![Tuple::zeros(arity)];
                for (positions, factor) in &factors {
                    let cover = factor.cover(&alpha.select(positions))?;
                    let extended = tuples.iter().flat_map(|start| {
                        cover.tuples().iter().map(|part| {
                            let mut tuple = start.clone();
                            part.ones().for_each(|i| tuple.flip(positions[i]));
                            tuple
                        })
                    });
                    tuples = extended.collect();
                }
                Ok(Table::from_checked(arity, tuples))
            },
        )
    }
}
