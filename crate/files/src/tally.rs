//! The sums over many operations.

use serde::Serialize;

use crate::{
    operation::Action,
    work::{Cause, Event},
};

/// What became of some operations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Tally {
    /// Carried out.
    pub done: u64,
    /// Rejected, for any cause.
    pub rejected: u64,
    /// Rejected because too few blocks were free.
    pub no_space: u64,
    /// Rejected because enough blocks were free, but not side by side.
    pub(crate) no_hole: u64,
    /// Rejected because the file did not exist.
    pub(crate) no_file: u64,
    /// Rejected because it named a place past the file's end, or would have left nothing of the file.
    pub(crate) out_of_range: u64,
    /// Rejected because the file would have outgrown its inode's pointers.
    pub too_large: u64,
    /// Blocks read from the disk: data, moved blocks and `pointer_reads`.
    pub disk_reads: u64,
    /// Blocks written to the disk: data, moved blocks and `pointer_writes`.
    pub disk_writes: u64,
    /// Blocks of data that were asked for or brought.
    pub(crate) data_transfers: u64,
    /// Blocks read from the disk only for the pointers in them.
    pub(crate) pointer_reads: u64,
    /// Blocks written to the disk only for the pointers in them.
    pub(crate) pointer_writes: u64,
    /// One for each run of data read or written, and one for each block of bookkeeping.
    pub seeks: u64,
    /// Disk reads and writes for each operation carried out, if any was.
    pub(crate) mean_transfers: Option<f64>,
    /// Pointers followed, in memory or not.
    pub hops: u64,
    /// Pointers or extents written or cleared, in memory or not.
    pub(crate) pointers: u64,
    /// Blocks copied to another place.
    pub blocks_moved: u64,
    /// Steps in all.
    pub cost: u64,
    /// Steps for each operation carried out, if any was.
    pub(crate) mean_cost: Option<f64>,
}

impl Tally {
    pub(crate) fn attempts(&self) -> u64 {
        self.done + self.rejected
    }

    pub(crate) fn transfers(&self) -> u64 {
        self.disk_reads + self.disk_writes
    }

    pub(crate) fn count(&mut self, action: Action, Event { rejected, work, .. }: &Event) {
        *match rejected {
            None => &mut self.done,
            Some(Cause::NoSpace) => &mut self.no_space,
            Some(Cause::NoHole) => &mut self.no_hole,
            Some(Cause::NoFile) => &mut self.no_file,
            Some(Cause::OutOfRange) => &mut self.out_of_range,
            Some(Cause::TooLarge) => &mut self.too_large,
        } += 1;
        let [reads, writes] = work.transfers(action);
        self.disk_reads += reads;
        self.disk_writes += writes;
        self.pointer_reads += u64::from(work.pointer_reads);
        self.pointer_writes += u64::from(work.pointer_writes);
        self.seeks += u64::from(work.seeks);
        self.hops += u64::from(work.hops);
        self.pointers += u64::from(work.pointers);
        self.blocks_moved += u64::from(work.moved);
    }

    /// Adds up running counts, and works out the figures that follow from them.
    pub(crate) fn sum(parts: &[Self]) -> Self {
        let mut sum = Self::default();
        for part in parts {
            sum.done += part.done;
            sum.no_space += part.no_space;
            sum.no_hole += part.no_hole;
            sum.no_file += part.no_file;
            sum.out_of_range += part.out_of_range;
            sum.too_large += part.too_large;
            sum.disk_reads += part.disk_reads;
            sum.disk_writes += part.disk_writes;
            sum.pointer_reads += part.pointer_reads;
            sum.pointer_writes += part.pointer_writes;
            sum.seeks += part.seeks;
            sum.hops += part.hops;
            sum.pointers += part.pointers;
            sum.blocks_moved += part.blocks_moved;
        }
        let cost = sum.done + sum.hops + sum.pointers + sum.blocks_moved;
        let rejected = sum.no_space + sum.no_hole + sum.no_file + sum.out_of_range + sum.too_large;
        let (mean_cost, mean_transfers) = (ratio(cost, sum.done), ratio(sum.transfers(), sum.done));
        let data_transfers = sum.transfers() - sum.pointer_reads - sum.pointer_writes - 2 * sum.blocks_moved;
        Self { rejected, cost, data_transfers, mean_cost, mean_transfers, ..sum }
    }
}

pub(crate) fn ratio(part: u64, whole: u64) -> Option<f64> {
    (whole > 0).then(|| part as f64 / whole as f64)
}
