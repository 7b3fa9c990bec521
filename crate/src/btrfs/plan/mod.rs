//! The steps that change a pool.

mod change;
mod outcome;

use serde::{Deserialize, Serialize};

pub(crate) use self::change::Change;
pub use self::outcome::{DiskAfter, Need, Plan, Step};
use super::{Instance, Solution, pool::Pool};
use crate::Result;

/// Chunks whose devices are known.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) enum ChunkRun {}

/// `solution` describes the pool as it is, with its findings.
pub(super) fn plan(instance: &Instance, _pool: &Pool, _solution: &Solution) -> Result<Plan> {
    change::tasks(instance, &instance.changes)?;
    Ok(Plan::default())
}

/// Whether the pool has the working room to move a data chunk.
pub(super) fn can_balance(_instance: &Instance, pool: &Pool) -> bool {
    pool.unallocated().iter().filter(|&&room| room >= crate::size::GIB).count() as u64 >= pool.data.fewest_devices()
}
