//! Checks the two bounds that see a placement as groups of disks joined by shared colors.
//!
//! A disk's weight is its slots less one. A group holds at most one color more than its weight, and serves at most the
//! lesser of its demand and its load.

use std::ops::RangeInclusive;

use super::fleet::{Checked, Fleet, require};
use crate::certificate::GroupPrices;

fn weight(fleet: &Fleet) -> u64 {
    fleet.disks.iter().map(|disk| disk.slots - 1).sum()
}

/// The numbers of groups that a proof must cover. Once every color has a slot, merging two groups loses nothing.
fn group_counts(fleet: &Fleet) -> RangeInclusive<usize> {
    let fewest = fleet.disks.len() - fleet.most_joins;
    let enough = (fleet.demands.len() as u64).saturating_sub(weight(fleet)) as usize;
    fewest..=enough.clamp(fewest, fleet.disks.len())
}

/// The sets of disks with one count and one weight.
#[derive(Clone, Copy)]
struct Sets {
    count: usize,
    weight: usize,
    least_load: u64,
    most_load: u64,
}

fn all_sets(fleet: &Fleet) -> Vec<Sets> {
    let mut all = vec![Sets { count: 0, weight: 0, least_load: 0, most_load: 0 }];
    for disk in &fleet.disks {
        let without = all.len();
        all.extend_from_within(..);
        for sets in &mut all[without..] {
            sets.count += 1;
            sets.weight += disk.slots as usize - 1;
            sets.least_load += disk.load;
            sets.most_load += disk.load;
        }
        diskfit_core::sort::by_key(&mut all, |sets| (sets.count, sets.weight));
        all.dedup_by(|next, kept| {
            let is_same = (next.count, next.weight) == (kept.count, kept.weight);
            if is_same {
                kept.least_load = kept.least_load.min(next.least_load);
                kept.most_load = kept.most_load.max(next.most_load);
            }
            is_same
        });
    }
    all
}

/// The groups that hold the `rank` largest colors are overloaded, or those with the `rank` smallest are partly idle.
pub(super) fn by_count(fleet: &Fleet, fewest_groups: usize, ranks: &[usize]) -> Checked<u128> {
    let (all_sets, disks, weight) = (all_sets(fleet), fleet.disks.len(), weight(fleet) as usize);
    let load: u64 = fleet.disks.iter().map(|disk| disk.load).sum();
    let mut sums = vec![0];
    fleet.demands.iter().for_each(|demand| sums.push(sums[sums.len() - 1] + demand));
    let largest = |count: usize| sums[count.min(fleet.demands.len())];

    let mut bound = 0;
    for groups in group_counts(fleet) {
        let held = weight + groups;
        let listed = groups.checked_sub(fewest_groups).and_then(|index| ranks.get(index));
        let &rank = listed.filter(|rank| (1..=held).contains(rank)).ok_or("a number of groups has no rank")?;
        let smallest = |count: usize| largest(held) - largest(held - count);
        let (mut surplus, mut idle) = (u64::MAX, u64::MAX);
        for sets in &all_sets {
            // These disks form `fewest` to `most` groups. Each of the other groups needs one of the other disks.
            let fewest = 1.max(rank.saturating_sub(sets.weight)).max(groups.saturating_sub(disks - sets.count));
            let most = rank.min(sets.count).min(if sets.count == disks { groups } else { groups - 1 });
            if fewest <= most {
                let least_demand = largest(rank) + smallest(sets.weight + fewest - rank);
                let most_demand = smallest(rank) + largest(sets.weight + most - rank);
                surplus = surplus.min(least_demand.saturating_sub(sets.most_load));
                idle = idle.min(sets.least_load.saturating_sub(most_demand));
            }
        }
        bound = bound.max(largest(held).saturating_sub(surplus).min(load.saturating_sub(idle)));
    }
    Ok(bound.into())
}

pub(super) fn by_prices(fleet: &Fleet, cases: &[GroupPrices]) -> Checked<u128> {
    let is_covered = |groups| cases.iter().any(|case| (case.fewest_groups..=case.most_groups).contains(&groups));
    require(group_counts(fleet).all(is_covered), "a number of groups has no prices")?;
    cases.iter().try_fold(0, |bound, case| Ok(bound.max(one_case(fleet, case)?)))
}

/// `count` equal disks or colors. The other fields are those of one.
#[derive(Clone, Copy)]
struct Kind {
    count: u64,
    weight: u64,
    clients: u64,
    price: u64,
}

