//! What lsblk, df and LVM have shown of a machine. Nothing here is guessed, so listings can be merged in any order.

use diskfit_core::{is_default, limits};
use diskfit_listing::Rounded;
use serde::{Deserialize, Serialize};

/// A file system that is this full is running out of room.
const RUNNING_OUT_PERCENT: u8 = 80;

/// What blkid calls a device of a ZFS pool. A pool that df shows is given it too.
pub(crate) const ZFS: &str = "zfs_member";

/// The block devices of the machine that the disk is in.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Machine {
    /// In the order of their names.
    #[serde(skip_serializing_if = "is_default", deserialize_with = "limits::list::<_, _, { limits::PASTED_DISKS }>")]
    pub(crate) devices: Vec<Device>,
    /// The volume groups that `vgs` lists.
    #[serde(skip_serializing_if = "is_default", deserialize_with = "limits::list::<_, _, { limits::PASTED_DISKS }>")]
    pub(crate) groups: Vec<Group>,
    /// A listing had a row that was cut short or left out.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) is_cut: bool,
}

/// A disk, a partition, or a device that lies on those.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Device {
    /// As lsblk writes it: `sda1` or `vg-root`.
    pub(crate) name: String,
    /// What it is. Only lsblk gives this.
    #[serde(rename = "type", skip_serializing_if = "is_default")]
    pub(crate) kind: Option<DeviceKind>,
    /// The names of the devices that it lies on.
    #[serde(skip_serializing_if = "is_default", deserialize_with = "limits::list::<_, _, { limits::PASTED_DISKS }>")]
    pub(crate) on: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) size_bytes: Option<u64>,
    /// How far `size_bytes` may be off.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) rounding_bytes: u64,
    /// What it holds, as blkid calls that: `ext4`, `LVM2_member` and so on.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) holds: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) mount: Option<String>,
    /// The size that df shows.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) file_system_bytes: Option<u64>,
    /// How full its file system is, or for a thin pool its data.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) used_percent: Option<u8>,
    /// Its row of `pvs`.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) physical: Option<Physical>,
    /// The logical volume that it is.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) logical: Option<Logical>,
}

/// The kinds of block device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum DeviceKind {
    Disk,
    Part,
    Crypt,
    Lvm,
    Raid,
    /// Such as multipath or bcache.
    Other,
}

/// A physical volume of LVM.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Physical {
    /// Empty if it is in no group.
    pub(crate) group: String,
    pub(crate) size_bytes: Option<u64>,
    pub(crate) free_bytes: Option<u64>,
    /// How far the sizes may be off.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) rounding_bytes: u64,
}

/// A logical volume of LVM.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Logical {
    pub(crate) group: String,
    pub(crate) name: String,
    /// Unknown if only df names the volume.
    #[serde(rename = "type", skip_serializing_if = "is_default")]
    pub(crate) kind: Option<VolumeKind>,
    /// For a thin volume, the name of its pool.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) pool: Option<String>,
    /// `lvs` lists it. Unlike lsblk, that also lists the volumes that are not active.
    #[serde(skip_serializing_if = "is_default")]
    pub(crate) is_in_lvs: bool,
}

/// The kinds of logical volume.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum VolumeKind {
    Plain,
    Thin,
    Pool,
    /// A mirror, a RAID, a cache or a snapshot.
    Other,
}

/// A volume group of LVM.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Group {
    pub(crate) name: String,
    pub(crate) free_bytes: u64,
    /// The number of its physical volumes.
    pub(crate) members: Option<u32>,
}

impl Machine {
    pub(crate) fn is_empty(&self) -> bool {
        self.devices.is_empty() && self.groups.is_empty()
    }

    pub(crate) fn device(&self, name: &str) -> Option<&Device> {
        self.devices.iter().find(|device| device.name == name)
    }

