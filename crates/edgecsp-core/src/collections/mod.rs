//! Small containers for dense indices below 2³².

mod id_vec;

use std::ops::Range;

pub use self::id_vec::{Id, IdVec};

/// A partition of `0..len` into classes that can only merge. The least item stands for its class.
#[derive(Clone, Debug)]
pub struct UnionFind {
    parents: Vec<u32>,
}

impl UnionFind {
    /// Each item in a class of its own.
    pub fn new(len: usize) -> Self {
        let parents = (0..len as u32).collect();
        Self { parents }
    }

    /// The least item in the class of `item`.
    #[inline]
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.parents[item] as usize != item {
            self.parents[item] = self.parents[self.parents[item] as usize];
            item = self.parents[item] as usize;
        }
        item
    }

    /// Merges the classes of `a` and `b`, and returns whether they were different.
    #[inline]
    pub fn union(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b) as u32;
        a != b
    }

    /// The number of classes, and the class of each item. Classes are numbered from 0, in the
    /// order of their least items.
    pub fn into_numbers(mut self) -> (usize, Vec<u32>) {
        let mut count = 0;
        for item in 0..self.parents.len() {
            // A parent is never larger than its child, so it has its number already.
            let parent = self.parents[item] as usize;
            if parent == item {
                self.parents[item] = count;
                count += 1;
            } else {
                self.parents[item] = self.parents[parent];
            }
        }
        (count as usize, self.parents)
    }
}

/// Items grouped by a key below a known bound, in one flat array.
#[derive(Clone, Debug)]
pub struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy> Groups<T> {
    /// Sorts `(key, item)` pairs by counting. The items of one key keep their order.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        // Counted two places up, so that filling shifts each start into its place.
        let mut starts = vec![0u32; key_count + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let len = starts[key_count + 1] as usize;
        let filler = pairs.clone().next();
        let mut items = filler.map_or(Vec::new(), |(_, item)| vec![item; len]);
        pairs.for_each(|(key, item)| {
            let slot = &mut starts[key + 1];
            items[*slot as usize] = item;
            *slot += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Where the items of `key` are in [`items`](Self::items).
    #[inline]
    pub fn range(&self, key: usize) -> Range<usize> {
        self.starts[key] as usize..self.starts[key + 1] as usize
    }

    /// The items of `key`.
    #[inline]
    pub fn get(&self, key: usize) -> &[T] {
        &self.items[self.range(key)]
    }

    /// The items of `key`, to be changed in place.
    #[inline]
    pub fn get_mut(&mut self, key: usize) -> &mut [T] {
        let range = self.range(key);
        &mut self.items[range]
    }

    /// The items of each key in turn.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> + Clone {
        (0..self.starts.len() - 1).map(|key| self.get(key))
    }

    /// Every item, in the order of the keys.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn classes_are_numbered_and_grouped_by_their_least_items() {
        let mut classes = UnionFind::new(6);
        let merged = [(5, 4), (4, 3), (3, 1), (1, 5), (0, 2)].map(|(a, b)| classes.union(a, b));
        assert_eq!(merged, [true, true, true, false, true]);
        let (count, numbers) = classes.into_numbers();
        let pairs = numbers.iter().map(|&number| number as usize).zip(0..);
        let groups = Groups::new(count, pairs);
        assert_eq!(Vec::from_iter(groups.iter()), [&[0, 2][..], &[1, 3, 4, 5]]);
    }
}
