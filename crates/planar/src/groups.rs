//! Lists of 32-bit items in one flat array.

use std::ops::Range;

/// Marks the absence of an index.
pub(crate) const NONE: u32 = u32::MAX;

/// Items grouped by a key below a known bound.
#[derive(Clone, Debug)]
pub(crate) struct Groups<T> {
    starts: Vec<u32>,
    items: Vec<T>,
}

impl<T: Copy + Default> Groups<T> {
    /// A stable counting sort of `(key, item)` pairs.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        // Counted two places up, so that filling shifts each start into its place.
        let mut starts = vec![0u32; key_count + 2];
        pairs
            .clone()
            .for_each(|(key, _)| starts[key as usize + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut items = vec![T::default(); starts[key_count + 1] as usize];
        pairs.for_each(|(key, item)| {
            let slot = &mut starts[key as usize + 1];
            items[*slot as usize] = item;
            *slot += 1;
        });
        starts.pop();
        Self { starts, items }
    }

    /// Where the items of `key` are in [`items`](Self::items).
    #[inline]
    pub fn range(&self, key: u32) -> Range<u32> {
        self.starts[key as usize]..self.starts[key as usize + 1]
    }

    /// The items of `key`.
    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        let range = self.range(key);
        &self.items[range.start as usize..range.end as usize]
    }

    /// Every item, in the order of the keys.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }
}

/// For each vertex, its `(neighbour, dart)` pairs. Dart `2e + i` is the end of edge `e` at
/// `edges[e][i]`.
pub(crate) fn adjacency(vertex_count: usize, edges: &[[u32; 2]]) -> Groups<(u32, u32)> {
    let ends = edges.as_flattened();
    let darts = (0..ends.len()).map(|dart| (ends[dart], (ends[dart ^ 1], dart as u32)));
    Groups::new(vertex_count, darts)
}
