//! The exchange axiom.
//!
//! For tuples α, β and a position u where they differ, the axiom asks that α ⊕ u be in the relation,
//! or α ⊕ u ⊕ v for another position v where they differ. So it can fail only at a hole x = α ⊕ u,
//! and it fails there exactly when some β agrees with x at every position whose flip leads from x
//! into the relation. That is one query for each hole, in place of one for each pair of tuples.

use std::fmt;
use std::ops::ControlFlow;

use crate::tuple::ones_of;
use crate::{Count, Error, Relation, Table, Tuple, cube};

/// Two tuples of a relation and a position at which no exchange leads from one towards the other.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ExchangeViolation {
    /// The tuple that is changed.
    pub from: Tuple,
    /// The tuple that it is changed towards.
    pub to: Tuple,
    /// Where the two differ, counted from 0. Messages count from 1.
    pub position: usize,
}

impl fmt::Display for ExchangeViolation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "going from {} to {}, position {} cannot be flipped, alone or with one more where they differ",
            self.from.brief(),
            self.to.brief(),
            self.position + 1,
        )
    }
}

impl Table {
    /// A counterexample to the exchange axiom. An empty table has none.
    pub fn exchange_violation(&self) -> Option<ExchangeViolation> {
        match cube::from_table(self) {
            Some(family) if cube::satisfies_exchange(self.arity(), family) => return None,
            _ if self.len() <= 1 => return None,
            _ => {}
        }
        if let Some(count) = self.as_count() {
            return count.exchange_violation();
        }
        let (rows, columns) = (self.tuples(), Columns::new(self));
        let mut wanted = Vec::new();
        self.find_in_holes(|around| {
            wanted.clear();
            wanted.extend(
                around
                    .iter()
                    .map(|flip| Columns::index(flip.position, !rows[flip.row].get(flip.position))),
            );
            match columns.first_row_in_all(&wanted) {
                None => ControlFlow::Continue(()),
                Some(row) => ControlFlow::Break(ExchangeViolation {
                    from: rows[around[0].row].clone(),
                    to: rows[row].clone(),
                    position: around[0].position,
                }),
            }
        })
    }

    /// Whether the table is non-empty and satisfies the exchange axiom.
    pub fn is_delta_matroid(&self) -> bool {
        !self.is_empty()
            && match cube::from_table(self) {
                Some(family) => cube::satisfies_exchange(self.arity(), family),
                None => self.exchange_violation().is_none(),
            }
    }

    pub(crate) fn require_delta_matroid(&self) -> Result<(), Error> {
        match self.exchange_violation() {
            Some(violation) => Err(Error::not_in_class("a Δ-matroid", violation)),
            None if self.is_empty() => Err(Error::not_in_class("a Δ-matroid", "there is no tuple")),
            None => Ok(()),
        }
    }
}

impl Count {
    fn exchange_violation(&self) -> Option<ExchangeViolation> {
        let (below, above) = self.allowed().long_gap()?;
        Some(ExchangeViolation {
            from: self.first_counted(below),
            to: self.first_counted(above),
            position: below,
        })
    }
}

impl Relation {
    /// A counterexample to the exchange axiom. An empty relation has none.
    pub fn exchange_violation(&self) -> Option<ExchangeViolation> {
        match self {
            Self::Table(table) => table.exchange_violation(),
            Self::Count(count) => count.exchange_violation(),
            Self::Parity(_) => None,
        }
    }

    /// Whether the relation is non-empty and satisfies the exchange axiom.
    pub fn is_delta_matroid(&self) -> bool {
        match self {
            Self::Table(table) => table.is_delta_matroid(),
            Self::Count(count) => !self.is_empty() && count.allowed().long_gap().is_none(),
            Self::Parity(_) => !self.is_empty(),
        }
    }
}

/// For each position and value, the set of rows that have it.
///
/// Rows are sorted, so long stretches of a column are empty. A summary bit for each word skips them.
struct Columns {
    words_per_column: usize,
    summaries_per_column: usize,
    words: Vec<u64>,
    summaries: Vec<u64>,
}

impl Columns {
    fn index(position: usize, value: bool) -> usize {
        2 * position + usize::from(value)
    }

    fn new(table: &Table) -> Self {
        let words_per_column = table.len().div_ceil(64);
        let summaries_per_column = words_per_column.div_ceil(64);
        let mut words = vec![0; 2 * table.arity() * words_per_column];
        let mut summaries = vec![0; 2 * table.arity() * summaries_per_column];
        for (row, tuple) in table.tuples().iter().enumerate() {
            let word = row / 64;
            for (position, value) in tuple.iter().enumerate() {
                let column = Self::index(position, value);
                words[column * words_per_column + word] |= 1 << (row % 64);
                summaries[column * summaries_per_column + word / 64] |= 1 << (word % 64);
            }
        }
        Self {
            words_per_column,
            summaries_per_column,
            words,
            summaries,
        }
    }

    /// The first row that is in every one of `columns`, of which there is at least one.
    fn first_row_in_all(&self, columns: &[usize]) -> Option<usize> {
        let common = |bits: &[u64], stride: usize, offset: usize| {
            let words = columns.iter().map(|column| bits[column * stride + offset]);
            words.fold(u64::MAX, |common, word| common & word)
        };
        (0..self.summaries_per_column).find_map(|summary| {
            let candidates = common(&self.summaries, self.summaries_per_column, summary);
            ones_of(candidates).find_map(|bit| {
                let word = 64 * summary + bit;
                let rows = common(&self.words, self.words_per_column, word);
                ones_of(rows).next().map(|bit| 64 * word + bit)
            })
        })
    }
}
