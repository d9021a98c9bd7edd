//! A type for each kind of index, and arrays that take only their own kind.

use std::marker::PhantomData;
use std::num::NonZeroU32;
use std::ops::{Index, IndexMut};

/// An index of 32 bits whose `Option` has 32 bits too.
pub(super) trait Id: Copy {
    fn new(index: usize) -> Self;
    fn index(self) -> usize;
}

macro_rules! id_types {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) struct $name(NonZeroU32);

        impl Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self(NonZeroU32::MIN.saturating_add(index as u32))
            }

            #[inline]
            fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    )*};
}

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

/// A `Vec` indexed by `I`.
pub(super) struct IdVec<I, T> {
    pub items: Vec<T>,
    id: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    pub fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        (0..self.items.len()).map(I::new)
    }

    /// Asks the processor to load an item that will be needed soon.
    #[inline]
    pub fn prefetch(&self, id: I) {
        prefetch_index::prefetch_index(&self.items, id.index());
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    fn from(items: Vec<T>) -> Self {
        let id = PhantomData;
        Self { items, id }
    }
}

impl<I: Id, T> Index<I> for IdVec<I, T> {
    type Output = T;

    #[inline]
    fn index(&self, id: I) -> &T {
        &self.items[id.index()]
    }
}

impl<I: Id, T> IndexMut<I> for IdVec<I, T> {
    #[inline]
    fn index_mut(&mut self, id: I) -> &mut T {
        &mut self.items[id.index()]
    }
}

/// Slots that are taken and released. A slot keeps its old content, so its memory is used again.
pub(super) struct Pool<I, T> {
    slots: IdVec<I, T>,
    released: Vec<I>,
}

impl<I: Id, T: Default> Pool<I, T> {
    pub fn new() -> Self {
        Self {
            slots: Vec::new().into(),
            released: Vec::new(),
        }
    }

    #[inline]
    pub fn take(&mut self) -> I {
        self.released.pop().unwrap_or_else(|| {
            self.slots.items.push(T::default());
            I::new(self.slots.items.len() - 1)
        })
    }

    #[inline]
    pub fn release(&mut self, id: I) {
        self.released.push(id);
    }

    /// Whether no slot is taken.
    pub fn is_empty(&self) -> bool {
        self.slots.items.len() == self.released.len()
    }

    /// Every slot, taken or not.
    pub fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        self.slots.ids()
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
