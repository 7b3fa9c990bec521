//! What the listed disks hold once they are full.

use crate::{
    device_use::DeviceUse,
    fill::Filling,
    ideal,
    pool::{Pool, Start},
    stripes::bound,
};

/// All figures are bytes.
pub(crate) struct Capacity {
    /// The file data in the pool when it is full.
    pub(crate) usable: u64,
    /// The part of that which is not stored yet and goes into new chunks.
    pub(crate) in_new_chunks: u64,
    /// The file data in the pool when it is full, after a full balance.
    pub(crate) balanced: u64,
    /// What the unallocated space would hold with tiny chunks and no metadata.
    pub(crate) ideal: u64,
    pub(crate) devices: Vec<DeviceUse>,
    /// The devices that have room left when the others are full, most room first.
    pub(crate) stranded_devices: Vec<usize>,
}

impl Capacity {
    pub(super) fn new(pool: &Pool) -> Self {
        let full = pool.full();
        let usable = full.as_ref().map_or(pool.stored, Filling::usable_bytes);
        let (ideal, left) = ideal::capacity(pool.data, pool.unallocated());
        let mut stranded_devices = bound::largest_first(&left);
        stranded_devices.retain(|&disk| left[disk] > pool.disks[disk].size / 1000);
        Self {
            usable,
            in_new_chunks: full.as_ref().map_or(0, Filling::new_chunk_bytes),
            balanced: if pool.start == Start::InUse { pool.balanced().usable_bytes() } else { usable },
            ideal,
            devices: DeviceUse::all(pool, full.as_ref()),
            stranded_devices,
        }
    }

    /// One figure of every device, added up.
    pub(crate) fn total(&self, figure: fn(&DeviceUse) -> u64) -> u64 {
        self.devices.iter().map(figure).sum()
    }
}
