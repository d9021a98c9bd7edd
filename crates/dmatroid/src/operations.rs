//! Twists, minors, products, identification, composition and dR.
//!
//! All but dR turn Δ-matroids into Δ-matroids, unless they leave no tuple. Positions that remain
//! keep their order.

use hashbrown::HashMap;

use crate::{Count, Error, Relation, Table, Tuple};

impl Table {
    fn mapped(&self, arity: usize, map: impl FnMut(&Tuple) -> Option<Tuple>) -> Self {
        Self::from_checked(arity, self.tuples().iter().filter_map(map).collect())
    }

    /// The positions other than `removed`, which must be distinct and in range.
    pub(crate) fn other_positions(
        &self,
        removed: impl IntoIterator<Item = usize>,
    ) -> Result<Vec<usize>, Error> {
        let arity = self.arity();
        let mut kept = vec![true; arity];
        for position in removed {
            match kept.get_mut(position) {
                None => return Err(Error::NoSuchPosition { position, arity }),
                Some(false) => return Err(Error::RepeatedPosition(position)),
                Some(kept) => *kept = false,
            }
        }
        Ok((0..arity).filter(|&position| kept[position]).collect())
    }

    /// Flips, in every tuple, the positions at which `flips` holds 1.
    pub fn twist(&self, flips: &Tuple) -> Result<Self, Error> {
        Error::unless_arity(self.arity(), flips.len())?;
        Ok(self.mapped(self.arity(), |tuple| Some(tuple.xor(flips))))
    }

    /// Keeps the tuples with the given value at each position of `fixed`, and removes those positions.
    pub fn minor(&self, fixed: &[(usize, bool)]) -> Result<Self, Error> {
        let kept = self.other_positions(fixed.iter().map(|&(position, _)| position))?;
        Ok(self.mapped(kept.len(), |tuple| {
            let fits = fixed.iter().all(|&(i, value)| tuple.get(i) == value);
            fits.then(|| tuple.select(&kept))
        }))
    }

    /// Keeps only `positions`, in the order given. Naming all of them permutes the variables.
    pub fn project(&self, positions: &[usize]) -> Result<Self, Error> {
        self.other_positions(positions.iter().copied())?;
        Ok(self.projection(positions))
    }

    pub(crate) fn projection(&self, positions: &[usize]) -> Self {
        self.mapped(positions.len(), |tuple| Some(tuple.select(positions)))
    }

    /// The direct product: a tuple of this table followed by one of `other`.
    #[must_use]
    pub fn product(&self, other: &Self) -> Self {
        let pairs = self.tuples().iter().flat_map(|left| {
            let rights = other.tuples().iter();
            rights.map(move |right| left.iter().chain(right.iter()).collect())
        });
        Self::from_checked(self.arity() + other.arity(), pairs.collect())
    }

    /// Keeps the tuples that agree at positions `first` and `second`, and removes both positions.
    pub fn identify(&self, first: usize, second: usize) -> Result<Self, Error> {
        let kept = self.other_positions([first, second])?;
        Ok(self.mapped(kept.len(), |tuple| {
            (tuple.get(first) == tuple.get(second)).then(|| tuple.select(&kept))
        }))
    }

    /// The composition along `shared`: pairs of a position here and one of `other`.
    ///
    /// It is the product with each pair identified, found without listing the product.
    pub fn compose(&self, other: &Self, shared: &[(usize, usize)]) -> Result<Self, Error> {
        let mut tuples = Vec::new();
        let arity = self.join(other, shared, |tuple, _| tuples.push(tuple))?;
        Ok(Self::from_checked(arity, tuples))
    }

    /// Emits each tuple of the composition with the two rows it is made of. Returns its arity.
    pub(crate) fn join(
        &self,
        other: &Self,
        shared: &[(usize, usize)],
        mut emit: impl FnMut(Tuple, [usize; 2]),
    ) -> Result<usize, Error> {
        let (left_shared, right_shared): (Vec<usize>, Vec<usize>) = shared.iter().copied().unzip();
        let left_kept = self.other_positions(left_shared.iter().copied())?;
        let right_kept = other.other_positions(right_shared.iter().copied())?;
        let mut right_rows: HashMap<Tuple, Vec<usize>> = HashMap::new();
        for (row, tuple) in other.tuples().iter().enumerate() {
            let rows = right_rows.entry(tuple.select(&right_shared));
            rows.or_default().push(row);
        }
        for (left_row, left) in self.tuples().iter().enumerate() {
            for &right_row in right_rows
                .get(&left.select(&left_shared))
                .into_iter()
                .flatten()
            {
                let right = &other.tuples()[right_row];
                let values = left_kept.iter().map(|&i| left.get(i));
                let values = values.chain(right_kept.iter().map(|&i| right.get(i)));
                emit(values.collect(), [left_row, right_row]);
            }
        }
        Ok(left_kept.len() + right_kept.len())
    }

    /// The paper's dR: position `i` says whether positions `i` and `i + 1` differ, cyclically.
    #[must_use]
    pub fn cyclic_differences(&self) -> Self {
        let arity = self.arity();
        self.mapped(arity, |tuple| {
            let differs = |i: usize| tuple.get(i) != tuple.get((i + 1) % arity);
            Some(Tuple::from_fn(arity, differs))
        })
    }
}

impl Relation {
    /// Flips, in every tuple, the positions at which `flips` holds 1. Symbolic forms stay symbolic.
    pub fn twist(&self, flips: &Tuple) -> Result<Self, Error> {
        Error::unless_arity(self.arity(), flips.len())?;
        Ok(match self {
            Self::Table(table) => table.twist(flips)?.into(),
            Self::Count(count) => {
                Count::with_negated(count.negated().xor(flips), count.allowed()).into()
            }
            Self::Parity(parity) => Self::parity(parity.arity(), parity.is_odd() != flips.is_odd()),
        })
    }
}
