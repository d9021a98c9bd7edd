//! Many short stacks in one arena, each named by its top cell.

use crate::engine::network::NONE;

pub(super) struct Lists {
    /// An item and the cell below it.
    cells: Vec<(u32, u32)>,
    free: u32,
}

impl Lists {
    pub const EMPTY: u32 = NONE;

    pub fn new() -> Self {
        Self {
            cells: Vec::new(),
            free: Self::EMPTY,
        }
    }

    #[inline]
    pub fn push(&mut self, list: &mut u32, item: u32) {
        let cell = (item, *list);
        if self.free == Self::EMPTY {
            *list = self.cells.len() as u32;
            self.cells.push(cell);
        } else {
            *list = self.free;
            self.free = std::mem::replace(&mut self.cells[*list as usize], cell).1;
        }
    }

    #[inline]
    pub fn pop(&mut self, list: &mut u32) -> Option<u32> {
        let cell = self.cells.get_mut(*list as usize)?;
        let below = std::mem::replace(&mut cell.1, self.free);
        self.free = std::mem::replace(list, below);
        Some(cell.0)
    }
}
