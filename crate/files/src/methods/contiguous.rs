//! Contiguous allocation: a file is one run, so any of its blocks is found by addition.
//!
//! A new file goes at the start of the hole that the fit picks. A file grows in place if the blocks after it are free.
//! Failing either, compaction packs all files towards block 0, in their order, and leaves the room where it is needed.
//! Without compaction, a file that cannot grow in place is copied to a hole that holds all of it.

use super::method::Method;
use crate::{
    directory::File,
    disk::{Disk, Hole, Run},
    instance::{Fit, Instance},
    work::{Cause, Work},
};

pub(super) struct Contiguous {
    block: u64,
    fit: Fit,
    compacts: bool,
}

impl Contiguous {
    pub(super) fn new(instance: &Instance) -> Self {
        Self { block: instance.block_size.bytes(), fit: instance.fit, compacts: instance.compaction }
    }

    fn hole_for(&self, disk: &mut Disk, length: u32) -> Option<Hole> {
        let holes = &mut disk.holes;
        match self.fit {
            Fit::First => holes.first_fit(0, length),
            Fit::Best => holes.best_fit(length),
            Fit::Worst => holes.first_fit(0, length.max(holes.longest())),
            Fit::Next => holes.first_fit(disk.next_fit_from, length).or_else(|| holes.first_fit(0, length)),
        }
    }

    fn create(&self, disk: &mut Disk, file: &mut File, length: u32) -> Result<Work, Cause> {
        let must_compact = self.compacts && disk.holes.longest() < length;
        let work = if must_compact { compact(disk, Run::default()) } else { Work::default() };
        let hole = self.hole_for(disk, length).ok_or(Cause::NoHole)?;
        place(disk, file, hole, length);
        Ok(work)
    }

    fn extend(&self, disk: &mut Disk, file: &mut File, count: u32) -> Result<Work, Cause> {
        let (run, length) = (run_of(disk, file), file.blocks + count);
        let work = if let Some(hole) = disk.holes.starting_at(run.end()).filter(|hole| hole.run.length >= count) {
            disk.holes.take(hole, count);
            Work::default()
        } else if self.compacts {
            compact(disk, Run { start: run.end(), length: count })
        } else {
            let hole = self.hole_for(disk, length).ok_or(Cause::NoHole)?;
            disk.movable.remove(file.run);
            place(disk, file, hole, length);
            disk.holes.release(run);
            Work::moving(run.length, 1)
        };
        disk.movable.adjust(file.run, 0, length);
        Ok(work)
    }
}

fn run_of(disk: &Disk, file: &File) -> Run {
    Run { start: disk.movable.key(file.run) as u32, length: file.blocks }
}

fn place(disk: &mut Disk, file: &mut File, hole: Hole, length: u32) {
    let run = disk.holes.take(hole, length);
    file.run = disk.movable.insert(run.start.into(), length, file.id);
    disk.next_fit_from = run.end();
}

/// Closes every hole, and takes `room.length` blocks for the file that ends at `room.start`.
///
/// The files between two holes slide as one, so this takes O(log files) for each hole. An operation leaves at most one
/// new hole, which makes that O(log files) for each operation, however many files there are to move.
fn compact(disk: &mut Disk, room: Run) -> Work {
    let (mut closed, mut closed_below_room, mut from) = (0, 0, 0);
    let mut work = Work { compacted: true, ..Work::default() };
    loop {
        let hole = disk.holes.lowest().map(|hole| disk.holes.take(hole, u32::MAX));
        // The files in from..to go down by `closed`, and those above the room go up again by its length.
        let to = hole.map_or(disk.capacity, |hole| hole.start);
        let split = room.start.clamp(from, to);
        let below = if closed == 0 { 0 } else { split - from };
        let above = if closed == room.length { 0 } else { to - split };
        work = work + Work::moving(below + above, below.min(1) + above.min(1));
        let Some(hole) = hole else { break };
        disk.movable.slide((hole.start - closed).into(), -i64::from(hole.length));
        closed += hole.length;
        closed_below_room += if hole.start < room.start { hole.length } else { 0 };
        from = hole.end();
    }
    disk.movable.slide((room.start - closed_below_room).into(), room.length.into());
    let free = closed - room.length;
    disk.holes.release(Run { start: disk.capacity - free, length: free });
    work
}

impl Method for Contiguous {
    fn payload(&self) -> u64 {
        self.block
    }

    fn grow(&self, disk: &mut Disk, file: &mut File, count: u32) -> Result<Work, Cause> {
        let making_room =
            if file.blocks == 0 { self.create(disk, file, count) } else { self.extend(disk, file, count) };
        Ok(making_room? + Work::data(count, 1))
    }

    fn shrink(&self, disk: &mut Disk, file: &mut File, keep: u32) -> Work {
        let run = run_of(disk, file);
        disk.holes.release(Run { start: run.start + keep, length: run.length - keep });
        match keep {
            0 => disk.movable.remove(file.run),
            _ => disk.movable.adjust(file.run, 0, keep),
        }
        Work::default()
    }

    fn insert(&self, disk: &mut Disk, file: &mut File, index: u32) -> Result<Work, Cause> {
        let start = run_of(disk, file).start;
        let work = self.grow(disk, file, 1)?;
        // If the file had to move to grow, that copy left the gap too, so no block is shifted a second time.
        let has_moved = run_of(disk, file).start != start;
        Ok(if has_moved { work } else { work + Work::moving(file.blocks - index, 1) })
    }

    fn remove(&self, disk: &mut Disk, file: &mut File, index: u32) -> Result<Work, Cause> {
        Ok(self.shrink(disk, file, file.blocks - 1) + Work::moving(file.blocks - 1 - index, 1))
    }

    fn access(&self, _: &Disk, _: &File, _: u32) -> Work {
        Work::data(1, 1)
    }

    fn read(&self, _: &Disk, file: &File) -> Work {
        Work::data(file.blocks, 1)
    }

    fn block(&self, disk: &Disk, file: &File, index: u32) -> u32 {
        run_of(disk, file).start + index
    }

    fn runs(&self, disk: &Disk, file: &File) -> Vec<Run> {
        vec![run_of(disk, file)]
    }
}
