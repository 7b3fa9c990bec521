//! Extent allocation: a file is a list of runs, each recorded as a start and a length.
//!
//! A file grows in place as far as it can. The rest goes in the lowest hole that holds it all; while there is none, it
//! fills the largest. The directory entry has room for four extents, and further ones are charged as index blocks.
//! The list is searched from its start, so each extent passed over is a hop.

use super::method::Method;
use crate::{
    directory::File,
    disk::Disk,
    instance::Instance,
    work::{Cause, Kept, Work},
};

const EXTENTS_IN_DIRECTORY: u32 = 4;

pub(super) struct Extent {
    block: u64,
    /// A start and a length, each the size of a pointer.
    extent_bytes: u64,
    index: Kept,
}

impl Extent {
    pub(super) fn new(instance: &Instance) -> Self {
        let index = instance.kept(instance.in_memory.index);
        Self { block: instance.block_size.bytes(), extent_bytes: 2 * instance.pointer_bytes, index }
    }

    /// The bytes that the first `extents` of a list take outside the directory.
    fn spilled_bytes(&self, extents: u32) -> u64 {
        u64::from(extents.saturating_sub(EXTENTS_IN_DIRECTORY)) * self.extent_bytes
    }

    fn index_blocks(&self, extents: u32) -> u64 {
        self.spilled_bytes(extents).div_ceil(self.block)
    }

    /// Whether there are blocks for the list as it now is, with `spare` more about to become free.
    fn fits(&self, disk: &Disk, file: &File, spare: u32) -> bool {
        self.index_blocks(file.data.len) <= u64::from(disk.pieces.blocks(file.index) + disk.holes.free() + spare)
    }

    /// Gives the file as many index blocks as its list now needs.
    fn resize_index(&self, disk: &mut Disk, file: &mut File) {
        let (needed, held) = (self.index_blocks(file.data.len) as u32, disk.pieces.blocks(file.index));
        if needed > held {
            disk.append_lowest(&mut file.index, needed - held);
        } else if needed < held {
            disk.truncate(&mut file.index, needed);
        }
    }

    /// Reading the first `extents` of the list, and rewriting it from the extent that has the block before `index`.
    #[inline(always)]
    fn rewriting(&self, disk: &Disk, file: &File, extents: u32, index: u32) -> Work {
        if self.index == Kept::InMemory {
            return Work::default();
        }
        let untouched = index.checked_sub(1).map_or(0, |previous| disk.pieces.position(file.data, previous));
        let written = self.index_blocks(file.data.len) - self.spilled_bytes(untouched) / self.block;
        self.index.using(self.index_blocks(extents) as u32, written as u32)
    }

    #[inline(always)]
    fn searching(&self, extents: u32) -> Work {
        let index_blocks = if self.index == Kept::OnDisk { self.index_blocks(extents) as u32 } else { 0 };
        Work::steps(extents - 1, 0) + self.index.using(index_blocks, 0)
    }

    /// The work of a change at `index` that was reached in `hops`, to a list that had so many `extents`.
    fn spliced(&self, disk: &mut Disk, file: &mut File, index: u32, hops: u32, extents: u32) -> Work {
        self.resize_index(disk, file);
        Work::steps(hops, file.data.len.abs_diff(extents).max(1)) + self.rewriting(disk, file, extents, index)
    }
}

impl Method for Extent {
    fn payload(&self) -> u64 {
        self.block
    }

    fn grow(&self, disk: &mut Disk, file: &mut File, count: u32) -> Result<Work, Cause> {
        let mut in_place = disk.pieces.end(file.data).and_then(|end| disk.holes.starting_at(end));
        let (extents, mut wanted, mut runs) = (file.data.len, count, 0);
        while wanted > 0
            && let Some(hole) = in_place.take().or_else(|| disk.holes.first_fit(0, wanted.min(disk.holes.longest())))
        {
            let run = disk.holes.take(hole, wanted);
            disk.pieces.append(&mut file.data, run);
            wanted -= run.length;
            runs += 1;
        }
        // Only now is it known how many extents were added, and so whether their index blocks fit.
        if !self.fits(disk, file, 0) {
            disk.truncate(&mut file.data, file.blocks);
            return Err(Cause::NoSpace);
        }
        self.resize_index(disk, file);
        Ok(Work::steps(0, runs) + Work::data(count, runs) + self.rewriting(disk, file, extents, file.blocks))
    }

    fn shrink(&self, disk: &mut Disk, file: &mut File, keep: u32) -> Work {
        let changed = disk.truncate(&mut file.data, keep);
        self.resize_index(disk, file);
        Work::steps(0, changed) + self.rewriting(disk, file, file.data.len, keep)
    }

    fn insert(&self, disk: &mut Disk, file: &mut File, index: u32) -> Result<Work, Cause> {
        let (hops, extents) = (disk.pieces.position(file.data, index), file.data.len);
        let after_previous = index.checked_sub(1).map(|previous| disk.pieces.block(file.data, previous) + 1);
        let in_place = after_previous.and_then(|block| disk.holes.starting_at(block));
        let hole = in_place.or_else(|| disk.holes.lowest()).ok_or(Cause::NoSpace)?;
        disk.pieces.insert(&mut file.data, index, disk.holes.take(hole, 1));
        if !self.fits(disk, file, 0) {
            disk.remove(&mut file.data, index);
            return Err(Cause::NoSpace);
        }
        Ok(self.spliced(disk, file, index, hops, extents) + Work::data(1, 1))
    }

    fn remove(&self, disk: &mut Disk, file: &mut File, index: u32) -> Result<Work, Cause> {
        let (hops, extents) = (disk.pieces.position(file.data, index), file.data.len);
        let removed = disk.pieces.remove(&mut file.data, index);
        // Cutting an extent in two makes the list longer.
        if !self.fits(disk, file, removed.length) {
            disk.pieces.insert(&mut file.data, index, removed);
            return Err(Cause::NoSpace);
        }
        disk.holes.release(removed);
        Ok(self.spliced(disk, file, index, hops, extents))
    }

    #[inline(always)]
    fn access(&self, disk: &Disk, file: &File, index: u32) -> Work {
        self.searching(disk.pieces.position(file.data, index) + 1) + Work::data(1, 1)
    }

    fn read(&self, _: &Disk, file: &File) -> Work {
        self.searching(file.data.len) + Work::data(file.blocks, file.data.len)
    }

    fn memory_bytes(&self, _: &Disk, _: u32, index_blocks: u32) -> u64 {
        if self.index == Kept::OnDisk { 0 } else { u64::from(index_blocks) * self.block }
    }
}
