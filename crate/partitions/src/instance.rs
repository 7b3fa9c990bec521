//! What the user describes: a disk, what is on it, and what is wanted.

use diskfit_core::{
    Size,
    assumption::Assumed,
    is_default, limits,
    size::{self, MIB},
    view::View,
};
use serde::{Deserialize, Serialize};

use super::{
    Amount, Label, PartitionType, amount,
    layer::{Layer, MOST_LAYERS},
    machine::facts::Machine,
    types,
};

/// A disk, the partitions that it has, what to change in them, and the ones to add.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Instance {
    /// The size of the whole disk.
    #[serde(deserialize_with = "amount::size_or_sectors")]
    pub disk: Size,
    /// The bytes in a logical sector: 512, the default, 1024, 2048 or 4096.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sector_size: Option<u64>,
    /// The bytes that the disk writes at once. If unknown, 4096 is assumed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub physical_sector_size: Option<u64>,
    /// The optimal I/O size that the device reports, in bytes. It only gives rise to advice.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub optimal_io_size: Option<u64>,
    /// The alignment offset that the device reports, in bytes. Every boundary lies this far past a multiple of the grain.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) alignment_offset: u64,
    /// The kind of partition table, gpt by default.
    #[serde(default)]
    pub label: Label,
    /// The distance between the boundaries that partitions should start on, 1 MiB by default.
    #[serde(default, skip_serializing_if = "Option::is_none", deserialize_with = "amount::optional_size_or_sectors")]
    pub grain: Option<Size>,
    /// How requests are placed.
    #[serde(default, skip_serializing_if = "is_default")]
    pub policy: Policy,
    /// The cylinder, for libvirt's policy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub geometry: Option<Geometry>,
    /// The header of the table that is on the disk.
    #[serde(default, skip_serializing_if = "is_default")]
    pub table: Table,
    /// The partitions that are on the disk.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::PARTITIONS }>")]
    pub existing: Vec<Existing>,
    /// What to do to them, ahead of the requests. Each partition may be named once.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::CHANGES }>")]
    pub changes: Vec<Change>,
    /// Lets requests use the space ahead of the first existing partition, where a boot loader may live.
    #[serde(default, skip_serializing_if = "is_default")]
    pub use_first_gap: bool,
    /// The partitions to add, in order.
    #[serde(default, deserialize_with = "limits::list::<_, _, { limits::PARTITIONS }>")]
    pub requests: Vec<Request>,
    /// What the paste calls the disk, such as `sda`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) name: Option<String>,
    /// What lsblk, df and LVM show of the machine that the disk is in.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) machine: Machine,
    /// The machine's other disks. Each has a `name`, and the fields that describe this disk and its table.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::PASTED_DISKS }>")]
    #[cfg_attr(feature = "schema", schemars(with = "Vec<serde_json::Value>"))]
    pub(crate) other_disks: Vec<Instance>,
    /// The file system that the answer is about, by its mount point or its volume. By default it is the one that is
    /// running out of room.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) volume: Option<String>,
    /// The paste shows no disk, but only file systems or LVM. `disk` is then no more than what those take.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) unlisted: bool,
    /// The disk is an image file, which is attached before the steps and cut after them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) image: bool,
    /// The positions were worked out from rounded figures, so no start is judged and no script is made.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) rough: bool,
    /// gpart calls the table corrupt, as it does once a disk is enlarged. `gpart recover` must run first.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) needs_recovery: bool,
    /// Its ids were left out and some of its names changed, as in a link. No command can then be written for it.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) ids_left_out: bool,
    /// What the paste did not state, and the user has not confirmed.
    #[serde(default, skip_serializing_if = "is_default")]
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
    /// An empty disk of `disk_bytes`, with 512-byte sectors and a grain of 1 MiB.
    pub fn new(disk_bytes: u64, label: Label, requests: impl IntoIterator<Item = Request>) -> Self {
        Self {
            disk: disk_bytes.into(),
            sector_size: None,
            physical_sector_size: None,
            optimal_io_size: None,
            alignment_offset: 0,
            label,
            grain: None,
            policy: Policy::default(),
            geometry: None,
            table: Table::default(),
            assumed: Assumed::default(),
            view: View::default(),
            existing: Vec::new(),
            changes: Vec::new(),
            use_first_gap: false,
            name: None,
            machine: Machine::default(),
            other_disks: Vec::new(),
            volume: None,
            unlisted: false,
            image: false,
            rough: false,
            needs_recovery: false,
            ids_left_out: false,
            guessed: Guessed::default(),
            requests: requests.into_iter().collect(),
        }
    }
}

impl Instance {
    pub(crate) fn sector_bytes(&self) -> u64 {
        self.sector_size.unwrap_or(512)
    }

    pub(crate) fn gpt_entries(&self) -> u32 {
        self.table.entries.unwrap_or(128)
    }

    pub(super) fn grain_bytes(&self) -> u64 {
        self.grain.as_ref().map_or(MIB, |grain| amount::bytes_of(grain, self.sector_bytes()))
    }

    pub(super) fn disk_bytes(&self) -> u64 {
        amount::bytes_of(&self.disk, self.sector_bytes())
    }

    /// Whether the size is in decimal units, as on the box that a disk is sold in.
    pub(super) fn has_nominal_size(&self) -> bool {
        let unit = self.disk.text().and_then(|text| size::unit_bytes(size::split_unit(text).1));
        unit.is_some_and(|unit| unit.is_multiple_of(1000))
    }

