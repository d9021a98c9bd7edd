//! The tuples of a table, sorted and stored as words, which is how the searches read them.

use dmatroid::{Table, Tuple};

use super::words;

pub(super) struct Tuples {
    /// The number of words in each tuple.
    width: usize,
    words: Vec<u64>,
}

impl Tuples {
    pub fn new(table: &Table) -> Self {
        let width = words::count(table.arity());
        let as_words = |tuple: &Tuple| {
            let mut words = vec![0; width];
            (tuple.ones()).for_each(|position| words::toggle(&mut words, position));
            words
        };
        let mut tuples: Vec<Vec<u64>> = table.tuples().iter().map(as_words).collect();
        tuples.sort_unstable();
        Self {
            width,
            words: tuples.concat(),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.words.chunks_exact(self.width)
    }

    pub fn get(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    pub fn index_of(&self, tuple: &[u64]) -> Option<usize> {
        if let [word] = tuple {
            return self.words.binary_search(word).ok();
        }
        let (mut low, mut high) = (0, self.iter().len());
        while low < high {
            let middle = (low + high) / 2;
            match self.get(middle).cmp(tuple) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }

    pub fn contains(&self, tuple: &[u64]) -> bool {
        self.index_of(tuple).is_some()
    }
}
