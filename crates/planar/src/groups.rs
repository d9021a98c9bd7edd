//! Lists of 32-bit items in one flat array.

use std::ops::Range;

use edgecsp_core::collections;

/// Marks the absence of an index.
pub(crate) const NONE: u32 = u32::MAX;

/// Core's groups with keys and places in 32 bits, which keeps the frames of a search small.
#[derive(Clone, Debug)]
pub(crate) struct Groups<T>(collections::Groups<T>);

impl<T: Copy> Groups<T> {
    /// A stable counting sort of `(key, item)` pairs.
    pub fn new(key_count: usize, pairs: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let pairs = pairs.map(|(key, item)| (key as usize, item));
        Self(collections::Groups::new(key_count, pairs))
    }

    /// Where the items of `key` are in [`items`](Self::items).
    #[inline]
    pub fn range(&self, key: u32) -> Range<u32> {
        let range = self.0.range(key as usize);
        range.start as u32..range.end as u32
    }

    /// The items of `key`.
    #[inline]
    pub fn get(&self, key: u32) -> &[T] {
        self.0.get(key as usize)
    }

    /// Every item, in the order of the keys.
    #[inline]
    pub fn items(&self) -> &[T] {
        self.0.items()
    }
}

/// For each vertex, its `(neighbour, dart)` pairs. Dart `2e + i` is the end of edge `e` at
/// `edges[e][i]`.
pub(crate) fn adjacency(vertex_count: usize, edges: &[[u32; 2]]) -> Groups<(u32, u32)> {
    let ends = edges.as_flattened();
    let darts = (0..ends.len()).map(|dart| (ends[dart], (ends[dart ^ 1], dart as u32)));
    Groups::new(vertex_count, darts)
}
