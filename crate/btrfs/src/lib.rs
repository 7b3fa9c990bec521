//! How much data does a btrfs pool of unequal disks hold?
//!
//! The model allocates chunks as Linux does, to the byte, and skips through runs of like chunks, so its time does not
//! grow with the size of the disks. `docs/btrfs.md` has the rules.
//!
//! ```text
//! Instance ─► pool (checked, in bytes) ─► fill ─► Solution ─► plan ─► findings
//!                                          ├─ mkfs: the first chunks of an empty pool
//!                                          └─ allocator: metadata, then data
//! ```
//!
//! The plan and the findings rest on four judgements: `loss` (what missing disks have cost), `trouble` (what else makes
//! the pool unsafe), `metadata` (whether it can grow) and `guess` (which profiles the figures allow, where a paste names
//! none). The findings come last, because what they say of the plan is made from it.

mod allocator;
mod change;
mod chunk_run;
mod code;
mod condition;
mod dangers;
mod fill;
mod findings;
mod full;
mod guess;
mod ideal;
mod instance;
mod loss;
mod metadata;
mod mkfs;
mod overview;
mod partial;
mod plan;
mod pool;
mod profile;
mod questions;
#[doc(hidden)]
pub mod read;
mod solution;
mod space;
#[doc(hidden)]
pub mod stripes;
#[cfg(test)]
mod tests;
mod trouble;
mod validate;
mod warnings;
mod what_if;

use self::code::Code;
use diskfit_core::{
    Result,
    model::{Clock, Model},
};

pub(crate) use self::instance::{DataChunks, Reported};
use self::pool::Pool;
pub use self::{
    guess::Candidate,
    instance::{Device, Instance},
    overview::Partial,
    plan::{DiskAfter, Need, Plan, Preparation, Step, Variable},
    profile::{Custom, Profile},
    questions::{ProfileRow, compare_profiles},
    solution::{DeviceUse, Solution},
    space::Space,
};

/// Fills the pool. O(n² log n) in the number of devices at worst, whatever their size.
///
/// ```
/// # mod diskfit { pub mod btrfs { pub use diskfit_btrfs::*; } pub use diskfit_core::Error; }
/// use diskfit::btrfs::{Device, Instance, Profile, solve};
///
/// let terabyte = 1_000_000_000_000;
/// let pool = Instance::new([8, 2, 2].map(|size| Device::new(size * terabyte)), Profile::Raid1);
/// assert_eq!(solve(&pool)?.ideal_bytes, 4 * terabyte);
/// # Ok::<(), diskfit::Error>(())
/// ```
pub fn solve(instance: &Instance) -> Result<Solution> {
    let pool = Pool::new(instance)?;
    if let Some(overview) = instance.overview.as_ref().filter(|_| instance.devices.is_empty()) {
        return Ok(partial::solve(instance, overview, Solution::of(instance, &pool)));
    }
    let solution = Solution::of(instance, &pool);
    let plan = plan::plan(instance, &solution)?;
    let balance_helps = plan::balance_helps(instance, &solution, &plan)?;
    Ok(findings::put_in_words(instance, &pool, Solution { plan, balance_helps, ..solution }))
}

impl Model for Instance {
    const KIND: &str = "btrfs";

    type Solution = Solution;
    type Code = Code;
    type Question = questions::Question;
    type Answer = questions::Answer;
    type Memo = ();

    fn solve(&self, (): &mut (), _: &mut dyn FnMut(&Solution)) -> Result<Solution> {
        solve(self)
    }

    fn answer(&self, memo: &mut (), question: Self::Question, clock: Clock) -> Result<Self::Answer> {
        questions::answer(self, memo, question, clock)
    }
}