/// The groups serve at most the sum of all prices, plus for each the most that any group is worth above its price.
fn one_case(fleet: &Fleet, case: &GroupPrices) -> Checked<u128> {
    require(case.grain > 0 && case.scale > 0 && case.level > 0, "the prices have no unit")?;
    let load: u64 = fleet.disks.iter().map(|disk| disk.load).sum();
    let held = (weight(fleet) + case.most_groups as u64).min(fleet.demands.len() as u64) as usize;
    let disks = fleet.disks.chunk_by(|a, b| a == b).map(|run| {
        let price = case.disks.iter().find(|it| (it.slots as u64, it.load) == (run[0].slots, run[0].load))?.price;
        Some(Kind { count: run.len() as u64, weight: run[0].slots - 1, clients: run[0].load, price })
    });
    let colors = fleet.demands[..held].chunk_by(|a, b| a == b).map(|run| {
        let price = case.colors.iter().find(|it| it.demand == run[0])?.price;
        Some(Kind { count: run.len() as u64, weight: 1, clients: run[0].min(load), price })
    });
    let disks: Vec<Kind> = disks.collect::<Option<_>>().ok_or("a disk has no price")?;
    let colors: Vec<Kind> = colors.rev().collect::<Option<_>>().ok_or("a color has no price")?;
    require(weight(fleet) < case.level as u64 || covers_large(&disks, &colors, case), "a large group is too cheap")?;

    let prices: u128 = disks.iter().chain(&colors).map(|kind| u128::from(kind.price) * u128::from(kind.count)).sum();
    let joins = fleet.disks.len().saturating_sub(case.fewest_groups) as u128 * u128::from(case.join);
    let excess = case.most_groups as u128 * u128::from(excess_of_small(&disks, &colors, case));
    Ok((prices + joins + excess).saturating_mul(case.grain.into()) / u128::from(case.scale))
}

/// Whether no large group is worth more than its price. A blend of its demand and its load is at least its worth.
fn covers_large(disks: &[Kind], colors: &[Kind], case: &GroupPrices) -> bool {
    const WHOLE: u128 = 1 << 30;
    let [share, slot, join, scale, grain] =
        [case.demand_share, case.slot, case.join, case.scale, case.grain].map(u128::from);
    let worth =
        |share: u128, kind: &Kind| (share * u128::from(kind.clients)).saturating_mul(scale).div_ceil(WHOLE * grain);
    let slots = |weight: u128| slot * weight + ((slot + join) * weight).div_ceil(case.level as u128);
    share <= WHOLE
        && colors.iter().all(|color| u128::from(color.price) + slot >= worth(share, color))
        && disks
            .iter()
            .all(|disk| u128::from(disk.price) + join >= worth(WHOLE - share, disk) + slots(disk.weight.into()))
}

/// The most that a small group is worth above its price, or 0. Clients are rounded up to whole grains.
fn excess_of_small(disks: &[Kind], colors: &[Kind], case: &GroupPrices) -> u64 {
    let in_grains = |kind: &Kind, extra: u64| Kind {
        clients: kind.clients.div_ceil(case.grain),
        price: kind.price + extra,
        ..*kind
    };
    let disks: Vec<Kind> = disks.iter().map(|disk| in_grains(disk, case.join)).collect();
    let colors: Vec<Kind> = colors.iter().map(|color| in_grains(color, 0)).collect();
    let each_color = colors.iter().rev().flat_map(|kind| (0..kind.count).map(|_| kind.clients));

    let mut disk_costs = vec![Vec::new(); case.level];
    disk_costs[0].push(0);
    add_to_knapsack(&mut disk_costs, &disks, each_color.take(case.level).sum());
    // Every row starts with the empty set, since a group need not be full.
    let mut color_costs = vec![vec![0]; case.level + 1];
    add_to_knapsack(&mut color_costs, &colors, disk_costs.iter().map(Vec::len).max().unwrap_or(1) as u64 - 1);

    let gain = |(grains, (&disks, &colors)): (usize, (&u64, &u64))| {
        (grains as u64 * case.scale + case.join).saturating_sub(disks.saturating_add(colors))
    };
    let rows = disk_costs.iter().zip(&color_costs[1..]);
    rows.flat_map(|(disks, colors)| disks.iter().zip(colors).enumerate().skip(1).map(gain)).max().unwrap_or(0)
}

/// Keeps `costs[w][c]` the least price of a set of weight `w` with at least `c` clients, for `c` up to `most`.
fn add_to_knapsack(costs: &mut [Vec<u64>], kinds: &[Kind], most: u64) {
    for kind in kinds {
        // Any number of a kind is a sum of bundles of 1, 2, 4 and so on, and of what they leave.
        let (mut left, mut bundle) =
            (kind.count.min((costs.len() as u64).checked_div(kind.weight).unwrap_or(u64::MAX)), 1);
        while left > 0 {
            let (weight, clients) = ((bundle * kind.weight) as usize, (bundle * kind.clients).min(most) as usize);
            let price = kind.price.saturating_mul(bundle);
            for row in (weight..costs.len()).rev() {
                let lighter = &costs[row - weight];
                let Some(&least) = lighter.first() else { continue };
                let mut shifted = vec![least; clients];
                shifted.extend_from_slice(lighter);
                shifted.truncate((most + 1).try_into().unwrap_or(usize::MAX));
                let row = &mut costs[row];
                row.resize(row.len().max(shifted.len()), u64::MAX);
                row.iter_mut().zip(shifted).for_each(|(cost, rest)| *cost = rest.saturating_add(price).min(*cost));
            }
            left -= bundle;
            bundle = left.min(2 * bundle);
        }
    }
}