    /// Adds a device, or completes the one of that name.
    pub(crate) fn add(&mut self, device: Device) {
        match self.devices.binary_search_by(|known| known.name.cmp(&device.name)) {
            Ok(at) => self.devices[at].complete(device),
            Err(at) => self.devices.insert(at, device),
        }
    }

    /// Adds what a later listing shows.
    pub(crate) fn merge(&mut self, later: Self) {
        later.devices.into_iter().for_each(|device| self.add(device));
        self.groups.retain(|group| later.groups.iter().all(|other| other.name != group.name));
        self.groups.extend(later.groups);
        self.is_cut |= later.is_cut;
    }
}

impl Device {
    pub(crate) fn named(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub(crate) fn size(&self) -> Option<Rounded> {
        Some(Rounded { bytes: self.size_bytes?, error: self.rounding_bytes })
    }

    pub(crate) fn with_size(self, size: Option<Rounded>) -> Self {
        Self { size_bytes: size.map(|size| size.bytes), rounding_bytes: size.map_or(0, |size| size.error), ..self }
    }

    pub(crate) fn is(&self, kind: DeviceKind) -> bool {
        self.kind == Some(kind)
    }

    pub(crate) fn has_signature(&self, signature: &str) -> bool {
        self.holds.as_deref() == Some(signature)
    }

    pub(crate) fn is_swap(&self) -> bool {
        self.has_signature("swap")
    }

    pub(crate) fn is_running_out(&self) -> bool {
        self.used_percent.is_some_and(|percent| percent >= RUNNING_OUT_PERCENT)
    }

    pub(crate) fn volume_kind(&self) -> Option<VolumeKind> {
        self.logical.as_ref()?.kind
    }

    /// Takes from another listing's row for this device what that adds. Of two sizes the more exact stays.
    pub(crate) fn complete(&mut self, other: Self) {
        let size = self.size().into_iter().chain(other.size()).min_by_key(|size| (size.error, size.bytes));
        (self.size_bytes, self.rounding_bytes) = (size.map(|size| size.bytes), size.map_or(0, |size| size.error));
        for below in other.on {
            if let Err(at) = self.on.binary_search(&below) {
                self.on.insert(at, below);
            }
        }
        self.kind = self.kind.or(other.kind);
        // lsblk knows what is on the device, and df only how it is mounted: `fuseblk` for NTFS.
        if self.holds.is_none() || (other.kind.is_some() && other.holds.is_some()) {
            self.holds = other.holds;
        }
        self.mount = self.mount.take().into_iter().chain(other.mount).min_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
        if other.file_system_bytes.is_some() || self.used_percent.is_none() {
            self.used_percent = other.used_percent;
        }
        self.file_system_bytes = other.file_system_bytes.or(self.file_system_bytes);
        self.physical = other.physical.or(self.physical.take());
        if other.logical.as_ref().is_some_and(|theirs| theirs.is_in_lvs) || self.logical.is_none() {
            self.logical = other.logical;
        }
    }
}

impl Physical {
    pub(crate) fn size(&self) -> Option<Rounded> {
        Some(Rounded { bytes: self.size_bytes?, error: self.rounding_bytes })
    }
}

impl Logical {
    /// From the name of its device, such as `vg-root`. A hyphen within either name is doubled there. It comes with
    /// any suffix that LVM gives an inner device, such as `tpool`.
    pub(crate) fn from_device_name(device: &str) -> Option<(Self, Option<String>)> {
        let marked = device.replace("--", "\0");
        let mut names = marked.split('-').map(|name| name.replace('\0', "-"));
        let (group, name) = (names.next()?, names.next()?);
        let is_volume = group != "luks" && group != "dm" && !group.is_empty() && !name.is_empty();
        is_volume.then(|| (Self { group, name, ..Self::default() }, names.next()))
    }

    /// As LVM's commands take it.
    pub(crate) fn path(&self) -> String {
        format!("{}/{}", self.group, self.name)
    }
}
