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
        let mut found = self.entries[0];
        for (i, &entry) in (self.first..).zip(self.entries) {
            found = Mask::less(index, i).select(found, entry);
        }
        found
    }

    /// Whether there is an entry at `index`.
    pub fn covers(&self, index: usize) -> Mask {
        !Mask::less(index, self.first) & Mask::less(index, self.first + self.entries.len())
    }
}
