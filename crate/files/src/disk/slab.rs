//! Items in one vector, linked by index, so that a checkpoint of a whole disk is a few plain copies.

use std::ops::{Index, IndexMut};

/// The place of an item in its [`Slab`].
pub(crate) type Slot = u32;

/// Never holds an item. It reads as the default, which spares most checks for a missing neighbour.
pub(crate) const NONE: Slot = 0;

#[derive(Clone)]
pub(crate) struct Slab<T> {
    items: Vec<T>,
    vacant: Vec<Slot>,
}

impl<T: Copy + Default> Default for Slab<T> {
    fn default() -> Self {
        Self { items: vec![T::default()], vacant: Vec::new() }
    }
}

impl<T: Copy + Default> Slab<T> {
    pub(crate) fn insert(&mut self, item: T) -> Slot {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            self.items.push(item);
            self.items.len() as Slot - 1
        });
        self[slot] = item;
        slot
    }

    pub(crate) fn remove(&mut self, slot: Slot) {
        self[slot] = T::default();
        self.vacant.push(slot);
    }

    pub(crate) fn len(&self) -> u32 {
        (self.items.len() - 1 - self.vacant.len()) as u32
    }

    /// Every slot. The vacant ones hold the default.
    pub(crate) fn slots(&self) -> &[T] {
        &self.items
    }

    /// Bytes that a clone takes.
    pub(crate) fn clone_bytes(&self) -> usize {
        size_of_val(&*self.items) + size_of_val(&*self.vacant)
    }
}

impl<T> Index<Slot> for Slab<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, slot: Slot) -> &T {
        &self.items[slot as usize]
    }
}

impl<T> IndexMut<Slot> for Slab<T> {
    #[inline(always)]
    fn index_mut(&mut self, slot: Slot) -> &mut T {
        &mut self.items[slot as usize]
    }
}
