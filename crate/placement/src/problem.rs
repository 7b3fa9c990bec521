//! The instance as the algorithms see it: expanded, sorted, and without what can serve no one.
//!
//! There are two numberings. An [`Assignment`] has the instance's own numbers. A [`Portion`] has ranks, which are
//! positions in the sorted lists here. [`Problem::assignments`] and [`Problem::portions`] lead from one to the other.

use std::cmp::Reverse;

use super::{Assignment, Disk};

/// One disk that can serve someone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Drive {
    /// At least 1, and cut to what can be used: no more than the load, nor than there are colors.
    pub storage: usize,
    pub load: u64,
}

impl Drive {
    /// The slots that it adds to a group: one is spent on joining.
    pub(super) fn weight(self) -> usize {
        self.storage - 1
    }
}

/// Clients of one color on one disk, both given by their rank in the [`Problem`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Portion {
    pub disk: usize,
    pub color: usize,
    pub clients: u64,
}

pub(super) struct Problem {
    /// By falling load per slot, then by rising storage. Equal disks are neighbours.
    pub disks: Vec<Drive>,
    /// The disks in the sliding window's order: by storage, then load, then number.
    pub window_order: Vec<usize>,
    /// Falling, and none is 0.
    pub demands: Vec<u64>,
    /// `sums[t]` is the total of the `t` largest demands.
    pub sums: Vec<u64>,
    pub total_load: u64,
    pub total_storage: u64,
    /// Whether every disk has the same load per slot.
    pub is_uniform: bool,
    /// The least storage of any disk, as the instance gives it.
    pub least_storage: u64,
    /// With `keep_all`, the most copies beyond the first of each color. See `keep`.
    pub spare_slots: Option<u64>,
    /// The instance's number for each rank.
    pub disk_numbers: Vec<usize>,
    pub color_numbers: Vec<usize>,
}

impl Problem {
    /// The totals of load and of demand must fit in 53 bits, and so must each storage.
    pub(super) fn new(rows: &[Disk], demands: &[u64]) -> Self {
        let mut color_numbers: Vec<usize> = (0..demands.len()).filter(|&i| demands[i] > 0).collect();
        diskfit_core::sort::by_key(&mut color_numbers, |&i| Reverse(demands[i]));
        let demands: Vec<u64> = color_numbers.iter().map(|&i| demands[i]).collect();

        let all = expand(rows);
        let mut usable: Vec<usize> = (0..all.len()).filter(|&j| all[j].storage > 0 && all[j].load > 0).collect();
        diskfit_core::sort::by_key(&mut usable, |&j| (all[j].storage, all[j].load));
        let cross = |a: usize, b: usize| u128::from(all[a].load) * u128::from(all[b].storage);
        let is_uniform = usable.iter().all(|&j| cross(j, usable[0]) == cross(usable[0], j));
        let drive = |rank: usize| {
            let Disk { storage, load, .. } = *all[usable[rank]];
            Drive { storage: storage.min(load).min(demands.len().max(1) as u64) as usize, load }
        };
        let mut ranks: Vec<usize> = (0..usable.len()).collect();
        if !is_uniform {
            let scaled = |a: usize, b: usize| u128::from(drive(a).load) * drive(b).storage as u128;
            ranks = diskfit_core::sort::order(ranks.len(), &|a, b| {
                scaled(b, a).cmp(&scaled(a, b)).then(drive(a).storage.cmp(&drive(b).storage))
            });
        }
        let mut window_order: Vec<usize> = (0..ranks.len()).collect();
        diskfit_core::sort::by_key(&mut window_order, |&j| ranks[j]);
        let disks: Vec<Drive> = ranks.iter().map(|&rank| drive(rank)).collect();

        Self {
            window_order,
            sums: running_sums(&demands),
            total_load: disks.iter().map(|disk| disk.load).sum(),
            total_storage: disks.iter().map(|disk| disk.storage as u64).sum(),
            least_storage: usable.first().map_or(0, |&j| all[j].storage),
            disk_numbers: ranks.iter().map(|&rank| usable[rank]).collect(),
            disks,
            demands,
            is_uniform,
            spare_slots: None,
            color_numbers,
        }
    }

