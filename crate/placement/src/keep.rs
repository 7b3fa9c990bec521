//! `keep_all`: a copy of every color.
//!
//! Call a copy a join if its color has a larger one elsewhere. Any free slot can take a color that has no copy, so all
//! colors fit exactly when there are no more joins than spare slots, which are the slots less the colors. The searches
//! therefore only limit their joins, and the missing copies are added at the end.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::{
    Assignment, Disk, Instance,
    problem::{Portion, expand},
};

/// The slots that are left once every color has one, or 0 if there are too few.
pub(super) fn spare_slots(disks: &[Disk], colors: usize) -> u64 {
    disks
        .iter()
        .map(|disk| disk.storage.saturating_mul(disk.count))
        .fold(0, u64::saturating_add)
        .saturating_sub(colors as u64)
}

/// Drops the joins with the fewest clients, until at most `spare` are left.
pub(super) fn limit_joins(placement: &mut Vec<Portion>, spare: u64) {
    diskfit_core::sort::by_key(placement, |copy| (Reverse(copy.clients), copy.color, copy.disk));
    let mut has_copy = vec![false; placement.iter().map(|copy| copy.color + 1).max().unwrap_or(0)];
    let mut joins = 0;
    placement.retain(|copy| {
        let is_join = std::mem::replace(&mut has_copy[copy.color], true);
        joins += u64::from(is_join);
        !is_join || joins <= spare
    });
}

/// Puts the colors that have no copy in the free slots: the most wanted first, each where the most load is idle.
pub(super) fn add_missing(instance: &Instance, copies: &mut Vec<Assignment>) {
    let mut room: Vec<(u64, u64)> = expand(&instance.disks).iter().map(|disk| (disk.load, disk.storage)).collect();
    for copy in copies.iter() {
        let (idle, slots) = &mut room[copy.disk];
        (*idle, *slots) = (idle.saturating_sub(copy.clients), slots.saturating_sub(1));
    }
    let open = room.into_iter().enumerate().filter(|&(_, (_, slots))| slots > 0);
    let mut open: BinaryHeap<_> = open.map(|(disk, (idle, slots))| (idle, Reverse(disk), slots)).collect();
    for color in missing(instance, copies) {
        let Some((idle, Reverse(disk), slots)) = open.pop() else { return };
        let clients = instance.colors[color].demand.min(idle);
        copies.push(Assignment { disk, color, clients });
        if slots > 1 {
            open.push((idle - clients, Reverse(disk), slots - 1));
        }
    }
}

/// The colors that have no copy, the most wanted first.
pub(super) fn missing(instance: &Instance, copies: &[Assignment]) -> Vec<usize> {
    let mut has_copy = vec![false; instance.colors.len()];
    copies.iter().for_each(|copy| has_copy[copy.color] = true);
    let mut missing: Vec<usize> = (0..has_copy.len()).filter(|&color| !has_copy[color]).collect();
    diskfit_core::sort::by_key(&mut missing, |&color| Reverse(instance.colors[color].demand));
    missing
}
