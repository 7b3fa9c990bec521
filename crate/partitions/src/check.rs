//! What there is to say about a table: its gaps, its overlaps and its other faults.

use serde::Serialize;

use super::{
    Existing, Instance, Label, Partition, Role, Verdict,
    disk::{DOS_SLOTS, Disk},
    space,
    types::{self, Purpose},
};

/// 65,535 sectors: the largest value of a 16-bit field, which many USB bridges report as their optimal I/O size.
pub(crate) const BOGUS_OPTIMAL_IO: u64 = 33_553_920;

/// Sectors that no partition uses.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Gap {
    /// The first sector.
    pub(crate) start: u64,
    /// The last sector.
    pub(crate) end: u64,
    /// The length in bytes.
    pub(crate) size_bytes: u64,
    /// Whether it lies inside the extended partition.
    pub(crate) in_extended: bool,
    /// Whether it has room for an aligned partition. The others are padding and boot records.
    pub(crate) usable: bool,
    /// Whether it would have room, but lies ahead of the first partition and is left to a boot loader.
    pub(crate) left_alone: bool,
}

/// Sectors that two partitions both claim.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
pub(crate) struct Overlap {
    /// The number of the partition that starts first.
    pub(crate) first: u32,
    /// The number of the other.
    pub(crate) second: u32,
    /// The first shared sector.
    pub(crate) start: u64,
    /// The last shared sector.
    pub(crate) end: u64,
}

/// The existing partitions, judged.
pub(super) fn existing(instance: &Instance, disk: &Disk) -> Vec<Partition> {
    let is_logical = |entry: &Existing| disk.label == Label::Dos && entry.number > DOS_SLOTS;
    // parted's output has no types, so there an extended partition shows only by what it holds.
    let is_extended = |entry: &Existing| match &entry.type_code {
        Some(code) => types::is_extended(code),
        None => {
            instance.existing.iter().any(|other| is_logical(other) && (entry.start..=entry.end).contains(&other.start))
        }
    };
    let holder =
        instance.existing.iter().find(|entry| disk.label == Label::Dos && !is_logical(entry) && is_extended(entry));
    let judge = |(index, entry): (usize, &Existing)| {
        let role = match holder {
            _ if is_logical(entry) => Role::Logical,
            Some(holder) if holder.number == entry.number => Role::Extended,
            _ => Role::Primary,
        };
        let mut partition = disk.partition(entry.number, role, entry.start, entry.end);
        partition.existing = Some(index);
        partition.name = entry.name.clone().unwrap_or_default();
        if role != Role::Extended {
            partition.description = entry.type_name();
            partition.purpose = Purpose::from_type_name(&partition.description);
        }
        if instance.rough {
            (partition.verdict, partition.aligned) = (Verdict::Unknown, false);
        } else if partition.verdict != Verdict::Aligned && partition.is_unformatted() {
            partition.verdict = Verdict::Harmless;
        }
        if let (Role::Logical, Some(holder)) = (role, holder) {
            partition.nearest_aligned_start = disk.nearest_aligned(entry.start, holder.start + 1);
        }
        partition
    };
    instance.existing.iter().enumerate().map(judge).collect()
}

pub(super) fn gaps(disk: &Disk, partitions: &[Partition]) -> Vec<Gap> {
    let has_room =
        |extent: &space::Extent| extent.on_grain(disk).1 > if extent.in_extended { disk.record_gap() } else { 0 };
    let first_boundary = disk.first.max(disk.record_room()).next_multiple_of(disk.grain);
    let gap = |extent: &space::Extent| Gap {
        start: extent.start,
        end: extent.stop - 1,
        size_bytes: disk.bytes(extent.stop - extent.start),
        in_extended: extent.in_extended,
        usable: has_room(extent),
        left_alone: !has_room(extent) && extent.stop <= disk.floor && first_boundary + disk.grain <= extent.stop,
    };
    space::extents(disk, partitions).iter().map(gap).collect()
}

/// Each partition is held against the earlier one that reaches furthest, so the list stays as short as the table.
pub(super) fn overlaps(partitions: &[Partition]) -> Vec<Overlap> {
    let in_order = space::in_disk_order(partitions);
    let overlap = |(at, second): (usize, &&Partition)| {
        let nests = |first: &Partition| {
            matches!((first.role, second.role), (Role::Extended, Role::Logical) | (Role::Logical, Role::Extended))
        };
        let first = in_order[..at].iter().filter(|first| !nests(first)).max_by_key(|first| first.end)?;
        let (start, end) = (second.start, first.end.min(second.end));
        (start <= end).then_some(Overlap { first: first.number, second: second.number, start, end })
    };
    in_order.iter().enumerate().filter_map(overlap).collect()
}

/// A way in which a table breaks the rules of its label.
pub(crate) enum Fault {
    Overlap(Overlap),
    /// This partition is not within the usable sectors.
    OutOfBounds(u32),
    /// This logical partition is not inside an extended one.
    OutsideExtended(u32),
    /// The logical partitions skip this number.
    NumberSkipped(u32),
}

/// `partitions` are in the order of their numbers. None may end past sector `last`.
pub(super) fn faults(disk: &Disk, last: u64, partitions: &[Partition]) -> Vec<Fault> {
    let mut faults: Vec<Fault> = overlaps(partitions).into_iter().map(Fault::Overlap).collect();
    let holder = space::extended(partitions);
    let mut next_logical = DOS_SLOTS + 1;
    for &Partition { number, start, end, role, .. } in partitions {
        if start < disk.first || end > last {
            faults.push(Fault::OutOfBounds(number));
        }
        if role == Role::Logical {
            if !holder.is_some_and(|holder| holder.start < start && end <= holder.end) {
                faults.push(Fault::OutsideExtended(number));
            }
            if number != next_logical {
                faults.push(Fault::NumberSkipped(next_logical));
            }
            next_logical = number + 1;
        }
    }
    faults
}
