//! What a table leaves free: extents and numbers.

use diskfit_core::{size::describe, sort, words::grouped};

use super::{
    Label, Partition, Refusal, Role,
    disk::{DOS_LAST_NUMBER, DOS_SLOTS, Disk},
};

/// Free sectors from `start` up to, but not including, `stop`.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub(super) start: u64,
    pub(super) stop: u64,
    pub(super) in_extended: bool,
    /// The boot record of the logical partition that follows is somewhere near `stop`.
    pub(super) before_logical: bool,
}

impl Extent {
    /// The part on the grain that new partitions can share, as its start and length. Inside an extended partition it
    /// includes the [`Disk::record_gap`] that each new partition has ahead of it.
    pub(super) fn on_grain(&self, disk: &Disk) -> (u64, u64) {
        let start = if self.in_extended {
            disk.boundary_from((self.start + disk.record_room()).max(disk.record_gap())) - disk.record_gap()
        } else {
            disk.boundary_from(self.start.max(disk.floor))
        };
        let stop = self.stop.saturating_sub(if self.before_logical { disk.record_room() } else { 0 });
        (start, disk.boundary_up_to(stop).saturating_sub(start))
    }
}

pub(super) fn in_disk_order(partitions: &[Partition]) -> Vec<&Partition> {
    let mut in_order: Vec<&Partition> = partitions.iter().collect();
    sort::by_key(&mut in_order, |partition| partition.start);
    in_order
}

pub(super) fn extended(partitions: &[Partition]) -> Option<&Partition> {
    partitions.iter().find(|partition| partition.role == Role::Extended)
}

/// The free extents, in disk order.
pub(super) fn extents(disk: &Disk, partitions: &[Partition]) -> Vec<Extent> {
    let in_order = in_disk_order(partitions);
    let holder = extended(partitions);
    let between = |mut start: u64, stop: u64, in_extended: bool| {
        let stop = stop.min(disk.last + 1);
        let mut extents = Vec::new();
        for partition in in_order.iter().filter(|p| !(in_extended && p.role == Role::Extended)) {
            let before_logical = in_extended && partition.role == Role::Logical;
            extents.push(Extent { start, stop: partition.start.min(stop), in_extended, before_logical });
            start = start.max(partition.end + 1);
        }
        extents.push(Extent { start, stop, in_extended, before_logical: false });
        extents.retain(|extent| extent.start < extent.stop);
        extents
    };
    let mut extents = between(disk.first, u64::MAX, false);
    if let Some(holder) = holder {
        let at = extents.partition_point(|extent| extent.start < holder.start);
        let after = extents.split_off(at);
        extents.extend(between(holder.start, holder.end + 1, true));
        extents.extend(after);
    }
    extents
}

/// The numbers that new partitions get, which are the ones that parted would give them.
pub(super) struct Numbers {
    /// The free slots, highest first.
    slots: Vec<u32>,
    next_logical: u32,
}

impl Numbers {
    pub(super) fn of(disk: &Disk, partitions: &[Partition]) -> Self {
        let mut taken = vec![false; disk.slots as usize + 1];
        let mut next_logical = DOS_SLOTS + 1;
        for partition in partitions {
            match partition.role {
                Role::Logical => next_logical = next_logical.max(partition.number + 1),
                _ => taken[partition.number as usize] = true,
            }
        }
        Self { slots: (1..=disk.slots).rev().filter(|&slot| !taken[slot as usize]).collect(), next_logical }
    }

    pub(super) fn slots_left(&self) -> usize {
        self.slots.len()
    }

    pub(super) fn logicals_left(&self) -> usize {
        (DOS_LAST_NUMBER + 1).saturating_sub(self.next_logical) as usize
    }

    pub(super) fn take(&mut self, role: Role) -> u32 {
        if role != Role::Logical {
            return self.slots.pop().expect("a partition is placed only while a slot is left");
        }
        self.next_logical += 1;
        self.next_logical - 1
    }
}

/// `out_of_entries` says that there is free space which no entry of the table can reach.
pub(super) fn refusal(disk: &Disk, request: usize, asked: Option<u64>, most: u64, out_of_entries: bool) -> Refusal {
    let asked_text = asked.map_or("The rest".into(), describe);
    let mut reason = match (asked, most) {
        (_, 0) => format!("{asked_text} was asked, and nothing more fits."),
        (Some(asked), _) if asked_text == describe(most) => {
            format!("{} bytes were asked, and at most {} would fit.", grouped(asked), grouped(most))
        }
        _ => format!("{asked_text} was asked, and at most {} would fit.", describe(most)),
    };
    if out_of_entries {
        reason += &match disk.label {
            Label::Gpt => format!(" All {} entries of the table are taken.", disk.slots),
            Label::Dos => format!(
                " No entry is left for the free space: dos has {DOS_SLOTS}, and logical partitions up to number \
                 {DOS_LAST_NUMBER} inside one extended partition."
            ),
        };
    }
    Refusal { request, reason, asked_bytes: asked, most_bytes: most }
}