    /// Whether the disk is said to have no table. Options for a new gpt, such as its entries, do not count as one.
    pub(super) fn is_blank(&self) -> bool {
        self.existing.is_empty() && self.table.id.is_none() && self.table.disk_bytes.is_none() && !self.ids_left_out
    }

    pub(super) fn has_guessed_size(&self) -> bool {
        self.guessed.disk == Some(self.disk.bytes())
    }

    /// Whether there is a table on the disk to keep.
    pub(super) fn has_table(&self) -> bool {
        !self.existing.is_empty() || self.table != Table::default()
    }
}

/// The guesses that an answer must allow for. Removing an entry confirms that guess.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
pub(crate) struct Guessed {
    /// The bytes that the disk was taken to have. While `disk` is this, the real disk may be larger.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) disk: Option<u64>,
    /// Rows seem to be missing from `existing`, so room that looks free may not be.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) whole_table: bool,
    /// The paste showed no table, which does not prove that the disk is blank.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) blank: bool,
    /// The table is made up from lsblk, which does not show where partitions start.
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) order: bool,
}

/// A rule for placing requests.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Policy {
    /// Both ends on the grain, and never smaller than asked.
    #[default]
    Aligned,
    /// As libvirt's disk pool: the start as it comes and, on dos, the end on a cylinder.
    Libvirt,
}

/// A cylinder is heads × sectors per track × 512 bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Geometry {
    /// From 1 to 255, the default.
    pub heads: u64,
    /// From 1 to 63, the default.
    pub sectors_per_track: u64,
}

impl Default for Geometry {
    fn default() -> Self {
        Self { heads: 255, sectors_per_track: 63 }
    }
}

/// What is known of the header of an existing table.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Table {
    /// The disk's GUID on gpt, or its signature on dos, such as `0x418facc3`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub id: Option<String>,
    /// On gpt, the first sector that a partition may use.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub first_usable: Option<u64>,
    /// On gpt, the last one, if the table stops short of the end of the disk.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub last_usable: Option<u64>,
    /// On gpt, the number of entries, 128 by default.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub entries: Option<u32>,
    /// The size of the disk that the table was read from. With a smaller `disk`, the question is whether a copy fits.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub disk_bytes: Option<u64>,
}

/// A partition that is on the disk. On dos, numbers from 5 are logical partitions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Existing {
    /// Its number in the table, from 1.
    pub number: u32,
    /// Its first sector.
    pub start: u64,
    /// Its last sector.
    pub end: u64,
    /// Its type: a GUID on gpt, or a hexadecimal byte on dos.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    pub type_code: Option<String>,
    /// Its type in words, where the code is not known.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub description: Option<String>,
    /// Its name, on gpt.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// Its own GUID, on gpt.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub uuid: Option<String>,
    /// Its gpt attributes as sfdisk writes them, such as `RequiredPartition GUID:63`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub attributes: Option<String>,
    /// The boot flag of dos.
    #[serde(default, skip_serializing_if = "is_default")]
    pub bootable: bool,
    /// What it holds, from the outside in, as far as that is known.
    #[serde(default, skip_serializing_if = "Vec::is_empty", deserialize_with = "limits::list::<_, _, MOST_LAYERS>")]
    pub(crate) holds: Vec<Layer>,
}

impl Existing {
    /// A partition of which only the number and the first and last sectors are known.
    pub fn new(number: u32, start: u64, end: u64) -> Self {
        Self { number, start, end, ..Self::default() }
    }

    /// The type as the tool named it, or else by its code.
    pub(crate) fn type_name(&self) -> String {
        let from_code = |code: &str| types::words_for(code).map_or_else(|| format!("Type {code}"), str::to_owned);
        self.description.clone().or_else(|| self.type_code.as_deref().map(from_code)).unwrap_or_default()
    }
}

/// One change: `resize` with a `size` or `by`, `delete`, or `grow`.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Change {
    /// The number of the partition whose end is to move.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub resize: Option<u32>,
    /// The least that it must then hold. The rest is all the room after it that the requests leave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<Amount>,
    /// In place of `size`: the least that it must gain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub by: Option<Amount>,
    /// The logical volume that gets the room, if the partition holds several.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) volume: Option<String>,
    /// The number of the partition to delete.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub delete: Option<u32>,
    /// The file system that takes all the room in its reach, by its mount point or its volume.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) grow: Option<String>,
    /// With `grow`: the disks of its group that it may spread onto, beside those that it uses.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    #[serde(deserialize_with = "limits::list::<_, _, { limits::PASTED_DISKS }>")]
    pub(crate) onto: Vec<String>,
}

impl Change {
    /// Gives a partition a new size, and leaves its start where it is.
    pub fn resize(number: u32, size: Amount) -> Self {
        Self { resize: Some(number), size: Some(size), ..Self::default() }
    }

    /// Makes a partition larger by an amount.
    pub fn grow(number: u32, by: Amount) -> Self {
        Self { resize: Some(number), by: Some(by), ..Self::default() }
    }

    /// Deletes a partition.
    pub fn delete(number: u32) -> Self {
        Self { delete: Some(number), ..Self::default() }
    }

    pub(super) fn number(&self) -> Option<u32> {
        self.resize.or(self.delete)
    }
}

/// A partition to add.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Request {
    /// Its name. A gpt label stores up to 36 characters, and a dos label none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    /// What it is for, `linux` by default.
    #[serde(rename = "type", default, skip_serializing_if = "is_default")]
    pub partition_type: PartitionType,
    /// The least that it must hold.
    pub size: Amount,
}

impl Request {
    /// A Linux partition without a name.
    pub fn new(size: Amount) -> Self {
        Self { name: None, partition_type: PartitionType::default(), size }
    }
}
