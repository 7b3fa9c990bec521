//! The independent checker. No result leaves before it has passed.
//!
//! It reads only the instance, the placement and the certificate, and calls no code of the search. A fault in the
//! search then gives an error instead of a wrong answer. `docs/placement-proofs.md` has the argument for each check.

mod fleet;
mod groups;
mod pieces;
#[cfg(test)]
mod tests;

use std::cmp::Reverse;

use self::fleet::{Checked, Fleet, Limits, require};
use super::{
    Assignment, Instance,
    certificate::{Argument, Certificate},
};

fn each_disk(instance: &Instance) -> Vec<Limits> {
    let rows = instance.disks.iter();
    rows.flat_map(|row| (0..row.count).map(|_| Limits { slots: row.storage, load: row.load })).collect()
}

/// Checks a placement against every rule of the instance, and that it serves no more than `upper_bound`.
pub(super) fn placement(instance: &Instance, copies: &[Assignment], upper_bound: u64) -> Checked<()> {
    let mut disks = each_disk(instance);
    let mut waiting: Vec<u64> = instance.colors.iter().map(|color| color.demand).collect();
    let mut last_disk = vec![None; waiting.len()];
    let slots: u64 = disks.iter().map(|disk| disk.slots).sum();
    let limit = instance.max_moves.filter(|_| !instance.layout.is_empty());
    require(copies.is_sorted_by_key(|copy| copy.disk), "the copies are out of order")?;
    for copy in copies {
        let disk = disks.get_mut(copy.disk).ok_or("a copy is on no disk")?;
        let clients = waiting.get_mut(copy.color).ok_or("a copy is of no color")?;
        disk.slots = disk.slots.checked_sub(1).ok_or("a disk holds too many colors")?;
        disk.load = disk.load.checked_sub(copy.clients).ok_or("a disk serves more than its load")?;
        *clients = clients.checked_sub(copy.clients).ok_or("a color is served beyond its demand")?;
        require(last_disk[copy.color].replace(copy.disk) != Some(copy.disk), "a disk holds a color twice")?;
        require(copy.clients > 0 || instance.keep_all || limit.is_some(), "a copy serves no one")?;
    }

    let mut has_moves_left = true;
    if let Some(limit) = limit {
        let mut old: Vec<(usize, usize)> = instance.layout.iter().map(|copy| (copy.disk, copy.color)).collect();
        diskfit_core::sort::by_key(&mut old, |&pair| pair);
        let moves = copies.iter().filter(|copy| old.binary_search(&(copy.disk, copy.color)).is_err()).count() as u64;
        require(moves <= limit, "too many copies are new")?;
        has_moves_left = moves < limit;
    }
    let kept = last_disk.iter().flatten().count() as u64;
    let could_keep_more = kept < slots.min(waiting.len() as u64) && has_moves_left;
    require(!(instance.keep_all && could_keep_more), "a color has no copy")?;
    require(copies.iter().map(|copy| copy.clients).sum::<u64>() <= upper_bound, "the placement beats the bound")
}

/// Checks that the certificate's argument proves its bound.
pub(super) fn certificate(instance: &Instance, certificate: &Certificate) -> Checked<()> {
    let Certificate { upper_bound, colors_kept, argument } = certificate;
    require(instance.keep_all || *colors_kept == 0, "the certificate assumes that colors are kept")?;
    let disks = each_disk(instance);
    let proved = match argument {
        Argument::Moves { overloaded } => after_moves(instance, &disks, overloaded)?,
        _ => proved(instance, &disks, *colors_kept as u64, argument)?,
    };
    require(proved <= u128::from(*upper_bound), "the certificate proves only a higher bound")
}

#[cold]
fn proved(instance: &Instance, disks: &[Limits], colors_kept: u64, argument: &Argument) -> Checked<u128> {
    let fleet = || Fleet::new(instance, disks, colors_kept);
    match argument {
        Argument::SlotPrice { price } => {
            let colors = instance.colors.iter().map(|color| color.demand.saturating_sub(*price));
            let disks = disks.iter().map(|disk| disk.load.min(disk.slots.saturating_mul(*price)));
            Ok(colors.chain(disks).map(u128::from).sum())
        }
        Argument::GroupCount { fewest_groups, ranks } => groups::by_count(&fleet(), *fewest_groups, ranks),
        Argument::GroupPrices { cases } => groups::by_prices(&fleet(), cases),
        Argument::PiecePrices(prices) => pieces::by_prices(&fleet(), prices),
        Argument::Subset { disks: chosen, argument } => {
            let (inside, outside): (Vec<usize>, Vec<usize>) = (0..disks.len()).partition(|j| chosen.contains(j));
            let inside: Vec<Limits> = inside.iter().map(|&j| disks[j]).collect();
            let others: u64 = outside.iter().filter(|&&j| disks[j].slots > 0).map(|&j| disks[j].load).sum();
            Ok(proved(instance, &inside, 0, argument)? + u128::from(others))
        }
        Argument::Moves { .. } => Err("an argument about moves is nested in another"),
    }
}

/// The colors that have copies only in one set of disks lose what their demand exceeds its load by, unless one of them
/// gets a new copy. A color with no copy loses all.
fn after_moves(instance: &Instance, disks: &[Limits], overloaded: &[Vec<usize>]) -> Checked<u128> {
    let moves = instance.max_moves.filter(|_| !instance.layout.is_empty()).ok_or("moves are not limited")?;
    let mut set_of = vec![None; disks.len()];
    let mut surpluses = vec![0i128; overloaded.len()];
    for (set, members) in overloaded.iter().enumerate() {
        for &disk in members {
            require(set_of.get_mut(disk).is_some_and(|own| own.replace(set).is_none()), "the sets of disks overlap")?;
            surpluses[set] -= i128::from(disks[disk].load);
        }
    }
    // `Some(None)` is a color whose copies are not all in one set.
    let mut homes: Vec<Option<Option<usize>>> = vec![None; instance.colors.len()];
    for copy in &instance.layout {
        let set = set_of[copy.disk];
        homes[copy.color] = Some(set.filter(|_| homes[copy.color].is_none_or(|home| home == set)));
    }
    for (home, color) in homes.into_iter().zip(&instance.colors) {
        match home {
            None => surpluses.push(color.demand.into()),
            Some(Some(set)) => surpluses[set] += i128::from(color.demand),
            Some(None) => {}
        }
    }
    diskfit_core::sort::by_key(&mut surpluses, |&surplus| Reverse(surplus));
    let unrelieved = surpluses.iter().skip(moves.try_into().unwrap_or(usize::MAX));
    let lost: u128 = unrelieved.map(|&surplus| surplus.max(0) as u128).sum();
    Ok(instance.colors.iter().map(|color| u128::from(color.demand)).sum::<u128>() - lost)
}
