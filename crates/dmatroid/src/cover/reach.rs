//! Even-neighbours and reachability.
//!
//! Two tuples are even-neighbours exactly when they lie around the same hole. The relation is
//! symmetric, so reachability splits a table into classes.

use crate::{Error, Table, Tuple};

impl Table {
    /// The tuples `alpha` ⊕ u ⊕ v of the table for which `alpha` ⊕ u is not in it, with u ≠ v.
    pub fn even_neighbours(&self, alpha: &Tuple) -> Result<Self, Error> {
        self.require(alpha)?;
        let mut neighbours = Vec::new();
        for u in 0..self.arity() {
            let hole = alpha.flipped(u);
            if !self.contains(&hole) {
                let around = (0..self.arity())
                    .filter(|&v| v != u)
                    .map(|v| hole.flipped(v));
                neighbours.extend(around.filter(|tuple| self.contains(tuple)));
            }
        }
        Ok(Self::from_checked(self.arity(), neighbours))
    }

    /// The tuples that a chain of even-neighbours joins to `alpha`, which is one of them.
    pub fn reachable(&self, alpha: &Tuple) -> Result<Self, Error> {
        let mut classes = self.reachable_classes().into_iter();
        let class = classes.find(|class| class.contains(alpha));
        class.ok_or_else(|| Error::NotInRelation(alpha.clone()))
    }

    /// The distinct values of [`reachable`](Self::reachable), which partition the table.
    pub fn reachable_classes(&self) -> Vec<Self> {
        let blocks = self.joined_by_holes(self.len(), |flip| flip.row);
        let class = |rows: &Vec<usize>| {
            let tuples = rows.iter().map(|&row| self.tuples()[row].clone());
            Self::from_checked(self.arity(), tuples.collect())
        };
        blocks.iter().map(class).collect()
    }
}
