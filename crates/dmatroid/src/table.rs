//! Relations given by the list of their tuples.

use std::fmt;
use std::str::FromStr;

use crate::{Error, Tuple};

const EMPTY_TUPLE: &str = "()";

/// A set of tuples of one arity.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    arity: usize,
    /// Sorted and without repeats.
    tuples: Vec<Tuple>,
}

impl Table {
    /// The table of `tuples`, each of which must have `arity` positions. Repeats are dropped.
    pub fn new(arity: usize, tuples: impl IntoIterator<Item = Tuple>) -> Result<Self, Error> {
        let tuples: Vec<Tuple> = tuples.into_iter().collect();
        match tuples.iter().find(|tuple| tuple.len() != arity) {
            Some(tuple) => Err(Error::ArityMismatch {
                expected: arity,
                found: tuple.len(),
            }),
            None => Ok(Self::from_checked(arity, tuples)),
        }
    }

    /// The table of `words`, each read as [`Tuple::from_word`] does.
    pub fn from_words(arity: usize, words: impl IntoIterator<Item = u64>) -> Self {
        let tuples = words.into_iter().map(|word| Tuple::from_word(arity, word));
        Self::from_checked(arity, tuples.collect())
    }

    pub(crate) fn from_checked(arity: usize, mut tuples: Vec<Tuple>) -> Self {
        tuples.sort_unstable();
        tuples.dedup();
        Self { arity, tuples }
    }

    /// The number of variables.
    pub fn arity(&self) -> usize {
        self.arity
    }

    /// The tuples, sorted.
    pub fn tuples(&self) -> &[Tuple] {
        &self.tuples
    }

    /// The number of tuples.
    pub fn len(&self) -> usize {
        self.tuples.len()
    }

    /// Whether there is no tuple.
    pub fn is_empty(&self) -> bool {
        self.tuples.is_empty()
    }

    /// Whether `tuple` is in the table.
    pub fn contains(&self, tuple: &Tuple) -> bool {
        self.row_of(tuple).is_some()
    }

    /// The index of `tuple` in [`tuples`](Self::tuples).
    pub fn row_of(&self, tuple: &Tuple) -> Option<usize> {
        self.tuples.binary_search(tuple).ok()
    }

    /// The tuples with an odd number of ones if `odd` is set, and the others otherwise.
    #[must_use]
    pub fn with_parity(&self, odd: bool) -> Self {
        let kept = self.tuples.iter().filter(|tuple| tuple.is_odd() == odd);
        Self {
            arity: self.arity,
            tuples: kept.cloned().collect(),
        }
    }

    /// The row of `tuple`, which the caller needs to be in the table.
    pub(crate) fn require(&self, tuple: &Tuple) -> Result<usize, Error> {
        self.row_of(tuple)
            .ok_or_else(|| Error::NotInRelation(tuple.clone()))
    }
}

/// Writes the tuples in dictionary order, separated by spaces. The tuple of no variables is `()`.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.arity == 0 && !self.is_empty() {
            return f.write_str(EMPTY_TUPLE);
        }
        let mut words: Vec<String> = self.tuples.iter().map(Tuple::to_string).collect();
        words.sort_unstable();
        f.write_str(&words.join(" "))
    }
}

/// Reads tuples separated by spaces or commas, such as `"001 010 100 111"`.
impl FromStr for Table {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let words = text.split(|c: char| c.is_whitespace() || c == ',');
        let words = words.filter(|word| !word.is_empty());
        let tuples = words.map(|word| if word == EMPTY_TUPLE { "" } else { word }.parse());
        let tuples = tuples.collect::<Result<Vec<Tuple>, _>>()?;
        Self::new(tuples.first().map_or(0, Tuple::len), tuples)
    }
}
