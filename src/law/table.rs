//! Tables that a secret may index, because every look-up reads all of them.

use crate::ct::{Mask, Selectable};

#[derive(Clone, Copy)]
pub struct Table<T: 'static> {
    /// The index of the first entry.
    pub first: usize,
    pub entries: &'static [T],
}

impl<T: Selectable> Table<T> {
    /// The entry at `index`, or the nearest one if there is none.
    pub fn get(&self, index: usize) -> T {
        let entries = (self.first..).zip(self.entries);
        entries.fold(self.entries[0], |found, (i, &entry)| Mask::less(index, i).select(found, entry))
    }

    pub fn covers(&self, index: usize) -> Mask {
        !Mask::less(index, self.first) & Mask::less(index, self.first + self.entries.len())
    }
}
