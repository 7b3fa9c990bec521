//! What a placement must obey when it starts from a layout, and a first placement that does.

use std::{cmp::Reverse, collections::HashSet};

use crate::{Assignment, Instance, Replica, keep, max_flow::route, problem::expand, work::Work};

pub(super) struct Rules<'a> {
    pub instance: &'a Instance,
    /// The slots of each disk.
    pub storage: Vec<u64>,
    /// The colors that the layout has on each disk, rising.
    pub old: Vec<Vec<usize>>,
    /// So many colors must have a copy. With `keep_all` it is as many as the slots and the moves allow.
    pub colors_kept: usize,
    /// With `keep_all`, one copy each of as many colors as can stay where they are.
    staying: Vec<Assignment>,
}

/// A placement that obeys the rules.
#[derive(Clone)]
pub(super) struct Plan {
    pub copies: Vec<Assignment>,
    pub served: u64,
}

impl Plan {
    pub(super) fn new(copies: Vec<Assignment>) -> Self {
        Self { served: copies.iter().map(|copy| copy.clients).sum(), copies }
    }
}

impl<'a> Rules<'a> {
    /// `layout` is the instance's, without repeats and in order of color.
    pub(super) fn new(instance: &'a Instance, layout: &[Assignment], most_moves: usize) -> Self {
        let storage: Vec<u64> = expand(&instance.disks).iter().map(|disk| disk.storage).collect();
        let mut old = vec![Vec::new(); storage.len()];
        layout.iter().for_each(|copy| old[copy.disk].push(copy.color));
        let (mut staying, mut colors_kept) = (Vec::new(), 0);
        if instance.keep_all {
            // A matching of colors to slots is a flow of one client each. That takes O(E√V), so it needs no limit.
            let ones = vec![1; instance.colors.len()];
            staying = route(&instance.layout, storage.clone(), ones, &mut Work::new(u64::MAX)).0;
            staying.retain(|copy| copy.clients > 0);
            let room = storage.iter().sum::<u64>().min(instance.colors.len() as u64) as usize;
            colors_kept = room.min(staying.len().saturating_add(most_moves));
        }
        Self { instance, storage, old, colors_kept, staying }
    }

    /// The moves that it takes just to keep the colors.
    pub(super) fn fewest_moves(&self) -> usize {
        self.colors_kept - self.staying.len()
    }

    pub(super) fn is_new(&self, disk: usize, color: usize) -> bool {
        self.old[disk].binary_search(&color).is_err()
    }

    pub(super) fn moves(&self, copies: &[Assignment]) -> usize {
        copies.iter().filter(|copy| self.is_new(copy.disk, copy.color)).count()
    }

    /// The layout with the fewest moves that make it obey. Its busiest copies are the last to give way.
    pub(super) fn first_layout(&self, layout: &[Assignment]) -> Vec<Replica> {
        let mut copies = self.staying.clone();
        if self.instance.keep_all {
            keep::add_missing(self.instance, &mut copies);
            copies.truncate(self.colors_kept);
        }
        let mut busiest = layout.to_vec();
        diskfit_core::sort::by_key(&mut busiest, |copy| Reverse(copy.clients));
        self.fill_free_slots(&mut copies, busiest.iter().map(|copy| Replica::new(copy.disk, copy.color)));
        copies.iter().map(|copy| Replica::new(copy.disk, copy.color)).collect()
    }

    /// The plan without needless changes: no new copy that is of no use, and no old one dropped from a slot left free.
    pub(super) fn tidied(&self, plan: &Plan) -> Vec<Assignment> {
        let mut counts = vec![0; self.instance.colors.len()];
        plan.copies.iter().for_each(|copy| counts[copy.color] += 1);
        let mut copies = plan.copies.clone();
        copies.retain(|copy| {
            let is_needed = copy.clients > 0 || self.instance.keep_all && counts[copy.color] == 1;
            let stays = is_needed || !self.is_new(copy.disk, copy.color);
            counts[copy.color] -= usize::from(!stays);
            stays
        });
        self.fill_free_slots(&mut copies, self.instance.layout.iter().copied());
        copies
    }

    /// Adds those of `wanted` that are missing and have room, with no clients.
    fn fill_free_slots(&self, copies: &mut Vec<Assignment>, wanted: impl Iterator<Item = Replica>) {
        let mut free = self.storage.clone();
        copies.iter().for_each(|copy| free[copy.disk] = free[copy.disk].saturating_sub(1));
        let mut held: HashSet<_> = copies.iter().map(|copy| (copy.disk, copy.color)).collect();
        for Replica { disk, color } in wanted {
            if free[disk] > 0 && held.insert((disk, color)) {
                free[disk] -= 1;
                copies.push(Assignment { disk, color, clients: 0 });
            }
        }
    }
}
