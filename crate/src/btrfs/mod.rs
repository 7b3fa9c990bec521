//! How much data does a btrfs pool of unequal disks hold?
//!
//! The model allocates chunks as Linux does, to the byte, and skips through runs of like chunks, so its time does not
//! grow with the size of the disks. `docs/btrfs.md` has the rules.
//!
//! ```text
//! Instance ─► pool (checked, in bytes) ─► fill ─► Solution
//!                                          ├─ mkfs: the first chunks of an empty pool
//!                                          └─ allocator: metadata, then data
//! ```

mod allocator;
mod fill;
mod ideal;
mod instance;
mod mkfs;
pub(crate) mod plan;
mod pool;
mod profile;
mod questions;
mod solution;
#[cfg(test)]
mod tests;
mod what_if;

pub(crate) use self::instance::{DataChunks, Reported};
use self::pool::Pool;
pub use self::{
    instance::{Device, Instance},
    plan::Plan,
    profile::{Custom, Profile},
    solution::{DeviceUse, Solution},
};
use crate::Result;

/// Fills the pool. O(n² log n) in the number of devices at worst, whatever their size.
///
/// ```
/// use diskfit::btrfs::{Device, Instance, Profile, solve};
///
/// let terabyte = 1_000_000_000_000;
/// let pool = Instance::new([8, 2, 2].map(|size| Device::new(size * terabyte)), Profile::Raid1);
/// assert_eq!(solve(&pool)?.ideal_bytes, 4 * terabyte);
/// # Ok::<(), diskfit::Error>(())
/// ```
pub fn solve(instance: &Instance) -> Result<Solution> {
    let pool = Pool::new(instance)?;
    let solution = Solution::of(instance, &pool);
    Ok(Solution { plan: plan::plan(instance, &pool, &solution)?, ..solution })
}
