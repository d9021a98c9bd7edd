//! Typed indices, and vectors that take only their own kind of index.

use std::marker::PhantomData;
use std::ops::{Index, IndexMut};

use prefetch_index::prefetch_index;

use crate::{ConstraintId, Port};

/// A 32-bit index with a type of its own.
pub trait Id: Copy {
    /// The one with this index, which must be below `u32::MAX`.
    fn at(index: usize) -> Self;

    /// The index, counted from 0.
    fn index(self) -> usize;
}

/// Declares crate-private [`Id`] types. An `Option` of one takes no more room than the index.
#[doc(hidden)]
#[macro_export]
macro_rules! id_types {
    ($($(#[$doc:meta])* $name:ident,)*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub(crate) struct $name(::std::num::NonZeroU32);

        impl $crate::collections::Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(::std::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            #[inline]
            fn index(self) -> usize {
                self.0.get() as usize - 1
            }
        }
    )*};
}

macro_rules! impl_id {
    ($($name:ident),*) => {$(
        impl Id for $name {
            #[inline]
            fn at(index: usize) -> Self {
                Self(index as u32)
            }

            #[inline]
            fn index(self) -> usize {
                self.0 as usize
            }
        }
    )*};
}
impl_id!(ConstraintId, Port);

/// A vector that is indexed by `I`.
pub struct IdVec<I, T> {
    items: Vec<T>,
    index: PhantomData<I>,
}

impl<I: Id, T> IdVec<I, T> {
    /// `len` copies of `item`.
    #[inline]
    pub fn filled(item: T, len: usize) -> Self
    where
        T: Clone,
    {
        vec![item; len].into()
    }

    /// The number of items.
    #[inline]
    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.items.is_empty()
    }

    /// The index that the next item will get.
    #[inline]
    pub fn next_id(&self) -> I {
        I::at(self.items.len())
    }

    /// Appends `item`, and returns its index.
    #[inline]
    pub fn push(&mut self, item: T) -> I {
        let id = self.next_id();
        self.items.push(item);
        id
    }

    /// The index of each item, in order.
    #[inline]
    pub fn ids(&self) -> impl Iterator<Item = I> + use<I, T> {
        (0..self.items.len()).map(I::at)
    }

    /// The items, in the order of their indices.
    #[inline]
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// The items, to be changed in place.
    #[inline]
    pub fn items_mut(&mut self) -> &mut [T] {
        &mut self.items
    }

    /// Removes every item, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.items.clear();
    }

    /// Asks the processor to load an item that will be needed soon.
    #[inline]
    pub fn prefetch(&self, id: I) {
        prefetch_index(&self.items, id.index());
    }
}

impl<I, T> Default for IdVec<I, T> {
    #[inline]
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<I, T> From<Vec<T>> for IdVec<I, T> {
    #[inline]
    fn from(items: Vec<T>) -> Self {
        let index = PhantomData;
        Self { items, index }
    }
}

impl<I, T> FromIterator<T> for IdVec<I, T> {
    #[inline]
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Vec::from_iter(items).into()
    }
}

impl<I, T> Extend<T> for IdVec<I, T> {
    #[inline]
    fn extend<Items: IntoIterator<Item = T>>(&mut self, items: Items) {
        self.items.extend(items);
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
