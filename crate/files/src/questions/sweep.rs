//! The same workload on the same bytes of disk, under a FAT with other block sizes.
//!
//! Small blocks need a large table, and large blocks waste more at the end of each file. Extends and shrinks keep
//! their size in bytes.

use std::rc::Rc;

use diskfit_core::{
    Result,
    limits::{BLOCK_BYTES, BLOCKS},
};
use serde::Serialize;

use crate::{
    directory::File,
    disk::{Disk, Run},
    instance::Instance,
    methods::{Fat, Method, MethodName},
    operation::Operation,
    report::Report,
    simulation::Simulation,
    work::{Cause, Kept, Work},
};

const SMALLEST_BLOCK: u64 = 8;
/// The sweep goes at least this far, and two doublings past the instance's own size.
const LARGE_BLOCK: u64 = 64 << 10;
const FEWEST_BLOCKS: u64 = 4;

#[derive(Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct SweepRow {
    pub(crate) block_bytes: u64,
    blocks: u32,
    /// The table, as a fraction of the disk.
    pub(crate) table_share: f64,
    /// The unused ends of files' last blocks after the workload, as a fraction of the disk.
    pub(crate) waste_share: f64,
    /// The sum of the two.
    lost_share: f64,
    /// No other size loses less, and no smaller one as little.
    pub(crate) loses_least: bool,
    pub(crate) creates_rejected: u64,
    pub(crate) extends_rejected: u64,
    pub(crate) hops: u64,
}

pub(crate) fn sweep(instance: &Instance, operations: &[Operation]) -> Result<Vec<SweepRow>> {
    let mut rows = Vec::new();
    let occupied_bytes =
        u64::from(Simulation::new(instance, MethodName::Fat).disk.occupied) * instance.block_size.bytes();
    for block in block_sizes(instance) {
        let fat = Fat { block, table: Kept::InMemory, ..Fat::new(instance) };
        let hole = Run { start: occupied_bytes.div_ceil(block) as u32, length: BLOCKS as u32 };
        let mut simulation = Simulation::reformatted(instance, Rc::new(Unplaced(fat)), block, &[hole]);
        simulation.run(operations)?;
        let report = Report::of(instance, MethodName::Fat, &simulation);
        let share = |bytes: u64| bytes as f64 / instance.disk_bytes() as f64;
        let table_bytes = report.overhead_blocks * block;
        rows.push(SweepRow {
            block_bytes: block,
            blocks: simulation.blocks,
            table_share: share(table_bytes),
            waste_share: share(report.internal_waste_bytes),
            lost_share: share(table_bytes + report.internal_waste_bytes),
            loses_least: false,
            creates_rejected: report.create.rejected,
            extends_rejected: report.extend.rejected,
            hops: report.hops,
        });
    }
    if let Some(least) = rows.iter_mut().min_by(|a, b| a.lost_share.total_cmp(&b.lost_share)) {
        least.loses_least = true;
    }
    Ok(rows)
}

/// The instance's own size, among the powers of two that suit its disk.
fn block_sizes(instance: &Instance) -> Vec<u64> {
    let own = instance.block_size.bytes();
    let range = SMALLEST_BLOCK..=(4 * own).clamp(LARGE_BLOCK, BLOCK_BYTES);
    let suits = |size: &u64| range.contains(size) && (FEWEST_BLOCKS..=BLOCKS).contains(&(instance.disk_bytes() / size));
    let mut sizes: Vec<u64> = (0..u64::BITS).map(|power| 1 << power).filter(suits).collect();
    if let Err(place) = sizes.binary_search(&own) {
        sizes.insert(place, own);
    }
    sizes
}

/// A FAT that only counts blocks, by moving the start of one hole. No figure in a sweep depends on where they lie.
struct Unplaced(Fat);

impl Method for Unplaced {
    fn payload(&self) -> u64 {
        self.0.payload()
    }

    fn format(&self, blocks: u32, holes: &[Run]) -> Disk {
        self.0.format(blocks, holes)
    }

    fn grow(&self, disk: &mut Disk, _: &mut File, count: u32) -> std::result::Result<Work, Cause> {
        disk.holes.take(disk.holes.first_fit(0, count).ok_or(Cause::NoSpace)?, count);
        Ok(Work::default())
    }

    fn shrink(&self, disk: &mut Disk, file: &mut File, keep: u32) -> Work {
        let length = file.blocks - keep;
        disk.holes.release(Run { start: disk.capacity - disk.holes.free() - length, length });
        Work::default()
    }

    fn insert(&self, disk: &mut Disk, file: &mut File, _: u32) -> std::result::Result<Work, Cause> {
        self.grow(disk, file, 1)
    }

    fn remove(&self, disk: &mut Disk, file: &mut File, _: u32) -> std::result::Result<Work, Cause> {
        Ok(self.shrink(disk, file, file.blocks - 1))
    }

    #[inline(always)]
    fn access(&self, disk: &Disk, file: &File, index: u32) -> Work {
        self.0.access(disk, file, index)
    }

    fn read(&self, disk: &Disk, file: &File) -> Work {
        self.0.read(disk, file)
    }
}
