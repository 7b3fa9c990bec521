//! Where one device's bytes go.

use serde::Serialize;

use crate::{
    fill::{Filling, Tally},
    pool::Pool,
};

/// One device's bytes when the pool is full. Its other figures add up to `size_bytes`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[non_exhaustive]
pub struct DeviceUse {
    /// The name, as given.
    pub name: Option<String>,
    /// The size, as given.
    pub size_bytes: u64,
    /// Data chunks that it already holds, with their redundancy.
    pub held_bytes: u64,
    /// Its share of new data.
    pub data_bytes: u64,
    /// Its share of that data's copies and parity.
    pub redundancy_bytes: u64,
    /// Metadata and system chunks, old and new.
    pub metadata_bytes: u64,
    /// What no chunk uses.
    pub stranded_bytes: u64,
    /// All of it, if the device is missing.
    pub missing_bytes: u64,
}

impl DeviceUse {
    /// `filling` is `None` for a pool that cannot be made.
    pub(super) fn all(pool: &Pool, filling: Option<&Filling<'_>>) -> Vec<Self> {
        let uses = pool.disks.iter().enumerate().map(|(i, disk)| {
            let Tally { data, redundancy, metadata } =
                filling.map_or_else(Tally::default, |filling| filling.tallies[i]);
            let if_present = |bytes: u64| if disk.missing { 0 } else { bytes };
            Self {
                name: None,
                size_bytes: disk.size,
                held_bytes: if_present(disk.used - disk.metadata),
                data_bytes: data,
                redundancy_bytes: redundancy,
                metadata_bytes: if_present(disk.metadata) + metadata,
                stranded_bytes: disk.unallocated() - data - redundancy - metadata,
                missing_bytes: disk.size - if_present(disk.size),
            }
        });
        uses.collect()
    }
}
