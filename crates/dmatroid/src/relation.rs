//! One type for every way of giving a relation.

use crate::{Count, CountSet, Parity, Table, Tuple};

/// A Boolean relation.
///
/// These three forms are all there are: solvers and checkers match on them exhaustively.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// A list of tuples.
    Table(Table),
    /// A set of allowed counts, never expanded to its tuples.
    Count(Count),
    /// A parity, never expanded to its tuples.
    Parity(Parity),
}

impl Relation {
    /// The number of true variables is in `allowed`.
    pub fn count(arity: usize, allowed: &CountSet) -> Self {
        Self::Count(Count::new(arity, allowed))
    }

    /// Exactly `count` variables are true.
    pub fn exactly(arity: usize, count: usize) -> Self {
        Self::count(arity, &(count..=count).into())
    }

    /// The variables are not all equal.
    pub fn not_all_equal(arity: usize) -> Self {
        Self::count(arity, &(1..=arity.saturating_sub(1)).into())
    }

    /// An odd number of variables is true if `odd` is set, and an even number otherwise.
    pub fn parity(arity: usize, odd: bool) -> Self {
        Self::Parity(Parity::new(arity, odd))
    }

    /// The number of variables.
    pub fn arity(&self) -> usize {
        match self {
            Self::Table(table) => table.arity(),
            Self::Count(count) => count.arity(),
            Self::Parity(parity) => parity.arity(),
        }
    }

    /// Whether no tuple is allowed.
    pub fn is_empty(&self) -> bool {
        match self {
            Self::Table(table) => table.is_empty(),
            Self::Count(count) => count.allowed().is_empty(),
            Self::Parity(parity) => parity.arity() == 0 && parity.is_odd(),
        }
    }

    /// Whether `tuple` is allowed.
    pub fn contains(&self, tuple: &Tuple) -> bool {
        match self {
            Self::Table(table) => table.contains(tuple),
            Self::Count(count) => count.contains(tuple),
            Self::Parity(parity) => parity.contains(tuple),
        }
    }
}

impl From<Table> for Relation {
    fn from(table: Table) -> Self {
        Self::Table(table)
    }
}

impl From<Count> for Relation {
    fn from(count: Count) -> Self {
        Self::Count(count)
    }
}

impl From<Parity> for Relation {
    fn from(parity: Parity) -> Self {
        Self::Parity(parity)
    }
}
