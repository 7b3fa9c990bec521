//! The instance as the checker sees it.

use std::cmp::Reverse;

use crate::Instance;

/// What was found, or the rule that is broken.
pub(crate) type Checked<T> = Result<T, &'static str>;

pub(super) fn require(holds: bool, otherwise: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(otherwise) }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Limits {
    pub slots: u64,
    pub load: u64,
}

/// The disks and colors that can serve anyone.
pub(super) struct Fleet {
    /// Sorted. Slots beyond the load or the number of colors are of no use, and are left out.
    pub disks: Vec<Limits>,
    /// Falling.
    pub demands: Vec<u64>,
    /// The most copies that serve anyone beyond the first of each color.
    pub most_joins: usize,
}

impl Fleet {
    pub(super) fn new(instance: &Instance, disks: &[Limits], colors_kept: u64) -> Self {
        let mut demands: Vec<u64> = instance.colors.iter().map(|color| color.demand).filter(|&d| d > 0).collect();
        diskfit_core::sort::by_key(&mut demands, |&demand| Reverse(demand));
        let spare = disks.iter().map(|disk| disk.slots).sum::<u64>().saturating_sub(colors_kept);
        let useful = |disk: &Limits| Limits { slots: disk.slots.min(disk.load).min(demands.len() as u64), ..*disk };
        let mut disks: Vec<Limits> = disks.iter().map(useful).filter(|disk| disk.slots > 0).collect();
        diskfit_core::sort::by_key(&mut disks, |&disk| disk);
        Self { most_joins: spare.min(disks.len().saturating_sub(1) as u64) as usize, disks, demands }
    }
}
