//! What a filled pool comes to.

use diskfit_core::{Finding, Headline};
use serde::Serialize;

use crate::{
    Profile,
    assessment::Candidate,
    device_use::DeviceUse,
    plan::description::{Plan, Preparation},
    space::Space,
};

/// What a pool holds when it is full. All figures are bytes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Solution {
    /// The answer in words.
    pub headline: Headline,
    /// What a person should know, worst first.
    pub findings: Vec<Finding>,
    /// The file data in the pool when it is full, with no balance.
    pub usable_bytes: u64,
    /// The file data in it now.
    pub(crate) stored_bytes: u64,
    /// What more fits now, with no balance.
    pub free_bytes: u64,
    /// What more can be written now: `free_bytes`, or 0 while full metadata or lost data stops all writing.
    pub writable_bytes: u64,
    /// The part of `free_bytes` in chunks not yet allocated.
    pub new_chunk_bytes: u64,
    /// The file data in the pool when it is full, after a full balance.
    pub balanced_bytes: u64,
    /// Whether the plan that repairs the pool has a balance so that more fits, and the pool has no graver trouble.
    pub(crate) balance_helps: bool,
    /// What the unallocated space would hold with tiny chunks and no metadata.
    pub ideal_bytes: u64,
    /// The size of all devices.
    pub(crate) raw_bytes: u64,
    /// Copies and parity of the data that is still to be written.
    pub(crate) redundancy_bytes: u64,
    /// Metadata and system chunks, with their copies.
    pub(crate) metadata_bytes: u64,
    /// Space that no chunk can use.
    pub(crate) stranded_bytes: u64,
    /// Where each device's bytes go.
    pub devices: Vec<DeviceUse>,
    /// Where the pool's raw bytes go.
    pub space: Space,
    /// The data profiles that the figures allow, the likeliest first, while the instance's is only a guess.
    pub(crate) candidates: Vec<Candidate>,
    /// Whether the sizes were given in GiB and TiB, so that the answer leads with those.
    pub(crate) binary_units: bool,
    /// Whether the pool already holds chunks.
    pub(crate) in_use: bool,
    /// The profile of new data. It differs from the instance's when missing devices leave too few.
    pub data: Profile,
    /// The profile of new metadata.
    pub metadata: Profile,
    /// The allowance that was used.
    pub metadata_allowance: f64,
    /// The devices that the profiles need, if the pool has fewer. Then nothing fits.
    pub devices_needed: Option<u64>,
    /// How many more devices may fail without loss, under the weakest profile of data or metadata.
    pub(crate) failures_tolerated: u64,
    /// Which devices hold the pool down, in a sentence.
    pub(crate) bound_sentence: String,
    /// What `df` said was available, if the instance was read from a paste and still describes that pool.
    pub(crate) df_bytes: Option<u64>,
    /// What `btrfs filesystem usage` estimated to be free, on the same terms as `df_bytes`.
    pub(crate) estimated_bytes: Option<u64>,
    /// How to make the changes or, with none, how to repair the pool.
    pub plan: Plan,
    /// What can be said if the instance lists no disks, and how to get the rest.
    pub partial: Option<Partial>,
    /// The `mkfs.btrfs` line, if the pool is empty.
    pub create: Option<Preparation>,
    /// The shell line that gathers what `health_unchecked` finds lacking.
    pub gather: Option<String>,
    /// Whether the figures come from btrfs's output. A new profile for such a pool is a change to plan.
    pub(crate) measured: bool,
}

/// The answer for a pool whose disks are not known.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Partial {
    /// At least this much more fits, before metadata grows.
    pub least_bytes: u64,
    /// The most that can still fit, if the paste sets a limit.
    pub most_bytes: Option<u64>,
    /// The shell line whose output gives the whole answer.
    pub command: String,
    /// How to use that line.
    pub instruction: String,
    /// How full each thing is that the paste has figures for.
    pub(crate) gauges: Vec<Gauge>,
}

/// The disks, the data chunks or the metadata chunks.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Gauge {
    pub(crate) name: String,
    pub(crate) used_bytes: u64,
    /// The global reserve, which ordinary writes cannot use.
    pub(crate) reserved_bytes: u64,
    pub(crate) size_bytes: u64,
}
