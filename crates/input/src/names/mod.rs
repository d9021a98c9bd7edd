//! The names of variables and vertices, without an allocation for each.

mod index;
mod interner;

use std::fmt;

pub use index::Index;
pub use interner::Interner;

/// The names that a file gives to the indices `0..len`.
#[derive(Clone, Debug)]
pub struct Names(Storage);

#[derive(Clone, Debug)]
enum Storage {
    Consecutive { first: usize, len: usize },
    Numbers(Vec<u32>),
    RowsAndColumns { rows: usize, columns: usize },
    Text(Texts),
}

/// Strings laid end to end.
#[derive(Clone, Debug, Default)]
struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.joined[start..self.ends[index]]
    }

    fn push(&mut self, text: &str) {
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
    }
}

impl Names {
    /// `len` consecutive numbers, starting with `first`.
    pub fn numbered(first: usize, len: usize) -> Self {
        Self(Storage::Consecutive { first, len })
    }

    #[doc(hidden)]
    pub fn from_numbers(numbers: Vec<u32>) -> Self {
        Self(Storage::Numbers(numbers))
    }

    /// `r1`, `r2`, … and then `c1`, `c2`, …
    #[doc(hidden)]
    pub fn rows_and_columns(rows: usize, columns: usize) -> Self {
        Self(Storage::RowsAndColumns { rows, columns })
    }

    /// The names at `indices`, which may repeat.
    #[doc(hidden)]
    pub fn select(&self, indices: &[u32]) -> Self {
        let names = || indices.iter().map(|&index| self.get(index as usize));
        let number = |name: Name| u32::try_from(name.number.filter(|_| name.text.is_empty())?).ok();
        match names().map(number).collect() {
            Some(numbers) => Self::from_numbers(numbers),
            None => names().map(|name| name.to_string()).collect(),
        }
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        match &self.0 {
            Storage::Consecutive { len, .. } => *len,
            Storage::Numbers(numbers) => numbers.len(),
            Storage::RowsAndColumns { rows, columns } => rows + columns,
            Storage::Text(texts) => texts.ends.len(),
        }
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The name of `index`.
    ///
    /// # Panics
    ///
    /// If `index` is past the end, as indexing a slice does.
    #[inline]
    pub fn get(&self, index: usize) -> Name<'_> {
        assert!(index < self.len(), "name {index} is out of range");
        let (text, number) = match &self.0 {
            Storage::Consecutive { first, .. } => ("", Some(first + index)),
            Storage::Numbers(numbers) => ("", Some(numbers[index] as usize)),
            Storage::RowsAndColumns { rows, .. } if index < *rows => ("r", Some(index + 1)),
            Storage::RowsAndColumns { rows, .. } => ("c", Some(index - rows + 1)),
            Storage::Text(texts) => (texts.get(index), None),
        };
        Name { text, number }
    }

    /// The names, in order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = Name<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}

impl Default for Names {
    fn default() -> Self {
        Self::numbered(0, 0)
    }
}

impl<S: AsRef<str>> FromIterator<S> for Names {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        let mut texts = Texts::default();
        names.into_iter().for_each(|name| texts.push(name.as_ref()));
        Self(Storage::Text(texts))
    }
}

/// One name. It prints as the file wrote it, without any quotes.
#[derive(Clone, Copy)]
pub struct Name<'a> {
    text: &'a str,
    /// Follows the text.
    number: Option<usize>,
}

impl<'a> Name<'a> {
    /// The name, if it is stored as text. Any other name is ASCII letters and digits, and needs no
    /// escaping in any output.
    pub fn as_text(self) -> Option<&'a str> {
        self.number.is_none().then_some(self.text)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.text, self.number) {
            (text, None) => text.fmt(f),
            ("", Some(number)) => number.fmt(f),
            (text, Some(number)) => write!(f, "{text}{number}"),
        }
    }
}

impl fmt::Debug for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.to_string())
    }
}
