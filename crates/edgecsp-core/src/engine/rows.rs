//! A table as sorted rows of words, the form in which the searches read it.

use dmatroid::{Table, Tuple};

use super::bits;

pub(super) struct Rows {
    width: usize,
    words: Vec<u64>,
}

impl Rows {
    pub fn new(table: &Table) -> Self {
        let width = bits::word_count(table.arity());
        let as_row = |tuple: &Tuple| {
            let mut row = vec![0; width];
            tuple
                .ones()
                .for_each(|position| bits::toggle(&mut row, position as u32));
            row
        };
        let mut rows: Vec<Vec<u64>> = table.tuples().iter().map(as_row).collect();
        rows.sort_unstable();
        Self {
            width,
            words: rows.concat(),
        }
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[u64]> {
        self.words.chunks_exact(self.width)
    }

    pub fn row(&self, index: usize) -> &[u64] {
        &self.words[index * self.width..][..self.width]
    }

    pub fn position(&self, row: &[u64]) -> Option<usize> {
        if let [word] = row {
            return self.words.binary_search(word).ok();
        }
        let (mut low, mut high) = (0, self.iter().len());
        while low < high {
            let middle = (low + high) / 2;
            match self.row(middle).cmp(row) {
                std::cmp::Ordering::Less => low = middle + 1,
                std::cmp::Ordering::Equal => return Some(middle),
                std::cmp::Ordering::Greater => high = middle,
            }
        }
        None
    }

    pub fn contains(&self, row: &[u64]) -> bool {
        self.position(row).is_some()
    }
}
