//! How far a partition can grow, if need be by deleting what is in its way and making that again further on.

use crate::{
    amount::Amount,
    change::furthest_stop,
    disk::Disk,
    instance::{Change, Instance, Request},
    label::Label,
    machine::stack::is_worth_taking,
    partition::Partition,
    role::Role,
    space,
    types::PartitionType,
};

/// Many a BIOS cannot load GRUB from further into a disk.
const BIOS_REACH_BYTES: u64 = 2 << 40;

/// All the room that a partition can take.
pub(crate) struct Reach {
    pub(crate) number: u32,
    pub(crate) bytes: u64,
    pub(crate) detour: Option<Detour>,
}

/// Partitions that can be deleted to let another grow. Swap, a BIOS boot partition and Windows's recovery partition can
/// all be filled again, and an extended partition holds nothing of its own.
pub(crate) struct Detour {
    /// What the growing partition can then have in all.
    pub(crate) most_bytes: u64,
    pub(crate) deleted: Vec<u32>,
    /// The partitions to make again.
    pub(crate) requests: Vec<Request>,
}

impl Reach {
    /// The changes and the requests that take the room.
    pub(crate) fn edits(&self) -> (Vec<Change>, Vec<Request>) {
        let (mut changes, requests) = self.detour.as_ref().map(Detour::edits).unwrap_or_default();
        changes.push(Change::resize(self.number, Amount::REST));
        (changes, requests)
    }
}

impl Detour {
    pub(crate) fn edits(&self) -> (Vec<Change>, Vec<Request>) {
        (self.deleted.iter().copied().map(Change::delete).collect(), self.requests.clone())
    }

    pub(crate) fn moves_only_swap(&self) -> bool {
        !self.requests.is_empty() && self.requests.iter().all(|request| request.partition_type == PartitionType::Swap)
    }

    /// What is in the way, such as `the swap`.
    pub(crate) fn obstacle(&self) -> &'static str {
        match &self.requests[..] {
            [] => "the empty extended partition",
            _ if self.moves_only_swap() => "the swap",
            [Request { partition_type: PartitionType::Recovery, .. }] => "the recovery partition",
            [_] => "the BIOS boot partition",
            _ => "the small partitions",
        }
    }
}

/// `None` unless the partition can gain enough to mention, by changes that can be carried out.
pub(crate) fn reach(
    instance: &Instance,
    disk: &Disk,
    partitions: &[Partition],
    partition: &Partition,
) -> Option<Reach> {
    // The room between rows is not free if rows that were left out may lie there.
    if partition.role == Role::Extended || partition.end > disk.reach || instance.guessed.whole_table {
        return None;
    }
    // Rounded figures allow only growpart, which moves nothing.
    let detour = detour(instance, disk, partitions, partition).filter(|_| !instance.rough);
    let in_place = disk.bytes(furthest_stop(disk, partitions, partition) - partition.start);
    let bytes = detour.as_ref().map_or(in_place, |detour| detour.most_bytes).saturating_sub(partition.size_bytes);
    is_worth_taking(bytes, disk.bytes(disk.sectors)).then_some(Reach { number: partition.number, bytes, detour })
}

/// `None` unless a detour gives the partition more than it can have without.
pub(crate) fn detour(instance: &Instance, disk: &Disk, partitions: &[Partition], grower: &Partition) -> Option<Detour> {
    let can_go = |partition: &Partition| {
        let boots_from_it = partition.existing.is_some_and(|index| instance.existing[index].bootable);
        match partition.type_to_make_again() {
            Some(PartitionType::BiosBoot) => disk.label == Label::Gpt && disk.bytes(disk.sectors) <= BIOS_REACH_BYTES,
            Some(PartitionType::Recovery) => !boots_from_it,
            kind => kind.is_some(),
        }
    };
    let extended_can_go = partitions.iter().filter(|partition| partition.role == Role::Logical).all(can_go);
    let behind = space::in_disk_order(partitions).into_iter().filter(|partition| partition.start > grower.end);
    let in_the_way: Vec<&Partition> =
        behind.take_while(|p| can_go(p) || (p.role == Role::Extended && extended_can_go)).collect();
    let last = in_the_way.last()?;
    let moved: Vec<(&Partition, PartitionType)> =
        in_the_way.iter().filter_map(|&partition| Some((partition, partition.type_to_make_again()?))).collect();
    let beyond: Vec<Partition> = partitions.iter().filter(|partition| partition.start > last.start).cloned().collect();
    let taken =
        moved.iter().map(|(p, _)| p.sectors.next_multiple_of(disk.grain)).fold(grower.start, u64::saturating_add);
    let most_bytes = disk.bytes(furthest_stop(disk, &beyond, grower).checked_sub(taken)?);
    // The padding round these partitions is not worth the trouble.
    let in_place = disk.bytes(furthest_stop(disk, partitions, grower) - grower.start);
    if most_bytes <= in_place + 4 * disk.bytes(disk.record_gap()) {
        return None;
    }
    let again = |&(partition, partition_type): &(&Partition, PartitionType)| Request {
        name: Some(partition.name.clone()).filter(|name| !name.is_empty()),
        partition_type,
        size: Amount::exactly(partition.size_bytes),
    };
    let deleted = in_the_way.iter().map(|partition| partition.number).collect();
    Some(Detour { most_bytes, deleted, requests: moved.iter().map(again).collect() })
}
