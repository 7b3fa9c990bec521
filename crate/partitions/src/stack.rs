//! The way from a partition to one file system in it, and the layer at which room is stuck.
//!
//! ```text
//! partition    |=============================|
//! LVM          |====================|   8 GiB    pvresize
//! volume       |==========|   6 GiB              lvextend
//! file system  |=====| 4 GiB                     resize2fs
//! ```
//!
//! Each layer takes room only from the one around it, so growing starts at the outermost one that has room to take.

use diskfit_core::{size::MIB, words::quoted};

use crate::{
    instance::Instance,
    layer::{Layer, LayerKind},
    partition::Partition,
    solution::{Level, Stack},
};

/// Less than this is headers and padding, whatever the size of the whole.
const LEAST_ROOM_BYTES: u64 = 32 * MIB;
/// df leaves out a file system's own tables. For ext4 that is up to 7% with the densest of mkfs's inode tables.
const FILE_SYSTEM_TABLES_PERCENT: u64 = 8;

/// Whether `room` in a disk, a partition or a volume of `whole` bytes is enough to mention.
pub(crate) fn is_worth_taking(room: u64, whole: u64) -> bool {
    room >= LEAST_ROOM_BYTES.max(whole / 100)
}

/// The room that `layer` could take from a container of `around` bytes.
fn room_for(layer: &Layer, around: Option<u64>) -> u64 {
    let (Some(around), Some(size)) = (around, layer.size_bytes) else { return 0 };
    let tables = if layer.is_container() { 0 } else { around / 100 * FILE_SYSTEM_TABLES_PERCENT };
    let room = around.saturating_sub(size);
    if is_worth_taking(room.saturating_sub(tables), around) { room } else { 0 }
}

/// The layers outside every volume, and each volume with the layers in it.
fn branches(layers: &[Layer]) -> (&[Layer], Vec<&[Layer]>) {
    let first_volume = layers.iter().position(|layer| layer.kind == LayerKind::Volume).unwrap_or(layers.len());
    let (outer, volumes) = layers.split_at(first_volume);
    (outer, volumes.chunk_by(|_, next| next.kind != LayerKind::Volume).collect())
}

/// Without a choice of the user's, room goes to a volume that its file system does not fill, or else to the root, or
/// else to the largest.
fn claim_to_room(volume: &[Layer]) -> (bool, bool, Option<u64>) {
    let size = volume[0].size_bytes;
    let inner = &volume[1..];
    let largest = size.or(inner.last().and_then(|layer| layer.size_bytes));
    (inner.iter().any(|layer| room_for(layer, size) > 0), inner.iter().any(|layer| layer.root), largest)
}

impl Stack {
    /// `partition` is an existing one, before any change.
    pub(crate) fn new(instance: &Instance, partition: &Partition) -> Self {
        let listed = partition.existing.map_or(&[][..], |index| &instance.existing[index].holds);
        let from_type: Vec<Layer> = Layer::from_description(&partition.description).into_iter().collect();
        let (outer, mut volumes) = branches(if listed.is_empty() { &from_type } else { listed });
        let wish = instance.changes.iter().find(|change| change.resize == Some(partition.number));
        let asked = wish.and_then(|change| change.volume.as_ref());
        let is_asked = |volume: &[Layer]| asked.is_some() && volume[0].name.as_ref() == asked;
        volumes.retain(|volume| is_asked(volume) || volume.iter().all(|layer| layer.kind != LayerKind::Swap));
        let chosen = volumes.iter().rev().max_by_key(|volume| (is_asked(volume), claim_to_room(volume)));

        let (mut around, mut free) = (Some(partition.size_bytes), None);
        let level = |layer: &Layer| {
            let room_bytes = match layer.kind {
                LayerKind::Volume => free.filter(|&free| is_worth_taking(free, partition.size_bytes)).unwrap_or(0),
                _ => room_for(layer, around),
            };
            around = if layer.kind == LayerKind::Volume { layer.size_bytes } else { layer.size_bytes.or(around) };
            free = layer.free_bytes;
            Level { title: title(layer), size_bytes: layer.size_bytes, room_bytes, layer: layer.clone() }
        };
        // Free room in a group shows even if its volumes are not listed.
        let unnamed = [Layer::new(LayerKind::Volume, None)];
        let lacks_volume = outer.last().is_some_and(|layer| layer.kind == LayerKind::Lvm);
        let volume = chosen.copied().unwrap_or(if lacks_volume { &unnamed } else { &[] });
        Self {
            number: partition.number,
            size_bytes: partition.size_bytes,
            levels: outer.iter().chain(volume).map(level).collect(),
            volumes: volumes.iter().filter_map(|volume| volume[0].name.clone()).collect(),
            volume: volume.first().and_then(|layer| layer.name.clone()),
            is_listed: !listed.is_empty(),
        }
    }

    /// The room that the file system would gain with no change to the partition.
    pub(crate) fn room_bytes(&self) -> u64 {
        self.levels.iter().map(|level| level.room_bytes).sum()
    }

    /// The outermost level that has room to take, or may have: a listing without pvs does not show whether LVM
    /// spans its partition.
    pub(crate) fn first_to_grow(&self) -> Option<usize> {
        let may_have_room = |at: usize| {
            let Level { layer, room_bytes, .. } = &self.levels[at];
            let volume_has_room = self.levels.get(at + 1).is_some_and(|volume| volume.room_bytes > 0);
            let is_unmeasured = layer.kind == LayerKind::Lvm && layer.size_bytes.is_none();
            *room_bytes > 0 || (is_unmeasured && (volume_has_room || (self.is_listed && layer.free_bytes.is_none())))
        };
        (0..self.levels.len()).find(|&at| may_have_room(at))
    }

    /// `partition 3`, or `volume “root” of partition 3`.
    pub(crate) fn place(&self) -> String {
        let volume = self.volume.as_deref().map(|name| format!("volume {} of ", quoted(name)));
        format!("{}partition {}", volume.unwrap_or_default(), self.number)
    }

    pub(crate) fn is_swap(&self) -> bool {
        matches!(&self.levels[..], [level] if level.layer.kind == LayerKind::Swap)
    }
}

fn title(layer: &Layer) -> String {
    let kind = match layer.kind {
        LayerKind::Luks => "LUKS encryption",
        LayerKind::Lvm => "LVM",
        LayerKind::Volume => "Volume",
        LayerKind::Ext4 => "ext4",
        LayerKind::Xfs => "XFS",
        LayerKind::Btrfs => "btrfs",
        LayerKind::Ntfs => "NTFS",
        LayerKind::Swap => "Swap",
        LayerKind::FileSystem => "File system",
        LayerKind::Other => return layer.name.clone().unwrap_or_else(|| "Other contents".into()),
    };
    layer.name.as_deref().map_or_else(|| kind.into(), |name| format!("{kind} {}", quoted(name)))
}
