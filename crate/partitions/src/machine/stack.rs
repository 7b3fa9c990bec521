//! The way from a partition or a disk to one file system, and the layers at which room is stuck.
//!
//! ```text
//! partition    |=============================|  20 GiB    the script, or growpart
//! LVM          |====================|   8 GiB             pvresize
//! volume       |==========|   6 GiB                       lvextend
//! file system  |=====| 4 GiB                              resize2fs
//! ```
//!
//! Each layer takes room only from the one around it, so growing starts at the outermost one that has room to take.

use diskfit_core::size::MIB;
use serde::Serialize;

use super::facts::VolumeKind;
use crate::layer::LayerKind;

/// Less than this is headers and padding, whatever the size of the whole.
const LEAST_ROOM_BYTES: u64 = 32 * MIB;

/// The share of a group's free room that is taken if it has a thin pool. The rest stays for the pool's metadata, which
/// needs about a thousandth of the data, twice over.
pub(crate) const PERCENT_BESIDE_A_POOL: u64 = 98;

/// Whether `room` in a disk, a partition or a volume of `whole` bytes is enough to mention.
pub(crate) fn is_worth_taking(room: u64, whole: u64) -> bool {
    room >= LEAST_ROOM_BYTES.max(whole / 100)
}

/// The layers through which room reaches a file system.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Stack {
    /// The number of the partition that it starts from, if that is one of the open disk.
    pub(crate) number: Option<u32>,
    /// From the outside in. The first is the partition or the disk.
    pub(crate) levels: Vec<Level>,
    /// The name of the file system, if one is known and chosen.
    pub(crate) file_system: Option<String>,
    /// The file systems that could get the room, if there are several.
    pub(crate) candidates: Vec<String>,
    /// The name of the device that it starts from, if that is known.
    #[serde(skip)]
    pub(crate) base: Option<String>,
    /// The path of that device, if a listing has named it.
    #[serde(skip)]
    pub(crate) path: Option<String>,
    /// The disk that it starts on.
    #[serde(skip)]
    pub(crate) disk: Option<String>,
    #[serde(skip)]
    pub(crate) mount: Option<String>,
    #[serde(skip)]
    pub(crate) extents: Extents,
    /// The disks that the volume would use, and does not yet.
    #[serde(skip)]
    pub(crate) new_disks: Vec<String>,
    /// The group has a thin pool, for whose metadata some room must stay free.
    #[serde(skip)]
    pub(crate) keeps_reserve: bool,
}

/// Where in its group a volume may take room.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Extents {
    /// On the stack's own physical volume, and on those with these paths.
    Listed(Vec<String>),
    /// On the group's only physical volume, whichever that is.
    Anywhere,
    /// On the physical volumes that it already uses, which the paste does not show.
    Own,
}

/// One layer of a stack.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Level {
    /// Such as `ext4`.
    pub(crate) title: String,
    /// Its size now, if that is known.
    pub(crate) size_bytes: Option<u64>,
    /// The room that it could take from the layer around it, and has not.
    pub(crate) room_bytes: u64,
    #[serde(skip)]
    pub(crate) stage: Stage,
}

/// What a level is. Pools and volumes are named as `group/name`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Stage {
    /// The partition, the disk, or a device such as a RAID below which nothing is modelled.
    Base,
    /// With the name under which it is open, if that is known.
    Luks(Option<String>),
    /// A physical volume, with the name of its group if that is known.
    Physical(Option<String>),
    Pool(String),
    Volume(String, Option<VolumeKind>),
    /// The paste names no volume of the group.
    UnknownVolume,
    Contents(LayerKind),
}

impl Level {
    /// Whether it takes its room from the free room of a group.
    pub(crate) fn takes_extents(&self) -> bool {
        match self.stage {
            Stage::Volume(_, kind) => kind != Some(VolumeKind::Thin),
            Stage::Pool(_) | Stage::UnknownVolume => true,
            _ => false,
        }
    }
}

impl Stack {
    /// What the partition can gain.
    pub(crate) fn partition_room(&self) -> u64 {
        self.levels[0].room_bytes
    }

    /// What the file system gains from all the room in reach.
    pub(crate) fn most_gain(&self) -> u64 {
        self.gain(self.partition_room(), true)
    }

    /// What the file system gains once the partition has gained `from_partition`. Unless it `takes_all`, the volume
    /// gains just that, and leaves the room that its group had before.
    pub(crate) fn gain(&self, from_partition: u64, takes_all: bool) -> u64 {
        let mut room = from_partition;
        for level in &self.levels[1..] {
            room = room.saturating_add(level.room_bytes);
            if !takes_all && matches!(level.stage, Stage::Pool(_) | Stage::Volume(..) | Stage::UnknownVolume) {
                room = from_partition;
            } else if self.keeps_reserve && level.takes_extents() {
                room = room / 100 * PERCENT_BESIDE_A_POOL;
            }
        }
        room
    }

    /// The outermost level inside the partition that has room to take, or may have: without pvs, nothing shows whether
    /// LVM spans its partition.
    pub(crate) fn first_to_grow(&self) -> Option<usize> {
        let may_have_room = |at: usize| {
            let Level { stage, size_bytes, room_bytes, .. } = &self.levels[at];
            let volume_has_room = self.levels.get(at + 1).is_some_and(|volume| volume.room_bytes > 0);
            *room_bytes > 0 || (matches!(stage, Stage::Physical(_)) && size_bytes.is_none() && volume_has_room)
        };
        (1..self.levels.len()).find(|&at| may_have_room(at))
    }

    /// Whether the paste gives the size of every level, so that no room can be stuck unseen.
    pub(crate) fn is_measured(&self) -> bool {
        self.levels.iter().all(|level| level.size_bytes.is_some())
    }

    /// Whether the user must say which of several file systems gets the room.
    pub(crate) fn needs_a_choice(&self) -> bool {
        self.file_system.is_none() && !self.candidates.is_empty()
    }

    fn holds(&self, kind: LayerKind) -> bool {
        self.levels.last().is_some_and(|level| level.stage == Stage::Contents(kind))
    }

    /// Whether it is swap with nothing between that and the partition.
    pub(crate) fn is_swap(&self) -> bool {
        self.levels.len() == 2 && self.holds(LayerKind::Swap)
    }
}
