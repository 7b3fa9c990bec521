//! Files by id. The directory takes no blocks and the same one step under every method.

use super::disk::{
    List,
    slab::{NONE, Slab, Slot},
};

#[derive(Clone, Copy, Default)]
pub(super) struct File {
    pub(super) id: u32,
    /// At least 1, so that an empty file holds a block.
    pub(super) bytes: u64,
    /// Data blocks. It is 0 only until the file is placed.
    pub(super) blocks: u32,
    /// Whether it was created by a number of blocks. It then grows and shrinks by whole blocks under every method.
    pub(super) is_sized_in_blocks: bool,
    /// Its one run in `Disk::movable`, under contiguous allocation.
    pub(super) run: Slot,
    /// Its data under the other methods, in `Disk::pieces`.
    pub(super) data: List,
    /// Its index blocks, in `Disk::pieces`.
    pub(super) index: List,
}

/// An id whose file was rejected or deleted takes only four bytes, which keeps checkpoints of long traces small.
#[derive(Clone, Default)]
pub(super) struct Directory {
    slots: Vec<Slot>,
    files: Slab<File>,
    /// The sum over all files.
    bytes: u64,
    /// The sum over all files.
    data_blocks: u32,
    /// The sum over all files.
    data_pieces: u32,
}

impl Directory {
    pub(super) fn files(&self) -> u32 {
        self.files.len()
    }

    pub(super) fn bytes(&self) -> u64 {
        self.bytes
    }

    pub(super) fn data_blocks(&self) -> u32 {
        self.data_blocks
    }

    /// Pieces in the lists of data, which a contiguous file does not have.
    pub(super) fn data_pieces(&self) -> u32 {
        self.data_pieces
    }

    /// Bytes that a clone takes.
    pub(super) fn clone_bytes(&self) -> usize {
        size_of_val(&*self.slots) + self.files.clone_bytes()
    }

    pub(super) fn next_id(&self) -> u32 {
        self.slots.len() as u32
    }

    /// Uses up the next id.
    pub(super) fn claim_id(&mut self) {
        self.slots.push(NONE);
    }

    /// A missing file has the slot [`NONE`], which reads as an entry with no blocks.
    pub(super) fn slot(&self, id: u32) -> Slot {
        self.slots.get(id as usize).copied().unwrap_or(NONE)
    }

    pub(super) fn at(&self, slot: Slot) -> &File {
        &self.files[slot]
    }

    pub(super) fn get(&self, id: u32) -> Option<&File> {
        let slot = self.slot(id);
        (slot != NONE).then(|| self.at(slot))
    }

    pub(super) fn all(&self) -> impl Iterator<Item = &File> {
        self.files.slots().iter().filter(|file| file.blocks > 0)
    }

    /// Enters a file under its id, which has been claimed. One without blocks is removed.
    pub(super) fn put(&mut self, file: File) {
        let slot = &mut self.slots[file.id as usize];
        let old = self.files[*slot];
        self.bytes = self.bytes - old.bytes + file.bytes;
        self.data_blocks = self.data_blocks - old.blocks + file.blocks;
        self.data_pieces = self.data_pieces - old.data.len + file.data.len;
        if *slot == NONE {
            *slot = self.files.insert(file);
        } else if file.blocks == 0 {
            self.files.remove(std::mem::replace(slot, NONE));
        } else {
            self.files[*slot] = file;
        }
    }
}
