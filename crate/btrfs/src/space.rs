//! Where the space went: every raw byte of a pool, down to what can still be written.

use diskfit_core::{Size, limits};
use serde::Serialize;

use crate::{
    Instance,
    device_use::DeviceUse,
    pool::{Pool, Start},
};

/// The parts of a pool, once it is full. They add up to `total_bytes`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct Space {
    /// The size of all devices, with their slack.
    pub total_bytes: u64,
    /// The ends of devices that the pool was never grown into.
    pub slack_bytes: u64,
    /// Devices that are missing.
    pub missing_bytes: u64,
    /// Unallocated space that no chunk can use.
    pub stranded_bytes: u64,
    /// Metadata and system chunks with their copies, and what is set aside for more.
    pub metadata_bytes: u64,
    /// Copies and parity, of the stored data and of what still fits.
    pub redundancy_bytes: u64,
    /// The stored data, counted once.
    pub stored_bytes: u64,
    /// Room in data chunks of a profile that is no longer written.
    pub idle_bytes: u64,
    /// Room for data that full metadata or lost data keeps from being written.
    pub blocked_bytes: u64,
    /// What can be written into the present chunks.
    pub chunk_room_bytes: u64,
    /// What can be written into new chunks.
    pub new_chunk_bytes: u64,
}

impl Space {
    /// `free` is the data that fits, `new_chunks` of it in new chunks. `is_blocked` means that nothing can be written.
    pub(super) fn new(
        instance: &Instance,
        pool: &Pool,
        devices: &[DeviceUse],
        free: u64,
        new_chunks: u64,
        is_blocked: bool,
    ) -> Self {
        let raw: u64 = pool.disks.iter().map(|disk| disk.size).sum();
        let in_use = pool.start == Start::InUse;
        let slack = if in_use { Size::or_zero(&instance.slack).min(limits::TOTAL - raw) } else { 0 };
        let total = |figure: fn(&DeviceUse) -> u64| devices.iter().map(figure).sum::<u64>();
        let idle = instance.data_chunks.iter().filter(|chunks| in_use && chunks.profile != pool.data.profile);
        // Where the stored data is only estimated, the estimate has taken all that is allocated for data.
        let unstated = if in_use && instance.stored.is_some() { pool.unstated_metadata() } else { 0 };

        // Each part takes no more than is left, so they add up even if the instance's figures contradict each other.
        let mut left = raw;
        let mut take = |bytes: u64| {
            let taken = bytes.min(left);
            left -= taken;
            taken
        };
        let missing_bytes = take(total(|device| device.missing_bytes));
        let stranded_bytes = take(total(|device| device.stranded_bytes));
        let room = take(free);
        let stored_bytes = take(pool.stored);
        let metadata_bytes = take(total(|device| device.metadata_bytes) + unstated);
        let idle_bytes = take(idle.map(|chunks| chunks.unused.bytes()).sum());
        let writable = if is_blocked { 0 } else { room };
        let new_chunk_bytes = if in_use { new_chunks.min(writable) } else { writable };
        Self {
            total_bytes: raw + slack,
            slack_bytes: slack,
            missing_bytes,
            stranded_bytes,
            metadata_bytes,
            redundancy_bytes: left,
            stored_bytes,
            idle_bytes,
            blocked_bytes: room - writable,
            chunk_room_bytes: writable - new_chunk_bytes,
            new_chunk_bytes,
        }
    }
}
