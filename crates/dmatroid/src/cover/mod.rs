//! Coverings: even Δ-matroids M_α that stand in for a Δ-matroid M near each of its tuples α.

mod check;
mod closure;
mod constructions;
mod find;
mod reach;
mod search;

use std::fmt;
use std::sync::Arc;

pub use check::{CoverDefect, check_cover, check_covering};
pub use find::{
    Coverability, NoCover, Undecided, find_covering, find_covering_until, find_zebra_covering,
};
pub use search::{SEARCH_ARITY, SEARCH_STEPS};

use crate::{Error, Table, Tuple};

/// Lists the paper's M_α for each tuple α of one Δ-matroid M.
///
/// [`check_cover`] states the conditions that M_α must meet. Closures implement this trait.
pub trait Covering: Send + Sync {
    /// The even Δ-matroid M_α. It is an error if `alpha` is not in M.
    fn cover(&self, alpha: &Tuple) -> Result<Table, Error>;
}

impl<F: Fn(&Tuple) -> Result<Table, Error> + Send + Sync> Covering for F {
    fn cover(&self, alpha: &Tuple) -> Result<Table, Error> {
        self(alpha)
    }
}

/// Where the covers of a [`Covered`] come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Construction {
    /// An even Δ-matroid covers itself.
    Even,
    /// The tuples of M with the parity of α.
    InterferenceFree,
    /// Every tuple with the parity of α.
    CoIndependent,
    /// The counts with the parity of α, from the least allowed to the greatest.
    Compact,
    /// One cover for each parity.
    Zebra,
    /// Products, identifications or compositions of other covers.
    Closure,
    /// The tuples that can be reached from α.
    Reachable,
    /// The tuples that can be reached from α, and others that a search added.
    Search,
    /// The caller's own [`Covering`].
    Supplied,
}

/// A Δ-matroid together with a covering of it. Cloning is cheap.
#[derive(Clone)]
pub struct Covered {
    table: Arc<Table>,
    construction: Construction,
    /// Only ever asked about tuples of `table`.
    covering: Arc<dyn Covering>,
}

impl Covered {
    /// Pairs `table` with a covering of the caller's own, once [`check_covering`] accepts it.
    pub fn new(table: &Table, covering: impl Covering + 'static) -> Result<Self, Error> {
        check_covering(table, &covering)?;
        Ok(Self::trusted(
            table.clone(),
            Construction::Supplied,
            covering,
        ))
    }

    fn trusted(
        table: Table,
        construction: Construction,
        covering: impl Covering + 'static,
    ) -> Self {
        Self {
            table: Arc::new(table),
            construction,
            covering: Arc::new(covering),
        }
    }

    /// The Δ-matroid that is covered.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// Where the covers come from.
    pub fn construction(&self) -> Construction {
        self.construction
    }
}

impl Covering for Covered {
    fn cover(&self, alpha: &Tuple) -> Result<Table, Error> {
        self.table.require(alpha)?;
        self.covering.cover(alpha)
    }
}

impl fmt::Debug for Covered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Covered")
            .field("table", &self.table)
            .field("construction", &self.construction)
            .finish_non_exhaustive()
    }
}
