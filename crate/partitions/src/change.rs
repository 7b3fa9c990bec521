//! Grows, shrinks and deletes existing partitions.
//!
//! Only ends move, never starts, so no data has to be copied, and the order of the changes does not matter. Deletions
//! are made first. Then each end may go as far as the next partition's start:
//!
//! ```text
//! before   |  1  |    2    | 3 swap |      free      |
//! after    |  1  |    2                     | 3 swap |    delete 3, resize 2 to the rest, request swap
//! ```

use diskfit_core::{size::describe, sort, words::listed};

use super::{
    Action, Change, Changed, Instance, Label, Partition, RefusedChange, Role,
    disk::{DOS_SLOTS, Disk},
    machine::stack::Stack,
    space,
};

/// The existing partitions after the changes, still under their old numbers, and the changes that cannot be made.
pub(super) fn apply(instance: &Instance, disk: &Disk, before: &[Partition]) -> (Vec<Partition>, Vec<RefusedChange>) {
    let mut refused = Vec::new();
    let is_deleted = |p: &Partition| instance.changes.iter().any(|change| change.delete == Some(p.number));
    let mut partitions: Vec<Partition> = before.iter().filter(|p| !is_deleted(p)).cloned().collect();
    let logicals: Vec<u32> = partitions.iter().filter(|p| p.role == Role::Logical).map(|p| p.number).collect();
    if let Some(holder) = space::extended(before).filter(|holder| is_deleted(holder) && !logicals.is_empty()) {
        let change =
            instance.changes.iter().position(|change| change.delete == Some(holder.number)).unwrap_or_default();
        let reason = format!("Partition {} cannot be deleted while it holds {}.", holder.number, listed(logicals));
        refused.push(RefusedChange { change, reason, most_bytes: None });
        partitions.push(holder.clone());
    }
    let most: Vec<u64> = partitions.iter().map(|p| disk.bytes(furthest_stop(disk, &partitions, p) - p.start)).collect();
    partitions.iter_mut().zip(most).for_each(|(partition, most)| partition.most_bytes = Some(most));

    // Each resize as its index, the partition's place, and the sectors wanted unless that is the rest.
    let mut resizes: Vec<(usize, usize, Option<u64>)> = Vec::new();
    for (index, change) in instance.changes.iter().enumerate() {
        let at = partitions.iter().position(|partition| change.resize == Some(partition.number));
        resizes.extend(at.map(|at| (index, at, wanted_sectors(disk, change, partitions[at].sectors))));
    }
    // The extended partition comes last, since it must hold the logical ones as they end up.
    sort::by_key(&mut resizes, |&(_, at, _)| partitions[at].role == Role::Extended);
    // If the extended partition is given a size, a logical one that asks for the rest stops at that new end.
    let holder_stop = resizes.last().filter(|&&(_, at, _)| partitions[at].role == Role::Extended);
    let holder_stop = holder_stop.and_then(|&(_, at, wanted)| Some(partitions[at].start + wanted?));
    for (change, at, wanted) in resizes {
        let partition = &partitions[at];
        let limit = holder_stop.filter(|_| partition.role == Role::Logical && wanted.is_none());
        let limit = limit.map(|stop| stop.next_multiple_of(disk.grain)).filter(|&stop| stop > partition.end);
        match new_stop(instance, disk, &partitions, partition, wanted) {
            Ok(stop) => move_end(disk, &mut partitions, at, stop.min(limit.unwrap_or(stop))),
            Err((reason, most_bytes)) => refused.push(RefusedChange { change, reason, most_bytes }),
        }
    }
    sort::by_key(&mut refused, |refusal| refusal.change);
    (partitions, refused)
}

/// The sectors that a resize asks for a partition that has `sectors` now, or `None` for the rest.
pub(super) fn wanted_sectors(disk: &Disk, change: &Change, sectors: u64) -> Option<u64> {
    let amount = change.size.as_ref().or(change.by.as_ref())?;
    let bytes = amount.bytes(disk.usable_grains(), disk.bytes(disk.grain), disk.sector_bytes)?;
    Some(bytes.div_ceil(disk.sector_bytes) + if change.by.is_some() { sectors } else { 0 })
}

/// The partition that stands in the way of this one's end.
pub(super) fn obstacle<'a>(partitions: &'a [Partition], partition: &Partition) -> Option<&'a Partition> {
    let can_block = |other: &&Partition| other.role != Role::Logical || partition.role == Role::Logical;
    partitions.iter().filter(|other| other.start > partition.start).filter(can_block).min_by_key(|other| other.start)
}

/// The sector after the last one that the partition could have. It is never less than now, unless the partition runs
/// past the end of the disk.
pub(super) fn furthest_stop(disk: &Disk, partitions: &[Partition], partition: &Partition) -> u64 {
    let ahead_of =
        |next: &Partition| next.start.saturating_sub(if next.role == Role::Logical { disk.record_room() } else { 0 });
    let stop = obstacle(partitions, partition).map_or(u64::MAX, ahead_of).min(disk.last + 1) / disk.grain * disk.grain;
    if partition.end > disk.reach && stop > partition.start { stop } else { stop.max(partition.end + 1) }
}

