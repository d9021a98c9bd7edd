//! Many short stacks that share one allocation.

use crate::collections::IdVec;
use crate::id_types;

id_types! {
    /// One item's place in a [`Lists`].
    CellId,
}

/// A stack, named by its top cell.
#[derive(Clone, Copy, Default)]
pub(super) struct List(Option<CellId>);

impl List {
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }
}

pub(super) struct Lists<T> {
    /// An item, and the rest of its stack.
    cells: IdVec<CellId, (T, List)>,
    unused: List,
}

impl<T: Copy> Lists<T> {
    pub fn new() -> Self {
        Self {
            cells: IdVec::default(),
            unused: List::default(),
        }
    }

    #[inline]
    pub fn push(&mut self, list: &mut List, item: T) {
        let cell = (item, *list);
        *list = self.unused;
        match self.unused.0 {
            Some(unused) => self.unused = std::mem::replace(&mut self.cells[unused], cell).1,
            None => *list = List(Some(self.cells.push(cell))),
        }
    }

    #[inline]
    pub fn pop(&mut self, list: &mut List) -> Option<T> {
        let cell = &mut self.cells[list.0?];
        let rest = std::mem::replace(&mut cell.1, self.unused);
        self.unused = std::mem::replace(list, rest);
        Some(cell.0)
    }
}
