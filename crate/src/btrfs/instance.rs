//! A pool as the user describes it.

use serde::{Deserialize, Serialize};

use super::{
    Custom, Profile,
    plan::{Change, ChunkRun},
};
use crate::{Size, assumption::Assumed, limits, view::View};

/// A pool: empty, or in use if any device says how much of it is `used`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// In the order given to mkfs, which puts its first chunks on the last ones.
    #[serde(deserialize_with = "limits::list::<_, _, { limits::DEVICES }>")]
    pub devices: Vec<Device>,
    /// The profile of new data chunks. `single` if absent.
    #[serde(default)]
    pub data: Profile,
    /// The profile of metadata. If absent, dup on one device and raid1 on more, as mkfs chooses.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Profile>,
    /// Metadata to set aside, as a fraction of new data. 0.002 if absent; 0 leaves metadata as it is.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metadata_allowance: Option<f64>,
    /// The shape of the `custom` profile.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub custom: Option<Custom>,
    /// Follow Linux before 5.15, where raid0 needs two devices and raid10 four.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub before_5_15: bool,
    /// Data and metadata share their chunks.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub mixed: bool,
    /// The file data in a pool in use. Estimated from what the devices hold, if absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stored: Option<Size>,
    /// The profiles that stored data has, with the room left in their chunks.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, 10>")]
    pub(crate) data_chunks: Vec<DataChunks>,
    /// The room left in metadata chunks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) metadata_unused: Option<Size>,
    /// What the pool's own tools said was free.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reported: Option<Reported>,
    /// How far the devices' figures may be off in all, because a tool rounded them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) rounding: Option<Size>,
    /// What to do to the pool, in order. Only the solution's `plan` takes them into account.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::CHANGES }>")]
    pub(crate) changes: Vec<Change>,
    /// Which devices share each chunk, if `btrfs inspect-internal list-chunks` was pasted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::CHUNK_RUNS }>")]
    pub(crate) chunks: Vec<ChunkRun>,
    /// What was guessed when the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    pub(crate) assumed: Assumed,
    /// What the page was showing.
    #[serde(default, skip_serializing_if = "View::is_empty")]
    pub(crate) view: View,
}

impl Instance {
    /// A pool of these devices with this data profile, and defaults for the rest.
    pub fn new(devices: impl IntoIterator<Item = Device>, data: Profile) -> Self {
        Self { devices: devices.into_iter().collect(), data, ..Self::default() }
    }

    /// An empty pool of other devices, with this one's settings.
    pub(crate) fn with_devices(&self, devices: Vec<Device>) -> Self {
        let Self { data, metadata, metadata_allowance, custom, before_5_15, .. } = *self;
        Self { devices, data, metadata, metadata_allowance, custom, before_5_15, ..Self::default() }
    }

    pub(crate) fn is_in_use(&self) -> bool {
        self.devices.iter().any(|device| device.used.as_ref().is_some_and(|used| used.bytes() > 0))
    }

    /// The bytes in no chunk, on all devices that are present.
    pub(crate) fn unallocated(&self) -> u64 {
        let unallocated = |device: &Device| device.size.bytes().saturating_sub(Size::or_zero(&device.used));
        self.devices.iter().filter(|device| !device.missing).map(unallocated).fold(0, u64::saturating_add)
    }
}

/// A disk or partition in a pool.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Device {
    /// A label for the user.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// The number by which btrfs's commands name it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub devid: Option<u64>,
    /// The size that btrfs may use, without slack.
    pub size: Size,
    /// The bytes already allocated to chunks, as `btrfs filesystem show` gives them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub used: Option<Size>,
    /// The part of `used` that is metadata and system chunks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metadata: Option<Size>,
    /// The device has failed or is unplugged, so it offers no room.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub missing: bool,
}

impl Device {
    /// An empty device.
    pub fn new(size: impl Into<Size>) -> Self {
        Self { size: size.into(), ..Self::default() }
    }
}

/// A pool's data chunks of one profile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct DataChunks {
    pub(crate) profile: Profile,
    /// The room left in them.
    pub(crate) unused: Size,
}

/// Free space according to the pool's own tools.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Reported {
    /// `Avail` in `df`.
    pub(crate) df: Option<Size>,
    /// `Free (estimated)` in `btrfs filesystem usage`.
    pub(crate) estimated: Option<Size>,
    /// The pool's unallocated bytes at the time. Once an edit changes those, the figures are about another pool.
    pub(crate) unallocated: Size,
}
