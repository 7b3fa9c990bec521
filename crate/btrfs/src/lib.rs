//! How much data does a btrfs pool of unequal disks hold?
//!
//! The model allocates chunks as Linux does, to the byte, and skips through runs of like chunks, so its time does not
//! grow with the size of the disks. `docs/btrfs.md` has the rules.
//!
//! ```text
//! Instance ─► pool ─► assessment ─► plan ─► words ─► Solution
//!  (facts)     │       how much fits,  typed   the headline, the findings
//!              │       and what is     steps   and the commands
//!              │       wrong
//!              └─ fill: mkfs's first chunks, then the allocator
//! ```
//!
//! Each stage reads only the ones before it. The sentences come last, and nothing reads them.

mod allocator;
mod assessment;
mod change;
mod chunk_run;
mod code;
mod condition;
mod device_use;
mod drives;
mod empty;
mod fill;
mod gather;
mod health;
mod ideal;
mod instance;
mod mkfs;
mod overview;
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
mod validate;
mod what_if;
mod words;

use diskfit_core::{
    Result,
    model::{Clock, Model},
};

pub(crate) use self::instance::{DataChunks, Reported};
use self::{assessment::Assessment, code::Code, plan::Advice};
pub use self::{
    change::{Change, Conversion},
    device_use::DeviceUse,
    instance::{Device, Instance},
    plan::{DiskAfter, Need, Plan, Preparation, Step, Variable},
    profile::{Custom, Profile},
    questions::{ProfileRow, compare_profiles},
    solution::{Partial, Solution},
    space::Space,
};
#[doc(hidden)]
pub use self::{empty::EmptyPool, gather::GATHER};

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
    let assessment = Assessment::new(instance)?;
    Ok(words::solution(instance, &assessment, Advice::new(instance, &assessment)?))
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

    fn answer(&self, (): &mut (), question: Self::Question, clock: Clock) -> Result<Self::Answer> {
        questions::answer(self, &mut questions::Planning::new(), question, clock)
    }
}
