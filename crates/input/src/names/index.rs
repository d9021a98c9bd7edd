//! From a name back to its index.

use hashbrown::HashMap;

use super::{Interner, Names, Storage};
use crate::digits::plain_number;

pub struct Index<'a> {
    names: &'a Names,
    numbers: HashMap<u32, u32>,
    texts: Interner,
    /// The first index of each distinct text.
    first_with_text: Vec<usize>,
    longest: usize,
}

impl<'a> Index<'a> {
    pub fn new(names: &'a Names) -> Self {
        let mut index = Self {
            names,
            numbers: HashMap::new(),
            texts: Interner::default(),
            first_with_text: Vec::new(),
            longest: "r4294967295".len(),
        };
        match &names.0 {
            Storage::Numbers(numbers) => index.numbers.extend(numbers.iter().copied().zip(0..)),
            Storage::Text(texts) => {
                for position in 0..names.len() {
                    let name = texts.get(position);
                    // Decomposing a character makes it at most three times as long.
                    index.longest = index.longest.max(3 * name.len());
                    if index.texts.intern(name) == index.first_with_text.len() {
                        index.first_with_text.push(position);
                    }
                }
            }
            Storage::Consecutive { .. } | Storage::RowsAndColumns { .. } => {}
        }
        index
    }

    /// No spelling of any name has more bytes than this.
    pub fn longest(&self) -> usize {
        self.longest
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        let among = |digits: &str, first: usize, len: usize| {
            let index = (plain_number(digits)? as usize).checked_sub(first)?;
            (index < len).then_some(index)
        };
        match self.names.0 {
            Storage::Consecutive { first, len } => among(name, first, len),
            Storage::Numbers(_) => Some(*self.numbers.get(&plain_number(name)?)? as usize),
            Storage::RowsAndColumns { rows, columns } => match name.split_at_checked(1)? {
                ("r", digits) => among(digits, 1, rows),
                ("c", digits) => Some(rows + among(digits, 1, columns)?),
                _ => None,
            },
            Storage::Text(_) => Some(self.first_with_text[self.texts.find(name)?]),
        }
    }
}