/// The sector after the partition's new end, or why it cannot have this size, with the most that it can.
fn new_stop(
    instance: &Instance,
    disk: &Disk,
    partitions: &[Partition],
    partition: &Partition,
    wanted: Option<u64>,
) -> Result<u64, (String, Option<u64>)> {
    let Partition { number, start, sectors, .. } = *partition;
    let furthest = start + partition.most_bytes.unwrap_or(partition.size_bytes) / disk.sector_bytes;
    // The end before any change: an extended partition may have grown already, along with a logical one in it.
    let old_stop = partition.existing.map_or(partition.end, |index| instance.existing[index].end) + 1;
    let limit = || match obstacle(partitions, partition) {
        Some(next) => format!("partition {} follows it", next.titled()),
        None if disk.last < disk.reach => "a dos table reaches no further".into(),
        None if instance.has_guessed_size() => {
            "the disk is assumed to end there, as the paste does not show its size".into()
        }
        None => "the disk ends there".into(),
    };
    let stop = match wanted {
        Some(wanted) if wanted <= sectors => (start + wanted).next_multiple_of(disk.grain).min(start + sectors),
        Some(wanted) if start + wanted <= furthest => (start + wanted).next_multiple_of(disk.grain).min(furthest),
        _ if furthest == old_stop => {
            return Err((format!("Partition {number} cannot grow: {}.", limit()), None));
        }
        None => furthest,
        Some(_) => {
            let most = disk.bytes(furthest - start);
            return Err((format!("Partition {number} can have at most {}: {}.", describe(most), limit()), Some(most)));
        }
    };
    match partitions.iter().find(|p| partition.role == Role::Extended && p.role == Role::Logical && p.end >= stop) {
        Some(cut) => {
            Err((format!("Partition {number} must stay large enough to hold partition {}.", cut.number), None))
        }
        None => Ok(stop),
    }
}

/// A logical partition that outgrows the extended one takes that along.
fn move_end(disk: &Disk, partitions: &mut [Partition], at: usize, stop: u64) {
    disk.set_end(&mut partitions[at], stop - 1);
    if partitions[at].role == Role::Logical
        && let Some(holder) = partitions.iter_mut().find(|p| p.role == Role::Extended && p.end + 1 < stop)
    {
        disk.set_end(holder, stop - 1);
    }
}

/// The rest is what the requests leave. This takes back as few grains as it must from the partition that grew most, so
/// that the requests which would fit without its growth still do. `refusals` is called O(log grains) times.
pub(super) fn leave_room(
    instance: &Instance,
    disk: &Disk,
    before: &[Partition],
    partitions: &mut [Partition],
    refusals: impl Fn(&[Partition]) -> usize,
) {
    let grown = |(at, partition): (usize, &Partition)| {
        let grains = partition.end.saturating_sub(before[partition.existing?].end).div_ceil(disk.grain);
        (partition.role != Role::Extended && partition.asks_for_the_rest(instance)).then_some((grains, at))
    };
    let Some((grains, at)) = partitions.iter().enumerate().filter_map(grown).max() else { return };
    let full_end = partitions[at].end;
    let old_end = partitions[at].existing.map_or(full_end, |index| before[index].end).min(full_end);
    let mut give_back = |grains: u64| {
        disk.set_end(&mut partitions[at], full_end.saturating_sub(grains * disk.grain).max(old_end));
        refusals(partitions)
    };
    let fewest = give_back(grains);
    let (mut least, mut enough) = (0, grains);
    while least < enough {
        let middle = least.midpoint(enough);
        if give_back(middle) <= fewest { enough = middle } else { least = middle + 1 }
    }
    give_back(enough);
}

/// The partitions that were asked to grow and keep their size, but whose contents have room to take. Asking for the
/// rest is met by that, so it is no longer refused.
pub(super) fn fill_instead(
    instance: &Instance,
    stacks: &[Stack],
    changed: &[Changed],
    refused: &mut Vec<RefusedChange>,
) -> Vec<u32> {
    let mut filled = Vec::new();
    for (index, change) in instance.changes.iter().enumerate() {
        let Some(number) = change.resize else { continue };
        let Some(stack) = stacks.iter().find(|stack| stack.number == Some(number)) else { continue };
        let is_resized = changed.iter().any(|made| made.number == number && made.action != Action::Renumber);
        let is_met =
            change.size.as_ref().is_some_and(|size| size.is_rest()) || refused.iter().all(|r| r.change != index);
        if is_met && !is_resized && stack.first_to_grow().is_some() {
            refused.retain(|refusal| refusal.change != index);
            filled.push(number);
        }
    }
    filled
}

/// Logical partitions are numbered by their place in a chain, so those after a deleted one move up.
pub(super) fn renumber(instance: &Instance, partitions: &mut [Partition]) {
    let deleted = instance.changes.iter().filter_map(|change| change.delete);
    let deleted: Vec<u32> = deleted.filter(|&number| instance.label == Label::Dos && number > DOS_SLOTS).collect();
    for partition in partitions {
        partition.number -= deleted.iter().filter(|&&number| number < partition.number).count() as u32;
    }
}

/// What became of the existing partitions, by their old numbers.
pub(super) fn differences(before: &[Partition], after: &[Partition]) -> Vec<Changed> {
    let difference = |old: &Partition| {
        let new = after.iter().find(|new| new.existing == old.existing);
        let action = match new {
            None => Action::Delete,
            Some(new) if new.end > old.end => Action::Grow,
            Some(new) if new.end < old.end => Action::Shrink,
            Some(new) if new.number != old.number => Action::Renumber,
            Some(_) => return None,
        };
        Some(Changed {
            number: old.number,
            new_number: new.map(|new| new.number),
            action,
            role: old.role,
            start: old.start,
            old_bytes: old.size_bytes,
            new_bytes: new.map_or(0, |new| new.size_bytes),
        })
    };
    let mut changed: Vec<Changed> = before.iter().filter_map(difference).collect();
    sort::by_key(&mut changed, |change| change.number);
    changed
}
