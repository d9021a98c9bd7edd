//! A type for each kind of index, and a pool of slots that takes only its own kind.

use std::ops::{Index, IndexMut};

use edgecsp_core::collections::{Id, IdVec};
use edgecsp_core::id_types;

id_types! {
    /// A vertex. An outermost blossom goes by the number of one of its vertices.
    VertexId,
    /// One end of an edge. The ports of a vertex are consecutive.
    PortId,
    BlossomId,
    TreeId,
    /// The port heaps of a wide node.
    HeapsId,
    /// A cell in a list of suspended ports.
    CellId,
}

/// Slots that are taken and released. A slot keeps its old content, so its memory is used again.
pub(super) struct Pool<I, T> {
    slots: IdVec<I, T>,
    released: Vec<I>,
}

impl<I: Id, T: Default> Pool<I, T> {
    pub fn new() -> Self {
        Self {
            slots: IdVec::default(),
            released: Vec::new(),
        }
    }

    #[inline]
    pub fn take(&mut self) -> I {
        (self.released.pop()).unwrap_or_else(|| self.slots.push(T::default()))
    }

    #[inline]
    pub fn release(&mut self, id: I) {
        self.released.push(id);
    }

    /// Whether no slot is taken.
    pub fn is_empty(&self) -> bool {
        self.slots.len() == self.released.len()
    }

    /// Every slot, taken or not.
    pub fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        self.slots.ids()
    }
}

impl<I: Id, T: Clone> Clone for Pool<I, T> {
    fn clone(&self) -> Self {
        Self {
            slots: self.slots.items().to_vec().into(),
            released: self.released.clone(),
        }
    }
}

impl<I: Id, T> Index<I> for Pool<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.slots[id]
    }
}

impl<I: Id, T> IndexMut<I> for Pool<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.slots[id]
    }
}
