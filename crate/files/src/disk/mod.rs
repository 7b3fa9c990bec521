//! Who holds which blocks, kept as runs. The methods decide; this only keeps the books.

mod holes;
mod pieces;
mod rope;
mod run;
pub(super) mod slab;
mod tree;

use serde::Serialize;

pub(super) use self::{holes::Hole, pieces::List, run::Run};
use self::{holes::Holes, pieces::Pieces, tree::RunTree};

/// What a block is used for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Role {
    #[default]
    Free,
    Data,
    /// Lists one file's blocks or extents.
    Index,
    /// Part of the FAT.
    Table,
    /// In use from the start, by a file that the workload cannot name.
    Occupied,
}

/// The owner in [`Disk::movable`] of blocks that were in use from the start.
pub(super) const NO_FILE: u32 = u32::MAX;

/// Every block below `capacity` is in exactly one of `holes`, `pieces` and `movable`.
#[derive(Clone, Default)]
pub(super) struct Disk {
    /// Blocks that files may use. A FAT takes those beyond.
    pub(super) capacity: u32,
    pub(super) holes: Holes,
    /// Files that stay where they are put, in any number of pieces.
    pub(super) pieces: Pieces,
    /// Files of one run each, and the blocks in use from the start. Compaction slides them along.
    pub(super) movable: RunTree,
    /// Blocks in use from the start.
    pub(super) occupied: u32,
    /// Where the movable file placed last ended, for next fit.
    pub(super) next_fit_from: u32,
}

impl Disk {
    /// A disk on which only the `holes` are free. They are in rising order, and may reach past `capacity`.
    pub(super) fn new(capacity: u32, holes: &[Run]) -> Self {
        let mut disk = Self { capacity, ..Self::default() };
        let mut reached = 0;
        for hole in holes.iter().chain([&Run { start: capacity, length: 0 }]) {
            let (start, end) = (hole.start.min(capacity), hole.end().min(capacity));
            if start > reached {
                disk.movable.insert(reached.into(), start - reached, NO_FILE);
            }
            disk.holes.release(Run { start, length: end - start });
            reached = end;
        }
        disk.occupied = capacity - disk.holes.free();
        disk
    }

    /// Bytes that a clone takes.
    pub(super) fn clone_bytes(&self) -> usize {
        self.holes.clone_bytes() + self.pieces.clone_bytes() + self.movable.clone_bytes()
    }

    /// Adds the lowest `count` free blocks to a list, and returns how many runs they are. That many must be free.
    pub(super) fn append_lowest(&mut self, list: &mut List, mut count: u32) -> u32 {
        let mut runs = 0;
        while count > 0
            && let Some(hole) = self.holes.lowest()
        {
            let run = self.holes.take(hole, count);
            self.pieces.append(list, run);
            count -= run.length;
            runs += 1;
        }
        runs
    }

    /// Makes the lowest free block the list's block `index`. One must be free.
    pub(super) fn insert_lowest(&mut self, list: &mut List, index: u32) {
        if let Some(hole) = self.holes.lowest() {
            self.pieces.insert(list, index, self.holes.take(hole, 1));
        }
    }

    /// Frees the list's block `index`.
    pub(super) fn remove(&mut self, list: &mut List, index: u32) {
        self.holes.release(self.pieces.remove(list, index));
    }

    /// Frees all but the first `keep` blocks of a list, and returns how many pieces lost any.
    pub(super) fn truncate(&mut self, list: &mut List, keep: u32) -> u32 {
        let mut pieces = 0;
        self.pieces.truncate(list, keep, |run| {
            self.holes.release(run);
            pieces += 1;
        });
        pieces
    }
}
