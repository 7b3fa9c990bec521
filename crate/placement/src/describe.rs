//! The figures that describe a placement. It has passed the checker, and is in the instance's own numbering.

use std::cmp::Reverse;

use super::{
    Assignment, DiskUse, EvenSplit, Guarantee, Instance, Replica, Saturation, Shortfall,
    problem::{Problem, expand},
    window,
};

/// How many copies each color has.
pub(super) fn copy_counts(instance: &Instance, copies: &[Assignment]) -> Vec<u64> {
    let mut counts = vec![0; instance.colors.len()];
    copies.iter().for_each(|copy| counts[copy.color] += 1);
    counts
}

/// The `listed` colors with the most unserved clients, and how many colors have any.
pub(super) fn shortfalls(instance: &Instance, copies: &[Assignment], listed: usize) -> (Vec<Shortfall>, usize) {
    let mut left = instance.demands();
    copies.iter().for_each(|copy| left[copy.color] -= copy.clients);
    let all = left.into_iter().enumerate().map(|(color, clients)| Shortfall { color, clients });
    let mut short: Vec<Shortfall> = all.filter(|short| short.clients > 0).collect();
    let count = short.len();
    diskfit_core::sort::by_key(&mut short, |short| Reverse(short.clients));
    short.truncate(listed);
    (short, count)
}

pub(super) fn disk_uses(instance: &Instance, copies: &[Assignment]) -> Vec<DiskUse> {
    let disks = expand(&instance.disks);
    let mut uses = vec![DiskUse { clients: 0, colors: 0, saturated: None }; disks.len()];
    for copy in copies {
        uses[copy.disk].clients += copy.clients;
        uses[copy.disk].colors += 1;
    }
    for (used, disk) in uses.iter_mut().zip(disks) {
        let storage = (used.colors == disk.storage).then_some(Saturation::Storage);
        used.saturated = (used.clients == disk.load).then_some(Saturation::Load).or(storage);
    }
    uses
}

/// Deals each color's clients to its copies in turn. A disk turns away those beyond its load.
pub(super) fn even_split(instance: &Instance, copies: &[Assignment], counts: &[u64]) -> EvenSplit {
    let disks = expand(&instance.disks);
    let (mut left, mut counts, mut sent) = (instance.demands(), counts.to_vec(), vec![0; disks.len()]);
    for &Assignment { disk, color, .. } in copies {
        let clients = left[color].div_ceil(counts[color]);
        left[color] -= clients;
        counts[color] -= 1;
        sent[disk] += clients;
    }
    let excess = |disk: usize| sent[disk].saturating_sub(disks[disk].load);
    let worst_disk = (0..disks.len()).filter(|&disk| excess(disk) > 0).min_by_key(|&disk| Reverse(excess(disk)));
    EvenSplit {
        served: sent.iter().zip(&disks).map(|(&sent, disk)| disk.load.min(sent)).sum(),
        worst_disk,
        worst_clients: worst_disk.map_or(0, |disk| sent[disk]),
    }
}

/// The copies among `these` that are not among `others`, by disk and color.
pub(super) fn difference(these: &[Assignment], others: &[Assignment]) -> Vec<Replica> {
    let sorted = |copies: &[Assignment]| {
        let mut pairs: Vec<(usize, usize)> = copies.iter().map(|copy| (copy.disk, copy.color)).collect();
        diskfit_core::sort::by_key(&mut pairs, |&pair| pair);
        pairs
    };
    let others = sorted(others);
    let missing = sorted(these).into_iter().filter(|pair| others.binary_search(pair).is_err());
    missing.map(|(disk, color)| Replica::new(disk, color)).collect()
}

pub(super) fn guarantee(problem: &Problem) -> Option<Guarantee> {
    let share = 1.0 - window::worst_loss(problem.least_storage);
    let of = problem.total_load.min(problem.top(problem.total_storage));
    // Clients are whole, so the product rounds up. One that is whole already must not gain a client from rounding error.
    let clients = (share * of as f64 * (1.0 - 1e-14)).ceil() as u64;
    (problem.is_uniform && of > 0).then_some(Guarantee { share, of, clients })
}