    pub(super) fn size(&self) -> usize {
        self.disks.len() + self.demands.len()
    }

    pub(super) fn total_demand(&self) -> u64 {
        self.sums[self.demands.len()]
    }

    /// The total of the `count` largest demands, or of all if there are fewer.
    pub(super) fn top(&self, count: u64) -> u64 {
        top(&self.sums, count)
    }

    /// The colors that `groups` groups have room for.
    pub(super) fn room(&self, groups: usize) -> u64 {
        self.total_storage - self.disks.len() as u64 + groups as u64
    }

    /// The colors that `groups` groups hold.
    pub(super) fn held(&self, groups: usize) -> usize {
        self.room(groups).min(self.demands.len() as u64) as usize
    }

    /// Each disk beyond the first of its group takes a spare slot.
    pub(super) fn fewest_groups(&self) -> usize {
        (self.disks.len() as u64).saturating_sub(self.spare_slots.unwrap_or(u64::MAX)).max(1) as usize
    }

    /// The most groups worth trying. On uniform disks, merging two loses nothing once every color has a slot.
    pub(super) fn most_groups(&self) -> usize {
        let enough = (self.demands.len() as u64).saturating_sub(self.room(0)).max(self.fewest_groups() as u64) as usize;
        if self.is_uniform { enough.min(self.disks.len()) } else { self.disks.len() }
    }

    /// The placement in the instance's numbers. Portions of one color on one disk become one copy.
    pub(super) fn assignments(&self, placement: &[Portion]) -> Vec<Assignment> {
        let mut sorted = placement.to_vec();
        diskfit_core::sort::by_key(&mut sorted, |portion| (portion.disk, portion.color));
        let copy = |same: &[Portion]| Assignment {
            disk: self.disk_numbers[same[0].disk],
            color: self.color_numbers[same[0].color],
            clients: served(same),
        };
        sorted.chunk_by(|a, b| (a.disk, a.color) == (b.disk, b.color)).map(copy).collect()
    }

    /// The copies that serve anyone, by rank. They are within their disks' limits.
    pub(super) fn portions(&self, copies: &[Assignment]) -> Vec<Portion> {
        let ranks = |numbers: &[usize]| {
            let mut ranks = vec![0; numbers.iter().max().map_or(0, |last| last + 1)];
            numbers.iter().enumerate().for_each(|(rank, &number)| ranks[number] = rank);
            ranks
        };
        let (disks, colors) = (ranks(&self.disk_numbers), ranks(&self.color_numbers));
        let used = copies.iter().filter(|copy| copy.clients > 0);
        used.map(|copy| Portion { disk: disks[copy.disk], color: colors[copy.color], clients: copy.clients }).collect()
    }
}

/// Each row, `count` times.
pub(super) fn expand(rows: &[Disk]) -> Vec<&Disk> {
    rows.iter().flat_map(|row| std::iter::repeat_n(row, row.count as usize)).collect()
}

/// 0, the first amount, the first two, and so on.
pub(super) fn running_sums(amounts: &[u64]) -> Vec<u64> {
    let mut sums = Vec::with_capacity(amounts.len() + 1);
    sums.push(0);
    for (i, amount) in amounts.iter().enumerate() {
        sums.push(sums[i] + amount);
    }
    sums
}

/// The total of the first `count` amounts behind these running sums, or of all if there are fewer.
pub(super) fn top(sums: &[u64], count: u64) -> u64 {
    sums[count.min(sums.len() as u64 - 1) as usize]
}

pub(super) fn served(placement: &[Portion]) -> u64 {
    placement.iter().map(|portion| portion.clients).sum()
}

pub(super) fn gcd(a: u64, b: u64) -> u64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
