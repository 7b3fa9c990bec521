//! The greedy, any number of steps at once.
//!
//! Each step takes from the `width` fullest containers, the first on a tie. After t steps it has taken the
//! `width × t` highest units of all, but at most t from any container: the containers are cut down to a level.

use std::cmp::Reverse;

use diskfit_core::sort;

/// The units taken from each container in `steps` steps, where a unit is `unit` of the container's amount.
///
/// `steps` is at most the bound for the containers' whole units. O(n log(n × most units)).
pub(crate) fn taken(amounts: &[u64], unit: u64, width: u64, steps: u64) -> Vec<u64> {
    let units: Vec<u64> = amounts.iter().map(|amount| amount / unit).collect();
    let above = |units: u64, level: u64| units.saturating_sub(level).min(steps);
    let all_above = |level: u64| units.iter().map(|&units| above(units, level)).sum::<u64>();
    let wanted = width * steps;

    // The highest level that has enough units above it.
    let (mut level, mut too_high) = (0, units.iter().max().map_or(1, |most| most + 1));
    while too_high - level > 1 {
        let middle = level.midpoint(too_high);
        if all_above(middle) >= wanted { level = middle } else { too_high = middle }
    }

    // Only some of the units on that level are needed. They come from the containers with the largest remainder.
    let mut taken: Vec<u64> = units.iter().map(|&units| above(units, too_high)).collect();
    let mut on_level: Vec<usize> = (0..units.len()).filter(|&i| above(units[i], level) > taken[i]).collect();
    sort::by_key(&mut on_level, |&i| Reverse(amounts[i] - units[i] * unit));
    let lacking = wanted - taken.iter().sum::<u64>();
    on_level.into_iter().take(lacking as usize).for_each(|i| taken[i] += 1);
    taken
}
