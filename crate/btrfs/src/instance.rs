//! A pool as the user describes it.

use diskfit_core::{
    Size,
    assumption::Assumed,
    limits,
    size::{self, MIB},
    view::View,
    words::Units,
};
use serde::{Deserialize, Serialize};

use super::{Custom, Profile};
use crate::{
    change::Change,
    chunk_run::ChunkRun,
    condition::{Balance, EmptyChunks, Errors, Failure, Fingerprint, Kernel, Mount, Operation},
    overview::Overview,
    profile::Shape,
};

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
    /// The metadata in them, which no balance frees.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) metadata_used: Option<Size>,
    /// Every profile that metadata and system chunks have, if they have several.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, 10>")]
    pub(crate) metadata_profiles: Vec<Profile>,
    /// The profiles of the system chunks that hold something, unless that is just the profile of metadata.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, 10>")]
    pub(crate) system_profiles: Vec<Profile>,
    /// Chunks that are left over in other profiles, and hold nothing.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, 30>")]
    pub(crate) empty_chunks: Vec<EmptyChunks>,
    /// The part of `metadata_unused` that btrfs keeps for emergencies. Estimated if absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) global_reserve: Option<Size>,
    /// Space at the ends of the devices that the pool was never grown into. It is no part of their sizes.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) slack: Option<Size>,
    /// Lead with GiB and TiB. If absent, the units follow the devices' sizes.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) binary_units: bool,
    /// What the pool's own tools said was free.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) reported: Option<Reported>,
    /// How far the devices' figures may be off in all, because a tool rounded them.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) rounding: Option<Size>,
    /// The release of Linux that runs the pool.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) kernel: Option<Kernel>,
    /// How it is mounted, if that is known.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) mount: Option<Mount>,
    /// The balance that has not ended, if one is known of.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) balance: Option<Balance>,
    /// The replace or removal that was under way when the output was made. No plan is offered until it ends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) running: Option<Operation>,
    /// The pool is on zoned devices, for which no plan is offered.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) zoned: bool,
    /// The log shows a mount with a disk missing, and every disk is back. Its copies may be stale.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) was_degraded: bool,
    /// It was mounted with `nodatacow` or `nodatasum`, so a scrub cannot tell which copy of a file is the good one.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) no_checksums: bool,
    /// A swap file on it is in use.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) swap_file: bool,
    /// The kernel's log was pasted with it.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) log_read: bool,
    /// By this a plan's script knows the pool.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) fingerprint: Option<Fingerprint>,
    /// This is what a plan would leave, and not a pool that was measured.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) hypothetical: bool,
    /// The paste does not say how full the chunks are. They count as full, so more may fit.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) fill_unknown: bool,
    /// The errors that were pasted with it.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, 20>")]
    pub(crate) failures: Vec<Failure>,
    /// What to do to the pool, in order. Only the solution's `plan` takes them into account.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::CHANGES }>")]
    pub changes: Vec<Change>,
    /// Which devices share each chunk, if `btrfs inspect-internal list-chunks` was pasted.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::CHUNK_RUNS }>")]
    pub(crate) chunks: Vec<ChunkRun>,
    /// What a paste says of the pool as a whole, if it lists no devices. The answer is then partial.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) overview: Option<Overview>,
    /// What the paste did not state, and the user has not confirmed.
    #[serde(default, skip_serializing_if = "diskfit_core::is_default")]
    pub(crate) guessed: Guessed,
    /// Notes on how the instance was read from text.
    #[serde(default, skip_serializing_if = "Assumed::is_empty")]
    #[doc(hidden)]
    pub assumed: Assumed,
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
    #[doc(hidden)]
    pub fn with_devices(&self, devices: Vec<Device>) -> Self {
        let Self { data, metadata, metadata_allowance, custom, before_5_15, .. } = *self;
        Self { devices, data, metadata, metadata_allowance, custom, before_5_15, ..Self::default() }
    }

    pub(crate) fn is_in_use(&self) -> bool {
        self.devices.iter().any(|device| device.used.as_ref().is_some_and(|used| used.bytes() > 0))
    }

    /// Whether its figures come from btrfs's output, and were not typed.
    pub(crate) fn is_measured(&self) -> bool {
        let is_described = self.stored.is_some() || !self.data_chunks.is_empty() || self.fill_unknown;
        self.is_in_use() && is_described && !self.hypothetical
    }

    /// The profile of metadata, with mkfs's choice where none is given.
    pub(crate) fn metadata_profile(&self) -> Profile {
        let usual = if self.devices.len() > 1 { Profile::Raid1 } else { Profile::Dup };
        if self.mixed { self.data } else { self.metadata.unwrap_or(usual) }
    }

    /// The profiles that stored data has. An empty pool has only the one that it will write.
    pub(crate) fn held_data_profiles(&self) -> Vec<Profile> {
        let holds_data = self.is_in_use() || self.unlisted().is_some();
        if !holds_data || self.data_chunks.is_empty() {
            return vec![self.data];
        }
        self.data_chunks.iter().map(|chunks| chunks.profile).collect()
    }

    /// The profiles that metadata and system chunks have.
    pub(crate) fn held_metadata_profiles(&self) -> Vec<Profile> {
        if self.metadata_profiles.is_empty() { vec![self.metadata_profile()] } else { self.metadata_profiles.clone() }
    }

    pub(crate) fn shape(&self, profile: Profile) -> Shape {
        Shape::new(profile, self.custom, self.before_5_15)
    }

    /// A device's name for use in a sentence.
    pub(crate) fn name_of(&self, index: usize) -> String {
        let name = self.devices[index].name.clone().filter(|name| !name.is_empty());
        name.unwrap_or_else(|| format!("Disk {}", index + 1))
    }

    /// The devices that `word` names: by name or path, by devid, or as `missing`. In a pool without devids, a number
    /// is a place in the list, from 1.
    pub(crate) fn devices_called(&self, word: &str) -> Vec<usize> {
        let name = word.strip_prefix("/dev/mapper/").or(word.strip_prefix("/dev/")).unwrap_or(word);
        let has_devids = self.devices.iter().any(|device| device.devid.is_some());
        let is_called = |&index: &usize| {
            let device = &self.devices[index];
            let number = if has_devids { device.devid } else { Some(index as u64 + 1) };
            let names = [device.name.clone(), number.map(|n| n.to_string()), device.missing.then(|| "missing".into())];
            names.iter().flatten().any(|own| own == word || own == name)
        };
        (0..self.devices.len()).filter(is_called).collect()
    }

    /// How many new disks the changes bring.
    pub(crate) fn disks_brought(&self) -> usize {
        self.changes.iter().filter(|change| change.add.is_some() || change.replace.is_some()).count()
    }

    /// The units that the user gave: those of the paste, or else of most sizes. A bare number counts as binary if it
    /// is a whole number of MiB, which no disk's size in decimal units is.
    pub(crate) fn units(&self) -> Units {
        let is_binary = |size: &Size| {
            let unit = size.text().and_then(|text| size::unit_bytes(size::split_unit(text).1));
            unit.filter(|&unit| unit > 1).map_or(size.bytes().is_multiple_of(MIB), u64::is_power_of_two)
        };
        let sizes = || self.devices.iter().map(|device| &device.size).filter(|size| size.bytes() > 0);
        let most_are_binary = 2 * sizes().filter(|size| is_binary(size)).count() > sizes().count();
        if self.binary_units || most_are_binary { Units::Binary } else { Units::Decimal }
    }

    /// What the tools said was free, unless an edit has made this another pool.
    pub(crate) fn current_report(&self) -> Option<&Reported> {
        let has_its_profile = self.data_chunks.is_empty() || self.data_chunks.iter().any(|c| c.profile == self.data);
        self.reported.as_ref().filter(|reported| has_its_profile && reported.unallocated.bytes() == self.unallocated())
    }

    /// Whether `data` is only the likeliest of the profiles that the figures allow.
    pub(crate) fn is_profile_guessed(&self) -> bool {
        self.guessed.data == Some(self.data)
    }

    /// The pool's totals, if they are all that is known because the paste did not list its disks.
    pub(crate) fn unlisted(&self) -> Option<&Overview> {
        if self.devices.is_empty() { self.overview.as_ref() } else { None }
    }

    pub(crate) fn has_missing_disk(&self) -> bool {
        self.devices.iter().any(|device| device.missing) || self.unlisted().is_some_and(|overview| overview.missing)
    }

    /// The bytes in no chunk, on all devices that are present.
    pub(crate) fn unallocated(&self) -> u64 {
        let unallocated = |device: &Device| device.size.bytes().saturating_sub(Size::or_zero(&device.used));
        self.devices.iter().filter(|device| !device.missing).map(unallocated).fold(0, u64::saturating_add)
    }
}

/// The guesses that an answer must allow for. Removing an entry confirms that guess.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Guessed {
    /// The profile that was guessed. While `data` is this, every profile that fits the figures is judged.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) data: Option<Profile>,
    /// Which disk is missing was told from the sizes, so commands look its devid up.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) missing: bool,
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
    /// The size that btrfs may use, without slack. It is 0 for a missing device whose size is not known.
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
    /// The profiles of the chunks on it, if the pool has several for data or for metadata.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, 10>")]
    pub(crate) profiles: Vec<Profile>,
    /// It went missing while the pool was mounted, so Linux still lists it under its path.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) dropped: bool,
    /// The physical disk below it, if `lsblk` shows that another member lies there too.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) drive: Option<String>,
    /// The log shows that it missed writes, or that a copy on it was bad.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub(crate) stale: bool,
    /// The errors that btrfs has counted on it, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) errors: Option<Errors>,
    /// Its part of the pool's `slack`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) slack: Option<Size>,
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
    /// The file data in them, if the paste says.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) stored: Option<Size>,
}

impl DataChunks {
    pub(crate) fn new(profile: Profile, unused: impl Into<Size>) -> Self {
        Self { profile, unused: unused.into(), stored: None }
    }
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
